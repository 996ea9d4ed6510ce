//! Adam's wins in the regret, Joker and energy games. `moves.rs` has the rules for each node, and
//! these are the rules for the graph as a whole.
//!
//! Surplus is carried along. Every circle has some, so on an endless play a lead grows without
//! bound. That drains Eve's energy, or lets Adam finish on that run's shortest accepting suffix.
//!
//! Where no ending that compares a lead with the bound can follow, the size of a lead does not
//! matter. An arrow that leads there and lies on no circle only has to show that the runs exist.

use super::flaw::{Rejection, flaw};
use super::moves::{MoveRules, NodeResult, Passage};
use super::{Contest, Outset, StrategyGraph, SubjectRef, graph};
use crate::automaton::{Ratio, Weight};
use crate::budget::Meter;

pub fn check(
    subject: SubjectRef<'_>,
    contest: Contest,
    bound: Option<Weight>,
    strategy: &StrategyGraph,
    outset: &Outset,
    meter: &mut Meter,
) -> Result<(), Rejection> {
    let ratio = if let Contest::Regret(ratio) = contest { ratio } else { Ratio::ONE };
    let (eve_factor, adam_factor) = match subject {
        SubjectRef::Automaton(automaton) => ratio.factors(automaton),
        SubjectRef::Arena(_) => (1, 1),
    };
    let rules = MoveRules { subject, contest, strategy, eve_factor, adam_factor };
    let results = rules.examine_all(meter)?;

    for (at, result) in results.iter().enumerate() {
        if let NodeResult::Ended { lead, .. } = *result
            && bound.is_none_or(|bound| lead <= bound.into())
        {
            return Err(flaw("Adam ends here, and his lead is not above the bound").at_step(at));
        }
    }

    let shape = GraphShape::new(strategy, &results);
    shape.check_leads(ratio != Ratio::ONE)?;
    shape.check_circles(|passage| passage.surplus > 0)?;
    let openings = rules.openings(outset, meter).map_err(|why| why.at("the start"))?;
    shape.check_openings(&openings)
}

/// Where the circles of a graph are, and where the size of a lead matters.
pub struct GraphShape<'a> {
    results: &'a [NodeResult],
    component: Vec<usize>,
    /// For each node, whether an ending that compares a lead with the bound can follow.
    lead_matters: Vec<bool>,
}

impl<'a> GraphShape<'a> {
    pub fn new(strategy: &StrategyGraph, results: &'a [NodeResult]) -> Self {
        let successors = strategy.successors();
        let compares = |&at: &usize| matches!(results[at], NodeResult::Ended { .. });
        let endings: Vec<_> = (0..results.len()).filter(compares).collect();
        let lead_matters = graph::leads_to(&successors, &endings);
        Self { results, component: graph::components(&successors), lead_matters }
    }

    pub fn is_on_circle(&self, from: usize, to: usize) -> bool {
        self.component[from] == self.component[to]
    }

    /// Wherever it matters, an arrow must bring the leads that the next node claims.
    pub fn check_leads(&self, is_at_a_ratio: bool) -> Result<(), Rejection> {
        for (at, result) in self.results.iter().enumerate() {
            for &Passage { to, restarts, surplus, .. } in result.passages() {
                let on_circle = self.is_on_circle(at, to);
                let refuse =
                    |fault| Err(flaw(format!("the arrow to step {to} {fault}")).at_step(at));
                if restarts && on_circle {
                    return refuse(
                        "restarts Adam's run on a circle, which wipes out what he has gained",
                    );
                }
                // At a ratio, how far Eve's own run is ahead of her depends on the whole past.
                if restarts && is_at_a_ratio && self.lead_matters[to] {
                    return refuse(
                        "branches off from Eve's run at a ratio, and the size of the lead matters later",
                    );
                }
                if surplus < 0 && (on_circle || self.lead_matters[to]) {
                    return refuse("leaves a run less far ahead than that step claims");
                }
            }
        }
        Ok(())
    }

    /// Every circle must have an arrow that `gains`.
    pub fn check_circles(&self, gains: impl Fn(&Passage) -> bool) -> Result<(), Rejection> {
        match graph::node_on_a_circle(&self.successors_by(|passage| !gains(passage))) {
            Some(at) => {
                Err(flaw("Eve can come round to this step again and lose nothing").at_step(at))
            }
            None => Ok(()),
        }
    }

    pub fn check_openings(&self, openings: &[Passage]) -> Result<(), Rejection> {
        for &Passage { to, surplus, .. } in openings {
            if surplus < 0 && self.lead_matters[to] {
                let fault = format!("a run is less far ahead than step {to} claims");
                return Err(flaw(fault).at("the start"));
            }
        }
        Ok(())
    }

    /// The graph with only the arrows that are `kept`.
    pub fn successors_by(&self, kept: impl Fn(&Passage) -> bool) -> Vec<Vec<usize>> {
        let successors = |result: &NodeResult| {
            let passages = result.passages().iter().filter(|passage| kept(passage));
            passages.map(|passage| passage.to).collect()
        };
        self.results.iter().map(successors).collect()
    }
}
