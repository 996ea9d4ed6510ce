//! A student's side of a hand-out or of homework: what the server is told of it.

use crate::classroom::link::Report;
use crate::classroom::seat::{Continuation, Mistake, StepName, Work};
use crate::course::attempt::{Attempt, AttemptSource};
use crate::course::lesson::Miss;
use crate::play::Play;
use crate::tui::Context;

/// Tells the server whatever is new about an attempt.
pub fn report(attempt: &Attempt, play: &Play, context: &mut Context) {
    let Some(feed) = context.feed.as_mut().filter(|feed| feed.is_seated()) else { return };
    let (lesson, at) = attempt.place();
    let step = StepName { lesson: lesson.title.clone(), at };

    // A verdict on an answer can take a moment.
    let answer = if attempt.is_decided() { attempt.answer_in_words() } else { None };
    if let Some(answer) = answer {
        let question = match attempt.source {
            AttemptSource::Handout { number, .. } => format!("H{number} ({})", lesson.title),
            AttemptSource::Lessons | AttemptSource::Puzzle(_) => step.to_string(),
        };
        let question = format!("{question}: {}", attempt.current().task);
        feed.report_once(Report::Answered { question, answer, is_right: attempt.passed });
    }

    if let AttemptSource::Handout { number, .. } = attempt.source {
        let moves = Continuation::of(play, &attempt.current().opening);
        let mistake = mistake(attempt, play);
        feed.keep_work(Work { handout: number, moves, mistake, is_solved: attempt.passed });
    } else if attempt.passed {
        feed.keep_finished(step);
    }
}

fn mistake(attempt: &Attempt, play: &Play) -> Option<Mistake> {
    let miss = attempt.miss?;
    if let Some(answer) = attempt.answer_in_words() {
        return Some(Mistake::Answer(answer));
    }
    let opening = &attempt.current().opening;
    Some(match miss {
        Miss::ThrewAway(blunder) => {
            Mistake::Blunder(Continuation::of(&play.prefix(blunder.at + 1), opening))
        }
        _ => Mistake::Play(Continuation::of(play, opening)),
    })
}
