//! The least bounds and the ratios of one automaton or arena, as lines and as columns.

use ratatui::text::{Line, Span};

use super::plot::infinity;
use crate::games::{GameKind, Subject};
use crate::solve::{Least, LeastRatio};
use crate::tui::answers::{Answers, Told, has_ratios};
use crate::tui::theme;

/// A least bound or a least ratio, as it is shown.
struct Shown {
    full: String,
    /// What stands for it in a table, unless it is exact.
    sign: Option<&'static str>,
}

impl Shown {
    fn bound(least: Least, subject: &Subject) -> Self {
        let sign = match least {
            Least::Exact(_) => None,
            Least::Unbounded => Some(infinity()),
            Least::Unknown { .. } => Some("?"),
        };
        Self { full: least.shown(subject.unit()), sign }
    }

    fn ratio(least: LeastRatio) -> Self {
        let sign = match least {
            LeastRatio::Exact(_) => None,
            LeastRatio::Unbounded => Some(infinity()),
            LeastRatio::Unknown { .. } => Some("?"),
        };
        Self { full: least.to_string(), sign }
    }
}

/// A number that is too long is left out, since a part of it would be another number.
fn cell(shown: Option<Shown>, width: usize) -> String {
    match shown {
        Some(Shown { sign: Some(sign), .. }) => sign.into(),
        Some(Shown { full, .. }) if full.len() <= width => full,
        Some(_) => "…".into(),
        None => String::new(),
    }
}

/// For a narrow table: each bound's letter, and its value.
pub fn bound_columns(answers: &Answers, subject: &Subject) -> Vec<(String, String)> {
    let column = |kind: GameKind| {
        let least = answers.least(&subject.game(Some(kind))).known();
        (kind.about().symbol.into(), cell(least.map(|least| Shown::bound(least, subject)), 3))
    };
    subject.games().into_iter().map(column).collect()
}

pub fn ratio_columns(answers: &Answers, subject: &Subject) -> Vec<(String, String)> {
    let ratios = answers.ratios(subject, None).known();
    let competitive = ratios.map(|[competitive, _]| Shown::ratio(competitive));
    let strict = ratios.map(|[_, strict]| Shown::ratio(strict));
    vec![("ratio".into(), cell(competitive, 5)), ("r=0".into(), cell(strict, 5))]
}

/// How many lines the verdicts take.
pub fn height(subject: &Subject) -> u16 {
    subject.games().len() as u16 + u16::from(has_ratios(subject))
}

/// One line for each game, and one for the ratios.
pub fn lines(answers: &Answers, subject: &Subject, with_reasons: bool) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for kind in subject.games() {
        let verdict = answers.verdict(&subject.game(Some(kind)));
        let value = verdict.clone().map(|answer| answer.least.shown(subject.unit()));
        let mut line = named(kind.about().least, value);
        if with_reasons && let Told::Known(answer) = verdict {
            line.push_span(Span::styled(answer.reason.clone(), theme::FAINT));
        }
        lines.push(line);
    }
    if has_ratios(subject) {
        let ratios = answers.ratios(subject, None);
        let mut line =
            named("Ratio", ratios.clone().map(|[competitive, _]| competitive.to_string()));
        if let Told::Known([_, strict]) = ratios {
            line.push_span("strict ");
            line.push_span(Span::styled(strict.to_string(), theme::STRONG));
        }
        lines.push(line);
    }
    lines
}

fn named(name: &str, value: Told<String>) -> Line<'static> {
    let value = match value {
        Told::Hidden => "hidden".into(),
        Told::Pending(progress) => progress.unwrap_or_else(|| "…".into()),
        Told::Known(value) => value,
    };
    Line::from_iter([
        Span::raw(format!("{name:<13}")),
        Span::styled(format!("{value:<10} "), theme::STRONG),
    ])
}
