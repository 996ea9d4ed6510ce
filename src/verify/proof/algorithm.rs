//! That a given algorithm has no ratio below ρ, or none at all.
//!
//! Say that a word is *bad* if the worse side's sum on it is above 0, and at least ρ times the better
//! side's. With costs the worse side is the algorithm, and with gains the rival run has the larger
//! sum. At any smaller ratio the algorithm falls behind on such a word. So one accepted bad word rules
//! those ratios out if nothing may be added. If the algorithm and a useful run both return to their
//! states on a bad word, it can be repeated, and that rules them out whatever is added.

use std::collections::BTreeMap;

use super::flaw::{Rejection, flaw};
use super::{BadWords, RuledOut};
use crate::automaton::{Automaton, LetterId, Machine, Semiring, StateId};
use crate::budget::{Budget, Meter};

/// The best sum to each state, in max-plus signs.
type BestSums = BTreeMap<StateId, i128>;

pub fn check(
    problem: &Automaton,
    algorithm: &Automaton,
    claim: RuledOut,
    words: &BadWords,
    budget: &Budget,
) -> Result<(), Rejection> {
    problem.check_for_ratios().map_err(flaw)?;
    let (machine, images) = match problem.embed(algorithm, budget)? {
        Ok(embedding) => embedding,
        Err(refusal) => return Err(flaw(refusal.message.trim_end_matches('.')).at("the algorithm")),
    };
    let meter = &mut budget.meter(super::STAGE);

    // The algorithm has the initial and final weights of the states that its own stand for.
    let first_weight = |state: StateId| Some(problem.ends.initial(images[state.index()]?).into());
    let last_weight = |state: StateId| problem.ending(images[state.index()]?);
    let start = machine.initial.iter().filter_map(|&state| Some((state, first_weight(state)?)));
    let rivals = problem.start_runs().into_iter().map(|run| (run.state, run.weight().into()));

    let reached = read(&machine, start.collect(), &words.word, meter)?;
    let rivals = read(problem.plain_part(), rivals.collect(), &words.word, meter)?;
    let Some((&state, &sum)) = reached.first_key_value() else {
        return Err(flaw("the algorithm cannot read the word"));
    };

    let Some((cycle, rival)) = &words.repeated else {
        if !claim.is_strict {
            return Err(flaw("one word rules out only strict ratios, so this needs a loop"));
        }
        let ended =
            |(&state, sum): (&StateId, &i128)| Some(sum + i128::from(problem.ending(state)?));
        let (Some(last), Some(best)) = (last_weight(state), rivals.iter().filter_map(ended).max())
        else {
            return Err(flaw("the word is not accepted"));
        };
        return check_bad(problem.semiring, claim, sum + i128::from(last), best);
    };

    if !rivals.contains_key(rival) {
        return Err(flaw("no run reaches the rival's state on the word"));
    }
    let around = read(&machine, BestSums::from([(state, 0)]), cycle, meter)?;
    let Some(&algorithms_sum) = around.get(&state) else {
        return Err(flaw("the algorithm does not return to its state on the loop"));
    };
    let around = read(problem.plain_part(), BestSums::from([(*rival, 0)]), cycle, meter)?;
    let Some(&rivals_sum) = around.get(rival) else {
        return Err(flaw("the rival does not return to its state on the loop"));
    };
    check_bad(problem.semiring, claim, algorithms_sum, rivals_sum)
}

fn read(
    machine: &Machine,
    mut sums: BestSums,
    word: &[LetterId],
    meter: &mut Meter,
) -> Result<BestSums, Rejection> {
    for &letter in word {
        let mut next = BestSums::new();
        for (from, sum) in sums {
            let steps = machine.on(from, letter);
            meter.work(steps.len())?;
            for step in steps {
                let sum = sum + i128::from(step.weight);
                let best = next.entry(step.to).or_insert(sum);
                *best = sum.max(*best);
            }
        }
        sums = next;
    }
    Ok(sums)
}

/// The sums are in max-plus signs.
fn check_bad(
    semiring: Semiring,
    claim: RuledOut,
    algorithms_sum: i128,
    rivals_sum: i128,
) -> Result<(), Rejection> {
    let (larger, smaller) = match semiring {
        Semiring::MinPlus => (-algorithms_sum, -rivals_sum),
        Semiring::MaxPlus => (rivals_sum, algorithms_sum),
    };
    let reaches_the_ratio = match claim.below {
        Some(ratio) => {
            let (numerator, denominator) = ratio.fraction();
            larger * i128::from(denominator) >= smaller * i128::from(numerator)
        }
        None => smaller == 0,
    };
    if larger > 0 && reaches_the_ratio {
        Ok(())
    } else {
        Err(flaw("the algorithm does not do that badly against the rival"))
    }
}
