//! The regret game at any ratio, against one automaton for Adam.
//!
//! It is a two-run game with each side's weights times a term of the ratio, so Eve needs no memory
//! beyond the pair of states (`pro:eg-props`). Under such a strategy a play is a simple path and some
//! simple cycles. So the least ratio at which she wins, strictly or not, is 1 or the quotient of the
//! two sums along one of those, and its numerator is at most the pairs times the heaviest weight.
//!
//! Where Adam moves in Eve's own automaton, he may also branch off from her run, as with a joker.
//! That is a real run at a finite distance from hers, so it counts if he then beats every bound.

use std::borrow::Cow;

use crate::automaton::constructions::explore;
use crate::automaton::{Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::INFINITE;
use crate::solve::common::two_runs::{Pair, TwoRunGame, Variant};

/// The solver checks its sums against a limit just above this.
const LARGEST_SUM: i128 = 1 << 58;

/// What Eve's weights and Adam's are multiplied by.
pub type Factors = (Weight, Weight);

pub struct ScaledGame<'a> {
    eve: &'a Machine,
    adam: &'a Machine,
    variant: Variant,
    /// It divides every weight, and is taken out to keep the numbers small.
    common: Weight,
    /// In multiples of `common`.
    heaviest: i128,
    /// The most weights that the solver adds up before it first checks a sum.
    unchecked: i128,
}

pub struct Solved {
    game: TwoRunGame,
    /// What the game's values count in, and what Eve's weights were multiplied by.
    scale: (Weight, Weight),
    /// The least regret; `None` if there is none.
    pub regret: Option<Weight>,
    /// No finite least ratio of this game has a larger numerator.
    pub largest_numerator: i128,
}

/// Which of her equally good moves Eve takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ties {
    First,
    /// The cheapest, and then one that stays put, as one expects of an online algorithm.
    Thrifty,
}

/// With every weight divided by `common` and multiplied by `factor`.
pub fn scaled(machine: &Machine, common: Weight, factor: Weight) -> Cow<'_, Machine> {
    if common == factor {
        Cow::Borrowed(machine)
    } else {
        Cow::Owned(machine.clone().map_weights(|_, step| step.weight / common * factor))
    }
}

/// The greatest number that divides every weight, or 1 if all are 0.
pub fn common_divisor<const N: usize>(machines: [&Machine; N]) -> Weight {
    let sizes = machines.into_iter().flat_map(Machine::steps).map(|step| step.weight.abs());
    sizes.fold(0, |common, size| gcd(size, common)).max(1)
}

fn gcd(a: Weight, b: Weight) -> Weight {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl<'a> ScaledGame<'a> {
    /// Exact when either side is deterministic: then neither learns anything from the other's run.
    pub fn new(eve: &'a Machine, adam: &'a Machine) -> Self {
        let restarts = std::ptr::eq(eve, adam) && !adam.is_deterministic();
        let variant = if restarts { Variant::Restarts } else { Variant::EveFirst };
        let common = common_divisor([eve, adam]);
        let heaviest = (eve.heaviest().max(adam.heaviest()) / common).into();
        let farthest = adam.distances().into_iter().flatten().max().unwrap_or(0);
        Self { eve, adam, variant, common, heaviest, unchecked: 2 * (i128::from(farthest) + 1) }
    }

    pub fn solve(&self, (hers, his): Factors, budget: &Budget) -> Result<Solved, Exhausted> {
        let sum = (self.heaviest * i128::from(hers.max(his))).saturating_mul(self.unchecked);
        if sum >= LARGEST_SUM {
            return Err(Exhausted::Overflow);
        }
        let stage =
            if hers == his { "solving the regret game" } else { "solving the game at a ratio" };
        let mut meter = budget.meter(stage);
        if (hers, his) != (self.common, self.common) {
            meter.hold(0, self.eve.bytes() + 2 * self.adam.bytes())?;
        }
        let eve = scaled(self.eve, self.common, hers);
        let adam = scaled(self.adam, self.common, his);
        let (mut game, starts) =
            TwoRunGame::from_start((&eve, &adam), self.variant, stage, budget)?;
        // With the largest credit, only the restarts that no credit covers are held against Eve.
        game.solver.refute(&starts, Weight::MAX)?;
        let regret = match game.solver.opening(&starts) {
            INFINITE => None,
            need => Some(need.checked_mul(self.common).ok_or(Exhausted::Overflow)?),
        };
        let largest_numerator = game.pairs.len() as i128 * self.heaviest;
        Ok(Solved { game, scale: (self.common, hers), regret, largest_numerator })
    }

    /// Eve's best strategy against a deterministic Adam, and her state in each of its states.
    pub fn strategy(
        &self,
        solved: &Solved,
        ties: Ties,
        budget: &Budget,
    ) -> Result<(Machine, Vec<StateId>), Exhausted> {
        let Solved { game, scale: (common, factor), .. } = solved;
        let eve = self.eve;
        let starts = eve.initial.iter().map(|&p| (p, self.adam.initial[0]));
        let start = starts.min_by_key(|&pair| game.value(pair));
        let (machine, pairs) = explore(start, budget, |&(p, d): &Pair, numbering, steps| {
            for his in self.adam.from(d) {
                let need = |step: &&Step| {
                    let need = game.value((step.to, his.to)) - step.weight / common * factor;
                    (need, (ties == Ties::Thrifty).then_some((-step.weight, step.to != p)))
                };
                if let Some(&step) = eve.on(p, his.letter).iter().min_by_key(need) {
                    steps.push(Step { to: numbering.number((step.to, his.to)), ..step });
                }
            }
            eve.accepts(p)
        })?;
        Ok((machine, pairs.into_iter().map(|(p, _)| p).collect()))
    }
}
