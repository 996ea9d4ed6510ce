//! The Joker game in words.

use super::facts::{JokerCircuit, JokerReason, Return};
use super::rules::JokerEnding;
use crate::games::common::words::EMPTY_LANGUAGE;
use crate::games::common::{Fact, Voice};
use crate::text::count;

impl Fact for JokerEnding {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::EmptyLanguage => EMPTY_LANGUAGE.into(),
            Self::OutOfLetters => "no letter is left to play".into(),
            Self::Drained(energy) => format!("the energy fell to {}", voice.amount(energy)),
            Self::Stopped => "the word has ended, and the energy never fell below 0".into(),
            Self::Stranded(stranded) => stranded.ending(voice),
        }
    }
}

impl Fact for JokerReason {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::AvoidsStranding(stranded) => stranded.avoided(voice),
            Self::Strands(stranded) => stranded.aimed_at(),
            Self::WinningJoker => "After this joker he can force a win.".into(),
        }
    }
}

impl Fact for Return {
    fn words(&self, voice: &Voice<'_>) -> String {
        let then = voice.amount(self.then);
        let now = voice.amount(self.now);
        let when =
            if self.round == 0 { "the start".into() } else { format!("round {}", self.round) };
        format!(
            "Same position as at {when}, with no less energy ({then} then, {now} now): repeating this for ever is a win for Eve."
        )
    }

    fn brief(&self, _: &Voice<'_>) -> String {
        "Back at an earlier position, with no less energy.".into()
    }
}

impl Fact for JokerCircuit {
    fn words(&self, voice: &Voice<'_>) -> String {
        let pair =
            |&(eve, adam, _): &(_, _, _)| format!("({}, {})", voice.state(eve), voice.state(adam));
        let (.., first_energy) = self.stops[0];
        let (.., last_energy) = self.stops[self.stops.len() - 1];
        let then = voice.amount(first_energy);
        let now = voice.amount(last_energy);
        let jokers = match self.jokers {
            0 => String::new(),
            jokers => format!(" with {}", count(jokers, "joker")),
        };
        format!(
            "the tokens (Eve's, Adam's) go {} on {}{jokers}, and the energy goes from {then} to {now}",
            voice.path(self.stops.iter().map(pair)),
            voice.word(&self.word)
        )
    }
}
