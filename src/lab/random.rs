//! Random automata. A seed stands for the same automaton in every release.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::error::GenerateError;
use crate::automaton::{Automaton, AutomatonBuilder, LimitError, MAX_WEIGHT, Semiring, Weight};

/// A kind of random automaton. The default is that of `maxplay gen random`.
///
/// ```
/// let mut shape = maxplay::lab::Shape::default();
/// shape.states = (6, 6);
/// shape.letters = 3;
/// assert_eq!(shape.generate(7)?.states().len(), 6);
/// # Ok::<(), maxplay::lab::GenerateError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The least and the greatest number of states.
    pub states: (u32, u32),
    /// The size of the alphabet, at most 26.
    pub letters: u32,
    /// Weights lie within this distance of 0.
    pub max_weight: u32,
    /// The most successors for one state and letter, at most 100.
    pub successors: u32,
    /// Whether every state accepts.
    pub all_accepting: bool,
    /// If set, weights lie from 0 to `max_weight`, as gains or as costs, so ratios have a meaning.
    pub unsigned: Option<Semiring>,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            states: (3, 5),
            letters: 2,
            max_weight: 2,
            successors: 2,
            all_accepting: false,
            unsigned: None,
        }
    }
}

impl Shape {
    pub(crate) fn check(&self) -> Result<(), GenerateError> {
        GenerateError::check(
            "the least number of states",
            self.states.0,
            1..=self.states.1.max(1),
        )?;
        GenerateError::check("the greatest number of states", self.states.1, 1..=u32::MAX)?;
        GenerateError::check("letters", self.letters, 1..=26)?;
        GenerateError::check("max_weight", self.max_weight, 0..=MAX_WEIGHT as u32)?;
        GenerateError::check("successors", self.successors, 1..=100)?;
        let possible = self.states.1 as usize * self.letters as usize * self.successors as usize;
        Ok(LimitError::check_count(possible, "possible transitions")?)
    }

    /// The automaton for a seed, which is the same in every release.
    ///
    /// A state lacks a letter one time in five, and otherwise has 1 to `successors` targets.
    /// Each state accepts with probability one half, and at least one does.
    pub fn generate(&self, seed: u64) -> Result<Automaton, GenerateError> {
        self.check()?;
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |bound: u32| (rng.next_u64() % u64::from(bound)) as u32;
        let count = self.states.0 + below(self.states.1 - self.states.0 + 1);
        let mut builder = AutomatonBuilder::new(self.unsigned.unwrap_or_default());
        let lowest = if self.unsigned.is_some() { 0 } else { self.max_weight };
        builder.describe(&format!("Random automaton, seed {seed}"), "");
        let states: Vec<_> = (0..count).map(|state| format!("s{state}")).collect();
        for state in &states {
            builder.state(state);
        }
        let letters: Vec<String> =
            ('a'..='z').take(self.letters as usize).map(String::from).collect();
        for letter in &letters {
            builder.letter(letter);
        }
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
                        let weight = Weight::from(below(lowest + self.max_weight + 1))
                            - Weight::from(lowest);
                        builder.transition(from, letter, weight, &states[target]);
                    }
                }
            }
        }
        Ok(builder.build()?)
    }
}
