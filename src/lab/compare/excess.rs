//! A shortest word on which a run beats a deterministic construction by more than is allowed.
//!
//! Paths in the product are followed one length at a time. A path is dropped if one that is no longer
//! has brought as much to the same pair, so each length keeps at most one path for each pair.

use std::collections::BTreeMap;

use super::search::last_word;
use crate::automaton::{LetterId, StateId};
use crate::budget::{Budget, Exhausted};
use crate::verify::Claim;
use crate::verify::align::Aligned;
use crate::verify::product::{Pairing, ProductMachine};

/// It gives up when it has kept this many paths.
const MOST_PATHS: usize = 4_000_000;

/// Looks at the words with fewer than `limit` letters. It finds none if the construction misses a
/// word of the original.
pub fn shortest_word(
    aligned: &Aligned<'_>,
    claim: Claim,
    limit: usize,
    budget: &Budget,
) -> Result<Option<Vec<LetterId>>, Exhausted> {
    let pairing = ProductMachine::pair(aligned, claim.factors(&aligned.original), budget)?;
    let Pairing::Complete(ProductMachine { machine, .. }) = pairing else { return Ok(None) };
    let budget = budget.portion(MOST_PATHS, usize::MAX);
    let mut meter = budget.meter("looking for a shortest word");

    let mut best = vec![i128::MIN; machine.len()];
    let mut came_from = Vec::new();
    // The pairs that a path of the present length improves, each with that path's last step.
    let mut arrivals: BTreeMap<StateId, Option<(usize, LetterId)>> = BTreeMap::new();
    for &pair in &machine.initial {
        best[pair.index()] = 0;
        arrivals.insert(pair, None);
    }

    for _ in 0..limit {
        if arrivals.is_empty() {
            break;
        }
        let mut paths = Vec::new();
        for (pair, last_step) in std::mem::take(&mut arrivals) {
            let gain = best[pair.index()];
            paths.push((pair, gain, came_from.len()));
            came_from.push(last_step);
            if machine.accepts(pair) && gain > claim.slack().into() {
                return Ok(Some(last_word(&came_from)));
            }
        }
        meter
            .hold(came_from.len(), machine.bytes() + 100 * machine.len() + 32 * came_from.len())?;

        for (pair, gain, path) in paths {
            meter.work(machine.from(pair).len())?;
            for step in machine.from(pair) {
                let gain = gain + i128::from(step.weight);
                if gain > best[step.to.index()] {
                    best[step.to.index()] = gain;
                    arrivals.insert(step.to, Some((path, step.letter)));
                }
            }
        }
    }
    Ok(None)
}
