//! Reads words with powers, such as `aaaa (baab)^3 bb`.

use super::powers::{Part, SIGNS, ends_a_name};
use super::{Automaton, UnknownLetter};

const DEEPEST_NESTING: usize = 16;

impl Automaton {
    /// Reads a word that may have powers. Whatever can be read as plain letters is read so.
    pub(crate) fn parse_powers(&self, text: &str) -> Result<Vec<Part>, UnknownLetter> {
        match self.parse_word(text) {
            Ok(word) => Ok(word.into_iter().map(Part::Letter).collect()),
            Err(_) if text.contains(SIGNS) => self.parse_signs(text),
            Err(unknown) => Err(unknown),
        }
    }

    fn parse_signs(&self, mut rest: &str) -> Result<Vec<Part>, UnknownLetter> {
        // Names that contain a sign are matched whole, the longest first.
        let has_sign = |name: &&str| name.len() > 1 && name.contains(SIGNS);
        let mut awkward: Vec<_> = self.letter_names.iter().filter(has_sign).collect();
        awkward.sort_by_key(|name| std::cmp::Reverse(name.len()));

        let mut word = Vec::new();
        let mut outer_words = Vec::new();
        while let Some(first) = rest.chars().next() {
            // What a power that comes next would repeat.
            let base;
            if let Some(name) = awkward.iter().find(|name| rest.starts_with(**name)) {
                base = self.parts_of(name)?;
                rest = &rest[name.len()..];
            } else if first == '"' {
                let (name, after) =
                    unquote(&rest[1..]).ok_or_else(|| fault("a quote is never closed"))?;
                base = self.parts_of(&name)?;
                rest = after;
            } else if first == '(' {
                if outer_words.len() >= DEEPEST_NESTING {
                    return Err(fault("the brackets are nested too deeply"));
                }
                outer_words.push(std::mem::take(&mut word));
                rest = &rest[1..];
                continue;
            } else if first == ')' {
                let Some(outer) = outer_words.pop() else {
                    return Err(fault("a bracket is closed and was not opened"));
                };
                base = word;
                word = outer;
                rest = &rest[1..];
            } else if first == '^' {
                return Err(fault("a power must come straight after a letter or a bracket"));
            } else if ends_a_name(first) {
                rest = &rest[first.len_utf8()..];
                continue;
            } else {
                let end = rest.find(ends_a_name).unwrap_or(rest.len());
                let mut letters = self.parts_of(&rest[..end])?;
                base = letters.split_off(letters.len().saturating_sub(1));
                word.extend(letters);
                rest = &rest[end..];
            }

            if let Some(power) = rest.strip_prefix('^') {
                let (count, after) = read_count(power)?;
                word.push(Part::Power(base, count));
                rest = after;
            } else {
                word.extend(base);
            }
        }
        if outer_words.is_empty() { Ok(word) } else { Err(fault("a bracket is never closed")) }
    }

    fn parts_of(&self, text: &str) -> Result<Vec<Part>, UnknownLetter> {
        let word = self.parse_word(text)?;
        if word.contains(&self.end_marker()) {
            return Err(fault("a word with powers needs no $ at its end"));
        }
        Ok(word.into_iter().map(Part::Letter).collect())
    }
}

fn fault(what: &str) -> UnknownLetter {
    UnknownLetter::because(what.to_owned())
}

/// The count at the start of `text`, and what follows it.
fn read_count(text: &str) -> Result<(u64, &str), UnknownLetter> {
    let digits = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    match text[..digits].parse() {
        Ok(count) if count <= 10u64.pow(18) => Ok((count, &text[digits..])),
        _ => Err(fault("after ^ comes a whole number from 0 to 10^18, as in (ab)^3")),
    }
}

/// The text up to the closing quote, and what follows that.
fn unquote(text: &str) -> Option<(String, &str)> {
    let mut name = String::new();
    let mut chars = text.chars();
    loop {
        match chars.next()? {
            '"' => return Some((name, chars.as_str())),
            '\\' => name.push(chars.next()?),
            c => name.push(c),
        }
    }
}
