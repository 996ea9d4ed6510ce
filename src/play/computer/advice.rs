//! The engine's view of a position.

use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::{Arrows, Move, Rating, Said};
use crate::play::history::Play;

/// How much is worked out about a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Who wins after each move, and by how much.
    Ratings,
    /// Also the computer's move, whose search can cost far more.
    Choice,
}

/// The engine's view of the last position of a play.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Advice {
    /// Who can force a win; `None` if the budget did not settle that.
    pub winner: Option<Player>,
    /// Every legal move.
    pub ratings: Vec<Rating>,
    /// The computer's move; `None` when the play is over.
    pub best: Option<Move>,
    /// One sentence on why it would move so.
    pub reason: String,
    /// The fact that `reason` words.
    pub(crate) why: Option<Said>,
    /// How much Eve lacks, if that is known exactly.
    pub(crate) shortfall: Option<Weight>,
    /// The cycle that the last move closed, if it does not lose.
    pub(crate) cycle: Option<Said>,
    /// Whether, with that cycle, Adam has nothing left to try.
    pub(crate) is_tried_out: bool,
    pub(crate) depth: Depth,
}

impl Advice {
    /// Advice with a winner and nothing else.
    pub(crate) fn bare(winner: Option<Player>) -> Self {
        Self {
            winner,
            ratings: Vec::new(),
            best: None,
            reason: String::new(),
            why: None,
            shortfall: None,
            cycle: None,
            is_tried_out: false,
            depth: Depth::Choice,
        }
    }

    /// Fills in `reason`.
    pub(super) fn worded(mut self, play: &Play) -> Self {
        if let Some(why) = &self.why {
            self.reason = why.words(&play.game().voice(Arrows::Ascii));
        }
        self
    }
}
