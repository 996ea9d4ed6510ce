//! A word with loops, and the two sets of states that it leads to.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::loops::{Loop, Stepper, Stretch};
use crate::automaton::{LetterId, Machine, StateId};
use crate::budget::{Exhausted, Meter};
use crate::solve::Pumping;
use crate::solve::tuning::refute as tuning;

pub type Word = Vec<LetterId>;

/// Words that are read once, at the even positions, with a loop between each two.
#[derive(Clone, Debug)]
pub struct Sketch(pub Vec<Word>);

impl Sketch {
    pub fn then(mut self, letters: &[LetterId]) -> Self {
        if let Some(last) = self.0.last_mut() {
            last.extend(letters);
        }
        self
    }

    pub fn then_loop(mut self, word: Word) -> Self {
        self.0.extend([word, Word::new()]);
        self
    }
}

/// Where all runs are, and where those are that attained the best rate of every loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sets {
    pub all: FixedBitSet,
    pub fastest: FixedBitSet,
}

impl Sets {
    pub fn at_start(machine: &Machine) -> Self {
        let mut all = FixedBitSet::with_capacity(machine.len());
        all.extend(machine.initial.iter().map(|state| state.index()));
        Self { fastest: all.clone(), all }
    }

    pub fn after(&self, machine: &Machine, piece: &Stretch) -> Self {
        match piece {
            Stretch::Letter(letter) => Self {
                all: after(machine, &self.all, *letter),
                fastest: after(machine, &self.fastest, *letter),
            },
            Stretch::Loop(_, pumped) => Self {
                all: pumped.after(&self.all),
                fastest: pumped.after_at_best_rate(&self.fastest),
            },
        }
    }

    /// Whether the word is accepted, but by none of the fastest runs.
    pub fn refute(&self, machine: &Machine) -> bool {
        let accepts = |set: &FixedBitSet| set.ones().any(|at| machine.accepts(StateId::new(at)));
        accepts(&self.all) && !accepts(&self.fastest)
    }
}

pub fn after(machine: &Machine, set: &FixedBitSet, letter: LetterId) -> FixedBitSet {
    let mut next = FixedBitSet::with_capacity(set.len());
    let steps = set.ones().flat_map(|state| machine.on(StateId::new(state), letter));
    next.extend(steps.map(|step| step.to.index()));
    next
}

/// Follows sketches, and remembers the loops that it has worked out.
pub struct Follower<'a> {
    pub stepper: Stepper<'a>,
    loops: HashMap<(FixedBitSet, Word), Option<Rc<Loop>>>,
    bytes: usize,
}

impl<'a> Follower<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self { stepper: Stepper::new(machine), loops: HashMap::new(), bytes: 0 }
    }

    /// `None` if a loop is out of reach, or leaves no run behind.
    pub fn follow(
        &mut self,
        sketch: &Sketch,
        meter: &mut Meter,
    ) -> Result<Option<(Vec<Stretch>, Sets)>, Exhausted> {
        let machine = self.stepper.machine;
        let mut pieces = Vec::new();
        let mut sets = Sets::at_start(machine);
        for (at, word) in sketch.0.iter().enumerate() {
            let done = pieces.len();
            if at % 2 == 0 {
                pieces.extend(word.iter().copied().map(Stretch::Letter));
            } else if let Some(pumped) = self.pumped(&sets.all, word, meter)? {
                pieces.push(Stretch::Loop(word[..].into(), pumped));
            } else {
                return Ok(None);
            }
            for piece in &pieces[done..] {
                meter.work(8 + 2 * sets.all.count_ones(..) + machine.len() / 64)?;
                sets = sets.after(machine, piece);
                if at > 0 && sets.all == sets.fastest {
                    return Ok(None);
                }
            }
        }
        Ok(Some((pieces, sets)))
    }

    fn pumped(
        &mut self,
        from: &FixedBitSet,
        word: &[LetterId],
        meter: &mut Meter,
    ) -> Result<Option<Rc<Loop>>, Exhausted> {
        let key = (from.clone(), word.to_vec());
        if let Some(known) = self.loops.get(&key) {
            return Ok(known.clone());
        }
        if self.bytes > tuning::LOOP_CACHE_BYTES {
            self.loops.clear();
            self.bytes = 0;
        }
        let found = Loop::new(&mut self.stepper, from, word, meter)?.map(Rc::new);
        self.bytes += 100 + from.len() / 8 + 4 * word.len();
        self.bytes += found.as_ref().map_or(0, |found| found.bytes());
        self.loops.insert(key, found.clone());
        Ok(found)
    }

    /// The checked witness that a sketch stands for, if it is one.
    pub fn witness(
        &mut self,
        sketch: &Sketch,
        meter: &mut Meter,
    ) -> Result<Option<Pumping>, Exhausted> {
        let machine = self.stepper.machine;
        match self.follow(sketch, meter)? {
            Some((pieces, sets)) if sets.refute(machine) => {
                Pumping::from_pieces(machine, &pieces, meter)
            }
            _ => Ok(None),
        }
    }
}
