//! Graphviz output. Names appear only inside labels, escaped.

use std::fmt::Write;

use super::Highlights;
use crate::energy::Player;
use crate::games::{Shape, Subject};

/// Graphviz refuses a longer string, but joins several.
const LONGEST_STRING: usize = 2000;

/// A label that Graphviz shows as it is: it would read `\N` as a command and `&lt;` as an entity.
fn label(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let escaped = |part: &[char]| {
        String::from_iter(part).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", chars.chunks(LONGEST_STRING).map(escaped).collect::<Vec<_>>().join("\" + \""))
}

pub fn write(subject: &Subject, highlights: &Highlights) -> String {
    let mut out = String::from("digraph {\n    rankdir=LR;\n");
    let (title, _) = subject.blurb();
    if !title.is_empty() {
        let _ = writeln!(out, "    label={};", label(&title));
    }
    for state in subject.states() {
        let shape = match subject.shape(state) {
            Shape::Accepting => "doublecircle",
            Shape::Owned(Player::Eve) => "box",
            Shape::Plain | Shape::Owned(Player::Adam) => "circle",
        };
        let faded = if subject.is_useful(state) { "" } else { ", color=gray, fontcolor=gray" };
        let badge = highlights.badge(state).map_or_else(String::new, |(who, colour)| {
            format!(", xlabel=\"{who}\", color={colour}, penwidth=2")
        });
        let _ = writeln!(
            out,
            "    n{} [label={}, shape={shape}{faded}{badge}];",
            state.index(),
            label(&subject.label(state))
        );
    }
    for state in subject.initial().iter().map(|state| state.index()) {
        let _ = writeln!(
            out,
            "    start{state} [label=\"\", shape=none, width=0, height=0];\n    start{state} -> n{state};"
        );
    }
    for arrow in subject.states().flat_map(|state| subject.arrows(state)) {
        let bold =
            if highlights.arrows.contains(&(arrow.from, arrow.to)) { ", penwidth=3" } else { "" };
        let _ = writeln!(
            out,
            "    n{} -> n{} [label={}{bold}];",
            arrow.from.index(),
            arrow.to.index(),
            label(&arrow.label)
        );
    }
    out + "}\n"
}
