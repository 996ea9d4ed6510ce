//! Arenas for energy games with resets.

use std::borrow::Cow;

use super::{Equations, GuardedSolver, Guards, INFINITE, Node, Player, Term};
use crate::automaton::{Grouped, Names, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::text::printable;

/// An edge of an [`Arena`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The vertex that it enters.
    pub to: StateId,
    /// What it adds to the energy.
    pub weight: Weight,
    /// Whether it first sets the energy back to the credit.
    pub reset: bool,
}

/// A graph on which Eve must keep the energy at 0 or more for ever.
///
/// Every vertex has an edge, and only Adam's vertices have resets.
#[derive(Clone, Debug)]
pub struct Arena {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) names: Names,
    pub(crate) owners: Vec<Player>,
    pub(crate) start: StateId,
    pub(crate) edges: Grouped<Edge>,
    pub(crate) places: u32,
}

impl Arena {
    /// All vertices.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.owners.len()).map(StateId::new)
    }

    /// Where a play starts.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Who moves at `vertex`.
    pub fn owner(&self, vertex: StateId) -> Player {
        self.owners[vertex.index()]
    }

    /// The edges that leave `vertex`.
    pub fn edges(&self, vertex: StateId) -> &[Edge] {
        self.edges.get(vertex.index())
    }

    /// The name of `vertex` exactly as it was given, control characters included.
    pub fn vertex_name(&self, vertex: StateId) -> &str {
        self.names.get(vertex.index())
    }

    /// Every weight and credit counts in this decimal place. With 2, the credit 285 is 2.85.
    pub fn decimal_places(&self) -> u32 {
        self.places
    }

    pub(crate) fn vertex_label(&self, vertex: StateId) -> Cow<'_, str> {
        printable(self.vertex_name(vertex))
    }

    /// Whether Eve wins from the start with this credit.
    pub(crate) fn eve_wins(&self, credit: Weight, budget: &Budget) -> Result<bool, Exhausted> {
        Ok(self.solver(budget)?.refute(&[vec![Node::new(self.start.index())]], credit)?.is_none())
    }

    /// One node for each vertex under the same number, then a constant 0.
    pub(crate) fn solver(&self, budget: &Budget) -> Result<GuardedSolver, Exhausted> {
        let mut meter = budget.meter("solving the energy game");
        let mut equations = Equations::new();
        let mut guards = Guards::default();
        let harmless = Term { node: Node::new(self.owners.len()), cost: 0 };
        for vertex in self.vertices() {
            for edge in self.edges(vertex) {
                let term = Term { node: Node::new(edge.to.index()), cost: -edge.weight };
                let position = equations.push_term(if edge.reset { harmless } else { term });
                if edge.reset {
                    let guard = guards.watch(term);
                    guards.cover(guard, Node::new(vertex.index()), position);
                }
            }
            equations.close_node(self.owner(vertex), 0);
            meter.hold(equations.len(), equations.bytes_to_solve() + guards.bytes())?;
        }
        equations.close_node(Player::Adam, 0);
        GuardedSolver::new(equations, guards, meter)
    }
}

/// For each vertex, the least credit with which Eve wins from it; `None` where Adam wins.
///
/// ```
/// let arena: maxplay::Arena = r#"Arena(
///     eve: ["v0", "v2"], adam: ["v1"], start: "v0",
///     edges: [("v0", 1, "v1"), ("v1", -1, "v0"), ("v2", -2, "v0")],
///     resets: [("v1", 0, "v2")],
/// )"#.parse()?;
/// let credits = maxplay::least_credits(&arena, &maxplay::Budget::default())?;
/// assert_eq!(credits[arena.start().index()], Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn least_credits(arena: &Arena, budget: &Budget) -> Result<Vec<Option<Weight>>, Exhausted> {
    let credits = arena.solver(budget)?.least_credits()?.into_iter().take(arena.owners.len());
    Ok(credits.map(|credit| (credit != INFINITE).then_some(credit)).collect())
}
