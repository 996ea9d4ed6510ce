//! Adam's strategy as a figure, with a box or a table row for each position.

use std::fmt::Write;

use hashbrown::HashMap;

use super::parts::{self, FigurePart, GAP_DOWN, PartForm};
use super::positions::{adams_move, arrow, box_lines, legend, position};
use super::{centred, drawing, lemma, long_table, win_statement};
use crate::energy::Player;
use crate::explain::outline::{End, Outline};
use crate::explain::wording::ProofWording;
use crate::format::Highlights;
use crate::format::dot::write::label;
use crate::games::Arrows;
use crate::verify::proof::Contest;

/// A lemma needs its whole proof, so a strategy with no more steps is never cut.
const MOST_STEPS_IN_FULL: usize = 150;
const FROM_A_POSITION: &str = "From the first position that is shown, ";

pub fn latex(outline: &Outline) -> String {
    let argument = &outline.argument;
    let steps = argument.strategy.nodes.len();
    let whole;
    let outline = if steps <= MOST_STEPS_IN_FULL {
        whole = Outline::new(argument.clone(), usize::MAX);
        &whole
    } else {
        outline
    };
    let wording = outline.in_latex();

    let game = argument.root.game();
    let contest = argument.root.view().token.map_or(argument.contest, Contest::Energy);
    let bound = if argument.wins_every_bound { None } else { Some(game.bound()) };
    let whence = if argument.root.moves().is_empty() { "" } else { FROM_A_POSITION };
    let mut out =
        lemma(&(whence.to_owned() + &win_statement(game.subject(), Player::Adam, contest, bound)));
    out += &drawing::show(game.subject(), &Highlights::default());

    let mut introduction = [legend(wording), wording.preamble()].concat().join(" ");
    if argument.strategy.starts.len() > 1 {
        introduction += " There is a first position for each way in which Eve can begin.";
    }
    let _ = writeln!(out, "\\noindent\\emph{{Proof.}} Adam plays as follows. {introduction}");
    let (parts, continued) = parts::split(outline);
    let mut writer = PartWriter { wording, continued, endings: 0, notes: Vec::new() };
    for (at, part) in parts.iter().enumerate() {
        let title =
            if parts.len() > 1 { format!("\\textbf{{Part {}}}", at + 1) } else { String::new() };
        out += &writer.part(at, part, &title);
    }

    if let Some(closing) = wording.closing() {
        let _ = writeln!(out, "\\noindent {closing}");
    }
    if outline.rows.iter().any(|row| row.end == Some(End::Cut)) {
        let _ = writeln!(out, "This figure is cut short. The whole proof has ${steps}$ steps.");
    }
    out
}

struct PartWriter<'a> {
    wording: ProofWording<'a>,
    /// For each row that begins a later part, the index of that part.
    continued: HashMap<usize, usize>,
    /// How many endings have been numbered.
    endings: usize,
    /// The endings of the present part, which are listed beneath it.
    notes: Vec<String>,
}

