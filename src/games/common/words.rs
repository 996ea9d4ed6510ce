//! The ways in which Eve is stranded, which all games on automata state.

use super::voice::Voice;
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Machine, StateId};

/// The fewest letters with which one of `runs` accepts.
pub fn shortest_ending(machine: &Machine, runs: &[Run]) -> Vec<LetterId> {
    let distances = machine.distances();
    let nearest = runs.iter().map(|run| run.state).min_by_key(|state| distances[state.index()]);
    nearest.map_or_else(Vec::new, |state| machine.shortest_suffix(state, &distances))
}

/// A letter on which some states have no useful transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unread {
    pub letter: LetterId,
    /// Their transitions on it, which a diagram shows though they all lead to useless states.
    pub dead_ends: usize,
}

impl Unread {
    pub fn by(
        automaton: &Automaton,
        states: impl IntoIterator<Item = StateId>,
        letter: LetterId,
    ) -> Self {
        if automaton.is_marker(letter) {
            return Self { letter, dead_ends: 0 };
        }
        let each = states.into_iter().map(|state| automaton.machine.on(state, letter).len());
        Self { letter, dead_ends: each.sum() }
    }

    /// What follows "its" or "whose", unless there is no transition at all.
    pub fn dead_ends(self, voice: &Voice<'_>) -> Option<String> {
        let letter = voice.letter(self.letter);
        match self.dead_ends {
            0 => None,
            1 => Some(format!("only move on {letter} leads to a useless state")),
            _ => Some(format!("moves on {letter} all lead to useless states")),
        }
    }

    /// As a reason for Adam to play the letter.
    pub fn aimed_at(self) -> &'static str {
        match self.dead_ends {
            0 => "Eve has no answer to this letter.",
            _ => "On this letter Eve can go only to useless states.",
        }
    }
}

/// A way to lose that no bound makes up for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stranded {
    CannotRead(StateId, Unread),
    DoesNotAccept(StateId),
}

impl Stranded {
    pub fn on_letter(automaton: &Automaton, eve: StateId, letter: LetterId) -> Self {
        Self::CannotRead(eve, Unread::by(automaton, [eve], letter))
    }

    /// How `runs` would strand an Eve in `eve` at once.
    pub fn by(automaton: &Automaton, eve: StateId, runs: &[Run]) -> Option<Self> {
        let machine = automaton.plain_part();
        let unread =
            machine.next_letters(runs).into_iter().find(|&a| machine.on(eve, a).is_empty());
        if let Some(letter) = unread {
            return Some(Self::on_letter(automaton, eve, letter));
        }
        let rejects = machine.best_accepting(runs).is_some() && !machine.accepts(eve);
        rejects.then_some(Self::DoesNotAccept(eve))
    }

    /// As a reason for Eve to stay away.
    pub fn avoided(self, voice: &Voice<'_>) -> String {
        match self {
            Self::CannotRead(state, unread) => {
                match (voice.state(state), unread.dead_ends(voice)) {
                    (state, Some(moves)) => format!("She avoids {state}, whose {moves}."),
                    (state, None) => format!(
                        "She avoids {state}, which cannot read {}.",
                        voice.letter(unread.letter)
                    ),
                }
            }
            Self::DoesNotAccept(state) => {
                format!("She avoids {}, which does not accept.", voice.state(state))
            }
        }
    }

    /// As the end of a play.
    pub fn ending(self, voice: &Voice<'_>) -> String {
        match self {
            Self::CannotRead(state, unread) => {
                match (voice.state(state), unread.dead_ends(voice)) {
                    (state, Some(moves)) => format!("Eve is at {state}, whose {moves}"),
                    (state, None) => {
                        format!("Eve cannot read {} from {state}", voice.letter(unread.letter))
                    }
                }
            }
            Self::DoesNotAccept(state) => {
                format!(
                    "the word is accepted, but Eve's state {} does not accept",
                    voice.state(state)
                )
            }
        }
    }

    /// As a reason for Adam's move.
    pub fn aimed_at(self) -> String {
        match self {
            Self::CannotRead(_, unread) => unread.aimed_at().into(),
            Self::DoesNotAccept(_) => {
                "The word is accepted, but Eve's state does not accept.".into()
            }
        }
    }
}

pub const EMPTY_LANGUAGE: &str = "no word is accepted, so Adam has nothing to play";
