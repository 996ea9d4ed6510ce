//! The ends that `--initial` and `--accepting` name, and what to say where a drawing marks none.

use super::DotDrawing;
use super::doubts::Doubts;
use super::ends::WeightedNode;
use super::roles::NodeRole;
use crate::automaton::Names;
use crate::format::detect::unread;
use crate::format::number::Decimal;
use crate::format::{FormatError, as_argument};
use crate::text::{quoted, suggestion};

const MOST_LISTED: usize = 8;

/// An option that names states.
pub struct Naming<'a> {
    pub option: &'static str,
    /// What the states are to the drawing, such as "start".
    pub noun: &'static str,
    pub states: &'a [String],
}

/// A very short name is near every other, so then the states of a small drawing are listed.
fn alternatives(name: &str, names: &Names) -> String {
    let guess = suggestion(name, names.iter());
    if names.len() > MOST_LISTED || (name.chars().count() > 2 && !guess.is_empty()) {
        return guess;
    }
    format!("; its states are {}", names.iter().map(quoted).collect::<Vec<_>>().join(", "))
}

impl DotDrawing<'_> {
    /// Puts the named states in the place of those that the drawing marks.
    pub(super) fn take_named(
        &self,
        naming: &Naming<'_>,
        names: &Names,
        marked: &mut Vec<WeightedNode>,
        doubts: &mut Doubts<'_>,
    ) -> Result<(), FormatError> {
        let Naming { option, noun, states } = naming;
        let nodes = Vec::from_iter(self.states());
        let find = |name: &str| match names.find(name) {
            Some(at) => Some(nodes[at]),
            None => self.graph.ids.find(name).filter(|&node| self.roles[node] == NodeRole::State),
        };
        let mut named = Vec::new();
        for name in *states {
            let Some(node) = find(name) else {
                let unknown =
                    format!("{option} names {}, which is no state of this drawing", quoted(name));
                if marked.is_empty() {
                    return Err(FormatError::new(unknown + &alternatives(name, names)));
                }
                // The option holds for every file of a command, and may be meant for another.
                let warning = format!("{unknown}, so it keeps its own {noun}");
                doubts.warnings.push(FormatError::new(warning));
                return Ok(());
            };
            let as_marked = marked.iter().find(|end| end.node == node);
            named.push(
                as_marked.copied().unwrap_or(WeightedNode { node, weight: Decimal::default() }),
            );
        }
        if marked.iter().any(|end| named.iter().all(|other| other.node != end.node)) {
            let warning = format!("{option} takes the place of the {noun} that this drawing marks");
            doubts.warnings.push(FormatError::new(warning));
        }
        *marked = named;
        Ok(())
    }

    /// The names of the states. Those that lead on and that no other state leads to come first.
    fn likeliest_starts<'n>(&self, names: &'n Names) -> Vec<&'n str> {
        let mut is_entered = vec![false; self.roles.len()];
        let mut is_left = vec![false; self.roles.len()];
        for link in self.links().filter(|link| link.from != link.to) {
            is_left[link.from] = true;
            is_entered[link.to] = true;
        }
        let mut states = Vec::from_iter(self.states().zip(names.iter()));
        states.sort_by_key(|&(node, _)| (!is_left[node], is_entered[node]));
        states.into_iter().map(|(_, name)| name).collect()
    }

    pub(super) fn no_start(&self, names: &Names) -> FormatError {
        let states = self.likeliest_starts(names);
        let message = format!(
            "no state is initial; name one, as with --initial {}, or draw an arrow to it from a node with shape=point",
            as_argument(states.first().unwrap_or(&""))
        );
        FormatError::new(message).offering_starts(states.into_iter().map(String::from).collect())
    }

    pub(super) fn none_accepts(&self, names: &Names, has_start: bool) -> FormatError {
        let states = self.likeliest_starts(names);
        let example = |state: Option<&&str>| as_argument(state.unwrap_or(&"STATE"));
        let mut options = format!("--accepting {}", example(states.last()));
        if !has_start {
            options = format!("--initial {} {options}", example(states.first()));
        }
        let is_angular = |node: usize| {
            let shape = self.graph.nodes[node].attributes.text("shape");
            ["box", "square", "rect", "rectangle", "diamond"].contains(&shape)
        };
        FormatError::new(if self.states().any(is_angular) {
            unread(&format!(
                "this looks like a game in DOT, as no state has a double circle; for an automaton, name its states, as with {options}"
            ))
        } else if has_start {
            format!("no state accepts; name one, as with {options}, or give it shape=doublecircle")
        } else {
            format!(
                "as drawn, this DOT graph is no automaton, since it has no start arrow and no double circle; name its initial and accepting states, as with {options}"
            )
        })
    }
}
