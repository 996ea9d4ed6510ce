//! A student's side of a hand-out or of homework: what the server is told of it.

use crate::classroom::link::StudentReport;
use crate::classroom::seat::{Continuation, Mistake, StepName, Work};
use crate::course::attempt::Attempt;
use crate::course::bookmark::{AttemptSource, Bookmark};
use crate::course::challenge::Miss;
use crate::course::lesson::{Quiz, QuizOption};
use crate::play::Play;
use crate::tui::Context;

/// Tells the server whatever is new about an attempt.
pub fn report(attempt: &Attempt, play: &Play, context: &mut Context) {
    let Some(feed) = context.feed.as_mut().filter(|feed| feed.is_seated()) else { return };
    let step = step_name(&attempt.bookmark);

    // A verdict on an answer can take a moment.
    let answer = if attempt.is_decided() { attempt.answer_in_words() } else { None };
    if let Some(answer) = answer {
        let question = match attempt.bookmark.source {
            AttemptSource::Handout { number, .. } => format!("H{number} ({})", step.lesson),
            _ => step.to_string(),
        };
        let question = format!("{question}: {}", attempt.challenge.task);
        feed.report_once(StudentReport::Answered { question, answer, is_right: attempt.passed });
    }

    if let AttemptSource::Handout { number, .. } = attempt.bookmark.source {
        let moves = Continuation::of(play, &attempt.challenge.opening);
        let mistake = mistake(attempt, play);
        feed.keep_work(Work { handout: number, moves, mistake, is_solved: attempt.passed });
    } else if attempt.passed {
        feed.keep_finished(step);
    }
}

/// Tells the server which choice of a lesson's question was picked.
pub fn report_choice(bookmark: &Bookmark, quiz: &Quiz, picked: &QuizOption, context: &mut Context) {
    let Some(feed) = context.feed.as_mut().filter(|feed| feed.is_seated()) else { return };
    let question = format!("{}: {}", step_name(bookmark), quiz.question);
    feed.report_once(StudentReport::Answered {
        question,
        answer: picked.text.clone(),
        is_right: picked.is_right,
    });
}

pub fn report_finished(bookmark: &Bookmark, context: &mut Context) {
    if let Some(feed) = &mut context.feed {
        feed.keep_finished(step_name(bookmark));
    }
}

pub(super) fn step_name(bookmark: &Bookmark) -> StepName {
    let (lesson, at) = bookmark.place();
    StepName { lesson: lesson.title.clone(), at, id: bookmark.current().id.clone() }
}

fn mistake(attempt: &Attempt, play: &Play) -> Option<Mistake> {
    let miss = attempt.miss?;
    let opening = &attempt.challenge.opening;
    Some(match miss {
        Miss::ThrewAway(blunder) => {
            Mistake::Blunder(Continuation::of(&play.prefix(blunder.at + 1), opening))
        }
        Miss::Guessed(bound, _) => Mistake::Bound(bound),
        _ => Mistake::Play(Continuation::of(play, opening)),
    })
}
