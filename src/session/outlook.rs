//! A lecturer's advice as bare numbers, so that a class need not solve the game a hundred times.

use serde::{Deserialize, Serialize};

use super::Session;
use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::common::Worth;
use crate::games::{Move, Rating};
use crate::play::computer::advice::{Advice, Depth};

/// Who wins from one position and by how much, and the same after each legal move.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outlook(Option<bool>, Option<Weight>, Vec<(Option<bool>, Weight, Weight)>);

fn is_eve(winner: Option<Player>) -> Option<bool> {
    winner.map(|winner| winner == Player::Eve)
}

fn winner(is_eve: Option<bool>) -> Option<Player> {
    is_eve.map(|is_eve| if is_eve { Player::Eve } else { Player::Adam })
}

impl Outlook {
    fn of(advice: &Advice) -> Self {
        let numbers =
            |rating: &Rating| (is_eve(rating.winner), rating.worth.at_least, rating.worth.at_most);
        Self(is_eve(advice.winner), advice.shortfall, advice.ratings.iter().map(numbers).collect())
    }

    fn advice(&self, moves: Vec<Move>) -> Advice {
        let Self(eve_wins, shortfall, numbers) = self;
        let mut ratings = Vec::new();
        for (candidate, &(eve_wins, at_least, at_most)) in moves.into_iter().zip(numbers) {
            let worth = Worth { at_least, at_most, measure: None };
            ratings.push(Rating { candidate, winner: winner(eve_wins), worth });
        }
        let bare = Advice::bare(winner(*eve_wins));
        Advice { shortfall: *shortfall, ratings, depth: Depth::Ratings, ..bare }
    }
}

impl Session {
    /// One for each position, as far as the advice has come.
    pub fn outlooks(&self) -> Vec<Outlook> {
        let advised = (0..=self.play.moves().len()).map_while(|at| self.advice_at(at));
        advised.map(Outlook::of).collect()
    }

    /// Replaces all advice. `outlooks` are those of this play, or of one that goes on from it.
    pub fn adopt(&mut self, outlooks: &[Outlook]) {
        let now = self.play.moves().len();
        self.advice.clear();
        for (at, outlook) in outlooks.iter().take(now + 1).enumerate() {
            // Only the present position's moves are ever shown with their ratings.
            let moves = if at == now { self.play.legal_moves() } else { Vec::new() };
            self.advice.push(Some(outlook.advice(moves)));
        }
    }
}
