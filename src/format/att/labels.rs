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

/// Why a label that is read as a letter might not be one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt<'a> {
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
    doubts: BTreeMap<Doubt<'a>, &'a str>,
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
        let letter = self.name(row)?.map(|name| builder.letter(name));
        match letter {
            Some(letter) => _ = self.known.insert(row[2], letter),
            None if self.epsilon.is_none() => {
                let has_two = self.survey.columns() == Columns::TwoLabels && row.len() > 3;
                self.epsilon =
                    Some(row[2 + self.survey.pairs.names().filter(|_| has_two).unwrap_or(0)]);
            }
            None => {}
        }
        Ok(letter)
    }

    /// The name under which epsilon is a letter, if it is kept.
    pub fn epsilon(&self) -> &str {
        let spelt = self.epsilon.filter(|label| !label.is_empty());
        self.hints.symbols.as_ref().map(|table| table.epsilon()).or(spelt).unwrap_or("<eps>")
    }

    /// `None` for epsilon.
    pub fn name(&mut self, row: &Fields<'a>) -> Result<Option<&'a str>, FormatError> {
        let survey = self.survey;
        let doubled = survey.columns() == Columns::TwoLabels;
        let named =
            |label: &str| label.is_empty() || self.hints.epsilons.iter().any(|e| e == label);
        let label = row[2];
        if named(label) {
            return Ok(None);
        } else if let Some(side) = survey.pairs.names().filter(|_| doubled) {
            let (name, number) = (row[2 + side], row[3 - side]);
            return Ok(Some(name).filter(|_| number != "0" && !named(name) && !named(number)));
        } else if let Some(table) = self.hints.symbols.as_ref().filter(|_| label != "-1") {
            let letter = table.letter(label, &survey.labels);
            let letter = letter.map_err(|message| FormatError::at(self.text, label, message))?;
            return Ok(letter.filter(|name| !named(name)));
        }
        // To HFST and foma, 0 is always a digit.
        let is_hfsts = doubled && self.hints.epsilons.iter().any(|e| e == "@0@");
        let zero_is_digit =
            survey.labels.has_zero_as_digit() || (survey.labels.has_names && doubled);
        let doubt = match label {
            "0" if is_hfsts => return Ok(Some(label)),
            "0" if zero_is_digit => Doubt::Epsilon(label),
            // HFST pads its weights to six places, which OpenFst never does.
            "0" if row.get(4).is_some_and(|weight| {
                weight
                    .split_once('.')
                    .is_some_and(|(_, places)| places.len() == 6 && places.ends_with('0'))
            }) =>
            {
                self.doubts.entry(Doubt::Digit).or_insert(label);
                return Ok(None);
            }
            _ if EPSILONS.contains(&label) => return Ok(None),
            _ if OTHER_EPSILONS.contains(&label) && doubled => return Ok(None),
            _ if OTHER_EPSILONS.contains(&label) || ["eps", "<EPS>", "ϵ"].contains(&label) => {
                Doubt::Epsilon(label)
            }
            _ if spelling::resembles_epsilon(label) && !spelling::is_everyday_word(label) => {
                Doubt::LookAlike(label)
            }
            _ if is_number(label) && label.bytes().all(|digit| digit == b'0') => {
                Doubt::Epsilon(label)
            }
            _ if !doubled || !label.starts_with('@') => return Ok(Some(label)),
            "@_SPACE_@" => return Ok(Some(" ")),
            "@_TAB_@" => return Ok(Some("\t")),
            "@_COLON_@" => return Ok(Some(":")),
            "@_IDENTITY_SYMBOL_@" => Doubt::Wildcard,
            _ if label.get(2..3) == Some(".") && label.ends_with('@') => Doubt::Flag,
            _ => return Ok(Some(label)),
        };
        if self.doubts.len() < 8 {
            self.doubts.entry(doubt).or_insert(label);
        }
        Ok(Some(label))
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
        let counts = |(doubt, _): &(&Doubt<'_>, _)| {
            self.epsilon.is_none() || !matches!(doubt, Doubt::LookAlike(_))
        };
        self.doubts.iter().filter(counts).map(|(doubt, label)| {
            let other = match doubt {
                Doubt::Epsilon(_) | Doubt::LookAlike(_) => format!("if it is epsilon, pass --epsilon '{label}'"),
                Doubt::Digit => return FormatError::at(self.text, label, "0 is read as epsilon, as in OpenFst; if it is the digit, as in HFST, pass --epsilon @0@"),
                Doubt::Wildcard => "it stands for all symbols that the file does not name".into(),
                Doubt::Flag => "if it is a flag diacritic, first use `hfst-eliminate-flags` or foma's `eliminate flags`".into(),
            };
            FormatError::at(self.text, label, format!("{} is read as a letter; {other}", quoted(label)))
        })
    }
}
