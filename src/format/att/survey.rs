//! A first pass over AT&T text. It refuses a bad row as soon as it is reached, and learns what the
//! columns hold.

use super::columns::{Columns, Fourths, Pairs};
use super::is_number;
use super::kaldi::{ArchiveEntry, Layout};
use super::lines::{Fields, Lines, is_infinite};
use super::symbols::LabelUse;
use crate::format::number::{Decimal, Scale, starts_like_number};
use crate::format::{FormatError, Hints};
use crate::text::quoted;

#[derive(Debug)]
pub struct Survey<'a> {
    text: &'a str,
    pub layout: Layout,
    /// `None` until an option or a row has told.
    columns: Option<Columns>,
    pub pairs: Pairs<'a>,
    fourths: Fourths<'a>,
    /// A fourth field that is read as a label on slight evidence.
    doubtful_label: Option<&'a str>,
    first_arc: Option<Fields<'a>>,
    /// The label of the first arc that has nothing after it.
    first_short: Option<&'a str>,
    arcs: usize,
    /// Of the fields that are surely weights.
    sure_scale: Scale,
    /// Of those, and of the fourth column.
    full_scale: Scale,
    pub labels: LabelUse<'a>,
    k2: K2Shape<'a>,
}

/// k2's text has one final state, with no weight, and exactly the arcs that enter it read -1.
#[derive(Debug, Default)]
struct K2Shape<'a> {
    final_state: Option<&'a str>,
    marked_target: Option<&'a str>,
    broken: bool,
}

impl<'a> K2Shape<'a> {
    fn include(&mut self, row: &Fields<'a>) {
        match row[..] {
            [state] => {
                self.broken |= self.final_state.is_some();
                self.final_state = Some(state);
            }
            [_, to, "-1", ..] => {
                self.broken |= self.marked_target.is_some_and(|other| other != to);
                self.marked_target = Some(to);
            }
            [_, to, label, ..] => {
                self.broken |= !is_number(label) || Some(to) == self.marked_target;
            }
            _ => self.broken = true,
        }
    }
}

/// k2's scores are max-plus, so there it is minus infinity that stands for no arc.
pub fn is_minus_infinity(field: &str) -> bool {
    field.strip_prefix('-').is_some_and(is_infinite)
}

impl<'a> Survey<'a> {
    pub fn of(
        text: &'a str,
        lines: Lines<'a>,
        entry: &ArchiveEntry<'a>,
        hints: &Hints,
    ) -> Result<Self, FormatError> {
        let layout = entry.layout;
        let mut survey = Self {
            text,
            layout,
            columns: if layout == Layout::Fst { hints.columns } else { Some(Columns::OneLabel) },
            pairs: Pairs::default(),
            fourths: Fourths::default(),
            doubtful_label: None,
            first_arc: None,
            first_short: None,
            arcs: 0,
            sure_scale: Scale::default(),
            full_scale: Scale::default(),
            labels: LabelUse::default(),
            k2: K2Shape::default(),
        };
        for row in lines {
            survey.check_states(&row)?;
            let row = layout.words_only(row).map_err(|message| survey.error(row[0], message))?;
            if !survey.k2.broken || row.get(2) == Some(&"-1") {
                survey.k2.include(&row);
            }
            match row[..] {
                [_] => {}
                [_, weight] => survey.weigh(weight)?,
                _ => survey.arc(&row, hints)?,
            }
        }
        survey.settle()?;
        if entry.key.is_some() && survey.may_be_numbered_pairs() {
            survey.columns = Some(Columns::TwoLabels);
            if let Some(row) = survey.pairs.first_difference {
                let message = format!(
                    "this is a transducer: a Kaldi archive always has two label columns, and this arc reads {} and writes {}; keep one side with `awk 'NF > 3 {{ $4 = $3 }} 1' FILE`, or pass --columns weight",
                    row[2], row[3]
                );
                return Err(survey.error(row[3], message));
            }
        }
        if survey.columns() == Columns::TwoLabels && !survey.pairs.agree() {
            return Err(survey.transducer(None));
        }
        Ok(survey)
    }

