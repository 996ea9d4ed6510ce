//! The three least bounds of an automaton, as things that can be asked for.

use super::{Answer, joker_credit, least_delay, least_regret};
use crate::automaton::{Automaton, Weight};
use crate::budget::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    Joker,
    Regret,
    Delay,
}

impl Question {
    pub const ALL: [Self; 3] = [Self::Joker, Self::Regret, Self::Delay];

    /// Its name in JSON and in conditions.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Joker => "joker",
            Self::Regret => "regret",
            Self::Delay => "delay",
        }
    }

    pub const fn title(self) -> &'static str {
        match self {
            Self::Joker => "Joker credit",
            Self::Regret => "Regret",
            Self::Delay => "Delay",
        }
    }

    pub fn least(
        self,
        automaton: &Automaton,
        max_delay: Option<Weight>,
        budget: &Budget,
    ) -> Answer {
        match self {
            Self::Joker => joker_credit(automaton, budget),
            Self::Regret => least_regret(automaton, budget),
            Self::Delay => least_delay(automaton, max_delay, budget),
        }
    }
}
