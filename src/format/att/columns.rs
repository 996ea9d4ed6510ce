//! What the fourth column of AT&T text holds. The format does not say, so this gathers the evidence.

use hashbrown::HashMap;

use super::lines::Fields;
use super::{EPSILONS, is_number};
use crate::format::number::starts_like_number;

/// What stands between an arc's states and its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    OneLabel,
    TwoLabels,
}

/// What the third and fourth columns have in common, so far.
#[derive(Debug, Default)]
pub struct Pairs<'a> {
    pub first_difference: Option<Fields<'a>>,
    /// Whether each column has something that is no number.
    pub named: [bool; 2],
    /// From each column to the other, for as long as that is one to one.
    partners: [HashMap<&'a str, &'a str>; 2],
    many_to_one: bool,
}

impl<'a> Pairs<'a> {
    pub fn include(&mut self, row: &Fields<'a>) {
        let pair = [row[2], row[3]];
        if self.first_difference.is_none() && pair[0] != pair[1] {
            self.first_difference = Some(*row);
        }
        for side in 0..2 {
            self.named[side] |= !is_number(pair[side]) && pair[side] != "-1";
            if !self.many_to_one {
                let partner = *self.partners[side].entry(pair[side]).or_insert(pair[1 - side]);
                self.many_to_one = partner != pair[1 - side];
            }
        }
    }

    pub fn differ(&self) -> bool {
        self.first_difference.is_some()
    }

    /// Whether later rows could still show names beside their numbers.
    pub fn may_agree(&self) -> bool {
        !self.differ() || (!self.many_to_one && self.named != [true, true])
    }

    pub fn agree(&self) -> bool {
        !self.differ() || self.names().is_some()
    }

    /// Which column has the names, 0 or 1, if the other has their numbers.
    pub fn names(&self) -> Option<usize> {
        let numbered = !self.many_to_one && self.named[0] != self.named[1];
        if numbered { self.named.iter().position(|&is_named| is_named) } else { None }
    }

    /// How a fourth column of weights is also like one of labels.
    pub fn likeness(&self) -> Option<&'static str> {
        if !self.differ() {
            return Some("equals the label throughout");
        }
        let has_letters = self.partners[0].keys().any(|label| !EPSILONS.contains(label));
        (self.names() == Some(0) && has_letters).then_some("numbers the labels one to one")
    }
}

/// The fourth fields of arcs that have no fifth. A field that is no weight does not thereby show
/// labels, since it may be a damaged weight.
#[derive(Debug, Default)]
pub struct Fourths<'a> {
    /// Weights, and whatever begins as one.
    numbers: usize,
    words: usize,
    /// The first that is no weight.
    pub misfit: Option<&'a str>,
}

impl<'a> Fourths<'a> {
    pub fn include(&mut self, field: &'a str, is_weight: bool) {
        let is_sign = matches!(field, "+" | "-" | ".");
        let is_float = || ["nan", "BadNumber"].iter().any(|word| field.eq_ignore_ascii_case(word));
        if is_weight || (starts_like_number(field) && !is_sign) || is_float() {
            self.numbers += 1;
        } else {
            self.words += 1;
        }
        if !is_weight {
            self.misfit.get_or_insert(field);
        }
    }

    pub fn are_mostly_words(&self) -> bool {
        self.words > self.numbers
    }

    /// Whether no one slip could have made a column of weights look like this.
    pub fn are_surely_words(&self) -> bool {
        self.words > 1 && self.numbers == 0
    }
}
