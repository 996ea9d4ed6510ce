//! Adam's strategy as a picture, with a box for each position and an arrow for each move of Eve's.

use std::fmt::Write;

use super::{escape, fitted, lemma};
use crate::automaton::runs::Run;
use crate::explain::outline::{Arrival, End, Outline, TreeLine};
use crate::explain::wording::Reading;
use crate::format::dot::write::label;
use crate::games::Arrows;
use crate::text::elide;
use crate::verify::proof::{AdamsMove, Contest};

/// No page has room for more, and TeX has no length above 5.7 metres.
const MOST_ROWS: usize = 80;
const WIDEST_LINE: usize = 60;

fn position(reading: Reading<'_>, row: &TreeLine) -> Vec<String> {
    let (argument, voice) = (&reading.outline.argument, reading.voice);
    let (node, sum) = (argument.node(row.node), |run: &Run| voice.amount(run.weight()));
    let leads = node.runs.iter().map(|run| format!("{} ≥ {}", voice.state(run.state), sum(run)));
    let energy = || format!("energy ≤ {}", reading.energy(node.runs[0].weight()));
    let eve = || format!("Eve in {}", voice.state(node.eve));
    let mut lines = match argument.contest {
        Contest::Regret(_) => [eve()].into_iter().chain(leads).collect(),
        Contest::Joker => {
            vec![eve(), format!("Adam in {}", voice.state(node.runs[0].state)), energy()]
        }
        Contest::Energy(_) => vec![voice.state(node.eve).into(), energy()],
        Contest::Delay => {
            let held =
                node.window.iter().map(|run| format!("{} = {}", voice.state(run.state), sum(run)));
            held.chain(leads).collect()
        }
    };
    match node.action {
        AdamsMove::Letter(letter) => lines.push(format!("Adam: {}", voice.letter(letter))),
        AdamsMove::Stop => lines.push("Adam stops".into()),
        AdamsMove::Drained | AdamsMove::Edge => {}
    }
    row.mark.inspect(|mark| lines.insert(0, format!("[{mark}]")));
    lines
}

fn legend(contest: Contest) -> &'static str {
    match contest {
        Contest::Regret(_) => {
            "Each box gives Eve's state, how far ahead of her the runs are on which Adam relies, and his move. Each arrow is a transition of hers, with its weight."
        }
        Contest::Joker => {
            "Each box gives both states, the energy and Adam's letter. Each arrow is a transition of Eve's with Adam's reply, and gives their weights."
        }
        Contest::Energy(_) => {
            "Each box gives the token's vertex and the energy. Each arrow is an edge, and all of Eve's are shown."
        }
        Contest::Delay => {
            "Each box gives the runs in Eve's window (=) and those outside it on which Adam relies (≥), by how far they are ahead of the first, and his move. Each arrow is an output of hers."
        }
    }
}

fn arrow(reading: Reading<'_>, row: &TreeLine) -> String {
    let voice = reading.voice;
    match &row.tally.arrival {
        Arrival::Start(..) => String::new(),
        Arrival::Transitions { hers, his, restarts } => {
            let his = his.map(|his| match (reading.outline.argument.contest, restarts) {
                (Contest::Joker, false) => format!(" / {}", voice.weight(his.weight)),
                (Contest::Joker, true) => format!(" / joker {}", voice.weight(his.weight)),
                _ => ", a run branches off".into(),
            });
            voice.weight(hers.weight) + &his.unwrap_or_default()
        }
        Arrival::Edge(_, edge) => edge.label(voice.subject.unit()),
        Arrival::Output { output, .. } => {
            output.map_or("any".into(), |output| voice.weight(output))
        }
    }
}

fn statement(reading: Reading<'_>) -> String {
    let argument = &reading.outline.argument;
    let whence =
        if argument.root.moves().is_empty() { "" } else { "From the position in the first box, " };
    format!("{whence}{}", argument.claim())
}

