//! The regret game in words.

use super::facts::RegretReason;
use super::rules::RegretEnding;
use crate::games::common::words::EMPTY_LANGUAGE;
use crate::games::common::{Fact, Voice};

impl Fact for RegretEnding {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::EmptyLanguage => EMPTY_LANGUAGE.into(),
            Self::WithinBound(regret) => format!(
                "regret {regret} is within r = {}",
                voice.limit(),
                regret = voice.amount(regret)
            ),
            Self::TooMuchRegret(regret) => {
                format!(
                    "regret {regret} is more than r = {}",
                    voice.limit(),
                    regret = voice.amount(regret)
                )
            }
            Self::Stranded(stranded) => stranded.ending(voice),
        }
    }
}

impl Fact for RegretReason {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::AvoidsStranding(stranded) => stranded.avoided(voice),
            Self::Avoids(state, Some(regret)) => {
                format!(
                    "She avoids {}, where Adam forces regret {regret}.",
                    voice.state(state),
                    regret = voice.amount(regret)
                )
            }
            Self::Avoids(state, None) => {
                format!("She avoids {}, where her regret has no bound.", voice.state(state))
            }
            Self::EquallyGood => "Her moves are equally good here.".into(),
            Self::HoldsRegretTo(regret) => {
                format!("It holds her regret to {regret}.", regret = voice.amount(regret))
            }
            Self::Strands(stranded) => stranded.aimed_at(),
            Self::StopsWith(regret) => format!(
                "Stopping now leaves Eve with regret {regret}.",
                regret = voice.amount(regret)
            ),
            Self::StopsEarly { regret, more } => {
                let more = more.map_or("any amount".into(), |more| voice.amount(more));
                format!(
                    "He could force {more} by playing on, but regret {} wins at once.",
                    voice.amount(regret)
                )
            }
            Self::CanForce(Some(regret)) => {
                format!(
                    "Whatever Eve does next, he can force regret {regret}.",
                    regret = voice.amount(regret)
                )
            }
            Self::CanForce(None) => "Whatever Eve does next, he can beat any bound.".into(),
        }
    }
}
