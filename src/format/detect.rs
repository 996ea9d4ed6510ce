//! Tells the format of a text, also where it is one that maxplay does not read.

use std::path::Path;
use std::sync::Arc;

use crate::automaton::{Automaton, Semiring};

use super::{FormatError, att, mpg};

/// The formats in which automata and arenas are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Ron,
    Att,
    /// Only ever by request. Otherwise the reader of AT&T text tells it.
    K2,
    Dot,
    Mpg,
    Unknown,
}

impl Syntax {
    /// AT&T text is min-plus, so a construction for a max-plus `original` has its weights negated
    /// there. Undoes that for one that was read in this syntax, and says whether it did.
    pub fn undo_negation(self, construction: &mut Arc<Automaton>, original: &Automaton) -> bool {
        let is_negated = self == Self::Att
            && original.semiring == Semiring::MaxPlus
            && construction.semiring == Semiring::MinPlus;
        if is_negated {
            Arc::make_mut(construction).semiring = Semiring::MaxPlus;
        }
        is_negated
    }
}

/// The error for a file that is `what`.
pub fn unread(what: &str) -> String {
    format!(
        "{what}; maxplay reads RON, AT&T text (OpenFst, HFST, foma, Kaldi, k2), automata in Graphviz DOT, and .mpg arenas"
    )
}

/// The text from its first word on, past comments of any format.
fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'#', b'!', b'[', ..] => return text,
            [b'#' | b'%', ..] | [b'/', b'/', ..] => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    (&text[..end], past_comments(&text[end..]))
}

impl Syntax {
    /// Goes by a first word that leaves no doubt, then by the extension, then by the first lines.
    pub fn detect(path: Option<&Path>, text: &str) -> Self {
        let extension = path.and_then(Path::extension).map(|e| e.to_string_lossy().to_lowercase());
        let start = past_comments(text);
        let (word, rest) = first_word(start);
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if ["Automaton", "Arena"].contains(&word) && rest.starts_with('(') {
            return Self::Ron;
        }
        if is("digraph") || ((is("strict") || is("graph")) && rest.contains('{')) {
            return Self::Dot;
        }
        match extension.as_deref() {
            Some("ron") => Self::Ron,
            Some("att") => Self::Att,
            Some("dot" | "gv") => Self::Dot,
            Some("mpg") => Self::Mpg,
            _ => Self::by_first_lines(start),
        }
    }

    fn by_first_lines(start: &str) -> Self {
        let (word, rest) = first_word(start);
        let has_rons_mark = start.starts_with("#![") || start.starts_with("r#");
        if start.is_empty() || rest.starts_with('(') || has_rons_mark {
            return Self::Ron;
        }

        let mut lines = start.lines().map(str::trim).filter(|line| !past_comments(line).is_empty());
        let first = lines.next().unwrap_or_default();
        if word.eq_ignore_ascii_case("arena") && first.contains(';') {
            return Self::Mpg;
        }
        if !first.starts_with(|c: char| c.is_ascii_digit()) {
            let has_key =
                start.split_once('\n').is_some_and(|(line, rest)| att::is_key(line, rest));
            return if has_key { Self::Att } else { Self::Unknown };
        }

        let second = lines.next().unwrap_or_default();
        let has_owner = |line: &str| line.split_whitespace().nth(1).and_then(mpg::owner).is_some();
        // A semicolon that stands alone is a label.
        let is_header = first.ends_with(';')
            && first.split_whitespace().count() <= 3
            && !first.contains("\t;")
            && !first.ends_with(" ;");
        if has_owner(first) || has_owner(second) || is_header { Self::Mpg } else { Self::Att }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Ron | Self::Unknown => "ron",
            Self::Att => "att",
            Self::K2 => "txt",
            Self::Dot => "dot",
            Self::Mpg => "mpg",
        }
    }
}

