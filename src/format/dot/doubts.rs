//! Warnings about what a drawing may mean otherwise, and about what it shows that is not read.

use super::graph::Value;
use super::labels::Reading;
use super::{DotDrawing, labels, roles};
use crate::format::FormatError;
use crate::format::number::{Decimal, is_decimal};
use crate::text::{quoted, suggestion};

/// The first warning of each kind.
pub struct Doubts<'a> {
    text: &'a str,
    kinds: Vec<&'static str>,
    pub warnings: Vec<FormatError>,
}

impl<'a> Doubts<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, kinds: Vec::new(), warnings: Vec::new() }
    }

    pub fn raise(&mut self, kind: &'static str, place: &str, message: impl FnOnce() -> String) {
        if !self.kinds.contains(&kind) {
            self.kinds.push(kind);
            self.warnings.push(FormatError::at(self.text, place, message()));
        }
    }

    pub fn about_epsilon(&mut self, place: &str, letter: &str) {
        self.raise("epsilon", place, || {
            format!(
                "{} is read as a letter; if it is epsilon, pass --epsilon '{letter}'",
                quoted(letter)
            )
        });
    }

    /// A number in a plain label may be a letter or a weight, and a comma may be a letter.
    pub fn about_numbers(
        &mut self,
        place: &str,
        label: &str,
        readings: &[Reading],
        states_semiring: bool,
    ) {
        if label.contains(",,") || label.contains(", ,") {
            self.raise("comma", place, || "every comma here is read as parting letters; one that is a letter needs an edge of its own".into());
        }
        for Reading { letter, weight } in readings {
            if !is_decimal(letter) {
                continue;
            }
            if *weight == Decimal::default() && may_be_weight(letter, label, readings.len()) {
                self.raise("number", place, || {
                    format!("{} is read as one letter; a label with letters and a weight is such as a,b:2", quoted(letter))
                });
            } else if !states_semiring && label.contains(['|', '/']) {
                self.raise("mark", place, || {
                    format!("in {}, the number after the mark is read as a weight; two letters are written as in 0,1", quoted(label))
                });
            }
        }
    }
}

/// Whether a number that stands among the `count` letters of a label looks like part of a weight.
fn may_be_weight(number: &str, label: &str, count: usize) -> bool {
    let has_mark = |text: &str| text.contains([':', '/', '|']);
    let has_names = label.contains(char::is_alphabetic);
    if has_mark(label) {
        let ends_bare = label.rsplit(',').next().is_some_and(|last| !has_mark(last));
        labels::has_comma_in_weight(label) && (has_names || ends_bare)
    } else {
        has_names || (count > 1 && number.contains(['.', '-']))
    }
}

impl DotDrawing<'_> {
    /// Warns of what the drawing shows or says, and is not read so.
    pub(super) fn ignored(&self, is_weighted: bool) -> Doubts<'_> {
        let graph = &self.graph;
        let mut doubts = Doubts::new(graph.text);
        let mut warn = |value: Option<&Value<'_>>, message: &str| {
            if let Some(value) = value {
                doubts.warnings.push(graph.error(value.place, message));
            }
        };
        let states = || self.states().map(|node| &graph.nodes[node].attributes);
        let of_states = |key| states().filter_map(move |state| state.get(key));
        let of_links = |key| self.links().filter_map(move |link| link.attributes.get(key));

        warn(
            of_states("shape").find(|shape| is_misspelt(&shape.text)),
            "this shape is not doublecircle, so it does not make its state accept",
        );
        let one_ring =
            states().find(|state| roles::has_double_shape(state) && !roles::is_accepting(state));
        warn(
            one_ring.and_then(|state| state.get("peripheries")),
            "with this, Graphviz draws no double circle, so the state does not accept",
        );
        warn(
            of_links("dir").find(|direction| direction.text == "none"),
            "this edge is drawn with no arrowhead, and is read in the direction that it is written",
        );
        if !is_weighted {
            warn(
                of_links("weight").next(),
                "this attribute is about layout, and is ignored; a weight goes in the label, as in a:2",
            );
        }
        warn(
            self.links().find_map(|link| roles::captions(link).nth(1)),
            "this edge has another label, so this one is ignored; a weight goes in the label, as in a:2",
        );
        let mut hidden = graph.links.iter().filter(|link| roles::is_invisible(&link.attributes));
        warn(
            hidden.find_map(|link| roles::captions(link).next()),
            "this edge is invisible, so it is ignored",
        );
        warn(
            of_states("xlabel").find(|label| is_decimal(labels::shown(label).trim())),
            "this number is ignored; an initial or final weight goes on an arrow from or to a node with shape=point",
        );

        let on_edges = self.links().flat_map(roles::captions).map(|label| (label, "THEGL"));
        let on_states = of_states("label").filter(|label| label.text != "\\N");
        for (label, escapes) in on_edges.chain(on_states.map(|label| (label, "NG"))) {
            if let Some(escape) = labels::name_escape(label, escapes) {
                doubts.raise("escape", label.place, || {
                    format!("Graphviz draws a name in the place of \\{escape}, but this label is read as it is written; write the name out")
                });
            }
        }
        if let Some(place) = graph.lost_label {
            let message = "this is lost, as it is to Graphviz: a strict graph has one edge between two nodes, and so has each key; list the letters on one edge, as in a,b";
            doubts.warnings.push(graph.error(place, message));
        }
        doubts
    }
}

fn is_misspelt(shape: &str) -> bool {
    shape.len() > 8
        && !shape.to_lowercase().starts_with("double")
        && !suggestion(shape, ["doublecircle"]).is_empty()
}

/// Whether a label that maxplay wrote still shows the weights of its attribute `reads`.
pub fn shows_weights(caption: &str, readings: &[Reading]) -> bool {
    let weight = |group: &str| Decimal::read(group.rsplit_once(':')?.1).ok();
    let shown: Vec<_> = caption.split(' ').filter_map(weight).collect();
    let is_read = |weight: Decimal| readings.iter().any(|reading| reading.weight == weight);
    readings.iter().all(|reading| shown.contains(&reading.weight))
        && weight(caption).is_some_and(is_read)
}
