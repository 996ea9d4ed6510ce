//! The automata in which Adam moves, when Eve must keep up with the word's value.
//!
//! Against a determinizer the game is exact (`pro:r-regret-eg`). There may be none, or only a large
//! one, so two kinds of subset construction that always end take turns with it:
//!
//! - Where runs drift more than a width apart, Adam picks a band of them to go on with. His sums are
//!   those of real runs and he shows Eve his choice, so if he wins there, he wins.
//! - Runs more than a width behind are moved up to that width. This is deterministic, keeps the
//!   language and makes no word worse for Adam, so if Eve wins there, she wins.
//!
//! Both have a state for every offset between runs, which is too many where weights are fine. There
//! the offsets are also rounded to a grid, down in the first and up in the second, which keeps both
//! arguments. The grid starts coarse and is refined.

use std::cmp::Reverse;

use super::scaled::common_divisor;
use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::common::leads::Leads;
use crate::solve::determinize::subsets::Subsets;
use crate::solve::tuning::ratio as tuning;

/// Offsets beyond this could overflow in a later sum.
const WIDEST: Weight = 1 << 56;

/// How Adam fares in an approximation, compared with the real game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Weaker,
    Exact,
    Stronger,
}

impl Strength {
    pub fn proves_adams_wins(self) -> bool {
        self != Self::Stronger
    }

    /// Such an approximation is deterministic.
    pub fn proves_eves_wins(self) -> bool {
        self != Self::Weaker
    }
}

/// An automaton for Adam to move in.
#[derive(Clone, Copy)]
pub struct Approximation<'a> {
    pub machine: &'a Machine,
    pub strength: Strength,
    /// Whether grids are still being refined, so that the bounds are yet to get much closer.
    pub is_rough: bool,
}

impl<'a> Approximation<'a> {
    fn precise(machine: &'a Machine, strength: Strength) -> Self {
        Self { machine, strength, is_rough: false }
    }
}

