//! The smallest deterministic automaton for a deterministic one's function.
//!
//! Once each state's future is shifted to a common reference, two states have the same future exactly
//! if their letters and weights agree all the way, which partition refinement decides. The paper does
//! not minimize.

use super::constructions::explore;
use super::{Automaton, Grouped, LetterId, Machine, Names, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

impl Automaton {
    /// Merges the states of a deterministic automaton whose futures differ by a constant.
    pub(crate) fn minimize(&self, budget: &Budget) -> Result<Self, Exhausted> {
        let Some(&start) = self.useful_part().initial.first() else {
            return Ok(self.clone());
        };
        let mut meter = budget.meter("minimizing");
        meter.hold(self.machine.len(), 4 * self.machine.bytes() + 64 * self.machine.len())?;
        let heights = heights(self.useful_part());
        let pushed = self.useful_part().clone().map_weights(|from, step| {
            step.weight + heights[step.to.index()] - heights[from.index()]
        });
        let (merged, _) = pushed.merge_alike(|_| (), budget)?;

        // There are no initial weights, so the start's class keeps the start's height.
        // That is harmless: a class with a height other than 0 does not accept.
        let lift = |state: StateId| if state.index() == 0 { heights[start.index()] } else { 0 };
        let machine = merged.map_weights(|from, step| step.weight + lift(from) - lift(step.to));
        let names = Names::numbered("m", 0..machine.len());
        Ok(Self { name: self.name.clone(), ..self.derive("", machine, names) })
    }
}

impl Machine {
    /// Merges the states of a deterministic machine that have the same `tag`, and the same letters,
    /// weights and tags for ever after. Also returns the first state met of each merged one.
    pub fn merge_alike<K: Ord>(
        &self,
        tag: impl Fn(StateId) -> K,
        budget: &Budget,
    ) -> Result<(Self, Vec<StateId>), Exhausted> {
        let classes = equivalence_classes(self, tag, budget)?;
        let mut first_met = vec![None; self.len()];
        let mut member = |state: StateId| *first_met[classes[state.index()]].get_or_insert(state);
        let start = self.initial.first().map(|&state| member(state));
        explore(start, budget, |&state, numbering, steps| {
            for &step in self.from(state) {
                steps.push(Step { to: numbering.number(member(step.to)), ..step });
            }
            self.accepts(state)
        })
    }
}

/// Each state's value on its first shortest suffix. Unlike a best suffix, that always exists.
fn heights(machine: &Machine) -> Vec<Weight> {
    let distances = machine.distances();
    let mut order: Vec<_> = machine.states().collect();
    order.sort_by_key(|state| distances[state.index()]);
    let mut heights = vec![0; machine.len()];
    for state in order {
        if let Some(step) = machine.step_homeward(state, &distances) {
            heights[state.index()] = step.weight + heights[step.to.index()];
        }
    }
    heights
}

/// Hopcroft's refinement, reading each letter with its weight as one label.
fn equivalence_classes<K: Ord>(
    machine: &Machine,
    tag: impl Fn(StateId) -> K,
    budget: &Budget,
) -> Result<Vec<usize>, Exhausted> {
    let mut meter = budget.meter("minimizing");
    let incoming: Grouped<(LetterId, Weight, StateId)> = Grouped::new(machine.len(), || {
        machine.sourced_steps().map(|(from, s)| (s.to.index(), (s.letter, s.weight, from)))
    });
    let mut partition = Partition::new(machine.len());
    partition.split(machine.states().filter(|&state| machine.accepts(state)));
    let mut by_tag: Vec<_> = machine.states().collect();
    by_tag.sort_by_key(|&state| tag(state));
    for same_tag in by_tag.chunk_by(|&a, &b| tag(a) == tag(b)).skip(1) {
        partition.split(same_tag.iter().copied());
    }
    // A split numbers its smaller half last, so visiting each number once is enough.
    let mut splitter = 0;
    while let Some(&(start, end)) = partition.blocks.get(splitter) {
        let members = partition.order[start..end].iter();
        let mut arrivals: Vec<_> = members.flat_map(|&s| incoming.get(s)).copied().collect();
        meter.work(arrivals.len())?;
        arrivals.sort_unstable();
        for same_label in arrivals.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            partition.split(same_label.iter().map(|&(_, _, from)| from));
        }
        splitter += 1;
    }
    Ok(partition.block_of)
}

struct Partition {
    order: Vec<usize>,
    place: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<(usize, usize)>,
    marked: Vec<usize>,
}

impl Partition {
    fn new(size: usize) -> Self {
        Self {
            order: (0..size).collect(),
            place: (0..size).collect(),
            block_of: vec![0; size],
            blocks: vec![(0, size)],
            marked: vec![0],
        }
    }

    /// Parts the distinct `states` from the rest of their blocks.
    fn split(&mut self, states: impl Iterator<Item = StateId>) {
        let mut touched = Vec::new();
        for state in states.map(StateId::index) {
            let block = self.block_of[state];
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let here = self.place[state];
            let front = self.blocks[block].0 + self.marked[block];
            self.order.swap(here, front);
            self.place[self.order[here]] = here;
            self.place[state] = front;
            self.marked[block] += 1;
        }
        for block in touched {
            let (start, end) = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle < end {
                let mut halves = [(start, middle), (middle, end)];
                halves.sort_by_key(|(start, end)| end - start);
                let [small, large] = halves;
                self.blocks[block] = large;
                for &state in &self.order[small.0..small.1] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks.push(small);
                self.marked.push(0);
            }
        }
    }
}
