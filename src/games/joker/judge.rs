//! Judges positions of the Joker game.
//!
//! For a fixed credit it is an energy game with resets on pairs of states, so one table says what
//! Eve needs at each pair, whatever came before (`pro:eg-props`).

use super::rules::{JokerEnding, Phase, Position};
use crate::automaton::{LetterId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::INFINITE;
use crate::games::common::{Judge, Judged, WayToWin, WindUp, Worth};
use crate::solve::common::two_runs::{TwoRunGame, TwoRunPlan, Variant};
use crate::solve::{Answer, decide_credit, joker_credit};

impl Judged for Position {
    type Judge = JokerJudge;

    const CHECKED_ENERGY: Option<fn(&mut Self) -> &mut Weight> = Some(|at| &mut at.energy);

    fn least_bound(&self, budget: &Budget) -> Answer {
        joker_credit(&self.automaton, budget)
    }

    fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted> {
        decide_credit(&self.automaton, self.credit, budget)
    }

    fn promise(&self) -> (bool, Weight) {
        (false, self.energy + self.total)
    }

    fn wind_up(&self, _: Worth) -> WindUp<Self> {
        WindUp::Never
    }
}

#[derive(Debug)]
pub struct JokerJudge(TwoRunPlan);

impl Judge<Position> for JokerJudge {
    type Track = ();

    const FOR_EVERY_BOUND: bool = false;

    fn new(position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let machine = position.automaton.useful_part();
        let (game, _) = TwoRunGame::from_start(
            (machine, machine),
            Variant::Joker,
            "solving the Joker game",
            budget,
        )?;
        game.plan(position.credit, budget).map(Self)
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
        let energy = position.energy;
        let by_table =
            || Worth::of(self.0.weigh(position.pair(), energy), energy, WayToWin::OneRun);
        match position.phase {
            Phase::Over(
                JokerEnding::EmptyLanguage | JokerEnding::OutOfLetters | JokerEnding::Stopped,
            ) => Worth::at_the_end(-energy),
            Phase::Over(JokerEnding::Stranded(_)) => Worth::at_the_end(INFINITE),
            Phase::Over(JokerEnding::Drained(_)) if position.has_stopped => {
                Worth::at_the_end(-energy)
            }
            // What she needs at the pair does not depend on how little she came with.
            Phase::Over(JokerEnding::Drained(_)) => Worth::at_the_end(by_table().at_least),
            _ => by_table(),
        }
    }
}
