//! The right answer to a question, which the lecturer's explorer finds while the room votes.

use crate::classroom::poll::{Marking, Query, Vote};
use crate::energy::Player;
use crate::play::Play;
use crate::solve::{Least, LeastRatio};
use crate::tui::answers::Answers;
use crate::tui::board::Board;

#[derive(Clone, Debug)]
pub enum Solution {
    Pending,
    /// The solver's budget ran out.
    Unknown,
    One(Vote),
    /// Each listed move, with who can force a win after it.
    Moves(Vec<(Vote, Option<Player>)>),
}

impl Solution {
    /// Looks for it, and keeps the solve going that it needs. `play` is the question's.
    pub fn find(query: &Query, play: &Play, board: &Board, answers: &mut Answers) -> Self {
        let game = play.game();
        match query {
            Query::WhichMove => {
                let Some(advice) = board.advice_for_marking() else { return Self::Pending };
                let winner_after = |vote: Vote| {
                    let candidate = vote.as_move(play)?;
                    advice.ratings.iter().find(|rating| rating.candidate == candidate)?.winner
                };
                let options = query.options(play).into_iter();
                Self::Moves(options.map(|vote| (vote, winner_after(vote))).collect())
            }
            Query::WhoWins => match board.advice_for_marking().map(|advice| advice.winner) {
                Some(Some(winner)) => Self::One(Vote::of_winner(winner)),
                Some(None) => Self::Unknown,
                None => Self::Pending,
            },
            Query::LeastBound => {
                answers.want_least(game);
                match answers.least_for_marking(game) {
                    Some(Least::Exact(least)) => Self::One(Vote::Bound(least)),
                    Some(Least::Unbounded) => Self::One(Vote::NoneIsEnough),
                    Some(Least::Unknown { .. }) => Self::Unknown,
                    None => Self::Pending,
                }
            }
            Query::Ratio { is_strict } => {
                answers.want_ratios(game.subject(), game.algorithm());
                let ratios = answers.ratios_for_marking(game.subject(), game.algorithm());
                match ratios
                    .map(|[competitive, strict]| if *is_strict { strict } else { competitive })
                {
                    Some(LeastRatio::Exact(ratio)) => Self::One(Vote::of_ratio(ratio)),
                    Some(LeastRatio::Unbounded) => Self::One(Vote::NoneIsEnough),
                    Some(LeastRatio::Unknown { .. }) => Self::Unknown,
                    None => Self::Pending,
                }
            }
            // A lesson brings its own.
            Query::Choice { .. } => Self::Unknown,
        }
    }

    /// `None` if no answer is known to be right or wrong.
    pub fn marking(&self, votes: impl IntoIterator<Item = Vote>, play: &Play) -> Option<Marking> {
        let moves = match self {
            Self::Pending | Self::Unknown => return None,
            Self::One(right) => {
                return Some(Marking { right: vec![*right], unsettled: Vec::new() });
            }
            Self::Moves(moves) => moves,
        };
        let mut marking = Marking::default();
        for &(vote, winner) in moves {
            if winner.is_none() {
                marking.unsettled.push(vote);
            } else if winner == play.turn() {
                marking.right.push(vote);
            }
        }
        if marking.unsettled.len() == moves.len() {
            return None;
        }
        for vote in votes {
            let is_listed = moves.iter().any(|&(listed, _)| listed == vote);
            if !is_listed && !drops_every_run(vote, play) {
                marking.unsettled.push(vote);
            }
        }
        Some(marking)
    }
}

/// Such an output loses, since Adam can go on to an accepted word that Eve has no run for.
fn drops_every_run(vote: Vote, play: &Play) -> bool {
    let Some(output) = vote.as_move(play) else { return false };
    let mut after = play.clone();
    let is_legal = after.push(output).is_ok();
    is_legal && after.window().is_some_and(|window| window.is_empty())
}
