//! Who wins from the start of a round, and by how much.

use super::judge_delay::DelayJudge;
use super::judge_regret::RegretJudge;
use super::{Game, GameKind, Position, Subject};
use crate::automaton::{LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Grip, INFINITE, Node, Plan, Player};
use crate::solve::duel::{Duel, DuelPlan, Rules};

/// Ways in which Adam wins, the most direct first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    Won,
    /// Any word of the language will do.
    Finish,
    /// He backs one run against Eve.
    Rival,
    /// He steers by a deterministic monitor, or toward a window that must drop a run.
    Steer,
}

/// By how much Eve falls short with best play; she wins at 0 or below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Worth {
    pub at_least: Weight,
    /// Equal to `at_least` unless the exact solve did not fit the budget.
    pub at_most: Weight,
    pub grip: Option<(Route, Grip)>,
}

impl Worth {
    pub fn exactly(shortfall: Weight, grip: Option<(Route, Grip)>) -> Self {
        Self { at_least: shortfall, at_most: shortfall, grip }
    }

    pub fn of((need, grip): (Weight, Option<Grip>), has: Weight, route: Route) -> Self {
        Self::exactly(
            if need == INFINITE { need } else { need - has },
            grip.map(|grip| (route, grip)),
        )
    }

    pub fn winner(self) -> Option<Player> {
        if self.at_least > 0 {
            Some(Player::Adam)
        } else {
            (self.at_most <= 0).then_some(Player::Eve)
        }
    }

    /// Adam has the choice.
    pub fn max(self, other: Self) -> Self {
        Self {
            at_least: self.at_least.max(other.at_least),
            at_most: self.at_most.max(other.at_most),
            grip: self.grip.into_iter().chain(other.grip).min(),
        }
    }

    /// Eve has the choice.
    pub fn min(self, other: Self) -> Self {
        Self {
            at_least: self.at_least.min(other.at_least),
            at_most: self.at_most.min(other.at_most),
            grip: self.grip.zip(other.grip).map(|(a, b)| a.max(b)),
        }
    }
}

/// Where a judge's tables have got to along one line of play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Track {
    /// No table follows the play.
    #[default]
    Off,
    /// In `state` of a table, whose runs are counted from `sum`.
    At { table: usize, state: StateId, sum: Weight },
    /// Only bounds are to be had (regret), or Eve has no best run left (delay).
    Lost,
}

#[derive(Debug)]
pub enum Judge {
    Regret(Box<RegretJudge>),
    Delay(Box<DelayJudge>),
    Joker(DuelPlan),
    Energy(Plan),
}

impl Judge {
    pub fn new(game: &Game, budget: &Budget) -> Result<Self, Exhausted> {
        let automaton = match &game.subject {
            Subject::Automaton(automaton) => automaton,
            Subject::Arena(arena) => {
                let meter = budget.meter("planning Adam's strategy");
                return Ok(Self::Energy(arena.solver(budget)?.plan(game.bound, meter)?));
            }
        };
        Ok(match game.kind {
            GameKind::Regret => {
                Self::Regret(Box::new(RegretJudge::new(automaton.clone(), budget)?))
            }
            GameKind::Delay => {
                Self::Delay(Box::new(DelayJudge::new(automaton.clone(), game.bound, budget)?))
            }
            _ => {
                let both = (automaton.useful_part(), automaton.useful_part());
                let (duel, _) =
                    Duel::from_start(both, Rules::Joker, "solving the Joker game", budget)?;
                Self::Joker(duel.plan(game.bound, budget)?)
            }
        })
    }

    /// The track at `position`, which begins a round, from that at the round before.
    pub fn follow(
        &mut self,
        before: Track,
        letter: Option<LetterId>,
        position: &Position,
        budget: &Budget,
    ) -> Result<Track, Exhausted> {
        match self {
            Self::Regret(judge) => judge.follow(before, letter, position, budget),
            Self::Delay(judge) => judge.follow(before, letter, position, budget),
            Self::Joker(_) | Self::Energy(_) => Ok(Track::Off),
        }
    }

    pub fn worth(&self, bound: Weight, track: Track, position: &Position) -> Worth {
        let (eve, adam) = (position.eve.unwrap_or_default(), position.adam.unwrap_or_default());
        let energy = position.energy;
        match self {
            Self::Regret(judge) => judge.worth(bound, track, position),
            Self::Delay(judge) => judge.worth(track, position),
            Self::Joker(plan) => Worth::of(plan.weigh((eve, adam), energy), energy, Route::Rival),
            Self::Energy(plan) => {
                let node = Node::new(eve.index());
                Worth::of((plan.value(node), plan.grip(node, energy)), energy, Route::Rival)
            }
        }
    }
}

/// The worth of a position to an Adam who may back any one of its runs.
/// `ahead` is what Eve has in hand against a run of weight 0.
pub fn best_rival(plan: &DuelPlan, eve: StateId, position: &Position, ahead: Weight) -> Worth {
    let rivals = position.runs.iter().map(|run| {
        let has = ahead - run.weight();
        Worth::of(plan.weigh((eve, run.state), has), has, Route::Rival)
    });
    rivals.fold(Worth::exactly(-INFINITE, None), Worth::max)
}
