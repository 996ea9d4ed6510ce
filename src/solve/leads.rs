//! Leads: when is one run so far ahead that another can be forgotten?
//!
//! If p, moving second, matches q at every accepting stop with some head start, then a run in q that
//! is at least that far behind one in p is never the only best. This sharpens the bound of
//! `pro:JG_delay`, which is the same for all states.

use std::cell::RefCell;

use super::two_runs::{TwoRunGame, Variant};
use crate::automaton::runs::Run;
use crate::automaton::{Grouped, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::INFINITE;

/// For each state `q`, the states `p` that match it at every accepting stop when they move
/// second, each with the head start that it needs. Only states that share a word are compared.
#[derive(Debug)]
pub struct Leads {
    over: Grouped<(StateId, Weight)>,
    /// False if they were too dear to compute, so that none is known.
    pub complete: bool,
    /// Scratch space: the set being pruned, by state.
    weights: RefCell<Vec<Weight>>,
}

const ABSENT: Weight = Weight::MIN;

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
        Ok(Self { over, complete: true, weights: vec![ABSENT; machine.len()].into() })
    }

    /// The leads if they cost about as much as reading the automaton, and otherwise none.
    pub fn if_cheap(machine: &Machine, budget: &Budget) -> Result<Self, Exhausted> {
        let bytes = ((4 << 20) + 64 * machine.bytes()).min(200 << 20);
        match Self::new(machine, &budget.portion(usize::MAX, bytes)) {
            Err(cause) if cause.is_size() => {
                let over = Grouped::new(machine.len(), std::iter::empty);
                Ok(Self { over, complete: false, weights: vec![ABSENT; machine.len()].into() })
            }
            other => other,
        }
    }

    fn lead(&self, p: StateId, q: StateId) -> Option<Weight> {
        let leaders = self.over.get(q.index());
        leaders.binary_search_by_key(&p, |&(leader, _)| leader).ok().map(|at| leaders[at].1)
    }

    /// Whether some run in `runs` makes up for `run` on every word.
    pub fn outruns(&self, runs: &[Run], run: Run) -> bool {
        runs.iter().any(|other| {
            self.lead(other.state, run.state)
                .is_some_and(|lead| other.weight() - run.weight() >= lead)
        })
    }

    /// Drops runs that a kept one outruns. No word loses its value; with a positive
    /// `margin`, no word loses a best run either.
    pub fn prune(&self, runs: &mut Vec<Run>, margin: Weight) {
        let mut kept = self.weights.borrow_mut();
        runs.iter().for_each(|run| kept[run.state.index()] = run.weight());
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
            }
        }
        runs.retain(|run| std::mem::replace(&mut kept[run.state.index()], ABSENT) != ABSENT);
    }
}
