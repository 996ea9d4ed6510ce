//! The computer players: they rate every move, and pick one.

use std::any::Any;
use std::cmp::Reverse;
use std::fmt::Debug;
use std::panic::UnwindSafe;

use super::advice::Advice;
use super::history::{Play, with_line};
use super::lookahead::{Lookahead, Tables};
use super::reasons;
use crate::automaton::runs;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{Choice, Judge, Line, Playable, WindUp, Worth};
use crate::games::{Game, Move, Rating};

/// An Adam who cannot win tests Eve for this many rounds, then takes what he can and stops.
const PROBING_ROUNDS: usize = 10;

/// The tables of any one game.
trait Kept: Any + Debug + Send + UnwindSafe {}

impl<P: Playable> Kept for Tables<P> {}

/// Solves games and keeps the tables, so that advice along one game is quick.
///
/// A player that can win always does by following it, and Adam does so in finitely many moves.
/// See [`Play`] for an example.
#[derive(Debug, Default)]
pub struct Advisor {
    kept: Option<(Game, Box<dyn Kept>)>,
}

impl Advisor {
    /// Rates the moves at the end of `play`.
    pub fn advise(&mut self, play: &Play, budget: &Budget) -> Result<Advice, Exhausted> {
        let advice = with_line!(play, line => self.advise_on(play.game(), line, budget))?;
        Ok(advice.worded(play))
    }

    fn tables<P: Playable>(
        &mut self,
        game: &Game,
        start: &P,
        budget: &Budget,
    ) -> Result<&mut Tables<P>, Exhausted> {
        let fits = |(known, _): &(Game, _)| {
            let same_bound = known.bound() == game.bound() || P::Judge::FOR_EVERY_BOUND;
            known.subject().is_same(game.subject()) && known.kind() == game.kind() && same_bound
        };
        let kept = match self.kept.take().filter(fits) {
            Some(kept) => kept,
            None => (game.clone(), Box::new(Tables::new(start, budget)?) as Box<dyn Kept>),
        };
        let tables: &mut dyn Any = self.kept.insert(kept).1.as_mut();
        Ok(tables.downcast_mut().expect("each kind of game has one type of position"))
    }

    fn advise_on<P: Playable>(
        &mut self,
        game: &Game,
        line: Line<'_, P>,
        budget: &Budget,
    ) -> Result<Advice, Exhausted> {
        let position = line.last();
        let look = self
            .tables(game, line.first(), budget)
            .and_then(|tables| tables.catch_up(line, budget));
        if let Some(winner) = position.view().winner() {
            // The winner of a play that is over does not depend on the budget.
            let shortfall = look.ok().and_then(|look| look.worth(position, &[]).exact());
            return Ok(Advice { shortfall, ..Advice::bare(Some(winner)) });
        }
        let mut look = look?;
        let ratings = look.rate(position)?;
        let worth = look.worth(position, &ratings);
        let chosen = match position.view().turn() {
            Some(Player::Adam) if worth.measure.is_none() => {
                probe(&mut look, line, &ratings, worth)?
            }
            Some(Player::Adam) => nearest_win(&ratings),
            _ => safest(position, &ratings),
        };
        let choice = chosen.map(|at| {
            let chosen = &ratings[at];
            Choice { line, ratings: &ratings, chosen, next: position.after(chosen.candidate) }
        });
        let (best, why) =
            choice.map(|choice| (choice.chosen.candidate, reasons::why(&choice))).unzip();
        Ok(Advice { best, why, shortfall: worth.exact(), ratings, ..Advice::bare(worth.winner()) })
    }
}

/// Adam's move when he cannot force a win.
fn probe<P: Playable>(
    look: &mut Lookahead<'_, P>,
    line: Line<'_, P>,
    ratings: &[Rating],
    worth: Worth,
) -> Result<Option<usize>, Exhausted> {
    let strongest = (0..ratings.len()).filter(|&at| ratings[at].worth.at_least == worth.at_least);
    let most_testing = strongest.min_by_key(|&at| {
        let Rating { candidate, tempts, .. } = ratings[at];
        (candidate == Move::Stop, line.times_played(candidate), !tempts)
    });
    let fresh = most_testing.is_some_and(|at| line.times_played(ratings[at].candidate) == 0);
    Ok(match line.last().wind_up(worth) {
        WindUp::Never => most_testing,
        _ if fresh && line.last().view().round < PROBING_ROUNDS => most_testing,
        WindUp::Beat(lowered) => nearest_win(&look.rate(&lowered)?),
        WindUp::Play(next) => ratings.iter().position(|rating| rating.candidate == next),
    })
}

fn nearest_win(ratings: &[Rating]) -> Option<usize> {
    let winning = (0..ratings.len()).filter(|&at| ratings[at].worth.measure.is_some());
    winning.min_by_key(|&at| {
        let Rating { candidate, worth, .. } = ratings[at];
        (worth.measure, candidate != Move::Stop, Reverse(worth.at_least))
    })
}

/// Eve's move: she gives up the least, then holds out longest, then keeps the most runs.
fn safest(position: &impl Playable, ratings: &[Rating]) -> Option<usize> {
    (0..ratings.len()).min_by_key(|&at| {
        let Rating { candidate, worth, .. } = ratings[at];
        let next = position.after(candidate);
        let kept = next.view().window.unwrap_or_default();
        let (lowest, highest) = runs::range(kept);
        let window = (Reverse(kept.len()), highest.max(-lowest));
        (worth.at_most, worth.at_least, Reverse(worth.measure), window, Reverse(next.view().total))
    })
}
