//! What a solver says about a least bound.

use std::fmt;

use super::{Grounds, Pumping, Refutation};
use crate::automaton::{Automaton, Ratio, Unit, Weight};
use crate::budget::Exhausted;
use crate::energy::Bounds;
use crate::energy::Player;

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

    /// The bound in the automaton's own numbers. `Display` counts in its finest decimal place.
    ///
    /// ```
    /// let text = r#"Automaton(initial: ["p"], accepting: ["p"], transitions: [("p", "a", 0.5, "p")])"#;
    /// let least = maxplay::Least::Exact(5);
    /// assert_eq!((least.shown_for(&text.parse()?), least.to_string()), ("0.5".into(), "5".into()));
    /// # Ok::<(), maxplay::FormatError>(())
    /// ```
    pub fn shown_for(self, automaton: &Automaton) -> String {
        self.shown(automaton.unit())
    }

    /// The same for a regret at a ratio, which counts in parts of that place.
    pub fn shown_at(self, automaton: &Automaton, ratio: Ratio) -> String {
        self.shown(ratio.unit(automaton))
    }

    pub(crate) fn shown(self, unit: Unit) -> String {
        match self {
            Self::Exact(bound) => unit.show(bound),
            Self::Unbounded => "unbounded".into(),
            Self::Unknown { at_least, at_most: None } => {
                format!("unknown, at least {}", unit.show(at_least))
            }
            Self::Unknown { at_least, at_most: Some(at_most) } => {
                let at_least = unit.show(at_least);
                format!("unknown, at least {at_least} and at most {}", unit.show(at_most))
            }
        }
    }

    /// Who wins with this bound, if that is known.
    pub(crate) fn winner(self, bound: Weight) -> Option<Player> {
        let (at_least, at_most) = match self {
            Self::Exact(least) => (least, Some(least)),
            Self::Unbounded => return Some(Player::Adam),
            Self::Unknown { at_least, at_most } => (at_least, at_most),
        };
        if bound < at_least {
            Some(Player::Adam)
        } else if at_most.is_some_and(|enough| enough <= bound) {
            Some(Player::Eve)
        } else {
            None
        }
    }
}

impl fmt::Display for Least {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.shown(Unit::WHOLE))
    }
}

/// A least bound with its grounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The bound.
    pub least: Least,
    /// How it was established, or why it was not.
    pub grounds: Grounds,
    /// The grounds in one sentence.
    pub reason: String,
    /// For an unbounded delay, the words that no deterministic automaton gets right.
    pub witness: Option<Pumping>,
    /// The same where the words need a loop within a loop. `witness` is then absent.
    pub limit_witness: Option<Refutation>,
    /// For an unknown bound, what ran out.
    pub exhausted: Option<Exhausted>,
}

impl Answer {
    pub(crate) fn new(least: Least, grounds: Grounds) -> Self {
        let exhausted = if let Grounds::Undecided(cause) = grounds { Some(cause) } else { None };
        Self {
            least,
            reason: grounds.to_string(),
            grounds,
            witness: None,
            limit_witness: None,
            exhausted,
        }
    }

    pub(crate) fn refuted(refutation: Refutation) -> Self {
        let answer = Self::new(Least::Unbounded, Grounds::NotDeterminizable);
        match refutation.into_flat() {
            Ok(flat) => Self { witness: Some(flat), ..answer },
            Err(nested) => Self { limit_witness: Some(nested), ..answer },
        }
    }

    /// Its witness of either kind.
    pub(crate) fn refutation(&self) -> Option<Refutation> {
        self.limit_witness.clone().or_else(|| self.witness.clone().map(Refutation::from))
    }

    pub(crate) fn unknown(bounds: Bounds, cause: Exhausted) -> Self {
        let least = Least::Unknown { at_least: bounds.at_least, at_most: bounds.at_most };
        Self::new(least, Grounds::Undecided(cause))
    }

    /// With its reason in the automaton's own numbers.
    pub(crate) fn about(self, automaton: &Automaton) -> Self {
        Self { reason: self.grounds.clause(automaton.unit()) + ".", ..self }
    }

    pub(crate) fn ran_out_of_time(&self) -> bool {
        self.exhausted == Some(Exhausted::Time)
    }

    pub(crate) fn for_empty_language() -> Self {
        Self::new(Least::Exact(0), Grounds::EmptyLanguage)
    }
}
