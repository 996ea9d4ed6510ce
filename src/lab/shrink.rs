//! Makes an automaton smaller for as long as a condition holds.

use std::ops::Range;

use super::condition::Condition;
use crate::automaton::{Automaton, EndWeights, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::text::count;

/// One hard candidate should not use up the time of all the others.
const TRIAL_STATES: usize = 200_000;
/// Where the condition asks for an unknown answer, each good candidate uses up all that it gets.
const HARD_TRIAL_STATES: usize = 20_000;

/// The result of [`shrink`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shrunk {
    /// The condition is proved to hold for it.
    pub automaton: Automaton,
    /// Set if smaller ones were left untried.
    pub interrupted: Option<Exhausted>,
}

impl Shrunk {
    pub(crate) fn summary(&self, original: &Automaton) -> String {
        let size = |a: &Automaton| {
            let states = count(a.machine.len(), "state");
            format!("{states} and {}", count(a.machine.steps().len(), "transition"))
        };
        format!("Shrunk from {} to {}.", size(original), size(&self.automaton))
    }
}

/// Why shrinking could not begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unmet {
    /// The condition is false of the automaton.
    #[error("the condition does not hold for this automaton")]
    False,
    /// The budget ran out on the automaton itself.
    #[error("the budget did not settle whether the condition holds")]
    Unknown,
}

/// Makes an automaton smaller while `holds` is true of it. It ends when no single removal of a
/// state, letter, transition or initial mark, and no lowering of a weight, is proved to keep that.
/// The budget's limit on states is for each candidate, and its time for them all.
pub fn shrink(
    automaton: &Automaton,
    budget: &Budget,
    holds: impl Fn(&Automaton, &Budget) -> Option<bool>,
) -> Result<Shrunk, Unmet> {
    shrink_within(automaton, &holds, usize::MAX, budget)
}

impl Condition {
    /// What a candidate may build while shrinking, unless the user says otherwise.
    pub(crate) fn trial_states(&self) -> usize {
        if self.asks_for_unknown() { HARD_TRIAL_STATES } else { TRIAL_STATES }
    }

    /// As [`shrink`], noting the condition in the result. A candidate may build `trial_states` states.
    pub(crate) fn shrink(
        &self,
        automaton: &Automaton,
        trial_states: usize,
        budget: &Budget,
    ) -> Result<Shrunk, Unmet> {
        let holds = |candidate: &Automaton, budget: &Budget| self.holds(candidate, budget);
        // "Unknown" must mean the same for the automaton as for its candidates.
        let first_states = if self.asks_for_unknown() { trial_states } else { usize::MAX };
        let budget = budget.portion(first_states, usize::MAX);
        let mut shrunk = shrink_within(automaton, &holds, trial_states, &budget)?;
        shrunk.automaton.description = format!("Shrunk while this held: {self}");
        Ok(shrunk)
    }
}

type Test<'a> = &'a dyn Fn(&Automaton, &Budget) -> Option<bool>;

fn shrink_within(
    automaton: &Automaton,
    holds: Test<'_>,
    trial_states: usize,
    budget: &Budget,
) -> Result<Shrunk, Unmet> {
    if !holds(automaton, budget).ok_or(Unmet::Unknown)? {
        return Err(Unmet::False);
    }
    let budget = budget.portion(trial_states, usize::MAX);
    let mut shrinker = Shrinker { best: automaton.clone(), holds, budget, improved: true };
    let interrupted = shrinker.run().err();
    Ok(Shrunk { automaton: shrinker.best, interrupted })
}

struct Shrinker<'a> {
    best: Automaton,
    holds: Test<'a>,
    budget: Budget,
    improved: bool,
}

