//! One walk through a space, which takes a step down only by chance.

use super::Quest;
use super::dice::Dice;
use super::space::{Candidate, Space};
use crate::budget::{Budget, Exhausted};
use crate::lab::condition::amount::Amount;
use crate::lab::condition::quantity::Readings;

/// A candidate that meets the condition, with its finite value.
#[derive(Clone, Debug)]
pub struct Rated {
    pub candidate: Candidate,
    pub value: Amount,
}

/// No walker gives up sooner than this many steps after its last gain.
const PATIENCE: u64 = 5000;
/// Near 0, a walker accepts losses as if its value were this much larger.
const LEAST_SCALE: f64 = 4.0;

fn height(value: Amount) -> f64 {
    value.finite().map_or(0.0, |number| *number.numer() as f64 / *number.denom() as f64)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClimbRating {
    Finite(Amount),
    /// It is unbounded, or too low to matter, or it fails the condition.
    Rejected,
    Unknown,
}

impl Quest {
    /// The condition is tested only on values of at least `floor`.
    pub(super) fn rate(
        &self,
        space: &Space,
        candidate: &Candidate,
        floor: f64,
        budget: &Budget,
    ) -> Result<ClimbRating, Exhausted> {
        budget.check()?;
        let automaton = space.automaton(candidate);
        if automaton.plain_part().initial.is_empty() {
            return Ok(ClimbRating::Rejected);
        }

        let mut readings = Readings::new(&automaton, &budget.hurried());
        let rating = match (self.objective.value(&mut readings), &self.condition) {
            (None, _) if readings.has_unknown() => ClimbRating::Unknown,
            (Some(value), None) => ClimbRating::Finite(value),
            (Some(value), Some(condition)) if height(value) >= floor => {
                match condition.holds_for(&mut readings) {
                    Some(true) => ClimbRating::Finite(value),
                    None if readings.has_unknown() => ClimbRating::Unknown,
                    _ => ClimbRating::Rejected,
                }
            }
            _ => ClimbRating::Rejected,
        };
        // An answer that the clock cut short says nothing about the candidate.
        if readings.has_unknown() {
            budget.check()?;
        }
        Ok(rating)
    }
}

pub struct Climber {
    /// Where it stands. That has no value until it first meets a candidate that counts.
    pub candidate: Candidate,
    pub value: Option<Amount>,
    /// The loss that it accepts half of the time, as a share of its value.
    temperature: f64,
    dice: Dice,
    /// The steps since it last started, the highest value since then, and when it got there.
    age: u64,
    peak: Option<Amount>,
    age_at_peak: u64,
}

/// What a walker met in one round.
#[derive(Default)]
pub struct ClimbLeg {
    pub steps: u64,
    pub best: Option<Rated>,
    pub unknown: Vec<Candidate>,
}

impl Climber {
    pub fn new(candidate: Candidate, temperature: f64, dice: Dice) -> Self {
        Self { candidate, value: None, temperature, dice, age: 0, peak: None, age_at_peak: 0 }
    }

    /// Whether it has gone without a gain for far longer than it took to get so high.
    pub fn is_stuck(&self) -> bool {
        self.age > 2 * self.age_at_peak + PATIENCE
    }

    /// Without a `start`, it starts at random.
    pub fn restart(&mut self, space: &Space, start: Option<&Candidate>) {
        self.candidate = match start {
            Some(start) => start.clone(),
            None => space.random(&mut self.dice),
        };
        self.value = None;
        self.age = 0;
        self.peak = None;
        self.age_at_peak = 0;
    }

    pub fn move_to(&mut self, rated: &Rated) {
        self.candidate.clone_from(&rated.candidate);
        self.value = Some(rated.value);
    }

    /// Takes so many steps, or fewer if the budget's time runs out.
    pub fn walk(&mut self, quest: &Quest, space: &Space, steps: u64, budget: &Budget) -> ClimbLeg {
        let mut leg = ClimbLeg::default();
        while leg.steps < steps {
            let next = space.neighbour(&self.candidate, &mut self.dice);
            let floor = self.floor();
            let Ok(rating) = quest.rate(space, &next, floor, budget) else { break };
            leg.steps += 1;

            match rating {
                ClimbRating::Finite(value) if height(value) >= floor => {
                    if leg.best.as_ref().is_none_or(|best| value > best.value) {
                        leg.best = Some(Rated { candidate: next.clone(), value });
                    }
                    self.candidate = next;
                    self.value = Some(value);
                }
                ClimbRating::Unknown => leg.unknown.push(next),
                // Until something counts, it wanders freely.
                _ if self.value.is_none() => self.candidate = next,
                _ => {}
            }

            self.age += 1;
            if self.value > self.peak {
                self.peak = self.value;
                self.age_at_peak = self.age;
            }
        }
        leg
    }

    /// The least value to which it would move in this step.
    fn floor(&mut self) -> f64 {
        let Some(value) = self.value else { return f64::NEG_INFINITY };
        let scale = height(value).abs() + LEAST_SCALE;
        height(value) - self.temperature * scale * self.dice.halvings()
    }
}
