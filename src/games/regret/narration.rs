//! What the regret game tells a person who plays it.

use std::fmt::Display;

use super::facts::finite;
use super::rules::{Phase, Position, RegretEnding};
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, Ratio, StateId, Weight};
use crate::energy::Player;
use crate::games::common::evidence::{Evidence, Walk, finished};
use crate::games::common::narration::{About, Exhibit, Narrated, WordNote, list_runs};
use crate::games::common::{Fact, Line, Move, Said, Voice};
use crate::solve::Question;
use crate::text::bracket;

/// The regret that best play leads to after a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegretHint {
    Regret { winner: Player, regret: Weight },
    Unbounded,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RegretRemark {
    Standing {
        eve: StateId,
        total: Weight,
        runs: Vec<Run>,
    },
    /// No bound is enough from here.
    Hopeless,
    /// The word's value against Eve's sum, once Adam has stopped.
    Difference {
        value: Weight,
        total: Weight,
    },
}

impl Narrated for Position {
    const ABOUT: About = About {
        key: "regret",
        title: "Regret",
        symbol: 'r',
        least: "Regret",
        energy: Some("Energy: r minus her lag"),
        stops: true,
        rules: &[
            "A run follows a word's letters along the arrows, from a start arrow on. It accepts if it ends in a double box. A word's value is the sum of the weights on its best accepting run.",
            "Eve picks an initial state. Then Adam plays a letter, Eve takes a transition (an arrow) on it, and so on. She does not know the letters to come.",
            "Adam may stop on any accepted word. He wins if the word's value beats Eve's sum by more than r, if her state does not accept, or if she ever cannot move.",
            "Her lag is how far she is behind the best run so far. Only the end counts, so on the way it may be more than r.",
        ],
    };

    const QUESTION: Option<Question> = Some(Question::Regret);

    fn aim(player: Player, r: &dyn Display, voice: &Voice<'_>) -> String {
        if let (Player::Eve, Some(algorithm)) = (player, voice.algorithm) {
            return format!("Eve has no choice: she follows {}.", algorithm.title());
        }
        let plus = if r.to_string() == "0" { String::new() } else { format!(", plus {r}") };
        let ratio = voice.ratio;
        match (player, ratio == Ratio::ONE, voice.signed(1) > 0) {
            (Player::Adam, true, _) => {
                format!("Adam must spell a word whose best run beats Eve's by more than {r}.")
            }
            (Player::Eve, true, _) => {
                format!("Eve must build a run, letter by letter, that ends within {r} of the best.")
            }
            (Player::Adam, _, true) => {
                format!("Adam must spell a word worth more than {ratio} times Eve's sum{plus}.")
            }
            (Player::Eve, _, true) => {
                format!("Eve must hold every word's value to {ratio} times her sum{plus}.")
            }
            (Player::Adam, _, false) => {
                format!("Adam must make Eve pay more than {ratio} times the least cost{plus}.")
            }
            (Player::Eve, _, false) => {
                format!("Eve must pay at most {ratio} times the least cost{plus}.")
            }
        }
    }

    fn why_hopeless(&self) -> Said {
        RegretRemark::Hopeless.said()
    }

    fn hint(&self, shortfall: Weight) -> Said {
        let winner = if shortfall > 0 { Player::Adam } else { Player::Eve };
        finite(shortfall, self)
            .map_or(RegretHint::Unbounded, |regret| RegretHint::Regret { winner, regret })
            .said()
    }

    fn consequence(&self, candidate: Move) -> Option<Said> {
        self.value().filter(|_| candidate == Move::Stop).map(|value| WordNote::Worth(value).said())
    }

    fn refusal(&self, letter: LetterId) -> Option<Said> {
        Some(WordNote::NoWordGoesOn(letter).said())
    }

    fn standing(line: Line<'_, Self>) -> Vec<Said> {
        let now = line.last();
        let standing =
            |eve| RegretRemark::Standing { eve, total: now.total, runs: now.runs.to_vec() }.said();
        now.eve.map(standing).into_iter().collect()
    }

    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit> {
        let (now, played) = (line.last(), line.word());
        let finished = finished(&now.automaton, &played);
        let best = Walk::best(&now.automaton, &finished).map(Evidence::BestRun);
        let eves = Walk::of(Player::Eve, line, &now.automaton)
            .map(|walk| Evidence::Run(Player::Eve, walk));
        let runs = [Some(Evidence::Word { played, finished }), eves, best].into_iter().flatten();
        let compared = matches!(
            now.phase,
            Phase::Over(RegretEnding::WithinBound(_) | RegretEnding::TooMuchRegret(_))
        );
        let value = now.automaton.value(&line.word()).map(|value| now.automaton.signed(value));
        let difference = value.filter(|_| compared).map(|value| Exhibit {
            label: "Difference",
            fact: RegretRemark::Difference { value, total: now.total }.said(),
        });
        runs.map(Evidence::exhibit).chain(difference).collect()
    }
}

impl Fact for RegretHint {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::Regret { winner, regret } => {
                format!("{winner} wins, regret {regret}", regret = voice.amount(regret))
            }
            Self::Unbounded => "Adam wins with every r".into(),
        }
    }
}

impl Fact for RegretRemark {
    fn words(&self, voice: &Voice<'_>) -> String {
        match self {
            Self::Standing { eve, total, runs } => format!(
                "Eve is at {}, and her sum is {}. The best run to each state: {}.",
                voice.state(*eve),
                voice.weight(*total),
                list_runs(runs, "with", voice)
            ),
            Self::Hopeless => "no r is enough from here".into(),
            Self::Difference { value, total } => {
                let (high, low) =
                    if voice.signed(1) > 0 { (*value, *total) } else { (*total, *value) };
                let (above, below) = voice.ratio.fraction();
                let regret = voice.amount(voice.signed(below * high - above * low));
                let factor = if voice.ratio == Ratio::ONE {
                    String::new()
                } else {
                    format!("{} * ", voice.ratio)
                };
                format!(
                    "{} - {factor}{} = {regret}",
                    voice.weight(high),
                    bracket(voice.weight(low))
                )
            }
        }
    }
}
