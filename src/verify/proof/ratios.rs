//! That no ratio below ρ works, or none at all.
//!
//! Weights are never negative here, so Eve's sum E only grows. With L the lead at ρ, the lead at a
//! smaller ratio A is (A/ρ) L + (1 - A/ρ) E with costs, and L + (ρ - A) E with gains. So it grows
//! without bound if L is bounded below and one of L and E grows. It is above 0 if L is, or if L is 0
//! and E is above 0.
//!
//! Against every ratio, L counts only the run's weights. With costs the same rules then say that the
//! run pays nothing while Eve pays. With gains it is Eve who must earn nothing while the run earns.

use super::flaw::{Rejection, flaw};
use super::moves::{MoveRules, NodeResult, Passage};
use super::pursuit::GraphShape;
use super::{Contest, Outset, RuledOut, StrategyGraph, SubjectRef, graph};
use crate::automaton::{Automaton, Ratio, Semiring};
use crate::budget::Meter;

pub fn check(
    automaton: &Automaton,
    claim: RuledOut,
    strategy: &StrategyGraph,
    meter: &mut Meter,
) -> Result<(), Rejection> {
    automaton.check_for_ratios().map_err(flaw)?;
    let subject = SubjectRef::Automaton(automaton);
    let contest = Contest::Regret(claim.below.unwrap_or(Ratio::ONE));
    let outset = Outset::start(subject, contest);
    strategy.check_shape(&outset)?;

    let (eve_factor, adam_factor) = claim.factors(automaton);
    let rules = MoveRules { subject, contest, strategy, eve_factor, adam_factor };
    let results = rules.examine_all(meter)?;
    let openings = rules.openings(&outset, meter).map_err(|why| why.at("the start"))?;
    let shape = GraphShape::new(strategy, &results);
    shape.check_leads(true)?;
    shape.check_openings(&openings)?;

    if !claim.is_strict
        && let Some(at) =
            results.iter().position(|result| matches!(result, NodeResult::Ended { .. }))
    {
        return Err(flaw("Adam ends here, and a large enough regret would save Eve").at_step(at));
    }
    if claim.below.is_none() && automaton.semiring == Semiring::MaxPlus {
        check_eve_earns_nothing(strategy, &results, &openings, &shape)
    } else {
        check_lead_or_sum_grows(&results, &openings, &shape)
    }
}

fn check_lead_or_sum_grows(
    results: &[NodeResult],
    openings: &[Passage],
    shape: &GraphShape<'_>,
) -> Result<(), Rejection> {
    shape.check_circles(|passage| passage.surplus > 0 || passage.eve_weight != 0)?;

    let is_free = |passage: &Passage| passage.eve_weight == 0;
    let free_starts: Vec<_> = openings.iter().filter(|p| is_free(p)).map(|p| p.to).collect();
    let sum_may_be_zero = graph::reached_from(&shape.successors_by(is_free), &free_starts);
    for (at, result) in results.iter().enumerate() {
        let NodeResult::Ended { lead, eve_weight } = *result else { continue };
        if lead < 0 {
            return Err(flaw("Adam ends here, and his lead is below 0").at_step(at));
        }
        if lead == 0 && eve_weight == 0 && sum_may_be_zero[at] {
            return Err(
                flaw("Adam ends here with no lead, and Eve's sum may still be 0").at_step(at)
            );
        }
    }
    Ok(())
}

fn check_eve_earns_nothing(
    strategy: &StrategyGraph,
    results: &[NodeResult],
    openings: &[Passage],
    shape: &GraphShape<'_>,
) -> Result<(), Rejection> {
    shape.check_circles(|passage| passage.surplus > 0)?;

    let earns = |passage: &&Passage| passage.eve_weight != 0;
    let mut after_earning: Vec<_> = openings.iter().filter(earns).map(|p| p.to).collect();
    for (at, result) in results.iter().enumerate() {
        for &Passage { to, .. } in result.passages().iter().filter(earns) {
            if shape.is_on_circle(at, to) {
                let fault = format!("Eve earns on the arrow to step {to}, which lies on a circle");
                return Err(flaw(fault).at_step(at));
            }
            after_earning.push(to);
        }
    }

    let may_have_earned = graph::reached_from(&strategy.successors(), &after_earning);
    for (at, result) in results.iter().enumerate() {
        let NodeResult::Ended { lead, eve_weight } = *result else { continue };
        if lead <= 0 {
            return Err(flaw("Adam ends here, and his run may have earned nothing").at_step(at));
        }
        if eve_weight != 0 || may_have_earned[at] {
            return Err(flaw("Adam ends here, and Eve may have earned something").at_step(at));
        }
    }
    Ok(())
}
