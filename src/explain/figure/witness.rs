//! A witness as a lemma, with its table of values and the automaton with its cycles marked.

use std::fmt::Write;

use super::{escape, fitted, lemma};
use crate::automaton::powers::Part;
use crate::automaton::{Automaton, Semiring};
use crate::format::Highlights;
use crate::games::Subject;
use crate::solve::refute::lemma::{Lemma, Times};

const COLUMNS: usize = 8;

fn cycles(automaton: &Automaton, witness: &Lemma) -> Highlights {
    let steps = witness.growths.iter().flat_map(|growth| growth.cycles(automaton)).flatten();
    Highlights { arrows: steps.map(|step| (step.from, step.to)).collect(), ..Highlights::default() }
}

pub fn latex(subject: &Subject, witness: &Lemma) -> String {
    let Some(automaton) = subject.automaton() else { return String::new() };
    let spell = |word: &[Part<Times>]| {
        let exponent = |&times: &Times| format!("$^{{{}}}$", times);
        automaton.spell_powers_with(
            word,
            &|text| format!("\\texttt{{{}}}", escape(text)),
            &exponent,
        )
    };
    let kind = if automaton.semiring() == Semiring::MinPlus { "min-plus" } else { "max-plus" };
    let mut out = lemma(&format!(
        "No deterministic automaton gives every word the same value as this {kind} automaton."
    ));
    out += &fitted(&subject.to_tikz_marked(&cycles(automaton, witness)));
    out +=
        "\\noindent\\emph{Proof.} Compare these words. Their best runs go round the bold cycles.\n";
    if let Some(counts) = witness.illustration() {
        let _ = writeln!(out, "The table has {counts}.");
    }
    if witness.has_values() {
        let cells = |cell: &dyn Fn(usize) -> String| {
            (1..=COLUMNS).map(|n| format!(" & ${}$", cell(n))).collect::<String>()
        };
        let mut table = format!(
            "\\begin{{tabular}}{{l|{}}}\n  $n${} \\\\ \\hline\n",
            "r".repeat(COLUMNS),
            cells(&|n| n.to_string())
        );
        for growth in &witness.growths {
            let value = |n: usize| {
                growth.values[n - 1].map_or("\\mbox{none}".into(), |_| growth.shown(automaton, n))
            };
            let _ = writeln!(table, "  {{{}}}{} \\\\", spell(&growth.word), cells(&value));
        }
        out += &fitted(&(table + "\\end{tabular}"));
    }
    out += "\\begin{itemize}\n";
    for growth in &witness.growths {
        let _ = writeln!(
            out,
            "\\item Take the value of {}. {}",
            spell(&growth.word),
            escape(&growth.trend(automaton))
        );
    }
    let remark = witness.remark(&spell).unwrap_or_default();
    out + &format!("\\end{{itemize}}\n{remark}\n{}\n", escape(&witness.conclusion(automaton)))
}

pub fn dot(subject: &Subject, witness: &Lemma) -> String {
    let Some(automaton) = subject.automaton() else { return String::new() };
    let comments: String =
        witness.sentences(automaton).iter().map(|line| format!("// {line}\n")).collect();
    comments + &subject.to_dot_marked(&cycles(automaton, witness))
}
