//! What can be said of an energy game, besides the facts about energy.

use super::rules::Position;
use crate::automaton::{StateId, Weight};
use crate::energy::{Edge, Player};
use crate::games::common::{Choice, Cycle, Fact, Facts, Line, Loss, Move, Rules, Said, needs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnergyEnding {
    /// The energy fell to this.
    Drained(Weight),
}

/// A simple cycle that the play has just closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closed {
    /// The first is also the last.
    pub vertices: Vec<StateId>,
    /// `None` if it has a reset.
    pub sum: Option<Weight>,
    /// Whether the energy ran out on its last edge.
    pub drained: bool,
    /// Whether Eve's energy would last if the play went round it for ever.
    pub is_repeatable: bool,
}

/// A cycle as a result shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EnergyCircuit(pub Closed);

impl Closed {
    /// As in the first-cycle game (`pro:strat-transfer`), but with the energy that Eve really has.
    pub fn favours(&self) -> Player {
        if self.is_repeatable { Player::Eve } else { Player::Adam }
    }
}

/// The edges of the cycle that the last move closed. Cycles are taken off the path as they close,
/// so each is simple.
fn last_cycle(line: Line<'_, Position>) -> Option<Vec<Edge>> {
    let mut path = vec![Edge { to: line.first().vertex, ..Edge::default() }];
    let mut closed = None;
    for &played in line.moves {
        let Move::Follow(edge) = played else { return None };
        let repeated = path.iter().position(|earlier| earlier.to == edge.to);
        path.push(edge);
        closed = None;
        if let Some(at) = repeated {
            closed = Some(path.split_off(at + 1));
        }
    }
    closed
}

/// Two laps tell enough: unless the cycle loses, each later lap begins with no less than the second.
fn lasts_two_laps(from: &Position, cycle: &[Edge]) -> bool {
    let mut position = from.clone();
    for &edge in cycle.iter().chain(cycle) {
        if position.is_drained() {
            return false;
        }
        position = position.after(Move::Follow(edge));
    }
    !position.is_drained()
}

impl Facts for Position {
    fn ending(&self) -> Option<Said> {
        self.is_drained().then(|| EnergyEnding::Drained(self.energy).said())
    }

    fn why_eve_wins(choice: &Choice<'_, Self>) -> Said {
        needs::EnergyReason::avoiding(choice)
            .unwrap_or_else(|| needs::EnergyReason::of_safe_move(choice))
            .said()
    }

    fn why_eve_resists(choice: &Choice<'_, Self>) -> Option<Said> {
        needs::EnergyReason::avoiding(choice).map(Fact::said)
    }

    fn why_adam_wins(choice: &Choice<'_, Self>) -> Said {
        needs::EnergyReason::of_adams_win(choice).said()
    }

    fn cycle(line: Line<'_, Self>) -> Option<Cycle> {
        let edges = last_cycle(line)?;
        let now = line.last();
        let has_reset = edges.iter().any(|edge| edge.reset);
        let sum = (!has_reset).then(|| edges.iter().map(|edge| edge.weight).sum());
        let lasts = lasts_two_laps(now, &edges);
        let closed = Closed {
            vertices: edges.last().into_iter().chain(&edges).map(|edge| edge.to).collect(),
            sum,
            drained: now.is_drained(),
            is_repeatable: lasts && sum.is_none_or(|sum: Weight| sum >= 0),
        };
        Some(Cycle {
            favours: closed.favours(),
            shown: EnergyCircuit(closed.clone()).said(),
            remark: closed.said(),
        })
    }

    fn loss_around(stretch: Line<'_, Self>) -> Option<Loss> {
        needs::loss_around(stretch)
    }
}
