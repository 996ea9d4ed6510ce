//! Constructions from the paper that only `construct` offers.

use super::constructions::{explore, name_each};
use super::runs::{self, SetTable};
use super::{Automaton, LetterId, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

impl Automaton {
    /// The appendix's construction, which forgets runs more than `bound` behind the best.
    /// It is right only for `bound`-bounded automata, so callers verify it.
    pub(crate) fn forget_beyond(&self, bound: Weight, budget: &Budget) -> Result<Self, Exhausted> {
        let source = self.useful_part();
        let mut meter = budget.meter("building the bounded construction");
        let mut sets = SetTable::default();
        let mut machine = Machine::rooted();
        sets.intern(&source.start_runs());
        while machine.len() < sets.len() {
            let set = sets.get(StateId::new(machine.len())).to_vec();
            let mut steps = Vec::new();
            for letter in source.next_letters(&set) {
                let mut next = source.advance(&set, letter);
                let (_, best) = runs::range(&next);
                next.retain(|run| best - run.weight() <= bound);
                let weight = source.best_accepting(&next).unwrap_or(best);
                runs::lower(&mut next, weight);
                steps.push(Step { letter, to: sets.intern(&next), weight });
            }
            machine.push_state(source.best_accepting(&set).is_some(), steps);
            meter.work(8 * set.len())?;
            meter.hold(sets.len(), sets.bytes() + machine.bytes())?;
        }
        let names = self.name_sets(machine.states().map(|id| sets.get(id)));
        Ok(self.derive(
            &format!("{}-bounded construction", self.unit().show(bound)),
            machine,
            names,
        ))
    }

    /// The product that adds `factor` times the value in `other` to the value here.
    /// Letters are matched by name, and values are taken in each automaton's own signs.
    pub(crate) fn plus(
        &self,
        factor: Weight,
        other: &Self,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        if self.places != other.places {
            let places = self.places.max(other.places);
            return self.with_places(places)?.plus(factor, &*other.with_places(places)?, budget);
        }
        let markers = self.markers().or(other.markers());
        let left = &*self.mark(self.plain_part(), markers);
        let right = &*other.mark(other.plain_part(), markers);
        let by_name = |name| other.letter_names.find(name).map(LetterId::new);
        let mut letters: Vec<_> = self.letter_names.iter().map(by_name).collect();
        letters.push(Some(other.begin_marker()));
        letters.push(Some(other.end_marker()));

        let roots = left.initial.iter().flat_map(|&p| right.initial.iter().map(move |&q| (p, q)));
        let (machine, pairs) = explore(roots, budget, |&(p, q), numbering, steps| {
            for &step in left.from(p) {
                let Some(letter) = letters[step.letter.index()] else { continue };
                for theirs in right.on(q, letter) {
                    let to = numbering.number((step.to, theirs.to));
                    let weight = step.weight + factor * self.signed(other.signed(theirs.weight));
                    steps.push(Step { letter: step.letter, to, weight });
                }
            }
            left.accepts(p) && right.accepts(q)
        })?;
        let names =
            name_each(&pairs, |&(p, q)| format!("{}|{}", self.state_name(p), other.state_name(q)));
        Ok(self.derive("", machine, names))
    }
}
