//! Names and numbers as mathematics. Each function gives what goes between dollar signs.

use super::escape::escape;
use crate::text::printable;

/// Letters are set in italics and the digits after them as a subscript, so `q12` is q₁₂.
pub fn name(text: &str) -> String {
    let chars: Vec<char> = printable(text).chars().collect();
    let same_kind = |a: &char, b: &char| {
        (a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
            || (a.is_ascii_digit() && b.is_ascii_digit())
    };
    let mut out = String::new();
    let mut follows_letter = false;
    for piece in chars.chunk_by(same_kind) {
        let piece_text = String::from_iter(piece);
        out += &match piece {
            [first, ..] if first.is_ascii_digit() && follows_letter => format!("_{{{piece_text}}}"),
            [first, _, ..] if first.is_ascii_alphabetic() => format!("\\mathit{{{piece_text}}}"),
            [first, ..] if first.is_ascii_alphanumeric() => piece_text,
            [sign @ ('+' | '-' | '=' | ':' | ',' | '.' | '/' | '(' | ')' | '[' | ']')] => {
                format!("{{{sign}}}")
            }
            _ => format!("\\mbox{{{}}}", escape(&piece_text)),
        };
        follows_letter = piece[0].is_ascii_alphabetic();
    }
    out
}

/// The letters of a word. Those with longer names are set apart.
pub fn word<'a>(letters: impl Iterator<Item = &'a str>) -> String {
    let letters: Vec<_> = letters.collect();
    if letters.is_empty() {
        return "\\varepsilon".into();
    }
    let gap = if letters.iter().all(|letter| letter.chars().count() == 1) { "" } else { "\\;" };
    letters.into_iter().map(name).collect::<Vec<_>>().join(gap)
}
