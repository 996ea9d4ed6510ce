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

    fn path_and_balance(&self, voice: &Voice<'_>) -> (String, String) {
        let path = voice.path(self.vertices.iter().map(|&vertex| voice.state(vertex)));
        (
            path,
            self.sum.map_or("has a reset".into(), |sum| format!("sums to {}", voice.amount(sum))),
        )
    }
}

impl Fact for EnergyCircuit {
    fn words(&self, voice: &Voice<'_>) -> String {
        let (path, balance) = self.0.path_and_balance(voice);
        format!("{path}, which {balance}")
    }
}

impl Fact for Closed {
    fn words(&self, voice: &Voice<'_>) -> String {
        let (cycle, why) = self.path_and_balance(voice);
        match self.favours() {
            _ if self.is_only_too_deep() => {
                let lacks = if self.drained {
                    "had too little energy to get round it"
                } else {
                    "has too little energy to keep going round it"
                };
                format!("The cycle {cycle} {why}, but Eve {lacks}.")
            }
            favoured => format!("The cycle {cycle} {why}, so it favours {favoured}."),
        }
    }

    fn brief(&self, _: &Voice<'_>) -> String {
        match self.is_only_too_deep() {
            true => "A cycle closed that Eve cannot keep repeating.".into(),
            false => format!("A cycle closed, in favour of {}.", self.favours()),
        }
    }
}
