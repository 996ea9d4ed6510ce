//! On a few states, loops are listed by what they do, and not by how they are spelt.
//!
//! Two words with the same matrix, up to a constant, act alike wherever they stand. So words are
//! listed breadth first, and one whose matrix was seen is dropped with all its continuations. The
//! search through sets of states then needs only one loop of each `Behaviour`. Up to 11 letters,
//! `tests/faults/long-loop.ron` has 265,000 words, but few of them need a look.

mod matrix;
mod sets;

use std::collections::VecDeque;

use hashbrown::HashSet;

use self::matrix::{Behaviour, BehaviourMatrix, Compact, Shapes};
use self::sets::{SetMove, SetSearch};

use super::sketch::{Follower, Sketch, Word};
use crate::automaton::Machine;
use crate::budget::{Budget, Exhausted, Meter};
use crate::solve::Pumping;
use crate::solve::tuning::refute as tuning;

/// A listed word, as the one before it and the position of one more letter.
type BehaviourLink = (u32, u32);

/// A search that goes on from where it stopped.
pub struct BehaviourSearch<'a> {
    machine: &'a Machine,
    compact: Compact,
    /// The first entry stands for the empty word.
    words: Vec<BehaviourLink>,
    /// The matrices of the last words, which have yet to be continued.
    frontier: VecDeque<BehaviourMatrix>,
    /// Hashes of all matrices. A collision can only hide a loop.
    seen: HashSet<u64>,
    shapes: Shapes,
    /// Each with the first word that showed it, by the letters' positions.
    loops: Vec<(Behaviour, Vec<usize>)>,
    known: HashSet<Behaviour>,
    sets: SetSearch,
    meter: Meter,
}

impl<'a> BehaviourSearch<'a> {
    /// `None` if the machine has too many useful states.
    pub fn new(machine: &'a Machine, budget: &Budget) -> Option<Self> {
        let compact = Compact::new(machine)?;
        Some(Self {
            machine,
            words: vec![(0, 0)],
            frontier: VecDeque::from([compact.identity()]),
            seen: HashSet::new(),
            shapes: Shapes::default(),
            loops: Vec::new(),
            known: HashSet::new(),
            sets: SetSearch::new(&compact),
            compact,
            meter: budget.meter(super::STAGE),
        })
    }

    /// Lists longer and longer words, until it has taken so many steps in all.
    pub fn search(&mut self, steps: usize) -> Result<Option<Pumping>, Exhausted> {
        match self.search_within(steps as u64) {
            Err(Exhausted::Memory) => {
                self.frontier = VecDeque::new();
                Ok(None)
            }
            outcome => outcome,
        }
    }

    fn search_within(&mut self, allowance: u64) -> Result<Option<Pumping>, Exhausted> {
        let is_resumed = self.meter.spent() > 0;
        if is_resumed && self.compact.letters.len() >= tuning::WIDE_ALPHABET {
            self.list_cycles(allowance as usize / tuning::STEPS_PER_PATH)?;
        }
        loop {
            // The sets get some steps of their own, so that the last words are not listed in vain.
            let more = allowance + allowance / 2;
            if self.sets.extend(&self.compact, &self.loops, more, &mut self.meter)? {
                return self.witness();
            }
            if self.frontier.is_empty() || self.meter.spent() >= allowance {
                return Ok(None);
            }
            self.list_longer_words(allowance)?;
        }
    }

    /// Continues each word of the frontier by one letter.
    fn list_longer_words(&mut self, allowance: u64) -> Result<(), Exhausted> {
        for _ in 0..self.frontier.len() {
            if self.meter.spent() >= allowance {
                break;
            }
            let before = (self.words.len() - self.frontier.len()) as u32;
            let Some(matrix) = self.frontier.pop_front() else { break };
            for letter in 0..self.compact.letters.len() {
                self.meter.work(self.compact.cost(letter))?;
                let Some(longer) = self.compact.then(&matrix, letter) else { continue };
                let is_new = self.seen.insert(longer.hash());
                if is_new {
                    self.words.push((before, letter as u32));
                    self.note_loop(&longer, Self::last_word)?;
                    self.frontier.push_back(longer);
                }
            }
            self.meter.hold(0, self.bytes())?;
        }
        Ok(())
    }

