//! Graphviz: maxplay's own drawings, those of Vcsn, OpenFst, k2, gtn and pyfoma, and plain ones.

mod arena;
mod automaton;
mod dialect;
mod doubts;
mod ends;
mod graph;
mod html;
mod labels;
mod letters;
mod lexer;
mod named;
mod parser;
mod roles;
mod stack;
mod vcsn;
pub(crate) mod write;

use self::graph::{DotGraph, Link};
use self::roles::NodeRole;
pub use self::write::write;
use super::{FormatError, Hints, Loaded};
use crate::automaton::Names;
use crate::games::Subject;

/// A graph, and what its nodes stand for.
struct DotDrawing<'a> {
    graph: DotGraph<'a>,
    roles: Vec<NodeRole>,
    /// Whether every node is named as maxplay names them.
    is_own: bool,
}

pub fn read(text: &str, hints: &Hints) -> Result<Loaded<Subject>, FormatError> {
    let graph = parser::parse(text)?;
    let roles = roles::of_nodes(&graph);
    let is_named_as_own = |(at, &role): (usize, &NodeRole)| {
        let prefix = match role {
            NodeRole::State => "n",
            NodeRole::Start => "start",
            NodeRole::End | NodeRole::Ornament => "end",
        };
        graph.ids.get(at).strip_prefix(prefix).is_some_and(|number| number.parse::<u32>().is_ok())
            && graph.nodes[at].attributes.get("label").is_some()
    };
    let is_own = text.starts_with("digraph {\n    rankdir=LR;\n")
        && roles.iter().enumerate().all(is_named_as_own);
    let drawing = DotDrawing { graph, roles, is_own };
    if drawing.is_arena() {
        Ok(drawing.arena()?.map(Subject::from))
    } else {
        Ok(drawing.automaton(hints)?.map(Subject::from))
    }
}

impl<'a> DotDrawing<'a> {
    fn states(&self) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(|&node| self.roles[node] == NodeRole::State)
    }

    fn links(&self) -> impl Iterator<Item = &Link<'a>> {
        self.graph.links.iter().filter(|link| !roles::is_invisible(&link.attributes))
    }

    fn shown(&self, key: &str) -> String {
        self.graph.attributes.get(key).map(labels::shown).unwrap_or_default().into_owned()
    }

    /// The names of the states in their order: their labels if those tell them apart, or else ids.
    fn state_names(&self, by_label: bool) -> Result<Names, FormatError> {
        if by_label && let Some(names) = self.names_by_label()? {
            return Ok(names);
        }
        let mut names = Names::default();
        for node in self.states() {
            names.push(&self.id(node));
        }
        Ok(names)
    }

    fn id(&self, node: usize) -> String {
        match self.graph.ids.get(node) {
            "" => "_".into(),
            id => labels::unescape(id, false),
        }
    }

    /// `None` if a label is empty, or two are alike.
    fn names_by_label(&self) -> Result<Option<Names>, FormatError> {
        let is_ours =
            ["semiring", "kind"].iter().any(|key| self.graph.attributes.get(key).is_some());
        let mut names = Names::default();
        for (count, node) in self.states().enumerate() {
            let attributes = &self.graph.nodes[node].attributes;
            let name = match (attributes.get("name"), attributes.get("label")) {
                (Some(exact), _) if is_ours => self.exact(exact)?,
                (_, Some(label)) if !["", "\\N"].contains(&label.text.as_ref()) => {
                    labels::shown(label).into_owned()
                }
                _ => self.id(node),
            };
            let position = names.intern(&name);
            if name.is_empty() || position < count {
                return Ok(None);
            }
        }
        Ok(Some(names))
    }

    /// An attribute in which maxplay has put, as RON, what a label cannot show exactly.
    fn exact<T: serde::de::DeserializeOwned>(
        &self,
        value: &graph::Value<'_>,
    ) -> Result<T, FormatError> {
        ron::from_str(&labels::shown(value)).map_err(|_| {
            self.graph.error(
                value.place,
                "this attribute is not as maxplay writes it; delete it, and the label counts",
            )
        })
    }
}
