//! Resets and jokers, as guards on a system of equations.
//!
//! A reset restores the credit, so it harms Eve exactly when what follows needs more than the
//! credit. A guard watches that need, and forbids her the terms that would allow the reset.
//!
//! Forbidding a term only raises values, so breaking guards until none is over the credit reaches
//! the least solution: the winning region of the safety game in `pro:eg-to-safe`.

use std::collections::BinaryHeap;

use super::equations::{Equations, INFINITE, LARGEST, Node, Term};
use super::measure::Plan;
use super::state::{Solver, Use};
use crate::automaton::{Grouped, Weight};
use crate::budget::{Exhausted, Meter};

#[derive(Debug, Default)]
pub struct Guards {
    watched: Vec<Term>,
    guarded: Vec<(u32, Use)>,
}

impl Guards {
    /// A new guard, which holds while `need` is within the credit.
    pub fn watch(&mut self, need: Term) -> usize {
        self.watched.push(need);
        self.watched.len() - 1
    }

    /// Puts the term at position `term`, which belongs to `by`, under a guard.
    pub fn cover(&mut self, guard: usize, by: Node, term: usize) {
        self.guarded.push((guard as u32, Use { by, term: term as u32 }));
    }

    pub fn bytes(&self) -> usize {
        48 * self.watched.len() + 12 * self.guarded.len()
    }
}

/// What is proved about a least bound.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub at_least: Weight,
    pub at_most: Option<Weight>,
}

#[derive(Debug)]
pub struct GuardedSolver {
    solver: Solver,
    watched: Vec<Term>,
    guarded: Grouped<Use>,
    /// Guards sorted by the node that they watch.
    watchers: Vec<(Node, u32)>,
    /// The needs of guards, some of them outdated.
    needs: BinaryHeap<(Weight, u32)>,
    broken: Vec<bool>,
    /// Forbidden terms with their old costs.
    forbidden: Vec<(u32, Weight)>,
}

impl GuardedSolver {
    pub fn new(equations: Equations, guards: Guards, meter: Meter) -> Result<Self, Exhausted> {
        let Guards { watched, guarded: covers } = guards;
        let guarded =
            Grouped::new(watched.len(), || covers.iter().map(|&(g, used)| (g as usize, used)));
        drop(covers);
        let mut watchers: Vec<_> = watched.iter().map(|term| term.node).zip(0..).collect();
        watchers.sort_unstable();
        let mut this = Self {
            solver: Solver::new(equations, meter)?,
            broken: vec![false; watched.len()],
            watched,
            guarded,
            watchers,
            needs: BinaryHeap::new(),
            forbidden: Vec::new(),
        };
        this.list_needs();
        Ok(this)
    }

    pub fn value(&self, node: Node) -> Weight {
        self.solver.values[node.index()]
    }

    fn need(&self, guard: u32) -> Weight {
        self.watched[guard as usize].evaluate(&self.solver.values)
    }

    fn list_needs(&mut self) {
        self.needs =
            (0..self.watched.len() as u32).map(|guard| (self.need(guard), guard)).collect();
    }

    /// Solves with the guards as they stand, and returns the nodes that rose.
    pub fn solve(&mut self) -> Result<Vec<Node>, Exhausted> {
        self.solver.solve()?;
        let risen = self.solver.risen.drain();
        if risen.len() > self.watched.len() {
            self.list_needs();
        } else {
            for &node in &risen {
                let from = self.watchers.partition_point(|&(watched, _)| watched < node);
                for &(_, guard) in self.watchers[from..].iter().take_while(|w| w.0 == node) {
                    self.needs.push((self.need(guard), guard));
                }
            }
        }
        Ok(risen)
    }

    /// The greatest need of a guard that still holds, and 0 at least.
    fn greatest_need(&mut self) -> Weight {
        while self.needs.peek().is_some_and(|&(_, guard)| self.broken[guard as usize]) {
            self.needs.pop();
        }
        self.needs.peek().map_or(0, |&(need, _)| need.max(0))
    }

    /// Breaks the guards that need more than `credit`, and returns the least such need.
    fn break_above(&mut self, credit: Weight) -> Option<Weight> {
        let mut least = None;
        while self.greatest_need() > credit {
            let (need, guard) = self.needs.pop()?;
            least = Some(need);
            self.broken[guard as usize] = true;
            for &used in self.guarded.get(guard as usize) {
                let old_cost = self.solver.forbid(used);
                self.forbidden.push((used.term, old_cost));
            }
        }
        least
    }

