//! Arenas as maxplay draws them: Eve's vertices are boxes, and labels are such as `+1, reset -2`.

use super::DotDrawing;
use super::roles::{self, NodeRole};
use crate::energy::{Arena, ArenaBuilder, Player};
use crate::format::{FormatError, Loaded, number};

/// Whether each edge of a label resets, and its weight.
fn edges(label: &str) -> impl Iterator<Item = (bool, &str)> {
    label.split(',').map(str::trim).map(|edge| {
        edge.strip_prefix("reset").map_or((false, edge), |weight| (true, weight.trim()))
    })
}

impl DotDrawing<'_> {
    /// Drawings of other tools do not say who owns a box, so they are not taken for arenas.
    pub(super) fn is_arena(&self) -> bool {
        let mut moves =
            self.links().filter(|link| self.roles[link.from] == NodeRole::State).peekable();
        let is_unmarked_arena = self.is_own
            && self.graph.attributes.get("semiring").is_none()
            && moves.peek().is_some()
            && moves.all(|link| !roles::caption(link).contains(':'));
        is_unmarked_arena || self.shown("kind").eq_ignore_ascii_case("arena")
    }

    pub(super) fn arena(&self) -> Result<Loaded<Arena>, FormatError> {
        let graph = &self.graph;
        let names = self.state_names(true)?;
        let vertices: Vec<_> = self.states().collect();
        let name = |node, place| match vertices.binary_search(&node) {
            Ok(at) => Ok(names.get(at)),
            Err(_) => {
                Err(graph.error(place, "in an arena, every arrow but the first joins two vertices"))
            }
        };
        let (starts, moves): (Vec<_>, Vec<_>) =
            self.links().partition(|link| self.roles[link.from] == NodeRole::Start);
        let [start] = starts[..] else {
            return Err(FormatError::new(
                "an arena needs one start: an arrow from a node with shape=point",
            ));
        };
        let mut builder = ArenaBuilder::new(name(start.to, start.place)?);
        builder.describe(&self.shown("label"), &self.shown("tooltip"));
        let mut doubts = self.ignored(true);
        for (&node, name) in vertices.iter().zip(names.iter()) {
            let shape = graph.nodes[node].attributes.text("shape");
            let is_box = ["box", "square", "rect", "rectangle"].contains(&shape);
            if !is_box && !["", "circle", "ellipse", "oval"].contains(&shape) {
                doubts.raise("owner", graph.nodes[node].place, || {
                    "this vertex is read as Adam's, but it is neither a box, as Eve's are, nor a circle".into()
                });
            }
            builder.vertex(name, if is_box { Player::Eve } else { Player::Adam });
        }
        let labels: Vec<_> = moves.iter().map(|link| roles::caption(link)).collect();
        let places =
            number::finest_place(labels.iter().flat_map(|label| edges(label)).map(|edge| edge.1));
        for (link, label) in moves.iter().zip(&labels) {
            let (from, to) = (name(link.from, link.place)?, name(link.to, link.place)?);
            for (reset, weight) in edges(label) {
                let weight = number::exact_weight(weight, places)
                    .map_err(|message| graph.error(link.place, message))?;
                if reset {
                    builder.reset(from, weight, to);
                } else {
                    builder.edge(from, weight, to);
                }
            }
        }
        let value = Arena { places, ..builder.build().map_err(FormatError::new)? };
        Ok(Loaded { value, warnings: doubts.warnings })
    }
}
