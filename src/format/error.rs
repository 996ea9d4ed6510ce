//! Errors and warnings that name their place in a file.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::automaton::LimitError;
use crate::text::printable;

/// Warnings of one kind beyond this many are only counted.
pub const MOST_WARNINGS: usize = 5;

/// A name as it is typed after an option in a shell.
pub fn as_argument(name: &str) -> String {
    let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_word { name.into() } else { format!("'{}'", name.replace('\'', "'\\''")) }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// Both from 1; the column counts characters.
    pub line: usize,
    pub column: usize,
    /// The text on either side of the place, safe to show.
    before: String,
    after: String,
}

/// Something wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    pub(crate) place: Option<Box<Place>>,
    message: String,
    /// The states to pick from, if all that a drawing lacks is its start.
    pub(crate) starts: Box<[String]>,
}

impl FormatError {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let message = printable(&message.to_string()).into_owned();
        Self { place: None, message, starts: Box::default() }
    }

    pub(crate) fn offering_starts(self, starts: Box<[String]>) -> Self {
        Self { starts, ..self }
    }

    /// An error at `part`, which is a slice of `text`.
    pub(crate) fn at(text: &str, part: &str, message: impl fmt::Display) -> Self {
        let offset = (part.as_ptr() as usize).wrapping_sub(text.as_ptr() as usize);
        let Some((earlier, rest)) = text.split_at_checked(offset) else {
            return Self::new(message);
        };
        let start = earlier.rsplit('\n').next().unwrap_or_default();
        let length = start.chars().count();
        let shown = |chars: String| printable(&chars.replace('\t', " ")).into_owned();
        let place = Place {
            line: earlier.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: length + 1,
            before: shown(start.chars().skip(length.saturating_sub(40)).collect()),
            after: shown(rest.chars().take(34).take_while(|&c| c != '\n').collect()),
        };
        Self { place: Some(place.into()), ..Self::new(message) }
    }

    /// The line and the column, both from 1, unless the whole file is at fault.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line_and_column() {
            Some((line, column)) => write!(f, "line {line}, column {column}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for FormatError {}

impl From<LimitError> for FormatError {
    fn from(limit: LimitError) -> Self {
        Self::new(limit)
    }
}

/// What was read, with whatever looked doubtful.
#[derive(Clone, Debug)]
pub struct Loaded<T> {
    pub value: T,
    pub warnings: Vec<FormatError>,
}

impl<T> From<T> for Loaded<T> {
    fn from(value: T) -> Self {
        Self { value, warnings: Vec::new() }
    }
}

impl<T> Loaded<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Loaded<U> {
        Loaded { value: change(self.value), warnings: self.warnings }
    }

    /// Warns of the first few `items`, and counts the rest as `what`.
    pub fn warn<I>(&mut self, items: &[I], what: &str, warning: impl Fn(&T, &I) -> FormatError) {
        self.warnings
            .extend(items.iter().take(MOST_WARNINGS).map(|item| warning(&self.value, item)));
        if items.len() > MOST_WARNINGS {
            self.warnings
                .push(FormatError::new(format!("and {} more {what}", items.len() - MOST_WARNINGS)));
        }
    }
}

impl FormatError {
    pub(crate) fn remarking(self, remark: &Self) -> Self {
        Self { message: format!("{} ({})", self.message, remark.message), ..self }
    }

    /// In the form that editors jump to: `file:line:column: cause`.
    pub(crate) fn in_file(&self, file: &str) -> String {
        let place = self
            .line_and_column()
            .map_or_else(String::new, |(line, column)| format!(":{line}:{column}"));
        format!("{}{place}: {}", printable(file), self.message)
    }

    /// The line at fault, with a caret under the place.
    pub(crate) fn excerpt(&self) -> Option<String> {
        let Place { line, before, after, .. } = self.place.as_deref()?;
        let margin = " ".repeat(line.to_string().len());
        Some(format!(" {line} | {before}{after}\n {margin} | {}^", " ".repeat(before.width())))
    }
}
