//! Writes a proof with one step or entry on each line.

use std::fmt::Write;

use super::{EVERY, MOST_MEGABYTES, VERSION};
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, Ratio, StateId, Unit, Weight};
use crate::format::ron::writer::push_string;
use crate::games::Subject;
use crate::prove::{Proof, ProofError};
use crate::verify::proof::{AdamsMove, Contest, Defence, NeedEntry, ProofNode, Theorem, WordPart};

impl Proof {
    /// As a proof file, unless it is larger than one may be.
    pub fn to_ron(&self) -> Result<String, ProofError> {
        let mut out = format!("Proof(\n    version: {VERSION},\n    claims: [\n");
        for (theorem, claim) in self.theorems.iter().zip(self.claims()) {
            let _ = writeln!(out, "        // {claim}");
            for line in lines(&self.subject, theorem)?.lines() {
                let _ = writeln!(out, "        {line}");
            }
            // Room is left for the closing brackets.
            if out.len() + 16 > MOST_MEGABYTES << 20 {
                return Err(ProofError::TooLarge);
            }
        }
        Ok(out + "    ],\n)\n")
    }
}

fn string(text: &str) -> String {
    let mut out = String::new();
    push_string(&mut out, text);
    out
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn lines(subject: &Subject, theorem: &Theorem) -> Result<String, ProofError> {
    let plain = Speller { subject, unit: subject.unit() };
    let (name, contest, bound) = match theorem {
        Theorem::AdamWins(contest, bound, _) => ("AdamWins", *contest, *bound),
        Theorem::EveWins(contest, bound, _) => ("EveWins", *contest, Some(*bound)),
        Theorem::NotDeterminizable(word) => {
            return Ok(format!("NotDeterminizable(word: {}),", plain.pieces(word)));
        }
    };
    let (game, speller) = match contest {
        Contest::Regret(ratio) if ratio == Ratio::ONE => ("Regret".into(), plain),
        Contest::Regret(ratio) => (
            format!("Regret, ratio: \"{ratio}\""),
            Speller { unit: ratio.divide(plain.unit), ..plain },
        ),
        Contest::Joker => ("Joker".into(), plain),
        Contest::Delay => ("Delay".into(), plain),
        Contest::Energy(start) => (format!("Energy, from: {}", plain.state(start)), plain),
    };
    let bound = bound.map_or(EVERY.into(), |bound| speller.number(bound));
    let mut out = format!("{name}(\n    game: {game}, bound: {bound},\n");
    match theorem {
        Theorem::AdamWins(.., strategy) => {
            let _ = writeln!(out, "    start: {:?},\n    steps: [", strategy.starts);
            for (at, node) in strategy.nodes.iter().enumerate() {
                let _ = writeln!(out, "        (step: {at}, {}),", speller.node(contest, node));
            }
            out.push_str("    ],\n");
        }
        Theorem::EveWins(.., Defence::Table(table)) => {
            table.start.inspect(|&start| _ = writeln!(out, "    start: {},", speller.state(start)));
            out.push_str("    table: [\n");
            table.entries.iter().for_each(|entry| {
                _ = writeln!(out, "        ({}),", speller.entry(contest, entry))
            });
            out.push_str("    ],\n");
        }
        Theorem::EveWins(.., Defence::Determinizer(found)) => {
            let _ = writeln!(
                out,
                "    determinizer: {},",
                found.to_ron()?.trim_end().replace('\n', "\n    ")
            );
        }
        Theorem::NotDeterminizable(_) => {}
    }
    Ok(out + "),")
}

#[derive(Clone, Copy)]
struct Speller<'a> {
    subject: &'a Subject,
    unit: Unit,
}

impl Speller<'_> {
    fn state(self, state: StateId) -> String {
        string(self.subject.name(state))
    }

    fn letter(self, letter: LetterId) -> String {
        string(self.subject.automaton().map_or("", |automaton| automaton.letter_name(letter)))
    }

    fn number(self, number: Weight) -> String {
        let text = self.unit.show(number);
        if text.contains('/') { string(&text) } else { text }
    }

    fn runs(self, runs: &[Run]) -> String {
        list(
            runs.iter()
                .map(|run| format!("({}, {})", self.state(run.state), self.number(run.weight()))),
        )
    }

    fn node(self, contest: Contest, node: &ProofNode) -> String {
        let mut out = match contest {
            Contest::Delay => {
                format!("window: {}, runs: {}", self.runs(&node.window), self.runs(&node.runs))
            }
            Contest::Energy(_) => format!(
                "vertex: {}, spent: {}",
                self.state(node.eve),
                self.number(node.runs[0].weight())
            ),
            _ => format!("eve: {}, runs: {}", self.state(node.eve), self.runs(&node.runs)),
        };
        let _ = match node.action {
            AdamsMove::Letter(letter) => write!(out, ", play: Letter({})", self.letter(letter)),
            other => write!(out, ", play: {other:?}"),
        };
        for (field, restarts) in [("then", false), ("restart", true)] {
            let targets: Vec<_> =
                node.arrows.iter().filter(|a| a.restarts == restarts).map(|a| a.to).collect();
            if !targets.is_empty() {
                let _ = write!(out, ", {field}: {targets:?}");
            }
        }
        out
    }

    fn entry(
        self,
        contest: Contest,
        NeedEntry { at: (eve, adam), need, moves }: &NeedEntry,
    ) -> String {
        let (eve, need) = (self.state(*eve), self.number(*need));
        if contest == Contest::Joker {
            let moves = moves
                .iter()
                .map(|&(letter, to)| format!("({}, {})", self.letter(letter), self.state(to)));
            return format!(
                "eve: {eve}, adam: {}, need: {need}, moves: {}",
                self.state(*adam),
                list(moves)
            );
        }
        let to = moves.first().map(|&(_, to)| format!(", to: {}", self.state(to)));
        format!("vertex: {eve}, need: {need}{}", to.unwrap_or_default())
    }

    fn pieces(self, word: &[WordPart]) -> String {
        list(word.iter().map(|piece| match piece {
            WordPart::Letter(letter) => self.letter(*letter),
            WordPart::Loop(word) => format!("Loop({})", self.pieces(word)),
            WordPart::Limit(word) => format!("Limit({})", self.pieces(word)),
        }))
    }
}
