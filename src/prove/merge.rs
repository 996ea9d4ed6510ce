//! Makes a small strategy smaller, by letting one node stand in for another.
//!
//! A subset construction tells apart positions that differ only in runs that Adam never uses. So each
//! node in turn is replaced by another with Eve in the same state, the leads are worked out again,
//! and the result stays if the checker accepts it.

use std::collections::VecDeque;

use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, Weight};
use crate::budget::Budget;
use crate::solve::tuning::proofs::MOST_MERGED;
use crate::verify::proof::{AdamsMove, Contest, Outset, ProofNode, StrategyGraph, SubjectRef};

pub struct Merger<'a> {
    pub automaton: &'a Automaton,
    /// What Eve's weights and Adam's are multiplied by.
    pub factors: (Weight, Weight),
    pub terms: (Contest, Option<Weight>),
    pub outset: &'a Outset,
}

impl Merger<'_> {
    pub fn merged(&self, mut strategy: StrategyGraph, budget: &Budget) -> StrategyGraph {
        while strategy.nodes.len() <= MOST_MERGED && budget.check().is_ok() {
            let nodes = &strategy.nodes;
            let pairs =
                (0..nodes.len()).flat_map(|gone| (0..nodes.len()).map(move |kept| (gone, kept)));
            let alike =
                pairs.filter(|&(gone, kept)| gone != kept && nodes[gone].eve == nodes[kept].eve);
            let holds = |trial: &StrategyGraph| {
                trial
                    .check(
                        SubjectRef::Automaton(self.automaton),
                        self.terms.0,
                        self.terms.1,
                        self.outset,
                        budget,
                    )
                    .is_ok()
            };
            // An ending is shown in full wherever it is met, so nothing is gained by merging those.
            let trials = alike.filter(|&(gone, _)| !nodes[gone].arrows.is_empty());
            let Some(smaller) =
                trials.filter_map(|pair| self.replaced(&strategy, pair)).find(holds)
            else {
                break;
            };
            strategy = smaller;
        }
        strategy
    }

    /// `None` if a listed run is not there, or if the leads keep falling.
    fn replaced(
        &self,
        strategy: &StrategyGraph,
        (gone, kept): (usize, usize),
    ) -> Option<StrategyGraph> {
        let (machine, (hers, his)) = (self.automaton.plain_part(), self.factors);
        let target = |to: usize| if to == gone { kept } else { to };
        let mut queue = VecDeque::new();
        for start in strategy.starts.iter().map(|&start| target(start)) {
            let total = runs::find(&self.outset.eve, strategy.nodes[start].eve)?;
            let lead = |run: &Run| Run::new(run.state, run.weight() * his - total * hers);
            queue.push_back((start, self.outset.runs.iter().map(lead).collect::<Vec<_>>()));
        }
        let (mut places, mut nodes) = (vec![None; strategy.nodes.len()], Vec::<ProofNode>::new());
        for _ in 0..4 * strategy.nodes.len().pow(2) {
            let Some((at, leads)) = queue.pop_front() else {
                for arrow in nodes.iter_mut().flat_map(|node| &mut node.arrows) {
                    arrow.to = places[target(arrow.to)]?;
                }
                let starts = strategy.starts.iter().map(|&start| places[target(start)]);
                return Some(StrategyGraph { starts: starts.collect::<Option<_>>()?, nodes });
            };
            let mut is_lower = places[at].is_none();
            let place = *places[at].get_or_insert(nodes.len());
            if is_lower {
                let unknown =
                    strategy.nodes[at].runs.iter().map(|run| Run::new(run.state, Weight::MAX));
                nodes.push(ProofNode { runs: unknown.collect(), ..strategy.nodes[at].clone() });
            }
            for run in &mut nodes[place].runs {
                let lead = runs::find(&leads, run.state)?;
                is_lower |= lead < run.weight();
                *run = Run::new(run.state, lead.min(run.weight()));
            }
            let (node, true) = (&nodes[place], is_lower) else { continue };
            let AdamsMove::Letter(letter) = node.action else { continue };
            for arrow in &node.arrows {
                let (to, own) = (target(arrow.to), [Run::new(node.eve, 0)]);
                let paid = machine.weight(node.eve, letter, strategy.nodes[to].eve) * hers;
                let sources = if arrow.restarts { &own } else { &node.runs[..] };
                let best = |wanted: &Run| {
                    let ways = sources.iter().filter_map(|run| {
                        let step = machine
                            .on(run.state, letter)
                            .iter()
                            .find(|step| step.to == wanted.state)?;
                        Some(run.weight() + step.weight * his - paid)
                    });
                    Some(Run::new(wanted.state, ways.max()?))
                };
                queue.push_back((
                    to,
                    strategy.nodes[to].runs.iter().map(best).collect::<Option<_>>()?,
                ));
            }
        }
        None
    }
}