impl PartWriter<'_> {
    fn part(&mut self, index: usize, part: &FigurePart, title: &str) -> String {
        let mut out = match &part.form {
            PartForm::Tree(places) => {
                let tree = self.tree(index, &part.rows, places);
                centred(&format!("{title}\\par\\nopagebreak\\smallskip\n{tree}"))
            }
            PartForm::Chain | PartForm::Fan => self.table(index, part, title),
        };
        if !self.notes.is_empty() {
            let notes = std::mem::take(&mut self.notes).concat();
            let _ = writeln!(
                out,
                "\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}\n{notes}\\end{{itemize}}"
            );
        }
        out
    }

    /// Where a row goes on, if that is in a later part than this one.
    fn reference(&self, index: usize, row: usize) -> Option<String> {
        let later = self.continued.get(&row).copied().filter(|&later| later > index)?;
        Some(format!("see Part {}", later + 1))
    }

    /// Lists the ending of a row, if it has one, and returns its number.
    fn note_ending(&mut self, row: usize) -> Option<String> {
        let ending = self.wording.ending(row)?;
        self.endings += 1;
        self.notes.push(format!("\\item[({})] {ending}\n", self.endings));
        Some(format!("({})", self.endings))
    }

    /// The move that leads to a row. At the top of a later part it has been shown already.
    fn move_to(&self, index: usize, row: usize) -> String {
        if self.continued.get(&row) == Some(&index) {
            return String::new();
        }
        arrow(self.wording, &self.wording.outline.rows[row])
    }

    fn tree(&mut self, index: usize, rows: &[usize], places: &[(f64, f64)]) -> String {
        let outline = self.wording.outline;
        let mut out = String::from(
            "\\begin{tikzpicture}[->, >=stealth, font=\\footnotesize, x=1mm, y=-1mm,\n    \
             box/.style={draw, rounded corners, align=center, anchor=north, inner sep=1mm},\n    \
             move/.style={inner sep=2pt, anchor=south west, yshift=1.5mm}]\n",
        );
        for (&at, &(across, down)) in rows.iter().zip(places) {
            let row = &outline.rows[at];
            let (style, mut lines) = match (self.reference(index, at), row.end) {
                (Some(reference), _) => (", dashed", vec![reference]),
                (None, None) => ("", box_lines(self.wording, row)),
                (None, Some(End::Won)) => (", fill=black!10", box_lines(self.wording, row)),
                (None, Some(_)) => (", dashed", vec![self.wording.tag(row)]),
            };
            lines.extend(self.note_ending(at));
            let text =
                lines.iter().map(|line| format!("{{{line}}}")).collect::<Vec<_>>().join("\\\\");
            let _ = writeln!(
                out,
                "  \\node[box{style}] (r{at}) at ({across:.1}, {down:.1}) {{{text}}};"
            );

            let label = match self.move_to(index, at) {
                text if text.is_empty() => text,
                text => format!(" node[move] {{{text}}}"),
            };
            let fork = down - GAP_DOWN + 3.0;
            let source = match row.parent {
                Some(parent) if rows.contains(&parent) => format!("(r{parent}.south) |- "),
                _ => String::new(),
            };
            let _ =
                writeln!(out, "  \\draw {source}({across:.1}, {fork:.1}) -- (r{at}.north){label};");
        }
        out + "\\end{tikzpicture}"
    }

    fn table(&mut self, index: usize, part: &FigurePart, title: &str) -> String {
        let outline = self.wording.outline;
        let is_fan = matches!(part.form, PartForm::Fan);
        let mut lines = Vec::new();
        for (place, &at) in part.rows.iter().enumerate() {
            let row = &outline.rows[at];
            let mark = row.mark.map_or(String::new(), |mark| format!("[{mark}] "));
            let (standing, mut sequel) = match self.reference(index, at) {
                Some(reference) => (reference, Vec::new()),
                None if outline.action(row).is_none() => (self.wording.tag(row), Vec::new()),
                None => (
                    mark + &position(self.wording, row).join(", "),
                    Vec::from_iter(adams_move(self.wording, row)),
                ),
            };
            sequel.extend(self.note_ending(at));

            let follows_sibling =
                place > 0 && outline.rows[part.rows[place - 1]].parent == row.parent;
            let or = if is_fan && follows_sibling { "or " } else { "" };
            let played = self.move_to(index, at);
            lines.push(format!(
                "\\raggedright {or}{played} & \\raggedright {standing} & {}",
                sequel.join(" ")
            ));
        }
        let heading = match title {
            "" => String::new(),
            _ => format!("\\multicolumn{{3}}{{c}}{{{title}}} \\\\ "),
        };
        long_table(
            "p{26mm}p{82mm}p{36mm}",
            &format!("{heading}\\hline Move & Position & Then"),
            &lines,
        )
    }
}

pub fn dot(outline: &Outline) -> String {
    let wording = outline.reading(Arrows::Drawn);
    let argument = &outline.argument;
    let whence = if argument.root.moves().is_empty() { "" } else { FROM_A_POSITION };
    let caption =
        [vec![whence.to_owned() + &argument.claim()], legend(wording), wording.preamble()];
    let mut out = dot_head(&caption.concat());

    for (at, row) in outline.rows.iter().enumerate() {
        let mut node = |lines: Vec<String>, style: &str| {
            let _ = writeln!(out, "    r{at} [label={}{style}];", dot_lines(&lines));
            at
        };
        let to = match row.end {
            Some(End::Loops(target) | End::Joins(target)) => target,
            Some(End::Cut) => node(vec![wording.tag(row)], ", style=dashed"),
            Some(End::Won) => {
                let lines = [box_lines(wording, row), vec![wording.tag(row)]].concat();
                node(lines, ", style=\"rounded,filled\"")
            }
            None => node(box_lines(wording, row), ""),
        };
        let from = row.parent.map_or("start".into(), |parent| format!("r{parent}"));
        let _ = writeln!(out, "    {from} -> r{to} [label={}];", label(&arrow(wording, row)));
    }
    out + "}\n"
}

/// Opens a graph of boxes, with an invisible node `start`.
pub fn dot_head(caption: &[String]) -> String {
    format!(
        "digraph {{\n    label={};\n    node [shape=box, style=rounded];\n    start [label=\"\", shape=none, width=0, height=0];\n",
        dot_lines(caption)
    )
}

pub fn dot_lines(lines: &[String]) -> String {
    lines.iter().map(|line| label(line)).collect::<Vec<_>>().join(" + \"\\n\" + ")
}