/// Offers ever closer ones to `play_against` until it has an answer, as it must for an exact one.
///
/// Each but the source itself comes with the runs that its states stand for, counted from the sum
/// of its steps. Unless it is stronger, real runs are at least as good.
pub fn for_each_approximation<T>(
    source: &Machine,
    budget: &Budget,
    mut play_against: impl FnMut(Approximation<'_>, Option<&SetTable>) -> Result<Option<T>, Exhausted>,
) -> Result<T, Exhausted> {
    let strength = if source.is_deterministic() { Strength::Exact } else { Strength::Weaker };
    match play_against(Approximation::precise(source, strength), None) {
        Ok(Some(answer)) => return Ok(answer),
        Err(cause) if strength == Strength::Exact => return Err(cause),
        Ok(None) | Err(_) => budget.check()?,
    }
    let leads = leads(source, budget)?;
    let mut exact = Some(Subsets::new(&leads, source.start_runs(), budget));
    let heaviest = source.heaviest();
    let finest = common_divisor([source]);
    let mut unrounded = Cut { width: 0, grid: 1, strength: Strength::Stronger };
    let mut rounded = (heaviest / finest >= tuning::FINE_WEIGHTS).then_some(Cut {
        width: heaviest,
        grid: heaviest / tuning::FIRST_GRID_PARTS,
        ..unrounded
    });
    let mut limit = tuning::FIRST_STATES;
    loop {
        let portion = budget.portion(limit, usize::MAX);
        while let Some(cut) = rounded {
            let Ok((machine, sets)) = cut.apply(source, &leads, &portion) else { break };
            let approximation =
                Approximation { machine: &machine, strength: cut.strength, is_rough: true };
            rounded = match play_against(approximation, Some(&sets)) {
                Ok(Some(answer)) => return Ok(answer),
                Ok(None) => Some(cut.finer(heaviest)).filter(|next| next.grid > finest),
                Err(_) => None,
            };
        }
        budget.check()?;

        if let Some(mut growing) = exact.take() {
            let head_start = match rounded {
                Some(_) => tuning::HEAD_START_ON_GRIDS,
                None => tuning::DETERMINIZER_HEAD_START,
            };
            let states = limit.saturating_add(source.len()).saturating_mul(head_start);
            let outcome = match growing.grow(source, &leads, states) {
                Ok(true) => play_against(
                    Approximation::precise(&growing.machine, Strength::Exact),
                    Some(&growing.sets),
                ),
                Ok(false) => {
                    exact = Some(growing);
                    Ok(None)
                }
                Err(cause) => Err(cause),
            };
            match outcome {
                Ok(Some(answer)) => return Ok(answer),
                Err(cause) if !cause.is_size() => return Err(cause),
                Ok(None) | Err(_) => {}
            }
        }
        loop {
            let (machine, sets) = match unrounded.apply(source, &leads, &portion) {
                Ok(built) => built,
                Err(Exhausted::States(_)) if limit < budget.max_states() => break,
                Err(cause) => return Err(cause),
            };
            let approximation = Approximation {
                machine: &machine,
                strength: unrounded.strength,
                is_rough: rounded.is_some(),
            };
            if let Some(answer) = play_against(approximation, Some(&sets))? {
                return Ok(answer);
            }
            unrounded = unrounded.wider(heaviest)?;
        }
        limit = limit.saturating_mul(tuning::GROWTH);
    }
}

/// Without a cycle the construction ends by itself, so it does not wait for dear leads.
fn leads(source: &Machine, budget: &Budget) -> Result<Leads, Exhausted> {
    let cheap = Leads::if_cheap(source, budget)?;
    if cheap.complete || !source.has_cycle() {
        return Ok(cheap);
    }
    if let Ok(dear) = Leads::new(source, &budget.share(2)) {
        return Ok(dear);
    }
    budget.check()?;
    Ok(cheap)
}

/// How a subset construction is cut down to finitely many sets.
#[derive(Clone, Copy)]
struct Cut {
    /// The runs of a set are at most this far apart.
    width: Weight,
    /// They are multiples of this apart.
    grid: Weight,
    strength: Strength,
}

impl Cut {
    /// Each size is tried for an upper bound, and then for a lower one.
    fn then(self, width: Weight, grid: Weight) -> Self {
        match self.strength {
            Strength::Stronger => Self { strength: Strength::Weaker, ..self },
            _ => Self { width, grid, strength: Strength::Stronger },
        }
    }

    fn wider(self, heaviest: Weight) -> Result<Self, Exhausted> {
        let next = self.then((2 * self.width).max(heaviest / 4).max(1), self.grid);
        if next.width > WIDEST { Err(Exhausted::Overflow) } else { Ok(next) }
    }

    fn finer(self, heaviest: Weight) -> Self {
        self.then(self.width + heaviest / 2, self.grid / 2)
    }

    /// Moves runs onto the grid below the best one, and for a stronger Adam also into the width.
    fn adjust(self, runs: &mut [Run]) {
        let best = runs::range(runs).1;
        for run in runs {
            let behind = match self.strength {
                Strength::Stronger => (best - run.weight()).min(self.width),
                _ => best - run.weight() + self.grid - 1,
            };
            *run = Run::new(run.state, best - behind / self.grid * self.grid);
        }
    }

    fn apply(
        self,
        source: &Machine,
        leads: &Leads,
        budget: &Budget,
    ) -> Result<(Machine, SetTable), Exhausted> {
        let mut meter = budget.meter("approximating a determinizer");
        let mut sets = SetTable::default();
        let mut machine = Machine::rooted();
        let mut next = source.start_runs();
        let mut continued = Vec::new();
        let mut steps = Vec::new();
        leads.prune(&mut next, 0);
        sets.intern(&next);
        while machine.len() < sets.len() {
            let set = sets.get(StateId::new(machine.len()));
            let accepting = source.best_accepting(set).is_some();
            source.advance_all(set, &mut continued);
            for on_letter in continued.chunk_by(|a, b| a.letter == b.letter) {
                next.clear();
                next.extend(on_letter.iter().map(|step| Run::new(step.to, step.weight)));
                leads.prune(&mut next, 0);
                if self.strength == Strength::Stronger || self.grid > 1 {
                    self.adjust(&mut next);
                    leads.prune(&mut next, 0);
                }
                next.sort_unstable_by_key(|run| Reverse(run.weight()));
                let mut rest = &mut next[..];
                while let Some(best) = rest.first().map(|run| run.weight()) {
                    let size = rest.partition_point(|run| run.weight() >= best - self.width);
                    let (band, lower) = rest.split_at_mut(size);
                    rest = lower;
                    band.sort_unstable_by_key(|run| run.state);
                    let weight = source.best_accepting(band).unwrap_or(best);
                    runs::lower(band, weight);
                    steps.push(Step { letter: on_letter[0].letter, to: sets.intern(band), weight });
                }
            }
            steps.sort_unstable();
            machine.push_state(accepting, steps.drain(..));
            meter.work(continued.len())?;
            meter.hold(sets.len(), sets.bytes() + machine.bytes())?;
        }
        Ok((machine, sets))
    }
}
