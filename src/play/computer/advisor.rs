//! The computer players: they rate every move, and pick one.

use std::any::Any;
use std::fmt::Debug;
use std::panic::UnwindSafe;

use super::advice::{Advice, Depth};
use super::choosing::{Chooser, Style};
use super::lookahead::Tables;
use super::reasons;
use super::shortest::Shortest;
use super::traps::Past;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::Game;
use crate::games::common::{Choice, Judge, Line, Playable};
use crate::play::history::{Play, with_line};

/// What is kept of any one game.
trait Kept: Any + Debug + Send + UnwindSafe {}

impl<P: Playable> Kept for (Tables<P>, Shortest) {}

/// Solves games and keeps the tables, so that advice along one game is quick.
///
/// A player that can win always does by following it. Adam takes the shortest way that a bounded
/// search finds, and always wins in finitely many moves. A lost Eve holds out longest; in the
/// regret game, among the moves that keep her regret lowest. See [`Play`] for an example.
#[derive(Debug, Default)]
pub struct Advisor {
    kept: Option<(Game, Box<dyn Kept>)>,
    style: Style,
}

impl Advisor {
    pub(crate) fn with_style(style: Style) -> Self {
        Self { kept: None, style }
    }

    /// Rates the moves at the end of `play`.
    pub fn advise(&mut self, play: &Play, budget: &Budget) -> Result<Advice, Exhausted> {
        self.advise_to(Depth::Choice, play, budget)
    }

    pub(crate) fn advise_to(
        &mut self,
        depth: Depth,
        play: &Play,
        budget: &Budget,
    ) -> Result<Advice, Exhausted> {
        let advice = with_line!(play, line => self.advise_on(depth, play.game(), line, budget));
        match advice {
            Ok(advice) => Ok(advice.worded(play)),
            // The winner of a play that is over does not depend on the budget.
            Err(_) if play.winner().is_some() => Ok(Advice::bare(play.winner())),
            Err(cause) => Err(cause),
        }
    }

    /// Who can force a win, with no thought of how.
    pub(crate) fn winner(
        &mut self,
        play: &Play,
        budget: &Budget,
    ) -> Result<Option<Player>, Exhausted> {
        let worth = with_line!(play, line => {
            let (tables, _) = self.kept(play.game(), line.first(), budget)?;
            let (mut look, spot) = tables.catch_up(line, budget)?;
            look.weigh(&spot)?
        });
        Ok(play.winner().or(worth.winner()))
    }

    fn kept<P: Playable>(
        &mut self,
        game: &Game,
        start: &P,
        budget: &Budget,
    ) -> Result<&mut (Tables<P>, Shortest), Exhausted> {
        let fits = |(known, _): &(Game, _)| {
            let same_bound = known.bound() == game.bound() || P::Judge::FOR_EVERY_BOUND;
            known.subject().is_same(game.subject()) && known.has_rules_of(game) && same_bound
        };
        if !self.kept.as_ref().is_some_and(fits) {
            // The old tables go first, so that both are never in memory.
            self.kept = None;
            let tables = Tables::new(start, budget)?;
            self.kept = Some((game.clone(), Box::new((tables, Shortest::new()))));
        }
        let (_, kept) = self.kept.as_mut().expect("the tables were just made");
        let kept: &mut dyn Any = kept.as_mut();
        Ok(kept.downcast_mut().expect("each kind of game has one type of position"))
    }

    fn advise_on<P: Playable>(
        &mut self,
        depth: Depth,
        game: &Game,
        line: Line<'_, P>,
        budget: &Budget,
    ) -> Result<Advice, Exhausted> {
        let style = self.style;
        let (tables, shortest) = self.kept(game, line.first(), budget)?;
        let (mut look, spot) = tables.catch_up(line, budget)?;
        let ratings = look.rate(&spot)?;
        let worth = look.worth(&spot, &ratings);
        let winner = spot.position.view().winner().or(worth.winner());
        let mut advice = Advice { shortfall: worth.exact(), ..Advice::bare(winner) };
        if depth == Depth::Ratings {
            return Ok(Advice { ratings, depth, ..advice });
        }

        if style == Style::Sporting
            && let Some(cycle) = P::cycle(line)
            && cycle.favours == Player::Eve
        {
            advice.cycle = Some(cycle.shown);
            if winner == Some(Player::Eve) {
                let untried = Past::of(line).untried(&mut look, &spot, &spot.position.moves())?;
                advice.is_tried_out = untried.is_none();
            }
        }

        let mut chooser = Chooser { look, shortest, line, style };
        if let Some((at, motive)) = chooser.pick(&spot, &ratings, worth)? {
            let chosen = &ratings[at];
            let choice = Choice {
                line,
                ratings: &ratings,
                chosen,
                next: spot.position.after(chosen.candidate),
            };
            advice.best = Some(chosen.candidate);
            advice.why = Some(reasons::why(&choice, motive));
        }
        Ok(Advice { ratings, ..advice })
    }
}
