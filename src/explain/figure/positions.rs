//! What a figure of Adam's strategy writes in each box and on each arrow.

use crate::automaton::runs::Run;
use crate::explain::outline::{Arrival, TreeLine};
use crate::explain::wording::ProofWording;
use crate::format::tikz::labels::{Lettering, edge_line};
use crate::verify::proof::{AdamsMove, Contest};

pub fn legend(wording: ProofWording<'_>) -> Vec<String> {
    let at_least = if wording.notation().is_latex { "$\\geq$" } else { "≥" };
    let equals = wording.notation().formula("=".into());
    match wording.outline.argument.contest {
        Contest::Regret(_) => vec![
            "A position gives Eve's state, and how far ahead of her the runs are on which Adam relies.".into(),
            "A move of Eve's is a transition, and is given by its weight.".into(),
        ],
        Contest::Joker => vec![
            "A position gives both states and the energy.".into(),
            "A move is a transition of Eve's with Adam's reply, and is given by their two weights.".into(),
        ],
        Contest::Energy(_) => vec![
            "A position gives the token's vertex and the energy.".into(),
            "A move is an edge, and all of Eve's are shown.".into(),
        ],
        Contest::Delay => vec![
            format!("A position gives the runs in Eve's window ({equals}), and those outside it on which Adam relies ({at_least})."),
            "Each run is given by how far it is ahead of the first. A move of Eve's is an output.".into(),
        ],
    }
}

/// What Adam relies on in a row, in short lines.
pub fn position(wording: ProofWording<'_>, row: &TreeLine) -> Vec<String> {
    let notation = wording.notation();
    let node = wording.outline.argument.node(row.node);
    let (at_least, at_most) = if notation.is_latex { ("\\geq", "\\leq") } else { ("≥", "≤") };
    let relation = |sign: &str, run: &Run| {
        let lead = notation.formula(format!("{sign} {}", wording.voice.amount(run.weight())));
        format!("{} {lead}", notation.state(run.state))
    };
    let energy = || {
        let most = wording.bare_energy(node.runs[0].weight());
        format!("energy {}", notation.formula(format!("{at_most} {most}")))
    };
    let eve = || format!("Eve in {}", notation.state(node.eve));
    let leads = node.runs.iter().map(|run| relation(at_least, run));

    match wording.outline.argument.contest {
        Contest::Regret(_) => std::iter::once(eve()).chain(leads).collect(),
        Contest::Joker => {
            vec![eve(), format!("Adam in {}", notation.state(node.runs[0].state)), energy()]
        }
        Contest::Energy(_) => vec![notation.state(node.eve), energy()],
        Contest::Delay => node.window.iter().map(|run| relation("=", run)).chain(leads).collect(),
    }
}

/// Adam's own move in a row, if he makes one.
pub fn adams_move(wording: ProofWording<'_>, row: &TreeLine) -> Option<String> {
    match wording.outline.argument.node(row.node).action {
        AdamsMove::Letter(letter) => {
            Some(format!("Adam plays {}", wording.notation().letter(letter)))
        }
        AdamsMove::Stop => Some("Adam stops".into()),
        AdamsMove::Drained | AdamsMove::Edge => None,
    }
}

/// The lines of the box for a row that shows its node.
pub fn box_lines(wording: ProofWording<'_>, row: &TreeLine) -> Vec<String> {
    let mut lines = Vec::from_iter(row.mark.map(|mark| format!("[{mark}]")));
    lines.extend(position(wording, row));
    lines.extend(adams_move(wording, row));
    lines
}

/// The move that leads to a row.
pub fn arrow(wording: ProofWording<'_>, row: &TreeLine) -> String {
    let notation = wording.notation();
    match &row.tally.arrival {
        Arrival::Start(..) => String::new(),
        Arrival::Transitions { hers, his: None, .. } => notation.weight(hers.weight),
        Arrival::Transitions { hers, his: Some(his), restarts } => {
            let hers = notation.weight(hers.weight);
            match (wording.outline.argument.contest, restarts) {
                (Contest::Joker, false) => format!("{hers} / {}", notation.weight(his.weight)),
                (Contest::Joker, true) => format!("{hers} / joker {}", notation.weight(his.weight)),
                _ => format!("{hers}, a run branches off"),
            }
        }
        Arrival::Edge(_, edge) if notation.is_latex => {
            edge_line(*edge, wording.voice.subject.unit(), Lettering::Math).tex
        }
        Arrival::Edge(_, edge) => edge.label(wording.voice.subject.unit()),
        Arrival::Output { output: None, .. } => "any".into(),
        Arrival::Output { output: Some(output), .. } => notation.weight(*output),
    }
}