    /// With many letters, the listing stays short. But a loop that matters runs round a cycle, so
    /// the words of the automaton's own simple cycles are tried too.
    fn list_cycles(&mut self, steps: usize) -> Result<(), Exhausted> {
        for word in self.compact.cycles(steps) {
            self.meter.work(word.iter().map(|&letter| self.compact.cost(letter)).sum())?;
            if let Some(matrix) = self.compact.matrix_of(&word) {
                self.note_loop(&matrix, |_| word)?;
            }
        }
        Ok(())
    }

    fn note_loop(
        &mut self,
        matrix: &BehaviourMatrix,
        word: impl FnOnce(&Self) -> Vec<usize>,
    ) -> Result<(), Exhausted> {
        let Some(behaviour) = self.shapes.behaviour(matrix, &mut self.meter)? else {
            return Ok(());
        };
        if !self.known.contains(&behaviour) {
            self.known.insert(behaviour.clone());
            self.loops.push((behaviour, word(self)));
        }
        Ok(())
    }

    fn last_word(&self) -> Vec<usize> {
        let mut word = Vec::new();
        let mut at = self.words.len() - 1;
        while at > 0 {
            let (before, letter) = self.words[at];
            word.push(letter as usize);
            at = before as usize;
        }
        word.reverse();
        word
    }

    fn bytes(&self) -> usize {
        self.frontier.len() * self.compact.matrix_bytes()
            + 36 * self.words.len()
            + 400 * self.loops.len()
            + self.shapes.bytes()
            + self.sets.bytes()
    }

    /// The search has met its loops one by one. A fresh one with all of them finds the fewest moves.
    fn witness(&mut self) -> Result<Option<Pumping>, Exhausted> {
        let mut moves = self.sets.refuting_moves();
        let mut fresh = SetSearch::new(&self.compact);
        let allowance = 2 * self.meter.spent();
        if fresh.extend(&self.compact, &self.loops, allowance, &mut self.meter)? {
            moves = fresh.refuting_moves();
        }

        let mut sketch = Sketch(vec![Word::new()]);
        for next in moves {
            sketch = match next {
                SetMove::Letter(at) => sketch.then(&self.compact.spell(&[at])),
                SetMove::Loop(at) => sketch.then_loop(self.compact.spell(&self.loops[at].1)),
            };
        }
        Follower::new(self.machine).witness(&sketch, &mut self.meter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab::Shape;
    use crate::solve::refute::{Effort, listing};

    #[test]
    fn it_refutes_whatever_the_listing_of_words_refutes() {
        let budget = Budget::default();
        let mut refuted = 0;
        for seed in 0..400 {
            let shape = Shape { states: (2, 7), all_accepting: seed % 2 == 1, ..Shape::default() };
            let automaton = shape.generate(seed).unwrap();
            let machine = automaton.useful_part();
            let by_words = listing::search(machine, Effort::FIRST, &budget).unwrap();
            let mut search = BehaviourSearch::new(machine, &budget).unwrap();
            let by_behaviour = search.search(tuning::BEHAVIOUR_STEPS).unwrap();
            assert!(by_words.is_none() || by_behaviour.is_some(), "seed {seed}");
            // Each word that the sets propose is confirmed by evaluating it.
            assert_eq!(
                search.sets.refuting_moves().is_empty(),
                by_behaviour.is_none(),
                "seed {seed}"
            );
            refuted += usize::from(by_words.is_some());
        }
        assert!(refuted > 50, "{refuted}");
    }
}