    /// Whether every arc ends in two whole numbers, and nothing has told what they are.
    fn may_be_numbered_pairs(&self) -> bool {
        let has_four_columns = self.arcs > 0 && self.first_short.is_none();
        self.columns.is_none() && has_four_columns && self.pairs.named == [false, false]
    }

    fn error(&self, field: &str, message: impl std::fmt::Display) -> FormatError {
        FormatError::at(self.text, field, message)
    }

    fn check_states(&self, row: &Fields<'a>) -> Result<(), FormatError> {
        if row[..] == ["--"] {
            return Err(self.error(row[0], "\"--\" parts several automata, but a file may hold only one; split it here, as with `hfst-split` or `csplit`"));
        }
        let is_state =
            |field: &str| starts_like_number(field) || field.starts_with(char::is_alphabetic);
        match row.states().iter().find(|field| !is_state(field)) {
            Some(field) => Err(self.error(
                field,
                format!("expected a state, found {}; this format has no comments", quoted(field)),
            )),
            None => Ok(()),
        }
    }

    /// `None` for a missing arc. An error says why the field is no weight.
    #[inline]
    fn weight(&self, field: &str) -> Result<Option<Decimal>, String> {
        if is_minus_infinity(field) { Ok(None) } else { self.layout.weight(field) }
    }

    /// Counts a field that is surely a weight.
    fn weigh(&mut self, field: &str) -> Result<(), FormatError> {
        if let Some(weight) = self.weight(field).map_err(|message| self.error(field, message))? {
            self.sure_scale.include(weight);
            self.full_scale.include(weight);
        }
        Ok(())
    }

    /// Counts a fourth field while nothing has told what that column holds.
    fn weigh_fourth(&mut self, label: &str, fourth: &'a str) {
        let weight = self.weight(fourth);
        self.fourths.include(fourth, weight.is_ok());
        match weight {
            Ok(Some(weight)) => self.full_scale.include(weight),
            Err(_) if fourth == label => self.columns = Some(Columns::TwoLabels),
            _ => {}
        }
    }

    fn arc(&mut self, row: &Fields<'a>, hints: &Hints) -> Result<(), FormatError> {
        let label = row[2];
        if self.first_arc.is_none() {
            self.first_arc = Some(*row);
        }
        self.arcs += 1;
        self.labels.include(label, hints.symbols.as_deref());
        match row[3..] {
            [] if label.is_empty() => {}
            [] => {
                self.first_short.get_or_insert(label);
            }
            [weight] if self.columns == Some(Columns::OneLabel) => self.weigh(weight)?,
            [_, extra, ..] if self.columns == Some(Columns::OneLabel) => {
                return Err(self.error(
                    extra,
                    "with --columns weight an arc has at most four columns; leave the option out",
                ));
            }
            [output, _, _, ..] if output != label => return Err(self.transducer(Some(row))),
            [_, _, extra, ..] => {
                return Err(self.error(
                    extra,
                    "an arc has at most five columns: two states, two labels and a weight",
                ));
            }
            [_, weight] => {
                self.pairs.include(row);
                self.columns = Some(Columns::TwoLabels);
                self.weigh(weight)?;
            }
            [fourth] => {
                self.pairs.include(row);
                if self.columns.is_none() {
                    self.weigh_fourth(label, fourth);
                }
            }
        }

        if !self.pairs.may_agree() || self.first_short.is_some() {
            self.settle()?;
        }
        if self.columns == Some(Columns::TwoLabels) { self.check_two_labels(row) } else { Ok(()) }
    }

