//! What a student is told after a failed attempt.

use super::challenge::{Challenge, Miss, StepGoal};
use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::common::Fact;
use crate::games::{Move, Voice};
use crate::play::Play;
use crate::session::Session;

/// A mistake against the rules of the delay game, which the author's hint is not about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Slip {
    EmptiedWindow,
    /// Adam could stop on a word of this value. Both sums are in max-plus signs.
    WrongTotal {
        value: Weight,
        total_before: Weight,
    },
}

impl Slip {
    /// The slip in the move that follows the first `at`, if there is one.
    fn in_move(play: &Play, at: usize) -> Option<Self> {
        let Move::Output(_) = play.moves()[at] else { return None };
        let after = play.view_at(at + 1);
        match play.game().automaton()?.useful_part().best_accepting(after.runs) {
            Some(value) if value != after.total => {
                Some(Self::WrongTotal { value, total_before: play.view_at(at).total })
            }
            _ if after.window?.is_empty() => Some(Self::EmptiedWindow),
            _ => None,
        }
    }

    fn advice(self, voice: &Voice<'_>) -> String {
        match self {
            Self::EmptiedWindow => format!(
                "No run was within {} of your total. The window shows what an output would keep, before you play it.",
                voice.limit()
            ),
            Self::WrongTotal { value, total_before } => format!(
                "Adam could stop there, so your total had to be the word's value, {}. Outputs add up, and you had {} already.",
                voice.weight(value),
                voice.weight(total_before)
            ),
        }
    }
}

impl Challenge {
    /// What went wrong, in a sentence.
    pub fn explain(&self, miss: Miss, session: &Session, voice: &Voice<'_>) -> String {
        let symbol = session.game().about().symbol;
        match (miss, self.goal) {
            (Miss::Guessed(guess, Player::Adam), _) => {
                format!("With {symbol} = {} Adam can force a win.", voice.amount(guess))
            }
            (Miss::Guessed(guess, Player::Eve), _) => {
                format!("With {symbol} = {} Eve wins, but less would do.", voice.amount(guess))
            }
            (Miss::ThrewAway(blunder), _) => {
                let winner =
                    if blunder.player == Player::Adam { Player::Eve } else { Player::Adam };
                format!("After {}, {winner} can force a win.", blunder.played.words(voice))
            }
            (Miss::OutOfRounds(rounds), _) => format!("It has to be done by round {rounds}."),
            (Miss::Ended, StepGoal::Value(wanted)) => {
                format!("That word is not worth {}.", voice.number(wanted))
            }
            (Miss::Ended, StepGoal::Regret(wanted)) => {
                format!("The play did not end with regret {}.", voice.number(wanted))
            }
            (Miss::Ended, StepGoal::Windows(_)) => "The play ended too soon.".into(),
            (Miss::Ended, _) => match session.play().winner() {
                Some(winner) => format!("{winner} has won."),
                None => String::new(),
            },
        }
    }

    /// How to do better: the author's hint, unless the mistake was of another kind.
    pub fn advise(&self, miss: Miss, session: &Session, voice: &Voice<'_>) -> String {
        if matches!(miss, Miss::ThrewAway(_) | Miss::Ended)
            && let Some(blunder) = self.fatal_blunder(session)
            && let Some(slip) = Slip::in_move(session.play(), blunder.at)
        {
            return slip.advice(voice);
        }
        self.hint.clone()
    }
}
