//! TikZ output: a picture to paste into a paper. Names appear only inside labels, escaped.

use std::fmt::Write;

use super::Highlights;
use crate::energy::Player;
use crate::games::{Shape, Subject};

/// A column and a row.
type Place = (f64, f64);

fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out.push_str("\\textbackslash{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            '|' => out.push_str("\\textbar{}"),
            '"' => out.push_str("\\texttt{\\char34}"),
            // These would otherwise join their neighbours in a ligature.
            '-' | '`' | '\'' if out.ends_with([c, '!', '?']) => out.extend(['{', '}', c]),
            _ => out.push(c),
        }
    }
    out
}

/// Options for an edge and its label. Labels lie along slanted edges, and off the middle of
/// straight ones, where edges cross.
fn arrow_options(
    from: Place,
    to: Place,
    returns: impl Fn() -> bool,
) -> (&'static str, &'static str) {
    let (across, down) = (to.0 - from.0, to.1 - from.1);
    let edge = match () {
        () if from == to && from.1 > 0.0 => "[loop below]",
        () if from == to => "[loop above]",
        () if across.abs() > 1.0 || (across == 0.0 && down.abs() > 1.0) => "[bend left=55]",
        () if returns() => "[bend left=12]",
        () => "",
    };
    let label = match () {
        () if across == 0.0 || down == 0.0 => "",
        () if edge.is_empty() => "[auto=false, sloped, above, pos=0.3]",
        () if across > 0.0 => "[auto=false, sloped, above]",
        () => "[auto=false, sloped, below]",
    };
    (edge, label)
}

pub fn write(subject: &Subject, highlights: &Highlights) -> String {
    let mut out = String::from(
        "% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n\
         \\begin{tikzpicture}[->, >=stealth, auto, initial text={}, x=32mm, y=-28mm]\n",
    );
    let depths = subject.depths();
    let mut heights = vec![0usize; subject.len()];
    depths.iter().for_each(|&depth| heights[depth] += 1);
    let mut placed = vec![0; subject.len()];
    let mut places = Vec::new();
    for state in subject.states() {
        let column = depths[state.index()];
        let row = placed[column] as f64 - (heights[column] - 1) as f64 / 2.0;
        placed[column] += 1;
        places.push((column as f64, row));
        let style = [
            (subject.initial().contains(&state), ", initial"),
            (subject.shape(state) == Shape::Accepting, ", accepting"),
            (subject.shape(state) == Shape::Owned(Player::Eve), ", rectangle"),
            (!subject.is_useful(state), ", gray"),
        ];
        let style: String =
            style.into_iter().filter_map(|(applies, option)| applies.then_some(option)).collect();
        let badge = highlights.badge(state).map_or_else(String::new, |(who, colour)| {
            format!(", draw={colour}, very thick, label={{[{colour}]below right:{{{who}}}}}")
        });
        let _ = writeln!(
            out,
            "  \\node[state{style}{badge}] (n{}) at ({column}, {row}) {{{}}};",
            state.index(),
            escape(&subject.label(state))
        );
    }
    for arrow in subject.states().flat_map(|state| subject.arrows(state)) {
        let (from, to) = (places[arrow.from.index()], places[arrow.to.index()]);
        let returns = || subject.successors(arrow.to).any(|back| back == arrow.from);
        let (edge, label) = arrow_options(from, to, returns);
        let bold =
            if highlights.arrows.contains(&(arrow.from, arrow.to)) { "[ultra thick]" } else { "" };
        let _ = writeln!(
            out,
            "  \\path{bold} (n{}) edge{edge} node{label} {{{}}} (n{});",
            arrow.from.index(),
            escape(&arrow.label),
            arrow.to.index()
        );
    }
    out + "\\end{tikzpicture}\n"
}
