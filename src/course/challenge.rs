//! A step that is played: a few sentences beside a position, and a goal that the engine checks.

use serde::{Deserialize, Serialize};

use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::{GameKind, Move};
use crate::play::Play;
use crate::session::Session;
use crate::session::records::Blunder;
use crate::session::side::Side;
use crate::solve::Least;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Challenge {
    pub text: String,
    #[serde(with = "crate::classroom::handout::as_replay")]
    pub opening: Play,
    pub side: Side,
    pub task: String,
    pub goal: StepGoal,
    /// The attempt fails if the goal is not met by the end of this round.
    pub most_rounds: Option<usize>,
    /// Shown once the goal is met.
    pub after: String,
    /// Shown after a failed attempt.
    pub hint: String,
    /// Whether the energy chart is on show.
    pub has_chart: bool,
    /// What the editor opens with, in an exercise. If it is empty, an automaton without transitions.
    #[serde(default)]
    pub start: String,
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
    /// The student builds a deterministic automaton with the same values.
    Determinizer,
    /// The student builds an algorithm with the game's ratio and bound.
    Algorithm,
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
    /// The goal was not met by the end of this round.
    OutOfRounds(usize),
    /// Who wins with the bound that was named.
    Guessed(Weight, Player),
}

impl StepGoal {
    /// Whether the moves of a play meet it.
    pub fn is_played(self) -> bool {
        !matches!(self, Self::LeastBound | Self::Guess | Self::Determinizer | Self::Algorithm)
    }
    /// Whether it can be met in the game of `opening`, from `side`.
    pub fn fits(self, opening: &Play, side: Side) -> bool {
        let game = opening.game();
        match self {
            Self::Regret(_) | Self::Algorithm => game.kind() == GameKind::Regret,
            Self::Value(_) => game.about().stops,
            Self::Windows(_) | Self::Determinizer => game.automaton().is_some(),
            Self::Win => side != Side::Watch,
            Self::Survive(_) | Self::LeastBound | Self::Guess => true,
        }
    }
}

impl Challenge {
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
            (StepGoal::Windows(_), _) if self.is_past_last_round(play) => {
                Some("Windows that are met now come too late.".into())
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
        let play = session.play();
        let out_of_rounds = StepStatus::Missed(Miss::OutOfRounds(self.most_rounds.unwrap_or(0)));
        match self.goal {
            _ if self.is_past_last_round(play) => out_of_rounds,
            StepGoal::LeastBound if least == Some(Least::Exact(play.game().bound())) => {
                StepStatus::Met
            }
            StepGoal::LeastBound | StepGoal::Determinizer | StepGoal::Algorithm => StepStatus::Open,
            StepGoal::Guess => judge_guess(least, guess),
            _ if self.is_met_in(session) => StepStatus::Met,
            _ if play.winner().is_some() => StepStatus::Missed(Miss::Ended),
            _ if self.has_no_move_left(play) => out_of_rounds,
            _ => match self.fatal_blunder(session) {
                Some(blunder) => StepStatus::Missed(Miss::ThrewAway(blunder)),
                None => StepStatus::Open,
            },
        }
    }

    fn is_past_last_round(&self, play: &Play) -> bool {
        let rounds_begun = play.moves().iter().filter(|played| played.is_counted()).count();
        self.most_rounds.is_some_and(|most| rounds_begun > most)
    }

    /// Whether the last round is over, and neither a stop nor a verdict can still meet the goal.
    fn has_no_move_left(&self, play: &Play) -> bool {
        let can_still_be_met = match self.goal {
            StepGoal::Windows(_) => false,
            StepGoal::Win if self.side == Side::Adam => play.game().has_stop(),
            _ => true,
        };
        self.most_rounds == Some(play.view().round) && !can_still_be_met
    }

    /// Whether the moves of the play meet the goal.
    fn is_met_in(&self, session: &Session) -> bool {
        let play = session.play();
        match self.goal {
            StepGoal::Win => {
                play.winner().is_some_and(|winner| self.side.plays(winner))
                    || session.concession().is_some()
            }
            StepGoal::Regret(wanted) => final_regret(play).is_some_and(|regret| regret >= wanted),
            StepGoal::Value(wanted) => final_value(play) == Some(wanted),
            StepGoal::Survive(rounds) => {
                let is_safe =
                    session.advice().is_some_and(|advice| advice.winner == Some(Player::Eve));
                is_safe && (play.view().round >= rounds || play.winner().is_some())
            }
            StepGoal::Windows(wanted) => windows_met(play) >= wanted,
            StepGoal::LeastBound
            | StepGoal::Guess
            | StepGoal::Determinizer
            | StepGoal::Algorithm => false,
        }
    }

    /// The student's move that threw the win away, if the goal needs the win.
    pub(super) fn fatal_blunder(&self, session: &Session) -> Option<Blunder> {
        if !matches!(self.goal, StepGoal::Win | StepGoal::Survive(_)) || self.side == Side::Both {
            return None;
        }
        let mut blunders = session.records().into_iter().filter_map(|record| record.blunder);
        blunders.find(|blunder| self.side.plays(blunder.player))
    }
}

fn judge_guess(least: Option<Least>, guess: Option<Weight>) -> StepStatus {
    let (Some(least), Some(guess)) = (least, guess) else { return StepStatus::Open };
    if least == Least::Exact(guess) {
        return StepStatus::Met;
    }
    match least.winner(guess) {
        Some(winner) => StepStatus::Missed(Miss::Guessed(guess, winner)),
        None => StepStatus::Open,
    }
}

/// The value of the word, once Adam has stopped.
fn final_value(play: &Play) -> Option<Weight> {
    if play.moves().last() != Some(&Move::Stop) {
        return None;
    }
    play.game().automaton()?.value(&play.word())
}

/// Eve's regret, once Adam has stopped and if her state accepts.
fn final_regret(play: &Play) -> Option<Weight> {
    if !play.game().automaton()?.is_accepting(play.view().eve?) {
        return None;
    }
    Some((final_value(play)? - play.total()).abs())
}

fn windows_met(play: &Play) -> usize {
    play.trace(play.game().bound()).met().windows.len()
}
