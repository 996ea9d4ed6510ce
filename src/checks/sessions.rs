//! Checks of the facts that a session states. Sessions exist only in the explorer.

use super::{Checked, Occasion, all, any};
use crate::Player;
use crate::session::concession::Concession;
use crate::session::records::Blunder;

impl Checked for Blunder {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        Some(
            occasion.now().is_won_by(self.player)?
                && !occasion.next().is_won_by(self.player)?
                && self.played.is_true(occasion)?,
        )
    }
}

impl Checked for Concession {
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool> {
        let then = |at: usize| Occasion { moves: &occasion.moves[..at], ..*occasion };
        let closed = any((1..=self.at).map(|at| self.cycle.is_true(&then(at))));
        all([closed, occasion.line[self.at].is_won_by(Player::Eve)])
    }
}
