//! Where Adam's win is too far off to search for, the move that takes energy from Eve fastest.
//!
//! This is only a guide. He takes it among moves that win, and only while it keeps bringing the
//! energy to new lows. Otherwise his measure of progress takes over, so he still wins in the end.

use hashbrown::HashMap;

use super::lookahead::Lookahead;
use super::shortest::Outline;
use crate::automaton::Weight;
use crate::energy::{INFINITE, Player};
use crate::games::Move;
use crate::games::common::{Judged, Line};

const MOST_ROUNDS: usize = 16;
const WORK: usize = 40_000;

/// The position among `moves` of the one with the best sure gain for each round, if any gains.
pub fn fastest<P: Judged>(
    look: &Lookahead<'_, P>,
    line: Line<'_, P>,
    position: &P,
    moves: &[Move],
) -> Option<usize> {
    let energy = position.view().energy.filter(|_| is_making_progress(line))?;
    let mut search = Search { look, changes: HashMap::new(), work: WORK };
    let mut best: Option<(f64, usize)> = None;
    for rounds in 1..=MOST_ROUNDS {
        for (at, &candidate) in moves.iter().enumerate() {
            let Some(lowest) = search.lowest(&position.after(candidate), rounds - 1) else {
                return best.map(|(_, at)| at);
            };
            let rate = (energy - lowest) as f64 / rounds as f64;
            if rate > best.map_or(0.0, |(rate, _)| rate) {
                best = Some((rate, at));
            }
        }
    }
    best.map(|(_, at)| at)
}

/// Whether the energy has lately been at a low. Lows are counted afresh at each power of two, so
/// that old ones do not count for ever, and yet the measure gets ever longer to work in.
fn is_making_progress<P: Judged>(line: Line<'_, P>) -> bool {
    let now = line.last().view().round;
    let since = if now < 2 * MOST_ROUNDS { 0 } else { 1 << now.ilog2() };
    let views = line.positions.iter().map(P::view).filter(|view| view.round >= since);
    views.min_by_key(|view| view.energy).is_some_and(|low| now - low.round <= MOST_ROUNDS)
}

struct Search<'a, P: Judged> {
    look: &'a Lookahead<'a, P>,
    /// By outline and rounds. Positions that differ only in energy are taken to change alike.
    changes: HashMap<(Outline, usize), Weight>,
    work: usize,
}

impl<P: Judged> Search<'_, P> {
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
                let key = (Outline::of(&view), rounds);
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
        let (view, moves) = (position.view(), position.moves());
        self.work = self.work.checked_sub(moves.len() * (4 + view.runs.len()))?;
        let each = moves.into_iter().map(|next| self.lowest(&position.after(next), rounds));
        let each = each.collect::<Option<Vec<_>>>()?.into_iter();
        if view.turn() == Some(Player::Adam) { each.min() } else { each.max() }
    }
}
