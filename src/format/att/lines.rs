//! Splits AT&T text into rows of fields. Tabs and spaces both part fields, as in OpenFst, except
//! where tabs clearly enclose a label that is empty or has a space in it.

use std::ops::Deref;

use memchr::memmem;

use crate::format::{FormatError, number};

/// One more than any row may have.
const MOST_FIELDS: usize = 6;

/// Slices of the text.
#[derive(Clone, Copy, Debug)]
pub struct Fields<'a> {
    fields: [&'a str; MOST_FIELDS],
    length: usize,
}

impl<'a> Deref for Fields<'a> {
    type Target = [&'a str];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.fields[..self.length]
    }
}

impl<'a> Fields<'a> {
    pub fn of(parts: impl Iterator<Item = &'a str>) -> Self {
        let mut row = Self { fields: [""; MOST_FIELDS], length: 0 };
        for (slot, part) in row.fields.iter_mut().zip(parts) {
            *slot = part;
            row.length += 1;
        }
        row
    }

    /// Both states of an arc, or the one of a final row.
    #[inline]
    pub fn states(&self) -> &[&'a str] {
        if self.length > 2 { &self.fields[..2] } else { &self.fields[..1] }
    }

    /// Takes a line off `rest`, and splits it at white space in the same pass.
    #[inline]
    fn take(rest: &mut &'a str) -> Self {
        let mut row = Self { fields: [""; MOST_FIELDS], length: 0 };
        let bytes = rest.as_bytes();
        let mut at = 0;
        while at < bytes.len() {
            let start = at;
            while at < bytes.len() && !bytes[at].is_ascii_whitespace() {
                at += 1;
            }
            if at > start && row.length < MOST_FIELDS {
                row.fields[row.length] = &rest[start..at];
                row.length += 1;
            }
            at += 1;
            if bytes.get(at - 1) == Some(&b'\n') {
                break;
            }
        }
        *rest = &rest[at.min(bytes.len())..];
        row
    }

    /// Split at single tabs, if that gives two states and more.
    fn tabbed(line: &'a str) -> Option<Self> {
        let is_state = |field: &&str| !field.is_empty() && !field.contains(' ');
        // A space after the last tab is a label only if it repeats the one before.
        let line = if line.ends_with("\t \t ") { line } else { line.trim_end_matches(' ') };
        let mut row = Self::of(line.trim_start_matches(' ').split('\t'));
        while row.length > 3 && row[row.length - 1].is_empty() {
            row.length -= 1;
        }
        (row.length > 2 && row[..2].iter().all(is_state)).then_some(row)
    }
}

/// Whether this stands for a missing arc, or for a state that is not final.
pub fn is_infinite(field: &str) -> bool {
    let field = field.strip_prefix('+').unwrap_or(field);
    field.eq_ignore_ascii_case("inf") || field.eq_ignore_ascii_case("infinity")
}

fn is_weight(field: &str) -> bool {
    is_infinite(field) || number::is_decimal(field)
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Lines<'a> {
    /// Those that are still to come.
    rest: &'a str,
    /// Whether two tabs before a weight enclose an empty label, and do not line up columns.
    inner_gaps: bool,
    /// Whether a tab after two states begins an empty label, and is not padding.
    trailing_gaps: bool,
    spaced_labels: bool,
    /// A row that could be an arc with an empty label, and what it is read as instead.
    doubtful: Option<(&'a str, &'static str)>,
}

impl<'a> Lines<'a> {
    /// `insist` takes every empty label as one.
    pub fn new(text: &'a str, insist: bool) -> Self {
        let has = |part: &str| memmem::find(text.as_bytes(), part.as_bytes()).is_some();
        let mut lines =
            Self { rest: text, spaced_labels: has("\t") && has(" "), ..Self::default() };
        if !has("\t\t") && !has("\t\n") && !has("\t ") {
            return lines;
        }
        let mut aligned = false;
        let mut padded = 0;
        let mut bare_final = false;
        let mut trailing_gap = None;
        let mut inner_gap = None;
        for line in text.lines().filter(|line| !line.trim_ascii().is_empty()) {
            match Fields::tabbed(line).as_deref() {
                Some([_, to, ""]) if to.parse::<u64>().is_ok() => {
                    trailing_gap.get_or_insert(line);
                }
                Some([_, _, "", weight] | [_, _, "", "", weight]) if is_weight(weight.trim()) => {
                    inner_gap.get_or_insert(line);
                }
                _ => {
                    aligned |= line.trim_ascii().contains("\t\t");
                    if line.trim_end_matches(' ').ends_with('\t') {
                        padded += 1;
                    }
                    bare_final |= line.split_ascii_whitespace().count() <= 2;
                }
            }
        }
        lines.inner_gaps = insist || !aligned;
        lines.trailing_gaps = insist || (bare_final && padded == 0 && !aligned);
        // One padded line may be a slip, and shows no habit.
        if let Some(line) = trailing_gap
            && !lines.trailing_gaps
            && padded < 2
        {
            lines.doubtful = Some((line, "a final weight"));
        } else if let Some(line) = inner_gap
            && !lines.inner_gaps
        {
            lines.doubtful = Some((line, "an arc whose tabs line up its label"));
        }
        lines
    }

    pub fn warning(&self, text: &str) -> Option<FormatError> {
        let (line, reading) = self.doubtful?;
        let message = format!(
            "this is read as {reading}; if it is an arc with an empty label, pass --epsilon ''"
        );
        Some(FormatError::at(text, line, message))
    }

    /// The fields of the next line, if its tabs enclose a label that white space would lose.
    fn enclosed(&self) -> Option<Fields<'a>> {
        Fields::tabbed(self.rest.lines().next()?).filter(|row| match row[2..] {
            [""] => self.trailing_gaps && row[1].parse::<u64>().is_ok(),
            ["", weight] | ["", "", weight] => self.inner_gaps && is_weight(weight),
            [" ", " "] | [" ", " ", _] => true,
            [label, again] | [label, again, _] if label == again => label.trim().contains(' '),
            _ => false,
        })
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Fields<'a>;

    #[inline]
    fn next(&mut self) -> Option<Fields<'a>> {
        while !self.rest.is_empty() {
            let unusual = self.inner_gaps || self.trailing_gaps || self.spaced_labels;
            let enclosed = if unusual { self.enclosed() } else { None };
            let row = Fields::take(&mut self.rest);
            if !row.is_empty() {
                return enclosed.or(Some(row));
            }
        }
        None
    }
}
