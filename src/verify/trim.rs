//! The only view of an automaton that the checkers get.
//!
//! A useless state, with its weights and the letters that only it reads, is not just ignored here.
//! It is gone, so no rule can come to depend on it.

use std::borrow::Cow;

use crate::automaton::Automaton;

/// The useful states, and the letters on the transitions between them. Both keep their order.
pub fn trim_part(automaton: &Automaton) -> Cow<'_, Automaton> {
    let mut is_read = vec![false; automaton.letters().len()];
    for step in automaton.plain_part().steps() {
        is_read[step.letter.index()] = true;
    }

    let all_useful = automaton.states().all(|state| automaton.is_useful(state));
    if all_useful && !is_read.contains(&false) {
        return Cow::Borrowed(automaton);
    }
    Cow::Owned(automaton.filtered(
        |state| automaton.is_useful(state),
        |letter| is_read[letter.index()],
        |_, step| Some(step),
    ))
}
