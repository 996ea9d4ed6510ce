//! A measure of progress for Adam, so that he never circles in a won position.
//!
//! Each value of the solution was forced by values found before it, so Adam can retrace the solve:
//! he moves to an earlier stage, or gains, or keeps his surplus and lowers a rank. The cycles that he
//! closes on the way all lose for Eve, as in the first-cycle game (`pro:strat-transfer`).

use std::cmp::Reverse;

use super::equations::{INFINITE, Node};
use super::state::{Fall, Solver};
use crate::automaton::Weight;
use crate::budget::{Exhausted, Meter};

/// How far Adam is from his win; less is nearer. He can always lower it, and Eve always must.
///
/// His surplus cannot grow for ever: sooner or later it wins an earlier stage, or the game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measure {
    stage: u32,
    tier: u32,
    surplus: Reverse<Weight>,
    rank: u32,
}

impl Measure {
    /// A win that is `steps` away along a fixed route.
    pub fn within(steps: u32) -> Self {
        Self { rank: steps, ..Self::default() }
    }

    /// Whether he can head straight for the end, with nothing to gain first.
    pub fn is_direct(self) -> bool {
        self.stage == 0
    }
}

/// A position that Adam wins, as the first stage that wins it sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Standing {
    pub measure: Measure,
    pub stage: u32,
    /// What Eve needs there in that stage.
    pub need: Weight,
}

#[derive(Debug)]
struct MeasureStage {
    values: Vec<Weight>,
    ranks: Vec<u32>,
}

/// A solution with its history. Stage 0 is heading straight for a floor; each later stage may
/// use the resets that the one before it wins.
#[derive(Debug)]
pub struct Plan {
    stages: Vec<MeasureStage>,
    falls: Vec<Fall>,
    meter: Meter,
}

impl Plan {
    pub(super) fn begin(solver: &mut Solver, meter: Meter) -> Result<Self, Exhausted> {
        let size = solver.values.len();
        solver.falls = vec![Fall::default(); size];
        let mut ranks = vec![0; size];
        for (rank, node) in (1..).zip(&solver.order) {
            if solver.values[node.index()] != solver.equations.floors[node.index()] {
                ranks[node.index()] = rank;
            }
        }
        let mut plan = Self { stages: Vec::new(), falls: Vec::new(), meter };
        plan.push(MeasureStage { values: solver.values.clone(), ranks })?;
        Ok(plan)
    }

    fn push(&mut self, stage: MeasureStage) -> Result<(), Exhausted> {
        self.meter.hold(0, stage.values.len() * (12 * self.stages.len() + 28))?;
        self.stages.push(stage);
        Ok(())
    }

    pub(super) fn add_stage(&mut self, solver: &mut Solver) -> Result<(), Exhausted> {
        let direct = |node: &Node| {
            let value = solver.values[node.index()];
            value != INFINITE && value == self.stages[0].values[node.index()]
        };
        let seeds = solver.equations.nodes().filter(direct).collect();
        let mut ranks = vec![0; solver.values.len()];
        for node in solver.attract(seeds)? {
            ranks[node.index()] = std::mem::take(&mut solver.scratch[node.index()]).rank;
        }
        self.push(MeasureStage { values: solver.values.clone(), ranks })
    }

    pub(super) fn finish(self, solver: Solver) -> Self {
        Self { falls: solver.falls, ..self }
    }

    /// What Eve needs at `node`.
    pub fn value(&self, node: Node) -> Weight {
        self.stages[self.stages.len() - 1].values[node.index()]
    }

    /// `None` if `slack` is enough for Eve at `node`.
    pub fn standing(&self, node: Node, slack: Weight) -> Option<Standing> {
        let measure = self.measure(node, slack)?;
        let need = self.stages[measure.stage as usize].values[node.index()];
        Some(Standing { measure, stage: measure.stage, need })
    }

    /// Adam's measure when Eve holds `slack` at `node`; `None` if that is enough for her.
    pub fn measure(&self, node: Node, slack: Weight) -> Option<Measure> {
        let at = node.index();
        let stage = self.stages.partition_point(|stage| stage.values[at] <= slack);
        let MeasureStage { values, ranks } = self.stages.get(stage)?;
        let (tier, value, rank) = match (stage, values[at]) {
            (0, _) => return Some(Measure::within(ranks[at])),
            (_, INFINITE) => (self.falls[at].tier, self.falls[at].last_value, self.falls[at].rank),
            (_, value) => (u32::MAX, value, ranks[at]),
        };
        Some(Measure { stage: stage as u32, tier, surplus: Reverse(value - slack), rank })
    }
}
