//! Lessons: a few sentences beside a position, and a challenge that the engine checks.

use serde::{Deserialize, Serialize};

use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::common::Fact;
use crate::games::{GameKind, Move, Voice};
use crate::play::Play;
use crate::session::Session;
use crate::session::records::Blunder;
use crate::session::side::Side;
use crate::solve::Least;

#[derive(Clone, Debug)]
pub struct Lesson {
    pub title: String,
    /// Never empty.
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LessonStep {
    pub text: String,
    #[serde(with = "crate::classroom::handout::as_replay")]
    pub opening: Play,
    pub side: Side,
    pub task: String,
    pub goal: StepGoal,
    /// Shown once the goal is met.
    pub after: String,
    /// Shown after a failed attempt.
    pub hint: String,
    /// Whether the energy chart is on show.
    pub has_chart: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StepGoal {
    /// The student's side wins the play.
    Win,
    /// Adam stops with Eve at least this far from the word's value.
    Regret(Weight),
    /// Adam stops on a word of exactly this value.
    Value(Weight),
    /// After this many rounds Eve can still force a win.
    Survive(usize),
    /// The bound is set to the least with which Eve wins.
    LeastBound,
    /// The student names the least bound, with the verdicts hidden.
    Guess,
    /// This many different windows are met.
    Windows(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepStatus {
    Open,
    Met,
    Missed(Miss),
}

/// Why an attempt has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// The play is over, or has ended on another word than was asked for.
    Ended,
    ThrewAway(Blunder),
    /// Who wins with the bound that was named.
    Guessed(Weight, Player),
}

impl StepGoal {
    /// Whether it can be met in the game of `opening`, from `side`.
    pub fn fits(self, opening: &Play, side: Side) -> bool {
        let game = opening.game();
        match self {
            Self::Regret(_) => game.kind() == GameKind::Regret,
            Self::Value(_) => game.about().stops,
            Self::Windows(_) => game.automaton().is_some(),
            Self::Win => side != Side::Watch,
            Self::Survive(_) | Self::LeastBound | Self::Guess => true,
        }
    }
}

impl LessonStep {
    /// How far a challenge has come that is not about who wins.
    pub fn standing(&self, play: &Play) -> Option<String> {
        match (self.goal, play.game().automaton()) {
            (StepGoal::Value(_), Some(automaton)) => {
                let word = match &play.word()[..] {
                    [] => "The empty word".into(),
                    word => format!("The word {}", automaton.quote(word)),
                };
                Some(match automaton.value(&play.word()) {
                    Some(value) => format!("{word} is worth {}.", automaton.unit().show(value)),
                    None => format!("{word} has no value: no run on it accepts."),
                })
            }
            (StepGoal::Windows(wanted), _) => {
                Some(format!("Windows met: {}, of the {wanted} wanted.", windows_met(play)))
            }
            _ => None,
        }
    }

    /// The play from its opening.
    pub fn session(&self) -> Session {
        Session::new(self.opening.clone(), self.side)
    }

    /// `least` is the least bound, and `guess` is the student's.
    pub fn progress(
        &self,
        session: &Session,
        least: Option<Least>,
        guess: Option<Weight>,
    ) -> StepStatus {
        let (play, forcing) = (session.play(), session.advice().and_then(|advice| advice.winner));
        let (over, automaton) = (play.winner().is_some(), play.game().automaton());
        let stopped = automaton.filter(|_| play.moves().last() == Some(&Move::Stop));
        let value = stopped.and_then(|automaton| automaton.value(&play.word()));
        let met = match self.goal {
            StepGoal::LeastBound => {
                let found = least == Some(Least::Exact(play.game().bound()));
                return if found { StepStatus::Met } else { StepStatus::Open };
            }
            StepGoal::Guess => {
                return match least.zip(guess) {
                    Some((least, guess)) if least == Least::Exact(guess) => StepStatus::Met,
                    Some((least, guess)) => {
                        least.winner(guess).map_or(StepStatus::Open, |winner| {
                            StepStatus::Missed(Miss::Guessed(guess, winner))
                        })
                    }
                    None => StepStatus::Open,
                };
            }
            StepGoal::Win => {
                play.winner().is_some_and(|winner| self.side.plays(winner))
                    || session.concession().is_some()
            }
            StepGoal::Regret(wanted) => {
                let accepts =
                    automaton.zip(play.view().eve).is_some_and(|(a, eve)| a.is_accepting(eve));
                accepts && value.is_some_and(|value| (value - play.total()).abs() >= wanted)
            }
            StepGoal::Value(wanted) => value == Some(wanted),
            StepGoal::Survive(rounds) => {
                forcing == Some(Player::Eve) && (play.view().round >= rounds || over)
            }
            StepGoal::Windows(wanted) => windows_met(play) >= wanted,
        };
        let needs_the_win =
            matches!(self.goal, StepGoal::Win | StepGoal::Survive(_)) && self.side != Side::Both;
        let blunder = || {
            session
                .records()
                .into_iter()
                .filter_map(|record| record.blunder)
                .find(|b| self.side.plays(b.player))
        };
        match (met, over) {
            (true, _) => StepStatus::Met,
            (false, true) => StepStatus::Missed(Miss::Ended),
            (false, false) => needs_the_win
                .then(blunder)
                .flatten()
                .map_or(StepStatus::Open, |b| StepStatus::Missed(Miss::ThrewAway(b))),
        }
    }

    /// What went wrong, in a sentence.
    pub fn explain(&self, miss: Miss, session: &Session, voice: &Voice<'_>) -> String {
        let (play, symbol) = (session.play(), session.game().about().symbol);
        match (miss, self.goal) {
            (Miss::Guessed(guess, winner), _) => {
                let sequel = if winner == Player::Adam {
                    "Adam can force a win"
                } else {
                    "Eve wins, but less would do"
                };
                format!("With {symbol} = {} {sequel}.", voice.amount(guess))
            }
            (Miss::ThrewAway(blunder), _) => {
                let winner =
                    if blunder.player == Player::Adam { Player::Eve } else { Player::Adam };
                format!("After {}, {winner} can force a win.", blunder.played.words(voice))
            }
            (Miss::Ended, StepGoal::Value(wanted)) => {
                format!("That word is not worth {}.", voice.number(wanted))
            }
            (Miss::Ended, StepGoal::Regret(wanted)) => {
                format!("The play did not end with regret {}.", voice.number(wanted))
            }
            (Miss::Ended, StepGoal::Windows(_)) => "The play ended too soon.".into(),
            (Miss::Ended, _) => {
                play.winner().map(|winner| format!("{winner} has won.")).unwrap_or_default()
            }
        }
    }
}

fn windows_met(play: &Play) -> usize {
    play.trace(play.game().bound()).met().windows.len()
}
