//! The computer's move when the solver has given up.

use super::advice::Advice;
use super::reasons::GeneralReason;
use crate::automaton::Weight;
use crate::energy::Player;
use crate::games::Move;
use crate::games::common::{Fact, Line, Playable, Rules};
use crate::play::history::{Play, with_line};

impl Advice {
    /// A move to go on with when the solver has given up. It claims nothing.
    pub(crate) fn guess(play: &Play) -> Self {
        let best = with_line!(play, line => most_promising(line));
        Self { best, why: Some(GeneralReason::Guess.said()), ..Self::bare(play.winner()) }
            .worded(play)
    }
}

fn most_promising<P: Playable>(line: Line<'_, P>) -> Option<Move> {
    let position = line.last();
    let turn = position.view().turn();
    position.moves().into_iter().max_by_key(|&candidate| {
        let next = position.after(candidate);
        let outcome = match next.view().winner() {
            None => 0,
            winner if winner == turn => 1,
            _ => -1,
        };
        let (exact, held) = next.promise();
        match turn {
            Some(Player::Eve) => (outcome, Weight::from(exact), held),
            _ => (outcome, -(line.times_played(candidate) as Weight), -held),
        }
    })
}

impl<P: Rules> Line<'_, P> {
    /// How often `candidate` was played from a position that looks like the last one.
    pub fn times_played(self, candidate: Move) -> usize {
        let here = self.last().view().place();
        self.steps()
            .filter(|&(then, played)| played == candidate && then.view().place() == here)
            .count()
    }
}
