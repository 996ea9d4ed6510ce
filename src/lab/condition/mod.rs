//! Conditions on automata, such as `delay >= 3 and regret = unbounded`, and the formulas in them.

pub(crate) mod amount;
mod parse;
pub(crate) mod quantity;

use std::cmp::Ordering;
use std::fmt;

use self::amount::{Amount, Interval};
use self::quantity::{Quantity, Readings};
use crate::automaton::Automaton;
use crate::budget::Budget;

/// Proved bounds often decide a condition long before the answers are exact. So the solvers first
/// get this many states,
const FIRST_STATES: usize = 20_000;
/// and this many times more whenever that is not enough.
const GROWTH: usize = 16;

/// A condition as `maxplay search --where` reads it, such as `delay >= 3 and regret = unbounded`.
#[derive(Clone, Debug)]
pub struct Condition {
    text: String,
    tree: ConditionTree,
}

#[derive(Clone, Debug)]
enum ConditionTree {
    Any(Vec<ConditionTree>),
    All(Vec<ConditionTree>),
    Not(Box<ConditionTree>),
    /// Two formulas, and the outcomes of comparing them that count as true.
    Compare(Formula, &'static [Ordering], Formula),
    IsUnknown(Quantity),
}

/// A formula as `maxplay search --maximize` reads it, such as `regret - joker`.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    text: String,
    formula: Formula,
}

#[derive(Clone, Debug)]
enum Formula {
    Solved(Quantity),
    States,
    Transitions,
    Letters,
    Constant(Amount),
    Negated(Box<Formula>),
    Sum(Box<Formula>, Box<Formula>),
    Product(Box<Formula>, Box<Formula>),
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl Condition {
    /// `None` if the bounds that the budget allows to prove do not decide it, or if it hangs on a
    /// ratio where negative weights leave that without a meaning.
    pub fn holds(&self, automaton: &Automaton, budget: &Budget) -> Option<bool> {
        self.examine(automaton, budget).0
    }

    /// As `holds`, with the answers that it rests on.
    pub(crate) fn examine<'a>(
        &self,
        automaton: &'a Automaton,
        budget: &Budget,
    ) -> (Option<bool>, Readings<'a>) {
        let mut readings = Readings::new(automaton, budget);
        let mut states = FIRST_STATES;
        loop {
            let is_last = states >= budget.max_states();
            readings.retry(budget.portion(states, usize::MAX), !is_last);
            let verdict = self.holds_for(&mut readings);
            if verdict.is_some() || is_last || !readings.has_unknown() || budget.check().is_err() {
                return (verdict, readings);
            }
            states = states.saturating_mul(GROWTH);
        }
    }

    pub(crate) fn holds_for(&self, readings: &mut Readings<'_>) -> Option<bool> {
        self.tree.holds(readings)
    }

    pub(crate) fn mentions_a_ratio(&self) -> bool {
        self.tree.has_leaf(&|leaf| match leaf {
            ConditionTree::Compare(left, _, right) => {
                left.mentions_a_ratio() || right.mentions_a_ratio()
            }
            _ => matches!(leaf, ConditionTree::IsUnknown(Quantity::Ratio(_))),
        })
    }

    pub(crate) fn asks_for_unknown(&self) -> bool {
        self.tree.has_leaf(&|leaf| matches!(leaf, ConditionTree::IsUnknown(_)))
    }
}

impl Objective {
    /// `None` unless every answer in it is exact and finite.
    pub fn value(&self, readings: &mut Readings<'_>) -> Option<Amount> {
        for quantity in self.quantities() {
            readings.interval(quantity)?.exact()?.finite()?;
        }
        let value = self.formula.interval(readings)?.exact()?;
        value.finite().map(Amount::Finite)
    }

    /// The answers that it names, from left to right.
    pub fn quantities(&self) -> Vec<Quantity> {
        self.formula.quantities()
    }

    pub fn mentions_a_ratio(&self) -> bool {
        self.formula.mentions_a_ratio()
    }

    /// A value of it for this automaton, as `solve` would print it.
    pub fn shown(&self, value: Amount, automaton: &Automaton) -> String {
        value.shown(if self.mentions_a_ratio() { 0 } else { automaton.places })
    }
}

impl Formula {
    fn interval(&self, readings: &mut Readings<'_>) -> Option<Interval> {
        let automaton = readings.automaton;
        let count = |count: usize| Some(Interval::exactly(Amount::Finite((count as i128).into())));
        match self {
            Self::Solved(quantity) => readings.interval(*quantity),
            Self::States => count(automaton.machine.len()),
            Self::Transitions => count(automaton.machine.steps().len()),
            Self::Letters => count(automaton.letter_names.len()),
            Self::Constant(amount) => Some(Interval::exactly(*amount)),
            Self::Negated(inner) => Some(inner.interval(readings)?.negated()),
            Self::Sum(left, right) => left.interval(readings)?.plus(right.interval(readings)?),
            Self::Product(left, right) => left.interval(readings)?.times(right.interval(readings)?),
        }
    }

    fn quantities(&self) -> Vec<Quantity> {
        match self {
            Self::Solved(quantity) => vec![*quantity],
            Self::Negated(inner) => inner.quantities(),
            Self::Sum(left, right) | Self::Product(left, right) => {
                [left.quantities(), right.quantities()].concat()
            }
            _ => Vec::new(),
        }
    }

    fn mentions_a_ratio(&self) -> bool {
        self.quantities().iter().any(|quantity| matches!(quantity, Quantity::Ratio(_)))
    }
}

impl ConditionTree {
    fn has_leaf(&self, wanted: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::Not(inner) => inner.has_leaf(wanted),
            Self::Any(parts) | Self::All(parts) => parts.iter().any(|part| part.has_leaf(wanted)),
            leaf => wanted(leaf),
        }
    }

    fn holds(&self, readings: &mut Readings<'_>) -> Option<bool> {
        match self {
            Self::Not(inner) => inner.holds(readings).map(|holds| !holds),
            Self::Any(parts) => decided_by(true, parts, readings),
            Self::All(parts) => decided_by(false, parts, readings),
            Self::IsUnknown(quantity) => readings.is_unknown(*quantity),
            Self::Compare(left, wanted, right) => {
                let left = left.interval(readings)?;
                let right = right.interval(readings)?;
                let outcomes = [Ordering::Less, Ordering::Equal, Ordering::Greater];
                let possible = || outcomes.iter().filter(|&&way| left.may_compare(way, right));
                if possible().all(|outcome| wanted.contains(outcome)) {
                    Some(true)
                } else if possible().any(|outcome| wanted.contains(outcome)) {
                    None
                } else {
                    Some(false)
                }
            }
        }
    }
}

/// One part with the `decisive` value decides the whole, even if others are open.
fn decided_by(
    decisive: bool,
    parts: &[ConditionTree],
    readings: &mut Readings<'_>,
) -> Option<bool> {
    let mut verdict = Some(!decisive);
    for part in parts {
        match part.holds(readings) {
            Some(holds) if holds == decisive => return Some(decisive),
            Some(_) => {}
            None => verdict = None,
        }
    }
    verdict
}
