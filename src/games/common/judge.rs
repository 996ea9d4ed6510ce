//! What a game's judge must provide: who wins from a position, and by how much.

use std::fmt::Debug;
use std::panic::UnwindSafe;

use super::line::Played;
use super::rules::{LARGEST_BOUND, Move, Rules};
use super::voice::{Fact, Said};
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Measure, Player};
use crate::solve::Answer;
use crate::solve::common::two_runs::TwoRunPlan;

/// Ways in which Adam wins, the most direct first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WayToWin {
    Won,
    /// Any word of the language will do.
    Finish,
    /// He backs one run against Eve.
    OneRun,
    /// He steers by a determinizer, or toward a window that must drop a run.
    Steer,
}

/// By how much Eve falls short with best play; she wins at 0 or below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Worth {
    pub at_least: Weight,
    /// Equal to `at_least` unless the exact solve did not fit the budget.
    pub at_most: Weight,
    /// Set where Adam wins.
    pub measure: Option<(WayToWin, Measure)>,
}

impl Worth {
    pub fn exactly(shortfall: Weight, measure: Option<(WayToWin, Measure)>) -> Self {
        Self { at_least: shortfall, at_most: shortfall, measure }
    }

    /// The worth of a position at which Eve needs `need`, and has `has`.
    pub fn of((need, measure): (Weight, Option<Measure>), has: Weight, way: WayToWin) -> Self {
        let shortfall = if need == INFINITE { INFINITE } else { need - has };
        Self::exactly(shortfall, measure.map(|measure| (way, measure)))
    }

    /// The worth of a play that is over.
    pub fn at_the_end(shortfall: Weight) -> Self {
        Self::exactly(shortfall, (shortfall > 0).then_some((WayToWin::Won, Measure::default())))
    }

    /// What a reset of this worth means for the position before it. The energy there makes no
    /// difference to it, so it asks either nothing of Eve or more than any amount.
    pub fn before_reset(self) -> Self {
        let all_or_nothing = |shortfall: Weight| if shortfall > 0 { INFINITE } else { -INFINITE };
        Self {
            at_least: all_or_nothing(self.at_least),
            at_most: all_or_nothing(self.at_most),
            ..self
        }
    }

    pub fn exact(self) -> Option<Weight> {
        (self.at_least == self.at_most).then_some(self.at_least)
    }

    pub fn winner(self) -> Option<Player> {
        if self.at_least > 0 {
            Some(Player::Adam)
        } else if self.at_most <= 0 {
            Some(Player::Eve)
        } else {
            None
        }
    }

    /// Adam has the choice.
    pub fn max(self, other: Self) -> Self {
        Self {
            at_least: self.at_least.max(other.at_least),
            at_most: self.at_most.max(other.at_most),
            measure: self.measure.into_iter().chain(other.measure).min(),
        }
    }

    /// Eve has the choice.
    pub fn min(self, other: Self) -> Self {
        Self {
            at_least: self.at_least.min(other.at_least),
            at_most: self.at_most.min(other.at_most),
            measure: self.measure.zip(other.measure).map(|(a, b)| a.max(b)),
        }
    }
}

/// What follows from one move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rating {
    /// The move.
    pub candidate: Move,
    /// Who can force a win after it; `None` if the budget did not settle that.
    pub winner: Option<Player>,
    pub(crate) worth: Worth,
}

/// Solved tables for the positions of one game on one board.
pub trait Judge<P>: Debug + Send + UnwindSafe + Sized + 'static {
    /// Where the tables have got to along one line of play. The default comes before the start.
    /// In a game with energy it may stand in anywhere, and then gives a lower bound.
    type Track: Copy + Debug + Default + Send + UnwindSafe;

    /// Whether the tables hold for every bound.
    const FOR_EVERY_BOUND: bool;

    fn new(position: &P, budget: &Budget) -> Result<Self, Exhausted>;

    /// The track at `position`, which begins a round, from that at the round before.
    fn follow(
        &mut self,
        before: Self::Track,
        letter: Option<LetterId>,
        position: &P,
        budget: &Budget,
    ) -> Result<Self::Track, Exhausted>;

    /// What Eve's choices depend on besides her state and her window; `None` if that has no end.
    fn memory(_: Self::Track) -> Option<(usize, StateId)> {
        Some(Default::default())
    }

    /// The worth of a position that begins a round or ends the play.
    fn worth(&self, track: Self::Track, position: &P) -> Worth;
}

/// How an Adam who cannot win brings a play to its end.
#[derive(Debug)]
pub enum WindUp<P> {
    /// The rules give him no way to.
    Never,
    /// He plays to win this position instead.
    Beat(P),
    Play(Move),
}

/// Moves of Eve's that have the same effect, and the one that stands for them.
#[derive(Clone, Debug)]
pub struct AlikeMoves {
    pub played: Move,
    pub said: Said,
}

/// What the solvers and the computer players need of a game.
pub trait Judged: Rules {
    type Judge: Judge<Self>;

    /// Whether a play has a score besides its winner, which the loser can still care about.
    const HAS_SCORE: bool = false;

    /// Where a position keeps Eve's energy, in a game whose rules check it after every round.
    const CHECKED_ENERGY: Option<fn(&mut Self) -> &mut Weight> = None;

    /// The least bound with which Eve wins from this start.
    fn least_bound(&self, budget: &Budget) -> Answer;

    /// Whether she wins from this start, which may be much quicker to tell than how.
    fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted>;

    /// The same with more energy than Eve could use, in a game where the tokens alone say what she
    /// should play.
    fn with_ample_energy(&self) -> Option<Self> {
        let energy = Self::CHECKED_ENERGY?;
        let mut rich = self.clone();
        *energy(&mut rich) = LARGEST_BOUND;
        Some(rich)
    }

    /// Where the rules check the energy, Eve never needs less than 0, which this shortfall stands for.
    fn least_shortfall(&self) -> Weight {
        if Self::CHECKED_ENERGY.is_none() {
            return -INFINITE;
        }
        -self.view().energy.unwrap_or(INFINITE)
    }

    /// How good the position looks for Eve with no solving, for a guess: whether her total is
    /// right, where it must be, and then how much she has in hand.
    fn promise(&self) -> (bool, Weight);

    fn wind_up(&self, worth: Worth) -> WindUp<Self>;

    /// Eve's moves as a tree of Adam's strategy lists them.
    fn choices(&self) -> Vec<AlikeMoves> {
        let alone = |played: Move| AlikeMoves { played, said: Played::at(self, played).said() };
        self.moves().into_iter().map(alone).collect()
    }
}

/// The worth of a position to an Adam who may back any one of its runs.
/// `ahead` is what Eve has in hand against a run of weight 0, and his runs count `times` over.
pub fn against_best_run(
    plan: &TwoRunPlan,
    eve: StateId,
    runs: &[Run],
    (ahead, times): (Weight, Weight),
) -> Worth {
    let each = runs.iter().map(|run| {
        let has = ahead - times * run.weight();
        Worth::of(plan.weigh((eve, run.state), has), has, WayToWin::OneRun)
    });
    each.fold(Worth::exactly(-INFINITE, None), Worth::max)
}
