//! Does the determinizer have one run on each word?

use super::align::Aligned;
use super::product::ShortestPaths;
use super::{Fault, Refusal};
use crate::automaton::StateId;
use crate::text::quoted;

/// The choice that is nearest to the start, if the determinizer has any.
pub fn nondeterminism(aligned: &Aligned<'_>) -> Option<Refusal> {
    let machine = &aligned.candidate;
    if machine.is_deterministic() {
        return None;
    }

    let name = |state: StateId| quoted(aligned.determinizer.state_name(state));
    let refuse = |word: &[_], cause: String| {
        let message = format!("It is not deterministic: {cause}.");
        Some(aligned.refusal_on(word, Fault::NotDeterministic, message))
    };
    let both_initial = |a, b| format!("both {} and {} are initial", name(a), name(b));
    if let [first, second, ..] = machine.initial[..] {
        return refuse(&[], both_initial(first, second));
    }

    let paths = ShortestPaths::new(machine);
    for &state in &paths.order {
        for (letter, span) in machine.letters(state) {
            let [first, second, ..] = machine.steps()[span] else { continue };
            if aligned.is_begin_marker(letter) {
                return refuse(&[], both_initial(first.to, second.to));
            }
            let mut word = paths.word_to(state);
            word.push(letter);
            let cause = format!(
                "{} has two transitions on {}, so {} has two runs",
                name(state),
                quoted(aligned.letter_name(letter)),
                aligned.quote(&word),
            );
            return refuse(&word, cause);
        }
    }
    unreachable!("every state of a trim automaton is reached")
}
