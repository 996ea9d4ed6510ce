//! The answers that a condition can name, and what the solvers prove about them.

use num_rational::Ratio;

use super::amount::{Amount, Interval};
use crate::automaton::{Automaton, Weight};
use crate::budget::Budget;
use crate::solve::{Least, LeastRatio, Question, RatioKind, least_ratio};

/// Something that a solver finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Least(Question),
    Ratio(RatioKind),
}

impl Quantity {
    pub fn named(name: &str) -> Option<Self> {
        if name == "credit" {
            return Some(Self::Least(Question::Joker));
        }
        let bounds = Question::ALL.into_iter().map(Self::Least);
        let ratios = RatioKind::ALL.into_iter().map(Self::Ratio);
        bounds.chain(ratios).find(|quantity| quantity.key() == name)
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Least(question) => question.key(),
            Self::Ratio(kind) => kind.key(),
        }
    }

    fn solve(self, automaton: &Automaton, budget: &Budget) -> QuantityReading {
        match self {
            Self::Least(question) => {
                let answer = question.least(automaton, None, budget);
                let amount = |bound| fraction((bound, Weight::pow(10, automaton.places)));
                match answer.least {
                    Least::Exact(bound) => QuantityReading::Settled(amount(bound)),
                    Least::Unbounded => QuantityReading::Settled(Amount::Unbounded),
                    Least::Unknown { at_least, at_most } => QuantityReading::Unknown {
                        at_least: amount(at_least),
                        at_most: at_most.map(amount),
                    },
                }
            }
            Self::Ratio(kind) => {
                let Ok(answer) = least_ratio(automaton, kind, budget) else {
                    return QuantityReading::Meaningless;
                };
                match answer.least {
                    LeastRatio::Exact(ratio) => {
                        QuantityReading::Settled(fraction(ratio.fraction()))
                    }
                    LeastRatio::Unbounded => QuantityReading::Settled(Amount::Unbounded),
                    LeastRatio::Unknown { at_least, at_most } => QuantityReading::Unknown {
                        at_least: fraction(at_least.fraction()),
                        at_most: at_most.map(|ratio| fraction(ratio.fraction())),
                    },
                }
            }
        }
    }

    /// It is never below this, whatever the automaton.
    fn floor(self) -> Amount {
        match self {
            Self::Least(_) => Amount::ZERO,
            Self::Ratio(_) => fraction((1, 1)),
        }
    }

    /// The same value as `solve` prints it. Ratios are fractions, and bounds are decimals.
    pub fn shown(self, amount: Amount, automaton: &Automaton) -> String {
        match self {
            Self::Least(_) => amount.shown(automaton.places),
            Self::Ratio(_) => amount.shown(0),
        }
    }
}

fn fraction((above, below): (Weight, Weight)) -> Amount {
    Amount::Finite(Ratio::new(above.into(), below.into()))
}

/// What a solver said about a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuantityReading {
    Settled(Amount),
    Unknown {
        at_least: Amount,
        at_most: Option<Amount>,
    },
    /// A ratio, where a weight is negative.
    Meaningless,
}

/// Solves each quantity of one automaton when it is first needed.
pub struct Readings<'a> {
    pub automaton: &'a Automaton,
    budget: Budget,
    /// Whether a larger budget is yet to come, so that an unknown answer is not final.
    is_provisional: bool,
    pub known: Vec<(Quantity, QuantityReading)>,
}

impl<'a> Readings<'a> {
    pub fn new(automaton: &'a Automaton, budget: &Budget) -> Self {
        Self { automaton, budget: budget.clone(), is_provisional: false, known: Vec::new() }
    }

    /// Goes on with another budget, on which the unknown answers are sought again.
    pub fn retry(&mut self, budget: Budget, is_provisional: bool) {
        self.budget = budget;
        self.is_provisional = is_provisional;
        self.known.retain(|(_, reading)| !matches!(reading, QuantityReading::Unknown { .. }));
    }

    pub fn has_unknown(&self) -> bool {
        self.known.iter().any(|(_, reading)| matches!(reading, QuantityReading::Unknown { .. }))
    }

    pub fn read(&mut self, quantity: Quantity) -> QuantityReading {
        if let Some(&(_, reading)) = self.known.iter().find(|(known, _)| *known == quantity) {
            return reading;
        }
        let reading = quantity.solve(self.automaton, &self.budget);
        self.known.push((quantity, reading));
        reading
    }

    /// `None` if the solver proved nothing about it.
    pub fn interval(&mut self, quantity: Quantity) -> Option<Interval> {
        match self.read(quantity) {
            QuantityReading::Settled(amount) => Some(Interval::exactly(amount)),
            QuantityReading::Unknown { at_least, at_most: None }
                if at_least == quantity.floor() =>
            {
                None
            }
            QuantityReading::Unknown { at_least, at_most } => {
                Some(Interval { low: at_least, high: at_most.unwrap_or(Amount::Unbounded) })
            }
            QuantityReading::Meaningless => None,
        }
    }

    /// Whether it is too hard for the budget's size. Running out of time says nothing about that.
    pub fn is_unknown(&mut self, quantity: Quantity) -> Option<bool> {
        match self.read(quantity) {
            QuantityReading::Settled(_) => Some(false),
            QuantityReading::Unknown { .. }
                if self.is_provisional || self.budget.check().is_err() =>
            {
                None
            }
            QuantityReading::Unknown { .. } => Some(true),
            QuantityReading::Meaningless => None,
        }
    }

    /// Such as "regret 12 and delay unbounded". It is empty if nothing was solved.
    pub fn summary(&self) -> String {
        let mut parts = Vec::new();
        for &(quantity, reading) in &self.known {
            let show = |amount| quantity.shown(amount, self.automaton);
            let value = match reading {
                QuantityReading::Settled(amount) => show(amount),
                QuantityReading::Unknown { at_least, at_most: None } => {
                    format!("unknown (at least {})", show(at_least))
                }
                QuantityReading::Unknown { at_least, at_most: Some(at_most) } => {
                    format!("unknown (from {} to {})", show(at_least), show(at_most))
                }
                QuantityReading::Meaningless => continue,
            };
            parts.push(format!("{} {value}", quantity.key()));
        }
        parts.join(" and ")
    }
}
