//! Graphviz output. Names appear only inside attributes, escaped. Where a label would not read
//! back as it is meant, an attribute that Graphviz ignores says the same in RON.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::automaton::{Automaton, StateId};
use crate::energy::Player;
use crate::format::ron::writer::push_string;
use crate::format::{Highlights, spelling};
use crate::games::{StateShape, Subject};
use crate::text::printable;

/// Graphviz refuses a longer string, but joins several.
const LONGEST_STRING: usize = 2000;
const ANCHOR: &str = "[label=\"\", shape=none, width=0, height=0]";

/// A label that Graphviz shows as it is: it would read `\N` as a command and `&lt;` as an entity.
pub fn label(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let escaped = |part: &[char]| {
        String::from_iter(part).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", chars.chunks(LONGEST_STRING).map(escaped).collect::<Vec<_>>().join("\" + \""))
}

fn ron_string(text: &str) -> String {
    let mut string = String::new();
    push_string(&mut string, text);
    string
}

fn is_awkward(letter: &str) -> bool {
    letter.contains([',', ':', ';', '/', '|'])
        || letter.trim() != letter
        || printable(letter) != letter
        || spelling::resembles_epsilon(letter)
        || spelling::shorthand(letter).is_some()
}

/// By target, the attribute for each arrow from `state` that has an awkward letter.
fn exact_arrows(automaton: &Automaton, state: StateId) -> BTreeMap<StateId, String> {
    let steps = automaton.machine.from(state);
    let awkward = steps.iter().filter(|step| is_awkward(automaton.letter_name(step.letter)));
    let mut lists: BTreeMap<_, _> = awkward.map(|step| (step.to, Vec::new())).collect();
    for step in steps {
        if let Some(list) = lists.get_mut(&step.to) {
            let weight = automaton.unit().show(automaton.signed(step.weight));
            list.push(format!(
                "({}, \"{weight}\")",
                ron_string(automaton.letter_name(step.letter))
            ));
        }
    }
    let attribute = |list: Vec<_>| format!(", reads={}", label(&format!("[{}]", list.join(", "))));
    lists.into_iter().map(|(to, list)| (to, attribute(list))).collect()
}

fn write_heading(out: &mut String, subject: &Subject) {
    let (title, description) = subject.blurb();
    let mut attributes = vec![("label", title), ("tooltip", description)];
    match subject {
        Subject::Arena(_) => attributes.push(("kind", "Arena".into())),
        Subject::Automaton(automaton) => {
            attributes.push(("semiring", format!("{:?}", automaton.semiring)));
            let mut is_read = vec![false; automaton.letters().len()];
            for step in automaton.machine.steps() {
                is_read[step.letter.index()] = true;
            }
            if is_read.contains(&false) {
                let letters: Vec<_> = automaton.letter_names.iter().map(ron_string).collect();
                attributes.push(("alphabet", format!("[{}]", letters.join(", "))));
            }
        }
    }
    for (key, text) in attributes.iter().filter(|(_, text)| !text.is_empty()) {
        let _ = writeln!(out, "    {key}={};", label(text));
    }
}

fn write_state(out: &mut String, subject: &Subject, state: StateId, highlights: &Highlights) {
    let shape = match subject.shape(state) {
        StateShape::Accepting => "doublecircle",
        StateShape::Owned(Player::Eve) => "box",
        StateShape::Plain | StateShape::Owned(Player::Adam) => "circle",
    };
    let name = subject.name(state);
    let shown = subject.label(state);
    let _ = write!(out, "    n{} [label={}, shape={shape}", state.index(), label(&shown));
    if shown != name || name.trim().is_empty() || name.contains('/') {
        let _ = write!(out, ", name={}", label(&ron_string(name)));
    }
    if !subject.is_useful(state) {
        out.push_str(", color=gray, fontcolor=gray");
    }
    if let Some((who, colour)) = highlights.badge(state) {
        let _ = write!(out, ", xlabel=\"{who}\", color={colour}, penwidth=2");
    }
    out.push_str("];\n");
}

pub fn write(subject: &Subject, highlights: &Highlights) -> String {
    let mut out = String::from("digraph {\n    rankdir=LR;\n");
    write_heading(&mut out, subject);
    for state in subject.states() {
        write_state(&mut out, subject, state, highlights);
    }
    for &state in subject.initial() {
        let at = state.index();
        let [weight, _] = subject.end_labels(state);
        let weight =
            weight.map_or_else(String::new, |weight| format!(" [label={}]", label(&weight)));
        let _ = writeln!(out, "    start{at} {ANCHOR};\n    start{at} -> n{at}{weight};");
    }
    for state in subject.states() {
        let at = state.index();
        let exact = subject.automaton().map(|n| exact_arrows(n, state)).unwrap_or_default();
        for arrow in subject.arrows(state) {
            let is_marked = highlights.arrows.contains(&(state, arrow.to));
            let exact = exact.get(&arrow.to).map_or("", String::as_str);
            let bold = if is_marked { ", penwidth=3" } else { "" };
            let _ = writeln!(
                out,
                "    n{at} -> n{} [label={}{exact}{bold}];",
                arrow.to.index(),
                label(&arrow.label)
            );
        }
        if let [_, Some(weight)] = subject.end_labels(state) {
            let _ = writeln!(
                out,
                "    end{at} {ANCHOR};\n    n{at} -> end{at} [label={}];",
                label(&weight)
            );
        }
    }
    out + "}\n"
}
