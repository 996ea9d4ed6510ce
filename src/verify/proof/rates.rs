//! That no deterministic automaton has the same values.
//!
//! A deterministic automaton gains at one rate on a repeated word, whatever follows, so that must be
//! the best rate among all states that the repetitions reach. The rates of several loops add up. An
//! accepted word therefore needs a run that attains the best rate of every loop.
//!
//! A limit is a new letter, whose matrix is the limit of the powers of its word. A determinizer would
//! extend to that letter, so a word that uses it still refutes the original.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::WordPart;
use super::flaw::{Rejection, flaw};
use super::matrix::{self, Matrix, SparseRow};
use crate::automaton::constructions::Numbering;
use crate::automaton::{Automaton, LetterId, Machine, StateId};
use crate::budget::Meter;

/// Where the runs are, after a part of the word.
struct Reached {
    all: BTreeSet<usize>,
    /// Those that have attained the best rate of every loop so far.
    fastest: BTreeSet<usize>,
}

pub fn check(automaton: &Automaton, word: &[WordPart], meter: &mut Meter) -> Result<(), Rejection> {
    let machine = automaton.plain_part();
    let mut reader = WordReader { machine, limits: HashMap::new(), meter };
    let initial: BTreeSet<_> = machine.initial.iter().map(|state| state.index()).collect();
    let mut reached = Reached { all: initial.clone(), fastest: initial };
    for (at, part) in word.iter().enumerate() {
        let after = match part {
            WordPart::Loop(word) => reader.after_loop(&reached, word),
            _ => reader.after_once(&reached, part),
        };
        reached = after.map_err(|why| why.at(format!("part {} of the word", at + 1)))?;
    }

    let accepts = |&state: &usize| machine.accepts(StateId::new(state));
    if !reached.all.iter().any(accepts) {
        return Err(flaw("the automaton does not accept the word"));
    }
    if reached.fastest.iter().any(accepts) {
        return Err(flaw("an accepting run attains the best rate of every loop"));
    }
    Ok(())
}

struct WordReader<'a> {
    machine: &'a Machine,
    /// The matrix of each limit that has been met, by its word.
    limits: HashMap<&'a [WordPart], Matrix>,
    meter: &'a mut Meter,
}

impl<'a> WordReader<'a> {
    /// The best sums after `word`, which has no loop.
    fn read(&mut self, mut sums: SparseRow, word: &'a [WordPart]) -> Result<SparseRow, Rejection> {
        for part in word {
            sums = match part {
                WordPart::Letter(letter) => self.read_letter(&sums, *letter)?,
                WordPart::Limit(inner) => {
                    self.add_limit(inner)?;
                    matrix::times(&sums, &self.limits[&inner[..]], self.meter)?
                }
                WordPart::Loop(_) => return Err(flaw("a loop lies within another part")),
            };
        }
        Ok(sums)
    }

    fn read_letter(&mut self, sums: &SparseRow, letter: LetterId) -> Result<SparseRow, Rejection> {
        self.meter.work(1)?;
        let mut next = SparseRow::new();
        for (&from, sum) in sums {
            let steps = self.machine.on(StateId::new(from), letter);
            self.meter.work(steps.len())?;
            for step in steps {
                matrix::improve(&mut next, step.to.index(), sum + i128::from(step.weight))?;
            }
        }
        Ok(next)
    }

    fn add_limit(&mut self, word: &'a [WordPart]) -> Result<(), Rejection> {
        self.meter.work(size(word))?;
        if self.limits.contains_key(word) {
            return Ok(());
        }
        let no_cycle = || flaw("the word of a limit has no cycle");
        if word.is_empty() {
            return Err(no_cycle());
        }

        let states = self.machine.len();
        self.hold(states * (self.limits.len() + 6), states)?;
        let mut rows = Matrix::new();
        for from in 0..states {
            rows.push(self.read(matrix::unit(from), word)?);
        }
        let limit = matrix::limit(&rows, self.meter)?.ok_or_else(no_cycle)?;
        self.limits.insert(word, limit);
        Ok(())
    }

