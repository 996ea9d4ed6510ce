//! The bound at which a game opens.

use super::side::Side;
use crate::automaton::Weight;
use crate::solve::Least;

/// Where a game starts if no bound lets Eve win: large enough for a few rounds.
const HOPELESS_BOUND: Weight = 2;

/// The least with which Eve wins, as far as that is known.
pub fn opening_bound(least: Least) -> Weight {
    match least {
        Least::Exact(bound) => bound,
        Least::Unbounded => HOPELESS_BOUND,
        Least::Unknown { at_least, at_most } => at_most.unwrap_or(at_least),
    }
}

/// The hardest bound with which a person on this side is known to win, if there is one.
pub fn hardest_win(least: Least, side: Side) -> Option<Weight> {
    match (side, least) {
        (Side::Adam, Least::Exact(at_least) | Least::Unknown { at_least, .. }) => {
            (at_least > 0).then_some(at_least - 1)
        }
        (Side::Adam, Least::Unbounded) => Some(HOPELESS_BOUND),
        (_, Least::Exact(bound)) => Some(bound),
        (_, Least::Unknown { at_most, .. }) => at_most,
        (_, Least::Unbounded) => None,
    }
}

/// How a game finds its bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Opening {
    #[default]
    Given,
    Least,
    /// So that the person can just win.
    Winnable,
}

impl Opening {
    pub fn bound(self, least: Least, side: Side) -> Option<Weight> {
        match self {
            Self::Given => None,
            Self::Least => Some(opening_bound(least)),
            Self::Winnable => hardest_win(least, side).or(Some(opening_bound(least))),
        }
    }
}
