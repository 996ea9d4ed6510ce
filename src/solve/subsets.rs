//! The weighted subset construction, pruned by leads.

use super::leads::Leads;
use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Machine, StateId, Step};
use crate::budget::{Budget, Exhausted, Meter};

/// Offsets beyond this could overflow in a later sum.
const WIDEST: i64 = 1 << 56;

/// A construction that can be paused, since it need not end.
#[derive(Debug)]
pub struct Subsets {
    pub sets: SetTable,
    pub machine: Machine,
    meter: Meter,
}

impl Subsets {
    /// If `start` holds an accepting state, the best one must weigh 0.
    pub fn new(leads: &Leads, mut start: Vec<Run>, budget: &Budget) -> Self {
        leads.prune(&mut start, 0);
        let mut sets = SetTable::default();
        sets.intern(&start);
        Self { sets, machine: Machine::rooted(), meter: budget.meter("determinizing") }
    }

    /// The whole construction, for a start from which it is known to end.
    pub fn complete(
        source: &Machine,
        leads: &Leads,
        start: Vec<Run>,
        budget: &Budget,
    ) -> Result<Machine, Exhausted> {
        let mut subsets = Self::new(leads, start, budget);
        subsets.grow(source, leads, usize::MAX)?;
        Ok(subsets.machine)
    }

    /// Goes on until it ends, which it reports, or until it has met `limit` states.
    pub fn grow(
        &mut self,
        source: &Machine,
        leads: &Leads,
        limit: usize,
    ) -> Result<bool, Exhausted> {
        let (mut continued, mut next, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        while self.machine.len() < self.sets.len() {
            if self.sets.len() > limit {
                return Ok(false);
            }
            let set = self.sets.get(StateId::new(self.machine.len()));
            let accepting = set.iter().any(|run| source.accepts(run.state));
            source.advance_all(set, &mut continued);
            for on_letter in continued.chunk_by(|a, b| a.letter == b.letter) {
                next.clear();
                next.extend(on_letter.iter().map(|step| Run::new(step.to, step.weight)));
                leads.prune(&mut next, 0);
                let (lowest, highest) = runs::range(&next);
                if highest - lowest > WIDEST {
                    return Err(Exhausted::Overflow);
                }
                // With no final weights, an accepted word must be paid in full at once.
                let weight = source.best_accepting(&next).unwrap_or(highest);
                runs::lower(&mut next, weight);
                steps.push(Step {
                    letter: on_letter[0].letter,
                    to: self.sets.intern(&next),
                    weight,
                });
            }
            self.machine.push_state(accepting, steps.drain(..));
            self.meter.work(continued.len())?;
            self.meter.hold(self.sets.len(), self.sets.bytes() + self.machine.bytes())?;
        }
        Ok(true)
    }
}
