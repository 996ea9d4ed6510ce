//! Assembles an arena from names.

use super::{Arena, Edge, Player};
use crate::automaton::{Grouped, LimitError, Names, StateId, Weight};
use crate::text::quoted;

/// Why the parts make no arena. Each name is that of a vertex.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArenaError {
    /// The start or an edge names a vertex that was given no owner.
    #[error("vertex {} has no owner", quoted(.0))]
    NoOwner(String),
    /// A vertex was given to both players.
    #[error("vertex {} belongs to both Eve and Adam", quoted(.0))]
    TwoOwners(String),
    /// No edge leaves a vertex.
    #[error("vertex {} has no edge, but an energy game goes on for ever", quoted(.0))]
    DeadEnd(String),
    /// A reset leaves a vertex of Eve's.
    #[error("a reset must leave a vertex of Adam's, but {} is Eve's", quoted(.0))]
    EvesReset(String),
    /// A weight or a count is beyond the limits of a file.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// Builds an [`Arena`]. Vertices are numbered as they are first named.
///
/// ```
/// use maxplay::{ArenaBuilder, Budget, Player, least_credits};
///
/// let mut builder = ArenaBuilder::new("home");
/// builder.vertex("home", Player::Eve).vertex("away", Player::Adam);
/// builder.edge("home", -2, "away").edge("away", 2, "home").reset("away", 0, "home");
/// assert_eq!(least_credits(&builder.build()?, &Budget::default())?, [Some(2), Some(2)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ArenaBuilder {
    name: String,
    description: String,
    names: Names,
    owners: Vec<(usize, Player)>,
    edges: Vec<(usize, Edge)>,
}

impl ArenaBuilder {
    /// An arena whose plays begin at `start`.
    pub fn new(start: &str) -> Self {
        let mut names = Names::default();
        names.intern(start);
        Self {
            name: String::new(),
            description: String::new(),
            names,
            owners: Vec::new(),
            edges: Vec::new(),
        }
    }

    /// Sets the title and the description.
    pub fn describe(&mut self, name: &str, description: &str) -> &mut Self {
        self.name = name.to_owned();
        self.description = description.to_owned();
        self
    }

    /// Says who moves at a vertex. Every vertex needs this.
    pub fn vertex(&mut self, name: &str, owner: Player) -> &mut Self {
        self.owners.push((self.names.intern(name), owner));
        self
    }

    /// Adds an edge that adds `weight` to the energy.
    pub fn edge(&mut self, from: &str, weight: Weight, to: &str) -> &mut Self {
        self.connect(from, weight, to, false)
    }

    /// Adds an edge that sets the energy to the credit, and then adds `weight`.
    pub fn reset(&mut self, from: &str, weight: Weight, to: &str) -> &mut Self {
        self.connect(from, weight, to, true)
    }

    fn connect(&mut self, from: &str, weight: Weight, to: &str, reset: bool) -> &mut Self {
        let from = self.names.intern(from);
        let to = StateId::new(self.names.intern(to));
        self.edges.push((from, Edge { to, weight, reset }));
        self
    }

    /// Finishes the arena, or names the first thing that is wrong with it.
    pub fn build(self) -> Result<Arena, ArenaError> {
        let Self { name, description, names, owners: given, edges } = self;
        LimitError::check_count(names.len(), "vertices")?;
        LimitError::check_transitions(edges.len())?;
        let named = |vertex: usize| names.get(vertex).to_owned();
        let mut owners = vec![None; names.len()];
        for (vertex, owner) in given {
            if owners[vertex].is_some_and(|first| first != owner) {
                return Err(ArenaError::TwoOwners(named(vertex)));
            }
            owners[vertex] = Some(owner);
        }
        let owned =
            |vertex: usize| owners[vertex].ok_or_else(|| ArenaError::NoOwner(named(vertex)));
        let owners: Vec<Player> = (0..names.len()).map(owned).collect::<Result<_, _>>()?;
        for &(from, edge) in &edges {
            LimitError::check_weight(edge.weight.into())?;
            if edge.reset && owners[from] == Player::Eve {
                return Err(ArenaError::EvesReset(named(from)));
            }
        }
        let edges = Grouped::new(names.len(), || edges.iter().copied());
        if let Some(vertex) = (0..names.len()).find(|&vertex| edges.get(vertex).is_empty()) {
            return Err(ArenaError::DeadEnd(named(vertex)));
        }
        Ok(Arena { name, description, names, owners, start: StateId::new(0), edges, places: 0 })
    }
}
