//! Longest paths in the product: does any run beat the determinizer by too much?
//!
//! The determinizer has one run on a word, so a path of the product weighs exactly what a run gains on
//! it. This is the distance that r-regret determinizers must keep (`itm:dist-r`).

use std::collections::VecDeque;

use super::product::Product;
use crate::automaton::{Grouped, LetterId, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

/// Longer words are given as a loop with a count.
const LONGEST_WORD: i128 = 10_000;

/// Sums stay below this, so that any three can be added.
const LARGEST_SUM: Weight = 1 << 61;

fn add(a: Weight, b: Weight) -> Result<Weight, Exhausted> {
    Some(a + b).filter(|sum| sum.abs() < LARGEST_SUM).ok_or(Exhausted::Overflow)
}

/// A word on which some run does.
pub enum Excess {
    Word(Vec<LetterId>),
    /// A prefix, a loop that is repeated, and a suffix.
    Pumped {
        parts: [Vec<LetterId>; 3],
        times: i128,
    },
}

/// The most that a run gains on an accepted word, or a loop on which it gains without end.
pub fn greatest_gain(
    product: &Product,
    budget: &Budget,
) -> Result<Result<Weight, Excess>, Exhausted> {
    let starts = product.machine.initial.iter();
    let greatest =
        |heights: Vec<Weight>| starts.map(|pair| heights[pair.index()]).fold(0, Weight::max);
    Ok(heights(product, Weight::MAX, budget)?.map(greatest))
}

/// For each pair, the most that a run can still gain before it accepts.
pub fn heights(
    product: &Product,
    slack: Weight,
    budget: &Budget,
) -> Result<Result<Vec<Weight>, Excess>, Exhausted> {
    let Product { machine, paths } = product;
    let mut meter = budget.meter("verifying values");
    meter.hold(machine.len(), 2 * machine.bytes() + 100 * machine.len())?;
    let distances = machine.distances();
    let mut by_distance = paths.order.clone();
    by_distance.sort_by_key(|pair| distances[pair.index()]);
    let mut onward: Vec<Option<Step>> =
        machine.states().map(|pair| machine.step_homeward(pair, &distances)).collect();
    let (mut heights, mut arrivals) = (vec![0; machine.len()], vec![0; machine.len()]);
    for pair in &by_distance {
        heights[pair.index()] = onward[pair.index()]
            .map_or(Ok(0), |step| add(step.weight, heights[step.to.index()]))?;
    }
    for pair in &paths.order {
        arrivals[pair.index()] = paths.came_from[pair.index()]
            .map_or(Ok(0), |(from, step)| add(arrivals[from.index()], step.weight))?;
    }
    let direct = heights.clone();
    let finish = |pair: StateId| machine.shortest_suffix(pair, &distances);

    // Most faults show on a shortest path through one step, which keeps the word short.
    for &pair in &paths.order {
        if arrivals[pair.index()] + direct[pair.index()] > slack {
            return Ok(Err(Excess::Word([paths.word_to(pair), finish(pair)].concat())));
        }
        let beats =
            |step: &&Step| arrivals[pair.index()] + step.weight + direct[step.to.index()] > slack;
        if let Some(step) = machine.from(pair).iter().find(beats) {
            return Ok(Err(Excess::Word(
                [paths.word_to(pair), vec![step.letter], finish(step.to)].concat(),
            )));
        }
    }

    let incoming: Grouped<(StateId, LetterId, Weight)> = Grouped::new(machine.len(), || {
        machine
            .sourced_steps()
            .map(|(from, step)| (step.to.index(), (from, step.letter, step.weight)))
    });
    let mut queue: VecDeque<StateId> = paths.order.iter().rev().copied().collect();
    let mut queued = vec![true; machine.len()];
    let mut improvements = 0;
    while let Some(to) = queue.pop_front() {
        queued[to.index()] = false;
        meter.work(incoming.get(to.index()).len())?;
        for &(from, letter, weight) in incoming.get(to.index()) {
            let height = add(weight, heights[to.index()])?;
            if height > heights[from.index()] {
                (heights[from.index()], onward[from.index()]) =
                    (height, Some(Step { letter, to, weight }));
                improvements += 1;
                if !std::mem::replace(&mut queued[from.index()], true) {
                    queue.push_back(from);
                }
            }
        }
        if improvements > machine.len() {
            improvements = 0;
            if let Some((pair, cycle)) = gaining_cycle(&onward) {
                let gain: i128 = cycle.iter().map(|step| i128::from(step.weight)).sum();
                let missing =
                    i128::from(slack) - i128::from(arrivals[pair.index()] + direct[pair.index()]);
                let times = missing / gain + 1;
                let parts = [
                    paths.word_to(pair),
                    cycle.iter().map(|step| step.letter).collect(),
                    finish(pair),
                ];
                if times * cycle.len() as i128 > LONGEST_WORD {
                    return Ok(Err(Excess::Pumped { parts, times }));
                }
                let [prefix, cycle, suffix] = parts;
                return Ok(Err(Excess::Word(
                    [prefix, cycle.repeat(times as usize), suffix].concat(),
                )));
            }
        }
    }
    let Some(start) = machine.initial.iter().find(|pair| heights[pair.index()] > slack) else {
        return Ok(Ok(heights));
    };
    let best = std::iter::successors(onward[start.index()], |step| onward[step.to.index()]);
    Ok(Err(Excess::Word(best.map(|step| step.letter).collect())))
}

/// Each step in `onward` was a strict improvement, so a cycle of them has a positive sum.
fn gaining_cycle(onward: &[Option<Step>]) -> Option<(StateId, Vec<Step>)> {
    let mut walk_of = vec![usize::MAX; onward.len()];
    for walk in 0..onward.len() {
        let mut here = Some(StateId::new(walk));
        while let Some(pair) = here.filter(|pair| walk_of[pair.index()] == usize::MAX) {
            walk_of[pair.index()] = walk;
            here = onward[pair.index()].map(|step| step.to);
        }
        if let Some(pair) = here.filter(|pair| walk_of[pair.index()] == walk) {
            let next = |step: &Step| onward[step.to.index()].filter(|_| step.to != pair);
            return Some((pair, std::iter::successors(onward[pair.index()], next).collect()));
        }
    }
    None
}
