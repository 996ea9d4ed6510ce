//! Removing epsilon transitions.
//!
//! A run splits after each letter into pieces that are some epsilons and then a letter, and a last
//! piece of epsilons alone. Each piece can be replaced by the best one with the same ends, so the
//! best such pieces, as transitions and as final weights, give every word its value. They exist
//! unless a cycle of epsilons gains, and only useful states matter. Bellman and Ford's method finds
//! such a cycle, or else heights that no epsilon outweighs; measured against those, the best paths
//! from each state are a search of Dijkstra's (Johnson's method).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::{AutomatonBuilder, Grouped, Semiring, StateId, Step, Weight};

/// How many epsilons may be followed for each transition that may be made.
const WORK_PER_STEP: usize = 30;

/// With its weight in the automaton's own signs.
#[derive(Clone, Copy, Debug)]
pub struct Epsilon {
    pub from: StateId,
    pub to: StateId,
    pub weight: Weight,
}

#[derive(Debug)]
pub enum Obstacle {
    /// The positions of the epsilons around a cycle that improves a run, in order.
    Cycle(Vec<usize>),
    TooLarge,
}

/// By state, in the automaton that still has its epsilons.
pub struct Reach {
    pub from_start: Vec<bool>,
    pub to_end: Vec<bool>,
}

impl Reach {
    fn of(builder: &AutomatonBuilder, epsilons: &[Epsilon]) -> Self {
        let arrows = || {
            let steps = builder.steps.iter().map(|(from, step)| (from.index(), step.to.index()));
            steps.chain(epsilons.iter().map(|e| (e.from.index(), e.to.index())))
        };
        let flood = |next: Grouped<u32>, seeds: &[(StateId, Weight)]| {
            let mut seen = vec![false; builder.states.len()];
            let mut pending: Vec<_> = seeds.iter().map(|seed| seed.0.index()).collect();
            while let Some(state) = pending.pop() {
                if !std::mem::replace(&mut seen[state], true) {
                    pending.extend(next.get(state).iter().map(|&to| to as usize));
                }
            }
            seen
        };
        let forward = || arrows().map(|(from, to)| (from, to as u32));
        let backward = || arrows().map(|(from, to)| (to, from as u32));
        Self {
            from_start: flood(
                Grouped::new(builder.states.len(), forward),
                &builder.initial_weights,
            ),
            to_end: flood(Grouped::new(builder.states.len(), backward), &builder.final_weights),
        }
    }

    pub fn is_useful(&self, state: StateId) -> bool {
        self.from_start[state.index()] && self.to_end[state.index()]
    }
}

/// The epsilons between useful states.
struct Paths<'a> {
    epsilons: &'a [Epsilon],
    /// Their positions, by source.
    leaving: Grouped<u32>,
    states: usize,
    semiring: Semiring,
    work_left: usize,
}

impl Paths<'_> {
    /// The position, target and max-plus weight of each epsilon from `state`.
    fn from(&self, state: usize) -> impl Iterator<Item = (usize, usize, Weight)> {
        self.leaving.get(state).iter().map(|&at| {
            let Epsilon { to, weight, .. } = self.epsilons[at as usize];
            (at as usize, to.index(), self.semiring.signed(weight))
        })
    }

    fn spend(&mut self, work: usize) -> Result<(), Obstacle> {
        self.work_left = self.work_left.checked_sub(work).ok_or(Obstacle::TooLarge)?;
        Ok(())
    }

    /// The states with epsilons, each before its targets as far as cycles allow.
    fn order(&self) -> Vec<usize> {
        let (mut seen, mut order) = (vec![false; self.states], Vec::new());
        let mut pending: Vec<_> = self.epsilons.iter().map(|e| (e.from.index(), false)).collect();
        while let Some((state, explored)) = pending.pop() {
            if explored {
                order.push(state);
            } else if !std::mem::replace(&mut seen[state], true) {
                pending.push((state, true));
                pending.extend(self.from(state).map(|(_, to, _)| (to, false)));
            }
        }
        order.reverse();
        order
    }

    /// For each state, the best path of epsilons that ends there.
    fn heights(&mut self) -> Result<Vec<Weight>, Obstacle> {
        let order = self.order();
        let (mut heights, mut last) = (vec![0; self.states], vec![None; self.states]);
        let (mut walked, mut walk) = (vec![0; self.states], 0usize);
        loop {
            let mut settled = true;
            for &state in &order {
                for (at, to, weight) in self.from(state) {
                    if heights[state] + weight > heights[to] {
                        (heights[to], last[to], settled) =
                            (heights[state] + weight, Some(at), false);
                    }
                }
            }
            if settled {
                return Ok(heights);
            }
            // A cycle among the epsilons that last raised a height gains.
            let (earlier, source) = (walk, |at: usize| self.epsilons[at].from.index());
            for mut state in order.iter().copied() {
                walk += 1;
                while let Some(at) = last[state].filter(|_| walked[state] <= earlier) {
                    (walked[state], state) = (walk, source(at));
                }
                if walked[state] == walk {
                    let before = |&at: &usize| last[source(at)].filter(|_| source(at) != state);
                    let mut cycle: Vec<_> = std::iter::successors(last[state], before).collect();
                    cycle.reverse();
                    return Err(Obstacle::Cycle(cycle));
                }
            }
            self.spend(self.epsilons.len())?;
        }
    }
}

