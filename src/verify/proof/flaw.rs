//! The ways in which a check can end badly.

use std::fmt;

use crate::budget::Exhausted;

/// The step at which a proof fails, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    /// Such as "claim 2, step 5".
    pub place: String,
    /// What does not hold there.
    pub message: String,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.place.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", self.place, self.message)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    Flawed(Flaw),
    Undecided(Exhausted),
}

impl From<Exhausted> for Rejection {
    fn from(cause: Exhausted) -> Self {
        Self::Undecided(cause)
    }
}

impl Rejection {
    /// Names the larger part in which the flaw lies.
    pub fn at(mut self, part: impl fmt::Display) -> Self {
        if let Self::Flawed(Flaw { place, .. }) = &mut self {
            *place = if place.is_empty() { part.to_string() } else { format!("{part}, {place}") };
        }
        self
    }

    /// Claims are counted from 1 for a reader.
    pub fn at_claim(self, index: usize) -> Self {
        self.at(format_args!("claim {}", index + 1))
    }

    pub fn at_step(self, step: usize) -> Self {
        self.at(format_args!("step {step}"))
    }
}

pub fn flaw(message: impl fmt::Display) -> Rejection {
    Rejection::Flawed(Flaw { place: String::new(), message: message.to_string() })
}
