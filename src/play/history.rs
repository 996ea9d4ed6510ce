//! A play: the moves so far and the positions between them.

use super::{Game, Move, Phase, Position};
use crate::automaton::{LetterId, Weight};
use crate::energy::Player;

/// Whom a person plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub enum Side {
    Adam,
    Eve,
    Both,
    Watch,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Adam, Self::Eve, Self::Both, Self::Watch];

    pub fn plays(self, player: Player) -> bool {
        matches!(
            (self, player),
            (Self::Both, _) | (Self::Adam, Player::Adam) | (Self::Eve, Player::Eve)
        )
    }

    pub fn title(self) -> &'static str {
        ["You are Adam", "You are Eve", "You play both", "Watching"][self as usize]
    }
}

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
    pub(crate) game: Game,
    moves: Vec<Move>,
    /// One more than there are moves.
    positions: Vec<Position>,
}

impl Play {
    /// A play with no moves yet.
    pub fn new(game: Game) -> Self {
        Self { positions: vec![game.start()], moves: Vec::new(), game }
    }

    /// The moves so far.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// Who moves next; `None` when the play is over.
    pub fn turn(&self) -> Option<Player> {
        self.position().turn()
    }

    /// Who has won; `None` while the play goes on.
    pub fn winner(&self) -> Option<Player> {
        self.position().ending().map(super::Ending::winner)
    }

    /// The legal moves. Any integer is a legal output; the list has one for each set of
    /// runs that an output can keep, and all that keep a run if they are few.
    pub fn legal_moves(&self) -> Vec<Move> {
        self.game.moves(self.position())
    }

    /// Makes a move.
    pub fn push(&mut self, next: Move) -> Result<(), IllegalMove> {
        if !self.game.allows(self.position(), next) {
            return Err(IllegalMove);
        }
        self.positions.push(self.game.apply(self.position(), next));
        self.moves.push(next);
        Ok(())
    }

    /// Takes back the last move.
    pub fn pop(&mut self) -> Option<Move> {
        let last = self.moves.pop()?;
        self.positions.pop();
        Some(last)
    }

    pub(crate) fn position(&self) -> &Position {
        &self.positions[self.moves.len()]
    }

    pub(crate) fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// Each move with the positions before and after it.
    pub(crate) fn steps(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&Position, Move, &Position)> + ExactSizeIterator {
        self.positions
            .windows(2)
            .zip(&self.moves)
            .map(|(ends, &played)| (&ends[0], played, &ends[1]))
    }

    pub(crate) fn prefix(&self, moves: usize) -> Self {
        let (game, positions) = (self.game.clone(), self.positions[..=moves].to_vec());
        Self { game, positions, moves: self.moves[..moves].to_vec() }
    }

    /// All letters played, including one that Eve has yet to answer.
    pub(crate) fn word(&self) -> Vec<LetterId> {
        letters(&self.moves)
    }

    /// The same moves under another bound, for as long as they stay legal.
    pub(crate) fn with_bound(&self, bound: Weight) -> Self {
        let mut play = Self::new(self.game.with_bound(bound));
        let _ = self.moves.iter().try_for_each(|&played| play.push(played));
        play
    }

    /// The choice of a sole initial state, which nobody needs to be asked about.
    pub(crate) fn formality(&self) -> Option<Move> {
        let starting = matches!(self.position().phase, Phase::EveStarts | Phase::AdamStarts);
        match self.game.automaton()?.useful_part().initial[..] {
            [only] if starting => Some(Move::Start(only)),
            _ => None,
        }
    }

    pub(crate) fn skip_formalities(&mut self) {
        while self.formality().is_some_and(|only| self.push(only).is_ok()) {}
    }
}

pub(super) fn letters(moves: &[Move]) -> Vec<LetterId> {
    let letter =
        |played: &Move| if let Move::Letter(letter) = played { Some(*letter) } else { None };
    moves.iter().filter_map(letter).collect()
}
