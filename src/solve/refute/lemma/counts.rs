//! The counts of limit letters, both as symbols and as numbers for an illustration.
//!
//! A limit that lies within no other is repeated m times, one within that m2 times, and so on. Each
//! count is chosen after the one before it, and is far larger.

use std::collections::BTreeMap;

use super::Times;
use crate::automaton::powers::Part;
use crate::automaton::{Automaton, LetterId};
use crate::solve::refute::limits::{Limit, limit_number};
use crate::solve::refute::loops::Mean;

/// No illustration has a larger count.
const LARGEST_COUNT: u64 = 1 << 40;

/// The name of the count at this level of nesting, which starts at 1.
pub fn symbol(level: usize) -> String {
    if level == 1 { "m".into() } else { format!("m{level}") }
}

/// An amount that may depend on the counts, such as 1 + 2m. It maps each product of counts, given
/// by their levels, to its coefficient, which is never 0. Numbers are in max-plus signs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Vec<usize>, Mean>);

impl Polynomial {
    pub fn constant(amount: Mean) -> Self {
        let mut constant = Self::default();
        constant.add_term(Vec::new(), amount);
        constant
    }

    fn add_term(&mut self, levels: Vec<usize>, coefficient: Mean) {
        *self.0.entry(levels).or_default() += coefficient;
        self.0.retain(|_, coefficient| *coefficient != Mean::default());
    }

    pub fn add(&mut self, other: &Self) {
        for (levels, &coefficient) in &other.0 {
            self.add_term(levels.clone(), coefficient);
        }
    }

    pub fn times(&self, factor: usize) -> Self {
        let mut product = Self::default();
        for (levels, coefficient) in &self.0 {
            product.add_term(levels.clone(), coefficient * factor as i128);
        }
        product
    }

    fn times_count(&self, level: usize) -> Self {
        let term =
            |(levels, &coefficient): (&Vec<_>, _)| ([&[level], &levels[..]].concat(), coefficient);
        Self(self.0.iter().map(term).collect())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Its value with these counts, one for each level.
    pub fn at(&self, counts: &[u64]) -> Mean {
        let term = |(levels, coefficient): (&Vec<usize>, &Mean)| {
            coefficient * levels.iter().map(|level| i128::from(counts[level - 1])).product::<i128>()
        };
        self.0.iter().map(term).sum()
    }

    /// In the automaton's own signs and numbers, such as `1 - 2m + m*m2`.
    pub fn shown(&self, automaton: &Automaton) -> String {
        let mut text = String::new();
        for (levels, &coefficient) in &self.0 {
            let number = super::shown(automaton, coefficient);
            let size = number.trim_start_matches('-');
            text += match (text.is_empty(), number.starts_with('-')) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let counts = levels.iter().copied().map(symbol).collect::<Vec<_>>().join("*");
            text += &match size {
                _ if counts.is_empty() => size.to_owned(),
                "1" => counts,
                _ if size.contains('/') => format!("({size}){counts}"),
                _ => format!("{size}{counts}"),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// How the limit letters of a witness lie within each other.
pub struct Nesting<'a> {
    limits: &'a [Limit],
    /// For each limit letter, its level, or 0 if the witness does not use it.
    levels: Vec<usize>,
}

impl<'a> Nesting<'a> {
    /// `letters` are those of the witness. The word of a limit uses only earlier limits.
    pub fn new(limits: &'a [Limit], letters: impl Iterator<Item = LetterId>) -> Self {
        let mut levels = vec![0; limits.len()];
        for used in letters.filter_map(limit_number) {
            levels[used] = 1;
        }
        for (at, limit) in limits.iter().enumerate().rev() {
            if levels[at] == 0 {
                continue;
            }
            for inner in limit.word.iter().copied().filter_map(limit_number) {
                levels[inner] = levels[inner].max(levels[at] + 1);
            }
        }
        Self { limits, levels }
    }

    /// The limit letters that are used.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        (0..self.limits.len()).filter(|&at| self.levels[at] > 0)
    }

    /// For each level, the number of which its count must be a multiple.
    pub fn periods(&self) -> Vec<u64> {
        let mut periods = vec![1u64; self.levels.iter().copied().max().unwrap_or(0)];
        for at in self.used() {
            let period = &mut periods[self.levels[at] - 1];
            let missing = *num_rational::Ratio::new(self.limits[at].period, *period).numer();
            *period = period.saturating_mul(missing);
        }
        periods
    }

    /// A count for each level, each `factor` periods times the one before; `None` if too large.
    pub fn counts(&self, factor: u64) -> Option<Vec<u64>> {
        let mut counts = Vec::new();
        let mut count = 1u64;
        for period in self.periods() {
            count = count.saturating_mul(factor).saturating_mul(period);
            if count >= LARGEST_COUNT {
                return None;
            }
            counts.push(count);
        }
        Some(counts)
    }

    pub fn power(&self, limit: usize) -> Part<Times> {
        Part::Power(self.parts(&self.limits[limit].word), Times::Many(self.levels[limit]))
    }

    /// The word with each limit letter as a power.
    pub fn parts(&self, word: &[LetterId]) -> Vec<Part<Times>> {
        let part = |&letter: &LetterId| match limit_number(letter) {
            Some(limit) => self.power(limit),
            None => Part::Letter(letter),
        };
        word.iter().map(part).collect()
    }

    /// What the powers in `word` earn beyond their limits.
    pub fn excess(&self, word: &[LetterId]) -> Polynomial {
        let mut total = Polynomial::default();
        for at in word.iter().copied().filter_map(limit_number) {
            let mut each_time = Polynomial::constant(self.limits[at].mean);
            each_time.add(&self.excess(&self.limits[at].word));
            total.add(&each_time.times_count(self.levels[at]));
        }
        total
    }
}
