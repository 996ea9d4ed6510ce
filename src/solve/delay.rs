//! The delay game, for one bound and for the least.
//!
//! Eve's windows are the states of P(δₖ(N)), on which a k-delay determinizer is a 0-regret strategy
//! (`pro:k-to-zero-delay`, `pro:zero-delay-subset`). She has one exactly if she can always answer with
//! an output after which she is behind no run that it drops. A win carries over to every larger k, and
//! some k wins exactly if the automaton is determinizable (`thm:semi-det`).

use super::leads::Leads;
use super::refute::{Effort, Refuter};
use super::windows::{Outputs, STRICTLY, Windows};
use super::{Answer, Grounds, Least, Pumping, safety};
use crate::automaton::runs;
use crate::automaton::{Automaton, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Bounds;

/// Larger bounds could overflow in a sum.
const LARGEST_DELAY: Weight = 1 << 55;

/// Whether Eve wins the delay game with bound `k`, that is, whether there is a
/// `k`-delay determinizer.
pub fn decide_delay(automaton: &Automaton, k: Weight, budget: &Budget) -> Result<bool, Exhausted> {
    Ok(k >= 0 && decide(automaton, k, budget)?.is_some())
}

/// Eve's win with a bound of at most `k`. A smaller bound often wins with far fewer windows.
pub(super) fn decide(
    automaton: &Automaton,
    k: Weight,
    budget: &Budget,
) -> Result<Option<Win>, Exhausted> {
    let source = automaton.useful_part();
    let leads = Leads::if_cheap(source, budget)?;
    let mut search = Search { limit: k, ..Search::new(source, &leads) };
    match search.climb_or_refute(budget) {
        Ok(Settled::Won(win)) => Ok(Some(*win)),
        Ok(Settled::Refuted(_)) | Err(Exhausted::MaxDelay(_)) => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// The least delay, trying none above `max_delay`. It is unbounded exactly when the automaton
/// is not determinizable, which is then proved by [`Answer::witness`].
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
    let leads = match Leads::if_cheap(source, budget) {
        Ok(leads) => leads,
        Err(cause) => return Answer::unknown(Bounds::default(), cause),
    };
    let mut search =
        Search { limit: max_delay.unwrap_or(Weight::MAX), ..Search::new(source, &leads) };
    let answer = search.climb_or_refute(budget).and_then(|settled| match settled {
        Settled::Won(_) => {
            search.narrow(budget).map(|k| Answer::new(Least::Exact(k), Grounds::Delay(k)))
        }
        Settled::Refuted(witness) => Ok(Answer {
            witness: Some(witness),
            ..Answer::new(Least::Unbounded, Grounds::NotDeterminizable)
        }),
    });
    answer.unwrap_or_else(|cause| Answer::unknown(search.bounds, cause)).about(automaton)
}

/// Whether some delay suffices.
enum Settled {
    Won(Box<Win>),
    Refuted(Pumping),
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
pub(super) struct Search<'a> {
    source: &'a Machine,
    leads: &'a Leads,
    limit: Weight,
    bounds: Bounds,
    /// The last bound that lost.
    lost: Weight,
}

impl<'a> Search<'a> {
    pub fn new(source: &'a Machine, leads: &'a Leads) -> Self {
        Self { source, leads, limit: Weight::MAX, bounds: Bounds::default(), lost: 0 }
    }

    /// Solves the game for `k`, and records what that shows.
    fn attempt(&mut self, k: Weight, budget: &Budget) -> Result<Option<Win>, Exhausted> {
        if k > LARGEST_DELAY {
            return Err(Exhausted::Overflow);
        }
        let mut start = self.source.start_runs();
        self.leads.prune(&mut start, STRICTLY);
        let windows =
            Windows::explore(self.source, self.leads, (&start, k), Outputs::Sensible, budget)?;
        let mut against_runs = windows.against_runs(self.source, &[], budget)?;
        against_runs.solver.solve()?;
        let harmless = windows.harmless_steps(|pair| against_runs.value(pair));
        drop(against_runs);
        let spread = |window| {
            let (lowest, highest) = runs::range(windows.sets.get(window));
            highest - lowest
        };
        let Some((machine, visited)) =
            safety::strategy(&windows.machine, &harmless, spread, budget)?
        else {
            (self.bounds.at_least, self.lost) = (windows.next_k, k);
            return Ok(None);
        };
        let win = Win { windows, machine, visited };
        debug_assert!(win.delay() <= k, "a strategy stays within its bound");
        self.bounds.at_most = Some(win.delay());
        Ok(Some(win))
    }

    /// Tries growing bounds until one wins. It can be called again after it fails.
    pub fn climb(&mut self, budget: &Budget) -> Result<Win, Exhausted> {
        while self.bounds.at_least <= self.limit {
            let k = self.bounds.at_least.max(self.lost + self.lost / 2).min(self.limit);
            if let Some(win) = self.attempt(k, budget)? {
                return Ok(win);
            }
        }
        Err(Exhausted::MaxDelay(self.limit))
    }

    /// Neither search need end, so they take turns with growing effort.
    fn climb_or_refute(&mut self, budget: &Budget) -> Result<Settled, Exhausted> {
        let (mut effort, mut refuter) = (Effort::FIRST, Refuter::new(self.source));
        loop {
            let last = effort.covers(budget);
            let cause = match self.climb(&effort.portion(budget)) {
                Ok(win) => return Ok(Settled::Won(Box::new(win))),
                Err(cause @ (Exhausted::Time | Exhausted::Cancelled)) => return Err(cause),
                Err(cause) => cause,
            };
            let stuck = last || !cause.is_size();
            let effort_now = if stuck { effort.max(Effort::THOROUGH) } else { effort };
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
        while let Some(winning) = self.bounds.at_most.filter(|&k| k > self.bounds.at_least) {
            // A win tends to use no more delay than it needs, so every other try is just below it.
            self.attempt(
                if hopeful { winning - 1 } else { self.bounds.at_least.midpoint(winning - 1) },
                budget,
            )?;
            hopeful = !hopeful;
        }
        Ok(self.bounds.at_least)
    }
}
