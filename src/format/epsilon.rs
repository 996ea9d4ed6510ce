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
                if !seen[state] {
                    seen[state] = true;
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
        let mut seen = vec![false; self.states];
        let mut order = Vec::new();
        let mut pending: Vec<_> = self.epsilons.iter().map(|e| (e.from.index(), false)).collect();
        while let Some((state, explored)) = pending.pop() {
            if explored {
                order.push(state);
            } else if !seen[state] {
                seen[state] = true;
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
        let mut heights = vec![0; self.states];
        let mut raised_by = vec![None; self.states];
        let mut walks = Walks { latest: vec![0; self.states], count: 0 };
        loop {
            let mut is_settled = true;
            for &state in &order {
                for (at, to, weight) in self.from(state) {
                    if heights[state] + weight > heights[to] {
                        heights[to] = heights[state] + weight;
                        raised_by[to] = Some(at);
                        is_settled = false;
                    }
                }
            }
            if is_settled {
                return Ok(heights);
            }
            if let Some(cycle) = self.cycle(&order, &raised_by, &mut walks) {
                return Err(Obstacle::Cycle(cycle));
            }
            self.spend(self.epsilons.len())?;
        }
    }

    /// A cycle among the epsilons that last raised each height. Such a cycle gains.
    fn cycle(
        &self,
        order: &[usize],
        raised_by: &[Option<usize>],
        walks: &mut Walks,
    ) -> Option<Vec<usize>> {
        let source = |at: usize| self.epsilons[at].from.index();
        let earlier_rounds = walks.count;
        for &start in order {
            walks.count += 1;
            let mut state = start;
            while walks.latest[state] <= earlier_rounds
                && let Some(at) = raised_by[state]
            {
                walks.latest[state] = walks.count;
                state = source(at);
            }
            if walks.latest[state] == walks.count {
                let before =
                    |&at: &usize| if source(at) == state { None } else { raised_by[source(at)] };
                let mut cycle: Vec<_> = std::iter::successors(raised_by[state], before).collect();
                cycle.reverse();
                return Some(cycle);
            }
        }
        None
    }
}

/// Backward walks are numbered, so that their marks never need clearing.
struct Walks {
    /// For each state, the last walk that passed it.
    latest: Vec<usize>,
    count: usize,
}

/// Adds the transitions and final weights that stand for `epsilons`, up to `most` transitions in
/// all. The builder's initial and accepting states are all in its weighted lists.
pub fn remove(
    builder: &mut AutomatonBuilder,
    semiring: Semiring,
    epsilons: &[Epsilon],
    most: usize,
) -> Result<Reach, Obstacle> {
    let reach = Reach::of(builder, epsilons);
    let states = builder.states.len();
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
    for (state, _) in &builder.initial_weights {
        entered[state.index()] = true;
    }
    for (_, step) in &builder.steps {
        entered[step.to.index()] = true;
    }

    let mut settled_for = vec![usize::MAX; states];
    let mut queue = BinaryHeap::new();
    let mut made = Vec::new();
    for source in (0..states).filter(|&state| entered[state]) {
        let mut ending = None;
        queue.push((-heights[source], source));
        while let Some((rank, state)) = queue.pop() {
            if settled_for[state] == source {
                continue;
            }
            settled_for[state] = source;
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
        let source = StateId::new(source);
        for step in made.drain(..) {
            builder.steps.push((source, Step { weight: semiring.signed(step.weight), ..step }));
        }
        if let Some(weight) = ending {
            builder.final_weights.push((source, semiring.signed(weight)));
        }
        if builder.steps.len() > most {
            return Err(Obstacle::TooLarge);
        }
    }
    Ok(reach)
}
