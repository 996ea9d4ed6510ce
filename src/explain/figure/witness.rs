//! A witness as a lemma, with its table of values and the automaton with its cycles marked.

use std::fmt::Write;

use super::{centred, drawing, lemma};
use crate::automaton::Automaton;
use crate::automaton::powers::Part;
use crate::format::Highlights;
use crate::format::tikz::math;
use crate::games::Subject;
use crate::solve::refute::lemma::{Growth, Lemma, Times};

/// The table of values has so many columns, or fewer if that many characters are not enough.
const MOST_COLUMNS: usize = 8;
const TABLE_CHARACTERS: usize = 70;

fn cycles(automaton: &Automaton, witness: &Lemma) -> Highlights {
    let steps = witness.growths.iter().flat_map(|growth| growth.cycles(automaton)).flatten();
    Highlights { arrows: steps.map(|step| (step.from, step.to)).collect(), ..Highlights::default() }
}

/// A rate or a count, such as `1 + 2m*m2`, for use within dollar signs.
fn symbols(text: &str) -> String {
    let subscript = |term: &str| {
        let digits = term.find(|c: char| !c.is_ascii_digit()).unwrap_or(term.len());
        match term.split_at(digits) {
            ("", _) => term.to_owned(),
            (level, rest) => format!("_{{{level}}}{rest}"),
        }
    };
    let text = text.replace('*', " ");
    let mut pieces = text.split('m');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |before, piece| format!("{before}m{}", subscript(piece)))
}

fn formula(text: &str) -> String {
    format!("${}$", symbols(text))
}

/// A word with powers, for use within dollar signs. A line may break between its parts.
fn powers(automaton: &Automaton, word: &[Part<Times>]) -> String {
    let is_long = |letter| automaton.letter_name(letter).chars().count() > 1;
    let gap = if automaton.letters().any(is_long) { "\\;\\allowbreak " } else { "\\allowbreak " };
    let part = |part: &Part<Times>| match part {
        Part::Letter(letter) => format!("{{{}}}", math::name(automaton.letter_name(*letter))),
        Part::Power(inner, times) => {
            let base = powers(automaton, inner);
            let exponent = symbols(&times.to_string());
            match inner[..] {
                [Part::Letter(_)] => format!("{base}^{{{exponent}}}"),
                _ => format!("({base})^{{{exponent}}}"),
            }
        }
    };
    word.iter().map(part).collect::<Vec<_>>().join(gap)
}

pub fn latex(subject: &Subject, witness: &Lemma) -> String {
    let Some(automaton) = subject.automaton() else { return String::new() };
    let spell = |word: &[Part<Times>]| format!("${}$", powers(automaton, word));
    let mut out = lemma(&format!(
        "No deterministic automaton gives every word the same value as the {} below.",
        drawing::kind(subject)
    ));
    let marked = cycles(automaton, witness);
    out += &drawing::show(subject, &marked);

    out += "\\noindent\\emph{Proof.} Compare these words as $n$ grows.";
    if !marked.arrows.is_empty() {
        out += " Their best runs go round the marked cycles.";
    }
    out += "\n\\begin{itemize}\n";
    for (growth, number) in witness.growths.iter().zip(1..) {
        let trend = growth.trend_with(automaton, &formula);
        let _ = writeln!(
            out,
            "\\item Take the value of $w_{{{number}}} =$ {}. {trend}",
            spell(&growth.word)
        );
    }
    out += "\\end{itemize}\n";

    if witness.has_values() {
        out += &centred(&value_table(automaton, witness));
    }
    if let Some(remark) = witness.remark_with(&spell, &formula) {
        let _ = writeln!(out, "\\noindent {remark}\n");
    }
    out + "\\noindent " + &witness.conclusion_with(automaton, &formula) + "\n"
}

fn value_table(automaton: &Automaton, witness: &Lemma) -> String {
    let widths = witness
        .growths
        .iter()
        .flat_map(|growth| (1..=MOST_COLUMNS).map(|n| growth.shown(automaton, n).len()));
    let columns = (TABLE_CHARACTERS / (widths.max().unwrap_or(0) + 3)).clamp(1, MOST_COLUMNS);
    let cell = |growth: &Growth, n: usize| match growth.values[n - 1] {
        Some(_) => format!(" & ${}$", growth.shown(automaton, n)),
        None => " & none".into(),
    };

    let header: String = (1..=columns).map(|n| format!(" & ${n}$")).collect();
    let mut table =
        format!("\\begin{{tabular}}{{l|{}}}\n  $n${header} \\\\ \\hline\n", "r".repeat(columns));
    for (growth, number) in witness.growths.iter().zip(1..) {
        let cells: String = (1..=columns).map(|n| cell(growth, n)).collect();
        let _ = writeln!(table, "  $w_{{{number}}}${cells} \\\\");
    }
    table += "\\end{tabular}";
    match witness.illustration_with(&formula) {
        Some(counts) => {
            format!("{table}\\par\\smallskip{{\\footnotesize The values at {counts}.}}")
        }
        None => table,
    }
}

pub fn dot(subject: &Subject, witness: &Lemma) -> String {
    let Some(automaton) = subject.automaton() else { return String::new() };
    let comments: String =
        witness.sentences(automaton).iter().map(|line| format!("// {line}\n")).collect();
    comments + &subject.to_dot_marked(&cycles(automaton, witness))
}
