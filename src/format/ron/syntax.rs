//! What the readers of RON files share. The `ron` crate parses the structure, and this places its
//! errors and reads names and numbers.

use std::borrow::Cow;
use std::fmt;

use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use serde::de::Deserialize;

use super::kind::Kind;
use super::plain::Scanner;
use super::raw::{Raw, Span};
use super::tuple::{A_ROW, A_WEIGHT, Tuple};
use crate::automaton::Weight;
use crate::format::{FormatError, number};
use crate::text::{quoted, shorten, suggestion};

/// A whole file, for placing errors in it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub text: &'a str,
    /// What a row of this format looks like.
    pub row: &'static str,
}

impl<'a> Source<'a> {
    pub fn error(self, at: Raw<'_>, message: impl fmt::Display) -> FormatError {
        FormatError::at(self.text, at.0, message)
    }

    /// Whether the file's header says that `Some` is left out.
    pub fn implies_some(self) -> bool {
        ron::Deserializer::from_str(self.text)
            .is_ok_and(|parser| parser.extensions().contains(Extensions::IMPLICIT_SOME))
    }

    pub fn raw(self, span: Span) -> Raw<'a> {
        span.within(self.text)
    }

    pub fn rows<const N: usize, const W: bool>(
        self,
        rows: Vec<Tuple<N, W>>,
    ) -> impl Iterator<Item = [Raw<'a>; N]> {
        rows.into_iter().map(move |Tuple(spans)| spans.map(|span| self.raw(span)))
    }

    /// Parses `part` of the file as a struct of this kind.
    pub fn document<T: Deserialize<'a>>(self, part: &'a str, kind: Kind) -> Result<T, FormatError> {
        if self.text.len() > u32::MAX as usize {
            return Err(crate::automaton::LimitError::FileSize.into());
        } else if part.trim().is_empty() {
            return Err(FormatError::at(
                self.text,
                part,
                format!("the file is empty; expected {}(...)", kind.name()),
            ));
        }
        self.parse(Raw(part)).map_err(|error| match Kind::of(part).filter(|&found| found != kind) {
            Some(found) => {
                let message = format!(
                    "expected {}(...), found {}(...); {}",
                    kind.name(),
                    found.name(),
                    found.remedy()
                );
                FormatError::at(self.text, part, message)
            }
            None => error,
        })
    }

    /// As `document`, but quick where `plain` can read all of it.
    pub fn plain_or_document<T: Deserialize<'a>>(
        self,
        part: &'a str,
        kind: Kind,
        plain: fn(Self, &mut Scanner<'a>) -> Option<T>,
    ) -> Result<T, FormatError> {
        let fits = self.text.len() <= u32::MAX as usize;
        if fits && let Some(found) = Scanner::whole(part, |scanner| plain(self, scanner)) {
            return Ok(found);
        }
        self.document(part, kind)
    }

    pub fn parse<T: Deserialize<'a>>(self, part: Raw<'a>) -> Result<T, FormatError> {
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.from_str(part.0).map_err(|error| self.explain(part.0, error))
    }

    fn explain(self, part: &'a str, SpannedError { code, span }: SpannedError) -> FormatError {
        if let Error::InvalidValueForType { expected, found } = &code
            && expected == A_WEIGHT
            && let Some(weight) = Span::from_text(found)
            && let Err(error) = self.decimal(self.raw(weight), 0)
        {
            return error;
        }
        let offset = |at: ron::error::Position| {
            let line: usize = part.split_inclusive('\n').take(at.line - 1).map(str::len).sum();
            line + part[line..].chars().take(at.col - 1).map(char::len_utf8).sum::<usize>()
        };
        let (before, rest) = part.split_at(offset(span.end));
        // The parser stops just after what it objects to.
        let at_last = |word: &str| &part[before.rfind(word).unwrap_or(before.len())..];
        let (place, message) = match &code {
            Error::NoSuchStructField { expected, found, .. } => {
                (at_last(found), unknown("field", found, expected))
            }
            Error::NoSuchEnumVariant { expected, found, .. } => {
                (at_last(found), unknown("value", found, expected))
            }
            Error::ExpectedDifferentStructName { expected, found } => {
                (at_last(found), unknown("name", found, &[expected]))
            }
            Error::MissingStructField { field, .. } => {
                (rest, format!("the field \"{field}\" is missing"))
            }
            Error::DuplicateStructField { field, .. } => {
                (rest, format!("the field \"{field}\" is given twice"))
            }
            Error::ExpectedDifferentLength { found, .. } => {
                (at_last("("), format!("this has {found} parts; expected {}", self.row))
            }
            Error::InvalidValueForType { expected, .. } if expected == A_ROW => {
                (&part[offset(span.start)..], format!("expected {}", self.row))
            }
            Error::ExpectedStringEnd => (rest, "this string is never closed".into()),
            Error::ExceededRecursionLimit => {
                (rest, "the brackets here are nested too deeply to be read".into())
            }
            _ => (rest, syntax_message(&code, rest.trim_ascii_start(), self.row)),
        };
        FormatError::at(self.text, place, message)
    }

    /// What is inside `Some(...)`, or else `raw` itself.
    pub fn unwrapped(self, raw: Raw<'a>) -> Result<Raw<'a>, FormatError> {
        if raw.is_some() { Ok(self.parse::<Option<_>>(raw)?.unwrap_or(raw)) } else { Ok(raw) }
    }

    /// A string, a character, or a bare number or word taken as it is spelt.
    pub fn spelling(self, raw: Raw<'a>) -> Result<Cow<'a, str>, FormatError> {
        let text = raw.0;
        Ok(match text.as_bytes() {
            [b'"', inside @ .., b'"'] if inside.iter().all(|&byte| byte != b'\\') => {
                text[1..text.len() - 1].into()
            }
            [b'r', b'#', ..] if !text.contains('"') => text[2..].into(),
            [b'"', ..] | [b'r', b'"' | b'#', ..] => self.parse::<String>(raw)?.into(),
            [b'\'', ..] => self.parse::<char>(raw)?.to_string().into(),
            _ if text.contains(['(', '[', '{', '"', '\'']) => {
                return Err(
                    self.error(raw, format!("expected a name, found {}", shorten(text, 30)))
                );
            }
            _ => raw.number().into(),
        })
    }

    pub fn name(self, raw: Raw<'a>) -> Result<Cow<'a, str>, FormatError> {
        let name = self.spelling(raw)?;
        if name.is_empty() { Err(self.error(raw, "a name cannot be empty")) } else { Ok(name) }
    }

    /// A list, or a single value that stands for a list of one.
    pub fn list(self, raw: Raw<'a>) -> Result<Vec<Raw<'a>>, FormatError> {
        if !raw.0.starts_with('[') {
            return Ok(vec![raw]);
        }
        match Scanner::whole(raw.0, Scanner::list) {
            Some(list) => Ok(list),
            None => self.parse(raw),
        }
    }

    /// A whole number within the limit on weights.
    pub fn weight(self, raw: Raw<'a>) -> Result<Weight, FormatError> {
        number::weight(raw.number()).map_err(|message| self.no_weight(raw, message))
    }

    /// A weight in units of this decimal place.
    pub fn decimal(self, raw: Raw<'a>, places: u32) -> Result<Weight, FormatError> {
        number::exact_weight(raw.number(), places).map_err(|message| self.no_weight(raw, message))
    }

    fn no_weight(self, raw: Raw<'a>, message: String) -> FormatError {
        if raw.0.starts_with(['"', '\'', '[']) {
            self.error(raw, format!("{message}; a row is {}", self.row))
        } else {
            self.error(raw, message)
        }
    }
}

fn unknown(what: &str, found: &str, known: &[&str]) -> String {
    let mut hint = suggestion(found, known.iter().copied());
    if hint.is_empty() {
        hint = format!("; expected one of {}", known.join(", "));
    }
    format!("unknown {what} {}{hint}", quoted(found))
}

fn syntax_message(code: &Error, rest: &str, row: &str) -> String {
    match (code, rest.chars().next()) {
        (_, Some('“' | '”' | '‘' | '’')) => {
            "these are curly quotes; write names in straight ones".into()
        }
        (_, Some('\u{2212}' | '–')) => "this dash is not a minus sign; write -".into(),
        (_, Some(c)) if c.is_whitespace() || c.is_control() => {
            format!(
                "here is an invisible character, U+{:04X}; delete it, or use a plain space",
                c as u32
            )
        }
        (_, Some('#')) => "a comment starts with //, not with #".into(),
        (Error::TrailingCharacters, _) => "there is more text after the closing bracket".into(),
        (Error::UnclosedBlockComment, _) => "a /* comment is never closed".into(),
        (_, None) => "the file ends too early; a closing bracket or quote is missing".into(),
        (Error::ExpectedComma, Some(')' | ']')) => {
            "this bracket does not match the one that is open".into()
        }
        (Error::ExpectedComma, _) => "expected a comma or a closing bracket before this".into(),
        (Error::ExpectedStructLike, _) => format!("expected {row}"),
        (Error::ExpectedMapColon, _) => {
            "expected a colon before this; is there a stray word just above?".into()
        }
        (Error::ExpectedArray, _) => "expected a list in [square brackets]".into(),
        (Error::ExpectedNamedStructLike(name), _) => format!("expected {name}(...)"),
        _ => {
            let mut message = shorten(&code.to_string(), 200).into_owned();
            if let Some(first) = message.get_mut(..1) {
                first.make_ascii_lowercase();
            }
            message
        }
    }
}
