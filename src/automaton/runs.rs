//! Weighted sets of states: the best run to each state on the word so far.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hasher};

use hashbrown::DefaultHashBuilder;

use super::hash_index::HashIndex;
use super::{Automaton, LetterId, Machine, Names, StateId, Step, Weight};

/// One entry of a set. A set is sorted by state and has each state once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Run {
    pub state: StateId,
    weight: Weight,
}

impl Run {
    pub fn new(state: StateId, weight: Weight) -> Self {
        Self { state, weight }
    }

    pub fn weight(self) -> Weight {
        self.weight
    }
}

pub fn find(runs: &[Run], state: StateId) -> Option<Weight> {
    runs.binary_search_by_key(&state, |run| run.state).ok().map(|at| runs[at].weight)
}

pub fn lower(runs: &mut [Run], by: Weight) {
    for run in runs {
        run.weight -= by;
    }
}

/// The lowest and the highest weight; both 0 for an empty set.
pub fn range(runs: &[Run]) -> (Weight, Weight) {
    let weights = || runs.iter().map(|run| run.weight);
    (weights().min().unwrap_or(0), weights().max().unwrap_or(0))
}

impl Machine {
    pub fn start_runs(&self) -> Vec<Run> {
        self.initial.iter().map(|&state| Run::new(state, 0)).collect()
    }

    pub fn advance(&self, runs: &[Run], letter: LetterId) -> Vec<Run> {
        if runs.len() >= 32 && 16 * runs.len() >= self.len() {
            return self.advance_densely(runs, letter);
        }
        let continued = |&run: &Run| {
            self.on(run.state, letter).iter().map(move |s| Run::new(s.to, run.weight + s.weight))
        };
        let mut next: Vec<Run> = runs.iter().flat_map(continued).collect();
        next.sort_unstable_by_key(|run| (run.state, Reverse(run.weight)));
        next.dedup_by_key(|run| run.state);
        next
    }

    /// A table with an entry for each state spares sorting a set that holds many of them.
    fn advance_densely(&self, runs: &[Run], letter: LetterId) -> Vec<Run> {
        let mut best = vec![Weight::MIN; self.len()];
        for run in runs {
            for step in self.on(run.state, letter) {
                let known = &mut best[step.to.index()];
                *known = (run.weight + step.weight).max(*known);
            }
        }
        let reached = self.states().zip(best).filter(|&(_, weight)| weight != Weight::MIN);
        reached.map(|(state, weight)| Run::new(state, weight)).collect()
    }

    pub fn advance_word(&self, runs: &[Run], word: &[LetterId]) -> Vec<Run> {
        word.iter().fold(runs.to_vec(), |runs, &letter| self.advance(&runs, letter))
    }

    /// Fills `next` with the best continuation on every letter to every state.
    pub fn advance_all(&self, runs: &[Run], next: &mut Vec<Step>) {
        next.clear();
        for &run in runs {
            let steps = self.from(run.state).iter();
            next.extend(steps.map(|&step| Step { weight: step.weight + run.weight, ..step }));
        }
        next.sort_unstable_by_key(|step| {
            (step.letter.index() as u64) << 32 | step.to.index() as u64
        });
        next.dedup_by(|later, kept| {
            let same = (later.letter, later.to) == (kept.letter, kept.to);
            if same {
                kept.weight = kept.weight.max(later.weight);
            }
            same
        });
    }

    pub fn best_accepting(&self, runs: &[Run]) -> Option<Weight> {
        runs.iter().filter(|run| self.accepts(run.state)).map(|run| run.weight).max()
    }

    /// The letters on which some run goes on, in order.
    pub fn next_letters(&self, runs: &[Run]) -> Vec<LetterId> {
        let readable = runs.iter().flat_map(|run| self.letters(run.state));
        let mut letters: Vec<_> = readable.map(|(letter, _)| letter).collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// The run in `runs`, and its step, that does best at reaching `to` on `letter`.
    pub fn best_way_to(&self, runs: &[Run], letter: LetterId, to: StateId) -> Option<(Run, Step)> {
        let ways = runs.iter().filter_map(|&run| {
            Some((run, *self.on(run.state, letter).iter().find(|step| step.to == to)?))
        });
        ways.min_by_key(|(run, step)| Reverse(run.weight + step.weight))
    }
}

/// Numbers weighted sets in the order in which they are met.
#[derive(Debug, Default)]
pub struct SetTable {
    runs: Vec<Run>,
    ends: Vec<usize>,
    index: HashIndex,
    hasher: DefaultHashBuilder,
}

impl SetTable {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.runs.as_slice()) + 36 * self.len()
    }

    pub fn get(&self, id: StateId) -> &[Run] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.runs[start..self.ends[id.index()]]
    }

    fn hash(&self, runs: &[Run]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        for run in runs {
            // One write for both fields is cheaper than two.
            hasher.write_u128((run.state.index() as u128) << 64 | u128::from(run.weight as u64));
        }
        hasher.finish() as u32
    }

    fn find_hashed(&self, hash: u32, runs: &[Run]) -> Option<StateId> {
        self.index.find(hash, |at| self.get(StateId::new(at)) == runs).map(StateId::new)
    }

    pub fn find(&self, runs: &[Run]) -> Option<StateId> {
        self.find_hashed(self.hash(runs), runs)
    }

    pub fn intern(&mut self, runs: &[Run]) -> StateId {
        self.intern_hashed(self.hash(runs), runs)
    }

    /// Numbers many sets, in order. Looking them all up first lets the cache misses overlap.
    pub fn intern_all<'a>(&mut self, sets: impl Iterator<Item = &'a [Run]>) -> Vec<StateId> {
        let hashed: Vec<_> = sets.map(|runs| (self.hash(runs), runs)).collect();
        let likely = |&(hash, _): &(u32, _)| self.index.find(hash, |_| true).map(StateId::new);
        let likely: Vec<_> = hashed.iter().map(likely).collect();
        let mut numbers = Vec::with_capacity(hashed.len());
        for ((hash, runs), likely) in hashed.into_iter().zip(likely) {
            let number = match likely {
                Some(id) if self.get(id) == runs => id,
                _ => self.intern_hashed(hash, runs),
            };
            numbers.push(number);
        }
        numbers
    }

    fn intern_hashed(&mut self, hash: u32, runs: &[Run]) -> StateId {
        if let Some(id) = self.find_hashed(hash, runs) {
            return id;
        }
        let id = StateId::new(self.len());
        self.runs.extend_from_slice(runs);
        self.ends.push(self.runs.len());
        self.index.insert(hash, id.index());
        id
    }
}

impl Automaton {
    /// A set written out, such as `{l:0 r:-1}`.
    pub(crate) fn spell_runs(&self, runs: &[Run]) -> String {
        let entry = |r: &Run| {
            format!("{}:{}", self.state_name(r.state), self.unit().show(self.signed(r.weight)))
        };
        format!("{{{}}}", runs.iter().map(entry).collect::<Vec<_>>().join(" "))
    }

    /// Names states after their sets while a person could read them, and numbers them otherwise.
    pub(crate) fn name_sets<'a>(&self, sets: impl ExactSizeIterator<Item = &'a [Run]>) -> Names {
        let count = sets.len();
        let mut names = Names::default();
        for runs in sets {
            if count > 1000 || runs.len() > 12 {
                return Names::numbered("d", 0..count);
            }
            names.push(&self.spell_runs(runs));
        }
        names
    }
}
