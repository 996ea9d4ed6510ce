//! Advances weighted sets letter by letter, without the sorting and allocating of `Machine::advance`.

use crate::automaton::runs::Run;
use crate::automaton::{LetterId, Machine, StateId, Weight};

const ABSENT: Weight = Weight::MIN;

pub struct Stepper<'a> {
    pub machine: &'a Machine,
    /// The next set, by state. Between calls it is empty.
    best: Vec<Weight>,
    reached: Vec<StateId>,
}

impl<'a> Stepper<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self { machine, best: vec![ABSENT; machine.len()], reached: Vec::new() }
    }

    pub fn advance(&mut self, runs: &mut Vec<Run>, letter: LetterId) {
        let Self { machine, best, reached } = self;
        // A set that holds much of the automaton is read off in order, and a small one is sorted.
        let dense = 16 * runs.len() >= machine.len();
        for run in runs.drain(..) {
            for step in machine.on(run.state, letter) {
                let known = &mut best[step.to.index()];
                if !dense && *known == ABSENT {
                    reached.push(step.to);
                }
                *known = (run.weight() + step.weight).max(*known);
            }
        }
        if dense {
            // Each entry is written, and kept only if it has a run. A branch here would be a guess.
            runs.resize(machine.len(), Run::default());
            let mut kept = 0;
            for (state, weight) in machine.states().zip(best) {
                runs[kept] = Run::new(state, *weight);
                kept += usize::from(*weight != ABSENT);
                *weight = ABSENT;
            }
            runs.truncate(kept);
        } else {
            reached.sort_unstable();
            for state in reached.drain(..) {
                runs.push(Run::new(state, best[state.index()]));
                best[state.index()] = ABSENT;
            }
        }
    }
}
