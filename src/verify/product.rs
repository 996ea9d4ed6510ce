//! An automaton and its claimed determinizer, run side by side.

use super::align::Aligned;
use crate::automaton::constructions::explore;
use crate::automaton::{LetterId, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

/// Weights times their factors stay below this, so that their differences fit.
const LARGEST_WEIGHT: Weight = 1 << 60;

/// A shortest path to every reachable state.
pub struct ShortestPaths {
    /// The reachable states, the nearest first.
    pub order: Vec<StateId>,
    /// The last step of each state's path, with the state that it leaves.
    pub came_from: Vec<Option<(StateId, Step)>>,
}

impl ShortestPaths {
    pub fn new(machine: &Machine) -> Self {
        let mut order = machine.initial.clone();
        let mut came_from = vec![None; machine.len()];
        let mut seen = vec![false; machine.len()];
        for state in &order {
            seen[state.index()] = true;
        }

        let mut next = 0;
        while let Some(&from) = order.get(next) {
            next += 1;
            for &step in machine.from(from) {
                if !seen[step.to.index()] {
                    seen[step.to.index()] = true;
                    came_from[step.to.index()] = Some((from, step));
                    order.push(step.to);
                }
            }
        }
        Self { order, came_from }
    }

    pub fn word_to(&self, mut state: StateId) -> Vec<LetterId> {
        let mut word = Vec::new();
        while let Some((from, step)) = self.came_from[state.index()] {
            word.push(step.letter);
            state = from;
        }
        word.reverse();
        word
    }
}

/// Its states are pairs, of a state of the original and one of the determinizer. A step weighs the
/// original's weight less the determinizer's, each times its factor.
pub struct ProductMachine {
    pub machine: Machine,
    pub paths: ShortestPaths,
}

pub enum Pairing {
    /// The determinizer accepts every word of the original, so the product is trim.
    Complete(ProductMachine),
    /// Only the original accepts this word.
    Missed(Vec<LetterId>),
}

impl ProductMachine {
    pub fn pair(
        aligned: &Aligned<'_>,
        (candidate_factor, source_factor): (Weight, Weight),
        budget: &Budget,
    ) -> Result<Pairing, Exhausted> {
        let source = aligned.source();
        let candidate = &aligned.candidate;
        if source.heaviest().saturating_mul(source_factor) >= LARGEST_WEIGHT
            || candidate.heaviest().saturating_mul(candidate_factor) >= LARGEST_WEIGHT
        {
            return Err(Exhausted::Overflow);
        }

        // The determinizer's state is `None` once it has no transition.
        let start = candidate.initial.first().copied();
        let roots = source.initial.iter().map(|&state| (state, start));
        let (machine, pairs) = explore(roots, budget, |&(state, beside), numbering, steps| {
            let Some(beside) = beside else { return false };
            for step in source.from(state) {
                let answer = candidate.on(beside, step.letter).first();
                let to = numbering.number((step.to, answer.map(|answer| answer.to)));
                let paid = answer.map_or(0, |answer| answer.weight);
                let weight = step.weight * source_factor - paid * candidate_factor;
                steps.push(Step { letter: step.letter, to, weight });
            }
            source.accepts(state) && candidate.accepts(beside)
        })?;

        let paths = ShortestPaths::new(&machine);
        for &pair in &paths.order {
            let (state, beside) = pairs[pair.index()];
            let is_missed = match beside {
                Some(beside) => source.accepts(state) && !candidate.accepts(beside),
                None => true,
            };
            if is_missed {
                let ending = source.shortest_suffix(state, &source.distances());
                return Ok(Pairing::Missed([paths.word_to(pair), ending].concat()));
            }
        }
        Ok(Pairing::Complete(Self { machine, paths }))
    }
}
