//! The matrices of words on a few states, and what repeating such a word does.

use std::collections::VecDeque;

use hashbrown::HashMap;

use crate::automaton::{LetterId, Machine, Weight};
use crate::budget::{Exhausted, Meter};
use crate::solve::tuning::refute as tuning;

/// A bit for each state.
pub type StateSet = u16;
const MOST_STATES: usize = StateSet::BITS as usize;
/// For each state, a set of states.
type Relation = [StateSet; MOST_STATES];

/// There is no run. Adding a weight leaves it far below every real entry.
const ABSENT: Weight = -(1 << 61);
/// A word whose runs drift further apart is dropped, so that no sum overflows.
const WIDEST: Weight = 1 << 50;

pub fn members(mut set: StateSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let state = set.trailing_zeros() as usize;
        set &= set - 1;
        Some(state)
    })
}

pub fn image(relation: &Relation, set: StateSet) -> StateSet {
    members(set).fold(0, |image, state| image | relation[state])
}

pub struct CompactLetter {
    name: LetterId,
    pub targets: Relation,
    /// Source, target and weight.
    steps: Vec<(usize, usize, Weight)>,
}

/// A machine with its useful states and its letters numbered from 0.
pub struct Compact {
    size: usize,
    pub initial: StateSet,
    pub accepting: StateSet,
    pub letters: Vec<CompactLetter>,
}

impl Compact {
    /// `machine` is a trim part, in which useless states have no steps and do not accept.
    pub fn new(machine: &Machine) -> Option<Self> {
        let is_useful = |&state: &_| machine.accepts(state) || !machine.from(state).is_empty();
        let states: Vec<_> = machine.states().filter(is_useful).take(MOST_STATES + 1).collect();
        if states.len() > MOST_STATES {
            return None;
        }
        let number = |state| states.binary_search(&state).ok();

        let mut compact =
            Self { size: states.len(), initial: 0, accepting: 0, letters: Vec::new() };
        for &state in &machine.initial {
            compact.initial |= 1 << number(state)?;
        }
        let mut steps = Vec::new();
        for (from, &state) in states.iter().enumerate() {
            if machine.accepts(state) {
                compact.accepting |= 1 << from;
            }
            for step in machine.from(state) {
                steps.push((step.letter, (from, number(step.to)?, step.weight)));
            }
        }

        steps.sort_unstable();
        for group in steps.chunk_by(|a, b| a.0 == b.0) {
            compact.add_letter(group[0].0, group.iter().map(|&(_, step)| step).collect());
        }
        Some(compact)
    }

    fn add_letter(&mut self, name: LetterId, steps: Vec<(usize, usize, Weight)>) {
        let mut targets = Relation::default();
        for &(from, to, _) in &steps {
            targets[from] |= 1 << to;
        }
        self.letters.push(CompactLetter { name, targets, steps });
    }

    /// A word of these letters, in those of the machine.
    pub fn spell(&self, word: &[usize]) -> Vec<LetterId> {
        word.iter().map(|&letter| self.letters[letter].name).collect()
    }

    pub fn identity(&self) -> BehaviourMatrix {
        let mut matrix = BehaviourMatrix::empty(self.size);
        for state in 0..self.size {
            matrix.entries[state * self.size + state] = 0;
            matrix.sources[state] = 1 << state;
        }
        matrix
    }

    pub fn matrix_bytes(&self) -> usize {
        2 * size_of::<BehaviourMatrix>() + self.size * self.size * size_of::<Weight>()
    }

    /// The steps of work that `then` counts as.
    pub fn cost(&self, letter: usize) -> usize {
        8 + (self.letters[letter].steps.len() + self.size) * self.size / 8
    }

