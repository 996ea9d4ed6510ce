//! Puts an automaton and its claimed determinizer on one footing.
//!
//! Both are then trim and count in the same decimal place. Neither has initial or final weights:
//! where either had some, both read a marker letter that carries them. No word's value changes.

use std::borrow::Cow;

use super::trim::trim_part;
use crate::automaton::{Automaton, LetterId, Machine, Markers, Names, Step, Weight};
use crate::budget::Exhausted;

pub struct Aligned<'a> {
    pub original: Cow<'a, Automaton>,
    pub determinizer: Cow<'a, Automaton>,
    /// The determinizer's machine, with the letters of `alphabet` and the original's signs.
    pub candidate: Machine,
    /// The original's letters, then any that only the determinizer has.
    pub alphabet: Names,
    /// The letters that stand for the start and the end of a word, which no person should see.
    begin_marker: Option<LetterId>,
    end_marker: Option<LetterId>,
    /// The markers that only the determinizer needs.
    pub extra: Markers,
    /// How many of the common unit make one of the original's.
    pub finer: Weight,
}

impl<'a> Aligned<'a> {
    pub fn new(original: &'a Automaton, determinizer: &'a Automaton) -> Result<Self, Exhausted> {
        let places = original.places.max(determinizer.places);
        let finer = Weight::pow(10, places - original.places);
        let mut original = with_places(trim_part(original), places)?;
        let mut determinizer = with_places(trim_part(determinizer), places)?;

        if spells_final_weights(&determinizer, &original) {
            original = Cow::Owned(original.ending_on_a_letter());
        } else if spells_final_weights(&original, &determinizer) {
            determinizer = Cow::Owned(determinizer.ending_on_a_letter());
        }

        let needed = original.markers();
        let markers = needed.or(determinizer.markers());
        let extra =
            Markers { begin: markers.begin && !needed.begin, end: markers.end && !needed.end };
        let mut begin_marker = None;
        let mut end_marker = None;
        if markers.any() {
            let taken = joint_alphabet(&original, &determinizer);
            let begin = taken.fresh("^");
            let end = taken.fresh("$");
            original = Cow::Owned(original.spelling_out(markers, [&begin, &end]));
            determinizer = Cow::Owned(determinizer.spelling_out(markers, [&begin, &end]));
            if markers.begin {
                begin_marker = original.letter(&begin);
            }
            if markers.end {
                end_marker = original.letter(&end);
            }
        }

        let alphabet = joint_alphabet(&original, &determinizer);
        let candidate = translated(&determinizer, &original, &alphabet);
        Ok(Self {
            original,
            determinizer,
            candidate,
            alphabet,
            begin_marker,
            end_marker,
            extra,
            finer,
        })
    }

    /// The original's machine.
    pub fn source(&self) -> &Machine {
        &self.original.machine
    }

    pub fn is_begin_marker(&self, letter: LetterId) -> bool {
        self.begin_marker == Some(letter)
    }

    pub fn is_marker(&self, letter: LetterId) -> bool {
        self.is_begin_marker(letter) || self.end_marker == Some(letter)
    }

    /// How many markers each accepted word has.
    pub fn marker_count(&self) -> usize {
        self.begin_marker.iter().chain(&self.end_marker).count()
    }

    /// The word with these letters, between its markers.
    pub fn word(&self, names: &[String]) -> Option<Vec<LetterId>> {
        let mut word = Vec::from_iter(self.begin_marker);
        for name in names {
            word.push(LetterId::new(self.alphabet.find(name)?));
        }
        word.extend(self.end_marker);
        Some(word)
    }

    pub fn letter_name(&self, letter: LetterId) -> &str {
        self.alphabet.get(letter.index())
    }
}

fn with_places(
    automaton: Cow<'_, Automaton>,
    places: u32,
) -> Result<Cow<'_, Automaton>, Exhausted> {
    if automaton.places == places {
        return Ok(automaton);
    }
    Ok(Cow::Owned(automaton.with_places(places)?.into_owned()))
}

/// Earlier releases wrote final weights as a last letter `$`. Whether `speller` does that for the
/// final weights of `weighted`.
fn spells_final_weights(speller: &Automaton, weighted: &Automaton) -> bool {
    let dollar = weighted.letter_names.fresh("$");
    weighted.markers().end && speller.letter_names.find(&dollar).is_some()
}

fn joint_alphabet(first: &Automaton, second: &Automaton) -> Names {
    let mut alphabet = first.letter_names.clone();
    for name in second.letter_names.iter() {
        alphabet.intern(name);
    }
    alphabet
}

/// The machine of `automaton`, with the letters of `alphabet` and the signs of `original`.
fn translated(automaton: &Automaton, original: &Automaton, alphabet: &Names) -> Machine {
    let places = automaton.letter_names.iter().filter_map(|name| alphabet.find(name));
    let letters: Vec<_> = places.map(LetterId::new).collect();

    let mut machine = Machine::new(automaton.initial().to_vec());
    let mut steps = Vec::new();
    for state in automaton.states() {
        for step in automaton.machine.from(state) {
            let weight = original.signed(automaton.signed(step.weight));
            steps.push(Step { letter: letters[step.letter.index()], to: step.to, weight });
        }
        steps.sort_unstable();
        machine.push_state(automaton.is_accepting(state), steps.drain(..));
    }
    machine
}
