//! The one store of what the solvers have found. While the verdicts are hidden it gives none of it
//! out, so a screen has nothing to leak.
//!
//! In each update a screen says what it wants, with a `want_` method. It then looks the answer up,
//! and is told that the answer is hidden, pending or known.

mod bounds;
mod comparisons;
mod inquiry;
mod ratios;
pub mod reason;
mod shelf;
mod strategies;

pub use self::comparisons::Matchup;
pub use self::inquiry::Inquiry;
pub use self::ratios::has_ratios;
use self::reason::Reason;
use self::shelf::{Shelf, Upkeep};
use super::job::Workers;
use crate::budget::Exhausted;
use crate::games::Subject;
use crate::games::common::evidence::Walk;
use crate::lab::Comparison;
use crate::play::strategy::eve::EvesStrategy;
use crate::session::rebuttal::Rebuttal;
use crate::solve::{Algorithm, Answer, LeastRatio, RatioAnswer};

/// Least bounds and ratios are small, and the gallery has about a hundred.
const MOST_SMALL_ANSWERS: usize = 256;

/// What the store says when it is asked for an answer.
#[derive(Clone, Debug)]
pub enum Told<T> {
    Hidden,
    /// With what the solve is doing, once that has taken a noticeable time.
    Pending(Option<String>),
    Known(T),
}

impl<T> Told<T> {
    pub fn known(self) -> Option<T> {
        match self {
            Self::Known(answer) => Some(answer),
            Self::Hidden | Self::Pending(_) => None,
        }
    }

    pub fn progress(self) -> Option<String> {
        match self {
            Self::Pending(progress) => progress,
            Self::Hidden | Self::Known(_) => None,
        }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Told<U> {
        match self {
            Self::Hidden => Told::Hidden,
            Self::Pending(progress) => Told::Pending(progress),
            Self::Known(answer) => Told::Known(change(answer)),
        }
    }
}

/// Eve's run on a word, as far as she gets. There is none if the language is empty.
pub type EvesRun = Result<Option<Walk>, Exhausted>;

pub struct Answers {
    workers: Workers,
    are_hidden: bool,
    /// Set while a class is tested. It hides the answers too, and no key lifts it.
    is_sealed: bool,
    bounds: Shelf<Answer>,
    /// The competitive ratio, and the strict one.
    ratios: Shelf<[RatioAnswer; 2]>,
    /// Each textbook algorithm of a problem, with its two ratios.
    algorithms: Shelf<(Algorithm, [LeastRatio; 2])>,
    strategies: Shelf<Result<EvesStrategy, Exhausted>>,
    eves_runs: Shelf<EvesRun>,
    reasons: Shelf<Reason>,
    rebuttals: Shelf<Result<Rebuttal, Exhausted>>,
    comparisons: Shelf<Comparison>,
}

impl Answers {
    pub fn new(workers: Workers) -> Self {
        Self {
            workers,
            are_hidden: false,
            is_sealed: false,
            bounds: Shelf::new(MOST_SMALL_ANSWERS),
            ratios: Shelf::new(MOST_SMALL_ANSWERS),
            algorithms: Shelf::new(1),
            strategies: Shelf::new(0),
            eves_runs: Shelf::new(0),
            reasons: Shelf::new(2),
            rebuttals: Shelf::new(0),
            comparisons: Shelf::new(2),
        }
    }

    pub fn are_hidden(&self) -> bool {
        self.are_hidden || self.is_sealed
    }

    pub fn set_sealed(&mut self, is_sealed: bool) {
        self.is_sealed = is_sealed;
    }

    pub fn set_hidden(&mut self, are_hidden: bool) {
        self.are_hidden = are_hidden;
    }

    /// A description tends to give the verdicts away, so it is withheld with them.
    pub fn description(&self, subject: &Subject) -> Option<String> {
        let (_, description) = subject.blurb();
        if self.are_hidden() || description.is_empty() { None } else { Some(description) }
    }

    /// Every answer leaves the store through this. `at` counts the answers that one job delivers.
    fn tell<'a, A: Send + 'static>(
        &self,
        shelf: &'a Shelf<A>,
        inquiry: &Inquiry,
        at: usize,
    ) -> Told<&'a A> {
        if self.are_hidden() {
            return Told::Hidden;
        }
        let Some(job) = shelf.job(inquiry) else { return Told::Pending(None) };
        match job.answer(at) {
            Some(answer) => Told::Known(answer),
            None => Told::Pending(job.progress()),
        }
    }

    fn shelves(&self) -> [&dyn Upkeep; 8] {
        [
            &self.bounds,
            &self.ratios,
            &self.algorithms,
            &self.strategies,
            &self.eves_runs,
            &self.reasons,
            &self.rebuttals,
            &self.comparisons,
        ]
    }

    fn shelves_mut(&mut self) -> [&mut dyn Upkeep; 8] {
        [
            &mut self.bounds,
            &mut self.ratios,
            &mut self.algorithms,
            &mut self.strategies,
            &mut self.eves_runs,
            &mut self.reasons,
            &mut self.rebuttals,
            &mut self.comparisons,
        ]
    }

    /// Takes in what the workers have found. It comes before the screens' updates.
    pub fn collect(&mut self) {
        for shelf in self.shelves_mut() {
            shelf.collect();
        }
    }

    /// Stops the work that no screen has wanted in this update.
    pub fn sweep(&mut self) {
        for shelf in self.shelves_mut() {
            shelf.sweep();
        }
    }

    /// Turns whatever is being solved into "unknown", for as long as a screen goes on wanting it.
    pub fn cancel(&mut self) {
        for shelf in self.shelves_mut() {
            shelf.cancel();
        }
    }

    pub fn is_busy(&self) -> bool {
        self.shelves().iter().any(|shelf| shelf.is_busy())
    }

    /// Whether some solve has taken long enough for a person to want to cancel it.
    pub fn is_slow(&self) -> bool {
        self.shelves().iter().any(|shelf| shelf.progress().is_some())
    }
}
