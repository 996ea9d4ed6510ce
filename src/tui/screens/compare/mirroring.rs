//! A comparison as a class is sent it, and a student's copy of it.

use std::sync::Arc;

use super::CompareScreen;
use super::counterpart::match_up;
use super::operand::Role;
use crate::access::Document;
use crate::automaton::Automaton;
use crate::classroom::mirror::{CompareMirror, ComparedPair};
use crate::format::Syntax;
use crate::tui::Context;
use crate::tui::widgets::input::Input;

/// A class is sent both automata on every key.
const MOST_MIRRORED_TRANSITIONS: usize = 2000;

/// `None` if the automaton is too large to send.
pub fn text_for_a_class(automaton: &Automaton) -> Option<String> {
    let size = automaton.machine.len().max(automaton.machine.steps().len());
    if size > MOST_MIRRORED_TRANSITIONS { None } else { automaton.to_ron().ok() }
}

impl CompareScreen {
    pub(super) fn is_exercise(&self) -> bool {
        self.matchup.as_ref().is_ok_and(|matchup| matchup.is_exercise)
    }

    pub(super) fn as_mirror(&self) -> Option<CompareMirror> {
        let pair = ComparedPair {
            original: (self.original.name(), text_for_a_class(&self.original.automaton)?),
            construction: (self.construction.name(), text_for_a_class(self.other())?),
            claim: self.claim.to_string(),
            is_exercise: self.is_exercise(),
        };
        Some(CompareMirror {
            pair,
            typed: self.is_typed.then(|| self.input.text().into()),
            cursor: self.cursor,
            reason_scroll: self.reason_scroll,
            is_on_original: self.focus == Role::Original,
            is_zoomed: self.is_zoomed,
        })
    }

    pub fn of_pair(pair: &ComparedPair, context: &Context) -> Option<Self> {
        let read = |(name, text): &(String, String)| {
            Some((Document::in_memory(name, ""), Arc::new(text.parse::<Automaton>().ok()?)))
        };
        let original = read(&pair.original)?;
        let construction = read(&pair.construction)?;
        let other = (&construction.1, Syntax::Ron);
        let matchup =
            match_up(&original.1, other, &pair.claim.parse().ok()?, pair.is_exercise).ok()?;
        let screen = Self::new(original, construction, matchup.claim, context);
        Some(Self { matchup: Ok(matchup), ..screen })
    }

    /// Takes on the word and the view of a lecturer's screen.
    pub fn reflect(&mut self, mirror: &CompareMirror) {
        match &mirror.typed {
            Some(text) if self.is_typed && text == self.input.text() => {}
            Some(text) => {
                self.input = Input::new(text);
                self.take_typing();
            }
            None => self.is_typed = false,
        }
        self.cursor = mirror.cursor.min(self.trace.word.len());
        self.reason_scroll = mirror.reason_scroll;
        self.focus = if mirror.is_on_original { Role::Original } else { Role::Construction };
        self.is_zoomed = mirror.is_zoomed;
    }
}
