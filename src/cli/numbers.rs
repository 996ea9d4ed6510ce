//! Bounds as they are typed, and amounts in JSON.

use std::str::FromStr;

use num_rational::Ratio;
use serde_json::Value;

use crate::automaton::{Unit, Weight, unit};
use crate::games::LARGEST_BOUND;

/// A regret, credit or delay, before the file has said what unit it counts in.
#[derive(Clone, Copy, Debug)]
pub struct Bound(Ratio<i128>);

impl FromStr for Bound {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let allowed = Ratio::from(0)..=Ratio::from(i128::from(LARGEST_BOUND));
        let number = unit::fraction(text).filter(|number| allowed.contains(number));
        number.map(Self).ok_or_else(|| format!("expected a number from 0 to {LARGEST_BOUND}"))
    }
}

impl Bound {
    pub fn counted_in(self, unit: Unit) -> Result<Weight, String> {
        let too_large = || format!("expected at most {}", unit.show(LARGEST_BOUND));
        let count = unit
            .count(self.0)
            .and_then(|count| (count <= LARGEST_BOUND).then_some(count).ok_or_else(too_large));
        count.map_err(|why| format!("the bound does not fit: {why}"))
    }
}

/// A number in the file's own units, or a string if it is a fraction.
pub fn json(unit: Unit, amount: Weight) -> Value {
    let text = unit.show(amount);
    text.parse().map_or(Value::String(text), Value::Number)
}
