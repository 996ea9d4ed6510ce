//! Where Adam's win is too far off to search for, the move that takes energy from Eve fastest.
//!
//! This is only a guide. He takes it among moves that win, and only while it keeps bringing the
//! energy to new lows. Otherwise his measure of progress takes over, so he still wins in the end.

use hashbrown::HashMap;

use super::lookahead::Lookahead;
use super::shortest::PositionKey;
use crate::automaton::Weight;
use crate::energy::{INFINITE, Player};
use crate::games::Move;
use crate::games::common::{Judged, Line};

const MOST_ROUNDS: usize = 16;
const WORK: usize = 40_000;

/// The position among `moves` of the one that is sure to gain the most, if any gains. The
/// energies of all rounds ahead are added up, so that he neither puts a gain off nor chases a brief dip.
pub fn fastest<P: Judged>(
    look: &Lookahead<'_, P>,
    line: Line<'_, P>,
    position: &P,
    moves: &[Move],
) -> Option<usize> {
    let energy = position.view().energy?;
    if !is_making_progress(line) {
        return None;
    }

    // Look one round further each time, for as long as the work lasts.
    let mut forecast = Forecast { look, changes: HashMap::new(), work: WORK };
    let mut lows_by_depth = Vec::new();
    for rounds in 0..MOST_ROUNDS {
        let Some(lows) = forecast.after_each(position, moves, rounds) else { break };
        lows_by_depth.push(lows);
    }

    let deepest = lows_by_depth.last()?;
    let gaining = (0..moves.len()).filter(|&at| deepest[at] < energy);
    gaining.min_by_key(|&at| lows_by_depth.iter().map(|lows| i128::from(lows[at])).sum::<i128>())
}

/// Whether the energy has lately been at a low. Lows are counted afresh at each power of two, so
/// that old ones do not count for ever, and yet the measure gets ever longer to work in.
fn is_making_progress<P: Judged>(line: Line<'_, P>) -> bool {
    let now = line.last().view().round;
    let since = if now < 2 * MOST_ROUNDS { 0 } else { 1 << now.ilog2() };
    let views = line.positions.iter().map(P::view).filter(|view| view.round >= since);
    views.min_by_key(|view| view.energy).is_some_and(|low| now - low.round <= MOST_ROUNDS)
}

struct Forecast<'a, P: Judged> {
    look: &'a Lookahead<'a, P>,
    /// By position and rounds. Positions that differ only in energy are taken to change alike.
    changes: HashMap<(PositionKey, usize), Weight>,
    work: usize,
}

impl<P: Judged> Forecast<'_, P> {
    /// The energy that he can force at a won position, `rounds` after the next start of a round.
    /// `None` if the work ran out.
    fn lowest(&mut self, position: &P, rounds: usize) -> Option<Weight> {
        let view = position.view();
        let energy = view.energy?;
        match view.winner() {
            Some(Player::Adam) => Some(-INFINITE),
            Some(Player::Eve) => Some(INFINITE),
            None if !view.begins_round() => self.expand(position, rounds),
            None if !self.look.is_surely_lost(position) => Some(INFINITE),
            None if rounds == 0 => Some(energy),
            None => {
                let key = (PositionKey::of(&view), rounds);
                let change = match self.changes.get(&key) {
                    Some(&known) => known,
                    None => self.expand(position, rounds - 1)? - energy,
                };
                self.changes.insert(key, change);
                Some((energy + change).clamp(-INFINITE, INFINITE))
            }
        }
    }

    fn expand(&mut self, position: &P, rounds: usize) -> Option<Weight> {
        let view = position.view();
        let moves = position.moves();
        self.work = self.work.checked_sub(moves.len() * (4 + view.runs.len()))?;
        let lows = self.after_each(position, &moves, rounds)?.into_iter();
        if view.turn() == Some(Player::Adam) { lows.min() } else { lows.max() }
    }

    fn after_each(&mut self, position: &P, moves: &[Move], rounds: usize) -> Option<Vec<Weight>> {
        let mut lows = Vec::with_capacity(moves.len());
        for &next in moves {
            lows.push(self.lowest(&position.after(next), rounds)?);
        }
        Some(lows)
    }
}
