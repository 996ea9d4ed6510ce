//! Keeps a session supplied with advice from another thread.

use std::sync::{Arc, Mutex, PoisonError};

use crate::automaton::Weight;
use crate::budget::Exhausted;
use crate::play::session::{Session, least_bound, opening_bound};
use crate::play::{Advice, Advisor, Move};
use crate::solve::Least;
use crate::tui::Context;
use crate::tui::task::Task;

type Advised = (Vec<Move>, Result<Advice, Exhausted>);

#[derive(Debug, Default)]
pub struct Engine {
    advisor: Arc<Mutex<Advisor>>,
    advising: Option<Task<Advised>>,
    finding_least: Option<Task<Least>>,
    pub wants_least: bool,
    adopts_least: bool,
    pub least: Option<Least>,
    /// From then on the computer only guesses, until it is told to try again.
    pub gave_up: Option<Exhausted>,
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

    pub fn cancel(&mut self) {
        self.finding_least.iter().for_each(Task::cancel);
        (self.advising, self.gave_up) = (None, Some(Exhausted::Cancelled));
    }

    pub fn try_again(&mut self, session: &mut Session) {
        if self.gave_up.take().is_some() {
            session.forget_advice();
        }
    }

    pub fn set_bound(&mut self, session: &mut Session, bound: Weight) {
        if std::mem::take(&mut self.adopts_least) {
            (self.finding_least, self.wants_least) = (None, false);
        }
        (self.advising, self.gave_up) = (None, None);
        session.set_bound(bound);
    }

    pub fn update(&mut self, session: &mut Session, context: &Context) {
        while let Some(least) = Task::take(&mut self.finding_least) {
            self.least = Some(least);
            if std::mem::take(&mut self.adopts_least) {
                session.set_bound(opening_bound(least));
            }
        }
        if std::mem::take(&mut self.wants_least) {
            let game = session.game().clone();
            self.finding_least = Some(Task::spawn(context, move |budget| {
                least_bound(&game.subject, game.kind, budget).least
            }));
        }
        while let Some((line, advice)) = Task::take(&mut self.advising) {
            match advice {
                Ok(advice) => session.record(&line, advice),
                Err(cause) => self.gave_up = Some(cause),
            }
        }
        let missing = session.unadvised();
        if missing.is_empty() || self.advising.is_some() || self.adopts_least {
            return;
        } else if self.gave_up.is_some() {
            for line in missing.into_iter().map(|at| session.play().prefix(at)).collect::<Vec<_>>()
            {
                session.record(line.moves(), Advice::guess(&line));
            }
            return;
        }
        let (play, advisor) = (session.play().clone(), self.advisor.clone());
        self.advising = Some(Task::stream(context, move |budget, deliver| {
            let mut advisor = advisor.lock().unwrap_or_else(PoisonError::into_inner);
            for line in missing.into_iter().map(|at| play.prefix(at)) {
                deliver((line.moves().to_vec(), advisor.advise(&line, budget)));
            }
        }));
    }
}
