//! An automaton and its claimed determinizer, run side by side.

use super::align::Aligned;
use crate::automaton::constructions::explore;
use crate::automaton::{Automaton, LetterId, Machine, Names, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};

/// The trim part of a deterministic automaton, in the original's letters and signs.
pub struct Candidate<'a> {
    pub original: &'a Automaton,
    pub determinizer: &'a Automaton,
    pub source: &'a Machine,
    pub machine: Machine,
    /// The original's letters, then any that only the determinizer has.
    pub alphabet: Names,
    /// The names of letters that stand for the start and the end of a word.
    pub hidden: &'a [String],
}

impl<'a> Candidate<'a> {
    pub fn new(aligned: &'a Aligned<'a>) -> Self {
        let (original, determinizer) = (&*aligned.original, &*aligned.determinizer);
        let mut alphabet = original.letter_names.clone();
        let letters: Vec<_> = determinizer
            .letter_names
            .iter()
            .map(|name| LetterId::new(alphabet.intern(name)))
            .collect();
        let theirs = determinizer.useful_part();
        let mut machine = Machine::new(theirs.initial.clone());
        for state in theirs.states() {
            let translated = theirs.from(state).iter().map(|step| Step {
                letter: letters[step.letter.index()],
                to: step.to,
                weight: original.signed(determinizer.signed(step.weight)),
            });
            let mut steps: Vec<_> = translated.collect();
            steps.sort_unstable();
            machine.push_state(theirs.accepts(state), steps);
        }
        let source = original.useful_part();
        Self { original, determinizer, source, machine, alphabet, hidden: &aligned.hidden }
    }
}

/// A shortest path to every reachable state.
pub struct Paths {
    pub order: Vec<StateId>,
    pub came_from: Vec<Option<(StateId, Step)>>,
}

impl Paths {
    pub fn new(machine: &Machine) -> Self {
        let mut seen = vec![false; machine.len()];
        machine.initial.iter().for_each(|state| seen[state.index()] = true);
        let mut paths =
            Self { order: machine.initial.clone(), came_from: vec![None; machine.len()] };
        let mut next = 0;
        while let Some(&from) = paths.order.get(next) {
            next += 1;
            for &step in machine.from(from) {
                if !std::mem::replace(&mut seen[step.to.index()], true) {
                    paths.came_from[step.to.index()] = Some((from, step));
                    paths.order.push(step.to);
                }
            }
        }
        paths
    }

    pub fn word_to(&self, state: StateId) -> Vec<LetterId> {
        let back = std::iter::successors(self.came_from[state.index()], |(from, _)| {
            self.came_from[from.index()]
        });
        let mut word: Vec<_> = back.map(|(_, step)| step.letter).collect();
        word.reverse();
        word
    }
}

/// Pairs of states. A step weighs the original's weight less the determinizer's, each times
/// its factor at a ratio.
pub struct Product {
    pub machine: Machine,
    pub paths: Paths,
}

impl Product {
    /// The product, which is trim, or a word that only the original accepts.
    pub fn new(
        candidate: &Candidate<'_>,
        (hers, his): (Weight, Weight),
        budget: &Budget,
    ) -> Result<Result<Self, Vec<LetterId>>, Exhausted> {
        let (source, theirs) = (candidate.source, &candidate.machine);
        for (machine, factor) in [(source, his), (theirs, hers)] {
            machine
                .heaviest()
                .checked_mul(factor)
                .filter(|&most| most < 1 << 60)
                .ok_or(Exhausted::Overflow)?;
        }
        let roots = source.initial.iter().map(|&q| (q, theirs.initial.first().copied()));
        let (machine, pairs) = explore(roots, budget, |&(q, d), numbering, steps| {
            let Some(d) = d else { return false };
            for step in source.from(q) {
                let beside = theirs.on(d, step.letter).first();
                let to = numbering.number((step.to, beside.map(|other| other.to)));
                steps.push(Step {
                    to,
                    weight: step.weight * his - beside.map_or(0, |other| other.weight * hers),
                    ..*step
                });
            }
            source.accepts(q) && theirs.accepts(d)
        })?;
        let paths = Paths::new(&machine);
        let missed = |pair: &&StateId| {
            let (q, d) = pairs[pair.index()];
            d.is_none_or(|d| source.accepts(q) && !theirs.accepts(d))
        };
        Ok(match paths.order.iter().find(missed) {
            Some(&pair) => {
                let rest = source.shortest_suffix(pairs[pair.index()].0, &source.distances());
                Err([paths.word_to(pair), rest].concat())
            }
            None => Ok(Self { machine, paths }),
        })
    }
}
