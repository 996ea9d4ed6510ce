//! Leads: when is one run so far ahead that another can be forgotten?

use super::duel::{Duel, Rules};
use crate::automaton::runs::{self, Run};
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
}

impl Leads {
    pub fn new(machine: &Machine, budget: &Budget) -> Result<Self, Exhausted> {
        let (mut duel, _) =
            Duel::from_start((machine, machine), Rules::AdamFirst, "comparing states", budget)?;
        duel.solver.solve()?;
        let leads = duel.pairs.iter().map(|(&(p, q), &node)| (q, p, duel.solver.value(node)));
        let mut leads: Vec<_> = leads.filter(|&(q, p, lead)| p != q && lead != INFINITE).collect();
        leads.sort_unstable();
        let over = Grouped::new(machine.len(), || {
            leads.iter().map(|&(q, p, lead)| (q.index(), (p, lead)))
        });
        Ok(Self { over, complete: true })
    }

    /// The leads if they cost about as much as reading the automaton, and otherwise none.
    pub fn if_cheap(machine: &Machine, budget: &Budget) -> Result<Self, Exhausted> {
        let bytes = ((4 << 20) + 64 * machine.bytes()).min(200 << 20);
        match Self::new(machine, &budget.portion(usize::MAX, bytes)) {
            Err(cause) if cause.is_size() => {
                Ok(Self { over: Grouped::new(machine.len(), std::iter::empty), complete: false })
            }
            other => other,
        }
    }

    /// Whether some run in `runs` leads `run` with `margin` to spare.
    pub fn outruns(&self, runs: &[Run], run: Run, margin: Weight) -> bool {
        let leaders = self.over.get(run.state.index());
        let enough = |weight: Weight, lead: Weight| weight - run.weight() >= lead + margin;
        if leaders.len() <= runs.len() {
            leaders.iter().any(|&(p, lead)| runs::find(runs, p).is_some_and(|w| enough(w, lead)))
        } else {
            runs.iter().any(|other| {
                let found = leaders.binary_search_by_key(&other.state, |&(p, _)| p);
                found.is_ok_and(|at| enough(other.weight(), leaders[at].1))
            })
        }
    }

    /// Drops runs that a kept one outruns. No word loses its value; with a positive
    /// `margin`, no word loses a best run either.
    pub fn prune(&self, runs: &mut Vec<Run>, margin: Weight) {
        for at in (0..runs.len()).rev() {
            if self.outruns(runs, runs[at], margin) {
                runs.remove(at);
            }
        }
    }
}
