//! Which letter an arc of AT&T text reads, if any.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::lines::Fields;
use super::survey::Survey;
use super::{Columns, EPSILONS, is_number};
use crate::automaton::{AutomatonBuilder, LetterId};
use crate::format::{FormatError, Hints, spelling};
use crate::text::quoted;

/// Epsilon in HFST, foma and Vcsn. maxplay may itself have written them as letters, in one column.
const OTHER_EPSILONS: [&str; 4] = ["@0@", "@_EPSILON_SYMBOL_@", "ε", "\\e"];

const MOST_DOUBTS: usize = 8;

/// HFST pads its weights to six places, which OpenFst never does.
fn is_padded_by_hfst(weight: &str) -> bool {
    weight.split_once('.').is_some_and(|(_, places)| places.len() == 6 && places.ends_with('0'))
}

/// Why a label that is read as a letter might not be one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum LabelDoubt<'a> {
    Epsilon(&'a str),
    /// It counts only in a file with no epsilon, since elsewhere it is a sound or a word.
    LookAlike(&'a str),
    /// The other way round: 0 is read as epsilon.
    Digit,
    Wildcard,
    Flag,
}

pub struct Labels<'a> {
    text: &'a str,
    hints: &'a Hints,
    survey: &'a Survey<'a>,
    /// Each with the label that first raised it.
    doubts: BTreeMap<LabelDoubt<'a>, &'a str>,
    known: HashMap<&'a str, LetterId>,
    /// How the file first spells epsilon.
    epsilon: Option<&'a str>,
}

impl<'a> Labels<'a> {
    pub fn new(text: &'a str, hints: &'a Hints, survey: &'a Survey<'a>) -> Self {
        Self { text, hints, survey, doubts: BTreeMap::new(), known: HashMap::new(), epsilon: None }
    }

    /// `None` for epsilon.
    #[inline]
    pub fn letter(
        &mut self,
        row: &Fields<'a>,
        builder: &mut AutomatonBuilder,
    ) -> Result<Option<LetterId>, FormatError> {
        if let Some(&letter) = self.known.get(row[2]) {
            return Ok(Some(letter));
        }
        if let Some(name) = self.name(row)? {
            let letter = builder.letter(name);
            self.known.insert(row[2], letter);
            return Ok(Some(letter));
        }
        if self.epsilon.is_none() {
            self.epsilon = match self.column_of_names() {
                Some(side) if row.len() > 3 => Some(row[2 + side]),
                _ => Some(row[2]),
            };
        }
        Ok(None)
    }

    /// Set if one label column has names and the other their numbers.
    fn column_of_names(&self) -> Option<usize> {
        match self.survey.columns() {
            Columns::TwoLabels => self.survey.pairs.names(),
            Columns::OneLabel => None,
        }
    }

    /// The name under which epsilon is a letter, if it is kept.
    pub fn epsilon(&self) -> &str {
        match (&self.hints.symbols, self.epsilon) {
            (Some(table), _) => table.epsilon(),
            (None, Some("") | None) => "<eps>",
            (None, Some(spelt)) => spelt,
        }
    }

