//! OpenFst's symbol tables.

use std::collections::BTreeMap;

use hashbrown::HashMap;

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
            if symbols.numbers.insert(name.to_owned(), number).is_some_and(|other| other != number)
            {
                let message = format!("symbol {} has two numbers", quoted(name));
                return Err(FormatError::at(text, name, message));
            }
            symbols.names.entry(number).or_insert_with(|| name.to_owned());
        }
        Ok(symbols)
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// The letter for a label, or `None` for epsilon.
    pub fn letter(&self, label: &str, by_name: bool) -> Result<Option<&str>, String> {
        let number = if by_name { self.numbers.get(label).copied() } else { label.parse().ok() };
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