    /// The matrix after one more letter, unless no loop with that word in it can part two runs.
    pub fn then(&self, matrix: &BehaviourMatrix, letter: usize) -> Option<BehaviourMatrix> {
        let size = self.size;
        let steps = &self.letters[letter].steps;
        let mut sources = Relation::default();
        for &(from, to, _) in steps {
            sources[to] |= matrix.sources[from];
        }
        // If all states that the word reaches are reached from the same ones, it mixes all runs.
        let all = sources.iter().fold(0, |all, &set| all | set);
        if sources.iter().all(|&set| set == 0 || set == all) {
            return None;
        }

        let mut next = BehaviourMatrix { sources, ..BehaviourMatrix::empty(size) };
        for &(from, to, weight) in steps {
            let before = &matrix.entries[from * size..][..size];
            let after = &mut next.entries[to * size..][..size];
            for (best, sum) in after.iter_mut().zip(before) {
                *best = (sum + weight).max(*best);
            }
        }

        let highest = next.entries.iter().copied().fold(ABSENT, Weight::max);
        let mut lowest = 0;
        for entry in &mut next.entries {
            if *entry < ABSENT / 2 {
                *entry = ABSENT;
            } else {
                *entry -= highest;
                lowest = lowest.min(*entry);
            }
        }
        if lowest < -WIDEST { None } else { Some(next) }
    }

    pub fn matrix_of(&self, word: &[usize]) -> Option<BehaviourMatrix> {
        let mut matrix = self.identity();
        for &letter in word {
            matrix = self.then(&matrix, letter)?;
        }
        Some(matrix)
    }

    /// The words of the simple cycles that a search of so many steps finds, shortest first.
    pub fn cycles(&self, most_steps: usize) -> Vec<Vec<usize>> {
        let mut leaving = vec![Vec::new(); self.size];
        for (letter, CompactLetter { steps, .. }) in self.letters.iter().enumerate() {
            for &(from, to, _) in steps {
                leaving[from].push((letter, to));
            }
        }

        // A path has its first state, its last, the set of all, and its word.
        let start = |state: usize| (state, state, 1 << state, Vec::new());
        let mut paths: VecDeque<(usize, usize, StateSet, _)> = (0..self.size).map(start).collect();
        let mut cycles = Vec::new();
        let mut steps = 0;
        while steps < most_steps
            && let Some((first, last, visited, word)) = paths.pop_front()
        {
            for &(letter, to) in &leaving[last] {
                let longer = || [&word[..], &[letter]].concat();
                if to == first {
                    cycles.push(longer());
                    steps += 1;
                } else if to > first && visited & 1 << to == 0 {
                    paths.push_back((first, to, visited | 1 << to, longer()));
                    steps += 1;
                }
            }
        }
        cycles
    }
}

/// The best weight of a run on some word between each two states, less the best of all.
pub struct BehaviourMatrix {
    size: usize,
    /// By target, and then by source.
    entries: Box<[Weight]>,
    /// For each target, the states from which it is reached.
    sources: Relation,
}

impl BehaviourMatrix {
    fn empty(size: usize) -> Self {
        Self { size, entries: vec![ABSENT; size * size].into(), sources: Relation::default() }
    }

