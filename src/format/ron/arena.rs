//! `Arena(...)` files.

use serde::Deserialize;

use super::automaton::Declared;
use super::kind::Kind;
use super::plain::{Scanner, fill};
use super::raw::Raw;
use super::syntax::Source;
use super::tuple::Tuple;
use super::writer::{Writer, collect};
use crate::automaton::{Grouped, LimitError, StateId, Unit};
use crate::energy::{Arena, Edge, Player};
use crate::format::{FormatError, Loaded, number};
use crate::text::quoted;

#[derive(Deserialize)]
#[serde(rename = "Arena", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct ArenaFile<'a> {
    name: Option<String>,
    description: Option<String>,
    eve: Option<Vec<Raw<'a>>>,
    adam: Option<Vec<Raw<'a>>>,
    start: Raw<'a>,
    edges: Vec<Tuple<3, true>>,
    resets: Option<Vec<Tuple<3, true>>>,
}

impl<'a> ArenaFile<'a> {
    fn plain(source: Source<'a>, scanner: &mut Scanner<'a>) -> Option<Self> {
        let mut name = None;
        let mut description = None;
        let mut eve = None;
        let mut adam = None;
        let mut start = None;
        let mut edges = None;
        let mut resets = None;
        scanner.fields(Kind::Arena, |field, value| match field {
            "name" => fill(&mut name, value.parsed(source)),
            "description" => fill(&mut description, value.parsed(source)),
            "eve" => fill(&mut eve, value.list()),
            "adam" => fill(&mut adam, value.list()),
            "start" => fill(&mut start, value.value()),
            "edges" => fill(&mut edges, value.rows()),
            "resets" => fill(&mut resets, value.rows()),
            _ => None,
        })?;
        Some(Self { name, description, eve, adam, start: start?, edges: edges?, resets })
    }
}

pub const DEAD_END: &str = "has no edge, but an energy game goes on for ever; give it a loop of weight 0 if Eve wins there, or -1 if Adam does";

/// Reads the arena at `part` of `text`.
pub fn read(text: &str, part: &str) -> Result<Loaded<Arena>, FormatError> {
    let source = Source { text, row: "(from, weight, to)" };
    let file: ArenaFile<'_> = source.plain_or_document(part, Kind::Arena, ArenaFile::plain)?;
    let (eve, adam) = (file.eve.unwrap_or_default(), file.adam.unwrap_or_default());
    let resets = file.resets.unwrap_or_default();
    LimitError::check_count(eve.len() + adam.len(), "vertices")?;
    let weights = file.edges.iter().chain(&resets).map(|row| source.raw(row.0[1]).number());
    let places = number::finest_place(weights);
    let mut vertices = Declared::open("vertex");
    let mut owners = Vec::new();
    for (owner, list) in [(Player::Eve, eve), (Player::Adam, adam)] {
        for raw in list {
            match owners.get(vertices.index(source, raw)?) {
                None => owners.push(owner),
                Some(&first) if first == owner => {}
                Some(_) => {
                    return Err(source.error(
                        raw,
                        format!(
                            "vertex {} belongs to both Eve and Adam",
                            quoted(&source.name(raw)?)
                        ),
                    ));
                }
            }
        }
    }
    vertices.close("`eve` or `adam`");
    let start = StateId::new(vertices.index(source, source.unwrapped(file.start)?)?);
    let mut edges = Vec::new();
    for (reset, rows) in [(false, file.edges), (true, resets)] {
        for [from_text, weight, to] in source.rows(rows) {
            let from = vertices.index(source, from_text)?;
            let weight = source.decimal(weight, places)?;
            if reset && owners[from] == Player::Eve {
                let name = quoted(vertices.names.get(from));
                return Err(source.error(
                    from_text,
                    format!("a reset must leave a vertex of Adam's, but {name} is Eve's"),
                ));
            }
            let to = StateId::new(vertices.index(source, to)?);
            edges.push((from, Edge { to, weight, reset }));
        }
    }
    let edges = Grouped::new(owners.len(), || edges.iter().copied());
    if let Some(stuck) = (0..owners.len()).find(|&vertex| edges.get(vertex).is_empty()) {
        return Err(source.error(
            vertices.places[stuck],
            format!("vertex {} {DEAD_END}", quoted(vertices.names.get(stuck))),
        ));
    }
    Ok(Arena {
        name: file.name.unwrap_or_default(),
        description: file.description.unwrap_or_default(),
        names: vertices.names,
        owners,
        start,
        edges,
        places,
    }
    .into())
}

impl Arena {
    /// The arena as a RON file, unless it is beyond the limits of one.
    pub fn to_ron(&self) -> Result<String, LimitError> {
        collect(|sink| self.write_ron(sink))
    }

    fn write_ron(&self, sink: &mut dyn FnMut(&str)) -> Result<(), LimitError> {
        LimitError::check_count(self.owners.len(), "vertices")?;
        let mut out = Writer::new(Kind::Arena, sink).counting_in(Unit::decimal(self.places));
        out.text("name", &self.name);
        out.text("description", &self.description);
        let name = |vertex| self.vertex_name(vertex);
        for (field, owner) in [("eve", Player::Eve), ("adam", Player::Adam)] {
            out.names(
                field,
                self.vertices().filter(|&vertex| self.owner(vertex) == owner).map(name),
            );
        }
        out.text("start", name(self.start));
        for (field, reset) in [("edges", false), ("resets", true)] {
            let all = self
                .vertices()
                .flat_map(|from| self.edges(from).iter().map(move |edge| (from, edge)));
            let mut rows = all.filter(|(_, edge)| edge.reset == reset).peekable();
            if !reset || rows.peek().is_some() {
                out.rows(
                    field,
                    rows.map(|(from, edge)| ([name(from)], edge.weight, name(edge.to))),
                )?;
            }
        }
        out.finish()
    }
}
