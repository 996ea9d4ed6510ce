//! Moves and positions. All sums here are in max-plus signs, but for an output in a [`Move`].

use std::sync::Arc;

use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::{Edge, Player};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    EveStarts,
    AdamStarts,
    /// A round begins.
    Letter,
    Answer(LetterId),
    /// Adam's transition in the Joker game, after Eve left `from` and gained `gain`.
    Reply {
        letter: LetterId,
        from: StateId,
        gain: Weight,
    },
    /// A round of an energy game begins.
    Vertex(Player),
    Over(Ending),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    EmptyLanguage,
    OutOfLetters,
    /// Adam stopped, and Eve's sum is this much below the word's value.
    WithinRegret(Weight),
    /// Adam stopped, and Eve's total and window are right.
    Exact,
    TooMuchRegret(Weight),
    Stuck(LetterId),
    NotAccepting,
    Drained,
    EmptyWindow,
    WrongTotal,
    BestRunLost,
}

impl Ending {
    pub fn winner(self) -> Player {
        match self {
            Self::EmptyLanguage | Self::OutOfLetters | Self::WithinRegret(_) | Self::Exact => {
                Player::Eve
            }
            _ => Player::Adam,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Position {
    pub phase: Phase,
    /// Rounds completed.
    pub round: usize,
    /// Eve's state; in an energy game, the one token.
    pub eve: Option<StateId>,
    pub adam: Option<StateId>,
    /// The sum of Eve's weights or outputs.
    pub total: Weight,
    pub energy: Weight,
    /// The best run to each state, on the letters that Eve has answered.
    pub runs: Arc<[Run]>,
    /// In the delay game, the runs still in the window, with their delays.
    pub window: Arc<[Run]>,
}

impl Position {
    pub fn turn(&self) -> Option<Player> {
        match self.phase {
            Phase::EveStarts | Phase::Answer(_) => Some(Player::Eve),
            Phase::AdamStarts | Phase::Letter | Phase::Reply { .. } => Some(Player::Adam),
            Phase::Vertex(owner) => Some(owner),
            Phase::Over(_) => None,
        }
    }

    pub fn ending(&self) -> Option<Ending> {
        if let Phase::Over(ending) = self.phase { Some(ending) } else { None }
    }

    pub fn begins_round(&self) -> bool {
        matches!(self.phase, Phase::Letter | Phase::Vertex(_))
    }
}
