//! AT&T text, as OpenFst, HFST, foma, Kaldi and k2 write it.
//!
//! The format does not say what its columns hold. Where a file can mean two things, it is read as
//! `fstprint --acceptor` and maxplay write it, with a warning that names the option for the other.

mod columns;
mod heading;
mod kaldi;
mod labels;
mod lines;
mod survey;
mod symbols;
mod write;

use std::collections::BTreeMap;

pub use self::columns::Columns;
use self::kaldi::ArchiveEntry;
pub(super) use self::kaldi::is_key;
use self::labels::Labels;
use self::lines::Lines;
use self::survey::Survey;
pub use self::symbols::{LabelUse, Symbols};
pub use self::write::{AttExport, write};
use super::draft::Draft;
use super::{FormatError, Hints, Loaded, Syntax};
use crate::automaton::{Automaton, Semiring, StateId, Weight};

const EPSILONS: [&str; 3] = ["0", "<eps>", "<epsilon>"];

fn is_number(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn read(text: &str, syntax: Syntax, hints: &Hints) -> Result<Loaded<Automaton>, FormatError> {
    let is_named = hints.syntax.is_some();
    if !is_named {
        heading::refuse_gtn(text)?;
    }
    let entry = ArchiveEntry::of(text)?;
    let lines = Lines::new(entry.rows, hints.names_epsilon(""));
    let survey = Survey::of(text, lines, &entry, hints)?;

    let mut notices = Vec::from_iter(entry.notice(text));
    let mut semiring = if syntax == Syntax::K2 { Semiring::MaxPlus } else { Semiring::MinPlus };
    if survey.has_minus_one() && syntax == Syntax::Att && !is_named {
        let notice = if survey.is_k2() && !text.contains('\t') {
            semiring = Semiring::MaxPlus;
            "this is read as k2's text: scores are max-plus, and every word ends in the letter -1; for min-plus weights pass --from att"
        } else {
            "some arcs read -1, as in k2, but the weights are read as min-plus; for k2's max-plus scores pass --from k2"
        };
        notices.push(FormatError::new(notice));
    }
    if semiring == Semiring::MinPlus && !is_named {
        notices.extend(heading::warning(text, lines));
    }
    notices.extend(survey.ambiguity());
    notices.extend(lines.warning(text));
    notices.extend(survey.labels.warning(text));
    if text.trim_ascii().is_empty() {
        notices.push(FormatError::new("the file is empty, which stands for the empty language"));
    }
    Draft::rounding(survey.scale(), |places| {
        let mut reader = Reader {
            text,
            survey: &survey,
            semiring,
            draft: Draft::new(text, semiring, places),
            labels: Labels::new(text, hints, &survey),
            numbered: Vec::new(),
        };
        reader.draft.notices.clone_from(&notices);
        reader.fill(lines)?;
        let Reader { mut draft, labels, .. } = reader;
        draft.notices.extend(labels.warnings());
        draft.notices.extend(labels.respelt_number());
        draft.kept_epsilon = hints.keeps_epsilon.then(|| labels.epsilon().into());
        Ok(draft)
    })
}

/// The second pass, which knows what the columns hold.
struct Reader<'a> {
    text: &'a str,
    survey: &'a Survey<'a>,
    semiring: Semiring,
    draft: Draft<'a>,
    labels: Labels<'a>,
    /// One more than the index of the state with each number, which spares hashing its name.
    numbered: Vec<u32>,
}

impl<'a> Reader<'a> {
    fn fill(&mut self, lines: Lines<'a>) -> Result<(), FormatError> {
        let weight_column = if self.survey.columns() == Columns::OneLabel { 3 } else { 4 };
        let mut finals = BTreeMap::new();
        let mut overriding = None;
        for row in lines {
            let row = self.survey.layout.words_only(row).unwrap_or(row);
            // k2 starts at state 0, and OpenFst at the first row's.
            if self.semiring == Semiring::MaxPlus
                && self.draft.builder.states.len() == 0
                && is_number(row[0])
            {
                self.state("0", row[0])?;
            }
            let from = self.state(row[0], row[0])?;
            if row.len() <= 2 {
                let weight = self.weight(row.get(1))?;
                let earlier = finals.insert(from, weight);
                if earlier.is_some_and(|earlier| earlier != weight) {
                    overriding.get_or_insert(row[0]);
                }
                continue;
            }
            let to = self.state(row[1], row[1])?;
            if let Some(weight) = self.weight(row.get(weight_column))? {
                let letter = self.labels.letter(&row, &mut self.draft.builder)?;
                self.draft.transition((from, to), letter, weight, row[0])?;
            } else {
                self.labels.name(&row)?;
            }
        }
        if let Some(row) = overriding {
            let message =
                "this state already has another final weight; as in OpenFst, the last one counts";
            self.draft.notices.push(FormatError::at(self.text, row, message));
        }
        let builder = &mut self.draft.builder;
        if builder.states.len() > 0 {
            builder.initial_weights.push((StateId::new(0), 0));
        }
        for (state, weight) in finals {
            if let Some(weight) = weight {
                builder.final_weights.push((state, weight));
            }
        }
        Ok(())
    }

    /// `None` for a missing arc.
    #[inline]
    fn weight(&self, field: Option<&&str>) -> Result<Option<Weight>, FormatError> {
        let Some(&field) = field else { return Ok(Some(0)) };
        let weight = match self.semiring {
            Semiring::MaxPlus if survey::is_minus_infinity(field) => Ok(None),
            Semiring::MaxPlus if lines::is_infinite(field) => {
                Err("a score cannot be infinite, except -inf for no arc".into())
            }
            _ => self.survey.layout.weight(field),
        };
        let weight = weight.map_err(|message| FormatError::at(self.text, field, message))?;
        Ok(weight.map(|weight| weight.rounded(self.draft.builder.places) as Weight))
    }

    #[inline]
    fn state(&mut self, name: &str, place: &str) -> Result<StateId, FormatError> {
        let Ok(number) = name.parse::<u64>() else { return self.draft.state(name, place) };
        let mut digits = itoa::Buffer::new();
        // A table for larger numbers could take far more memory than the text.
        if number >= self.text.len() as u64 / 2 {
            return self.draft.state(digits.format(number), place);
        }
        let number = number as usize;
        if self.numbered.len() <= number {
            self.numbered.resize(number + 1024, 0);
        }
        if self.numbered[number] == 0 {
            let name = if name.starts_with(['0', '+']) { digits.format(number) } else { name };
            self.numbered[number] = self.draft.new_state(name, place)?.index() as u32 + 1;
        }
        Ok(StateId::new(self.numbered[number] as usize - 1))
    }
}
