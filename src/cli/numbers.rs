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
        match unit::fraction(text) {
            Some(number) if allowed.contains(&number) => Ok(Self(number)),
            _ => Err(format!("expected a number from 0 to {LARGEST_BOUND}")),
        }
    }
}

impl Bound {
    pub fn counted_in(self, unit: Unit) -> Result<Weight, String> {
        let why = match unit.count(self.0) {
            Ok(count) if count <= LARGEST_BOUND => return Ok(count),
            Ok(_) => format!("expected at most {}", unit.show(LARGEST_BOUND)),
            Err(why) => why,
        };
        Err(format!("the bound does not fit: {why}"))
    }
}

/// A number in the file's own units, or a string if it is a fraction.
pub fn json(unit: Unit, amount: Weight) -> Value {
    number_or_text(unit.show(amount))
}

pub fn number_or_text(text: String) -> Value {
    text.parse().map_or(Value::String(text), Value::Number)
}
