//! One exact jump of the solver.
//!
//! Adam commits to moves that gain on the present values, and a two-player Dijkstra search
//! finds how far that raises each node. Where Eve has no way out, the value is infinite.
//! The idea is that of Cadilhac, Casares and Ohlmann, "Fast value iteration for energy games";
//! ranks stand in for their assumption that no cycle weighs 0.
//!
//! A jump never passes the solution, since it is what one strategy of Adam's secures. If Eve cannot
//! leave his moves, every cycle that she can close loses, and no credit is enough (`pro:strat-transfer`).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::equations::{INFINITE, Node};
use super::state::{Scratch, Solver, Use};
use crate::automaton::Weight;
use crate::budget::Exhausted;

const SETTLED: Weight = -1;

impl Solver {
    pub fn lift(&mut self, behind: Vec<Node>) -> Result<(), Exhausted> {
        let region = self.attract(behind)?;
        let mut ready = Vec::new();
        let mut exits = Vec::new();
        for &node in &region {
            let (waiting, exit) = self.survey(node);
            self.scratch[node.index()].waiting = waiting;
            self.scratch[node.index()].exit = exit;
            if waiting == 0 {
                ready.push(node);
            } else if exit != INFINITE {
                exits.push(Reverse((exit, node)));
            }
        }
        let mut exits = BinaryHeap::from(exits);
        while let Some(node) = take_next(&mut ready, &mut exits) {
            if self.scratch[node.index()].exit != SETTLED {
                self.settle(node, &mut ready, &mut exits)?;
            }
        }
        self.tiers += 1;
        for node in region {
            let scratch = std::mem::take(&mut self.scratch[node.index()]);
            if scratch.exit != SETTLED {
                self.fall(node, scratch.rank);
                self.suspect_users(node);
            }
        }
        Ok(())
    }

    /// The seeds and all nodes from which Adam can force the play to them at no loss.
    /// Leaves each one's rank in the scratch space, which the caller clears.
    pub fn attract(&mut self, seeds: Vec<Node>) -> Result<Vec<Node>, Exhausted> {
        let Self { equations, values, scratch, .. } = self;
        let mut region = Vec::with_capacity(seeds.len());
        let mut counted = Vec::new();
        for seed in seeds {
            if scratch[seed.index()].rank == 0 {
                region.push(seed);
                scratch[seed.index()].rank = region.len() as u32;
            }
        }
        let mut next = 0;
        while let Some(&node) = region.get(next) {
            next += 1;
            self.meter.work(self.uses.get(node.index()).len())?;
            for &Use { by, term } in self.uses.get(node.index()) {
                let value = values[by.index()];
                let user = &mut scratch[by.index()];
                let outside = user.rank == 0 && value != INFINITE;
                if !outside || equations.terms[term as usize].evaluate(values) != value {
                    continue;
                }
                if !equations.is_adams(by) {
                    if user.waiting == 0 {
                        let terms = equations.terms(by).iter();
                        user.waiting = terms.filter(|t| t.evaluate(values) <= value).count() as u32;
                        counted.push(by);
                    }
                    user.waiting -= 1;
                }
                if user.waiting == 0 {
                    region.push(by);
                    user.rank = region.len() as u32;
                }
            }
        }

        for node in counted {
            scratch[node.index()].waiting = 0;
        }
        Ok(region)
    }

    /// How many terms inside the region a node waits for, and Eve's best exit from it.
    fn survey(&self, node: Node) -> (u32, Weight) {
        let value = self.values[node.index()];
        let rank = self.scratch[node.index()].rank;
        let adams = self.equations.is_adams(node);
        let mut waiting = 0;
        let mut exit = INFINITE;
        for term in self.equations.terms(node) {
            let reached = term.evaluate(&self.values);
            let next_rank = self.scratch[term.node.index()].rank;
            if reached == INFINITE {
                continue;
            }
            if next_rank != 0 {
                if !adams || advances(reached - value, next_rank, rank) {
                    waiting += 1;
                }
            } else if !adams {
                exit = exit.min(reached - value);
            }
        }
        (waiting, exit)
    }

    fn settle(
        &mut self,
        node: Node,
        ready: &mut Vec<Node>,
        exits: &mut BinaryHeap<Reverse<(Weight, Node)>>,
    ) -> Result<(), Exhausted> {
        let Scratch { rank, exit, .. } = self.scratch[node.index()];
        let old = self.values[node.index()];
        let adams = self.equations.is_adams(node);
        let new = if adams { self.equations.evaluate(node, &self.values) } else { old + exit };
        self.raise(node, new)?;
        self.scratch[node.index()].exit = SETTLED;
        self.meter.work(self.uses.get(node.index()).len())?;
        for &Use { by, term } in self.uses.get(node.index()) {
            let user = &mut self.scratch[by.index()];
            if user.rank == 0 || user.exit == SETTLED {
                self.suspects.insert(by);
                continue;
            }
            let cost = self.equations.terms[term as usize].cost;
            if cost == INFINITE {
                continue;
            }
            let gain = old + cost - self.values[by.index()];
            if self.equations.is_adams(by) {
                if !advances(gain, rank, user.rank) {
                    continue;
                }
            } else if gain + (new - old) < user.exit {
                user.exit = gain + (new - old);
                if user.waiting > 1 {
                    exits.push(Reverse((user.exit, by)));
                }
            }
            user.waiting -= 1;
            if user.waiting == 0 {
                ready.push(by);
            }
        }
        Ok(())
    }
}

/// A node that waits for nothing, or else the one with Eve's cheapest exit.
fn take_next(
    ready: &mut Vec<Node>,
    exits: &mut BinaryHeap<Reverse<(Weight, Node)>>,
) -> Option<Node> {
    if let Some(node) = ready.pop() {
        return Some(node);
    }
    let Reverse((_, node)) = exits.pop()?;
    Some(node)
}

/// Whether Adam commits to a move. Every cycle of such moves gains, as ranks cannot fall for ever.
fn advances(gain: Weight, rank_after: u32, rank_before: u32) -> bool {
    gain > 0 || (gain == 0 && rank_after < rank_before)
}
