//! Proves least ratios, of a problem or of one algorithm for it.
//!
//! To rule out all ratios below ρ, Adam plays his strategy for a ratio just below ρ, with its leads
//! worked out again at ρ. That passes the checker once the ratio is near enough, since only finitely
//! many quotients occur on the simple paths and cycles of a game.

use std::sync::Arc;

use super::ProofError;
use super::itinerary::{Itinerary, Leg, Station};
use super::runs::{AdamsGoal, Campaign};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, Ratio, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::{
    Algorithm, Determinized, Least, LeastRatio, RatioAnswer, RatioKind, Target, WorstCase,
    find_determinizer,
};
use crate::verify::proof::{
    AdamsMove, BadWords, Contest, Defence, Outset, Rejection, RuledOut, StrategyGraph, SubjectRef,
    Theorem,
};

/// Each try is this many times nearer to the ratio than the one before.
const NEARER: i128 = 16;

/// What an answer claims from each side.
struct TwoSides {
    /// A ratio that suffices, with its regret.
    enough: Option<(Ratio, Weight)>,
    too_small: Option<RuledOut>,
}

/// The claims of the answers that are settled. What both answers claim is listed once.
fn two_sides(answers: &[RatioAnswer; 2]) -> Result<Vec<TwoSides>, ProofError> {
    let mut sides: Vec<TwoSides> = Vec::new();
    for (kind, answer) in RatioKind::ALL.into_iter().zip(answers) {
        let is_strict = kind == RatioKind::Strict;
        let ratio = match answer.least {
            LeastRatio::Unknown { .. } => continue,
            LeastRatio::Unbounded => {
                let too_small = Some(RuledOut { below: None, is_strict });
                sides.push(TwoSides { enough: None, too_small });
                continue;
            }
            LeastRatio::Exact(ratio) => ratio,
        };

        let regret = match answer.regret {
            _ if is_strict => 0,
            Some(Least::Exact(regret) | Least::Unknown { at_most: Some(regret), .. }) => regret,
            _ => return Err(answer.exhausted.map_or(ProofError::NotFound, ProofError::from)),
        };
        let is_listed = sides.iter().any(|earlier| earlier.enough == Some((ratio, regret)));
        let enough = if is_listed { None } else { Some((ratio, regret)) };
        // No ratio is below 1, so that needs no proof.
        let too_small = (ratio > Ratio::ONE).then_some(RuledOut { below: Some(ratio), is_strict });
        sides.push(TwoSides { enough, too_small });
    }
    Ok(sides)
}

/// That each settled answer is the least ratio of its kind.
pub(crate) fn of_problem(
    automaton: &Automaton,
    answers: &[RatioAnswer; 2],
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    let mut theorems = Vec::new();
    let mut earlier: Option<(RuledOut, StrategyGraph)> = None;
    for TwoSides { enough, too_small } in two_sides(answers)? {
        if let Some((ratio, regret)) = enough {
            let target = Target::RegretAt(ratio, regret);
            let Determinized::Found(found) = find_determinizer(automaton, target, budget)? else {
                return Err(ProofError::NotFound);
            };
            let defence = Defence::Determinizer(found);
            theorems.push(Theorem::EveWins(Contest::Regret(ratio), regret, defence));
        }

        let Some(claim) = too_small else { continue };
        // A strategy that wins whatever is added also wins if nothing is.
        let strategy = match earlier.take() {
            Some((competitive, strategy)) if competitive.below == claim.below => strategy,
            _ => rule_out(automaton, claim, budget)?,
        };
        earlier = Some((claim, strategy.clone()));
        theorems.push(Theorem::NoRatio(claim, strategy));
    }
    Ok(theorems)
}

fn rule_out(
    automaton: &Automaton,
    claim: RuledOut,
    budget: &Budget,
) -> Result<StrategyGraph, ProofError> {
    let outset = &Outset::start(SubjectRef::Automaton(automaton), Contest::Regret(Ratio::ONE));
    let bound = if claim.is_strict { Some(0) } else { None };
    let mut nearness = 1;
    loop {
        nearness *= NEARER;
        let near = match claim.below.map(Ratio::fraction) {
            Some((p, q)) => Ratio::new(i128::from(p) * nearness - 1, i128::from(q) * nearness),
            None => Ratio::new(nearness, 1),
        };
        let near = near.map_err(|_| Exhausted::Overflow)?;

        let goal = AdamsGoal { automaton, contest: Contest::Regret(near), bound, outset };
        let campaign = match goal.one_run_campaign(budget)? {
            Some(campaign) => campaign,
            None => goal.many_run_campaign(budget)?.ok_or(ProofError::NotFound)?,
        };
        if let Some(strategy) = carried_over(automaton, campaign, near, claim, budget)? {
            return Ok(strategy);
        }
    }
}