pub fn latex(outline: &Outline) -> String {
    let smaller =
        (outline.rows.len() > MOST_ROWS).then(|| Outline::new(outline.argument.clone(), MOST_ROWS));
    let outline = smaller.as_ref().unwrap_or(outline);
    let (reading, rows) = (outline.reading(Arrows::Drawn), &outline.rows);
    let (mut endings, mut texts) = (String::new(), Vec::new());
    for (at, row) in rows.iter().enumerate() {
        let mut lines = if outline.action(row).is_some() {
            position(reading, row)
        } else {
            vec![reading.tag(row)]
        };
        if let Some(ending) = reading.ending(at) {
            let _ =
                writeln!(endings, "\\item[({})] {}", endings.lines().count() + 1, escape(&ending));
            lines.push(format!("({})", endings.lines().count()));
        }
        texts.push(
            lines.iter().map(|line| elide(line, WIDEST_LINE).into_owned()).collect::<Vec<_>>(),
        );
    }
    // Leaves stand side by side, and every other box above the middle of those beneath it.
    let widest = texts.iter().flatten().cloned().chain(rows.iter().map(|row| arrow(reading, row)));
    let width =
        (4 + 2 * widest.map(|line| line.chars().count()).max().unwrap_or(0)).min(4000 / rows.len());
    let height = (14 + 4 * texts.iter().map(Vec::len).max().unwrap_or(0)).min(4000 / rows.len());
    let (mut spans, mut depths, mut leaves) =
        (vec![(usize::MAX, 0); rows.len()], vec![0; rows.len()], 0);
    for (at, row) in rows.iter().enumerate() {
        depths[at] = row.parent.map_or(0, |parent| depths[parent] + 1);
        leaves += usize::from(row.end.is_some());
        spans[at] = if row.end.is_some() { (2 * leaves, 2 * leaves) } else { spans[at] };
    }
    let mut columns = vec![0; rows.len()];
    for (at, row) in rows.iter().enumerate().rev() {
        columns[at] = spans[at].0.midpoint(spans[at].1);
        row.parent.inspect(|&above| {
            spans[above] = (spans[above].0.min(columns[at]), spans[above].1.max(columns[at]))
        });
    }
    let mut picture = format!(
        "\\begin{{tikzpicture}}[->, >=stealth, font=\\small, x={}mm, y=-{height}mm, box/.style={{draw, rounded corners, align=center}}]\n",
        width as f64 / 2.0
    );
    for (at, row) in rows.iter().enumerate() {
        let style = match row.end {
            None => "box",
            Some(End::Won) => "box, fill=black!10",
            Some(_) => "box, dashed",
        };
        let text: Vec<_> = texts[at].iter().map(|line| format!("{{{}}}", escape(line))).collect();
        let _ = writeln!(
            picture,
            "  \\node[{style}] (r{at}) at ({}, {}) {{{}}};",
            columns[at],
            depths[at],
            text.join("\\\\")
        );
        let label = Some(escape(&arrow(reading, row))).filter(|label| !label.is_empty());
        let label = label
            .map(|label| format!(" node[fill=white, inner sep=1pt] {{{label}}}"))
            .unwrap_or_default();
        let _ = match row.parent {
            Some(parent) => writeln!(picture, "  \\draw (r{parent}) --{label} (r{at});"),
            None => writeln!(picture, "  \\draw ([yshift=8mm]r{at}.north) --{label} (r{at});"),
        };
    }
    picture.push_str("\\end{tikzpicture}");
    let text = [vec![legend(outline.argument.contest).into()], reading.preamble()].concat();
    format!(
        "{}{}\\noindent\\emph{{Proof.}} Adam plays as shown. {}\n\\begin{{itemize}}\n{endings}\\end{{itemize}}\n{}\n",
        lemma(&statement(reading)),
        fitted(&picture),
        escape(&text.join(" ")),
        escape(&reading.closing().unwrap_or_default()),
    )
}

pub fn dot(outline: &Outline) -> String {
    let reading = outline.reading(Arrows::Drawn);
    let lines = |lines: &[String]| {
        lines.iter().map(|line| label(line)).collect::<Vec<_>>().join(" + \"\\n\" + ")
    };
    let caption = [statement(reading)]
        .into_iter()
        .chain(legend(outline.argument.contest).split_inclusive(". ").map(String::from));
    let caption: Vec<_> = caption.chain(reading.preamble()).collect();
    let mut out = format!(
        "digraph {{\n    label={};\n    node [shape=box, style=rounded];\n",
        lines(&caption)
    );
    out.push_str("    start [label=\"\", shape=none, width=0, height=0];\n");
    for (at, row) in outline.rows.iter().enumerate() {
        let to = match row.end {
            Some(End::Loops(target) | End::Joins(target)) => target,
            end => {
                let (text, style) = match end {
                    Some(End::Cut) => (vec![reading.tag(row)], ", style=dashed"),
                    Some(_) => (
                        [position(reading, row), vec![reading.tag(row)]].concat(),
                        ", style=\"rounded,filled\"",
                    ),
                    None => (position(reading, row), ""),
                };
                let _ = writeln!(out, "    r{at} [label={}{style}];", lines(&text));
                at
            }
        };
        let from = row.parent.map_or("start".into(), |parent| format!("r{parent}"));
        let _ = writeln!(out, "    {from} -> r{to} [label={}];", label(&arrow(reading, row)));
    }
    out + "}\n"
}
