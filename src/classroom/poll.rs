//! A question to the room, its votes, and which of them were right.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::automaton::{Ratio, Weight};
use crate::energy::Player;
use crate::games::common::Fact;
use crate::games::{Arrows, LARGEST_BOUND, Move};
use crate::play::Play;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Query {
    WhichMove,
    WhoWins,
    LeastBound,
    /// A strict ratio has no constant added.
    Ratio {
        is_strict: bool,
    },
    /// A lesson's multiple-choice question.
    Choice {
        lesson: String,
        /// What the lesson says before the question.
        text: String,
        question: String,
        options: Vec<String>,
        /// Whether the automaton of the play that goes with it is the question's figure.
        has_figure: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Vote {
    /// A move or an option, by its place in the list.
    Listed(usize),
    /// Any number is a legal output, listed or not.
    Output(Weight),
    EveWins,
    AdamWins,
    Bound(Weight),
    /// In lowest terms.
    Ratio(Weight, Weight),
    NoneIsEnough,
}

impl Vote {
    /// `None` if the move is illegal.
    pub fn of_move(wanted: Move, play: &Play) -> Option<Self> {
        let vote = match wanted {
            Move::Output(output) => Self::Output(output),
            _ => Self::Listed(play.legal_moves().iter().position(|&legal| legal == wanted)?),
        };
        vote.as_move(play).is_some().then_some(vote)
    }

    pub fn as_move(self, play: &Play) -> Option<Move> {
        match self {
            Self::Listed(at) => play.legal_moves().get(at).copied(),
            Self::Output(output) => {
                let next = Move::Output(output);
                let is_legal = play.clone().push(next).is_ok();
                is_legal.then_some(next)
            }
            _ => None,
        }
    }

    pub fn of_winner(winner: Player) -> Self {
        match winner {
            Player::Eve => Self::EveWins,
            Player::Adam => Self::AdamWins,
        }
    }

    pub fn of_ratio(ratio: Ratio) -> Self {
        let (numerator, denominator) = ratio.fraction();
        Self::Ratio(numerator, denominator)
    }

    pub fn as_ratio(self) -> Option<Ratio> {
        let Self::Ratio(numerator, denominator) = self else { return None };
        Ratio::new(numerator.into(), denominator.into()).ok()
    }
}

impl Query {
    /// Whether it is about the game as a whole. Then the terms on the board would be a clue.
    pub fn is_about_terms(&self) -> bool {
        matches!(self, Self::LeastBound | Self::Ratio { .. })
    }

    /// Whether the board is shown with it.
    pub fn is_about_position(&self) -> bool {
        matches!(self, Self::WhichMove | Self::WhoWins)
    }

    pub fn sentence(&self, play: &Play) -> String {
        let game = play.game();
        match self {
            Self::WhichMove => {
                format!("Which move should {} make?", play.turn().unwrap_or(Player::Adam))
            }
            Self::WhoWins => "Who can force a win from here?".into(),
            Self::LeastBound => {
                format!("What is the least {} with which Eve wins?", game.about().symbol)
            }
            Self::Ratio { is_strict } => {
                let whose =
                    if game.algorithm().is_some() { "this algorithm's" } else { "Eve's best" };
                if *is_strict {
                    format!("What is {whose} strict ratio, with no constant added?")
                } else {
                    format!("What is {whose} ratio, if any constant may be added?")
                }
            }
            Self::Choice { question, .. } => question.clone(),
        }
    }

    /// The votes that can be picked from a list.
    pub fn options(&self, play: &Play) -> Vec<Vote> {
        match self {
            Self::WhichMove => {
                let as_vote = |(at, legal)| match legal {
                    Move::Output(output) => Vote::Output(output),
                    _ => Vote::Listed(at),
                };
                play.legal_moves().into_iter().enumerate().map(as_vote).collect()
            }
            Self::WhoWins => vec![Vote::EveWins, Vote::AdamWins],
            Self::LeastBound | Self::Ratio { .. } => vec![Vote::NoneIsEnough],
            Self::Choice { options, .. } => (0..options.len()).map(Vote::Listed).collect(),
        }
    }

    /// `None` if the vote is no answer to this question.
    pub fn words(&self, vote: Vote, play: &Play) -> Option<String> {
        let voice = play.game().voice(Arrows::on_screen());
        match (self, vote) {
            (Self::WhichMove, _) => Some(play.step(vote.as_move(play)?).brief(&voice)),
            (Self::WhoWins, Vote::EveWins) => Some("Eve".into()),
            (Self::WhoWins, Vote::AdamWins) => Some("Adam".into()),
            (Self::LeastBound, Vote::Bound(bound @ 0..=LARGEST_BOUND)) => {
                Some(format!("{} = {}", play.game().about().symbol, voice.amount(bound)))
            }
            (Self::LeastBound | Self::Ratio { .. }, Vote::NoneIsEnough) => {
                Some("none is enough".into())
            }
            (Self::Ratio { .. }, _) => Some(format!("ratio {}", vote.as_ratio()?)),
            (Self::Choice { options, .. }, Vote::Listed(at)) => options.get(at).cloned(),
            _ => None,
        }
    }
}

/// Each answer with how many gave it, the most popular first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally(pub Vec<(Vote, usize)>);

impl Tally {
    /// Of answers with equal votes, `favourite` comes first.
    pub fn of(votes: impl IntoIterator<Item = Vote>, favourite: Option<Vote>) -> Self {
        let mut counts = BTreeMap::new();
        for vote in votes {
            *counts.entry(vote).or_insert(0) += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(vote, count)| (Reverse(count), Some(vote) != favourite));
        Self(counts)
    }

    pub fn votes(&self) -> impl Iterator<Item = Vote> {
        self.0.iter().map(|&(vote, _)| vote)
    }

    pub fn count(&self, is_counted: impl Fn(Vote) -> bool) -> usize {
        self.0.iter().filter(|&&(vote, _)| is_counted(vote)).map(|&(_, count)| count).sum()
    }

    pub fn total(&self) -> usize {
        self.count(|_| true)
    }
}

/// Which answers are right. All that are in neither list are wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marking {
    pub right: Vec<Vote>,
    /// Moves that the solver has not settled.
    pub unsettled: Vec<Vote>,
}

impl Marking {
    pub fn is_right(&self, vote: Vote) -> Option<bool> {
        if self.unsettled.contains(&vote) { None } else { Some(self.right.contains(&vote)) }
    }

    pub fn count_right(&self, tally: &Tally) -> usize {
        tally.count(|vote| self.right.contains(&vote))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Poll {
    /// A vote names it, so that a late vote does not count for the next question.
    pub number: u32,
    pub query: Query,
    /// The votes of the round before, if the question is asked again.
    pub earlier: Option<Tally>,
    /// Set once the lecturer has revealed the votes, which ends the voting.
    pub tally: Option<Tally>,
    /// Set once the lecturer has marked the answers. Until then nothing may give them away.
    pub marking: Option<Marking>,
}
