//! Conditions on automata, such as `delay >= 3 and regret = unbounded`.

mod parse;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;

use num_rational::Ratio;

use crate::automaton::{Automaton, Weight};
use crate::budget::Budget;
use crate::solve::{Least, LeastRatio, Question, RatioKind, least_ratio};

/// A term's value, in the file's own units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Amount {
    Finite(Ratio<i128>),
    Unbounded,
}

impl Amount {
    fn count(count: usize) -> Self {
        Self::Finite((count as i128).into())
    }

    /// `None` if the terms of the sum would overflow.
    fn plus(self, other: Self) -> Option<Self> {
        let (Self::Finite(left), Self::Finite(right)) = (self, other) else {
            return Some(Self::Unbounded);
        };
        let (a, b) = left.into_raw();
        let (c, d) = right.into_raw();
        let above = a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?;
        Some(Self::Finite(Ratio::new(above, b.checked_mul(d)?)))
    }
}

/// A condition as `maxplay search --where` reads it, such as `delay >= 3 and regret = unbounded`.
#[derive(Clone, Debug)]
pub struct Condition {
    text: String,
    tree: Tree,
}

#[derive(Clone, Debug)]
enum Tree {
    Any(Vec<Tree>),
    All(Vec<Tree>),
    Not(Box<Tree>),
    /// Two sums, and the outcomes of comparing them that count as true.
    Compare(Vec<Term>, &'static [Ordering], Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Term {
    Least(Question),
    Ratio(RatioKind),
    States,
    Transitions,
    Letters,
    Constant(Amount),
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Condition {
    /// `None` if it hangs on an answer that the budget did not settle, or on a ratio where
    /// negative weights leave it without a meaning.
    pub fn holds(&self, automaton: &Automaton, budget: &Budget) -> Option<bool> {
        let mut values = HashMap::new();
        self.tree
            .holds(&mut |term| *values.entry(term).or_insert_with(|| term.value(automaton, budget)))
    }

    pub(crate) fn mentions_a_ratio(&self) -> bool {
        self.tree.mentions_a_ratio()
    }
}

impl Term {
    fn value(self, automaton: &Automaton, budget: &Budget) -> Option<Amount> {
        let fraction = |(above, below): (Weight, Weight)| {
            Some(Amount::Finite(Ratio::new(above.into(), below.into())))
        };
        match self {
            Self::Least(question) => match question.least(automaton, None, budget).least {
                Least::Exact(bound) => fraction((bound, Weight::pow(10, automaton.places))),
                Least::Unbounded => Some(Amount::Unbounded),
                Least::Unknown { .. } => None,
            },
            Self::Ratio(kind) => match least_ratio(automaton, kind, budget).ok()?.least {
                LeastRatio::Exact(ratio) => fraction(ratio.fraction()),
                LeastRatio::Unbounded => Some(Amount::Unbounded),
                LeastRatio::Unknown { .. } => None,
            },
            Self::States => Some(Amount::count(automaton.machine.len())),
            Self::Transitions => Some(Amount::count(automaton.machine.steps().len())),
            Self::Letters => Some(Amount::count(automaton.letter_names.len())),
            Self::Constant(amount) => Some(amount),
        }
    }
}

impl Tree {
    fn mentions_a_ratio(&self) -> bool {
        match self {
            Self::Not(inner) => inner.mentions_a_ratio(),
            Self::Any(parts) | Self::All(parts) => parts.iter().any(Self::mentions_a_ratio),
            Self::Compare(left, _, right) => {
                left.iter().chain(right).any(|term| matches!(term, Term::Ratio(_)))
            }
        }
    }

    fn holds(&self, value: &mut impl FnMut(Term) -> Option<Amount>) -> Option<bool> {
        match self {
            Self::Not(inner) => inner.holds(value).map(|holds| !holds),
            Self::Any(parts) | Self::All(parts) => {
                let decisive = matches!(self, Self::Any(_));
                let mut result = Some(!decisive);
                for part in parts {
                    match part.holds(value) {
                        Some(holds) if holds == decisive => return Some(decisive),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result
            }
            Self::Compare(left, outcomes, right) => {
                let mut sum = |terms: &[Term]| {
                    terms.iter().try_fold(Amount::count(0), |sum, &term| sum.plus(value(term)?))
                };
                Some(outcomes.contains(&sum(left)?.cmp(&sum(right)?)))
            }
        }
    }
}
