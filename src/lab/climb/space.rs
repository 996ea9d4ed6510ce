//! The automata among which a climb moves, and its small changes to them.

use std::ops::RangeInclusive;

use super::dice::Dice;
use crate::automaton::{Automaton, EndWeights, LetterId, Machine, StateId, Step, Weight};
use crate::lab::Shape;
use crate::lab::shrink::coarsest;

/// An automaton without its names, in a form that is quick to change.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    initial: Vec<bool>,
    accepting: Vec<bool>,
    /// Sorted, in max-plus signs.
    steps: Vec<(StateId, Step)>,
}

impl Candidate {
    pub fn of(automaton: &Automaton) -> Self {
        Self {
            initial: automaton.states().map(|state| automaton.initial().contains(&state)).collect(),
            accepting: automaton.states().map(|state| automaton.is_accepting(state)).collect(),
            steps: automaton.machine.sourced_steps().collect(),
        }
    }

    fn states(&self) -> usize {
        self.initial.len()
    }

    /// The simpler candidates that one change leads to: without a step or an initial mark.
    pub fn simplifications(&self) -> Vec<Self> {
        let mut simpler = Vec::new();
        for at in 0..self.steps.len() {
            let mut fewer = self.clone();
            fewer.steps.remove(at);
            simpler.push(fewer);
        }
        for at in (0..self.states()).filter(|&at| self.initial[at]) {
            let mut fewer = self.clone();
            fewer.initial[at] = false;
            simpler.push(fewer);
        }
        simpler
    }
}

/// All automata of one number of states within a shape.
pub struct Space {
    /// It gives the names, the semiring and any initial and final weights.
    template: Automaton,
    /// In max-plus signs.
    weights: RangeInclusive<Weight>,
    successors: usize,
    all_accepting: bool,
}

impl Space {
    /// `model` has at most so many states, and at most the shape's letters.
    pub fn new(shape: &Shape, states: usize, model: &Automaton) -> Self {
        let mut machine = model.machine.clone();
        let mut names = model.state_names.clone();
        while machine.len() < states {
            names.push(&format!("s{}", machine.len()));
            machine.push_state(shape.all_accepting, []);
        }
        let mut template = model.alike("", machine, names, model.ends.clone());
        for letter in 'a'..='z' {
            if template.letter_names.len() < shape.letters as usize {
                template.letter_names.intern(&letter.to_string());
            }
        }

        let most = Weight::from(shape.max_weight);
        let weights = match shape.unsigned {
            Some(_) if model.signed(1) > 0 => 0..=most,
            Some(_) => -most..=0,
            None => -most..=most,
        };
        let successors = shape.successors as usize;
        Self { template, weights, successors, all_accepting: shape.all_accepting }
    }

    pub fn states(&self) -> usize {
        self.template.machine.len()
    }

    /// A candidate with no more states, to which useless ones are added.
    pub fn padded(&self, candidate: &Candidate) -> Candidate {
        let mut padded = candidate.clone();
        padded.initial.resize(self.states(), false);
        padded.accepting.resize(self.states(), self.all_accepting);
        padded
    }

    pub fn random(&self, dice: &mut Dice) -> Candidate {
        let empty = Candidate { initial: vec![true], accepting: vec![true], steps: Vec::new() };
        let mut candidate = self.padded(&empty);
        for accepts in &mut candidate.accepting {
            *accepts |= dice.below(2) == 0;
        }
        for _ in 0..self.states() * self.template.letter_names.len() {
            let step = self.random_step(dice);
            self.insert(&mut candidate, step, dice);
        }
        candidate
    }

    pub fn automaton(&self, candidate: &Candidate) -> Automaton {
        let marked = |marks: &[bool]| -> Vec<_> {
            self.template.states().filter(|state| marks[state.index()]).collect()
        };
        let mut machine = Machine::new(marked(&candidate.initial));
        machine.reserve(self.states(), candidate.steps.len());
        let mut rest = &candidate.steps[..];
        for state in self.template.states() {
            let (leaving, later) = rest.split_at(rest.partition_point(|&(from, _)| from == state));
            machine.push_state(
                candidate.accepting[state.index()],
                leaving.iter().map(|&(_, step)| step),
            );
            rest = later;
        }

        let ends = &self.template.ends;
        let initial: Vec<_> = machine.initial.iter().map(|&q| (q, ends.initial(q))).collect();
        let last: Vec<_> =
            marked(&candidate.accepting).iter().map(|&q| (q, ends.last(q))).collect();
        let ends = EndWeights::new(self.states(), &initial, &last);
        coarsest(self.template.alike("", machine, self.template.state_names.clone(), ends))
    }

