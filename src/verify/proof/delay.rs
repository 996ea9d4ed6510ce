//! Adam's wins in the delay game, which are graphs without circles.
//!
//! When he stops, Eve needs a best run that has never left her window, and such a run is a best one
//! to its state after every letter. A node claims that, up to one shift, its `window` lists real
//! runs, among them all that are still of this kind, and that its `runs` are lower bounds on real
//! runs. So a node also stands for every smaller window, and only the largest sets that one output
//! can keep need an arrow.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::flaw::{Rejection, flaw};
use super::{AdamsMove, Outset, ProofNode, StrategyGraph};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::budget::Meter;
use crate::text::quoted;

/// Sums of a few such numbers fit in a weight.
const LARGEST: u64 = 1 << 59;
/// A message names no more states.
const MOST_NAMED: usize = 8;

pub fn check(
    automaton: &Automaton,
    delay: Weight,
    strategy: &StrategyGraph,
    outset: &Outset,
    meter: &mut Meter,
) -> Result<(), Rejection> {
    let nodes = &strategy.nodes;
    let listed = nodes.iter().flat_map(|node| node.window.iter().chain(&node.runs));
    let mut numbers = listed.map(|run| run.weight()).chain([delay]);
    if numbers.any(|number| number.unsigned_abs() >= LARGEST) {
        return Err(flaw("a number is too large"));
    }

    let mut rules = DelayRules { automaton, delay, nodes, meter };
    rules
        .check_outputs(&outset.eve, &outset.runs, &strategy.starts)
        .map_err(|why| why.at("the start"))?;
    for (at, node) in nodes.iter().enumerate() {
        rules.examine(node).map_err(|why| why.at_step(at))?;
    }

    match strategy.node_on_a_circle() {
        Some(at) => Err(flaw("Eve can come round to this step again for ever").at_step(at)),
        None => Ok(()),
    }
}

struct DelayRules<'a> {
    automaton: &'a Automaton,
    delay: Weight,
    nodes: &'a [ProofNode],
    meter: &'a mut Meter,
}

impl DelayRules<'_> {
    fn examine(&mut self, node: &ProofNode) -> Result<(), Rejection> {
        let automaton = self.automaton;
        let real = [&node.window[..], &node.runs].concat();
        self.meter.work(real.len())?;
        match node.action {
            AdamsMove::Stop => {
                // `None`, where no run accepts, is below every value.
                if automaton.best_ending(&real) <= automaton.best_ending(&node.window) {
                    return Err(flaw("Adam stops, and no listed run beats those in the window"));
                }
                Ok(())
            }
            AdamsMove::Letter(letter) => {
                let held = self.advance(&node.window, letter)?;
                let real = self.advance(&real, letter)?;
                if real.is_empty() {
                    let letter = quoted(automaton.letter_name(letter));
                    return Err(flaw(format!("none of the listed runs reads {letter}")));
                }
                self.check_outputs(&held, &real, &node.successors())
            }
            AdamsMove::Drained | AdamsMove::Edge => Err(flaw("this game has no such move")),
        }
    }

    /// The best continuation of `runs` to each state.
    fn advance(&mut self, runs: &[Run], letter: LetterId) -> Result<Vec<Run>, Rejection> {
        let mut sums = BTreeMap::new();
        for run in runs {
            let steps = self.automaton.plain_part().on(run.state, letter);
            self.meter.work(steps.len())?;
            for step in steps {
                let sum = run.weight() + step.weight;
                let best = sums.entry(step.to).or_insert(sum);
                *best = sum.max(*best);
            }
        }
        Ok(sums.into_iter().map(|(state, sum)| Run::new(state, sum)).collect())
    }

    /// Eve is to give an output for the runs that she has `held` so far. Whatever she outputs, one
    /// of the `targets` must follow.
    fn check_outputs(
        &mut self,
        held: &[Run],
        real: &[Run],
        targets: &[usize],
    ) -> Result<(), Rejection> {
        for &to in targets {
            self.check_continues(held, real, to)?;
        }

        for total in self.totals(held) {
            self.meter.work(held.len())?;
            let within = held.iter().filter(|run| (run.weight() - total).abs() <= self.delay);
            let kept: Vec<_> = within.map(|run| run.state).collect();
            if !self.is_answered(&kept, targets)? {
                let name = |&state: &StateId| quoted(self.automaton.state_name(state));
                let names: Vec<_> = kept.iter().take(MOST_NAMED).map(name).collect();
                let names = names.join(", ");
                return Err(flaw(format!(
                    "no step answers the output that keeps the runs to {names}"
                )));
            }
        }
        Ok(())
    }

    /// What the node `to` claims must be true of these runs, with one shift for all.
    fn check_continues(&mut self, held: &[Run], real: &[Run], to: usize) -> Result<(), Rejection> {
        let next = &self.nodes[to];
        self.meter.work(next.window.len() + next.runs.len())?;
        let misfit = || flaw(format!("the window of step {to} does not continue this one"));

        let first = next.window.first().ok_or_else(misfit)?;
        let shift = runs::find(held, first.state).ok_or_else(misfit)? - first.weight();
        for run in &next.window {
            if runs::find(held, run.state) != Some(run.weight() + shift) {
                return Err(misfit());
            }
        }
        for run in &next.runs {
            if runs::find(real, run.state).is_none_or(|sum| sum < run.weight() + shift) {
                return Err(flaw(format!("a run is less far ahead than step {to} claims")));
            }
        }
        Ok(())
    }

    /// The totals that need an answer. Any other keeps no more than one of these, or loses at once.
    fn totals(&self, held: &[Run]) -> Vec<Weight> {
        // Without final weights Eve has no output after the stop, so where Adam could stop now,
        // any total but the word's value loses.
        if !self.automaton.markers().end
            && let Some(value) = self.automaton.best_ending(held)
        {
            return vec![value];
        }
        // Each of these puts one run at the lower edge of the window.
        held.iter().map(|run| run.weight() + self.delay).collect()
    }

    /// Whether the window of one of the `targets` has all the `kept` states.
    fn is_answered(&mut self, kept: &[StateId], targets: &[usize]) -> Result<bool, Rejection> {
        for &to in targets {
            let window = &self.nodes[to].window;
            self.meter.work(window.len())?;
            let states: HashSet<_> = window.iter().map(|run| run.state).collect();
            if kept.iter().all(|state| states.contains(state)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
