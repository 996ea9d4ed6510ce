//! Judges positions of the energy game.
//!
//! More energy never hurts Eve, so for a fixed credit one number for each vertex says where she
//! wins the paper's safety game (`pro:eg-to-safe`).

use super::rules::Position;
use crate::automaton::{LetterId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Bounds, Node, Plan, least_credits};
use crate::games::common::{Judge, Judged, WayToWin, WindUp, Worth};
use crate::solve::{Answer, Grounds, Least};

impl Judged for Position {
    type Judge = EnergyJudge;

    const CHECKED_ENERGY: Option<fn(&mut Self) -> &mut Weight> = Some(|at| &mut at.energy);

    fn least_bound(&self, budget: &Budget) -> Answer {
        let arena = &self.arena;
        match least_credits(arena, budget).map(|credits| credits[arena.start().index()]) {
            Ok(Some(credit)) => Answer::new(Least::Exact(credit), Grounds::EnergyCredit(credit)),
            Ok(None) => Answer::new(Least::Unbounded, Grounds::LosingCycles),
            Err(cause) => Answer::unknown(Bounds::default(), cause),
        }
    }

    fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted> {
        self.arena.eve_wins(self.credit, budget)
    }

    fn promise(&self) -> (bool, Weight) {
        (false, self.energy)
    }

    fn wind_up(&self, _: Worth) -> WindUp<Self> {
        WindUp::Never
    }
}

#[derive(Debug)]
pub struct EnergyJudge(Plan);

impl Judge<Position> for EnergyJudge {
    type Track = ();

    const FOR_EVERY_BOUND: bool = false;

    fn new(position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let meter = budget.meter("planning Adam's strategy");
        position.arena.solver(budget)?.plan(position.credit, meter).map(Self)
    }

    fn follow(
        &mut self,
        (): (),
        _: Option<LetterId>,
        _: &Position,
        _: &Budget,
    ) -> Result<(), Exhausted> {
        Ok(())
    }

    fn worth(&self, (): (), position: &Position) -> Worth {
        let node = Node::new(position.vertex.index());
        let energy = position.energy;
        let worth =
            Worth::of((self.0.value(node), self.0.measure(node, energy)), energy, WayToWin::OneRun);
        // What she needs at the vertex does not depend on how little she came with.
        if position.is_drained() { Worth::at_the_end(worth.at_least) } else { worth }
    }
}
