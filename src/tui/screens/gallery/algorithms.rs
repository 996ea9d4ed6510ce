//! The textbook algorithms of the selected problem: their ratios, and a game against each.

use ratatui::text::{Line, Span};

use crate::automaton::{Ratio, Weight};
use crate::games::{Game, Subject};
use crate::lab::Problem;
use crate::session::opening::next_ratio;
use crate::solve::LeastRatio;
use crate::text::pad;
use crate::tui::answers::{Answers, Told};
use crate::tui::theme;

/// The widths of the first two columns.
const NAME: usize = 19;
const FIGURE: usize = 13;

/// A heading, the best possible ratios, and each algorithm with its key and its ratios.
pub fn lines(problem: Problem, subject: &Subject, answers: &Answers) -> Vec<Line<'static>> {
    let heading = format!("{}{}Strict ratio", pad("Press to attack", NAME), pad("Ratio", FIGURE));
    let mut lines = vec![
        Line::styled(heading, theme::FAINT),
        row("", "Best possible", answers.ratios(subject, None)),
    ];
    for (at, which) in problem.algorithms().into_iter().enumerate() {
        lines.push(row(
            &(at + 1).to_string(),
            &which.title(),
            answers.algorithm_ratios(subject, at),
        ));
    }
    lines
}

fn row(key: &str, name: &str, ratios: Told<[LeastRatio; 2]>) -> Line<'static> {
    let shown = |least: LeastRatio| match least {
        LeastRatio::Unknown { .. } => "unknown".into(),
        known => known.to_string(),
    };
    let figures = match ratios {
        Told::Hidden => pad("hidden", FIGURE),
        Told::Pending(_) => pad("…", FIGURE),
        Told::Known([competitive, strict]) => pad(&shown(competitive), FIGURE) + &shown(strict),
    };
    Line::from_iter([
        Span::styled(pad(key, 2), theme::ACCENT),
        Span::raw(pad(name, NAME - 2)),
        Span::styled(figures, theme::STRONG),
    ])
}

/// A game against the algorithm at this place in the problem's list. `None` if the ratios are yet
/// to come.
pub fn attack(
    problem: Problem,
    subject: &Subject,
    at: usize,
    answers: &mut Answers,
) -> Option<Game> {
    answers.await_ratios(subject);
    let algorithm = answers.await_algorithm(subject, problem, at)?;
    let (ratio, bound) =
        match (answers.ratios(subject, None), answers.algorithm_ratios(subject, at)) {
            (Told::Known(best), Told::Known(attained)) => winnable_terms(best, attained),
            (Told::Hidden, _) => (Ratio::ONE, 0),
            _ => return None,
        };
    Game::against(algorithm, bound).ok()?.moved_to(ratio).ok()
}

/// A ratio and a bound with which Adam can win: the best possible ratio if the algorithm falls short
/// of that, and otherwise one just below it.
fn winnable_terms(best: [LeastRatio; 2], attained: [LeastRatio; 2]) -> (Ratio, Weight) {
    // Below its competitive ratio no bound saves it, and with 1 Adam must show that he can go on.
    // Where some constant is enough, as in ski rental, only the strict ratio is of interest.
    for ((best, attained), bound) in best.into_iter().zip(attained).zip([1, 0]) {
        let Some(ratio) = best.exact().filter(|&ratio| ratio > Ratio::ONE) else { continue };
        let ratio = if attained == best { next_ratio(ratio, false, &[]) } else { ratio };
        return (ratio, bound);
    }
    (Ratio::ONE, 0)
}
