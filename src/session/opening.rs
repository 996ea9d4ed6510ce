//! The bound at which a game opens.

use super::side::Side;
use crate::automaton::{Ratio, Unit, Weight};
use crate::solve::Least;

/// Where a game starts if no bound lets Eve win: large enough for a few rounds.
fn hopeless(unit: Unit) -> Weight {
    unit.count(2.into()).unwrap_or(2)
}

/// The least with which Eve wins, as far as that is known.
pub fn opening_bound(least: Least, unit: Unit) -> Weight {
    match least {
        Least::Exact(bound) => bound,
        Least::Unbounded => hopeless(unit),
        Least::Unknown { at_least, at_most } => at_most.unwrap_or(at_least),
    }
}

/// The hardest bound with which a person on this side is known to win, if there is one.
pub fn hardest_win(least: Least, side: Side, unit: Unit) -> Option<Weight> {
    match (side, least) {
        (Side::Adam, Least::Exact(at_least) | Least::Unknown { at_least, .. }) => {
            (at_least > 0).then_some(at_least - 1)
        }
        (Side::Adam, Least::Unbounded) => Some(hopeless(unit)),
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
    pub fn bound(self, least: Least, side: Side, unit: Unit) -> Option<Weight> {
        match self {
            Self::Given => None,
            Self::Least => Some(opening_bound(least, unit)),
            Self::Winnable => hardest_win(least, side, unit).or(Some(opening_bound(least, unit))),
        }
    }
}

/// The next ratio up or down among the quarters and thirds below 2, the halves, and `known` ones.
pub fn next_ratio(now: Ratio, up: bool, known: &[Ratio]) -> Ratio {
    let (numerator, denominator) = now.fraction();
    let whole = i128::from(numerator / denominator);
    let mut stops = known.to_vec();
    for parts in [2, 3, 4] {
        for count in parts * (whole - 1)..=parts * (whole + 1) {
            let is_below_two = count < 2 * parts;
            if (parts == 2 || is_below_two)
                && let Ok(stop) = Ratio::new(count, parts)
            {
                stops.push(stop);
            }
        }
    }
    let next = if up {
        stops.into_iter().filter(|&stop| stop > now).min()
    } else {
        stops.into_iter().filter(|&stop| stop < now).max()
    };
    next.unwrap_or(now)
}
