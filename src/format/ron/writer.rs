//! What the writers of RON files share.

use std::fmt::{self, Write};

use super::kind::Kind;
use crate::automaton::{LimitError, Unit, Weight};
use crate::format::MAX_FILE_BYTES;
use crate::text::is_unsafe;

const CHUNK: usize = 1 << 16;

fn needs_no_escape(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\')
}

/// Appends `text` as a RON string that is also safe to print.
pub fn push_string(out: &mut String, text: &str) {
    out.push('"');
    if needs_no_escape(text) {
        out.push_str(text);
    } else {
        for c in text.chars() {
            if c == '"' || c == '\\' || is_unsafe(c) {
                out.extend(c.escape_default());
            } else {
                out.push(c);
            }
        }
    }
    out.push('"');
}

/// Writes a struct, one field to a line, and hands the text on in pieces.
pub struct Writer<'s> {
    pending: String,
    sent: usize,
    unit: Unit,
    has_plain_names: bool,
    sink: &'s mut dyn FnMut(&str),
}

/// The whole text that `write` hands on.
pub fn collect(
    write: impl FnOnce(&mut dyn FnMut(&str)) -> Result<(), LimitError>,
) -> Result<String, LimitError> {
    let mut text = String::new();
    write(&mut |piece| text.push_str(piece))?;
    Ok(text)
}

impl<'s> Writer<'s> {
    pub fn new(kind: Kind, sink: &'s mut dyn FnMut(&str)) -> Self {
        let pending = format!("{}(\n", kind.name());
        Self { pending, sent: 0, unit: Unit::WHOLE, has_plain_names: false, sink }
    }

    /// Given every name that the rows use, it looks for escapes once and not in each row.
    pub fn knowing<'a>(self, mut names: impl Iterator<Item = &'a str>) -> Self {
        Self { has_plain_names: names.all(needs_no_escape), ..self }
    }

    pub fn counting_in(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    pub fn field(&mut self, field: &str, value: impl fmt::Display) {
        let _ = writeln!(self.pending, "    {field}: {value},");
    }

    /// Leaves an empty text out.
    pub fn text(&mut self, field: &str, text: &str) {
        if !text.is_empty() {
            let mut value = String::new();
            push_string(&mut value, text);
            self.field(field, value);
        }
    }

    pub fn names<'a>(&mut self, field: &str, names: impl Iterator<Item = &'a str>) {
        let _ = write!(self.pending, "    {field}: [");
        for (at, name) in names.enumerate() {
            self.separate(at);
            push_string(&mut self.pending, name);
        }
        self.pending.push_str("],\n");
    }

    /// A map from names to weights, or a list of the names if all weights are 0.
    pub fn weighted(&mut self, field: &str, entries: &[(&str, Weight)]) -> Result<(), LimitError> {
        if entries.iter().all(|entry| entry.1 == 0) {
            self.names(field, entries.iter().map(|entry| entry.0));
            return Ok(());
        }
        let _ = write!(self.pending, "    {field}: {{");
        for (at, &(name, weight)) in entries.iter().enumerate() {
            self.separate(at);
            push_string(&mut self.pending, name);
            self.pending.push_str(": ");
            self.weight(weight)?;
        }
        self.pending.push_str("},\n");
        Ok(())
    }

    fn separate(&mut self, at: usize) {
        self.pending.push_str(match at {
            0 => "",
            _ if at.is_multiple_of(16) => ",\n        ",
            _ => ", ",
        });
    }

    #[inline]
    fn name_in_row(&mut self, name: &str) {
        if self.has_plain_names {
            self.pending.push('"');
            self.pending.push_str(name);
            self.pending.push('"');
        } else {
            push_string(&mut self.pending, name);
        }
    }

    #[inline]
    fn weight(&mut self, weight: Weight) -> Result<(), LimitError> {
        LimitError::check_weight(weight.into())?;
        match self.unit.places {
            0 => self.pending.push_str(itoa::Buffer::new().format(weight)),
            _ => self.unit.push(&mut self.pending, weight),
        }
        Ok(())
    }

    /// Each row is its leading names, a weight and a target.
    pub fn rows<'a, const N: usize>(
        &mut self,
        field: &str,
        rows: impl Iterator<Item = ([&'a str; N], Weight, &'a str)>,
    ) -> Result<(), LimitError> {
        let _ = writeln!(self.pending, "    {field}: [");
        for (names, weight, to) in rows {
            self.pending.push_str("        (");
            for name in names {
                self.name_in_row(name);
                self.pending.push_str(", ");
            }
            self.weight(weight)?;
            self.pending.push_str(", ");
            self.name_in_row(to);
            self.pending.push_str("),\n");
            if self.pending.len() > CHUNK {
                self.flush()?;
            }
        }
        self.pending.push_str("    ],\n");
        Ok(())
    }

    /// Refuses a text that could not be read back.
    fn flush(&mut self) -> Result<(), LimitError> {
        self.sent += self.pending.len();
        if self.sent > MAX_FILE_BYTES {
            return Err(LimitError::FileSize);
        }
        (self.sink)(&self.pending);
        self.pending.clear();
        Ok(())
    }

    pub fn finish(mut self) -> Result<(), LimitError> {
        self.pending.push_str(")\n");
        self.flush()
    }
}
