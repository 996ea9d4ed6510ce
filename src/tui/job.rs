//! Work on another thread, with a budget. A job is keyed by its question: asking the same again
//! changes nothing, and asking another cancels the work on the last.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::events::Event;
use crate::budget::{Allowance, Budget};

/// Work that ends sooner than this is not worth a mention on the screen.
const NOTICEABLE: Duration = Duration::from_millis(150);

/// What each piece of work gets: a budget of its own, and a way to wake the explorer.
#[derive(Clone, Debug)]
pub struct Workers {
    pub allowance: Allowance,
    pub events: Sender<Event>,
}

#[derive(Debug)]
pub struct Job<Q, A> {
    question: Option<Q>,
    work: Option<RunningThread<A>>,
    /// The answers that have come in and were not taken, the oldest first.
    answers: VecDeque<A>,
    was_cancelled: bool,
}

/// A running thread. Dropping this cancels it.
#[derive(Debug)]
struct RunningThread<A> {
    budget: Budget,
    answers: Receiver<A>,
    started: Instant,
}

impl<A> Drop for RunningThread<A> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

impl<Q, A> Default for Job<Q, A> {
    fn default() -> Self {
        Self { question: None, work: None, answers: VecDeque::new(), was_cancelled: false }
    }
}

impl<Q: PartialEq, A: Send + 'static> Job<Q, A> {
    /// Sets about `question`, unless that is what was last asked.
    pub fn ask(
        &mut self,
        question: Q,
        workers: &Workers,
        solve: impl FnOnce(&Budget) -> A + Send + 'static,
    ) {
        if !self.is_about(&question) {
            self.start(question, workers, |budget, deliver| deliver(solve(budget)));
        }
    }

    /// Sets about `question` afresh. `solve` delivers each answer as soon as it has it.
    pub fn start(
        &mut self,
        question: Q,
        workers: &Workers,
        solve: impl FnOnce(&Budget, &dyn Fn(A)) + Send + 'static,
    ) {
        let budget = workers.allowance.budget();
        let (sender, answers) = mpsc::channel();
        let work = RunningThread { budget: budget.clone(), answers, started: Instant::now() };
        *self = Self { question: Some(question), work: Some(work), ..Self::default() };

        let events = workers.events.clone();
        std::thread::spawn(move || {
            // A send fails only when nobody wants the answer any more.
            solve(&budget, &|answer| {
                let _ = sender.send(answer);
                let _ = events.send(Event::Wake);
            });
            drop(sender);
            let _ = events.send(Event::Wake);
        });
    }

    pub fn is_about(&self, question: &Q) -> bool {
        self.question.as_ref() == Some(question)
    }

    pub fn question(&self) -> Option<&Q> {
        self.question.as_ref()
    }

    /// Takes in the answers that have come.
    pub fn collect(&mut self) {
        self.wait(Duration::ZERO);
    }

    /// Takes in answers until the work ends, or has run for `patience`.
    pub fn wait(&mut self, patience: Duration) {
        while let Some(work) = &self.work {
            match work.answers.recv_timeout(patience.saturating_sub(work.started.elapsed())) {
                Ok(answer) => self.answers.push_back(answer),
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => self.work = None,
            }
        }
    }

    /// An answer that has been taken in, by its place in the order of delivery.
    pub fn answer(&self, at: usize) -> Option<&A> {
        self.answers.get(at)
    }

    /// Hands over the oldest answer that has come.
    pub fn take(&mut self) -> Option<A> {
        self.collect();
        self.answers.pop_front()
    }

    pub fn is_busy(&self) -> bool {
        self.work.is_some()
    }

    /// What the work is doing, once it has taken a noticeable time.
    pub fn progress(&self) -> Option<String> {
        let work = self.work.as_ref()?;
        let elapsed = work.started.elapsed();
        (elapsed > NOTICEABLE)
            .then(|| format!("{}, {} s (Esc cancels)", work.budget.progress(), elapsed.as_secs()))
    }

    /// Asks the work to stop. It still delivers what it has found out.
    pub fn cancel(&mut self) {
        if let Some(work) = &self.work {
            work.budget.cancel();
            self.was_cancelled = true;
        }
    }

    pub fn was_cancelled(&self) -> bool {
        self.was_cancelled
    }

    /// Stops without a trace.
    pub fn forget(&mut self) {
        *self = Self::default();
    }
}
