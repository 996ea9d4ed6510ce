//! What a solver says about a least bound.

use std::fmt;

use super::Pumping;
use crate::automaton::{Automaton, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Bounds;

/// The least bound with which Eve wins a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Least {
    /// She wins with this bound and with none below it.
    Exact(Weight),
    /// No bound suffices.
    Unbounded,
    /// The budget ran out first.
    Unknown {
        /// The least bound not ruled out.
        at_least: Weight,
        /// A bound proved to suffice, if one was found.
        at_most: Option<Weight>,
    },
}

impl Least {
    /// The bound, if it is known and finite.
    pub fn exact(self) -> Option<Weight> {
        if let Self::Exact(bound) = self { Some(bound) } else { None }
    }
}

impl fmt::Display for Least {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Exact(bound) => bound.to_string(),
            Self::Unbounded => "unbounded".into(),
            Self::Unknown { at_least, at_most: None } => format!("unknown, at least {at_least}"),
            Self::Unknown { at_least, at_most: Some(at_most) } => {
                format!("unknown, at least {at_least} and at most {at_most}")
            }
        })
    }
}

/// A least bound with its grounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The bound.
    pub least: Least,
    /// One sentence on how it was established, or on why it was not.
    pub reason: String,
    /// For an unbounded delay, the words that no deterministic automaton gets right.
    pub witness: Option<Pumping>,
    /// For an unknown bound, what ran out.
    pub exhausted: Option<Exhausted>,
}

impl Answer {
    pub(crate) fn new(least: Least, reason: impl Into<String>) -> Self {
        Self { least, reason: reason.into(), witness: None, exhausted: None }
    }

    pub(crate) fn unknown(bounds: Bounds, cause: Exhausted) -> Self {
        let least = Least::Unknown { at_least: bounds.at_least, at_most: bounds.at_most };
        Self { exhausted: Some(cause), ..Self::new(least, format!("Undecided: {cause}.")) }
    }

    pub(crate) fn ran_out_of_time(&self) -> bool {
        self.exhausted == Some(Exhausted::Time)
    }

    pub(crate) fn for_empty_language() -> Self {
        Self::new(Least::Exact(0), "The language is empty, so Adam has no word to play.")
    }
}

/// Why no determinizer exists.
#[derive(Debug)]
pub(crate) enum Impossible {
    Pumping(Pumping),
    AdamWins(Question, Weight),
}

/// The three measures of an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Joker,
    Regret,
    Delay,
}

impl Question {
    pub const ALL: [Self; 3] = [Self::Joker, Self::Regret, Self::Delay];

    /// Its name in JSON and in conditions.
    pub fn key(self) -> &'static str {
        ["joker", "regret", "delay"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Joker credit", "Regret", "Delay"][self as usize]
    }

    pub fn least(
        self,
        automaton: &Automaton,
        max_delay: Option<Weight>,
        budget: &Budget,
    ) -> Answer {
        match self {
            Self::Joker => super::joker_credit(automaton, budget),
            Self::Regret => super::least_regret(automaton, budget),
            Self::Delay => super::least_delay(automaton, max_delay, budget),
        }
    }

    pub fn decide(
        self,
        automaton: &Automaton,
        bound: Weight,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        match self {
            Self::Joker => super::decide_credit(automaton, bound, budget),
            Self::Regret => super::decide_regret(automaton, bound, budget),
            Self::Delay => super::decide_delay(automaton, bound, budget),
        }
    }
}
