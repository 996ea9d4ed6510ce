//! An automaton or an arena in a LaTeX document: as a picture if that fits, and else as a table.

use super::{PICTURE_HEIGHT, PICTURE_WIDTH, centred, long_table};
use crate::automaton::{Semiring, StateId};
use crate::explain::notation::latex_name;
use crate::format::Highlights;
use crate::format::tikz::{self, labels::Lettering, labels::lines_by_target};
use crate::games::{StateShape, Subject};

/// No reader would go through a longer table.
pub const MOST_TABLE_ROWS: usize = 2000;

pub fn kind(subject: &Subject) -> &'static str {
    match subject.automaton().map(|automaton| automaton.semiring) {
        Some(Semiring::MaxPlus) => "max-plus automaton",
        Some(Semiring::MinPlus) => "min-plus automaton",
        None => "arena",
    }
}

/// The arrows of `highlights` are bold in a picture, and starred in a table.
pub fn show(subject: &Subject, highlights: &Highlights) -> String {
    let Some(picture) = tikz::fitting(subject, highlights, (PICTURE_WIDTH, PICTURE_HEIGHT)) else {
        return table(subject, highlights);
    };
    let mut notes = Vec::new();
    if subject.automaton().is_none() {
        notes.push("Eve owns the squares, and Adam the circles.");
    }
    if subject.states().any(|state| !subject.is_useful(state)) {
        notes.push("A grey state lies on no accepting run, and takes no part in the game.");
    }
    if !highlights.arrows.is_empty() {
        notes.push("The marked arrows are bold.");
    }
    if notes.is_empty() {
        return centred(&picture);
    }
    centred(&format!("{picture}\\par{{\\footnotesize {}}}", notes.join(" ")))
}

fn table(subject: &Subject, highlights: &Highlights) -> String {
    let arrows: usize = subject.states().map(|state| subject.successors(state).count()).sum();
    if subject.len().max(arrows) > MOST_TABLE_ROWS {
        let size = format!("${}$ states and ${arrows}$ transitions", subject.len());
        return centred(&format!("(With {size}, it is too large to be shown.)"));
    }

    let row = |state: StateId| {
        let mut transitions = Vec::new();
        for (to, lines) in lines_by_target(subject, state, Lettering::Math) {
            let star = if highlights.arrows.contains(&(state, to)) { "$\\,\\ast$" } else { "" };
            let target = latex_name(subject.name(to));
            for line in lines {
                transitions.push(format!("{}~$\\to$~{target}{star}", line.tex));
            }
        }
        let name = latex_name(subject.name(state));
        format!(
            "\\raggedright {name} & \\raggedright {} & {}",
            role(subject, state),
            transitions.join(";\\quad ")
        )
    };
    let rows: Vec<_> = subject.states().map(row).collect();
    let marks =
        if highlights.arrows.is_empty() { "" } else { ", with $\\ast$ on those that are marked" };
    long_table("p{38mm}p{28mm}p{80mm}", &format!("\\hline State & & Transitions{marks}"), &rows)
}

/// Such as "initial, accepting".
fn role(subject: &Subject, state: StateId) -> String {
    let [entering, leaving] = subject.end_labels(state);
    let with_weight = |role: &str, weight: Option<String>| match weight {
        Some(weight) => format!("{role} (${weight}$)"),
        None => role.to_owned(),
    };
    let mut roles = Vec::new();
    if subject.initial().contains(&state) {
        roles.push(with_weight("initial", entering));
    }
    match subject.shape(state) {
        StateShape::Accepting => roles.push(with_weight("accepting", leaving)),
        StateShape::Owned(owner) => roles.push(format!("{owner}'s")),
        StateShape::Plain => {}
    }
    if !subject.is_useful(state) {
        roles.push("useless".into());
    }
    roles.join(", ")
}
