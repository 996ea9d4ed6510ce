//! The paper's constructions on automata.
//!
//! Each follows its definition there, on the part that the start reaches. P(N) and δₖ(N) keep every
//! value (`lem:subset-construction`, `lem:delay-construction`), and so does forgetting the runs that
//! are more than B behind in a B-bounded automaton (`pro:bound-to-det`).

use std::borrow::Cow;
use std::cmp::Reverse;
use std::hash::Hash;

use hashbrown::HashMap;

use super::runs::{Run, SetTable};
use super::{Automaton, LimitError, Machine, Names, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

/// Numbers keys in the order in which they are met.
#[derive(Debug)]
pub struct Numbering<K> {
    pub keys: Vec<K>,
    numbers: HashMap<K, StateId>,
}

impl<K: Clone + Eq + Hash> Numbering<K> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), numbers: HashMap::new() }
    }

    pub fn number(&mut self, key: K) -> StateId {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            StateId::new(self.keys.len() - 1)
        })
    }
}

/// Builds what is reachable from `roots`. `expand` lists a key's steps and says if it accepts.
pub fn explore<K: Clone + Eq + Hash>(
    roots: impl IntoIterator<Item = K>,
    budget: &Budget,
    mut expand: impl FnMut(&K, &mut Numbering<K>, &mut Vec<Step>) -> bool,
) -> Result<(Machine, Vec<K>), Exhausted> {
    let mut meter = budget.meter("building an automaton");
    let mut numbering = Numbering::new();
    let mut machine = Machine::new(Vec::new());
    for root in roots {
        machine.initial.push(numbering.number(root));
    }
    let mut steps = Vec::new();
    while let Some(key) = numbering.keys.get(machine.len()).cloned() {
        let accepting = expand(&key, &mut numbering, &mut steps);
        meter.work(steps.len())?;
        steps.sort_unstable_by_key(|step| (step.letter, step.to, Reverse(step.weight)));
        steps.dedup_by_key(|step| (step.letter, step.to));
        machine.push_state(accepting, steps.drain(..));
        let found = numbering.keys.len();
        meter.hold(found, machine.bytes() + found * (4 * size_of::<K>() + 64))?;
    }
    Ok((machine, numbering.keys))
}

pub fn name_each<K>(keys: &[K], name: impl Fn(&K) -> String) -> Names {
    let mut names = Names::default();
    for key in keys {
        names.push(&name(key));
    }
    names
}

impl Automaton {
    /// The paper's δₖ(N): each state `q` becomes `q[j]` for every delay `j` in `-k..=k`.
    ///
    /// ```
    /// let figure = maxplay::gallery::automaton("figure-3").unwrap();
    /// let delayed = figure.delay_construction(1, &maxplay::Budget::default())?;
    /// assert_eq!(delayed.states().len(), 3 * figure.states().len());
    /// # Ok::<(), maxplay::Exhausted>(())
    /// ```
    pub fn delay_construction(&self, k: u32, budget: &Budget) -> Result<Self, Exhausted> {
        let source = self.mark(&self.machine, self.markers());
        let width = 2 * k as usize + 1;
        let k = Weight::from(k);
        let steps = source.steps().len().saturating_mul(width).saturating_mul(width);
        let mut meter = budget.meter("building the delay construction");
        meter.hold(source.len().saturating_mul(width), steps.min(1 << 50) * size_of::<Step>())?;
        let at = |q: StateId, delay: Weight| StateId::new(q.index() * width + (delay + k) as usize);
        let mut machine = Machine::new(source.initial.iter().map(|&q| at(q, 0)).collect());
        let mut names = Names::default();
        for (p, i) in source.states().flat_map(|p| (-k..=k).map(move |i| (p, i))) {
            meter.work(width)?;
            names.push(&format!("{}[{}]", self.state_name(p), self.unit().show(self.signed(i))));
            let steps = source.from(p).iter().flat_map(|&Step { letter, to, weight }| {
                (-k..=k).map(move |j| Step { letter, to: at(to, j), weight: i + weight - j })
            });
            machine.push_state(i == 0 && source.accepts(p), steps);
        }
        Ok(self.derive(&format!("{}-delay construction", self.unit().show(k)), machine, names))
    }

    /// The reachable part of the paper's P(N): one successor for each letter and weight.
    pub fn subset_construction(&self, budget: &Budget) -> Result<Self, Exhausted> {
        let source = self.mark(&self.machine, self.markers());
        let mut meter = budget.meter("building the subset construction");
        let mut sets = SetTable::default();
        let mut machine = Machine::rooted();
        sets.intern(&source.start_runs());
        while machine.len() < sets.len() {
            let set = sets.get(StateId::new(machine.len()));
            let accepting = source.best_accepting(set).is_some();
            let mut out: Vec<Step> =
                set.iter().flat_map(|run| source.from(run.state)).copied().collect();
            out.sort_unstable_by_key(|step| (step.letter, Reverse(step.weight), step.to));
            out.dedup();
            let mut steps = Vec::new();
            for group in out.chunk_by(|a, b| a.letter == b.letter && a.weight == b.weight) {
                let targets: Vec<_> = group.iter().map(|step| Run::new(step.to, 0)).collect();
                steps.push(Step { to: sets.intern(&targets), ..group[0] });
            }
            steps.sort_by_key(|step| (step.letter, step.to));
            steps.dedup_by_key(|step| (step.letter, step.to));
            machine.push_state(accepting, steps);
            meter.work(out.len())?;
            meter.hold(sets.len(), 2 * sets.bytes() + machine.bytes())?;
        }
        let names = name_each(&machine.states().collect::<Vec<_>>(), |&id| {
            let members: Vec<_> = sets.get(id).iter().map(|r| self.state_name(r.state)).collect();
            format!("{{{}}}", members.join(" "))
        });
        Ok(self.derive("subset construction", machine, names))
    }

    /// Every weight multiplied by `factor`.
    pub fn scale(&self, factor: Weight) -> Result<Self, LimitError> {
        for weight in self.all_weights() {
            LimitError::check_weight(i128::from(self.signed(weight)) * i128::from(factor))?;
        }
        Ok(self.times(factor, &format!("weights times {factor}")))
    }

    /// The caller makes sure that no weight overflows.
    pub(crate) fn times(&self, factor: Weight, what: &str) -> Self {
        let machine = self.machine.clone().map_weights(|_, step| step.weight * factor);
        let ends = self.ends_with(machine.len(), |state, weight| Some((state, weight * factor)));
        self.alike(what, machine, self.state_names.clone(), ends)
    }

    /// The same values, counted in a place that is no coarser.
    pub(crate) fn with_places(&self, places: u32) -> Result<Cow<'_, Self>, Exhausted> {
        if places == self.places {
            return Ok(Cow::Borrowed(self));
        }
        let factor = Weight::pow(10, places - self.places);
        if self.heaviest().saturating_mul(factor) >= 1 << 40 {
            return Err(Exhausted::Overflow);
        }
        Ok(Cow::Owned(Self { places, ..self.times(factor, "") }))
    }

    /// The greatest distance of a weight from 0.
    pub(crate) fn heaviest(&self) -> Weight {
        self.mark(&self.machine, self.markers()).heaviest()
    }
}
