//! Moves, and what the rules of a game must provide.
//! All sums are in max-plus signs, but for an output in a [`Move`].

use std::fmt::Debug;
use std::sync::Arc;

use super::subject::Subject;
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Ratio, StateId, Weight};
use crate::energy::{Arena, Edge, Player};
use crate::solve::Algorithm;

/// Bounds stay below this, and a total within a few times it, so that no sum overflows.
pub const LARGEST_BOUND: Weight = 1_000_000_000_000_000;

/// One decision of one player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Move {
    /// Picks an initial state.
    Start(StateId),
    /// Adam plays a letter.
    Letter(LetterId),
    /// Takes the transition on the pending letter to this state.
    Take(StateId),
    /// Adam plays a joker, and takes the transition from Eve's previous state to this one.
    Joker(StateId),
    /// Eve's output in the delay game, in the automaton's own signs.
    Output(Weight),
    /// Adam ends the word.
    Stop,
    /// Follows an edge of an arena.
    Follow(Edge),
}

impl Move {
    /// Whether it sets the energy back to the credit.
    pub(crate) fn resets(self) -> bool {
        matches!(self, Self::Joker(_) | Self::Follow(Edge { reset: true, .. }))
    }

    /// Whether it begins a round. The length of a play is counted in these.
    pub(crate) fn is_counted(self) -> bool {
        matches!(self, Self::Letter(_) | Self::Follow(_))
    }

    /// What it adds to the length of a play.
    pub(crate) fn length(self) -> usize {
        if self.is_counted() { 1 } else { 0 }
    }
}

/// What a game is played on: an automaton, or an arena.
pub trait FromSubject {
    fn of(subject: &Subject) -> Option<&Arc<Self>>;
}

impl FromSubject for Automaton {
    fn of(subject: &Subject) -> Option<&Arc<Self>> {
        subject.automaton()
    }
}

impl FromSubject for Arena {
    fn of(subject: &Subject) -> Option<&Arc<Self>> {
        if let Subject::Arena(arena) = subject { Some(arena) } else { None }
    }
}

/// A position of one game, which knows its bound and what it is played on.
pub trait Rules: Clone + Debug + 'static {
    type PlayedOn: FromSubject;

    fn start(played_on: &Arc<Self::PlayedOn>, bound: Weight) -> Self;

    /// The start of the same game at a ratio, if it can be played at one.
    fn at_ratio(self, _: Ratio) -> Option<Self> {
        None
    }

    /// The start of the same game with Eve bound to an algorithm, if she can be.
    fn against(self, _: &Algorithm) -> Option<Self> {
        None
    }

    fn moves(&self) -> Vec<Move>;

    /// A game with too many moves to list allows more than it lists.
    fn allows(&self, candidate: Move) -> bool {
        self.moves().contains(&candidate)
    }

    /// The position after a move that is allowed.
    fn after(&self, played: Move) -> Self;

    /// The states that a move goes between, if it moves a token.
    fn arrow(&self, played: Move) -> Option<(StateId, StateId)>;

    fn view(&self) -> View<'_>;
}

/// What is asked at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// An initial state.
    Start(Player),
    /// A letter, which begins a round.
    Letter,
    /// Eve's transition.
    Answer(LetterId),
    /// Eve's number.
    Output(LetterId),
    /// Adam's transition.
    Reply(LetterId),
    /// An edge, which is a whole round.
    Edge(Player),
    /// Nothing: this player has won.
    Over(Player),
}

/// The stage, the states of the tokens and of the algorithm, and Eve's window.
pub type Placing<'a> = (Stage, [Option<StateId>; 4], Option<&'a [Run]>);

/// What can be seen of a position, whatever the game.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    pub stage: Stage,
    /// Rounds completed.
    pub round: usize,
    pub eve: Option<StateId>,
    pub adam: Option<StateId>,
    /// A token that both players move.
    pub token: Option<StateId>,
    /// The state of the algorithm that Eve follows.
    pub memory: Option<StateId>,
    /// The sum of Eve's weights or outputs.
    pub total: Weight,
    pub energy: Option<Weight>,
    /// The runs that Eve is compared with.
    pub runs: &'a [Run],
    /// The runs that are still in her window, with their delays.
    pub window: Option<&'a [Run]>,
}

impl<'a> View<'a> {
    /// A view with nothing on the board.
    pub fn bare(stage: Stage, round: usize) -> Self {
        Self {
            stage,
            round,
            eve: None,
            adam: None,
            token: None,
            memory: None,
            total: 0,
            energy: None,
            runs: &[],
            window: None,
        }
    }

    pub fn turn(&self) -> Option<Player> {
        match self.stage {
            Stage::Start(player) | Stage::Edge(player) => Some(player),
            Stage::Answer(_) | Stage::Output(_) => Some(Player::Eve),
            Stage::Letter | Stage::Reply(_) => Some(Player::Adam),
            Stage::Over(_) => None,
        }
    }

    pub fn winner(&self) -> Option<Player> {
        if let Stage::Over(winner) = self.stage { Some(winner) } else { None }
    }

    pub fn begins_round(&self) -> bool {
        matches!(self.stage, Stage::Letter | Stage::Edge(_))
    }

    /// The letter of the round under way.
    pub fn letter(&self) -> Option<LetterId> {
        match self.stage {
            Stage::Answer(letter) | Stage::Output(letter) | Stage::Reply(letter) => Some(letter),
            Stage::Start(_) | Stage::Letter | Stage::Edge(_) | Stage::Over(_) => None,
        }
    }

    /// The letter that Eve has yet to answer.
    pub fn unanswered(&self) -> Option<LetterId> {
        if self.turn() == Some(Player::Eve) { self.letter() } else { None }
    }

    pub fn tokens(&self) -> [Option<StateId>; 3] {
        [self.eve, self.adam, self.token]
    }

    /// The tokens, and the algorithm's state.
    pub fn states(&self) -> [Option<StateId>; 4] {
        [self.eve, self.adam, self.token, self.memory]
    }

    /// What makes two positions look alike to a player, sums apart.
    pub fn place(&self) -> Placing<'a> {
        (self.stage, self.states(), self.window)
    }
}
