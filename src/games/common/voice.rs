//! Facts, and the last step, in which they become text.

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::subject::Subject;
use crate::automaton::{LetterId, StateId, Transition, Weight};
#[cfg(test)]
use crate::checks::Checked;
use crate::text::ascii_only;

/// Something that maxplay says, as data. In tests it must come with a check of its truth.
pub trait Fact: Checked + Comparable + Debug + Send + Sync + RefUnwindSafe {
    fn words(&self, voice: &Voice<'_>) -> String;

    /// For a narrow place.
    fn brief(&self, voice: &Voice<'_>) -> String {
        self.words(voice)
    }

    /// Whether it adds nothing for a reader who has just been told `earlier`.
    fn repeats(&self, earlier: &dyn Fact) -> bool {
        self.equals(earlier)
    }

    fn said(self) -> Said
    where
        Self: Sized,
    {
        Arc::new(self)
    }
}

#[cfg(not(test))]
pub trait Checked {}

#[cfg(not(test))]
impl<F> Checked for F {}

pub trait Comparable: Any {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<F: PartialEq + Any> Comparable for F {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

/// A fact of any game.
pub type Said = Arc<dyn Fact>;

/// How arrows are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrows {
    /// For programs, and terminals without Unicode.
    Ascii,
    Drawn,
    /// Screen readers spell arrows out badly, so there they are words.
    Spoken,
}

impl Arrows {
    pub fn on_screen() -> Self {
        if ascii_only() { Self::Ascii } else { Self::Drawn }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Ascii => "->",
            Self::Drawn => "→",
            Self::Spoken => "to",
        }
    }
}

/// What wording needs besides the fact: names, signs, the bound and a style.
#[derive(Clone, Copy, Debug)]
pub struct Voice<'a> {
    pub subject: &'a Subject,
    pub bound: Weight,
    pub arrows: Arrows,
}

impl Voice<'_> {
    pub fn state(&self, state: StateId) -> Cow<'_, str> {
        self.subject.label(state)
    }

    pub fn letter(&self, letter: LetterId) -> Cow<'_, str> {
        self.subject.automaton().map(|automaton| automaton.letter_label(letter)).unwrap_or_default()
    }

    pub fn word(&self, word: &[LetterId]) -> String {
        self.subject.automaton().map(|automaton| automaton.quote(word)).unwrap_or_default()
    }

    pub fn signed(&self, weight: Weight) -> Weight {
        self.subject.signed(weight)
    }

    /// A bound, an energy or a distance.
    pub fn amount(&self, amount: Weight) -> String {
        amount.to_string()
    }

    /// Joins stops with arrows.
    pub fn path(&self, stops: impl IntoIterator<Item = impl Into<String>>) -> String {
        let stops: Vec<String> = stops.into_iter().map(Into::into).collect();
        stops.join(&format!(" {} ", self.arrows.sign()))
    }

    pub fn run(&self, start: StateId, transitions: &[Transition]) -> String {
        let ends = if self.arrows == Arrows::Drawn { ("─", "→") } else { ("--", "-->") };
        let spelt =
            self.subject.automaton().map(|a| a.spell_run(start, transitions, (true, true), ends));
        spelt.unwrap_or_default()
    }
}
