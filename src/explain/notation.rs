//! Names and numbers within the sentences of a proof, as plain text or as mathematics in LaTeX.
//!
//! The sentences themselves have no character that LaTeX treats specially, so they need no escaping.

use crate::automaton::{LetterId, StateId, Weight};
use crate::format::tikz::math;
use crate::games::Voice;
use crate::text::elide;

/// A formula is not broken across lines, so a longer name is cut in the middle.
const LONGEST_NAME: usize = 40;

#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub voice: Voice<'a>,
    pub is_latex: bool,
}

/// A name as a formula.
pub fn latex_name(name: &str) -> String {
    format!("${}$", math::name(&elide(name, LONGEST_NAME)))
}

impl Notation<'_> {
    /// `text` has only numbers, signs and single letters, such as `c - 2`.
    pub fn formula(self, text: String) -> String {
        if self.is_latex { format!("${text}$") } else { text }
    }

    pub fn state(self, state: StateId) -> String {
        if self.is_latex {
            latex_name(self.voice.subject.name(state))
        } else {
            self.voice.state(state).into_owned()
        }
    }

    pub fn letter(self, letter: LetterId) -> String {
        let name = self.voice.letter(letter);
        if self.is_latex { latex_name(&name) } else { name.into_owned() }
    }

    pub fn word(self, word: &[LetterId]) -> String {
        match self.voice.subject.automaton() {
            Some(automaton) if self.is_latex => {
                let letters = automaton.without_markers(word).into_iter();
                self.formula(math::word(letters.map(|letter| automaton.letter_name(letter))))
            }
            _ => self.voice.word(word),
        }
    }

    pub fn amount(self, amount: Weight) -> String {
        self.formula(self.voice.amount(amount))
    }

    pub fn weight(self, weight: Weight) -> String {
        self.formula(self.voice.weight(weight))
    }
}
