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
        let has_costs = voice.signed(1) < 0;
        match player {
            Player::Adam if ratio == Ratio::ONE => {
                format!("Adam must spell a word whose best run beats Eve's by more than {r}.")
            }
            Player::Eve if ratio == Ratio::ONE => {
                format!("Eve must build a run, letter by letter, that ends within {r} of the best.")
            }
            Player::Adam if has_costs => {
                format!("Adam must make Eve pay more than {ratio} times the least cost{plus}.")
            }
            Player::Eve if has_costs => {
                format!("Eve must pay at most {ratio} times the least cost{plus}.")
            }
            Player::Adam => {
                format!("Adam must spell a word worth more than {ratio} times Eve's sum{plus}.")
            }
            Player::Eve => {
                format!("Eve must hold every word's value to {ratio} times her sum{plus}.")
            }
        }
    }

    fn why_hopeless(&self) -> Said {
        RegretRemark::Hopeless.said()
    }

    fn hint(&self, shortfall: Weight) -> Said {
        let winner = if shortfall > 0 { Player::Adam } else { Player::Eve };
        match finite(shortfall, self) {
            Some(regret) => RegretHint::Regret { winner, regret }.said(),
            None => RegretHint::Unbounded.said(),
        }
    }

    fn consequence(&self, candidate: Move) -> Option<Said> {
        if candidate != Move::Stop {
            return None;
        }
        Some(WordNote::Worth(self.value()?).said())
    }

    fn refusal(&self, letter: LetterId) -> Option<Said> {
        Some(WordNote::NoWordGoesOn(letter).said())
    }

    fn standing(line: Line<'_, Self>) -> Vec<Said> {
        let now = line.last();
        let Some(eve) = now.eve else { return Vec::new() };
        vec![RegretRemark::Standing { eve, total: now.total, runs: now.runs.to_vec() }.said()]
    }

    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit> {
        let now = line.last();
        let played = line.word();
        let value = now.automaton.value(&played);
        let finished = finished(&now.automaton, &played);
        let best = Walk::best(&now.automaton, &finished);

        let mut exhibits = vec![Evidence::Word { played, finished }.exhibit()];
        if let Some(hers) = Walk::of(Player::Eve, line, &now.automaton) {
            exhibits.push(Evidence::Run(Player::Eve, hers).exhibit());
        }
        if let Some(best) = best {
            exhibits.push(Evidence::BestRun(best).exhibit());
        }
        if let Phase::Over(RegretEnding::WithinBound(_) | RegretEnding::TooMuchRegret(_)) =
            now.phase
            && let Some(value) = value
        {
            let value = now.automaton.signed(value);
            let fact = RegretRemark::Difference { value, total: now.total }.said();
            exhibits.push(Exhibit { label: "Difference", fact });
        }
        exhibits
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