    /// `None` for epsilon.
    pub fn name(&mut self, row: &Fields<'a>) -> Result<Option<&'a str>, FormatError> {
        let hints = self.hints;
        let is_epsilon = |label: &str| label.is_empty() || hints.names_epsilon(label);
        let label = row[2];
        if is_epsilon(label) {
            return Ok(None);
        }
        if let Some(side) = self.column_of_names() {
            let (name, number) = (row[2 + side], row[3 - side]);
            let is_letter = number != "0" && !is_epsilon(name) && !is_epsilon(number);
            return Ok(is_letter.then_some(name));
        }
        if let Some(table) = &hints.symbols
            && label != "-1"
        {
            let letter = table.letter(label, &self.survey.labels);
            let letter = letter.map_err(|message| FormatError::at(self.text, label, message))?;
            return Ok(letter.filter(|name| !is_epsilon(name)));
        }
        Ok(self.name_by_spelling(row))
    }

    fn name_by_spelling(&mut self, row: &Fields<'a>) -> Option<&'a str> {
        let survey = self.survey;
        let doubled = survey.columns() == Columns::TwoLabels;
        let label = row[2];
        // To HFST and foma, 0 is always a digit.
        let is_hfsts = doubled && self.hints.names_epsilon("@0@");
        let zero_is_digit =
            survey.labels.has_zero_as_digit() || (survey.labels.has_names && doubled);
        let doubt = match label {
            "0" if is_hfsts => return Some(label),
            "0" if zero_is_digit => LabelDoubt::Epsilon(label),
            "0" if row.get(4).is_some_and(|weight| is_padded_by_hfst(weight)) => {
                self.doubts.entry(LabelDoubt::Digit).or_insert(label);
                return None;
            }
            _ if EPSILONS.contains(&label) => return None,
            _ if OTHER_EPSILONS.contains(&label) && doubled => return None,
            _ if OTHER_EPSILONS.contains(&label) || ["eps", "<EPS>", "ϵ"].contains(&label) => {
                LabelDoubt::Epsilon(label)
            }
            _ if spelling::resembles_epsilon(label) && !spelling::is_everyday_word(label) => {
                LabelDoubt::LookAlike(label)
            }
            _ if is_number(label) && label.bytes().all(|digit| digit == b'0') => {
                LabelDoubt::Epsilon(label)
            }
            _ if !doubled || !label.starts_with('@') => return Some(label),
            "@_SPACE_@" => return Some(" "),
            "@_TAB_@" => return Some("\t"),
            "@_COLON_@" => return Some(":"),
            "@_IDENTITY_SYMBOL_@" => LabelDoubt::Wildcard,
            _ if label.get(2..3) == Some(".") && label.ends_with('@') => LabelDoubt::Flag,
            _ => return Some(label),
        };
        if self.doubts.len() < MOST_DOUBTS {
            self.doubts.entry(doubt).or_insert(label);
        }
        Some(label)
    }

    /// Warns of labels such as `1` and `01`, which are two letters here and one to OpenFst.
    pub fn respelt_number(&self) -> Option<FormatError> {
        let mut labels = Vec::new();
        for (&label, &letter) in &self.known {
            labels.push((label.parse::<i64>().ok()?, letter, label));
        }
        labels.sort_unstable();
        labels.dedup_by_key(|&mut (number, letter, _)| (number, letter));
        let pair = labels.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        let (first, second) = (pair[0].2, pair[1].2);
        let message = format!(
            "{first} and {second} are read as two letters, but to OpenFst they are one number; if they are one letter, spell them alike"
        );
        Some(FormatError::at(self.text, second, message))
    }

    pub fn warnings(&self) -> impl Iterator<Item = FormatError> {
        let counts = |(doubt, _): &(&LabelDoubt<'_>, _)| {
            self.epsilon.is_none() || !matches!(doubt, LabelDoubt::LookAlike(_))
        };
        self.doubts.iter().filter(counts).map(|(doubt, label)| {
            let other = match doubt {
                LabelDoubt::Epsilon(_) | LabelDoubt::LookAlike(_) => format!("if it is epsilon, pass --epsilon '{label}'"),
                LabelDoubt::Digit => return FormatError::at(self.text, label, "0 is read as epsilon, as in OpenFst; if it is the digit, as in HFST, pass --epsilon @0@"),
                LabelDoubt::Wildcard => "it stands for all symbols that the file does not name".into(),
                LabelDoubt::Flag => "if it is a flag diacritic, first use `hfst-eliminate-flags` or foma's `eliminate flags`".into(),
            };
            FormatError::at(self.text, label, format!("{} is read as a letter; {other}", quoted(label)))
        })
    }
}
