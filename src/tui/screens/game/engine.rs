//! Runs a session's solves on other threads.

use crate::automaton::Weight;
use crate::budget::Exhausted;
use crate::play::session::{Advised, Session, opening_bound};
use crate::solve::Least;
use crate::tui::Context;
use crate::tui::task::Task;

#[derive(Debug, Default)]
pub struct Engine {
    advising: Option<Task<Advised>>,
    finding_least: Option<Task<Least>>,
    pub wants_least: bool,
    adopts_least: bool,
    pub least: Option<Least>,
}

impl Engine {
    pub fn new(find_bound: bool) -> Self {
        Self { wants_least: find_bound, adopts_least: find_bound, ..Self::default() }
    }

    pub fn awaits_bound(&self) -> bool {
        self.adopts_least
    }

    pub fn is_busy(&self) -> bool {
        self.advising.is_some() || self.finding_least.is_some()
    }

    pub fn progress(&self) -> Option<String> {
        self.advising
            .as_ref()
            .and_then(Task::progress)
            .or_else(|| self.finding_least.as_ref()?.progress())
    }

    pub fn cancel(&mut self, session: &mut Session) {
        self.finding_least.iter().for_each(Task::cancel);
        self.advising = None;
        session.give_up(Exhausted::Cancelled);
    }

    pub fn set_bound(&mut self, session: &mut Session, bound: Weight) {
        if std::mem::take(&mut self.adopts_least) {
            (self.finding_least, self.wants_least) = (None, false);
        }
        self.advising = None;
        session.set_bound(bound);
    }

    pub fn update(&mut self, session: &mut Session, context: &Context) {
        while let Some(least) = Task::take(&mut self.finding_least) {
            self.least = Some(least);
            if std::mem::take(&mut self.adopts_least) {
                // A new bound tries again, but not what the person has just cancelled.
                let cancelled = session.gave_up();
                session.set_bound(opening_bound(least));
                cancelled.inspect(|&cause| session.give_up(cause));
            }
        }
        if std::mem::take(&mut self.wants_least) {
            let game = session.game().clone();
            self.finding_least =
                Some(Task::spawn(context, move |budget| game.least_bound(budget).least));
        }
        while let Some(advised) = Task::take(&mut self.advising) {
            session.take(advised);
        }
        if self.advising.is_none()
            && !self.adopts_least
            && let Some(consultation) = session.consultation()
        {
            self.advising =
                Some(Task::stream(context, |budget, deliver| consultation.run(budget, deliver)));
        }
    }
}
