//! A question to the room, and its answers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::automaton::Weight;
use crate::games::common::Fact;
use crate::games::{LARGEST_BOUND, Move, Voice};
use crate::play::Play;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Query {
    WhichMove,
    LeastBound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Vote {
    /// By its place among the legal moves.
    Listed(usize),
    /// Any number is a legal output, listed or not.
    Output(Weight),
    Bound(Weight),
}

impl Vote {
    /// `None` if the move is illegal.
    pub fn of_move(wanted: Move, play: &Play) -> Option<Self> {
        let answer = match wanted {
            Move::Output(output) => Self::Output(output),
            _ => Self::Listed(play.legal_moves().iter().position(|&legal| legal == wanted)?),
        };
        answer.as_move(play).is_some().then_some(answer)
    }

    pub fn as_move(self, play: &Play) -> Option<Move> {
        match self {
            Self::Listed(at) => play.legal_moves().get(at).copied(),
            Self::Output(output) => {
                let next = Move::Output(output);
                let is_legal = play.clone().push(next).is_ok();
                is_legal.then_some(next)
            }
            Self::Bound(_) => None,
        }
    }

    /// `None` if it makes no sense in this play.
    pub fn words(self, play: &Play, voice: &Voice<'_>) -> Option<String> {
        match self {
            Self::Bound(bound @ 0..=LARGEST_BOUND) => {
                Some(format!("{} = {}", play.game().about().symbol, voice.amount(bound)))
            }
            _ => Some(play.step(self.as_move(play)?).brief(voice)),
        }
    }
}

/// Answers with their votes, the most popular first.
pub type Tally = Vec<(Vote, usize)>;

pub fn tally(votes: impl IntoIterator<Item = Vote>) -> Tally {
    let mut counts = BTreeMap::new();
    for answer in votes {
        *counts.entry(answer).or_insert(0) += 1;
    }
    let mut tally: Tally = counts.into_iter().collect();
    tally.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    tally
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Poll {
    /// A vote names it, so that a late one does not count for the next question.
    pub number: u32,
    pub question: Query,
    /// Set once the lecturer has revealed the votes, which ends the voting.
    pub tally: Option<Tally>,
}
