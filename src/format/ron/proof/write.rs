//! Writes a proof with one step or entry on each line.

use std::fmt::Write;

use super::{ALGORITHM, EVERY, MOST_MEGABYTES, VERSION};
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Ratio, StateId, Unit, Weight};
use crate::format::ron::writer::push_string;
use crate::games::Subject;
use crate::prove::{Proof, ProofError};
use crate::verify::proof::{
    AdamsMove, BadWords, Contest, Defence, NeedEntry, NeedTable, ProofNode, RuledOut,
    StrategyGraph, Theorem, WordPart,
};

impl Proof {
    /// As a proof file, unless it is larger than one may be.
    pub fn to_ron(&self) -> Result<String, ProofError> {
        let mut out = format!("Proof(\n    version: {VERSION},\n");
        if let Some(algorithm) = self.algorithm() {
            out += &automaton_field("algorithm", algorithm)?;
        }
        out.push_str("    claims: [\n");
        for (theorem, claim) in self.theorems.iter().zip(self.claims()) {
            let _ = writeln!(out, "        // {claim}");
            for line in claim_text(&self.subject, theorem)?.lines() {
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

fn automaton_field(field: &str, automaton: &Automaton) -> Result<String, ProofError> {
    let text = automaton.to_ron()?.trim_end().replace('\n', "\n    ");
    Ok(format!("    {field}: {text},\n"))
}

fn claim_text(subject: &Subject, theorem: &Theorem) -> Result<String, ProofError> {
    let speller = |contest: Contest| Speller { subject, contest, unit: contest.unit(subject) };
    let plain = speller(Contest::Regret(Ratio::ONE));
    let (name, terms, evidence) = match theorem {
        Theorem::NotDeterminizable(word) => {
            return Ok(format!("NotDeterminizable(word: {}),", plain.word_parts(word)));
        }
        Theorem::AdamWins(contest, bound, strategy) => {
            let speller = speller(*contest);
            ("AdamWins", speller.terms(*bound), speller.strategy(strategy))
        }
        Theorem::EveWins(contest, bound, defence) => {
            let speller = speller(*contest);
            let evidence = match defence {
                Defence::Table(table) => speller.table(table),
                Defence::Determinizer(found) => automaton_field("determinizer", found)?,
            };
            ("EveWins", speller.terms(Some(*bound)), evidence)
        }
        Theorem::NoRatio(claim, strategy) => {
            let speller = speller(Contest::Regret(claim.below.unwrap_or(Ratio::ONE)));
            ("NoRatio", ruled_out(*claim), speller.strategy(strategy))
        }
        Theorem::AlgorithmKeeps(_, ratio, bound) => {
            let terms = speller(Contest::Regret(*ratio)).terms(Some(*bound));
            ("EveWins", terms, format!("    determinizer: {ALGORITHM},\n"))
        }
        Theorem::AlgorithmFails(_, claim, words) => {
            ("AlgorithmFails", ruled_out(*claim), plain.bad_words(words))
        }
    };
    Ok(format!("{name}(\n    {terms},\n{evidence}),"))
}

fn ruled_out(claim: RuledOut) -> String {
    let below = claim.below.map_or(EVERY.into(), |ratio| format!("\"{ratio}\""));
    format!("below: {below}, strict: {}", claim.is_strict)
}

#[derive(Clone, Copy)]
struct Speller<'a> {
    subject: &'a Subject,
    contest: Contest,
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
        let pair =
            |run: &Run| format!("({}, {})", self.state(run.state), self.number(run.weight()));
        list(runs.iter().map(pair))
    }

    fn terms(self, bound: Option<Weight>) -> String {
        let game = match self.contest {
            Contest::Regret(ratio) if ratio == Ratio::ONE => "Regret".into(),
            Contest::Regret(ratio) => format!("Regret, ratio: \"{ratio}\""),
            Contest::Joker => "Joker".into(),
            Contest::Delay => "Delay".into(),
            Contest::Energy(start) => format!("Energy, from: {}", self.state(start)),
        };
        let bound = bound.map_or(EVERY.into(), |bound| self.number(bound));
        format!("game: {game}, bound: {bound}")
    }

    fn strategy(self, strategy: &StrategyGraph) -> String {
        let mut out = format!("    start: {:?},\n    steps: [\n", strategy.starts);
        for (at, node) in strategy.nodes.iter().enumerate() {
            let _ = writeln!(out, "        (step: {at}, {}),", self.node(node));
        }
        out + "    ],\n"
    }

    fn node(self, node: &ProofNode) -> String {
        let mut out = match self.contest {
            Contest::Delay => {
                format!("window: {}, runs: {}", self.runs(&node.window), self.runs(&node.runs))
            }
            Contest::Energy(_) => {
                let spent = self.number(node.runs[0].weight());
                format!("vertex: {}, spent: {spent}", self.state(node.eve))
            }
            Contest::Regret(_) | Contest::Joker => {
                format!("eve: {}, runs: {}", self.state(node.eve), self.runs(&node.runs))
            }
        };
        let _ = match node.action {
            AdamsMove::Letter(letter) => write!(out, ", play: Letter({})", self.letter(letter)),
            other => write!(out, ", play: {other:?}"),
        };
        for (field, restarts) in [("then", false), ("restart", true)] {
            let arrows = node.arrows.iter().filter(|arrow| arrow.restarts == restarts);
            let targets: Vec<_> = arrows.map(|arrow| arrow.to).collect();
            if !targets.is_empty() {
                let _ = write!(out, ", {field}: {targets:?}");
            }
        }
        out
    }

    fn table(self, table: &NeedTable) -> String {
        let mut out = String::new();
        if let Some(start) = table.start {
            let _ = writeln!(out, "    start: {},", self.state(start));
        }
        out.push_str("    table: [\n");
        for entry in &table.entries {
            let _ = writeln!(out, "        ({}),", self.entry(entry));
        }
        out + "    ],\n"
    }

    fn entry(self, entry: &NeedEntry) -> String {
        let eve = self.state(entry.at.0);
        let need = self.number(entry.need);
        if self.contest == Contest::Joker {
            let adam = self.state(entry.at.1);
            let pair = |&(letter, to): &_| format!("({}, {})", self.letter(letter), self.state(to));
            let moves = list(entry.moves.iter().map(pair));
            return format!("eve: {eve}, adam: {adam}, need: {need}, moves: {moves}");
        }
        match entry.moves[..] {
            [(_, to), ..] => format!("vertex: {eve}, need: {need}, to: {}", self.state(to)),
            [] => format!("vertex: {eve}, need: {need}"),
        }
    }

    fn word_parts(self, word: &[WordPart]) -> String {
        list(word.iter().map(|part| match part {
            WordPart::Letter(letter) => self.letter(*letter),
            WordPart::Loop(word) => format!("Loop({})", self.word_parts(word)),
            WordPart::Limit(word) => format!("Limit({})", self.word_parts(word)),
        }))
    }

    fn bad_words(self, words: &BadWords) -> String {
        let letters = |word: &[LetterId]| list(word.iter().map(|&letter| self.letter(letter)));
        let mut out = format!("    word: {},\n", letters(&words.word));
        if let Some((cycle, rival)) = &words.repeated {
            let _ = writeln!(out, "    repeat: {}, rival: {},", letters(cycle), self.state(*rival));
        }
        out
    }
}
