//! One word on both automata at once: a best run in each, with its sums, and the gap between them.

use std::collections::BTreeMap;

use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, StateId, Unit};

/// A run after a prefix of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunPoint {
    pub state: StateId,
    /// In the automaton's own signs, with its initial weight.
    pub sum: i128,
}

/// A best accepting run. If there is none, a best run on as much of the word as can be read.
#[derive(Clone, Debug)]
pub struct RunTrace {
    /// One for each prefix, the empty one first.
    pub points: Vec<RunPoint>,
    /// With the final weight; `None` if the word is not accepted.
    pub value: Option<i128>,
}

#[derive(Clone, Debug)]
pub struct PairTrace {
    pub word: Vec<String>,
    /// The original's run, and the construction's.
    pub runs: [RunTrace; 2],
    /// What all sums count in.
    pub unit: Unit,
}

impl PairTrace {
    pub fn new(original: &Automaton, other: &Automaton, word: &[String]) -> Self {
        let places = original.places.max(other.places);
        let runs = [RunTrace::new(original, word, places), RunTrace::new(other, word, places)];
        Self { word: word.to_vec(), runs, unit: Unit::decimal(places) }
    }

    /// As `new`, but the original's run is the one that has the construction's weight on most letters.
    pub fn shadowing(original: &Automaton, other: &Automaton, word: &[String]) -> Self {
        let mut trace = Self::new(original, other, word);
        if let Some(shadow) = RunTrace::closest(original, word, &trace.runs[1], trace.unit.places) {
            trace.runs[0] = shadow;
        }
        trace
    }

    /// The construction's sum less the original's, after this many letters.
    pub fn gap(&self, length: usize) -> Option<i128> {
        let [original, other] = &self.runs;
        Some(other.points.get(length)?.sum - original.points.get(length)?.sum)
    }

    /// The same for the word's two values.
    pub fn final_gap(&self) -> Option<i128> {
        let [original, other] = &self.runs;
        Some(other.value? - original.value?)
    }

    /// A gap with its sign, such as `+2`.
    pub fn show_gap(&self, gap: i128) -> String {
        format!("{}{}", if gap > 0 { "+" } else { "" }, self.unit.show(gap))
    }
}

/// The way to a state on which the fewest weights differ from those of another run.
#[derive(Clone, Copy)]
struct ClosestWay {
    misses: usize,
    sum: i128,
    from: StateId,
}

impl RunTrace {
    /// The accepting run on `word` whose weights differ least often from those of `model`.
    fn closest(automaton: &Automaton, word: &[String], model: &Self, places: u32) -> Option<Self> {
        let scale = 10i128.pow(places - automaton.places) * i128::from(automaton.signed(1));
        let enter = |&state: &StateId| {
            let sum = i128::from(automaton.ends.initial(state)) * scale;
            (state, ClosestWay { misses: 0, sum, from: state })
        };
        let mut layers = vec![automaton.initial().iter().map(enter).collect::<BTreeMap<_, _>>()];
        for (at, name) in word.iter().enumerate() {
            let letter = automaton.letter(name)?;
            let paid = model.points.get(at + 1)?.sum - model.points[at].sum;
            let mut next: BTreeMap<StateId, ClosestWay> = BTreeMap::new();
            for (&from, way) in &layers[at] {
                for step in automaton.machine.on(from, letter) {
                    let weight = i128::from(step.weight) * scale;
                    let misses = way.misses + usize::from(weight != paid);
                    if next.get(&step.to).is_none_or(|known| misses < known.misses) {
                        next.insert(step.to, ClosestWay { misses, sum: way.sum + weight, from });
                    }
                }
            }
            layers.push(next);
        }

        let ends = layers[word.len()].iter().filter(|&(&state, _)| automaton.is_accepting(state));
        let (&last, way) = ends.min_by_key(|(_, way)| way.misses)?;
        let value = way.sum + i128::from(automaton.ending(last)?) * scale;
        let mut points = Vec::new();
        let mut state = last;
        for layer in layers.iter().rev() {
            points.push(RunPoint { state, sum: layer[&state].sum });
            state = layer[&state].from;
        }
        points.reverse();
        Some(Self { points, value: Some(value) })
    }
    fn new(automaton: &Automaton, word: &[String], places: u32) -> Self {
        let machine = &automaton.machine;
        let enter = |&state: &StateId| Run::new(state, automaton.ends.initial(state));
        let mut layers: Vec<Vec<Run>> = vec![automaton.initial().iter().map(enter).collect()];
        let mut letters: Vec<LetterId> = Vec::new();
        for name in word {
            let Some(letter) = automaton.letter(name) else { break };
            let runs = &layers[letters.len()];
            // A last `$` may stand for the final weights, and moves no run.
            let next = if automaton.is_marker(letter) {
                runs.clone()
            } else {
                machine.advance(runs, letter)
            };
            if next.is_empty() {
                break;
            }
            layers.push(next);
            letters.push(letter);
        }

        let is_whole = letters.len() == word.len();
        let ending = |run: &Run| if is_whole { automaton.best_ending(&[*run]) } else { None };
        let promise = |run: &&Run| (ending(run), automaton.is_useful(run.state), run.weight());
        let Some(&last) = layers[letters.len()].iter().max_by_key(promise) else {
            return Self { points: Vec::new(), value: None };
        };

        let mut runs = vec![last];
        for (layer, &letter) in layers.iter().zip(&letters).rev() {
            let later = runs[runs.len() - 1];
            runs.push(machine.best_way_to(layer, letter, later.state).map_or(later, |way| way.0));
        }
        let scale = 10i128.pow(places - automaton.places) * i128::from(automaton.signed(1));
        let point =
            |run: &Run| RunPoint { state: run.state, sum: i128::from(run.weight()) * scale };
        let value = ending(&last).map(|value| i128::from(value) * scale);
        Self { points: runs.iter().rev().map(point).collect(), value }
    }
}