    /// One to three small changes.
    pub fn neighbour(&self, candidate: &Candidate, dice: &mut Dice) -> Candidate {
        let mut changed = candidate.clone();
        let changes = [1, 1, 1, 2, 2, 3][dice.below(6)];
        for _ in 0..changes {
            self.change(&mut changed, dice);
        }
        changed
    }

    fn change(&self, candidate: &mut Candidate, dice: &mut Dice) {
        let state = dice.below(self.states());
        let (new_from, new) = self.random_step(dice);
        let kind = dice.below(20);
        match kind {
            0 => candidate.initial[state] = !candidate.initial[state],
            1 | 2 => candidate.accepting[state] = self.all_accepting || !candidate.accepting[state],
            3..=6 => self.insert(candidate, (new_from, new), dice),
            _ if candidate.steps.is_empty() => self.insert(candidate, (new_from, new), dice),
            _ => {
                let (from, old) = candidate.steps.remove(dice.below(candidate.steps.len()));
                let replacement = match kind {
                    7..=9 => return,
                    10..=12 => (from, Step { weight: self.other_weight(old.weight, dice), ..old }),
                    13..=15 => (from, Step { to: new.to, ..old }),
                    16 => (from, Step { letter: new.letter, ..old }),
                    17 => (new_from, old),
                    _ => {
                        self.insert(candidate, (from, Step { to: new_from, ..old }), dice);
                        self.lead_through(candidate, new_from, old, dice)
                    }
                };
                self.insert(candidate, replacement, dice);
            }
        }
    }

    /// The second half of a step that now passes through `middle`. If that state is free, the path
    /// just grows longer, which single changes could only do by way of a much worse automaton.
    fn lead_through(
        &self,
        candidate: &mut Candidate,
        middle: StateId,
        old: Step,
        dice: &mut Dice,
    ) -> (StateId, Step) {
        if dice.below(2) == 0 {
            candidate.steps.retain(|&(from, _)| from != middle);
            candidate.accepting[middle.index()] = candidate.accepting[old.to.index()];
        }
        (middle, old)
    }

    fn random_step(&self, dice: &mut Dice) -> (StateId, Step) {
        let from = StateId::new(dice.below(self.states()));
        let letter = LetterId::new(dice.below(self.template.letter_names.len()));
        let to = StateId::new(dice.below(self.states()));
        (from, Step { letter, to, weight: self.random_weight(dice) })
    }

    /// Records mostly use the two extremes, so those come up more often.
    fn random_weight(&self, dice: &mut Dice) -> Weight {
        let low = *self.weights.start();
        let high = *self.weights.end();
        match dice.below(4) {
            0 => low,
            1 => high,
            _ => low + dice.below((high - low + 1) as usize) as Weight,
        }
    }

    fn other_weight(&self, old: Weight, dice: &mut Dice) -> Weight {
        let new = self.random_weight(dice);
        if new != old {
            new
        } else if old < *self.weights.end() {
            old + 1
        } else {
            (old - 1).max(*self.weights.start())
        }
    }

    /// It takes the place of a step to the same state, or of any if the letter has too many.
    fn insert(&self, candidate: &mut Candidate, (from, new): (StateId, Step), dice: &mut Dice) {
        let steps = &mut candidate.steps;
        let start =
            steps.partition_point(|&(state, step)| (state, step.letter) < (from, new.letter));
        let end =
            steps.partition_point(|&(state, step)| (state, step.letter) <= (from, new.letter));
        if let Some(twin) = (start..end).find(|&at| steps[at].1.to == new.to) {
            steps.remove(twin);
        } else if end - start >= self.successors {
            steps.remove(start + dice.below(end - start));
        }
        let place = steps.partition_point(|&known| known < (from, new));
        steps.insert(place, (from, new));
    }
}
