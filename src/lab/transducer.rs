//! The reduction from uniformizing transducers, which makes delay EXPTIME-hard.
//!
//! A 0-delay determinizer of the result picks outputs as a uniformizer must (`lem:0delay-exp-hard`).

use hashbrown::HashMap;

use crate::automaton::{Automaton, AutomatonBuilder, LimitError, Names, Weight};

/// A transducer that writes one letter for each that it reads.
#[derive(Clone, Debug)]
pub struct Transducer {
    pub initial: Vec<String>,
    pub accepting: Vec<String>,
    /// Source, input, output and target.
    pub transitions: Vec<[String; 4]>,
}

impl Transducer {
    /// An automaton whose delay is 0 exactly when there is a 0-delay uniformizer.
    /// Each output becomes a weight, which the next letter, `#`, takes back.
    pub fn to_automaton(&self) -> Result<Automaton, LimitError> {
        let mut builder = AutomatonBuilder::default();
        let about = "The delay is 0 exactly when the transducer has a 0-delay uniformizer.";
        builder.describe("From a transducer", about);
        for state in &self.initial {
            builder.initial(state);
        }
        for state in &self.accepting {
            builder.accepting(state);
        }
        for [from, input, _, to] in &self.transitions {
            builder.state(from);
            builder.letter(input);
            builder.state(to);
        }
        let marker = builder.letters.fresh("#");
        let mut outputs = Names::default();
        let mut halfway = HashMap::new();
        for [from, input, output, to] in &self.transitions {
            let weight = outputs.intern(output) as Weight + 1;
            let middle = halfway
                .entry((to, output))
                .or_insert_with(|| builder.states.fresh(&format!("{to}/{output}")));
            builder
                .transition(from, input, weight, middle)
                .transition(middle, &marker, -weight, to);
        }
        builder.build()
    }
}
