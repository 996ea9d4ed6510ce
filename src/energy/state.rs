//! What the solver holds, and the ways in which a value may rise.

use super::equations::{Equations, INFINITE, LARGEST, Node};
use crate::automaton::{Grouped, Weight};
use crate::budget::{Exhausted, Meter};

#[derive(Clone, Copy, Debug, Default)]
pub struct Scratch {
    /// The place in the rising region, from 1; 0 outside it.
    pub rank: u32,
    /// How many terms the node still waits for.
    pub waiting: u32,
    /// The smallest rise with which Eve can leave; `SETTLED` once the node has risen.
    pub exit: Weight,
}

/// A term, seen from the node that it mentions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Use {
    pub by: Node,
    pub term: u32,
}

/// How a node became infinite. Adam's strategy is read off these.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fall {
    /// Nodes that fell together share a tier; earlier falls have lower ones.
    pub tier: u32,
    pub rank: u32,
    pub last_value: Weight,
}

/// A set of nodes that is cheap to fill and to drain.
#[derive(Debug)]
pub struct NodeSet {
    pub members: Vec<Node>,
    present: Vec<bool>,
}

impl NodeSet {
    pub fn new(size: usize) -> Self {
        Self { members: Vec::new(), present: vec![false; size] }
    }

    #[inline]
    pub fn insert(&mut self, node: Node) {
        if !self.present[node.index()] {
            self.present[node.index()] = true;
            self.members.push(node);
        }
    }

    pub fn drain(&mut self) -> Vec<Node> {
        for node in &self.members {
            self.present[node.index()] = false;
        }
        std::mem::take(&mut self.members)
    }
}

#[derive(Debug)]
pub struct Solver {
    pub equations: Equations,
    pub uses: Grouped<Use>,
    pub values: Vec<Weight>,
    /// Nodes whose equation may not hold.
    pub suspects: NodeSet,
    /// Nodes that rose since this was last drained.
    pub risen: NodeSet,
    /// Empty unless a strategy is wanted.
    pub falls: Vec<Fall>,
    pub tiers: u32,
    pub scratch: Vec<Scratch>,
    /// Nodes in the order in which they first got a value.
    pub order: Vec<Node>,
    pub meter: Meter,
}

impl Solver {
    #[inline(always)]
    pub fn raise(&mut self, node: Node, value: Weight) -> Result<(), Exhausted> {
        debug_assert!(value >= self.values[node.index()], "values only rise");
        if value == INFINITE {
            self.tiers += 1;
            self.fall(node, 0);
        } else if value.abs() < LARGEST {
            self.values[node.index()] = value;
            self.risen.insert(node);
        } else {
            return Err(Exhausted::Overflow);
        }
        Ok(())
    }

    pub fn fall(&mut self, node: Node, rank: u32) {
        let last_value = std::mem::replace(&mut self.values[node.index()], INFINITE);
        self.risen.insert(node);
        if let Some(fall) = self.falls.get_mut(node.index()) {
            *fall = Fall { tier: self.tiers, rank, last_value };
        }
    }

    pub fn suspect_users(&mut self, node: Node) {
        for used in self.uses.get(node.index()) {
            self.suspects.insert(used.by);
        }
    }
}
