//! How the automaton that a climb starts from fits into a shape.

use crate::automaton::{Automaton, Machine, Step};
use crate::lab::Shape;

fn most_successors(machine: &Machine) -> usize {
    let spans = machine.states().flat_map(|state| machine.letters(state));
    spans.map(|(_, span)| span.len()).max().unwrap_or(0)
}

impl Shape {
    /// The least shape that holds `automaton`, or the default one where that is larger.
    pub(crate) fn around(automaton: &Automaton) -> Self {
        let machine = &automaton.machine;
        let successors = most_successors(machine);
        let states = machine.len().max(1) as u32;
        Self {
            states: (states, states),
            letters: automaton.letter_names.len().max(1) as u32,
            max_weight: machine.heaviest().max(1) as u32,
            successors: Self::default().successors.max(successors as u32),
            all_accepting: false,
            unsigned: None,
        }
    }

    /// Why `automaton` does not lie within this shape, if it does not.
    pub(crate) fn misfit(&self, automaton: &Automaton) -> Option<String> {
        let machine = &automaton.machine;
        let states = machine.len();
        let letters = automaton.letter_names.len();
        let successors = most_successors(machine);
        let is_negative = |step: &Step| automaton.signed(step.weight) < 0;
        if states > self.states.0 as usize {
            Some(format!("it has {states} states, and the least size is {}", self.states.0))
        } else if letters > self.letters as usize {
            Some(format!("it has {letters} letters, and {} are allowed", self.letters))
        } else if successors > self.successors as usize {
            Some(format!("a state has {successors} successors for one letter"))
        } else if machine.heaviest() > self.max_weight.into() {
            Some(format!("it has a weight of size {}", automaton.unit().show(machine.heaviest())))
        } else if self.all_accepting && !machine.states().all(|state| machine.accepts(state)) {
            Some("some state does not accept".into())
        } else if self.unsigned.is_some_and(|semiring| semiring != automaton.semiring) {
            Some("it has costs where gains are asked for, or the other way round".into())
        } else if self.unsigned.is_some() && machine.steps().iter().any(is_negative) {
            Some("it has a negative weight, so a ratio has no meaning".into())
        } else {
            None
        }
    }
}
