//! The cycles that a drawing of a witness marks.

use super::{Growth, Onset, Times};
use crate::automaton::powers::{self, Part};
use crate::automaton::{Automaton, StateId, Transition};

/// A best run is looked for on no longer word.
const LONGEST_TRACED: usize = 200_000;

impl Growth {
    /// For each loop that is repeated n times, a cycle on which a best run spends it.
    pub fn cycles(&self, automaton: &Automaton) -> Vec<Vec<Transition>> {
        let Onset::Steady { from, period, .. } = self.onset else { return Vec::new() };
        let n = 2 * (from + period) + automaton.states().len().min(100);
        let word = self.at(n.min(self.values.len()));
        let Some(letters) = powers::written_out(&word, LONGEST_TRACED) else { return Vec::new() };
        let Some(run) = automaton.best_run(&letters) else { return Vec::new() };

        let mut cycles = Vec::new();
        let mut start = 0;
        for (part, pattern) in word.iter().zip(&self.word) {
            let end = start + powers::length(std::slice::from_ref(part)) as usize;
            if let (Part::Power(inner, _), Part::Power(_, Times::N)) = (part, pattern) {
                let stride = powers::length(inner) as usize;
                cycles.extend(usual_cycle(&run.transitions[start..end], stride));
            }
            start = end;
        }
        cycles
    }
}

/// The way back to the state in which most repetitions begin, at its middle visit. A repetition
/// has `stride` letters.
fn usual_cycle(run: &[Transition], stride: usize) -> Option<Vec<Transition>> {
    let begins: Vec<StateId> = run.iter().step_by(stride.max(1)).map(|step| step.from).collect();
    let visits_to =
        |state: StateId| (0..begins.len()).filter(|&at| begins[at] == state).collect::<Vec<_>>();
    let visits = begins.iter().map(|&state| visits_to(state)).max_by_key(Vec::len)?;
    let middle = (visits.len() - 1) / 2;
    Some(run[visits[middle] * stride..visits.get(middle + 1)? * stride].to_vec())
}