    fn check_two_labels(&self, row: &Fields<'a>) -> Result<(), FormatError> {
        if !self.pairs.may_agree() || row[2] == "@_UNKNOWN_SYMBOL_@" {
            let shows_it = row.len() > 3 && (row[3] != row[2] || !self.pairs.differ());
            return Err(self.transducer(shows_it.then_some(row)));
        }
        if let Some(short) = self.first_short {
            let message = "this arc has one label, but the file has two label columns; if the other label is epsilon, this is a transducer";
            return Err(self.error(short, message));
        }
        Ok(())
    }

    /// Decides about a fourth column that is not all weights, where no row has shown two labels.
    fn settle(&mut self) -> Result<(), FormatError> {
        let (None, Some(misfit)) = (self.columns, self.fourths.misfit) else { return Ok(()) };
        let may_be_labels = self.first_short.is_none();
        if may_be_labels && self.fourths.are_mostly_words() {
            self.columns = Some(Columns::TwoLabels);
            if !self.fourths.are_surely_words() {
                self.doubtful_label = Some(misfit);
            }
            return Ok(());
        }
        let cause = self.layout.weight(misfit).err().unwrap_or_default();
        let hint = "; if this column holds labels, pass --columns label";
        Err(self.error(misfit, cause + if may_be_labels && self.pairs.agree() { hint } else { "" }))
    }

    fn transducer(&self, row: Option<&Fields<'a>>) -> FormatError {
        let Some(row) = row.or(self.pairs.first_difference.as_ref()) else {
            return FormatError::new("this is a transducer");
        };
        let remedy = if self.is_k2() || row[2] == "-1" || self.text.contains(" -1 ") {
            "in k2, keep the input side with `del fsa.aux_labels`"
        } else if self.text.contains("@0@") || self.text.contains("_SYMBOL_@") {
            "keep one side with `hfst-txt2fst FILE | hfst-project -p input | hfst-fst2txt`, or with foma's `upper-side net`"
        } else if self.pairs.named == [false, false] {
            "keep one side with `fstcompile FILE | fstproject | fstprint --acceptor`"
        } else {
            "keep one side with `fstproject` or `hfst-project` before printing it, or here with `awk 'NF > 3 { $4 = $3 } 1' FILE`"
        };
        let what = if row[2] == row[3] {
            "this arc may write another symbol than it reads".to_owned()
        } else {
            format!("this arc reads {} and writes {}", quoted(row[2]), quoted(row[3]))
        };
        self.error(row[3], format!("this is a transducer: {what}; {remedy}"))
    }

    pub fn columns(&self) -> Columns {
        self.columns.unwrap_or(Columns::OneLabel)
    }

    pub fn scale(&self) -> Scale {
        match self.columns() {
            Columns::OneLabel => self.full_scale,
            Columns::TwoLabels => self.sure_scale,
        }
    }

    pub fn has_minus_one(&self) -> bool {
        self.k2.marked_target.is_some()
    }

    pub fn is_k2(&self) -> bool {
        !self.k2.broken && self.has_minus_one() && self.k2.marked_target == self.k2.final_state
    }

    /// The warning for a file in which the fourth column could as well hold the other thing.
    pub fn ambiguity(&self) -> Option<FormatError> {
        if let Some(label) = self.doubtful_label {
            let message = format!(
                "the fourth column is read as the names of the labels, since {} is no weight; if that is right, --columns label ends this warning",
                quoted(label)
            );
            return Some(self.error(label, message));
        }
        let open = self.columns.is_none() && self.first_short.is_none();
        let first = self.first_arc.filter(|row| open && row.len() == 4)?;
        // One arc numbers its name whatever its weight, so it takes `fstprint`'s tabs to raise a doubt.
        if self.pairs.differ() && self.arcs == 1 && !self.text.contains('\t') {
            return None;
        }
        let message = format!(
            "the fourth column is read as weights, but it {}; if it is a label, as from plain `fstprint`, pass --columns label, and otherwise --columns weight",
            self.pairs.likeness()?
        );
        Some(self.error(first[3], message))
    }
}
