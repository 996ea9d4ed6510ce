//! Longest paths in the product: does any run beat the determinizer by too much?
//!
//! The determinizer has one run on a word, so a path of the product weighs exactly what a run gains on
//! it. This is the distance that r-regret determinizers must keep (`itm:dist-r`).
//!
//! The *height* of a pair is the most that a run can still gain from there before it accepts. Heights
//! start as the sums along shortest endings, and Bellman-Ford raises them until no step raises any.

use super::product::ProductMachine;
use crate::automaton::{Grouped, LetterId, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted, Meter};

/// Longer words are given as a loop with a count.
const LONGEST_WORD: i128 = 10_000;

/// Sums stay below this, so that any three can be added.
const LARGEST_SUM: Weight = 1 << 61;

pub enum Heights {
    /// No run gains more than the slack, and these are the heights of the pairs.
    Within(Vec<Weight>),
    Beyond(Excess),
}

/// A word on which some run gains more than the slack.
pub enum Excess {
    Word(Vec<LetterId>),
    Pumped { prefix: Vec<LetterId>, cycle: Vec<LetterId>, times: i128, suffix: Vec<LetterId> },
}

pub fn heights(
    product: &ProductMachine,
    slack: Weight,
    budget: &Budget,
) -> Result<Heights, Exhausted> {
    let machine = &product.machine;
    let mut meter = budget.meter("verifying values");
    meter.hold(machine.len(), 2 * machine.bytes() + 100 * machine.len())?;

    let direct = DirectPaths::new(product)?;
    if let Some(word) = direct.word_beyond(slack) {
        return Ok(Heights::Beyond(Excess::Word(word)));
    }

    let mut best = BestEndings { heights: direct.endings.clone(), onward: direct.onward.clone() };
    if let Some(cycle) = best.raise(machine, &mut meter)? {
        return Ok(Heights::Beyond(direct.pump(&cycle, slack)));
    }
    for &start in &machine.initial {
        if best.heights[start.index()] > slack {
            return Ok(Heights::Beyond(Excess::Word(word_along(&best.onward, start))));
        }
    }
    Ok(Heights::Within(best.heights))
}

fn add(a: Weight, b: Weight) -> Result<Weight, Exhausted> {
    let sum = a + b;
    if sum.abs() < LARGEST_SUM { Ok(sum) } else { Err(Exhausted::Overflow) }
}

fn word_along(onward: &[Option<Step>], mut pair: StateId) -> Vec<LetterId> {
    let mut word = Vec::new();
    while let Some(step) = onward[pair.index()] {
        word.push(step.letter);
        pair = step.to;
    }
    word
}

/// For each pair, the sums along a shortest path to it and along a shortest ending from it.
struct DirectPaths<'a> {
    product: &'a ProductMachine,
    arrivals: Vec<Weight>,
    endings: Vec<Weight>,
    /// The first step of that ending.
    onward: Vec<Option<Step>>,
}

impl<'a> DirectPaths<'a> {
    fn new(product: &'a ProductMachine) -> Result<Self, Exhausted> {
        let ProductMachine { machine, paths } = product;
        let mut arrivals = vec![0; machine.len()];
        for pair in &paths.order {
            if let Some((from, step)) = paths.came_from[pair.index()] {
                arrivals[pair.index()] = add(arrivals[from.index()], step.weight)?;
            }
        }

        let distances = machine.distances();
        let onward: Vec<_> =
            machine.states().map(|pair| machine.step_homeward(pair, &distances)).collect();
        let mut nearest_first = paths.order.clone();
        nearest_first.sort_by_key(|pair| distances[pair.index()]);
        let mut endings = vec![0; machine.len()];
        for pair in nearest_first {
            if let Some(step) = onward[pair.index()] {
                endings[pair.index()] = add(step.weight, endings[step.to.index()])?;
            }
        }
        Ok(Self { product, arrivals, endings, onward })
    }

    /// Most faults show on a shortest path through one step, which keeps the word short.
    fn word_beyond(&self, slack: Weight) -> Option<Vec<LetterId>> {
        let ProductMachine { machine, paths } = self.product;
        for &pair in &paths.order {
            let arrival = self.arrivals[pair.index()];
            if arrival + self.endings[pair.index()] > slack {
                return Some([paths.word_to(pair), word_along(&self.onward, pair)].concat());
            }
            for step in machine.from(pair) {
                if arrival + step.weight + self.endings[step.to.index()] > slack {
                    let ending = word_along(&self.onward, step.to);
                    return Some([paths.word_to(pair), vec![step.letter], ending].concat());
                }
            }
        }
        None
    }

