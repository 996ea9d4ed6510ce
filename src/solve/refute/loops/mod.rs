//! What repeating a word very often does to a set of states.
//!
//! The powers of a word's boolean matrix repeat, and from then on a long run spends nearly all its
//! time on the best cycle that it passes. So its rate is a cycle mean, which Karp's recurrence finds.
//! This serves `refute`, and rests on no statement of the paper.

mod stepper;

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use num_rational::Ratio;

pub use self::stepper::Stepper;
use crate::automaton::constructions::Numbering;
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Weight};
use crate::budget::{Exhausted, Meter};
use crate::solve::tuning::refute as tuning;

pub type Mean = Ratio<i128>;

/// A word's max-plus matrix on the states that its repetitions reach.
#[derive(Debug)]
pub struct WordMatrix {
    pub states: Vec<StateId>,
    /// For each state, its successors' positions with the best weights.
    pub rows: Vec<Vec<(usize, Weight)>>,
    _room: Meter,
}

impl WordMatrix {
    /// The first positions go to `from`, in order. `None` if there are too many states.
    pub fn new(
        stepper: &mut Stepper,
        from: impl Iterator<Item = StateId>,
        word: &[LetterId],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Exhausted> {
        let mut numbering = Numbering::new();
        for state in from {
            numbering.number(state);
        }
        let mut rows = Vec::new();
        let mut runs = Vec::new();
        let mut room = meter.scratch(0)?;
        let mut entries = 0;
        while let Some(&state) = numbering.keys.get(rows.len()) {
            runs.clear();
            runs.push(Run::new(state, 0));
            for &letter in word {
                meter.work(runs.len())?;
                stepper.advance(&mut runs, letter);
            }
            let mut row = Vec::with_capacity(runs.len());
            for run in &runs {
                row.push((numbering.number(run.state).index(), run.weight()));
            }
            rows.push(row);
            if numbering.keys.len() > tuning::MOST_LOOP_STATES {
                return Ok(None);
            }
            entries += runs.len();
            room.hold(0, entries * size_of::<(usize, Weight)>())?;
        }
        Ok(Some(Self { states: numbering.keys, rows, _room: room }))
    }

    fn step_back(&self, power: &[FixedBitSet]) -> Vec<FixedBitSet> {
        self.rows.iter().map(|row| union(power, row.iter().map(|&(to, _)| to))).collect()
    }

    /// The best mean of any cycle.
    pub fn best_mean_anywhere(&self, meter: &mut Meter) -> Result<Option<Mean>, Exhausted> {
        let mut all = FixedBitSet::with_capacity(self.rows.len());
        all.insert_range(..);
        self.best_mean(&all, meter)
    }

    /// Karp's best cycle mean among the cycles of these states, which no walk leaves and re-enters.
    fn best_mean(
        &self,
        component: &FixedBitSet,
        meter: &mut Meter,
    ) -> Result<Option<Mean>, Exhausted> {
        const NO_WALK: i128 = i128::MIN;
        let size = component.count_ones(..);
        let width = self.rows.len();
        let _room = meter.scratch((size + 1) * width * size_of::<i128>())?;
        let mut walks = vec![NO_WALK; (size + 1) * width];
        for state in component.ones() {
            walks[state] = 0;
        }
        for length in 0..size {
            let (shorter, longer) = walks[length * width..].split_at_mut(width);
            for from in component.ones().filter(|&from| shorter[from] != NO_WALK) {
                meter.work(self.rows[from].len() / 4)?;
                for &(to, weight) in &self.rows[from] {
                    longer[to] = longer[to].max(shorter[from] + i128::from(weight));
                }
            }
        }
        let walk = |length: usize, to: usize| match walks[length * width + to] {
            NO_WALK => None,
            sum => Some(sum),
        };
        let by_mean = |a: &(i128, i128), b: &(i128, i128)| (a.0 * b.1).cmp(&(b.0 * a.1));
        let mean_through = |state: usize| {
            let longest = walk(size, state)?;
            let rest = |n: usize| Some((longest - walk(n, state)?, (size - n) as i128));
            (0..size).filter_map(rest).min_by(by_mean)
        };
        Ok(component.ones().filter_map(mean_through).max_by(by_mean).map(Mean::from))
    }
}

fn union(rows: &[FixedBitSet], members: impl Iterator<Item = usize>) -> FixedBitSet {
    let mut union = FixedBitSet::with_capacity(rows.len());
    for member in members {
        union.union_with(&rows[member]);
    }
    union
}

/// A word repeated until its boolean matrix equals its own square.
#[derive(Debug)]
pub struct Loop {
    pub states: Vec<StateId>,
    /// Where each state can be in the end.
    pub reach: Vec<FixedBitSet>,
    /// For each state on a cycle, the best gain for each repetition in its component.
    pub means: Vec<Option<Mean>>,
    /// `reach` holds for every multiple of `period` repetitions from `settled` on.
    pub period: usize,
    pub settled: usize,
}

impl Loop {
    /// `None` if it involves too many states or repetitions, or takes too much memory.
    pub fn new(
        stepper: &mut Stepper,
        from: &FixedBitSet,
        word: &[LetterId],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Exhausted> {
        match Self::work_out(stepper, from, word, meter) {
            Err(Exhausted::Memory) => Ok(None),
            outcome => outcome,
        }
    }

    fn work_out(
        stepper: &mut Stepper,
        from: &FixedBitSet,
        word: &[LetterId],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Exhausted> {
        let Some(matrix) = WordMatrix::new(stepper, from.ones().map(StateId::new), word, meter)?
        else {
            return Ok(None);
        };
        let size = matrix.states.len();
        let entries: usize = matrix.rows.iter().map(Vec::len).sum();
        let only = |at: usize| {
            let mut row = FixedBitSet::with_capacity(size);
            row.insert(at);
            row
        };
        let mut powers: Vec<Vec<FixedBitSet>> = vec![(0..size).map(only).collect()];
        let mut seen = HashMap::new();
        let mut room = meter.scratch(0)?;
        let first = loop {
            meter.work(entries + 8 * size)?;
            // Each power is held twice: in the list, and as a key.
            room.hold(0, 2 * (powers.len() + 1) * size * (64 + size / 8))?;
            let next = matrix.step_back(&powers[powers.len() - 1]);
            if let Some(first) = seen.insert(next.clone(), powers.len()) {
                break first;
            } else if powers.len() > tuning::HIGHEST_POWER {
                return Ok(None);
            }
            powers.push(next);
        };
        let period = powers.len() - first;
        let settled = first.next_multiple_of(period);

        // Between states on cycles, a path exists exactly if a long one does.
        let eventually =
            |from: usize, to: usize| powers[first..].iter().any(|power| power[from][to]);
        let mut means = vec![None; size];
        for state in (0..size).filter(|&state| powers[settled][state][state]) {
            if means[state].is_none() {
                let mut component = FixedBitSet::with_capacity(size);
                component
                    .extend((0..size).filter(|&s| eventually(state, s) && eventually(s, state)));
                let mean = matrix.best_mean(&component, meter)?;
                for member in component.ones() {
                    means[member] = mean;
                }
            }
        }
        // A cycle that is met only at other counts of repetitions is out of reach at these.
        let reached = union(&powers[settled], 0..from.count_ones(..));
        for state in reached.zeroes() {
            means[state] = None;
        }
        let reach = powers.swap_remove(settled);
        Ok(Some(Self { states: matrix.states, reach, means, period, settled }))
    }

    pub fn bytes(&self) -> usize {
        200 + self.states.len() * (160 + self.states.len() / 8)
    }

    /// The best mean of any cycle that the loop reaches.
    pub fn best_mean(&self) -> Option<Mean> {
        self.means.iter().copied().max()?
    }

    fn positions(&self, set: &FixedBitSet) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&at| set[self.states[at].index()])
    }

    fn as_states(&self, positions: &FixedBitSet, like: &FixedBitSet) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(like.len());
        set.extend(positions.ones().map(|at| self.states[at].index()));
        set
    }

    pub fn after(&self, from: &FixedBitSet) -> FixedBitSet {
        self.as_states(&union(&self.reach, self.positions(from)), from)
    }

    /// Where runs from `from` end if they gain the best mean on the way.
    pub fn after_at_best_rate(&self, from: &FixedBitSet) -> FixedBitSet {
        let best = self.best_mean();
        let passed = union(&self.reach, self.positions(from));
        let fastest = passed.ones().filter(|&at| best.is_some() && self.means[at] == best);
        self.as_states(&union(&self.reach, fastest), from)
    }
}

/// A part of a word in which loops are pumped.
#[derive(Clone)]
pub enum Stretch {
    Letter(LetterId),
    Loop(Rc<[LetterId]>, Rc<Loop>),
}
