//! The paper's families of automata, each with one parameter.

use std::ops::RangeInclusive;

use super::error::GenerateError;
use crate::automaton::{Automaton, AutomatonBuilder, Weight};

/// A family of automata from the paper.
///
/// ```
/// use maxplay::{Budget, Least, lab::Family, least_regret};
///
/// assert_eq!(least_regret(&Family::Quadratic.build(3)?, &Budget::default()).least, Least::Exact(9));
/// # Ok::<(), maxplay::lab::GenerateError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Figure 1, whose least delay is K.
    LateChoice,
    /// Figure 2, whose least delay is 2K.
    EarlyAccept,
    /// Words with a j-pair over N letters, whose least delay is 2ᴺ - 1.
    JPair,
    /// The family whose regret is K².
    Quadratic,
}

impl Family {
    fn command(self) -> &'static str {
        match self {
            Self::LateChoice => "late-choice",
            Self::EarlyAccept => "early-accept",
            Self::JPair => "j-pair",
            Self::Quadratic => "quadratic",
        }
    }

    /// Within these, the automaton fits in a file.
    pub fn parameters(self) -> RangeInclusive<u32> {
        match self {
            Self::LateChoice | Self::EarlyAccept => 0..=1_000_000_000,
            Self::JPair => 1..=1000,
            Self::Quadratic => 1..=1_000_000,
        }
    }

    /// The member with this parameter.
    pub fn build(self, parameter: u32) -> Result<Automaton, GenerateError> {
        GenerateError::check(self.command(), parameter, self.parameters())?;
        let mut builder = AutomatonBuilder::default();
        match self {
            Self::LateChoice => late_choice(&mut builder, parameter.into()),
            Self::EarlyAccept => early_accept(&mut builder, parameter.into()),
            Self::JPair => j_pair(&mut builder, parameter),
            Self::Quadratic => quadratic(&mut builder, parameter),
        }
        Ok(builder.build()?)
    }
}

fn late_choice(builder: &mut AutomatonBuilder, k: Weight) {
    let about = "The first letter sends two runs apart, and the second picks the one that counts. \
        A determinizer must wait halfway between them, so the delay is K. State x is useless: no run accepts through it.";
    builder.describe(&format!("Figure 1, K = {k}"), about).initial("i");
    for letter in ["a", "b"] {
        builder.transition("i", letter, -k, "u").transition("i", letter, k, "d");
        builder.transition("f", letter, 0, "f").transition("x", letter, 0, "x");
    }
    builder.transition("u", "a", k, "f").transition("d", "b", 1 - k, "f");
    builder.transition("u", "b", 0, "x").transition("d", "a", 0, "x").accepting("f");
}

fn early_accept(builder: &mut AutomatonBuilder, k: Weight) {
    let about = "After one letter the runs to u and d are 2K apart. Since u accepts, Eve's total must sit exactly on it, \
        not halfway. The run to d is needed for a next b, so the delay is 2K.";
    builder.describe(&format!("Figure 2, K = {k}"), about).initial("i");
    builder.transition("i", "a", k, "u").transition("i", "b", -k, "u");
    builder.transition("i", "a", -k, "d").transition("i", "b", k, "d");
    builder.transition("u", "a", 0, "f").transition("d", "b", 0, "f").accepting("u").accepting("f");
}

fn j_pair(builder: &mut AutomatonBuilder, n: u32) {
    let about = "A word is worth 0 if some letter comes twice with no larger one between them, and minus its length otherwise. \
        Such a pair can be put off for 2^n - 1 letters, so the delay is exponential.";
    builder.describe(&format!("The j-pair, n = {n}"), about).initial("len").accepting("len");
    for j in 1..=n {
        let wait = format!("wait{j}");
        let seen = format!("seen{j}");
        let pair = format!("pair{j}");
        builder.initial(&wait).transition("len", &j.to_string(), -1, "len");
        for a in 1..=n {
            let letter = a.to_string();
            let after_seen = match a.cmp(&j) {
                std::cmp::Ordering::Less => &seen,
                std::cmp::Ordering::Equal => &pair,
                std::cmp::Ordering::Greater => &wait,
            };
            builder.transition(&wait, &letter, 0, if a == j { &seen } else { &wait });
            builder.transition(&seen, &letter, 0, after_seen).transition(&pair, &letter, 0, &pair);
        }
        builder.accepting(&pair);
    }
}

fn quadratic(builder: &mut AutomatonBuilder, k: u32) {
    let about = "The p side earns on every a, but cannot read K + 1 of them in a row, so Eve must start on the q side. \
        That earns nothing until the K-th b. By then Adam can have collected K * K.";
    builder.describe(&format!("Quadratic, K = {k}"), about);
    builder.initial("p0").initial("q0");
    for i in 0..=k {
        let p = format!("p{i}");
        let q = format!("q{i}");
        builder.accepting(&p).accepting(&q);
        if i < k {
            builder.transition(&p, "a", 1, &format!("p{}", i + 1));
            builder.transition(&q, "a", 0, &q).transition(&q, "b", 0, &format!("q{}", i + 1));
        } else {
            builder
                .transition(&p, "a", 0, "sink")
                .transition(&q, "a", 1, &q)
                .transition(&q, "b", 1, &q);
        }
        builder.transition(&p, "b", 0, "p0");
    }
    builder.transition("sink", "a", 0, "sink").transition("sink", "b", 0, "sink");
}
