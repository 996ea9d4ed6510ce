//! The words and signs of DOT.
//!
//! The crates that parse DOT give no places, and refuse bare names such as `ε`, lists of nodes and
//! joined strings. So it is read here, in one pass.

use std::borrow::Cow;

use super::graph::Value;
use crate::format::FormatError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A word, a number, a string or HTML.
    Name,
    Graph,
    Node,
    Edge,
    Subgraph,
    Arrow,
    /// `--`, the edge of an undirected graph.
    Line,
    /// One of `{}[]=,;:`.
    Sign(u8),
    /// Nothing that DOT has.
    Stray,
    End,
}

const KEYWORDS: [(&str, Token); 4] = [
    ("node", Token::Node),
    ("edge", Token::Edge),
    ("graph", Token::Graph),
    ("subgraph", Token::Subgraph),
];
const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

pub struct Lexer<'a> {
    text: &'a str,
    /// Where the token ends.
    at: usize,
    pub token: Token,
    /// The token as it is written.
    pub place: &'a str,
    /// What a name says.
    name: Cow<'a, str>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self, FormatError> {
        let mut lexer = Self { text, at: 0, token: Token::End, place: text, name: "".into() };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn error(&self, message: impl std::fmt::Display) -> FormatError {
        FormatError::at(self.text, self.place, message)
    }

    /// The error for a token that is not `what`.
    pub fn expected(&self, what: &str) -> FormatError {
        match self.token {
            Token::End => {
                self.error("the file ends too early; a closing brace or bracket is missing")
            }
            _ => self.error(format!("expected {what}")),
        }
    }

    /// Passes the token if it is this one.
    #[inline]
    pub fn take(&mut self, token: Token) -> Result<bool, FormatError> {
        if self.token != token {
            return Ok(false);
        }
        self.advance()?;
        Ok(true)
    }

    pub fn name(&mut self) -> Result<Value<'a>, FormatError> {
        if self.token != Token::Name {
            return Err(self.expected(
                "a name or a value; put it in double quotes unless it is one word or a number",
            ));
        }
        let value = Value { text: std::mem::take(&mut self.name), place: self.place };
        self.advance()?;
        Ok(value)
    }

    pub fn advance(&mut self) -> Result<(), FormatError> {
        self.skip_blanks()?;
        let start = self.at;
        let rest = &self.text.as_bytes()[start..];
        let (token, length) = match rest {
            [] => (Token::End, 0),
            [sign @ (b'{' | b'}' | b'[' | b']' | b'=' | b',' | b';' | b':'), ..] => {
                (Token::Sign(*sign), 1)
            }
            [b'-', b'>', ..] => (Token::Arrow, 2),
            [b'-', b'-', ..] => (Token::Line, 2),
            [b'"', ..] => (Token::Name, self.joined_strings()? - start),
            [b'<', ..] => {
                let length = html_length(rest).ok_or_else(|| self.unclosed("HTML label"))?;
                self.name = self.text[start + 1..start + length - 1].into();
                (Token::Name, length)
            }
            _ => {
                let word = &self.text[start..start + bare_length(rest)];
                self.name = word.into();
                let keyword = KEYWORDS.iter().find(|keyword| word.eq_ignore_ascii_case(keyword.0));
                let plain = if word.is_empty() { Token::Stray } else { Token::Name };
                (keyword.map_or(plain, |keyword| keyword.1), word.len())
            }
        };
        self.token = token;
        self.at = start + length;
        self.place = &self.text[start..self.at];
        Ok(())
    }

    fn unclosed(&self, what: &str) -> FormatError {
        FormatError::at(self.text, &self.text[self.at..], format!("this {what} is never closed"))
    }

    #[inline]
    fn skip_blanks(&mut self) -> Result<(), FormatError> {
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            self.at += match rest {
                [b' ' | b'\t' | b'\n' | b'\r', ..] => 1,
                [b'#', ..] | [b'/', b'/', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                [b'/', b'*', inside @ ..] => {
                    4 + memchr::memmem::find(inside, b"*/")
                        .ok_or_else(|| self.unclosed("comment"))?
                }
                _ if rest.starts_with(NO_BREAK_SPACE) => NO_BREAK_SPACE.len(),
                _ => return Ok(()),
            };
        }
    }

    /// Reads `"a" + "b"` into the name, and returns where it ends.
    fn joined_strings(&mut self) -> Result<usize, FormatError> {
        self.name = self.string()?;
        loop {
            let end = self.at;
            self.skip_blanks()?;
            if !self.text[self.at..].starts_with('+') {
                return Ok(end);
            }
            self.at += 1;
            self.skip_blanks()?;
            if !self.text[self.at..].starts_with('"') {
                return Ok(end);
            }
            let more = self.string()?;
            self.name.to_mut().push_str(&more);
        }
    }

    /// The inside of a string. A backslash at the end of a line joins it to the next.
    fn string(&mut self) -> Result<Cow<'a, str>, FormatError> {
        let bytes = self.text.as_bytes();
        let mut joined = String::new();
        let mut start = self.at + 1;
        let mut at = start;
        loop {
            match bytes.get(at..) {
                Some([b'"', ..]) => break,
                Some([b'\\', b'\n', ..]) => {
                    joined.push_str(&self.text[start..at]);
                    at += 2;
                    start = at;
                }
                Some([b'\\', ..]) => at += 2,
                Some([_, ..]) => at += 1,
                _ => return Err(self.unclosed("string")),
            }
        }
        self.at = at + 1;
        let last = &self.text[start..at];
        Ok(if joined.is_empty() { last.into() } else { (joined + last).into() })
    }
}

fn html_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0usize;
    for (at, byte) in text.iter().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// The length of the word or the number at the start, or 0 if there is none.
fn bare_length(text: &[u8]) -> usize {
    let is_letter = |at: usize| match text.get(at) {
        Some(byte) if byte.is_ascii() => byte.is_ascii_alphanumeric() || *byte == b'_',
        other => other.is_some() && !text[at..].starts_with(NO_BREAK_SPACE),
    };
    if is_letter(0) && !text[0].is_ascii_digit() {
        return (1..).find(|&at| !is_letter(at)).unwrap_or(0);
    }
    let digits = |from: usize| text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let sign = if text[0] == b'-' { 1 } else { 0 };
    let whole = digits(sign);
    let point = if text.get(sign + whole) == Some(&b'.') { 1 } else { 0 };
    let fraction = digits(sign + whole + point);
    let length = sign + whole + point + fraction;
    // A number that runs on is two names to Graphviz, which nobody means.
    let runs_on = is_letter(length) || text.get(length) == Some(&b'.');
    if whole + fraction == 0 || runs_on { 0 } else { length }
}
