//! The rules of the energy game with resets and credit c, as the paper gives them before
//! `pro:eg-props`.
//!
//! The owner of the token's vertex picks an edge, whose weight is added to the energy. A reset
//! first sets the energy to c. Adam wins if it falls below 0, and Eve if the play goes on for ever.

use std::sync::Arc;

use crate::automaton::{StateId, Weight};
use crate::energy::{Arena, Player};
use crate::games::common::{Move, Rules, Stage, View};

#[derive(Clone, Debug)]
pub struct Position {
    pub(super) arena: Arc<Arena>,
    pub(super) credit: Weight,
    round: usize,
    pub(super) vertex: StateId,
    pub(super) energy: Weight,
}

impl Rules for Position {
    type PlayedOn = Arena;

    fn start(arena: &Arc<Arena>, credit: Weight) -> Self {
        Self { arena: arena.clone(), credit, round: 0, vertex: arena.start(), energy: credit }
    }

    fn moves(&self) -> Vec<Move> {
        let edges = if self.is_drained() { &[] } else { self.arena.edges(self.vertex) };
        edges.iter().copied().map(Move::Follow).collect()
    }

    fn after(&self, played: Move) -> Self {
        let Move::Follow(edge) = played else { unreachable!("{played:?} is not an edge") };
        let before = if edge.reset { self.credit } else { self.energy };
        let energy = before + edge.weight;
        Self { round: self.round + 1, vertex: edge.to, energy, ..self.clone() }
    }

    fn arrow(&self, played: Move) -> Option<(StateId, StateId)> {
        if let Move::Follow(edge) = played { Some((self.vertex, edge.to)) } else { None }
    }

    fn view(&self) -> View<'_> {
        let stage = if self.is_drained() {
            Stage::Over(Player::Adam)
        } else {
            Stage::Edge(self.arena.owner(self.vertex))
        };
        View {
            token: Some(self.vertex),
            energy: Some(self.energy),
            ..View::bare(stage, self.round)
        }
    }
}

impl Position {
    pub(super) fn is_drained(&self) -> bool {
        self.energy < 0
    }
}
