//! What a game must be able to say, and the fixed words about it.

use std::fmt::Display;

use super::judge::Rating;
use super::line::Line;
use super::rules::{Move, Rules};
use super::voice::{Said, Voice};
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::Player;

/// The facts that a game can state. None of them holds text.
pub trait Facts: Rules {
    /// Why the play is over.
    fn ending(&self) -> Option<Said>;

    /// Why no energy would help Eve here.
    fn why_hopeless(&self) -> Said;

    /// What a move leads to, given that Eve then falls short by exactly `shortfall`.
    fn hint(&self, shortfall: Weight) -> Said;

    /// Why Eve, who wins, makes this choice.
    fn why_eve_wins(choice: &Choice<'_, Self>) -> Said;

    /// Why Eve, who loses, makes this choice, if the game has a reason of its own.
    fn why_eve_resists(choice: &Choice<'_, Self>) -> Option<Said>;

    fn why_adam_wins(choice: &Choice<'_, Self>) -> Said;

    /// What a legal move does at once, where its description does not say.
    fn consequence(&self, candidate: Move) -> Option<Said>;

    /// Why Adam may not play this letter, in a game that has letters.
    fn refusal(&self, letter: LetterId) -> Option<Said>;

    /// What the panes show of a play that goes on, for those who have none.
    fn standing(line: Line<'_, Self>) -> Vec<Said>;

    /// The facts behind the outcome.
    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit>;

    /// The cycle that the last move closed, in a game that cycles decide.
    fn cycle(line: Line<'_, Self>) -> Option<Cycle>;

    /// What Eve loses each time that `stretch`, which ends where it begins, is repeated.
    fn loss_around(stretch: Line<'_, Self>) -> Option<Loss>;
}

/// The fixed words about a game.
pub trait Wording {
    const ABOUT: About;

    /// What a player is after, in one line.
    fn aim(player: Player, bound: &dyn Display, voice: &Voice<'_>) -> String;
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

/// A move that the computer has picked, among the others.
#[derive(Debug)]
pub struct Choice<'a, P> {
    pub line: Line<'a, P>,
    pub ratings: &'a [Rating],
    pub chosen: &'a Rating,
    /// The position after it.
    pub next: P,
}

impl<P> Choice<'_, P> {
    /// The worst of Eve's other moves, if it loses and is worse than the chosen one.
    pub fn pitfall(&self) -> Option<&Rating> {
        let worst = self.ratings.iter().max_by_key(|rating| rating.worth.at_least)?;
        (worst.worth.at_least > self.chosen.worth.at_most.max(0)).then_some(worst)
    }

    pub fn is_indifferent(&self) -> bool {
        let bounds = |rating: &Rating| (rating.worth.at_least, rating.worth.at_most);
        self.chosen.worth.exact().is_some()
            && self.ratings.iter().all(|rating| bounds(rating) == bounds(self.chosen))
    }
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

#[derive(Clone, Debug)]
pub struct Cycle {
    pub favours: Player,
    pub remark: Said,
    /// The cycle itself, for a result.
    pub shown: Said,
}

/// What a repetition costs Eve.
#[derive(Clone, Copy, Debug)]
pub struct Loss {
    pub amount: Weight,
    /// The state of the run that gains it, if that run is not yet the best.
    pub laggard: Option<StateId>,
}
