//! What the explorer and the command line ask of a game: its names, its rules in words, and the
//! games next to it.

use super::common::narration::{About, Narrated};
use super::common::{Arrow, Arrows, LARGEST_BOUND, Subject};
use super::game::{Game, GameError};
use super::list::{GameKind, with_game};
use crate::automaton::{Ratio, Semiring};
use crate::energy::Player;
use crate::solve::Question;
use crate::text::{count, shorten};
use std::fmt::Display;

/// A longer title of an algorithm would crowd the bound out of a heading.
const LONGEST_TITLE: usize = 18;

const RULE_OF_COSTS: &str = "In this automaton the weights are costs: the best run is the cheapest, and a run is ahead when it has paid less.";
const RULE_OF_END_WEIGHTS: &str = "A run also earns the weight start:w of the state where it starts, and end:w of the one where Adam stops. In the Joker game that stop is a last round. In the delay game Eve has an output for each.";
const RULE_OF_RATIOS: &str = "At a ratio, Eve may be that many times worse than the best run. With costs, her regret is her cost minus the ratio times the least cost. With gains, it is the word's value minus the ratio times her sum. It may be negative.";

impl GameKind {
    pub(crate) fn about(self) -> &'static About {
        with_game!(self, P => &P::ABOUT)
    }

    /// The question on automata that its least bound answers.
    pub(crate) fn question(self) -> Option<Question> {
        with_game!(self, P => P::QUESTION)
    }
}

impl Subject {
    pub(crate) fn summary(&self) -> String {
        match self {
            Self::Automaton(automaton) => format!(
                "{}, {}, {}",
                count(self.len(), "state"),
                count(automaton.machine.steps().len(), "transition"),
                if automaton.semiring == Semiring::MinPlus { "min-plus" } else { "max-plus" },
            ),
            Self::Arena(_) if self.len() == 1 => "1 vertex".into(),
            Self::Arena(_) => format!("{} vertices", self.len()),
        }
    }

    /// Roughly what it holds in memory, with its names and its trim part.
    pub(crate) fn megabytes(&self) -> usize {
        let steps = match self {
            Self::Automaton(automaton) => 2 * automaton.machine.bytes(),
            Self::Arena(arena) => {
                arena.vertices().map(|vertex| size_of_val(arena.edges(vertex))).sum()
            }
        };
        (steps + 32 * self.len()) >> 20
    }

    pub(crate) fn is_useful_arrow(&self, arrow: &Arrow) -> bool {
        self.is_useful(arrow.from) && self.is_useful(arrow.to)
    }

    /// The games that can be played on it, of which there is at least one.
    pub(crate) fn games(&self) -> Vec<GameKind> {
        GameKind::ALL.iter().copied().filter(|kind| kind.is_played_on(self)).collect()
    }

    /// The game `wanted` with bound 0 if it can be played here, and otherwise the first that can.
    pub(crate) fn game(&self, wanted: Option<GameKind>) -> Game {
        let kind = match wanted {
            Some(kind) if kind.is_played_on(self) => kind,
            _ => self.games()[0],
        };
        Game { subject: self.clone(), kind, bound: 0, ratio: Ratio::ONE, algorithm: None }
    }
}

impl Game {
    pub(crate) fn about(&self) -> &'static About {
        self.kind.about()
    }

    /// Such as "Regret game, r = 1".
    pub(crate) fn title(&self) -> String {
        format!("{}, {} = {}", self.name(), self.about().symbol, self.unit().show(self.bound))
    }

    /// Such as "Regret game at ratio 2", or "Against LRU".
    pub(crate) fn name(&self) -> String {
        let name = match self.algorithm() {
            Some(algorithm) => format!("Against {}", shorten(&algorithm.title(), LONGEST_TITLE)),
            None => format!("{} game", self.about().title),
        };
        if self.ratio == Ratio::ONE { name } else { format!("{name} at ratio {}", self.ratio) }
    }

    pub(crate) fn rules(&self) -> Vec<String> {
        let mut rules = Vec::new();
        if self.automaton().is_some_and(|automaton| automaton.semiring == Semiring::MinPlus) {
            rules.push(RULE_OF_COSTS.into());
        }
        rules.extend(self.about().rules.iter().map(|&rule| String::from(rule)));
        if self.automaton().is_some_and(|automaton| automaton.markers().any()) {
            rules.push(RULE_OF_END_WEIGHTS.into());
        }
        if self.ratio != Ratio::ONE {
            rules.push(RULE_OF_RATIOS.into());
        }
        if let Some(algorithm) = self.algorithm() {
            let title = algorithm.title();
            rules.push(format!("Here Eve has no choice: she makes the moves of {title}."));
        }
        rules
    }

    /// What a player is after, in one line, with `bound` for the bound.
    pub(crate) fn aim(&self, player: Player, bound: impl Display) -> String {
        with_game!(self.kind, P => P::aim(player, &bound, &self.voice(Arrows::Ascii)))
    }

    /// Whether Adam may ever end the word.
    pub(crate) fn has_stop(&self) -> bool {
        self.about().stops || self.automaton().is_some_and(|automaton| automaton.markers().end)
    }

    /// The same at another ratio, with the bound's value kept, or rounded down to the new unit.
    pub(crate) fn moved_to(&self, ratio: Ratio) -> Result<Self, GameError> {
        let bound = i128::from(self.bound) * i128::from(ratio.fraction().1)
            / i128::from(self.ratio.fraction().1);
        self.with_bound(bound.try_into().unwrap_or(LARGEST_BOUND)).at_ratio(ratio)
    }

    pub(crate) fn has_ratios(&self) -> bool {
        Ratio::new(2, 1).is_ok_and(|two| self.moved_to(two).is_ok())
    }

    /// The next game that the subject offers.
    pub(crate) fn next_kind(&self) -> Self {
        let kinds = self.subject.games();
        let at = kinds.iter().position(|&kind| kind == self.kind).unwrap_or(0);
        let kind = kinds[(at + 1) % kinds.len()];
        self.subject.game(Some(kind)).with_bound(self.bound / self.ratio.fraction().1)
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.subject.is_same(&other.subject) && self.has_terms_of(other)
    }

    pub(crate) fn has_terms_of(&self, other: &Self) -> bool {
        self.bound == other.bound && self.has_rules_of(other)
    }
}
