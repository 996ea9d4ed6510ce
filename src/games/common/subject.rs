//! The thing that a game is played on, seen as a labelled graph.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::automaton::{Automaton, StateId, Step, Unit, Weight};
use crate::energy::{Arena, Edge, Player};
use crate::text::prose;

/// An automaton or an arena. Cloning it is cheap.
#[derive(Clone, Debug)]
pub enum Subject {
    /// For regret, Joker and delay games.
    Automaton(Arc<Automaton>),
    /// For energy games.
    Arena(Arc<Arena>),
}

impl From<Automaton> for Subject {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(Arc::new(automaton))
    }
}

impl From<Arena> for Subject {
    fn from(arena: Arena) -> Self {
        Self::Arena(Arc::new(arena))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateShape {
    Plain,
    Accepting,
    Owned(Player),
}

/// All transitions from one state to another, under one label such as `a,b:0 c:1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub from: StateId,
    pub to: StateId,
    pub label: String,
}

impl Subject {
    pub(crate) fn automaton(&self) -> Option<&Arc<Automaton>> {
        if let Self::Automaton(automaton) = self { Some(automaton) } else { None }
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Automaton(a), Self::Automaton(b)) => Arc::ptr_eq(a, b),
            (Self::Arena(a), Self::Arena(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// Converts between its own signs and max-plus, either way.
    pub(crate) fn signed(&self, weight: Weight) -> Weight {
        self.automaton().map_or(weight, |automaton| automaton.signed(weight))
    }

    pub(crate) fn unit(&self) -> Unit {
        match self {
            Self::Automaton(automaton) => automaton.unit(),
            Self::Arena(arena) => Unit::decimal(arena.places),
        }
    }

    /// The weights that a drawing shows on the way into a state and out of it, unless they are 0.
    pub(crate) fn end_labels(&self, state: StateId) -> [Option<String>; 2] {
        let Some(automaton) = self.automaton() else { return [None, None] };
        let label = |weight: Option<Weight>| match weight {
            None | Some(0) => None,
            Some(weight) => Some(self.unit().show(weight)),
        };
        [label(automaton.initial_weight(state)), label(automaton.final_weight(state))]
    }

    /// The title and the description, safe to show.
    pub(crate) fn blurb(&self) -> (String, String) {
        match self {
            Self::Automaton(automaton) => (prose(&automaton.name), prose(&automaton.description)),
            Self::Arena(arena) => (prose(&arena.name), prose(&arena.description)),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Automaton(automaton) => automaton.machine.len(),
            Self::Arena(arena) => arena.owners.len(),
        }
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.len()).map(StateId::new)
    }

    pub(crate) fn initial(&self) -> &[StateId] {
        match self {
            Self::Automaton(automaton) => automaton.initial(),
            Self::Arena(arena) => std::slice::from_ref(&arena.start),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<StateId> {
        match self {
            Self::Automaton(automaton) => automaton.state(name),
            Self::Arena(arena) => arena.names.find(name).map(StateId::new),
        }
    }

    pub(crate) fn name(&self, state: StateId) -> &str {
        match self {
            Self::Automaton(automaton) => automaton.state_name(state),
            Self::Arena(arena) => arena.vertex_name(state),
        }
    }

    pub(crate) fn label(&self, state: StateId) -> Cow<'_, str> {
        crate::text::printable(self.name(state))
    }

    pub(crate) fn shape(&self, state: StateId) -> StateShape {
        match self {
            Self::Automaton(automaton) if automaton.is_accepting(state) => StateShape::Accepting,
            Self::Automaton(_) => StateShape::Plain,
            Self::Arena(arena) => StateShape::Owned(arena.owner(state)),
        }
    }

    pub(crate) fn is_useful(&self, state: StateId) -> bool {
        self.automaton().is_none_or(|automaton| automaton.is_useful(state))
    }

    pub(crate) fn successors(&self, state: StateId) -> Box<dyn Iterator<Item = StateId> + '_> {
        match self {
            Self::Automaton(automaton) => {
                Box::new(automaton.machine.from(state).iter().map(|s| s.to))
            }
            Self::Arena(arena) => Box::new(arena.edges(state).iter().map(|edge| edge.to)),
        }
    }

    /// The arrows that leave `from`, by target.
    pub(crate) fn arrows(&self, from: StateId) -> Vec<Arrow> {
        let mut parts: BTreeMap<StateId, Vec<String>> = BTreeMap::new();
        match self {
            Self::Automaton(automaton) => {
                let mut steps = automaton.machine.from(from).to_vec();
                steps.sort_by_key(|step| (step.to, step.weight));
                let mut alike: Vec<&[Step]> =
                    steps.chunk_by(|a, b| (a.to, a.weight) == (b.to, b.weight)).collect();
                alike.sort_by_key(|group| group[0].letter);
                for group in alike {
                    let letters: Vec<_> =
                        group.iter().map(|s| automaton.listed_letter_label(s.letter)).collect();
                    let part = format!(
                        "{}:{}",
                        letters.join(","),
                        self.unit().show(automaton.signed(group[0].weight))
                    );
                    parts.entry(group[0].to).or_default().push(part);
                }
            }
            Self::Arena(arena) => {
                for edge in arena.edges(from) {
                    parts.entry(edge.to).or_default().push(edge.label(self.unit()));
                }
            }
        }
        let separator = if self.automaton().is_some() { " " } else { ", " };
        parts
            .into_iter()
            .map(|(to, parts)| Arrow { from, to, label: parts.join(separator) })
            .collect()
    }

    /// Each state's distance from the start, which is how drawings order them.
    pub(crate) fn depths(&self) -> Vec<usize> {
        let mut depths = vec![usize::MAX; self.len()];
        self.measure_depths(self.initial().to_vec(), &mut depths);
        // A part that the start does not lead to is measured from its first state.
        for state in self.states() {
            if depths[state.index()] == usize::MAX {
                self.measure_depths(vec![state], &mut depths);
            }
        }
        depths
    }

    /// Fills in the depths of the states that `layer` leads to, unless they have one.
    fn measure_depths(&self, mut layer: Vec<StateId>, depths: &mut [usize]) {
        let mut depth = 0;
        while !layer.is_empty() {
            let mut next = Vec::new();
            for state in layer {
                if depths[state.index()] == usize::MAX {
                    depths[state.index()] = depth;
                    next.extend(self.successors(state));
                }
            }
            layer = next;
            depth += 1;
        }
    }
}

impl Edge {
    pub(crate) fn label(self, unit: Unit) -> String {
        let reset = if self.reset { "reset " } else { "" };
        let plus = if self.weight > 0 { "+" } else { "" };
        format!("{reset}{plus}{}", unit.show(self.weight))
    }
}
