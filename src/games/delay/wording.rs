//! The delay game in words.

use super::facts::{DelayReason, OutputRange};
use super::rules::DelayEnding;
use crate::games::common::words::EMPTY_LANGUAGE;
use crate::games::common::{Fact, Voice};

impl Fact for DelayEnding {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::EmptyLanguage => EMPTY_LANGUAGE.into(),
            Self::Exact(value) => {
                format!(
                    "her total is the word's value, {}, and a best run stayed in her window",
                    voice.weight(value)
                )
            }
            Self::Stuck(unread) => match unread.dead_ends(voice) {
                Some(moves) => format!("no run in the window can go on: their {moves}"),
                None => format!("no run in the window can read {}", voice.letter(unread.letter)),
            },
            Self::EmptyWindow => {
                format!("every run fell out of the window -{0}..{0}", voice.limit())
            }
            Self::WrongTotal { value, total } => {
                format!(
                    "the word is worth {}, but Eve's total is {}",
                    voice.weight(value),
                    voice.weight(total)
                )
            }
            Self::BestRunLost => {
                "Eve's total is right, but no best run stayed in her window".into()
            }
        }
    }
}

impl Fact for DelayReason {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::ForcedOutput(value) => {
                format!(
                    "Adam could stop here, so her total must be the word's value, {}.",
                    voice.weight(value)
                )
            }
            Self::KeepsEveryRun => "It keeps every run in the window.".into(),
            Self::MakesUpForDrops => {
                "The runs that it keeps make up for those that it drops.".into()
            }
            Self::NoAnswer(unread) => unread.aimed_at().into(),
            Self::WrongTotal => "Eve's total is not the word's value.".into(),
            Self::BestRunLost => "No best run on this word is left in Eve's window.".into(),
            Self::CanPushOut => "Whatever Eve outputs, he can force a win.".into(),
        }
    }
}

impl Fact for OutputRange {
    fn words(&self, voice: &Voice<'_>) -> String {
        let taken =
            self.taken.map(|output| format!(" (say {})", voice.number(output))).unwrap_or_default();
        format!("output {}..{}{taken}", voice.number(self.low), voice.number(self.high))
    }
}
