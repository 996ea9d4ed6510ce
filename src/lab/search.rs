//! Looks through random automata, on all cores, for the first that meets a condition.

use std::ops::Range;

use rayon::prelude::*;

use super::error::GenerateError;
use super::random::Shape;
use crate::automaton::Automaton;
use crate::budget::{Budget, Exhausted};

/// Seeds are tried a batch at a time, so that the result does not depend on the threads.
const BATCH: u64 = 512;

/// How a [`search`] went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The least seed that meets the condition, with its automaton.
    pub found: Option<(u64, Automaton)>,
    /// Every seed before this one has been tried.
    pub next_seed: u64,
    /// How many of those ran out of budget.
    pub undecided: u64,
    /// Set if the time ran out or the search was cancelled.
    pub interrupted: Option<Exhausted>,
}

/// Tries the automata of `seeds` in order, on all cores, until `holds` is true of one.
/// The budget's limit on states is for each of them, and its time for them all.
pub fn search(
    shape: &Shape,
    seeds: Range<u64>,
    budget: &Budget,
    holds: impl Fn(&Automaton, &Budget) -> Option<bool> + Sync,
) -> Result<Search, GenerateError> {
    shape.check()?;
    Ok(search_reporting(shape, seeds, budget, holds, |_| ()))
}

/// `report` hears how many seeds have been tried.
pub(crate) fn search_reporting(
    shape: &Shape,
    seeds: Range<u64>,
    budget: &Budget,
    holds: impl Fn(&Automaton, &Budget) -> Option<bool> + Sync,
    report: impl Fn(u64),
) -> Search {
    let mut state = Search { found: None, next_seed: seeds.start, undecided: 0, interrupted: None };
    while state.next_seed < seeds.end {
        let batch = state.next_seed..seeds.end.min(state.next_seed.saturating_add(BATCH));
        let try_seed = |seed| {
            budget.check()?;
            let budget = budget.for_one_of(rayon::current_num_threads());
            let verdict =
                shape.generate(seed).ok().and_then(|automaton| holds(&automaton, &budget));
            // A verdict cut short by the clock says nothing about the seed.
            budget.check()?;
            Ok(verdict)
        };
        let verdicts: Vec<Result<Option<bool>, Exhausted>> =
            batch.clone().into_par_iter().map(try_seed).collect();
        for (seed, verdict) in batch.zip(verdicts) {
            match verdict {
                Err(cause) => return Search { interrupted: Some(cause), ..state },
                Ok(Some(true)) => {
                    let found = shape.generate(seed).ok().map(|automaton| (seed, automaton));
                    return Search { found, next_seed: seed + 1, ..state };
                }
                Ok(Some(false)) => {}
                Ok(None) => state.undecided += 1,
            }
            state.next_seed = seed + 1;
        }
        report(state.next_seed - seeds.start);
    }
    state
}