/// Adds the transitions and final weights that stand for `epsilons`, up to `most` transitions in
/// all. The builder's initial and accepting states are all in its weighted lists.
pub fn remove(
    builder: &mut AutomatonBuilder,
    semiring: Semiring,
    epsilons: &[Epsilon],
    most: usize,
) -> Result<Reach, Obstacle> {
    let (reach, states) = (Reach::of(builder, epsilons), builder.states.len());
    let useful = || {
        let all = epsilons.iter().zip(0..);
        all.filter(|(e, _)| reach.is_useful(e.from) && reach.is_useful(e.to))
            .map(|(e, at)| (e.from.index(), at))
    };
    let leaving = Grouped::new(states, useful);
    let mut paths = Paths { epsilons, leaving, states, semiring, work_left: WORK_PER_STEP * most };
    let heights = paths.heights()?;

    let sources = || builder.steps.iter().zip(0u32..).map(|((from, _), at)| (from.index(), at));
    let steps = Grouped::new(states, sources);
    let endings =
        Grouped::new(states, || builder.final_weights.iter().map(|&(s, w)| (s.index(), w)));
    // No run stands between two letters in a state that only epsilons enter.
    let mut entered = vec![false; states];
    builder.initial_weights.iter().for_each(|(state, _)| entered[state.index()] = true);
    builder.steps.iter().for_each(|(_, step)| entered[step.to.index()] = true);

    let mut settled_for = vec![usize::MAX; states];
    let (mut queue, mut made) = (BinaryHeap::new(), Vec::new());
    for source in (0..states).filter(|&state| entered[state]) {
        let mut ending = None;
        queue.push((-heights[source], source));
        while let Some((rank, state)) = queue.pop() {
            if std::mem::replace(&mut settled_for[state], source) == source {
                continue;
            }
            let sum = rank + heights[state];
            queue.extend(paths.from(state).map(|(_, to, weight)| (sum + weight - heights[to], to)));
            if state != source {
                let after = |weight| sum + semiring.signed(weight);
                let onward = steps.get(state).iter().map(|&at| builder.steps[at as usize].1);
                let onward = onward.filter(|step| reach.is_useful(step.to));
                made.extend(onward.map(|step| Step { weight: after(step.weight), ..step }));
                ending = endings.get(state).iter().map(|&weight| after(weight)).chain(ending).max();
                paths.spend(1 + paths.leaving.get(state).len() + steps.get(state).len())?;
            }
        }
        made.sort_unstable_by_key(|step| (step.letter, step.to, Reverse(step.weight)));
        made.dedup_by_key(|step| (step.letter, step.to));
        let (source, signed) = (StateId::new(source), |weight| semiring.signed(weight));
        builder
            .steps
            .extend(made.drain(..).map(|s| (source, Step { weight: signed(s.weight), ..s })));
        builder.final_weights.extend(ending.map(|weight| (source, signed(weight))));
        if builder.steps.len() > most {
            return Err(Obstacle::TooLarge);
        }
    }
    Ok(reach)
}
