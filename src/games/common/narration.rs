//! What a game tells a person who plays it, and the remarks that several games make.

use std::fmt::Display;

use super::line::Line;
use super::rules::{Move, Rules};
use super::voice::{Fact, Said, Voice};
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, Weight};
use crate::energy::{INFINITE, Player};
use crate::solve::Question;

pub trait Narrated: Rules {
    const ABOUT: About;

    /// The question on automata that its least bound answers.
    const QUESTION: Option<Question>;

    /// What a player is after, in one line.
    fn aim(player: Player, bound: &dyn Display, voice: &Voice<'_>) -> String;

    /// Why no energy would help Eve here.
    fn why_hopeless(&self) -> Said;

    /// What a move leads to, given that Eve then falls short by exactly `shortfall`.
    fn hint(&self, shortfall: Weight) -> Said;

    /// What a legal move does at once, where its description does not say.
    fn consequence(&self, candidate: Move) -> Option<Said>;

    /// Why Adam may not play this letter, in a game that has letters.
    fn refusal(&self, letter: LetterId) -> Option<Said>;

    /// What the panes show of a play that goes on, for those who have none.
    fn standing(line: Line<'_, Self>) -> Vec<Said>;

    /// The facts behind the outcome.
    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit>;
}

#[derive(Debug)]
pub struct About {
    /// Its name on the command line and in JSON.
    pub key: &'static str,
    pub title: &'static str,
    /// The letter for the bound.
    pub symbol: char,
    /// What the least bound is called.
    pub least: &'static str,
    /// The title of the energy chart, if there is energy.
    pub energy: Option<&'static str>,
    /// Whether Adam may end the word.
    pub stops: bool,
    pub rules: &'static [&'static str],
}

/// A line of a result.
#[derive(Clone, Debug)]
pub struct Exhibit {
    pub label: &'static str,
    pub fact: Said,
}

impl Exhibit {
    pub fn line(&self, voice: &Voice<'_>) -> String {
        format!("{}: {}", self.label, self.fact.words(voice))
    }
}

/// Eve's energy against what she needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnergyHint {
    ToSpare(Weight),
    Short(Weight),
    NoEnergyHelps,
}

impl EnergyHint {
    pub fn of(shortfall: Weight) -> Self {
        match shortfall {
            INFINITE => Self::NoEnergyHelps,
            1.. => Self::Short(shortfall),
            _ => Self::ToSpare(-shortfall),
        }
    }
}

impl Fact for EnergyHint {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::ToSpare(spare) => format!("Eve wins, {} to spare", voice.amount(spare)),
            Self::Short(short) => format!("Adam wins, Eve is {} short", voice.amount(short)),
            Self::NoEnergyHelps => "Adam wins, no energy helps".into(),
        }
    }
}

/// Why what Eve needs is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hopeless {
    AnyEnergy,
    /// A reset or a joker would take her savings away, so the credit itself may be too small.
    DespiteResets,
    DespiteJokers,
}

impl Fact for Hopeless {
    fn words(&self, voice: &Voice<'_>) -> String {
        let credit = voice.amount(voice.bound);
        match self {
            Self::AnyEnergy => "no energy helps".into(),
            Self::DespiteResets => format!("no energy helps while resets give only {credit}"),
            Self::DespiteJokers => format!("no energy helps while jokers give only {credit}"),
        }
    }
}

/// The energy after a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EnergyAfter(pub Weight);

impl Fact for EnergyAfter {
    fn words(&self, voice: &Voice<'_>) -> String {
        format!("energy {}", voice.amount(self.0))
    }
}

/// Remarks in the games where Adam spells a word of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordNote {
    /// The value of the word so far.
    Worth(Weight),
    NoWordGoesOn(LetterId),
}

impl Fact for WordNote {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::Worth(value) => format!("word is worth {}", voice.weight(value)),
            Self::NoWordGoesOn(letter) => {
                format!("No accepted word goes on with {}.", voice.letter(letter))
            }
        }
    }
}

/// Such as "p with 3, q with 1".
pub fn list_runs(runs: &[Run], joint: &str, voice: &Voice<'_>) -> String {
    let each =
        |run: &Run| format!("{} {joint} {}", voice.state(run.state), voice.weight(run.weight()));
    runs.iter().map(each).collect::<Vec<_>>().join(", ")
}