    /// What Eve needs when she picks a row of `starts` and Adam a node in it.
    pub fn opening(&self, starts: &[Vec<Node>]) -> Weight {
        let worst = |row: &Vec<Node>| row.iter().map(|&node| self.value(node)).fold(0, Weight::max);
        starts.iter().map(worst).min().unwrap_or(0)
    }

    /// `None` if `credit` wins from `starts`; otherwise every credit below the result loses.
    /// Successive calls must not raise the credit.
    pub fn refute(
        &mut self,
        starts: &[Vec<Node>],
        credit: Weight,
    ) -> Result<Option<Weight>, Exhausted> {
        let credit = credit.min(LARGEST);
        let mut least_broken = INFINITE;
        loop {
            self.solve()?;
            let opening = self.opening(starts);
            if opening > credit {
                return Ok(Some(opening.min(least_broken)));
            }
            match self.break_above(credit) {
                Some(need) => least_broken = least_broken.min(need),
                None => {
                    debug_assert!(self.guards_hold(credit), "no guard is left above the credit");
                    return Ok(None);
                }
            }
        }
    }

    fn guards_hold(&self, credit: Weight) -> bool {
        let holds = |guard: usize| self.broken[guard] || self.need(guard as u32) <= credit.max(0);
        (0..self.watched.len()).all(holds)
    }

    /// The least credit that wins from `starts`, or `None` if none does. `bounds` is kept
    /// up, so that it tells what is known if the budget runs out.
    pub fn least_credit(
        &mut self,
        starts: &[Vec<Node>],
        bounds: &mut Bounds,
    ) -> Result<Option<Weight>, Exhausted> {
        if self.refute(starts, LARGEST)?.is_some() {
            return Ok(None);
        }
        let mut hopeful = true;
        loop {
            // The solver holds the solution for the least credit known to win.
            bounds.at_least = bounds.at_least.max(self.opening(starts));
            let winning = self.greatest_need().max(bounds.at_least);
            bounds.at_most = Some(winning);
            if bounds.at_least == winning {
                return Ok(Some(winning));
            }
            // The lower bound is usually the answer, so every other try is spent on it.
            let trial = bounds.at_least + if hopeful { 0 } else { (winning - bounds.at_least) / 2 };
            hopeful = !hopeful;
            self.forbidden.clear();
            let saved_values = self.solver.values.clone();
            let saved_broken = self.broken.clone();
            if let Some(too_small_below) = self.refute(starts, trial)? {
                bounds.at_least = too_small_below;
                self.solver.values = saved_values;
                self.broken = saved_broken;
                for &(term, cost) in self.forbidden.iter().rev() {
                    self.solver.equations.terms[term as usize].cost = cost;
                }
                self.list_needs();
            }
        }
    }

    /// For every node, the least credit that wins from it.
    pub fn least_credits(mut self) -> Result<Vec<Weight>, Exhausted> {
        self.refute(&[], LARGEST)?;
        if self.greatest_need() == 0 {
            return Ok(self.solver.values);
        }
        // Lower the credit step by step. A node's value suffices down to the step that raises it.
        let mut before = self.solver.values.clone();
        let mut least = vec![INFINITE; before.len()];
        while let credit @ 1.. = self.greatest_need() {
            while self.break_above(credit - 1).is_some() {
                for node in self.solve()? {
                    let at = node.index();
                    least[at] = least[at].min(before[at].max(credit));
                    before[at] = self.value(node);
                }
            }
        }
        Ok(least.into_iter().zip(before).map(|(least, last)| least.min(last)).collect())
    }

    /// Solves for one credit from scratch, keeping what Adam needs to cash in his wins.
    pub fn plan(mut self, credit: Weight, meter: Meter) -> Result<Plan, Exhausted> {
        let mut plan = Plan::begin(&mut self.solver, meter)?;
        loop {
            self.solve()?;
            plan.add_stage(&mut self.solver)?;
            if self.break_above(credit.min(LARGEST)).is_none() {
                return Ok(plan.finish(self.solver));
            }
        }
    }
}