impl Shrinker<'_> {
    fn run(&mut self) -> Result<(), Exhausted> {
        while self.improved {
            self.improved = false;
            self.remove(|a| a.machine.len(), without_states)?;
            self.remove(|a| a.letter_names.len(), without_letters)?;
            self.remove(|a| a.machine.steps().len(), without_steps)?;
            self.remove(|a| a.initial().len(), without_initial_marks)?;
            self.lower_weights()?;
        }
        self.budget.check()
    }

    fn offer(&mut self, candidate: Automaton) -> Result<bool, Exhausted> {
        self.budget.check()?;
        let candidate = coarsest(candidate);
        let holds = (self.holds)(&candidate, &self.budget) == Some(true);
        if holds {
            self.best = candidate;
            self.improved = true;
        }
        Ok(holds)
    }

    /// Cuts long stretches of items first, then ever shorter ones.
    fn remove(
        &mut self,
        count: fn(&Automaton) -> usize,
        without: fn(&Automaton, Range<usize>) -> Automaton,
    ) -> Result<(), Exhausted> {
        let mut length = count(&self.best).div_ceil(2);
        while length > 0 {
            let mut start = 0;
            while start < count(&self.best) {
                let end = (start + length).min(count(&self.best));
                if !self.offer(without(&self.best, start..end))? {
                    start = end;
                }
            }
            length /= 2;
        }
        Ok(())
    }

    fn lower_weights(&mut self) -> Result<(), Exhausted> {
        // Weights often matter only through their differences, so they move together first.
        let together: [fn(Weight) -> Weight; 2] =
            [|weight| weight / 2, |weight| weight - weight.signum()];
        for lower in together {
            let now = weights(&self.best);
            if now.iter().any(|&weight| weight != 0) {
                let lowered: Vec<_> = now.into_iter().map(lower).collect();
                self.offer(with_weights(&self.best, &lowered))?;
            }
        }
        let mut now = weights(&self.best);
        for position in 0..now.len() {
            let mut cut = now[position];
            while cut != 0 {
                if now[position].abs() >= cut.abs() {
                    let mut lowered = now.clone();
                    lowered[position] -= cut;
                    if self.offer(with_weights(&self.best, &lowered))? {
                        now = weights(&self.best);
                    }
                }
                cut /= 2;
            }
        }
        Ok(())
    }
}

fn without_states(automaton: &Automaton, cut: Range<usize>) -> Automaton {
    automaton.filtered(|state| !cut.contains(&state.index()), |_| true, |_, step| Some(step))
}

fn without_letters(automaton: &Automaton, cut: Range<usize>) -> Automaton {
    automaton.filtered(|_| true, |letter| !cut.contains(&letter.index()), |_, step| Some(step))
}

fn without_steps(automaton: &Automaton, cut: Range<usize>) -> Automaton {
    change_steps(automaton, |at, weight| if cut.contains(&at) { None } else { Some(weight) })
}

fn without_initial_marks(automaton: &Automaton, cut: Range<usize>) -> Automaton {
    let mut machine = automaton.machine.clone();
    machine.initial.drain(cut);
    let fewer = automaton.alike("", machine, automaton.state_names.clone(), automaton.ends.clone());
    // This forgets the weights of the states that are no longer initial.
    with_weights(&fewer, &weights(&fewer))
}

fn accepting(automaton: &Automaton) -> impl Iterator<Item = StateId> {
    automaton.states().filter(|&state| automaton.is_accepting(state))
}

/// The weights of the steps, then the initial ones, then the final ones.
fn weights(automaton: &Automaton) -> Vec<Weight> {
    let steps = automaton.machine.steps().iter().map(|step| step.weight);
    let initial = automaton.initial().iter().map(|&state| automaton.ends.initial(state));
    steps
        .chain(initial)
        .chain(accepting(automaton).map(|state| automaton.ends.last(state)))
        .collect()
}

fn with_weights(automaton: &Automaton, weights: &[Weight]) -> Automaton {
    let machine = change_steps(automaton, |at, _| Some(weights[at])).machine;
    let (initial, last) = weights[machine.steps().len()..].split_at(machine.initial.len());
    let initial: Vec<_> = machine.initial.iter().copied().zip(initial.iter().copied()).collect();
    let last: Vec<_> = accepting(automaton).zip(last.iter().copied()).collect();
    let ends = EndWeights::new(machine.len(), &initial, &last);
    automaton.alike("", machine, automaton.state_names.clone(), ends)
}

/// Without decimal places that no weight needs, as its file would be read. The delay can differ.
pub(super) fn coarsest(mut automaton: Automaton) -> Automaton {
    while automaton.places > 0 && weights(&automaton).iter().all(|weight| weight % 10 == 0) {
        let tenths: Vec<_> = weights(&automaton).iter().map(|weight| weight / 10).collect();
        automaton = with_weights(&automaton, &tenths);
        automaton.places -= 1;
    }
    automaton
}

/// Reweighs or drops each step, by its position.
fn change_steps(
    automaton: &Automaton,
    change: impl Fn(usize, Weight) -> Option<Weight>,
) -> Automaton {
    let old = &automaton.machine;
    let mut machine = Machine::new(old.initial.clone());
    for state in old.states() {
        let steps = old.span(state).filter_map(|at| {
            let step = old.steps()[at];
            Some(Step { weight: change(at, step.weight)?, ..step })
        });
        machine.push_state(old.accepts(state), steps);
    }
    automaton.alike("", machine, automaton.state_names.clone(), automaton.ends.clone())
}
