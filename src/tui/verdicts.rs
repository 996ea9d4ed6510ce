//! The least bounds of one automaton or arena, solved in the background.

use ratatui::text::{Line, Span};

use super::task::Task;
use super::{Context, theme};

use crate::games::{GameKind, Subject};
use crate::solve::{Answer, Least};

#[derive(Debug, Default)]
pub struct Verdicts {
    answers: Vec<(GameKind, Answer)>,
    task: Option<Task<(GameKind, Answer)>>,
}

impl Verdicts {
    pub fn answer(&self, kind: GameKind) -> Option<&Answer> {
        self.answers.iter().find(|(known, _)| *known == kind).map(|(_, answer)| answer)
    }

    /// The least bounds that have come in.
    pub fn known(&self) -> Vec<(GameKind, Least)> {
        self.answers.iter().map(|(kind, answer)| (*kind, answer.least)).collect()
    }

    /// Takes in new answers, and sets about those that are missing.
    pub fn update(&mut self, subject: &Subject, context: &Context) {
        while let Some(answer) = Task::take(&mut self.task) {
            self.answers.push(answer);
        }
        let missing: Vec<_> =
            subject.games().into_iter().filter(|&kind| self.answer(kind).is_none()).collect();
        if self.task.is_none() && !missing.is_empty() {
            let subject = subject.clone();
            self.task = Some(Task::stream(context, move |budget, deliver| {
                for (&kind, left) in missing.iter().zip((1..=missing.len() as u32).rev()) {
                    deliver((kind, subject.game(Some(kind)).least_bound(&budget.share(left))));
                }
            }));
        }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn is_slow(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.progress().is_some())
    }

    /// Turns whatever is still missing into "unknown".
    pub fn cancel(&self) {
        self.task.iter().for_each(Task::cancel);
    }

    /// Stops without a trace, so that the next update starts again.
    pub fn rest(&mut self) {
        self.task = None;
        self.answers
            .retain(|(_, answer)| answer.exhausted != Some(crate::budget::Exhausted::Cancelled));
    }

    /// One line for each game, with the reason if `reasons` is set.
    pub fn lines(&self, subject: &Subject, reasons: bool, context: &Context) -> Vec<Line<'static>> {
        let mut progress = self.task.as_ref().and_then(Task::progress);
        let line = |&kind: &GameKind| {
            let (value, reason) = match self.answer(kind) {
                _ if context.hide_verdicts => ("hidden".into(), String::new()),
                Some(answer) => (
                    answer.least.shown(subject.unit()),
                    if reasons { answer.reason.clone() } else { String::new() },
                ),
                None => (progress.take().unwrap_or_else(|| "…".into()), String::new()),
            };
            let name = kind.about().least;
            Line::from_iter([
                Span::raw(format!("{name:<13}")),
                Span::styled(format!("{value:<10} "), theme::STRONG),
                Span::styled(reason, theme::FAINT),
            ])
        };
        subject.games().iter().map(line).collect()
    }
}
