//! OpenFst's symbol tables.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::is_number;
use crate::format::FormatError;
use crate::text::{quoted, suggestion};

/// Lines of a name and a number, where 0 is epsilon.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    numbers: HashMap<String, u64>,
    names: BTreeMap<u64, String>,
}

impl Symbols {
    pub fn read(text: &str) -> Result<Self, FormatError> {
        let mut symbols = Self::default();
        for line in text.lines().filter(|line| !line.trim_ascii().is_empty()) {
            let entry = match line.split_ascii_whitespace().take(3).collect::<Vec<_>>()[..] {
                [name, number] => Some((name, number)),
                _ => line.split_once('\t').filter(|(name, _)| name.contains(' ')),
            };
            let Some((name, Ok(number))) = entry.map(|(name, number)| (name, number.parse()))
            else {
                return Err(FormatError::at(
                    text,
                    line.trim_ascii_start(),
                    "expected a symbol and its number",
                ));
            };
            let earlier = symbols.numbers.insert(name.to_owned(), number);
            if earlier.is_some_and(|earlier| earlier != number) {
                let message = format!("symbol {} has two numbers", quoted(name));
                return Err(FormatError::at(text, name, message));
            }
            symbols.names.entry(number).or_insert_with(|| name.to_owned());
        }
        Ok(symbols)
    }

    /// The name of the symbol with number 0.
    pub fn epsilon(&self) -> &str {
        self.names.get(&0).map_or("<eps>", String::as_str)
    }

    /// The letter for a label, or `None` for epsilon.
    pub fn letter(&self, label: &str, usage: &LabelUse<'_>) -> Result<Option<&str>, String> {
        let number =
            if usage.is_by_name() { self.numbers.get(label).copied() } else { label.parse().ok() };
        match number.map(|number| (number, self.names.get(&number))) {
            Some((0, _)) => Ok(None),
            Some((_, Some(name))) => Ok(Some(name)),
            _ => Err(format!(
                "{} is not in the symbol table{}",
                quoted(label),
                suggestion(label, self.names.values().map(String::as_str))
            )),
        }
    }
}

/// Whether the labels of a file are names or numbers.
#[derive(Debug, Default)]
pub struct LabelUse<'a> {
    pub has_names: bool,
    /// Whether some label is a number other than 0.
    has_digits: bool,
    /// How many arcs have a label that is no name in the table.
    strangers: usize,
    /// Whether some label is no number in the table.
    has_unnumbered: bool,
    /// A label that names one symbol and numbers another.
    twofold: Option<&'a str>,
}

impl<'a> LabelUse<'a> {
    #[inline]
    pub fn include(&mut self, label: &'a str, table: Option<&Symbols>) {
        let is_number = is_number(label);
        self.has_names |= !is_number && !label.is_empty() && label != "-1";
        self.has_digits |= is_number && label != "0";
        let Some(table) = table else { return };
        if label.is_empty() {
            return;
        }
        let as_number = label.parse().ok().filter(|n| *n == 0 || table.names.contains_key(n));
        self.has_unnumbered |= as_number.is_none();
        match table.numbers.get(label) {
            None => self.strangers += 1,
            Some(named) if as_number.is_some_and(|n| n != *named) => {
                self.twofold.get_or_insert(label);
            }
            Some(_) => {}
        }
    }

    fn is_by_name(&self) -> bool {
        self.has_names || self.strangers == 0
    }

    /// Among names, 0 is a digit if there are other digits.
    pub fn has_zero_as_digit(&self) -> bool {
        self.has_names && self.has_digits
    }

    /// Where at most one arc tells whether the table is read by its names or by its numbers.
    pub fn warning(&self, text: &str) -> Option<FormatError> {
        if self.has_unnumbered || self.strangers > 1 {
            return None;
        }
        let label = self.twofold?;
        let (read, other) = if self.is_by_name() { ("name", "number") } else { ("number", "name") };
        let message = format!(
            "{label} is read as a {read} in the symbol table, but it is also the {other} of another symbol there"
        );
        Some(FormatError::at(text, label, message))
    }
}
