//! A play: the moves so far and the positions between them.

use std::sync::Arc;

use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::Player;
use crate::games::common::{Played, Rules};
use crate::games::{Game, Move, Positions, Stage, View, with_positions};

/// Evaluates `body` on a play's `Line`, whichever game it is of.
macro_rules! with_line {
    ($play:expr, $line:ident => $body:expr) => {
        crate::games::with_positions!($play.positions(), all => {
            let $line = crate::games::common::Line::new(all, $play.moves());
            $body
        })
    };
}

pub(super) use with_line;

/// A move that the rules do not allow where it was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the rules do not allow this move here")]
pub struct IllegalMove;

/// A game in progress.
///
/// ```
/// use maxplay::{Advisor, Budget, Game, GameKind, Play, Player, gallery};
///
/// let figure = gallery::automaton("figure-3").unwrap();
/// let mut play = Play::new(Game::new(figure, GameKind::Regret, 0)?);
/// let mut advisor = Advisor::default();
/// while let Some(best) = advisor.advise(&play, &Budget::default())?.best {
///     play.push(best)?;
/// }
/// assert_eq!(play.winner(), Some(Player::Adam));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Play {
    game: Game,
    moves: Vec<Move>,
    /// One more than there are moves.
    positions: Positions,
    /// At each position, the best run to each state on the letters that Eve has answered.
    runs: Vec<Arc<[Run]>>,
}

impl Play {
    /// A play with no moves yet.
    pub fn new(game: Game) -> Self {
        let runs = game.automaton().map(|automaton| automaton.start_runs()).unwrap_or_default();
        Self { positions: game.start(), runs: vec![runs.into()], moves: Vec::new(), game }
    }

    /// The game that is played.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The moves so far.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// Who moves next; `None` when the play is over.
    pub fn turn(&self) -> Option<Player> {
        self.view().turn()
    }

    /// Who has won; `None` while the play goes on.
    pub fn winner(&self) -> Option<Player> {
        self.view().winner()
    }

    /// The legal moves. Any integer is a legal output; the list has one for each set of
    /// runs that an output can keep, and all that keep a run if they are few.
    pub fn legal_moves(&self) -> Vec<Move> {
        with_line!(self, line => line.last().moves())
    }

    /// Makes a move.
    pub fn push(&mut self, next: Move) -> Result<(), IllegalMove> {
        let at = self.moves.len();
        let answered = self.view().unanswered();
        with_positions!(&mut self.positions, all => {
            if !all[at].allows(next) {
                return Err(IllegalMove);
            }
            all.push(all[at].after(next));
        });
        self.runs.push(match (self.game.automaton(), answered) {
            (Some(automaton), _) if next == Move::Stop => automaton.ended(&self.runs[at]).into(),
            (Some(automaton), Some(letter)) if !automaton.is_marker(letter) => {
                automaton.useful_part().advance(&self.runs[at], letter).into()
            }
            _ => self.runs[at].clone(),
        });
        self.moves.push(next);
        Ok(())
    }

    /// Takes back the last move.
    pub fn pop(&mut self) -> Option<Move> {
        let last = self.moves.pop()?;
        with_positions!(&mut self.positions, all => all.truncate(self.moves.len() + 1));
        self.runs.pop();
        Some(last)
    }

    /// All letters played, including one that Eve has yet to answer.
    pub fn word(&self) -> Vec<LetterId> {
        with_line!(self, line => line.word())
    }

    /// The state of the run that a player builds. In an energy game it is the vertex of the
    /// token, for both players.
    ///
    /// ```
    /// use maxplay::{Game, GameKind, Move, Play, Player, gallery};
    ///
    /// let ski = gallery::automaton("ski-rental").unwrap();
    /// let renting = ski.state("rent").unwrap();
    /// let owning = ski.state("own").unwrap();
    /// let snow = ski.letter("s").unwrap();
    /// let mut play = Play::new(Game::new(ski, GameKind::Regret, 5)?);
    /// for next in [Move::Start(renting), Move::Letter(snow), Move::Take(owning)] {
    ///     play.push(next)?;
    /// }
    /// assert_eq!((play.state(Player::Eve), play.total()), (Some(owning), 4));
    /// assert_eq!((play.runs(), play.energy()), (vec![(renting, 1), (owning, 4)], Some(2)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn state(&self, player: Player) -> Option<StateId> {
        let view = self.view();
        view.token.or(match player {
            Player::Adam => view.adam,
            Player::Eve => view.eve,
        })
    }

    /// The sum of Eve's weights or outputs, in the automaton's own signs; 0 on an arena.
    pub fn total(&self) -> Weight {
        self.game.signed(self.view().total)
    }

    /// Eve's energy after the last whole round. In the regret game it is the bound less her lag
    /// behind the best run so far. The delay game has none.
    pub fn energy(&self) -> Option<Weight> {
        self.view().energy
    }

    /// The sum of the best run to each useful state, on the letters that Eve has answered, in
    /// the automaton's own signs.
    pub fn runs(&self) -> Vec<(StateId, Weight)> {
        self.in_own_signs(self.best_runs())
    }

    /// Eve's window in the delay game: states with their delays, in the automaton's own signs.
    pub fn window(&self) -> Option<Vec<(StateId, Weight)>> {
        self.view().window.map(|window| self.in_own_signs(window))
    }

    fn in_own_signs(&self, runs: &[Run]) -> Vec<(StateId, Weight)> {
        runs.iter().map(|run| (run.state, self.game.signed(run.weight()))).collect()
    }

    pub(crate) fn best_runs(&self) -> &[Run] {
        &self.runs[self.moves.len()]
    }

    pub(super) fn positions(&self) -> &Positions {
        &self.positions
    }

    pub(crate) fn view(&self) -> View<'_> {
        self.view_at(self.moves.len())
    }

    /// The position after the first `moves`.
    pub(crate) fn view_at(&self, moves: usize) -> View<'_> {
        with_positions!(&self.positions, all => all[moves].view())
    }

    /// A move that could come next.
    pub(crate) fn step(&self, candidate: Move) -> Played {
        with_line!(self, line => Played::at(line.last(), candidate))
    }

    pub(super) fn sole_start(&self) -> Option<Move> {
        if let Some(algorithm) = self.game.algorithm() {
            return algorithm.image(algorithm.start()?).map(Move::Start);
        }
        match self.game.automaton()?.plain_part().initial[..] {
            [only] => Some(Move::Start(only)),
            _ => None,
        }
    }

    pub(crate) fn skip_formalities(&mut self) {
        let Some(only) = self.sole_start() else { return };
        while matches!(self.view().stage, Stage::Start(_)) {
            if self.push(only).is_err() {
                return;
            }
        }
    }
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.game.is_same(&other.game) && self.moves == other.moves
    }

    pub(crate) fn prefix(&self, moves: usize) -> Self {
        Self {
            game: self.game.clone(),
            moves: self.moves[..moves].to_vec(),
            positions: with_positions!(&self.positions, all => all[..=moves].to_vec().into()),
            runs: self.runs[..=moves].to_vec(),
        }
    }

    /// The same moves under another bound, for as long as they stay legal.
    pub(crate) fn with_bound(&self, bound: Weight) -> Self {
        self.under(self.game.with_bound(bound))
    }

    pub(crate) fn under(&self, game: Game) -> Self {
        let mut play = Self::new(game);
        for &played in &self.moves {
            if play.push(played).is_err() {
                break;
            }
        }
        play
    }
}
