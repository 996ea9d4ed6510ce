//! Systems of min-max equations. A node's value is what Eve needs there to be safe.
//!
//! Each node is the maximum (Adam's) or the minimum (Eve's) of its terms, and at least
//! its floor. A term is another node's value plus a cost.

use std::ops::Range;

use super::Player;
use crate::automaton::{Weight, index_type};

index_type! {
    pub Node
}

/// No amount is enough.
pub const INFINITE: Weight = 1 << 61;
/// Minus infinity.
pub const NO_FLOOR: Weight = -INFINITE;
/// Finite values stay below this, so that no sum of a few can wrap or pass for infinite.
pub const LARGEST: Weight = 1 << 59;

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Term {
    pub node: Node,
    pub cost: Weight,
}

impl Term {
    #[inline]
    pub fn evaluate(self, values: &[Weight]) -> Weight {
        let value = values[self.node.index()];
        if value == INFINITE || self.cost == INFINITE { INFINITE } else { value + self.cost }
    }
}

/// From every node, Adam must be able to force the play to a node that has a floor.
#[derive(Clone, Debug)]
pub struct Equations {
    pub(super) owners: Vec<Player>,
    pub(super) floors: Vec<Weight>,
    first: Vec<u32>,
    pub(super) terms: Vec<Term>,
}

impl Equations {
    pub fn new() -> Self {
        Self { owners: Vec::new(), floors: Vec::new(), first: vec![0], terms: Vec::new() }
    }

    /// Adds a term to the node that will be closed next, and returns the term's position.
    pub fn push_term(&mut self, term: Term) -> usize {
        self.terms.push(term);
        self.terms.len() - 1
    }

    pub fn close_node(&mut self, owner: Player, floor: Weight) {
        self.owners.push(owner);
        self.floors.push(floor);
        self.first.push(self.terms.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.owners.len()
    }

    /// What the system and a solver for it hold at their peak.
    pub fn bytes_to_solve(&self) -> usize {
        64 * self.len() + 20 * self.terms.len()
    }

    pub(super) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        (0..self.len()).map(Node::new)
    }

    #[inline]
    pub(super) fn span(&self, node: Node) -> Range<usize> {
        self.first[node.index()] as usize..self.first[node.index() + 1] as usize
    }

    #[inline]
    pub(super) fn terms(&self, node: Node) -> &[Term] {
        &self.terms[self.span(node)]
    }

    #[inline]
    pub(super) fn is_adams(&self, node: Node) -> bool {
        self.owners[node.index()] == Player::Adam
    }

    /// The right-hand side of a node's equation, apart from its floor.
    #[inline]
    pub(super) fn evaluate(&self, node: Node, values: &[Weight]) -> Weight {
        // Taking both extremes avoids a branch that random owners make unpredictable.
        let mut least = INFINITE;
        let mut greatest = NO_FLOOR;
        for term in self.terms(node) {
            let value = term.evaluate(values);
            least = least.min(value);
            greatest = greatest.max(value);
        }
        if self.is_adams(node) { greatest } else { least }
    }
}
