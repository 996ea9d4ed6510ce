//! What Eve has and what she needs, round by round.

use super::Session;
use crate::automaton::Weight;
use crate::energy::INFINITE;
use crate::games::Move;

/// Eve's standing after the last move of a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub has: Weight,
    /// `None` if it is unknown or hidden, and `INFINITE` if no energy helps.
    pub needs: Option<Weight>,
    /// The joker or the reset that led here.
    pub reset: Option<Move>,
}

impl Level {
    pub fn is_short(&self) -> bool {
        self.needs > Some(self.has)
    }
}

impl Session {
    /// One level for the start, and one for each round that has begun. The last is the present.
    pub fn levels(&self, with_needs: bool) -> Vec<Level> {
        let play = self.play();
        let mut levels = Vec::new();
        for at in 0..=play.moves().len() {
            let played = at.checked_sub(1).map(|last| play.moves()[last]);
            let has = play.view_at(at).energy.unwrap_or(0);
            let needs = if with_needs { self.needs_at(at, has) } else { None };
            let goes_on_with_a_round =
                played.is_some_and(|played| !played.is_counted() && played != Move::Stop);
            if goes_on_with_a_round {
                levels.pop();
            }
            levels.push(Level { has, needs, reset: played.filter(|played| played.resets()) });
        }
        levels
    }

    fn needs_at(&self, position: usize, has: Weight) -> Option<Weight> {
        match self.advice_at(position)?.shortfall? {
            INFINITE => Some(INFINITE),
            shortfall => Some(has + shortfall),
        }
    }
}

/// The round from which Eve has been short, if she is now.
pub fn lost_in(levels: &[Level]) -> Option<usize> {
    (0..levels.len()).rev().take_while(|&round| levels[round].is_short()).last()
}
