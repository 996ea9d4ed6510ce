//! Numbers that may be unbounded, and ranges of them.

use std::cmp::Ordering;
use std::fmt;

use num_rational::Ratio;

use crate::automaton::Unit;

/// A value in the file's own units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Amount {
    /// A number less an unbounded value.
    BelowAll,
    Finite(Ratio<i128>),
    Unbounded,
}

impl Amount {
    pub const ZERO: Self = Self::Finite(Ratio::new_raw(0, 1));

    pub fn finite(self) -> Option<Ratio<i128>> {
        if let Self::Finite(number) = self { Some(number) } else { None }
    }

    fn negated(self) -> Self {
        match self {
            Self::BelowAll => Self::Unbounded,
            Self::Finite(number) => Self::Finite(-number),
            Self::Unbounded => Self::BelowAll,
        }
    }

    /// `None` if the sum has no meaning, or would overflow.
    fn plus(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Finite(left), Self::Finite(right)) => {
                let (a, b) = left.into_raw();
                let (c, d) = right.into_raw();
                let above = a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?;
                Self::fraction(above, b.checked_mul(d)?)
            }
            (infinite, Self::Finite(_)) | (Self::Finite(_), infinite) => Some(infinite),
            _ if self == other => Some(self),
            _ => None,
        }
    }

    /// `None` if the product would overflow. Times 0, even an unbounded value is 0.
    fn times(self, other: Self) -> Option<Self> {
        if let (Self::Finite(left), Self::Finite(right)) = (self, other) {
            let above = left.numer().checked_mul(*right.numer())?;
            return Self::fraction(above, left.denom().checked_mul(*right.denom())?);
        }
        if self == Self::ZERO || other == Self::ZERO {
            Some(Self::ZERO)
        } else if (self > Self::ZERO) == (other > Self::ZERO) {
            Some(Self::Unbounded)
        } else {
            Some(Self::BelowAll)
        }
    }

    /// The least `i128` is left out, since it cannot be negated.
    fn fraction(above: i128, below: i128) -> Option<Self> {
        if above == i128::MIN { None } else { Some(Self::Finite(Ratio::new(above, below))) }
    }

    /// As a decimal of at most `places` places if it is one, and otherwise as a fraction.
    pub fn shown(self, places: u32) -> String {
        let Self::Finite(number) = self else { return self.to_string() };
        let one = 10i128.pow(places);
        match number.numer().checked_mul(one / number.denom()) {
            Some(count) if one % number.denom() == 0 => Unit::decimal(places).show(count),
            _ => number.to_string(),
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BelowAll => f.write_str("-unbounded"),
            Self::Finite(number) => number.fmt(f),
            Self::Unbounded => f.write_str("unbounded"),
        }
    }
}

/// What is proved about a value: it lies between these two, which are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: Amount,
    pub high: Amount,
}

impl Interval {
    pub fn exactly(amount: Amount) -> Self {
        Self { low: amount, high: amount }
    }

    pub fn exact(self) -> Option<Amount> {
        if self.low == self.high { Some(self.low) } else { None }
    }

    pub fn negated(self) -> Self {
        Self { low: self.high.negated(), high: self.low.negated() }
    }

    /// `None` if some of the possible sums have no meaning.
    pub fn plus(self, other: Self) -> Option<Self> {
        self.combined(other, Amount::plus)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        self.combined(other, Amount::times)
    }

    /// Sums and products are least and greatest at the ends of both intervals.
    fn combined(self, other: Self, combine: fn(Amount, Amount) -> Option<Amount>) -> Option<Self> {
        let mut result = Self { low: Amount::Unbounded, high: Amount::BelowAll };
        for left in [self.low, self.high] {
            for right in [other.low, other.high] {
                let value = combine(left, right)?;
                result.low = result.low.min(value);
                result.high = result.high.max(value);
            }
        }
        Some(result)
    }

    /// Whether some value of this interval compares in that way with some value of the other.
    pub fn may_compare(self, outcome: Ordering, other: Self) -> bool {
        match outcome {
            Ordering::Less => self.low < other.high,
            Ordering::Equal => self.low <= other.high && other.low <= self.high,
            Ordering::Greater => self.high > other.low,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_holds_every_sum_and_product_of_its_members() {
        let mut amounts = vec![Amount::BelowAll];
        amounts.extend((-4..=4).map(|halves| Amount::Finite(Ratio::new(halves, 2))));
        amounts.push(Amount::Unbounded);
        let mut spans = Vec::new();
        for start in 0..amounts.len() {
            spans.extend((start..amounts.len()).map(|end| &amounts[start..=end]));
        }
        let interval = |span: &[Amount]| Interval { low: span[0], high: span[span.len() - 1] };

        for left in &spans {
            for right in &spans {
                let pairs = || left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b)));
                for combine in [Amount::plus, Amount::times] {
                    let results: Option<Vec<_>> = pairs().map(|(a, b)| combine(a, b)).collect();
                    let expected = results.map(|mut results| {
                        results.sort();
                        interval(&results)
                    });
                    assert_eq!(interval(left).combined(interval(right), combine), expected);
                }
            }
        }
    }
}
