//! An automaton without names, always max-plus. The solvers work on these.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Grouped, LetterId, StateId, Weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub letter: LetterId,
    pub to: StateId,
    pub weight: Weight,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub initial: Vec<StateId>,
    accepting: Vec<bool>,
    first: Vec<u32>,
    steps: Vec<Step>,
}

impl Machine {
    pub fn new(initial: Vec<StateId>) -> Self {
        Self { initial, accepting: Vec::new(), first: vec![0], steps: Vec::new() }
    }

    /// Starts in its first state, as every deterministic construction does.
    pub fn rooted() -> Self {
        Self::new(vec![StateId::new(0)])
    }

    pub fn reserve(&mut self, states: usize, steps: usize) {
        self.accepting.reserve(states);
        self.first.reserve(states);
        self.steps.reserve(steps);
    }

    /// Adds the next state. Its steps come sorted by letter.
    pub fn push_state(&mut self, accepting: bool, steps: impl IntoIterator<Item = Step>) {
        self.accepting.push(accepting);
        self.steps.extend(steps);
        self.first.push(self.steps.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn bytes(&self) -> usize {
        5 * self.len() + size_of_val(self.steps.as_slice())
    }

    /// The greatest distance of a weight from 0.
    pub fn heaviest(&self) -> Weight {
        self.steps.iter().map(|step| step.weight.abs()).fold(0, Weight::max)
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        (0..self.len()).map(StateId::new)
    }

    #[inline]
    pub fn accepts(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Every step with the state that it leaves.
    pub fn sourced_steps(&self) -> impl Iterator<Item = (StateId, Step)> {
        self.states().flat_map(|from| self.from(from).iter().map(move |&step| (from, step)))
    }

    #[inline]
    pub fn span(&self, state: StateId) -> Range<usize> {
        self.first[state.index()] as usize..self.first[state.index() + 1] as usize
    }

    #[inline]
    pub fn from(&self, state: StateId) -> &[Step] {
        &self.steps[self.span(state)]
    }

    pub fn span_on(&self, state: StateId, letter: LetterId) -> Range<usize> {
        let base = self.span(state).start;
        let steps = self.from(state);
        let start = steps.partition_point(|step| step.letter < letter);
        let end = steps.partition_point(|step| step.letter <= letter);
        base + start..base + end
    }

    pub fn on(&self, state: StateId, letter: LetterId) -> &[Step] {
        &self.steps[self.span_on(state, letter)]
    }

    /// The weight of a step that exists.
    pub fn weight(&self, from: StateId, letter: LetterId, to: StateId) -> Weight {
        self.on(from, letter).iter().find(|step| step.to == to).map_or(0, |step| step.weight)
    }

    /// The letters that `state` reads, each with the span of its steps.
    pub fn letters(&self, state: StateId) -> impl Iterator<Item = (LetterId, Range<usize>)> {
        let mut rest = self.span(state);
        std::iter::from_fn(move || {
            let steps = &self.steps[rest.clone()];
            let letter = steps.first()?.letter;
            let start = rest.start;
            rest.start += steps.iter().take_while(|step| step.letter == letter).count();
            Some((letter, start..rest.start))
        })
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1
            && self.states().all(|state| self.letters(state).all(|(_, span)| span.len() == 1))
    }

    pub fn has_cycle(&self) -> bool {
        let mut incoming = vec![0u32; self.len()];
        for step in &self.steps {
            incoming[step.to.index()] += 1;
        }
        let mut free: Vec<_> = self.states().filter(|state| incoming[state.index()] == 0).collect();
        while let Some(state) = free.pop() {
            for step in self.from(state) {
                incoming[step.to.index()] -= 1;
                if incoming[step.to.index()] == 0 {
                    free.push(step.to);
                }
            }
        }
        incoming.iter().any(|&left| left > 0)
    }

    pub fn map_weights(mut self, change: impl Fn(StateId, Step) -> Weight) -> Self {
        for from in self.states() {
            for at in self.span(from) {
                self.steps[at].weight = change(from, self.steps[at]);
            }
        }
        self
    }

    /// How many letters each state is from accepting.
    pub fn distances(&self) -> Vec<Option<u32>> {
        let targets = self.steps.iter().map(|step| step.to.index());
        let mut sources = Grouped::with_room(self.len(), targets);
        for from in self.states() {
            for step in self.from(from) {
                sources.place(step.to.index(), from);
            }
        }
        let mut distances: Vec<_> = self.accepting.iter().map(|&yes| yes.then_some(0)).collect();
        let mut queue: VecDeque<_> = self.states().filter(|&state| self.accepts(state)).collect();
        while let Some(state) = queue.pop_front() {
            for &source in sources.get(state.index()) {
                if distances[source.index()].is_none() {
                    distances[source.index()] = distances[state.index()].map(|d| d + 1);
                    queue.push_back(source);
                }
            }
        }
        distances
    }

    /// The first step of the shortest way to accept, the earliest letter breaking ties.
    pub fn step_homeward(&self, state: StateId, distances: &[Option<u32>]) -> Option<Step> {
        let nearer = distances[state.index()]?.checked_sub(1)?;
        self.from(state).iter().copied().find(|step| distances[step.to.index()] == Some(nearer))
    }

    pub fn shortest_suffix(&self, state: StateId, distances: &[Option<u32>]) -> Vec<LetterId> {
        let first = self.step_homeward(state, distances);
        let steps = std::iter::successors(first, |step| self.step_homeward(step.to, distances));
        steps.map(|step| step.letter).collect()
    }

    /// Which states lie on some accepting run.
    pub fn useful(&self) -> Vec<bool> {
        let distances = self.distances();
        let mut useful = vec![false; self.len()];
        let mut stack = self.initial.clone();
        while let Some(state) = stack.pop() {
            if distances[state.index()].is_some() && !useful[state.index()] {
                useful[state.index()] = true;
                stack.extend(self.from(state).iter().map(|step| step.to));
            }
        }
        useful
    }

    /// The trim part under the same numbering: a useless state is left isolated.
    pub fn useful_part(&self) -> Self {
        let useful = self.useful();
        let keeps = |state: StateId| useful[state.index()];
        let mut part = Self::new(self.initial.iter().copied().filter(|&s| keeps(s)).collect());
        for state in self.states() {
            let steps = self.from(state).iter().filter(|step| keeps(state) && keeps(step.to));
            part.push_state(keeps(state) && self.accepts(state), steps.copied());
        }
        part
    }
}
