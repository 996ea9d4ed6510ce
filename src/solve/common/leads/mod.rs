//! Leads: when is one run so far ahead that another can be forgotten?
//!
//! If p, moving second, matches q at every accepting stop with some head start, then a run in q that
//! is at least that far behind one in p is never the only best. This sharpens the bound of
//! `pro:JG_delay`, which is the same for all states.

mod prospects;
mod table;

use std::cell::{Cell, RefCell};

use self::prospects::Prospects;
use super::two_runs::{TwoRunGame, Variant};
use crate::automaton::runs::Run;
use crate::automaton::{Grouped, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::INFINITE;
use crate::solve::tuning::leads as tuning;

/// For each state `q`, the states `p` that match it at every accepting stop when they move
/// second, each with the head start that it needs. Only states that share a word are compared.
#[derive(Clone, Debug)]
pub struct Leads {
    over: Grouped<(StateId, Weight)>,
    /// Known only once the leads are sharpened.
    prospects: Option<Prospects>,
    /// The sets that were pruned since a prospect last dropped a run.
    idle: Cell<u64>,
    /// False if they were too dear to compute, so that none is known.
    pub complete: bool,
    /// Whether every state has a lead over every other with which it shares a word.
    pub total: bool,
    /// Scratch space: the set being pruned, by state.
    weights: RefCell<Vec<Weight>>,
}

const ABSENT: Weight = Weight::MIN;

/// The distance between the lightest step and the heaviest, and at least 1.
fn spread(machine: &Machine) -> Weight {
    let weights = || machine.steps().iter().map(|step| step.weight);
    (weights().max().unwrap_or(0) - weights().min().unwrap_or(0)).max(1)
}

impl Leads {
    pub fn new(machine: &Machine, budget: &Budget) -> Result<Self, Exhausted> {
        let (mut game, _) = TwoRunGame::from_start(
            (machine, machine),
            Variant::AdamFirst,
            "comparing states",
            budget,
        )?;
        game.solver.solve()?;
        let leads = game.pairs.iter().map(|(&(p, q), &node)| (q, p, game.solver.value(node)));
        let mut leads: Vec<_> = leads.filter(|&(q, p, lead)| p != q && lead != INFINITE).collect();
        leads.sort_unstable();
        let over = Grouped::new(machine.len(), || {
            leads.iter().map(|&(q, p, lead)| (q.index(), (p, lead)))
        });
        let total = game.pairs.values().all(|&node| game.solver.value(node) != INFINITE);
        Ok(Self { total, ..Self::from_table(machine, over, true) })
    }

    /// The leads if they cost about as much as reading the automaton, and otherwise none.
    pub fn if_cheap(machine: &Machine, budget: &Budget) -> Result<Self, Exhausted> {
        let bytes = (tuning::CHEAP_BYTES + tuning::CHEAP_SIZE_FACTOR * machine.bytes())
            .min(tuning::MOST_CHEAP_BYTES);
        match Self::new(machine, &budget.portion(usize::MAX, bytes)) {
            Err(cause) if cause.is_size() => Ok(Self::unknown(machine)),
            other => other,
        }
    }

    /// No leads, so that no run is dropped.
    pub fn unknown(machine: &Machine) -> Self {
        Self::from_table(machine, Grouped::new(machine.len(), std::iter::empty), false)
    }

    fn from_table(machine: &Machine, over: Grouped<(StateId, Weight)>, complete: bool) -> Self {
        Self {
            over,
            prospects: None,
            idle: Cell::new(0),
            complete,
            total: false,
            weights: vec![ABSENT; machine.len()].into(),
        }
    }

    /// Leads that also hold a run against several others at once, if those cost about as much as
    /// a construction that fills the budget's states. A larger budget also looks further behind.
    pub fn sharpened(&self, machine: &Machine, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        let states = budget.max_states().min(tuning::MOST_PROSPECT_STATES);
        let steps = tuning::PROSPECT_STEPS_PER_STATE * states as u64;
        let spread = spread(machine);
        let mut meter = budget.meter("comparing states");
        let mut best = None;
        let floors = (1..=states.max(1).ilog2() / 2).map(|doublings| -spread << doublings);
        let known = self.prospects.as_ref().map_or(0, |known| known.floor);
        for floor in floors.filter(|&floor| floor < known) {
            match Prospects::new(machine, floor, steps, &mut meter) {
                Ok(Some(prospects)) => best = Some(prospects),
                Err(cause) if !cause.is_size() => return Err(cause),
                _ => break,
            }
        }
        Ok(best.map(|prospects| self.with_prospects(prospects)))
    }

    /// One try at that, which gives up within a millisecond or so.
    pub fn sharpened_quickly(&self, machine: &Machine, budget: &Budget) -> Option<Self> {
        let floor = -spread(machine) * tuning::QUICK_FLOOR;
        let mut meter = budget.meter("comparing states");
        let prospects = Prospects::new(machine, floor, tuning::QUICK_STEPS, &mut meter).ok()??;
        Some(self.with_prospects(prospects))
    }

    fn with_prospects(&self, prospects: Prospects) -> Self {
        Self { prospects: Some(prospects), idle: Cell::new(0), ..self.clone() }
    }

    /// How far a best run can trail another whose state has a lead over its own.
    pub fn widest_gap(&self, machine: &Machine) -> Weight {
        let gap = |q: StateId, (p, lead): (StateId, Weight)| {
            self.prospects.as_ref().map_or(lead, |prospects| prospects.lead(p, q).min(lead))
        };
        let gaps = |q: StateId| self.over.get(q.index()).iter().map(move |&entry| gap(q, entry));
        machine.states().flat_map(gaps).fold(0, Weight::max)
    }

    fn lead(&self, p: StateId, q: StateId) -> Option<Weight> {
        let leaders = self.over.get(q.index());
        leaders.binary_search_by_key(&p, |&(leader, _)| leader).ok().map(|at| leaders[at].1)
    }

    /// Whether `runs` make up for `run` on every word.
    pub fn outruns(&self, runs: &[Run], run: Run) -> bool {
        let is_far_ahead = |other: &Run| {
            let lead = self.lead(other.state, run.state);
            lead.is_some_and(|lead| other.weight() - run.weight() >= lead)
        };
        runs.iter().any(is_far_ahead)
            || self.prospects.as_ref().is_some_and(|known| known.outrun(runs, run, 0))
    }

    /// Drops runs that the kept ones outrun. No word loses its value; with a positive
    /// `margin`, no word loses a best run either.
    pub fn prune(&self, runs: &mut Vec<Run>, margin: Weight) {
        if !self.complete && self.prospects.is_none() {
            return;
        }
        self.prune_by_leads(runs, margin);
        if let Some(prospects) = &self.prospects {
            self.prune_by_prospects(prospects, runs, margin);
        }
    }

    fn prune_by_leads(&self, runs: &mut Vec<Run>, margin: Weight) {
        let mut kept = self.weights.borrow_mut();
        for run in runs.iter() {
            kept[run.state.index()] = run.weight();
        }
        let mut any_is_outrun = false;
        for run in runs.iter().rev() {
            let leaders = self.over.get(run.state.index());
            let enough = |p: StateId, lead: Weight| kept[p.index()] >= run.weight() + lead + margin;
            let outrun = if leaders.len() <= 8 * runs.len() {
                leaders.iter().any(|&(p, lead)| enough(p, lead))
            } else {
                runs.iter().any(|other| {
                    self.lead(other.state, run.state).is_some_and(|lead| enough(other.state, lead))
                })
            };
            if outrun {
                kept[run.state.index()] = ABSENT;
                any_is_outrun = true;
            }
        }
        if any_is_outrun {
            runs.retain(|run| kept[run.state.index()] != ABSENT);
        }
        for run in runs.iter() {
            kept[run.state.index()] = ABSENT;
        }
    }

    fn prune_by_prospects(&self, prospects: &Prospects, runs: &mut Vec<Run>, margin: Weight) {
        // Where they have long dropped nothing, prospects are only sampled until they do.
        let idle = self.idle.get();
        self.idle.set(idle + 1);
        if idle > tuning::IDLE_SETS && !idle.is_multiple_of(tuning::SAMPLE_EVERY) {
            return;
        }
        for at in (0..runs.len()).rev() {
            if prospects.outrun(runs, runs[at], margin) {
                runs.remove(at);
                self.idle.set(0);
            }
        }
    }
}
