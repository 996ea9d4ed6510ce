//! From a deterministic automaton that is merely close to one that is exact.

use super::determinize::exact;
use crate::automaton::Automaton;
use crate::budget::{Budget, Exhausted};

/// The paper's theorem on r-close automata: the error `automaton - close` is bounded, hence
/// determinizable, and `close` plus the error is exact. `close` must be deterministic and
/// have the same language. `None` means that the error is not determinizable, so not bounded.
pub fn correct_close_determinizer(
    automaton: &Automaton,
    close: &Automaton,
    budget: &Budget,
) -> Result<Option<Automaton>, Exhausted> {
    let Ok(error) = exact(&automaton.plus(-1, close, budget)?, budget)? else {
        return Ok(None);
    };
    let sum = error.minimize(budget)?.plus(1, close, budget)?;
    Ok(Some(automaton.derive("exact determinizer", sum.machine, sum.state_names)))
}
