//! An online algorithm as a part of its problem: which move of the problem each of its steps is.

use super::find;
use crate::automaton::{Automaton, LetterId, Machine, Ratio, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::verify::align::Aligned;
use crate::verify::determinism::nondeterminism;
use crate::verify::product::{Pairing, ProductMachine};
use crate::verify::{Claim, Refusal};

/// An algorithm's trim part under its own numbering, with the problem's letters and weights, and
/// the state of the problem that each useful state stands for.
type Embedding = (Machine, Vec<Option<StateId>>);

fn useful_states(automaton: &Automaton) -> Vec<StateId> {
    automaton.states().filter(|&state| automaton.is_useful(state)).collect()
}

impl Automaton {
    /// Checks all that `verify` asks of an online algorithm for this problem, but for its ratio.
    pub(crate) fn embed(
        &self,
        algorithm: &Self,
        budget: &Budget,
    ) -> Result<Result<Embedding, Refusal>, Exhausted> {
        let aligned = Aligned::new(self, algorithm)?;
        if let Some(refusal) = nondeterminism(&aligned) {
            return Ok(Err(refusal));
        }
        let claim = Claim::RegretAt(Ratio::ONE, Weight::MAX);
        if let Pairing::Missed(word) = ProductMachine::pair(&aligned, (1, 1), budget)? {
            return Ok(Err(aligned.refusal(&word, claim)));
        }
        let found = find(&aligned, claim, budget)?;
        Ok(found.map(|images| self.renumbered(algorithm, &aligned, &images)))
    }

    /// Undoes the aligning, which dropped the useless states and put those of the markers last.
    fn renumbered(&self, algorithm: &Self, aligned: &Aligned<'_>, images: &[StateId]) -> Embedding {
        let candidate = &aligned.candidate;
        let problem_states = useful_states(self);
        let image_of = |state: StateId| problem_states.get(images[state.index()].index()).copied();

        // An added state stays if it stands for a real one, as where the problem ends on `$`.
        let mut numbers = useful_states(algorithm);
        let mut aligned_states = vec![None; algorithm.machine.len()];
        for state in candidate.states() {
            if let Some(number) = numbers.get(state.index()) {
                aligned_states[number.index()] = Some(state);
            } else if image_of(state).is_some() {
                numbers.push(StateId::new(aligned_states.len()));
                aligned_states.push(Some(state));
            }
        }

        let real_step = |from: StateId, step: &Step| {
            let letter = LetterId::new(self.letter_names.find(aligned.letter_name(step.letter))?);
            let weight = self.machine.weight(image_of(from)?, letter, image_of(step.to)?);
            Some(Step { letter, to: *numbers.get(step.to.index())?, weight })
        };
        let mut machine = Machine::new(algorithm.plain_part().initial.clone());
        let mut real_images = Vec::new();
        for state in aligned_states {
            let Some(state) = state else {
                machine.push_state(false, []);
                real_images.push(None);
                continue;
            };
            let image = image_of(state);
            let accepts = image.is_some_and(|image| self.is_accepting(image));
            let steps = candidate.from(state).iter().filter_map(|step| real_step(state, step));
            machine.push_state(accepts, steps);
            real_images.push(image);
        }
        (machine, real_images)
    }
}
