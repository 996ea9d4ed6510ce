//! Puts an automaton and its claimed determinizer on one footing.
//!
//! Both then count in the same decimal place, and neither has initial or final weights: where either
//! had some, both read a marker letter that carries them. No word's value changes.

use std::borrow::Cow;

use crate::automaton::{Automaton, Markers, Weight};
use crate::budget::Exhausted;

pub struct Aligned<'a> {
    pub original: Cow<'a, Automaton>,
    pub determinizer: Cow<'a, Automaton>,
    /// The names of the begin and the end marker, which no person should see.
    pub hidden: Vec<String>,
    /// Those that only the determinizer needs.
    pub extra: Markers,
    /// How many of the common unit make one of the original's.
    pub finer: Weight,
}

impl<'a> Aligned<'a> {
    pub fn new(original: &'a Automaton, determinizer: &'a Automaton) -> Result<Self, Exhausted> {
        let places = original.places.max(determinizer.places);
        let finer = Weight::pow(10, places - original.places);
        let original_written = with_dollar(original.with_places(places)?, determinizer);
        let determinizer = with_dollar(determinizer.with_places(places)?, original);
        let original = original_written;
        let (own, theirs) = (original.markers(), determinizer.markers());
        let extra = Markers { begin: theirs.begin && !own.begin, end: theirs.end && !own.end };
        let markers = own.or(theirs);
        if !markers.any() {
            return Ok(Self { original, determinizer, hidden: Vec::new(), extra, finer });
        }
        let mut taken = original.letter_names.clone();
        determinizer.letter_names.iter().for_each(|name| _ = taken.intern(name));
        let names = ["^", "$"].map(|name| taken.fresh(name));
        let [original, determinizer] = [original, determinizer]
            .map(|automaton| Cow::Owned(automaton.spelling_out(markers, [&names[0], &names[1]])));
        Ok(Self { original, determinizer, hidden: names.into(), extra, finer })
    }
}

/// Earlier releases wrote final weights as a letter `$`. If `other` does, `automaton` follows.
fn with_dollar<'a>(automaton: Cow<'a, Automaton>, other: &Automaton) -> Cow<'a, Automaton> {
    let dollar = other.letter_names.find(&automaton.letter_names.fresh("$"));
    let reads = |dollar| other.machine.steps().iter().any(|step| step.letter.index() == dollar);
    if automaton.ends.has_final() && dollar.is_some_and(reads) {
        Cow::Owned(automaton.ending_on_a_letter())
    } else {
        automaton
    }
}
