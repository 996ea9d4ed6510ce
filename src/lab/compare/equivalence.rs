//! Whether two nondeterministic automata give every word the same value.
//!
//! That is undecidable. If one of them can be determinized, `verify` settles it. Otherwise the search
//! goes through the words by length until the budget runs out.

use super::search::{SearchEnd, WordSearch};
use super::{Comparison, Mismatch, SHORTENING_WORK, values};
use crate::automaton::{Automaton, LetterId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::{Determinized, Target, find_determinizer};
use crate::verify::align::Aligned;
use crate::verify::{Claim, Fault, Refusal, verify};

/// Most differences show on a short word, so a brief search comes first.
const FIRST_SEARCH_WORK: u64 = 200_000;
/// Each automaton first gets this many states, so that a hard one does not hold up an easy one.
const FIRST_TRY_STATES: usize = 20_000;

pub fn compare(
    original: &Automaton,
    other: &Automaton,
    budget: &Budget,
) -> Result<Comparison, Exhausted> {
    let aligned = Aligned::new(original, other)?;
    let search = WordSearch::between(&aligned, Claim::Exact);
    let words_below = |limit, work| search.run(search.start(), limit, work, budget);
    match words_below(usize::MAX, FIRST_SEARCH_WORK) {
        SearchEnd::Found(word) => return Ok(differ_on(&aligned, &word, true)),
        SearchEnd::NoWord => return Ok(Comparison::Holds),
        SearchEnd::NoShorterWord | SearchEnd::Stopped { .. } => {}
    }

    match by_determinizing(original, other, budget) {
        SettledEquivalence::Same => return Ok(Comparison::Holds),
        SettledEquivalence::Different(refusal) => {
            let Some(word) = refusal.word.as_ref().and_then(|names| aligned.word(names)) else {
                return Ok(Comparison::Fails(Box::new(Mismatch::new(&aligned, refusal))));
            };
            return Ok(match words_below(word.len(), SHORTENING_WORK) {
                SearchEnd::Found(shorter) => differ_on(&aligned, &shorter, true),
                SearchEnd::NoWord | SearchEnd::NoShorterWord => differ_on(&aligned, &word, true),
                SearchEnd::Stopped { .. } => differ_on(&aligned, &word, false),
            });
        }
        SettledEquivalence::Not => {}
    }

    Ok(match words_below(usize::MAX, u64::MAX) {
        SearchEnd::Found(word) => differ_on(&aligned, &word, true),
        SearchEnd::NoWord | SearchEnd::NoShorterWord => Comparison::Holds,
        SearchEnd::Stopped { cause, holds_below } => {
            let same_up_to = holds_below.checked_sub(1 + aligned.marker_count());
            Comparison::Unknown { cause, same_up_to }
        }
    })
}

enum SettledEquivalence {
    Same,
    Different(Refusal),
    Not,
}

fn by_determinizing(
    original: &Automaton,
    other: &Automaton,
    budget: &Budget,
) -> SettledEquivalence {
    let mut open = vec![(other, original), (original, other)];
    for states in [FIRST_TRY_STATES, usize::MAX] {
        for (one, rest) in std::mem::take(&mut open) {
            let budget = budget.share(3).portion(states, usize::MAX);
            let outcome = match find_determinizer(one, Target::Exact, &budget) {
                Ok(Determinized::Found(found)) => verify(rest, &found, Claim::Exact, &budget),
                // It has no determinizer, whatever the budget.
                Ok(_) => continue,
                Err(cause) => Err(cause),
            };
            match outcome {
                Ok(None) => return SettledEquivalence::Same,
                Ok(Some(refusal)) => return SettledEquivalence::Different(refusal),
                Err(cause) if cause.is_size() => open.push((one, rest)),
                Err(_) => {}
            }
        }
    }
    SettledEquivalence::Not
}

fn differ_on(aligned: &Aligned<'_>, word: &[LetterId], is_shortest: bool) -> Comparison {
    let spelt = aligned.quote(word);
    let show = |value: Weight| aligned.original.unit().show(value);
    let (fault, message) = match values(aligned, word) {
        [Some(first), Some(second)] => (
            Fault::Value,
            format!(
                "On {spelt}, the automaton gives {} but the other gives {}.",
                show(first),
                show(second)
            ),
        ),
        [Some(_), None] => {
            (Fault::Language, format!("The automaton accepts {spelt}, but the other does not."))
        }
        [None, _] => {
            (Fault::Language, format!("The other accepts {spelt}, but the automaton does not."))
        }
    };
    let mismatch = Mismatch::new(aligned, aligned.refusal_on(word, fault, message));
    Comparison::Fails(Box::new(Mismatch { is_shortest, ..mismatch }))
}