    /// Repeats a cycle that gains until the run is beyond the slack.
    fn pump(&self, steps: &[Step], slack: Weight) -> Excess {
        let knot = steps[steps.len() - 1].to;
        let gain: i128 = steps.iter().map(|step| i128::from(step.weight)).sum();
        let without_cycle = self.arrivals[knot.index()] + self.endings[knot.index()];
        let times = (i128::from(slack) - i128::from(without_cycle)) / gain + 1;

        let prefix = self.product.paths.word_to(knot);
        let cycle: Vec<_> = steps.iter().map(|step| step.letter).collect();
        let suffix = word_along(&self.onward, knot);
        if times * cycle.len() as i128 > LONGEST_WORD {
            return Excess::Pumped { prefix, cycle, times, suffix };
        }
        Excess::Word([prefix, cycle.repeat(times as usize), suffix].concat())
    }
}

/// For each pair, the best ending that is known so far, and its first step.
struct BestEndings {
    heights: Vec<Weight>,
    onward: Vec<Option<Step>>,
}

impl BestEndings {
    /// Raises the heights until no step raises any, unless it finds a cycle that gains.
    ///
    /// Any order of work gives the same heights. Going to and fro in postorder settles a path in
    /// as many sweeps as the path changes direction, where a queue may take a round for each step.
    fn raise(
        &mut self,
        machine: &Machine,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Step>>, Exhausted> {
        let incoming: Grouped<(StateId, LetterId, Weight)> = Grouped::new(machine.len(), || {
            let steps = machine.sourced_steps();
            steps.map(|(from, step)| (step.to.index(), (from, step.letter, step.weight)))
        });
        let mut order = postorder(machine);
        let mut has_risen = vec![true; machine.len()];
        while has_risen.contains(&true) {
            meter.work(order.len())?;
            for &to in &order {
                if !has_risen[to.index()] {
                    continue;
                }
                has_risen[to.index()] = false;
                meter.work(incoming.get(to.index()).len())?;
                for &(from, letter, weight) in incoming.get(to.index()) {
                    let height = add(weight, self.heights[to.index()])?;
                    if height > self.heights[from.index()] {
                        self.heights[from.index()] = height;
                        self.onward[from.index()] = Some(Step { letter, to, weight });
                        has_risen[from.index()] = true;
                    }
                }
            }
            if let Some(cycle) = self.gaining_cycle() {
                return Ok(Some(cycle));
            }
            order.reverse();
        }
        Ok(None)
    }

    /// A step enters `onward` only by raising a height, so a cycle of such steps gains.
    fn gaining_cycle(&self) -> Option<Vec<Step>> {
        let mut visited_from = vec![None; self.onward.len()];
        for start in (0..self.onward.len()).map(StateId::new) {
            let mut pair = start;
            while visited_from[pair.index()].is_none()
                && let Some(step) = self.onward[pair.index()]
            {
                visited_from[pair.index()] = Some(start);
                pair = step.to;
            }
            if visited_from[pair.index()] == Some(start) {
                return Some(self.cycle_through(pair));
            }
        }
        None
    }

    fn cycle_through(&self, knot: StateId) -> Vec<Step> {
        let mut cycle = Vec::new();
        let mut pair = knot;
        while let Some(step) = self.onward[pair.index()] {
            cycle.push(step);
            pair = step.to;
            if pair == knot {
                break;
            }
        }
        cycle
    }
}

/// The states in the order in which a depth-first search is done with them.
fn postorder(machine: &Machine) -> Vec<StateId> {
    let mut order = Vec::with_capacity(machine.len());
    let mut seen = vec![false; machine.len()];
    let mut stack = Vec::new();
    for root in machine.states() {
        if !seen[root.index()] {
            seen[root.index()] = true;
            stack.push((root, machine.from(root).iter()));
        }
        while let Some((state, steps)) = stack.last_mut() {
            if let Some(step) = steps.find(|step| !seen[step.to.index()]) {
                seen[step.to.index()] = true;
                stack.push((step.to, machine.from(step.to).iter()));
            } else {
                order.push(*state);
                stack.pop();
            }
        }
    }
    order
}
