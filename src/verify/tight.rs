//! Does some run attain the determinizer's value, on every word that it accepts?
//!
//! No run beats the determinizer, so a run that ties with it is at minus its pair's height all
//! the way. That leaves a question about unweighted languages, and also fixes the run's delay.
//!
//! Staying within k of such a run is the k-inclusion of `lem:k-inc_prop`.

use super::product::{Candidate, Paths, Product};
use crate::automaton::constructions::explore;
use crate::automaton::{LetterId, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

/// A short word that the determinizer accepts and on which no run ties within `delay`.
pub fn uncovered_word(
    candidate: &Candidate<'_>,
    product: &Product,
    heights: &[Weight],
    delay: Weight,
    budget: &Budget,
) -> Result<Option<Vec<LetterId>>, Exhausted> {
    let height = |pair: StateId| heights[pair.index()];
    let start = product.machine.initial.iter().copied().filter(|&pair| height(pair) == 0);
    let advance = |pair: StateId, theirs: &Step, next: &mut Vec<StateId>| {
        let ties = |step: &&Step| {
            step.weight + height(step.to) == height(pair) && height(step.to).abs() <= delay
        };
        next.extend(
            product.machine.on(pair, theirs.letter).iter().filter(ties).map(|step| step.to),
        );
    };
    let ends_well = |pair: StateId| product.machine.accepts(pair) && height(pair) == 0;
    unaccompanied_word(candidate, start.collect(), advance, ends_well, budget)
}

/// Follows a set of companions along the determinizer, and finds a word that it accepts
/// and none of them does.
pub fn unaccompanied_word(
    candidate: &Candidate<'_>,
    start: Vec<StateId>,
    advance: impl Fn(StateId, &Step, &mut Vec<StateId>),
    ends_well: impl Fn(StateId) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<LetterId>>, Exhausted> {
    let theirs = &candidate.machine;
    let root = theirs.initial.first().map(|&d| (d, start));
    let (mut failed, mut stored, mut meter) = (false, 0, budget.meter("verifying runs"));
    let mut within_budget = Ok(());
    // A state of this machine "accepts" if it shows the fault. Growth stops at the first.
    let (machine, keys) = explore(root, budget, |(d, companions), numbering, steps| {
        let faulty = companions.is_empty()
            || (theirs.accepts(*d) && !companions.iter().any(|&c| ends_well(c)));
        failed |= faulty;
        for step in theirs.from(*d).iter().filter(|_| !failed && within_budget.is_ok()) {
            let mut next = Vec::new();
            companions.iter().for_each(|&companion| advance(companion, step, &mut next));
            next.sort_unstable();
            next.dedup();
            stored += 8 * next.len();
            steps.push(Step { to: numbering.number((step.to, next)), ..*step });
        }
        within_budget = within_budget.and_then(|()| meter.hold(0, stored));
        faulty
    })?;
    within_budget?;
    Ok(machine.states().find(|&state| machine.accepts(state)).map(|state| {
        let rest = theirs.shortest_suffix(keys[state.index()].0, &theirs.distances());
        [Paths::new(&machine).word_to(state), rest].concat()
    }))
}
