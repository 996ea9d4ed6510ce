//! Does some run attain the determinizer's value, on every word that it accepts?
//!
//! No run beats the determinizer, so a run that ties with it is at minus its pair's height all
//! the way. That leaves a question about unweighted languages, and also fixes the run's delay.
//!
//! Staying within k of such a run is the k-inclusion of `lem:k-inc_prop`.

use super::align::Aligned;
use super::product::ProductMachine;
use crate::automaton::constructions::Numbering;
use crate::automaton::{LetterId, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

/// A short word that the determinizer accepts, and on which no run ties with it within `delay`.
pub fn uncovered_word(
    aligned: &Aligned<'_>,
    product: &ProductMachine,
    heights: &[Weight],
    delay: Weight,
    budget: &Budget,
) -> Result<Option<Vec<LetterId>>, Exhausted> {
    let machine = &product.machine;
    let height = |pair: StateId| heights[pair.index()];
    let start = machine.initial.iter().copied().filter(|&pair| height(pair) == 0).collect();
    let advance = |pair: StateId, taken: &Step, next: &mut Vec<StateId>| {
        for step in machine.on(pair, taken.letter) {
            let ties = step.weight + height(step.to) == height(pair);
            if ties && height(step.to).abs() <= delay {
                next.push(step.to);
            }
        }
    };
    let ends_well = |pair: StateId| machine.accepts(pair) && height(pair) == 0;
    unaccompanied_word(aligned, start, advance, ends_well, budget)
}

/// Follows a set of companions along the determinizer, and finds a word that it accepts and on
/// which no companion ends well. `advance` adds the successors of one companion.
///
/// This is a subset construction, so it can take exponential time.
pub fn unaccompanied_word(
    aligned: &Aligned<'_>,
    start: Vec<StateId>,
    advance: impl Fn(StateId, &Step, &mut Vec<StateId>),
    ends_well: impl Fn(StateId) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<LetterId>>, Exhausted> {
    let candidate = &aligned.candidate;
    let Some(&initial) = candidate.initial.first() else { return Ok(None) };
    let mut meter = budget.meter("verifying runs");
    let mut bytes = 0;
    let mut positions = Numbering::new();
    positions.number((initial, start));
    let mut came_from = vec![None];

    let mut at = 0;
    while let Some((state, companions)) = positions.keys.get(at).cloned() {
        let ends_badly = candidate.accepts(state) && !companions.iter().any(|&c| ends_well(c));
        if ends_badly || companions.is_empty() {
            let ending = candidate.shortest_suffix(state, &candidate.distances());
            return Ok(Some([word_to(at, &came_from), ending].concat()));
        }

        for step in candidate.from(state) {
            let mut next = Vec::new();
            for &companion in &companions {
                advance(companion, step, &mut next);
            }
            meter.work(companions.len() + next.len())?;
            next.sort_unstable();
            next.dedup();

            let size = 200 + 4 * (next.len() + next.capacity());
            if positions.number((step.to, next)).index() == came_from.len() {
                came_from.push(Some((at, step.letter)));
                bytes += size;
                meter.hold(came_from.len(), bytes)?;
            }
        }
        at += 1;
    }
    Ok(None)
}

fn word_to(mut at: usize, came_from: &[Option<(usize, LetterId)>]) -> Vec<LetterId> {
    let mut word = Vec::new();
    while let Some((before, letter)) = came_from[at] {
        word.push(letter);
        at = before;
    }
    word.reverse();
    word
}