/// The campaign for the ratio `near` as a proof of `claim`, if the checker accepts it.
fn carried_over(
    automaton: &Automaton,
    mut campaign: Campaign,
    near: Ratio,
    claim: RuledOut,
    budget: &Budget,
) -> Result<Option<StrategyGraph>, Exhausted> {
    let (old_eve_factor, old_adam_factor) = near.factors(automaton);
    let (eve_factor, adam_factor) = claim.factors(automaton);
    let reweigh = |leg: Leg, hers: Weight| {
        let his = (leg.gain + hers * old_eve_factor) / old_adam_factor;
        Leg { gain: his * adam_factor - hers * eve_factor, ..leg }
    };
    let old = campaign.itinerary.clone();
    campaign.itinerary.starts = changed_legs(automaton, &old, None, reweigh);
    for (station, before) in campaign.itinerary.stations.iter_mut().zip(&old.stations) {
        station.legs = changed_legs(automaton, &old, Some(before), reweigh);
    }

    let mut itineraries = vec![campaign.itinerary.clone()];
    if claim.is_strict {
        itineraries.push(split_by_eves_sum(automaton, &campaign.itinerary));
    }
    for itinerary in itineraries {
        campaign.itinerary = itinerary;
        if !campaign.itinerary.find_leads(budget)? {
            return Ok(None);
        }
        let strategy = campaign.list_runs(automaton, adam_factor);
        let theorem = Theorem::NoRatio(claim, strategy.clone());
        if passes(&theorem, automaton, budget)? {
            return Ok(Some(strategy));
        }
    }
    Ok(None)
}

/// The legs from a station, or else the starts. `change` gets each with Eve's weight on it.
fn changed_legs(
    automaton: &Automaton,
    itinerary: &Itinerary,
    from: Option<&Station>,
    change: impl Fn(Leg, Weight) -> Leg,
) -> Vec<Leg> {
    let eves_weight = |leg: &Leg| {
        let (to, _) = itinerary.stations[leg.to].at;
        match from {
            Some(&Station { at: (eve, _), action: AdamsMove::Letter(letter), .. }) => {
                automaton.plain_part().weight(eve, letter, to)
            }
            _ => automaton.ends.initial(to),
        }
    };
    let legs = from.map_or(&itinerary.starts, |station| &station.legs);
    legs.iter().map(|leg| change(*leg, eves_weight(leg))).collect()
}

/// Two copies of the itinerary: one while Eve's sum is 0, and one from then on.
fn split_by_eves_sum(automaton: &Automaton, itinerary: &Itinerary) -> Itinerary {
    let count = itinerary.stations.len();
    let in_second_copy = |leg: Leg, _| Leg { to: leg.to + count, ..leg };
    let from_first_copy = |leg: Leg, hers| if hers == 0 { leg } else { in_second_copy(leg, hers) };

    let mut stations = Vec::new();
    for station in &itinerary.stations {
        let legs = changed_legs(automaton, itinerary, Some(station), from_first_copy);
        stations.push(Station { legs, ..*station });
    }
    for station in &itinerary.stations {
        let legs = changed_legs(automaton, itinerary, Some(station), in_second_copy);
        stations.push(Station { legs, ..*station });
    }
    Itinerary { stations, starts: changed_legs(automaton, itinerary, None, from_first_copy) }
}

fn passes(theorem: &Theorem, automaton: &Automaton, budget: &Budget) -> Result<bool, Exhausted> {
    match theorem.check(SubjectRef::Automaton(automaton), budget) {
        Ok(()) => Ok(true),
        Err(Rejection::Flawed(_)) => Ok(false),
        Err(Rejection::Undecided(cause)) => Err(cause),
    }
}

/// That each settled answer is the algorithm's least ratio of its kind.
pub(crate) fn of_algorithm(
    algorithm: &Algorithm,
    answers: &[RatioAnswer; 2],
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    let automaton = Arc::new(algorithm.automaton().trim());
    let mut theorems = Vec::new();
    for TwoSides { enough, too_small } in two_sides(answers)? {
        if let Some((ratio, regret)) = enough {
            theorems.push(Theorem::AlgorithmKeeps(Arc::clone(&automaton), ratio, regret));
        }

        let Some(claim) = too_small else { continue };
        let mut proved = None;
        let worst_cases = answers.iter().rev().filter_map(|answer| answer.worst.as_ref());
        for words in worst_cases.flat_map(|worst| bad_words(algorithm.problem(), worst)) {
            let theorem = Theorem::AlgorithmFails(Arc::clone(&automaton), claim, words);
            if passes(&theorem, algorithm.problem(), budget)? {
                proved = Some(theorem);
                break;
            }
        }
        theorems.push(proved.ok_or(ProofError::NotFound)?);
    }
    Ok(theorems)
}

/// A worst case does not name its rival, so each run that could repeat the loop is offered.
fn bad_words(problem: &Automaton, worst: &WorstCase) -> Vec<BadWords> {
    let (prefix, cycle, rivals_sum) = match worst {
        WorstCase::Word { word, .. } => {
            return vec![BadWords { word: word.clone(), repeated: None }];
        }
        WorstCase::Loop { prefix, word, rival, .. } => (prefix, word, problem.signed(*rival)),
    };
    let machine = problem.plain_part();
    let mut offers = Vec::new();
    for Run { state, .. } in machine.advance_word(&problem.start_runs(), prefix) {
        let around = machine.advance_word(&[Run::new(state, 0)], cycle);
        if runs::find(&around, state).is_some_and(|sum| sum >= rivals_sum) {
            offers.push(BadWords { word: prefix.clone(), repeated: Some((cycle.clone(), state)) });
        }
    }
    offers
}
