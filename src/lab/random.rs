//! Random automata. A seed stands for the same automaton in every release.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::automaton::{Automaton, AutomatonBuilder, LimitError, Weight};

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The least and the greatest number of states.
    pub states: (u32, u32),
    pub letters: u32,
    pub max_weight: u32,
    /// The most successors for one state and letter.
    pub successors: u32,
    pub all_accepting: bool,
}

impl Shape {
    /// A state lacks a letter one time in five, and otherwise has 1 to `successors` targets.
    /// Each state accepts with probability one half, and at least one does.
    pub fn generate(&self, seed: u64) -> Result<Automaton, LimitError> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: u32| (rng.next_u64() % u64::from(bound)) as u32;
        let count = self.states.0 + below(self.states.1 - self.states.0 + 1);
        let mut builder = AutomatonBuilder::default();
        builder.describe(&format!("Random automaton, seed {seed}"), "");
        let states: Vec<_> = (0..count).map(|state| format!("s{state}")).collect();
        states.iter().for_each(|state| _ = builder.state(state));
        let letters: Vec<String> =
            ('a'..='z').take(self.letters as usize).map(String::from).collect();
        letters.iter().for_each(|letter| _ = builder.letter(letter));
        builder.initial("s0").accepting(&states[below(count) as usize]);
        for from in &states {
            if below(2) == 0 || self.all_accepting {
                builder.accepting(from);
            }
            for letter in &letters {
                let wanted =
                    if below(5) == 0 { 0 } else { (1 + below(self.successors)).min(count) };
                let mut targets = Vec::new();
                while targets.len() < wanted as usize {
                    let target = below(count) as usize;
                    if !targets.contains(&target) {
                        targets.push(target);
                        let weight = Weight::from(below(2 * self.max_weight + 1))
                            - Weight::from(self.max_weight);
                        builder.transition(from, letter, weight, &states[target]);
                    }
                }
            }
        }
        builder.build()
    }
}
