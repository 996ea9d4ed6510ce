//! Finds the least solution of a system, and keeps it up as terms are forbidden.
//!
//! The equations are monotone, and values start at their floors and rise only as far as the
//! equations force. So they never pass the least solution, and the first fixed point is that one.
//! It is what Eve needs in the paper's safety game (`pro:eg-to-safe`), with no cap on the energy.
//! Cheap sweeps of value iteration alternate with the exact jumps of `lift`, so large weights and
//! infinite values cost no more rounds.

use super::equations::{Equations, INFINITE, NO_FLOOR, Node};
use super::state::{NodeSet, Scratch, Solver, Use};
use crate::automaton::{Grouped, Weight};
use crate::budget::{Exhausted, Meter};

/// A sweep costs a small fraction of a lift, and saves lifts while many nodes still move.
const SWEEPS_PER_LIFT: usize = 12;

impl Solver {
    pub fn new(equations: Equations, mut meter: Meter) -> Result<Self, Exhausted> {
        let size = equations.len();
        meter.work(equations.terms.len())?;
        let mentioned = equations.terms.iter().map(|term| term.node.index());
        let mut uses = Grouped::with_room(size, mentioned);
        for by in equations.nodes() {
            for (at, term) in equations.span(by).zip(equations.terms(by)) {
                uses.place(term.node.index(), Use { by, term: at as u32 });
            }
        }

        let mut solver = Self {
            values: equations.floors.clone(),
            equations,
            uses,
            suspects: NodeSet::new(size),
            risen: NodeSet::new(size),
            falls: Vec::new(),
            tiers: 0,
            scratch: vec![Scratch::default(); size],
            order: Vec::new(),
            meter,
        };
        solver.leave_minus_infinity()?;
        solver.suspect_all();
        Ok(solver)
    }

    fn suspect_all(&mut self) {
        for node in self.equations.nodes() {
            self.suspects.insert(node);
        }
    }

    /// Gives each node what Adam secures by heading straight for a floor.
    fn leave_minus_infinity(&mut self) -> Result<(), Exhausted> {
        let Self { equations, values, order, .. } = self;
        order.extend(equations.nodes().filter(|node| values[node.index()] != NO_FLOOR));
        let mut heard = vec![0u32; equations.len()];
        let mut next = 0;
        while order.len() < equations.len()
            && let Some(&node) = order.get(next)
        {
            next += 1;
            self.meter.work(self.uses.get(node.index()).len())?;
            for &Use { by, term } in self.uses.get(node.index()) {
                if values[by.index()] != NO_FLOOR {
                    continue;
                }
                heard[by.index()] += 1;
                if equations.is_adams(by) {
                    values[by.index()] = equations.terms[term as usize].evaluate(values);
                } else if heard[by.index()] as usize == equations.terms(by).len() {
                    values[by.index()] = equations.evaluate(by, values);
                } else {
                    continue;
                }
                order.push(by);
            }
        }
        debug_assert_eq!(order.len(), equations.len(), "every node leads to a floor");
        Ok(())
    }

    /// Makes a term infinite, and returns the cost that it had.
    pub fn forbid(&mut self, used: Use) -> Weight {
        let term = &mut self.equations.terms[used.term as usize];
        let cost = term.cost;
        term.cost = INFINITE;
        self.suspects.insert(used.by);
        cost
    }

    pub fn solve(&mut self) -> Result<(), Exhausted> {
        while !self.suspects.members.is_empty() {
            if self.suspects.members.len() > self.equations.len() / 8 {
                self.sweep()?;
            }
            let behind = self.find_behind()?;
            self.lift(behind)?;
        }
        debug_assert!(self.is_fixed_point(), "a solution satisfies every equation");
        Ok(())
    }

    fn sweep(&mut self) -> Result<(), Exhausted> {
        self.suspects.drain();
        let size = self.equations.len();
        for _ in 0..SWEEPS_PER_LIFT {
            let mut changes = 0;
            // Games are numbered from their start, so values mostly flow to lower numbers.
            for node in self.equations.nodes().rev() {
                self.meter.work(0)?;
                if self.values[node.index()] == INFINITE {
                    continue;
                }
                let value = self.equations.evaluate(node, &self.values);
                if value > self.values[node.index()] {
                    self.raise(node, value)?;
                    changes += 1;
                }
            }
            if changes == 0 {
                return Ok(());
            } else if changes < size / 64 {
                break;
            }
        }
        self.suspect_all();
        Ok(())
    }

    /// Empties the suspects, spreads infinity, and returns the nodes that must rise finitely.
    fn find_behind(&mut self) -> Result<Vec<Node>, Exhausted> {
        let mut behind = Vec::new();
        while !self.suspects.members.is_empty() {
            for node in self.suspects.drain() {
                if self.values[node.index()] == INFINITE {
                    continue;
                }
                self.meter.work(self.equations.terms(node).len())?;
                let value = self.equations.evaluate(node, &self.values);
                if value == INFINITE {
                    self.raise(node, value)?;
                    self.suspect_users(node);
                } else if value > self.values[node.index()] {
                    behind.push(node);
                }
            }
        }
        behind.retain(|node| self.values[node.index()] != INFINITE);
        Ok(behind)
    }

    /// Whether every equation holds.
    fn is_fixed_point(&self) -> bool {
        self.equations.nodes().all(|node| {
            let floor = self.equations.floors[node.index()];
            self.values[node.index()] == self.equations.evaluate(node, &self.values).max(floor)
        })
    }
}
