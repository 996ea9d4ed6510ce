//! From which n on a word with loops gains its rate, and over what period.
//!
//! A best walk through s states can trade its other cycles for copies of its best one. So from
//! n = s² + 2s on, the value of a word with k loops is a maximum of terms, each linear in n on one
//! residue class of a modulus up to sᵏ. None is steeper than the rate. A pattern of period d that holds
//! for 2d·sᵏ further steps meets each term twice, and therefore holds for ever.

use hashbrown::{HashMap, HashSet};

use super::loops::{Mean, Stepper};
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Machine, StateId, Weight};
use crate::solve::tuning::refute::ONSET_STEPS;

/// So many values are worked out, whatever that costs.
pub const FEWEST_VALUES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onset {
    /// From `from` on, every `period` further repetitions add `period` times the rate. That is
    /// proved for all n, unless the work was only enough to see it up to `seen_until`.
    Steady { from: usize, period: usize, seen_until: Option<usize> },
    /// The rate has not set in by this n.
    Later(usize),
}

/// Stretches that are read once, each followed by one that is repeated n times, and an ending.
pub struct WordFamily<'a> {
    pub loops: Vec<(Vec<LetterId>, &'a [LetterId])>,
    pub ending: &'a [LetterId],
}

struct Values<'a> {
    automaton: &'a Automaton,
    family: &'a WordFamily<'a>,
    stepper: Stepper<'a>,
    /// For a loop and a state that enters it: the repetitions so far, and the runs after them. The
    /// first loop is always entered by the same runs, so those go together.
    powers: HashMap<(usize, Option<StateId>), (usize, Vec<Run>)>,
    met: HashSet<(usize, StateId)>,
    steps: u64,
}

impl Values<'_> {
    fn read(&mut self, runs: &mut Vec<Run>, word: &[LetterId]) {
        for &letter in word {
            self.steps += 4 + runs.len() as u64;
            self.stepper.advance(runs, letter);
        }
    }

    fn repeated(&mut self, key: (usize, Option<StateId>), first: &[Run], n: usize) -> Vec<Run> {
        let (done, mut runs) = self.powers.remove(&key).unwrap_or_else(|| (0, first.to_vec()));
        for _ in done..n {
            self.met.extend(runs.iter().map(|run| (key.0, run.state)));
            self.read(&mut runs, self.family.loops[key.0].1);
        }
        self.powers.insert(key, (n, runs.clone()));
        runs
    }

    fn at(&mut self, n: usize) -> Option<Weight> {
        let mut runs = self.automaton.start_runs();
        for (at, (before, _)) in self.family.loops.iter().enumerate() {
            self.read(&mut runs, before);
            if at == 0 {
                runs = self.repeated((at, None), &runs, n);
                continue;
            }
            for entering in std::mem::take(&mut runs) {
                let key = (at, Some(entering.state));
                for run in self.repeated(key, &[Run::new(entering.state, 0)], n) {
                    runs.push(Run::new(run.state, run.weight() + entering.weight()));
                }
            }
            self.steps += runs.len() as u64;
            runs.sort_unstable_by_key(|run| (run.state, -run.weight()));
            runs.dedup_by_key(|run| run.state);
        }
        self.read(&mut runs, self.family.ending);
        self.automaton.best_ending(&runs)
    }

    /// The most states that one loop has involved.
    fn states(&self) -> usize {
        let of = |at: usize| self.met.iter().filter(|met| met.0 == at).count();
        (0..self.family.loops.len()).map(of).max().unwrap_or(0)
    }
}

/// The least period that the second half of the values has, and the n from which they have it.
fn pattern(values: &[Option<Weight>], rate: Mean) -> Option<(usize, usize)> {
    (1..=values.len() / 4).find_map(|period| {
        let gain = rate * period as i128;
        let holds = |&at: &usize| {
            let change = values[at].zip(values[at + period]).map(|(a, b)| i128::from(b - a));
            gain.is_integer() && change == Some(gain.to_integer())
        };
        let first = (0..values.len() - period).rev().take_while(holds).last()?;
        (first < values.len() / 2).then_some((first + 1, period))
    })
}

/// The values for n = 1, 2 and so on, in max-plus signs, and how they settle. `machine` is the
/// automaton's trim part, perhaps with limit letters.
pub fn study(
    (automaton, machine): (&Automaton, &Machine),
    family: &WordFamily<'_>,
    rate: Mean,
) -> (Vec<Option<Weight>>, Onset) {
    let mut source = Values {
        automaton,
        family,
        stepper: Stepper::new(machine),
        powers: HashMap::new(),
        met: HashSet::new(),
        steps: 0,
    };
    let mut values = Vec::new();
    let mut wanted = FEWEST_VALUES;
    loop {
        // Sums must stay far from the end of their range.
        let fits = |values: &[Option<Weight>]| {
            values.last().is_none_or(|v| v.unwrap_or(0).abs() < 1 << 56)
        };
        while values.len() < FEWEST_VALUES
            || (values.len() < wanted && source.steps < ONSET_STEPS && fits(&values))
        {
            values.push(source.at(values.len() + 1));
        }
        let found = pattern(&values, rate);
        let states = source.states();
        let enough = found.map_or(2 * values.len(), |(from, period)| {
            let moduli = states.saturating_pow(family.loops.len() as u32);
            from.max(states * (states + 2)).saturating_add(moduli.saturating_mul(2 * period))
        });
        if values.len() >= enough || values.len() < wanted {
            let seen_until = if values.len() < enough { Some(values.len()) } else { None };
            let steady = |(from, period)| Onset::Steady { from, period, seen_until };
            let onset = found.map_or(Onset::Later(values.len()), steady);
            return (values, onset);
        }
        wanted = enough;
    }
}