    fn hold(&mut self, rows: usize, columns: usize) -> Result<(), Rejection> {
        Ok(self.meter.hold(columns, rows.saturating_mul(columns).saturating_mul(40))?)
    }

    /// After a letter or a limit.
    fn after_once(&mut self, before: &Reached, part: &'a WordPart) -> Result<Reached, Rejection> {
        let row = |states: &BTreeSet<usize>| states.iter().map(|&state| (state, 0)).collect();
        let word = std::slice::from_ref(part);
        let all = self.read(row(&before.all), word)?;
        let fastest = self.read(row(&before.fastest), word)?;
        Ok(Reached { all: all.into_keys().collect(), fastest: fastest.into_keys().collect() })
    }

    /// After many repetitions of `word`.
    fn after_loop(&mut self, before: &Reached, word: &'a [WordPart]) -> Result<Reached, Rejection> {
        if word.is_empty() {
            return Err(flaw("the loop is empty"));
        }
        let (states, rows) = self.loop_matrix(&before.all, word)?;
        let rates = matrix::means(&rows, self.meter)?;
        let reach = self.settled_reach(&rows)?;
        let reached_from = |set: &BTreeSet<usize>| {
            union(&reach, (0..states.len()).filter(|&at| set.contains(&states[at])))
        };

        let all = reached_from(&before.all);
        let Some(best) = all.ones().filter_map(|at| rates[at]).max() else {
            return Err(flaw("no run can repeat the loop"));
        };
        let contenders = reached_from(&before.fastest);
        let fastest = union(&reach, contenders.ones().filter(|&at| rates[at] == Some(best)));

        let as_states = |set: FixedBitSet| set.ones().map(|at| states[at]).collect();
        Ok(Reached { all: as_states(all), fastest: as_states(fastest) })
    }

    /// The states that repetitions of `word` reach from `starts`, and its matrix on their positions.
    fn loop_matrix(
        &mut self,
        starts: &BTreeSet<usize>,
        word: &'a [WordPart],
    ) -> Result<(Vec<usize>, Matrix), Rejection> {
        let mut met = Numbering::new();
        for &state in starts {
            met.number(state);
        }
        let mut rows = Matrix::new();
        while let Some(&from) = met.keys.get(rows.len()) {
            let mut row = SparseRow::new();
            for (to, sum) in self.read(matrix::unit(from), word)? {
                row.insert(met.number(to).index(), sum);
            }
            rows.push(row);
            self.hold(2 * rows.len(), met.keys.len())?;
        }
        Ok((met.keys, rows))
    }

    /// Which positions a power of the word connects, where its square connects the same.
    fn settled_reach(&mut self, rows: &Matrix) -> Result<Vec<FixedBitSet>, Rejection> {
        let mut reach = Vec::new();
        for row in rows {
            let mut targets = FixedBitSet::with_capacity(rows.len());
            targets.extend(row.keys().copied());
            reach.push(targets);
        }

        // Powers that settle at all have done so at the square of the size.
        for _ in 0..2 * rows.len().max(1).ilog2() + 4 {
            let mut square = Vec::new();
            for row in &reach {
                self.meter.work(rows.len())?;
                square.push(union(&reach, row.ones()));
            }
            if square == reach {
                return Ok(reach);
            }
            reach = square;
        }
        Err(flaw(
            "the states that the loop connects keep changing; write a power of it as the loop",
        ))
    }
}

/// The letters of a word, with each repeated stretch counted once.
fn size(word: &[WordPart]) -> usize {
    let of = |part: &WordPart| match part {
        WordPart::Letter(_) => 1,
        WordPart::Loop(inner) | WordPart::Limit(inner) => size(inner),
    };
    word.iter().map(of).sum()
}

fn union(rows: &[FixedBitSet], members: impl Iterator<Item = usize>) -> FixedBitSet {
    let mut all = FixedBitSet::with_capacity(rows.len());
    for member in members {
        all.union_with(&rows[member]);
    }
    all
}