/// Refuses a text that is plainly in another tool's format, whatever the name of its file.
pub fn refuse_foreign(text: &str) -> Result<(), FormatError> {
    let start = past_comments(text);
    let (word, rest) = first_word(start);
    let first = start.lines().next().unwrap_or_default().trim_end();
    let what = match word {
        _ if text.starts_with("HFST\0") => {
            "this is a binary HFST file, which `hfst-fst2txt` turns into text"
        }
        _ if text.starts_with("##foma-net") => {
            "this is foma's own format, which its `write att` turns into AT&T text"
        }
        _ if text.starts_with("#!") && text.contains("fstcompile") => {
            "this is Vcsn's efsm script, whose output `fstprint` turns into text"
        }
        _ if text.starts_with("#!MLF!#") => "this is an HTK file of labels",
        "" if ["~o", "~h", "<BeginHMM>", "<BEGINHMM>"]
            .iter()
            .any(|mark| start.starts_with(mark)) =>
        {
            "this is an HTK file of hidden Markov models"
        }
        "VERSION" | "UTTERANCE" | "SUBLAT" | "N" | "NODES" | "V" | "U" | "base" | "lmname"
        | "lmscale"
            if rest.starts_with('=') =>
        {
            "this is a lattice in HTK's format SLF; write each of its links as a line `start end word cost`"
        }
        "Frames" if text.starts_with("# getcwd") => "this is a lattice in Sphinx's format",
        "FSG_BEGIN" => "this is a grammar in Sphinx's format FSG",
        _ if is_arpa(text) => {
            "this is a language model in the ARPA format; turn it into text with Kaldi's `arpa2fst FILE | fstprint`, and pass --keep-epsilon"
        }
        "" if start.starts_with('<') && start.contains("<structure") => "this is a JFLAP file",
        "" if start.starts_with("<?xml") => "this is an XML file",
        "" if start.starts_with(['{', '[']) && start.contains("\":") => "this is a JSON file",
        "" if start.starts_with("\\begin{tikz") || start.starts_with("\\documentclass") => {
            "this is LaTeX, which maxplay only writes"
        }
        "" if ["@DFA", "@NFA", "@Transducer"].iter().any(|mark| start.starts_with(mark)) => {
            "this is a FAdo or Mata file"
        }
        "HOA" if rest.starts_with(':') => "this is an automaton in the HOA format",
        "network" if rest.starts_with('(') => {
            "this is a network in the Prolog format of HFST and foma"
        }
        "parity" | "paritysol" if first.ends_with(';') => {
            "this is a parity game in PGSolver's format"
        }
        _ if is_parity_row(first) => "this is a parity game in PGSolver's format",
        _ if start.starts_with("$ ->") || (word == "context" && rest.starts_with('=')) => {
            "this is Vcsn's daut format, which Vcsn can write as DOT"
        }
        _ if is_quak_row(first)
            || (first.contains(" -- ") && start.lines().take(2).any(is_quak_row)) =>
        {
            "this is an automaton on infinite words in QuAK's format"
        }
        _ => return Ok(()),
    };
    Err(FormatError::new(unread(what)))
}

/// Any text may come before the heading `\data\`, which the counts of the n-grams follow.
fn is_arpa(text: &str) -> bool {
    let lines = text.lines().take(200).map(str::trim).filter(|line| !line.is_empty());
    let after_heading = lines.skip_while(|&line| line != "\\data\\").nth(1);
    after_heading.is_some_and(|line| line.starts_with("ngram") || line.ends_with("-grams:"))
}

/// `vertex priority owner successor,... "name";`
fn is_parity_row(line: &str) -> bool {
    let is_list = |field: &str| {
        field.starts_with(|c: char| c.is_ascii_digit())
            && field.bytes().all(|b| b"0123456789,;".contains(&b))
    };
    let fields: Vec<_> = line.split_whitespace().take(4).collect();
    line.ends_with(';') && fields.len() == 4 && fields.into_iter().all(is_list)
}

/// `letter : weight, from -> to`
fn is_quak_row(line: &str) -> bool {
    let Some((letter, rest)) = line.split_once(':') else { return false };
    let Some((weight, states)) = rest.split_once(',') else { return false };
    let is_word =
        |text: &str| text.split_whitespace().count() == 1 && !text.contains(['(', '{', '"']);
    is_word(letter) && is_word(weight) && states.contains("->")
}
