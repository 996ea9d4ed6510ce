//! The search for a proof that no deterministic automaton has the same values.
//!
//! Repeating a loop changes a deterministic automaton's value at a rate that does not depend on
//! what follows, and the rates of several loops add up. So every accepted word needs a run that
//! attains the best rate of all its loops at once. Both searches follow two sets, all runs and
//! those runs, and look for a word that only the first accepts. One loop gives the test of two
//! suffixes, and two loops the test of max(#a, #b).
//!
//! The searches only propose: a verdict needs a `Pumping`, which is checked by evaluating words.
//! The paper has no such test. By `thm:semi-det`, a refutation also rules out every delay.

mod beam;
mod behaviours;
mod guided;
pub(crate) mod lemma;
mod limits;
mod listing;
pub(crate) mod loops;
pub(crate) mod onset;
pub(crate) mod pumping;
mod refutation;
mod shrink;
mod sketch;

use self::behaviours::BehaviourSearch;
use self::guided::Guided;
pub use self::refutation::Refutation;
use crate::automaton::{Automaton, Machine};
use crate::budget::{Budget, Exhausted};
use crate::solve::Pumping;
use crate::solve::tuning::effort as tuning;
use crate::solve::tuning::refute::{BEHAVIOUR_STEPS, FEW_STATES, GLANCE_STEPS};

const STAGE: &str = "looking for a refutation";

/// A rung on the ladder that searches without an end climb together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(u32);

impl Effort {
    pub const FIRST: Self = Self(0);
    pub const THOROUGH: Self = Self(3);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    fn times(self, base: usize) -> usize {
        base << (2 * self.0.min(12))
    }

    /// Grows more slowly than `times`.
    fn doubled(self, base: usize) -> usize {
        base << self.0.min(12)
    }

    pub fn states(self) -> usize {
        self.times(tuning::FIRST_STATES)
    }

    pub fn portion(self, budget: &Budget) -> Budget {
        if self.covers(budget) {
            budget.clone()
        } else {
            budget.portion(2 * self.states(), self.times(tuning::FIRST_BYTES))
        }
    }

    /// Whether this rung is close enough to the whole budget to be the last.
    pub fn covers(self, budget: &Budget) -> bool {
        2 * self.states() >= budget.max_states() || self.0 >= tuning::LAST_RUNG
    }
}

/// A refutation, if a short search finds one.
pub fn quick_refutation(automaton: &Automaton, budget: &Budget) -> Option<Refutation> {
    let joined = automaton.useful_part().with_letters_joined();
    let found = Refuter::new(&joined, budget).up_to(Effort::THOROUGH, budget).ok()?;
    found.map(|refutation| refutation.without_markers(automaton))
}

/// A search that goes on from where it stopped.
pub struct Refuter<'a> {
    machine: &'a Machine,
    untried: Effort,
    /// On a few states, it takes the place of the listing of words.
    behaviours: Option<BehaviourSearch<'a>>,
    guided: Option<Guided<'a>>,
}

impl<'a> Refuter<'a> {
    /// It is quickest if the letters of `machine` are joined.
    pub fn new(machine: &'a Machine, budget: &Budget) -> Self {
        let behaviours = BehaviourSearch::new(machine, budget);
        Self { machine, untried: Effort::FIRST, behaviours, guided: None }
    }

    /// A refutation with very short loops, on a few states. It takes some microseconds.
    pub fn at_a_glance(&mut self) -> Result<Option<Refutation>, Exhausted> {
        let Some(behaviours) = &mut self.behaviours else { return Ok(None) };
        Ok(behaviours.search(GLANCE_STEPS)?.map(Refutation::from))
    }

    fn list_loops(
        &mut self,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Pumping>, Exhausted> {
        match &mut self.behaviours {
            Some(behaviours) => behaviours.search(effort.times(BEHAVIOUR_STEPS)),
            None => listing::search(self.machine, effort, budget),
        }
    }

    /// Whether some loop was seen to leave a run ever further behind.
    pub fn saw_drift(&self) -> bool {
        self.guided.as_ref().is_some_and(Guided::has_splits)
    }

    /// Short loops make readable witnesses, so no lower effort is skipped.
    pub fn up_to(
        &mut self,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Refutation>, Exhausted> {
        while self.untried <= effort {
            if let Some(witness) = self.list_loops(self.untried, budget)? {
                return Ok(Some(witness.into()));
            }
            let guided = match &mut self.guided {
                Some(guided) => guided,
                unused => unused.insert(Guided::new(self.machine, budget)?),
            };
            match guided.search(self.untried, budget) {
                Ok(None) => {}
                Err(cause) if cause.is_size() => {}
                outcome => return outcome.map(|found| found.map(Refutation::from)),
            }
            if let Some(found) = self.with_limits(budget)? {
                return Ok(Some(found));
            }

            self.untried = self.untried.next();
        }
        Ok(None)
    }

    /// Flat loops are easier to read, so limits trail them by some rungs. On a few states the first
    /// rungs of limits cost less than those of the other searches, and come early.
    fn with_limits(&mut self, budget: &Budget) -> Result<Option<Refutation>, Exhausted> {
        let is_small = self.machine.len() <= FEW_STATES;
        let rung = match self.untried.0 {
            1 | 2 if is_small => self.untried.0 - 1,
            3 | 4 if is_small => return Ok(None),
            3.. if is_small || self.saw_drift() => self.untried.0 - 3,
            _ => return Ok(None),
        };
        let found = limits::search(self.machine, Effort(rung), budget)?;
        if found.is_some()
            && self.untried < Effort::THOROUGH
            && let Some(flat) = self.list_loops(Effort::THOROUGH, budget)?
        {
            return Ok(Some(flat.into()));
        }
        Ok(found)
    }
}
