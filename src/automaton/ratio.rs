//! The factor by which Eve may be worse than the best run.

use std::fmt;
use std::str::FromStr;

use super::{Automaton, Semiring, Unit, Weight, unit};

/// Weights are multiplied by both terms, so larger ones could overflow a sum.
const LARGEST_TERM: i128 = 1 << 40;

/// A fraction that is at least 1. It is read from text such as `3/2` or `1.5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ratio(num_rational::Ratio<Weight>);

/// Why there is no such ratio.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RatioError {
    /// It is no fraction, or is below 1.
    #[error("a ratio is at least 1, and is written like 2, 3/2 or 1.5")]
    Malformed,
    /// The automaton has a negative weight on some accepting run.
    #[error(
        "a ratio has no meaning with negative weights: a multiple of a negative sum is a tighter bound, not a looser one"
    )]
    NegativeWeight,
    /// In lowest terms, its numerator is above 2⁴⁰.
    #[error(
        "this ratio is too large or too fine: in lowest terms, its numerator may be at most {LARGEST_TERM}"
    )]
    TooLarge,
}

impl Ratio {
    /// The plain regret game.
    pub const ONE: Self = Self(num_rational::Ratio::new_raw(1, 1));

    /// The fraction in lowest terms.
    pub fn new(numerator: i128, denominator: i128) -> Result<Self, RatioError> {
        if denominator <= 0 || numerator < denominator {
            return Err(RatioError::Malformed);
        }
        let (above, below) = num_rational::Ratio::new(numerator, denominator).into_raw();
        if above > LARGEST_TERM {
            return Err(RatioError::TooLarge);
        }
        Ok(Self(num_rational::Ratio::new_raw(above as Weight, below as Weight)))
    }

    /// The numerator and the denominator, in lowest terms.
    pub fn fraction(self) -> (Weight, Weight) {
        self.0.into_raw()
    }

    pub(crate) fn to_f64(self) -> f64 {
        let (above, below) = self.fraction();
        above as f64 / below as f64
    }

    /// To three places, rounded up or down so that a bound stays true.
    pub(crate) fn decimal(self, round_up: bool) -> String {
        let thousandths = self.0 * 1000;
        let rounded = if round_up { thousandths.ceil() } else { thousandths.floor() };
        Unit::decimal(3).show(rounded.to_integer())
    }

    /// What Eve's sum and the word's value are multiplied by, in max-plus signs. Their difference
    /// is then her regret at this ratio, counted in `self.unit(automaton)`.
    pub(crate) fn factors(self, automaton: &Automaton) -> (Weight, Weight) {
        let (above, below) = self.fraction();
        if automaton.semiring == Semiring::MinPlus { (below, above) } else { (above, below) }
    }

    pub(crate) fn unit(self, automaton: &Automaton) -> Unit {
        self.divide(automaton.unit())
    }

    /// What a regret at this ratio counts in, where weights count in `unit`.
    pub(crate) fn divide(self, unit: Unit) -> Unit {
        Unit { parts: self.fraction().1, ..unit }
    }
}

impl Automaton {
    /// Whether ratios have a meaning for it.
    pub(crate) fn check_for_ratios(&self) -> Result<(), RatioError> {
        let negative = self.useful_part().steps().iter().any(|step| self.signed(step.weight) < 0);
        if negative { Err(RatioError::NegativeWeight) } else { Ok(()) }
    }
}

impl FromStr for Ratio {
    type Err = RatioError;

    fn from_str(text: &str) -> Result<Self, RatioError> {
        let is_numeral = |c: char| c.is_ascii_digit() || c == '.' || c == '/';
        let text = text.trim();
        if text.len() > unit::LONGEST_NUMBER && text.chars().all(is_numeral) {
            return Err(RatioError::TooLarge);
        }
        let (above, below) = unit::fraction(text).ok_or(RatioError::Malformed)?.into_raw();
        Self::new(above, below)
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
