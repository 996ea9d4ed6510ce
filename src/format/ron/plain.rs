//! A quick reader for the plain RON that maxplay and most people write, which spares the `ron` crate
//! the millions of rows of a large file.
//!
//! It reports no errors. At anything else it gives up, and the crate reads the text from its start.

use serde::Deserialize;

use super::kind::Kind;
use super::raw::{Raw, Span};
use super::syntax::Source;
use super::tuple::Tuple;

pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    /// What `read` finds, if that is the whole of `text`.
    pub fn whole<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut scanner = Self { text, at: 0 };
        let found = read(&mut scanner)?;
        if scanner.peek().is_some() { None } else { Some(found) }
    }

    /// The next byte after blanks and comments.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match &self.text.as_bytes()[self.at..] {
                [b' ' | b'\n' | b'\t' | b'\r', ..] => self.at += 1,
                rest @ [b'/', b'/', ..] => {
                    self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
                }
                rest => return rest.first().copied(),
            }
        }
    }

    #[inline]
    fn take(&mut self, sign: u8) -> Option<()> {
        if self.peek()? != sign {
            return None;
        }
        self.at += 1;
        Some(())
    }

    /// Calls `item` for each of those between the brackets, which commas part.
    #[inline]
    fn each(
        &mut self,
        [open, close]: [u8; 2],
        mut item: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.take(open)?;
        while self.take(close).is_none() {
            item(self)?;
            if self.take(b',').is_none() {
                return self.take(close);
            }
        }
        Some(())
    }

    /// A string with no escapes, a word or a plain number.
    #[inline]
    fn atom(&mut self) -> Option<Raw<'a>> {
        let first = self.peek()?;
        let rest = &self.text.as_bytes()[self.at..];
        let run = |from: usize, goes_on: fn(&u8) -> bool| {
            from + rest[from..].iter().take_while(|&byte| goes_on(byte)).count()
        };
        let digits = |from: usize| Some(run(from, u8::is_ascii_digit)).filter(|&end| end > from);
        let length = match first {
            b'"' => {
                let end = run(1, |&byte| byte != b'"' && byte != b'\\');
                if rest.get(end) != Some(&b'"') {
                    return None;
                }
                end + 1
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                run(1, |&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            }
            _ => {
                let sign = if first == b'-' || first == b'+' { 1 } else { 0 };
                let whole = digits(sign)?;
                if rest.get(whole) == Some(&b'.') { digits(whole + 1)? } else { whole }
            }
        };
        self.at += length;
        Some(Raw(&self.text[self.at - length..self.at]))
    }

    pub fn list(&mut self) -> Option<Vec<Raw<'a>>> {
        let mut list = Vec::new();
        self.each(*b"[]", |scanner| {
            list.push(scanner.atom()?);
            Some(())
        })?;
        Some(list)
    }

    pub fn map(&mut self) -> Option<Vec<(Raw<'a>, Raw<'a>)>> {
        let mut entries = Vec::new();
        self.each(*b"{}", |scanner| {
            let key = scanner.atom()?;
            scanner.take(b':')?;
            entries.push((key, scanner.atom()?));
            Some(())
        })?;
        Some(entries)
    }

    /// An atom, or a list or a map of atoms.
    #[inline]
    pub fn value(&mut self) -> Option<Raw<'a>> {
        let first = self.peek()?;
        let start = self.at;
        match first {
            b'[' => self.each(*b"[]", |scanner| scanner.atom().map(drop))?,
            b'{' => _ = self.map()?,
            _ => return self.atom(),
        }
        Some(Raw(&self.text[start..self.at]))
    }

    /// A small value that the crate reads. A string may have escapes.
    pub fn parsed<T: Deserialize<'a>>(&mut self, source: Source<'a>) -> Option<T> {
        if self.peek()? != b'"' {
            return source.parse(self.atom()?).ok();
        }
        let start = self.at;
        loop {
            self.at += if self.text.as_bytes()[self.at] == b'\\' { 2 } else { 1 };
            if *self.text.as_bytes().get(self.at)? == b'"' {
                self.at += 1;
                return source.parse(Raw(&self.text[start..self.at])).ok();
            }
        }
    }

    pub fn rows<const N: usize>(&mut self) -> Option<Vec<Tuple<N, true>>> {
        let mut rows = Vec::new();
        self.each(*b"[]", |scanner| {
            let mut row = [Span::default(); N];
            let mut found = 0;
            scanner.each(*b"()", |scanner| {
                *row.get_mut(found)? = scanner.value()?.into();
                found += 1;
                Some(())
            })?;
            if found < N {
                return None;
            }
            rows.push(Tuple(row));
            Some(())
        })?;
        Some(rows)
    }

    /// Calls `field` with the name of each field of a struct, to read its value.
    pub fn fields(
        &mut self,
        kind: Kind,
        mut field: impl FnMut(&str, &mut Self) -> Option<()>,
    ) -> Option<()> {
        if self.peek()? != b'(' {
            self.atom().filter(|name| name.0 == kind.name())?;
        }
        self.each(*b"()", |scanner| {
            let name = scanner.atom()?;
            scanner.take(b':')?;
            field(name.0, scanner)
        })
    }
}

/// Gives up if the field was given before.
pub fn fill<T>(field: &mut Option<T>, value: Option<T>) -> Option<()> {
    if field.is_some() {
        return None;
    }
    *field = Some(value?);
    Some(())
}
