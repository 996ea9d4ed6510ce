//! Makes a small strategy smaller, by letting one node stand in for another.
//!
//! A subset construction tells apart positions that differ only in runs that Adam never uses. So each
//! node in turn is replaced by another with Eve in the same state, the leads are worked out again,
//! and the result stays if the checker accepts it.

use std::collections::VecDeque;

use super::runs::AdamsGoal;
use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, Weight};
use crate::budget::Budget;
use crate::solve::tuning::proofs::MOST_MERGED;
use crate::verify::proof::{AdamsMove, ProofArrow, ProofNode, StrategyGraph, SubjectRef};

impl AdamsGoal<'_> {
    pub(super) fn merged(&self, mut strategy: StrategyGraph, budget: &Budget) -> StrategyGraph {
        while strategy.nodes.len() <= MOST_MERGED && budget.check().is_ok() {
            let Some(smaller) = self.with_a_node_less(&strategy, budget) else { break };
            strategy = smaller;
        }
        strategy
    }

    fn with_a_node_less(&self, strategy: &StrategyGraph, budget: &Budget) -> Option<StrategyGraph> {
        let subject = SubjectRef::Automaton(self.automaton);
        for (gone, node) in strategy.nodes.iter().enumerate() {
            // An ending is shown in full wherever it is met, so nothing is gained by merging it.
            if node.arrows.is_empty() {
                continue;
            }
            for (kept, other) in strategy.nodes.iter().enumerate() {
                if kept != gone
                    && other.eve == node.eve
                    && let Some(trial) = self.with_least_leads(&redirected(strategy, gone, kept))
                    && trial.check(subject, self.contest, self.bound, self.outset, budget).is_ok()
                {
                    return Some(trial);
                }
            }
        }
        None
    }

    /// The nodes that a play reaches, each with the least leads that any play brings there. `None`
    /// if a listed run is not there, or if the leads keep falling.
    fn with_least_leads(&self, strategy: &StrategyGraph) -> Option<StrategyGraph> {
        let (eve_factor, adam_factor) = self.factors();
        let mut arrivals = VecDeque::new();
        for &start in &strategy.starts {
            let total = runs::find(&self.outset.eve, strategy.nodes[start].eve)?;
            let lead =
                |run: &Run| Run::new(run.state, run.weight() * adam_factor - total * eve_factor);
            arrivals.push_back((start, self.outset.runs.iter().map(lead).collect::<Vec<_>>()));
        }

        let mut places = vec![None; strategy.nodes.len()];
        let mut nodes: Vec<ProofNode> = Vec::new();
        for _ in 0..4 * strategy.nodes.len().pow(2) {
            let Some((at, leads)) = arrivals.pop_front() else {
                return renumbered(&strategy.starts, nodes, &places);
            };
            let place = *places[at].get_or_insert(nodes.len());
            if place == nodes.len() {
                let mut node = strategy.nodes[at].clone();
                for run in &mut node.runs {
                    *run = Run::new(run.state, Weight::MAX);
                }
                nodes.push(node);
            }

            let node = &mut nodes[place];
            let has_fallen = lower_to(&mut node.runs, &leads)?;
            if has_fallen && let AdamsMove::Letter(letter) = node.action {
                for &arrow in &node.arrows {
                    let next = &strategy.nodes[arrow.to];
                    arrivals.push_back((arrow.to, self.leads_after(node, letter, arrow, next)?));
                }
            }
        }
        None
    }

    /// The leads that an arrow brings to the runs of the `next` node.
    fn leads_after(
        &self,
        node: &ProofNode,
        letter: LetterId,
        arrow: ProofArrow,
        next: &ProofNode,
    ) -> Option<Vec<Run>> {
        let machine = self.automaton.plain_part();
        let (eve_factor, adam_factor) = self.factors();
        let paid = machine.weight(node.eve, letter, next.eve) * eve_factor;
        let eves_run = [Run::new(node.eve, 0)];
        let sources = if arrow.restarts { &eves_run } else { &node.runs[..] };

        let best = |wanted: &Run| {
            let leads = sources.iter().filter_map(|run| {
                let step = machine.on(run.state, letter).iter().find(|s| s.to == wanted.state)?;
                Some(run.weight() + step.weight * adam_factor - paid)
            });
            Some(Run::new(wanted.state, leads.max()?))
        };
        next.runs.iter().map(best).collect()
    }
}

/// The strategy with every way to `gone` leading to `kept`.
fn redirected(strategy: &StrategyGraph, gone: usize, kept: usize) -> StrategyGraph {
    let mut strategy = strategy.clone();
    let arrows = strategy.nodes.iter_mut().flat_map(|node| &mut node.arrows);
    for to in arrows.map(|arrow| &mut arrow.to).chain(&mut strategy.starts) {
        if *to == gone {
            *to = kept;
        }
    }
    strategy
}

/// Lowers each claim to the lead that arrives. Says whether any fell; `None` if a run is missing.
fn lower_to(claims: &mut [Run], leads: &[Run]) -> Option<bool> {
    let mut has_fallen = false;
    for claim in claims {
        let lead = runs::find(leads, claim.state)?;
        if lead < claim.weight() {
            *claim = Run::new(claim.state, lead);
            has_fallen = true;
        }
    }
    Some(has_fallen)
}

fn renumbered(
    starts: &[usize],
    mut nodes: Vec<ProofNode>,
    places: &[Option<usize>],
) -> Option<StrategyGraph> {
    for arrow in nodes.iter_mut().flat_map(|node| &mut node.arrows) {
        arrow.to = places[arrow.to]?;
    }
    let starts = starts.iter().map(|&start| places[start]).collect::<Option<_>>()?;
    Some(StrategyGraph { starts, nodes })
}
