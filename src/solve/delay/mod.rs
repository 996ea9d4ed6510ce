//! The delay game, for one bound and for the least.
//!
//! Eve's windows are the states of P(δₖ(N)), on which a k-delay determinizer is a 0-regret strategy
//! (`pro:k-to-zero-delay`, `pro:zero-delay-subset`). She has one exactly if she can always answer with
//! an output after which she is behind no run that it drops. A win carries over to every larger k, and
//! some k wins exactly if the automaton is determinizable (`thm:semi-det`).
//!
//! Where the windows are too many, a Joker win still gives an upper bound, as in `pro:JG_delay`. Against
//! the heaviest run so far Eve builds one that is at most her credit behind it, and whose state has a
//! lead over every other (`lem:good_strat`). So no best run trails the heaviest by more than the
//! credit and the largest lead, and a total that follows the heaviest run, or the value on an accepted
//! word, keeps to that delay.

pub(crate) mod windows;

use std::borrow::Cow;

use self::windows::{OutputChoices, STRICTLY, Windows};
use super::common::leads::Leads;
use super::common::safety;
use super::refute::{Effort, Refuter};
use super::{Answer, Grounds, Least, Refutation, joker};
use crate::automaton::runs;
use crate::automaton::{Automaton, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Bounds;
use crate::solve::tuning::delay as tuning;

/// Larger bounds could overflow in a sum.
const LARGEST_DELAY: Weight = 1 << 55;

/// Whether Eve wins the delay game with bound `k`, that is, whether there is a
/// `k`-delay determinizer.
pub fn decide_delay(automaton: &Automaton, k: Weight, budget: &Budget) -> Result<bool, Exhausted> {
    if k < 0 {
        return Ok(false);
    }
    let source = automaton.useful_part();
    let leads = Leads::if_cheap(source, budget)?;
    let mut search = DelayClimb { limit: k, ..DelayClimb::new(source, &leads) };
    let joined = source.with_letters_joined();
    match search.climb_or_refute(Refuter::new(&joined, budget), Some(k), budget) {
        Ok(Settled::Won(_) | Settled::Enough) => Ok(true),
        Ok(Settled::Refuted(_)) | Err(Exhausted::MaxDelay(_)) => Ok(false),
        Err(cause) => Err(cause),
    }
}

/// Eve's win with a bound of at most `k`. A smaller bound often wins with far fewer windows.
pub(super) fn decide(
    automaton: &Automaton,
    k: Weight,
    budget: &Budget,
) -> Result<Option<Win>, Exhausted> {
    let source = automaton.useful_part();
    let leads = Leads::if_cheap(source, budget)?;
    let mut search = DelayClimb { limit: k, ..DelayClimb::new(source, &leads) };
    let joined = source.with_letters_joined();
    match search.climb_or_refute(Refuter::new(&joined, budget), None, budget) {
        Ok(Settled::Won(win)) => Ok(Some(*win)),
        Ok(Settled::Enough) => unreachable!("no bound is enough where a strategy is wanted"),
        Ok(Settled::Refuted(_)) | Err(Exhausted::MaxDelay(_)) => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// The least delay, trying none above `max_delay`. It is unbounded exactly when the automaton
/// is not determinizable, which is then proved by [`Answer::witness`] or
/// [`Answer::limit_witness`].
///
/// ```
/// use maxplay::{Budget, Least, gallery, least_delay};
///
/// let delay = |name| least_delay(&gallery::automaton(name).unwrap(), None, &Budget::default());
/// assert_eq!(delay("figure-2").least, Least::Exact(4));
/// assert!(delay("max-count").witness.is_some());
/// ```
pub fn least_delay(automaton: &Automaton, max_delay: Option<Weight>, budget: &Budget) -> Answer {
    let source = automaton.useful_part();
    if source.initial.is_empty() {
        return Answer::for_empty_language();
    }
    let refuted = |witness: Refutation| Answer::refuted(witness.without_markers(automaton));

    // On a few states, a look at the shortest loops costs less than any window.
    let source = &*source.with_letters_joined();
    let mut refuter = Refuter::new(source, budget);
    match refuter.at_a_glance() {
        Ok(Some(witness)) => return refuted(witness).about(automaton),
        Ok(None) => {}
        Err(cause) => return Answer::unknown(Bounds::default(), cause),
    }

    let leads = match Leads::if_cheap(source, budget) {
        Ok(leads) => leads,
        Err(cause) => return Answer::unknown(Bounds::default(), cause),
    };
    let limit = max_delay.unwrap_or(Weight::MAX);
    let mut search = DelayClimb { limit, ..DelayClimb::new(source, &leads) };
    let settled = match search.win_at_once(budget) {
        Some(win) => Ok(Settled::Won(Box::new(win))),
        None => search.climb_or_refute(refuter, None, budget),
    };
    let answer = settled.and_then(|settled| match settled {
        Settled::Won(_) | Settled::Enough => {
            search.narrow(budget).map(|k| Answer::new(Least::Exact(k), Grounds::Delay(k)))
        }
        Settled::Refuted(witness) => Ok(refuted(witness)),
    });
    answer.unwrap_or_else(|cause| Answer::unknown(search.bounds, cause)).about(automaton)
}

/// Whether some delay suffices.
enum Settled {
    Won(Box<Win>),
    /// A bound that is small enough wins, but no strategy was built.
    Enough,
    Refuted(Refutation),
}

/// Eve's winning strategy, on the windows that it visits.
pub(super) struct Win {
    windows: Windows,
    machine: Machine,
    visited: Vec<StateId>,
}

impl Win {
    fn delay(&self) -> Weight {
        let ranges = self.visited.iter().map(|&id| runs::range(self.windows.sets.get(id)));
        ranges.map(|(lowest, highest)| highest.max(-lowest)).fold(0, Weight::max)
    }

    pub fn into_automaton(self, source: &Automaton, what: &str) -> Automaton {
        let names = source.name_sets(self.visited.iter().map(|&id| self.windows.sets.get(id)));
        source.derive(what, self.machine, names)
    }
}

/// A search for a winning bound that can be paused.
pub(super) struct DelayClimb<'a> {
    source: &'a Machine,
    leads: Cow<'a, Leads>,
    limit: Weight,
    bounds: Bounds,
    /// The last bound that lost.
    lost: Weight,
    /// Whether the plain climb has had its turn.
    tried: bool,
    /// How near to the heaviest run Eve can stay, once that is known.
    credit: Option<Least>,
}

impl<'a> DelayClimb<'a> {
    pub fn new(source: &'a Machine, leads: &'a Leads) -> Self {
        let leads = Cow::Borrowed(leads);
        Self {
            source,
            leads,
            limit: Weight::MAX,
            bounds: Bounds::default(),
            lost: 0,
            tried: false,
            credit: None,
        }
    }

    /// Solves the game for `k`, and records what that shows.
    fn attempt(&mut self, k: Weight, budget: &Budget) -> Result<Option<Win>, Exhausted> {
        if k > LARGEST_DELAY {
            return Err(Exhausted::Overflow);
        }
        let mut start = self.source.start_runs();
        self.leads.prune(&mut start, STRICTLY);
        let windows = Windows::explore(
            self.source,
            &self.leads,
            (&start, k),
            OutputChoices::Sensible,
            budget,
        )?;
        let harmless = if windows.drops_runs() {
            let mut against_runs = windows.against_runs(self.source, &[], budget)?;
            against_runs.solver.solve()?;
            windows.harmless_steps(|pair| against_runs.value(pair))
        } else {
            vec![true; windows.machine.steps().len()]
        };
        let spread = |window| {
            let (lowest, highest) = runs::range(windows.sets.get(window));
            highest - lowest
        };
        let Some((machine, visited)) =
            safety::strategy(&windows.machine, &harmless, spread, budget)?
        else {
            self.bounds.at_least = windows.next_k;
            self.lost = k;
            return Ok(None);
        };
        let win = Win { windows, machine, visited };
        debug_assert!(win.delay() <= k, "a strategy stays within its bound");
        self.suffices(win.delay());
        Ok(Some(win))
    }

    fn suffices(&mut self, k: Weight) {
        self.bounds.at_most = Some(self.bounds.at_most.map_or(k, |known| known.min(k)));
    }

    /// Records the upper bound that needs no windows, if there is one within the budget.
    fn bound_from_above(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        if !self.leads.complete {
            return Ok(());
        }
        // If all states have leads over each other, the heaviest run itself stands in for Eve's.
        if self.leads.total {
            self.credit = Some(Least::Exact(0));
        } else if self.credit.is_none() {
            match joker::least_credit(self.source, &mut Bounds::default(), budget) {
                Err(cause) if cause.is_size() => {}
                outcome => self.credit = Some(outcome?.map_or(Least::Unbounded, Least::Exact)),
            }
        }
        if let Some(Least::Exact(credit)) = self.credit {
            self.suffices(credit + self.leads.widest_gap(self.source));
        }
        Ok(())
    }

    /// On a few states, pruning alone mostly keeps the runs together. The widest window then wins,
    /// which spares the climb through all smaller ones. Any failure is left for that climb to meet.
    fn win_at_once(&mut self, budget: &Budget) -> Option<Win> {
        if self.source.len() > tuning::FEW_STATES || self.limit < LARGEST_DELAY {
            return None;
        }
        let few = budget.portion(tuning::WINDOWS_BY_LEADS, usize::MAX);
        if let Ok(win) = self.attempt(LARGEST_DELAY, &few) {
            return win;
        }
        self.leads = Cow::Owned(self.leads.sharpened_quickly(self.source, budget)?);
        let more = budget.portion(tuning::WINDOWS_BY_PROSPECTS, usize::MAX);
        self.attempt(LARGEST_DELAY, &more).ok()?
    }

    /// Looks for a bound that wins. It can be called again after it fails.
    pub fn climb(&mut self, budget: &Budget) -> Result<Win, Exhausted> {
        if !self.tried {
            self.tried = true;
            match self.climb_by_steps(budget) {
                Err(cause) if cause.is_size() => {}
                outcome => return outcome,
            }
        }
        if !self.leads.complete {
            match Leads::new(self.source, budget) {
                Err(cause) if cause.is_size() => return self.climb_by_steps(budget),
                leads => self.leads = Cow::Owned(leads?),
            }
        }
        if let Some(sharper) = self.leads.sharpened(self.source, budget)? {
            self.leads = Cow::Owned(sharper);
        }
        // Where pruning alone keeps the runs together, the widest window drops none and wins at once.
        if self.bounds.at_least <= self.limit {
            match self.attempt(self.limit.min(LARGEST_DELAY), budget) {
                Ok(Some(win)) => return Ok(win),
                Err(cause) if !cause.is_size() => return Err(cause),
                _ => {}
            }
        }
        self.climb_by_steps(budget)
    }

    /// Tries growing bounds until one wins.
    fn climb_by_steps(&mut self, budget: &Budget) -> Result<Win, Exhausted> {
        while self.bounds.at_least <= self.limit {
            let k = self.bounds.at_least.max(self.lost + self.lost / 2).min(self.limit);
            if let Some(win) = self.attempt(k, budget)? {
                return Ok(win);
            }
        }
        Err(Exhausted::MaxDelay(self.limit))
    }

    /// Neither search need end, so they take turns with growing effort. They also stop once a
    /// bound of at most `enough` is known to win.
    fn climb_or_refute(
        &mut self,
        mut refuter: Refuter<'_>,
        enough: Option<Weight>,
        budget: &Budget,
    ) -> Result<Settled, Exhausted> {
        let mut effort = Effort::FIRST;

        loop {
            let last = effort.covers(budget);
            let cause = match self.climb(&effort.portion(budget)) {
                Ok(win) => return Ok(Settled::Won(Box::new(win))),
                Err(cause @ (Exhausted::Time | Exhausted::Cancelled)) => return Err(cause),
                Err(cause) => cause,
            };
            let stuck = last || !cause.is_size();
            self.bound_from_above(budget)?;
            match self.bounds.at_most {
                Some(k) if enough.is_some_and(|enough| k <= enough) => return Ok(Settled::Enough),
                Some(_) if stuck => return Err(cause),
                Some(_) => {
                    effort = effort.next();
                    continue;
                }
                None => {}
            }
            let is_last_effort = stuck && !budget.is_hurried();
            let effort_now = if is_last_effort { effort.max(Effort::THOROUGH) } else { effort };
            match refuter.up_to(effort_now, budget) {
                Ok(Some(witness)) => return Ok(Settled::Refuted(witness)),
                _ if stuck => return Err(cause),
                result => result?,
            };
            effort = effort.next();
        }
    }

    /// Bisects between the bounds, once one has won.
    fn narrow(&mut self, budget: &Budget) -> Result<Weight, Exhausted> {
        let mut hopeful = true;
        while let Some(winning) = self.bounds.at_most
            && winning > self.bounds.at_least
        {
            // A win tends to use no more delay than it needs, so every other try is just below it.
            let k = if hopeful { winning - 1 } else { self.bounds.at_least.midpoint(winning - 1) };
            self.attempt(k, budget)?;
            hopeful = !hopeful;
        }
        Ok(self.bounds.at_least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab::Shape;

    #[test]
    fn sharper_leads_keep_the_least_delay_and_the_upper_bound_holds() {
        let budget = Budget::default().with_max_states(2000);
        let mut solved = 0;
        let mut by_joker = 0;
        for seed in 0..600 {
            let shape = Shape { states: (4, 6), all_accepting: seed % 2 == 1, ..Shape::default() };
            let automaton = shape.generate(seed).unwrap();
            let source = automaton.useful_part();
            let plain = Leads::new(source, &budget).unwrap();
            let least = |leads: &Leads| {
                let mut search = DelayClimb { limit: 12, ..DelayClimb::new(source, leads) };
                search.climb_by_steps(&budget).and_then(|_| search.narrow(&budget))
            };
            let Some(sharp) = plain.sharpened(source, &budget).unwrap() else { continue };
            match least(&plain) {
                Err(Exhausted::MaxDelay(k)) => {
                    assert!(!least(&sharp).is_ok_and(|delay| delay <= k));
                }
                Err(_) => {}
                Ok(delay) => {
                    assert_eq!(least(&sharp), Ok(delay), "seed {seed}");
                    solved += 1;
                    for leads in [&plain, &sharp] {
                        let mut search = DelayClimb::new(source, leads);
                        search.bound_from_above(&budget).unwrap();
                        assert!(search.bounds.at_most.is_none_or(|k| k >= delay), "seed {seed}");
                        by_joker += usize::from(search.bounds.at_most.is_some() && !leads.total);
                    }
                }
            }
        }
        assert!(solved > 200 && by_joker > 100, "{solved} {by_joker}");
    }
}
