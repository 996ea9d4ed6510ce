//! The energy game in words.

use super::facts::{Closed, EnergyCircuit, EnergyEnding};
use crate::games::common::{Fact, Voice};

impl Fact for EnergyEnding {
    fn words(&self, voice: &Voice<'_>) -> String {
        let Self::Drained(energy) = *self;
        format!("the energy fell to {}", voice.amount(energy))
    }
}

impl Closed {
    /// Whether it is not its sum that is against Eve, but a dip on the way.
    fn is_only_too_deep(&self) -> bool {
        !self.is_repeatable && self.sum.is_none_or(|sum| sum >= 0)
    }

    fn path(&self, voice: &Voice<'_>) -> String {
        voice.path(self.vertices.iter().map(|&vertex| voice.state(vertex)))
    }

    fn balance(&self, voice: &Voice<'_>) -> String {
        match self.sum {
            Some(sum) => format!("sums to {}", voice.amount(sum)),
            None => "has a reset".into(),
        }
    }
}

impl Fact for EnergyCircuit {
    fn words(&self, voice: &Voice<'_>) -> String {
        format!("{}, which {}", self.0.path(voice), self.0.balance(voice))
    }
}

impl Fact for Closed {
    fn words(&self, voice: &Voice<'_>) -> String {
        let cycle = format!("The cycle {} {}", self.path(voice), self.balance(voice));
        if !self.is_only_too_deep() {
            format!("{cycle}, so it favours {}.", self.favours())
        } else if self.drained {
            format!("{cycle}, but Eve had too little energy to get round it.")
        } else {
            format!("{cycle}, but Eve has too little energy to keep going round it.")
        }
    }

    fn brief(&self, _: &Voice<'_>) -> String {
        if self.is_only_too_deep() {
            "A cycle closed that Eve cannot keep repeating.".into()
        } else {
            format!("A cycle closed, in favour of {}.", self.favours())
        }
    }
}
