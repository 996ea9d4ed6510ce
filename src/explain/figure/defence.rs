//! A win of Eve's as a figure: her determinizer, or her table of needs.

use std::fmt::Write;

use hashbrown::HashMap;

use super::drawing::{self, MOST_TABLE_ROWS};
use super::strategy::{dot_head, dot_lines};
use super::{centred, lemma, long_table, win_statement};
use crate::automaton::{Automaton, Names, Ratio, Semiring, StateId, Weight};
use crate::energy::Player;
use crate::explain::notation::latex_name;
use crate::format::Highlights;
use crate::format::dot::write::label;
use crate::games::Subject;
use crate::prove::claims::win_sentence;
use crate::verify::proof::{Contest, Defence, NeedEntry, NeedTable};

/// States with longer names are numbered, and listed beneath the picture.
const LONGEST_DRAWN_NAME: usize = 8;
const MOST_LISTED_NAMES: usize = 40;

pub fn latex(subject: &Subject, contest: Contest, bound: Weight, defence: &Defence) -> String {
    let mut out = lemma(&win_statement(subject, Player::Eve, contest, Some(bound)));
    out += &drawing::show(subject, &chosen_edges(subject, defence));
    out += "\\noindent\\emph{Proof.} ";
    let bound = contest.unit(subject).show(bound);
    match defence {
        Defence::Determinizer(found) => out + &determinizer_proof(contest, &bound, found),
        Defence::Table(table) => out + &table_proof(subject, &bound, table),
    }
}

/// On an arena, the edges that Eve takes.
fn chosen_edges(subject: &Subject, defence: &Defence) -> Highlights {
    let mut highlights = Highlights::default();
    if let (Subject::Arena(_), Defence::Table(table)) = (subject, defence) {
        for entry in &table.entries {
            highlights.arrows.extend(entry.moves.iter().map(|&(_, to)| (entry.at.0, to)));
        }
    }
    highlights
}

fn determinizer_proof(contest: Contest, bound: &str, found: &Automaton) -> String {
    let Contest::Regret(ratio) = contest else {
        return format!(
            "Eve outputs the weights of the deterministic automaton $D$ below.\n{}\
             \\noindent $D$ accepts the same words. In the product of the two automata, no accepting run beats $D$. \
             On each accepted word some run ties with $D$, and stays within ${bound}$ of its sums after every letter. \
             So Eve's total is the value of the word, and a best run has never left her window.\n",
            with_short_names(found)
        );
    };
    let times = if ratio == Ratio::ONE { String::new() } else { format!("${ratio}$ times ") };
    let excess = match found.semiring {
        Semiring::MinPlus => format!("$D$ pays at most {times}the cost of the run, plus ${bound}$"),
        Semiring::MaxPlus => format!("the run earns at most {times}the sum of $D$, plus ${bound}$"),
    };
    format!(
        "Eve follows the deterministic automaton $D$ below. A state of $D$ is named after Eve's own state, \
         with a number after @ where she has to remember more.\n{}\
         \\noindent Each transition of $D$ is a transition of the automaton, and $D$ accepts the same words. \
         So Eve builds an accepting run whenever there is one. Set any accepting run beside that of $D$. \
         The longest path in the product of the two automata shows that {excess}.\n",
        drawing::show(&found.clone().into(), &Highlights::default())
    )
}

/// The states of a delay determinizer are named after whole windows, which no circle has room for.
fn with_short_names(found: &Automaton) -> String {
    let is_short = |name: &str| name.chars().count() <= LONGEST_DRAWN_NAME;
    if found.state_names.iter().all(is_short) {
        return drawing::show(&found.clone().into(), &Highlights::default());
    }
    let mut numbered = found.clone();
    numbered.state_names = Names::numbered("d", 0..found.states().len());
    let mut out = drawing::show(&numbered.into(), &Highlights::default());
    if found.states().len() <= MOST_LISTED_NAMES {
        let meaning = |(at, name)| format!("$d_{{{at}}}$~is~{}", latex_name(name));
        let meanings: Vec<_> = found.state_names.iter().enumerate().map(meaning).collect();
        let _ =
            writeln!(out, "\\noindent Its states are Eve's windows: {}.\n", meanings.join(", "));
    }
    out
}

