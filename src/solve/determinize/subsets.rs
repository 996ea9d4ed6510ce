//! The weighted subset construction, pruned by leads.
//!
//! A set holds the best run to each state, less what has been paid, so it fixes the value of every
//! ending, and pruning changes none. If Eve wins the Joker game, the runs that are kept stay a bounded
//! distance apart and the construction ends (`pro:bound-to-det`, `thm:win-joker-det`).

use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Automaton, Grouped, LetterId, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::solve::common::leads::Leads;
use crate::solve::tuning::determinize as tuning;

/// Offsets beyond this could overflow in a later sum.
const WIDEST: i64 = 1 << 56;

/// Consecutive states whose targets have no numbers yet.
struct Batch {
    /// Whether each accepts, and its number of steps.
    states: Vec<(bool, usize)>,
    steps: Vec<(LetterId, Weight)>,
    /// One set for each step.
    targets: Grouped<Run>,
}

/// A construction that can be paused, since it need not end.
#[derive(Debug)]
pub struct Subsets {
    pub sets: SetTable,
    pub machine: Machine,
    meter: Meter,
}

impl Subsets {
    /// If `start` holds an accepting state, the best one must weigh 0.
    pub fn new(leads: &Leads, mut start: Vec<Run>, budget: &Budget) -> Self {
        leads.prune(&mut start, 0);
        let mut sets = SetTable::default();
        sets.intern(&start);
        Self { sets, machine: Machine::rooted(), meter: budget.meter("determinizing") }
    }

    /// The whole construction, for a start from which it is known to end.
    pub fn complete(
        source: &Machine,
        leads: &Leads,
        start: Vec<Run>,
        budget: &Budget,
    ) -> Result<Machine, Exhausted> {
        let mut subsets = Self::new(leads, start, budget);
        subsets.grow(source, leads, usize::MAX)?;
        Ok(subsets.machine)
    }

    /// The construction with no leads, if `source` is large and it ends at about that size.
    /// It does on dictionaries and lattices, where comparing states costs far more than it saves.
    pub fn if_small(source: &Machine, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        if source.steps().len() < tuning::UNPRUNED_FROM_STEPS {
            return Ok(None);
        }
        let portion = budget.portion(usize::MAX, tuning::UNPRUNED_SIZE_FACTOR * source.bytes());
        let leads = Leads::unknown(source);
        let mut subsets = Self::new(&leads, source.start_runs(), &portion);
        match subsets.grow(source, &leads, usize::MAX) {
            Ok(_) => Ok(Some(subsets)),
            Err(cause) if cause.is_size() || cause == Exhausted::Overflow => Ok(None),
            Err(cause) => Err(cause),
        }
    }

    /// The determinizer of `automaton`, once the construction has ended.
    pub fn into_automaton(self, automaton: &Automaton) -> Automaton {
        let Self { sets, machine, .. } = self;
        let names = automaton.name_sets(machine.states().map(|id| sets.get(id)));
        drop(sets);
        automaton.derive("determinizer", machine, names)
    }

    /// Goes on until it ends, which it reports, or until it has met `limit` states.
    pub fn grow(
        &mut self,
        source: &Machine,
        leads: &Leads,
        limit: usize,
    ) -> Result<bool, Exhausted> {
        while self.machine.len() < self.sets.len() {
            if self.sets.len() > limit {
                return Ok(false);
            }
            let Batch { states, steps, targets } = self.expand(source, leads)?;
            let targets = self.sets.intern_all((0..steps.len()).map(|at| targets.get(at)));
            let mut steps = steps.into_iter().zip(targets).map(|((letter, weight), to)| Step {
                letter,
                to,
                weight,
            });
            for (accepting, count) in states {
                self.machine.push_state(accepting, steps.by_ref().take(count));
            }
            self.meter.hold(self.sets.len(), self.sets.bytes() + self.machine.bytes())?;
        }
        Ok(true)
    }

    /// The steps from the next few sets that have none yet.
    fn expand(&mut self, source: &Machine, leads: &Leads) -> Result<Batch, Exhausted> {
        let mut batch = Batch { states: Vec::new(), steps: Vec::new(), targets: Grouped::empty() };
        let mut continued = Vec::new();
        let mut next = Vec::new();
        let mut work = 0;
        for set in (self.machine.len()..self.sets.len()).map(|id| self.sets.get(StateId::new(id))) {
            let steps_before = batch.steps.len();
            source.advance_all(set, &mut continued);
            for on_letter in continued.chunk_by(|a, b| a.letter == b.letter) {
                next.clear();
                next.extend(on_letter.iter().map(|step| Run::new(step.to, step.weight)));
                leads.prune(&mut next, 0);
                let (lowest, highest) = runs::range(&next);
                if highest - lowest > WIDEST {
                    return Err(Exhausted::Overflow);
                }
                // With no final weights, an accepted word must be paid in full at once.
                let weight = source.best_accepting(&next).unwrap_or(highest);
                runs::lower(&mut next, weight);
                batch.steps.push((on_letter[0].letter, weight));
                batch.targets.push_group(&next);
            }
            let accepting = set.iter().any(|run| source.accepts(run.state));
            batch.states.push((accepting, batch.steps.len() - steps_before));
            work += continued.len() + 1;
            if work >= tuning::BATCH_RUNS {
                break;
            }
        }
        self.meter.work(work)?;
        Ok(batch)
    }
}