    /// The same on every machine, so that the search is too.
    pub fn hash(&self) -> u64 {
        self.entries.iter().fold(0, |hash: u64, &entry| {
            (hash.rotate_left(23) ^ entry as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }

    fn entry(&self, from: usize, to: usize) -> Weight {
        self.entries[to * self.size + from]
    }

    /// Karp's best cycle mean within a component, times a number that every length divides.
    fn best_mean(&self, component: StateSet) -> i128 {
        const LENGTHS: i128 = 720_720;
        let size = component.count_ones() as usize;
        if size == 1 {
            let state = component.trailing_zeros() as usize;
            return LENGTHS * i128::from(self.entry(state, state));
        }

        // Within a component, walks of every length reach every state.
        let mut walks = [[0; MOST_STATES]; MOST_STATES + 1];
        for length in 0..size {
            for to in members(component) {
                let sources = members(self.sources[to] & component);
                let sums = sources.map(|from| walks[length][from] + self.entry(from, to));
                walks[length + 1][to] = sums.fold(ABSENT, Weight::max);
            }
        }
        let mean_through = |state: usize| {
            let mean = |length: usize| {
                let gain = walks[size][state] - walks[length][state];
                i128::from(gain) * i128::from(LENGTHS as u32 / (size - length) as u32)
            };
            (0..size).map(mean).min()
        };
        members(component).filter_map(mean_through).max().unwrap_or(0)
    }
}

/// All that the search through sets needs to know about a loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Behaviour {
    /// Where each state can be after many repetitions.
    reach: Relation,
    /// The states on cycles, grouped by their rates, with the fastest first.
    tiers: Vec<StateSet>,
}

impl Behaviour {
    /// Where all runs end, and where those of the `fastest` end that also gain the loop's best rate.
    pub fn apply(&self, all: StateSet, fastest: StateSet) -> (StateSet, StateSet) {
        let all = image(&self.reach, all);
        let best = self.tiers.iter().copied().find(|tier| tier & all != 0).unwrap_or(0);
        (all, image(&self.reach, image(&self.reach, fastest) & best))
    }
}

/// What the powers of a word do, apart from the weights.
struct MatrixShape {
    reach: Relation,
    /// The strongly connected components that have a cycle.
    components: Vec<StateSet>,
}

/// Remembers shapes, since many matrices share one.
#[derive(Default)]
pub struct Shapes(HashMap<Relation, MatrixShape>);

impl Shapes {
    pub fn bytes(&self) -> usize {
        250 * self.0.len()
    }

    /// `None` if all cycles have the same rate, since the word then does nothing as a loop that its
    /// letters could not do.
    pub fn behaviour(
        &mut self,
        matrix: &BehaviourMatrix,
        meter: &mut Meter,
    ) -> Result<Option<Behaviour>, Exhausted> {
        let MatrixShape { reach, components } =
            self.0.entry(matrix.sources).or_insert_with(|| MatrixShape::of(matrix));
        if components.len() < 2 {
            return Ok(None);
        }

        let mut rates = Vec::with_capacity(components.len());
        for &component in components.iter() {
            meter.work(4 + component.count_ones().pow(3) as usize / 4)?;
            rates.push((matrix.best_mean(component), component));
        }
        rates.sort_unstable_by(|a, b| b.cmp(a));
        let union = |tier: &[(i128, StateSet)]| tier.iter().fold(0, |all, (_, set)| all | set);
        let tiers: Vec<_> = rates.chunk_by(|a, b| a.0 == b.0).map(union).collect();
        Ok(if tiers.len() < 2 { None } else { Some(Behaviour { reach: *reach, tiers }) })
    }
}

impl MatrixShape {
    fn of(matrix: &BehaviourMatrix) -> Self {
        let size = matrix.size;
        let mut targets = Relation::default();
        for to in 0..size {
            for from in members(matrix.sources[to]) {
                targets[from] |= 1 << to;
            }
        }

        let mut closure = targets;
        for via in 0..size {
            for from in 0..size {
                if closure[from] & 1 << via != 0 {
                    closure[from] |= closure[via];
                }
            }
        }
        let mut components = Vec::new();
        for state in 0..size {
            let returning =
                members(closure[state]).filter(|&other| closure[other] & 1 << state != 0);
            let component = returning.fold(0, |set: StateSet, other| set | 1 << other);
            if members(component).next() == Some(state) {
                components.push(component);
            }
        }
        if components.len() < 2 {
            return Self { reach: targets, components };
        }

        // Exactly one power equals its own square.
        let product = |left: &Relation, right: &Relation| left.map(|set| image(right, set));
        let mut reach = targets;
        for _ in 0..tuning::HIGHEST_POWER {
            if product(&reach, &reach) == reach {
                return Self { reach, components };
            }
            reach = product(&reach, &targets);
        }
        Self { reach, components: Vec::new() }
    }
}
