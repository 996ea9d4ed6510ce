//! Facts, and the last step, in which they become text.

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::subject::Subject;
use crate::automaton::{LetterId, Ratio, StateId, Weight};
#[cfg(test)]
use crate::checks::Checked;
use crate::solve::Algorithm;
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
    pub ratio: Ratio,
    /// The algorithm that Eve follows.
    pub algorithm: Option<&'a Algorithm>,
    pub arrows: Arrows,
}

impl Voice<'_> {
    pub fn state(&self, state: StateId) -> Cow<'_, str> {
        self.subject.label(state)
    }

    pub fn letter(&self, letter: LetterId) -> Cow<'_, str> {
        match self.subject.automaton() {
            Some(automaton) if letter == automaton.begin_marker() => "the start".into(),
            Some(automaton) if letter == automaton.end_marker() => "the end".into(),
            Some(automaton) => automaton.letter_label(letter),
            None => Cow::default(),
        }
    }

    pub fn word(&self, word: &[LetterId]) -> String {
        self.subject.automaton().map(|automaton| automaton.quote(word)).unwrap_or_default()
    }

    pub fn signed(&self, weight: Weight) -> Weight {
        self.subject.signed(weight)
    }

    /// A bound, an energy or a regret, which at a ratio may be a fraction.
    pub fn amount(&self, amount: Weight) -> String {
        self.ratio.divide(self.subject.unit()).show(amount)
    }

    /// A weight or a sum that is in the subject's own signs already.
    pub fn number(&self, weight: Weight) -> String {
        self.subject.unit().show(weight)
    }

    /// A weight or a sum in max-plus signs.
    pub fn weight(&self, weight: Weight) -> String {
        self.number(self.signed(weight))
    }

    /// The same with a plus sign, for a difference.
    pub fn gap(&self, weight: Weight) -> String {
        format!("{}{}", if self.signed(weight) > 0 { "+" } else { "" }, self.weight(weight))
    }

    pub fn limit(&self) -> String {
        self.amount(self.bound)
    }

    /// Joins stops with arrows.
    pub fn path(&self, stops: impl IntoIterator<Item = impl Into<String>>) -> String {
        let stops: Vec<String> = stops.into_iter().map(Into::into).collect();
        stops.join(&format!(" {} ", self.arrows.sign()))
    }
}