fn table_proof(subject: &Subject, credit: &str, table: &NeedTable) -> String {
    if table.entries.is_empty() {
        return "No word is accepted, so Adam has nothing to play.\n".into();
    }
    let state = |state: StateId| latex_name(subject.name(state));
    let row = |entry: &NeedEntry| {
        let need = subject.unit().show(entry.need);
        let (eve, adam) = entry.at;
        let Some(automaton) = subject.automaton() else {
            let to = entry.moves.first().map_or(String::new(), |&(_, to)| state(to));
            return format!("{} & ${need}$ & {to}", state(eve));
        };
        let on_letter = |&(letter, to): &_| {
            format!("{}~$\\to$~{}", latex_name(automaton.letter_name(letter)), state(to))
        };
        let moves: Vec<_> = entry.moves.iter().map(on_letter).collect();
        format!("{} & {} & ${need}$ & {}", state(eve), state(adam), moves.join(";\\quad "))
    };

    let (columns, header) = match subject {
        Subject::Automaton(_) => ("llrp{60mm}", "\\hline Eve in & Adam in & She needs & Her moves"),
        Subject::Arena(_) => ("lrl", "\\hline Vertex & Eve needs & She goes to"),
    };
    let listing = if table.entries.len() > MOST_TABLE_ROWS {
        centred(&format!("(With ${}$ rows, it is too large to be shown.)", table.entries.len()))
    } else {
        long_table(columns, header, &table.entries.iter().map(row).collect::<Vec<_>>())
    };
    let start = match table.start {
        Some(start) => format!("Eve starts in {}. ", state(start)),
        None if table.entries.iter().all(|entry| entry.moves.is_empty()) => String::new(),
        None => "Eve takes the marked edges. ".into(),
    };
    let (restart, acceptance) = match subject {
        Subject::Automaton(_) => (
            "a joker",
            " In each position she has a move on every letter that Adam may name, and her state accepts if his does.",
        ),
        Subject::Arena(_) => ("a reset", ""),
    };
    format!(
        "{start}The table gives her moves, and the energy that she needs in each position that the play can reach.\n{listing}\
         \\noindent The credit of ${credit}$ covers her need at the start. If she has what she needs in a position, \
         she also has what she needs in the next, whatever Adam does. That holds after {restart} too, which returns the energy to ${credit}$. \
         No need is below $0$, so the energy never is.{acceptance}\n"
    )
}

pub fn dot(subject: &Subject, contest: Contest, bound: Weight, defence: &Defence) -> String {
    let claim = win_sentence(subject, Player::Eve, contest, Some(bound));
    match defence {
        Defence::Determinizer(found) => {
            let drawing =
                Subject::from(Automaton::clone(found)).to_dot_marked(&Highlights::default());
            format!("// {claim} She follows this automaton.\n{drawing}")
        }
        Defence::Table(table) => table_graph(subject, claim, table),
    }
}

/// A box for each entry of the table, and an arrow for each way in which a play goes on.
fn table_graph(subject: &Subject, claim: String, table: &NeedTable) -> String {
    let legend = "Each box gives a position, and the energy that Eve needs there.";
    let mut out = dot_head(&[claim, legend.into()]);
    let numbers: HashMap<_, _> = table.entries.iter().map(|entry| entry.at).zip(0usize..).collect();
    for &first in subject.initial() {
        if let Some(at) = numbers.get(&(table.start.unwrap_or(first), first)) {
            let _ = writeln!(out, "    start -> e{at};");
        }
    }

    for (at, entry) in table.entries.iter().enumerate() {
        let (eve, adam) = entry.at;
        let position = match subject {
            Subject::Automaton(_) => {
                format!("Eve in {}, Adam in {}", subject.label(eve), subject.label(adam))
            }
            Subject::Arena(_) => subject.label(eve).into_owned(),
        };
        let need = format!("needs {}", subject.unit().show(entry.need));
        let _ = writeln!(out, "    e{at} [label={}];", dot_lines(&[position, need]));
        for (next, text) in continuations(subject, entry) {
            if let Some(to) = numbers.get(&next) {
                let _ = writeln!(out, "    e{at} -> e{to} [label={}];", label(&text));
            }
        }
    }
    out + "}\n"
}

/// The positions that can follow an entry, each with the move that leads there.
fn continuations(subject: &Subject, entry: &NeedEntry) -> Vec<((StateId, StateId), String)> {
    let (eve, adam) = entry.at;
    let mut found = Vec::new();
    match subject {
        Subject::Arena(arena) => {
            for edge in arena.edges(eve) {
                if entry.moves.iter().all(|&(_, to)| to == edge.to) {
                    found.push(((edge.to, edge.to), edge.label(subject.unit())));
                }
            }
        }
        Subject::Automaton(automaton) => {
            let machine = automaton.plain_part();
            let show = |weight| subject.unit().show(automaton.signed(weight));
            for &(letter, to) in &entry.moves {
                let hers = show(machine.weight(eve, letter, to));
                let name = automaton.letter_label(letter);
                for (from, how) in [(adam, ""), (eve, "joker ")] {
                    for his in machine.on(from, letter) {
                        found.push((
                            (to, his.to),
                            format!("{name}: {hers} / {how}{}", show(his.weight)),
                        ));
                    }
                }
            }
        }
    }
    found
}
