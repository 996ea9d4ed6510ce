//! A witness that an automaton is not determinizable, and its check by evaluating words.
//!
//! A deterministic run through a repeated word is periodic in the end, so each loop adds its own rate
//! whatever follows. Rates that do not add up are therefore a proof. This goes beyond the paper, where
//! `thm:semi-det` gives only the search for a yes.

use std::collections::BTreeMap;
use std::fmt;

use super::lemma::{self, Lemma};
use super::limits::limit_number;
use super::loops::{Loop, Mean, Stepper, Stretch, WordMatrix};
use super::onset::Onset;
use crate::automaton::{Automaton, LetterId, Machine, StateId};
use crate::budget::{Exhausted, Meter};

/// The change in a word's value for each repetition of a loop, as an exact fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rate(pub(super) Mean);

impl Rate {
    /// The numerator and the positive denominator, in lowest terms.
    pub fn fraction(self) -> (i128, i128) {
        self.0.into_raw()
    }

    /// In the automaton's own signs and numbers.
    pub(crate) fn shown(self, automaton: &Automaton) -> String {
        lemma::shown(automaton, self.0)
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        *self.0.numer() as f64 / *self.0.denom() as f64
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One loop of a [`Pumping`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PumpedLoop {
    /// The letters between the previous loop, or the start, and this one.
    pub prefix: Vec<LetterId>,
    /// The word that is repeated.
    pub word: Vec<LetterId>,
    /// An ending, played straight after this loop, with which it gains `rate`.
    pub suffix: Vec<LetterId>,
    /// The best rate of this loop, with the earlier loops repeated a fixed number of times.
    pub rate: Rate,
    /// That number must be at least this, for this loop.
    pub settled: usize,
}

/// Words whose values grow in a way that no deterministic automaton can match.
///
/// In a deterministic automaton, repeating every loop n times and ending on `suffix` would gain
/// the sum of the loops' rates for each n. Here it gains only `joint_rate`. Rates are in
/// max-plus signs; [`Pumping::explain`] gives them in the automaton's own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pumping {
    /// At least one loop, in the order in which they are read.
    pub loops: Vec<PumpedLoop>,
    /// The ending after the last loop.
    pub suffix: Vec<LetterId>,
    /// The gain for each n when all loops are repeated n times.
    pub joint_rate: Rate,
}

/// The best of something for each state that has a run.
type Best<T> = BTreeMap<StateId, T>;

fn keep_best<T: Ord + Copy>(entries: impl Iterator<Item = (StateId, T)>) -> Best<T> {
    let mut best = Best::new();
    for (state, value) in entries {
        best.entry(state).and_modify(|known: &mut T| *known = value.max(*known)).or_insert(value);
    }
    best
}

impl Pumping {
    /// Works out the rates along `pieces`; `None` unless evaluating words confirms them.
    pub(super) fn from_pieces(
        machine: &Machine,
        pieces: &[Stretch],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Exhausted> {
        let distances = machine.distances();
        let mut rates: Best<Mean> = machine.initial.iter().map(|&q| (q, Mean::from(0))).collect();
        let mut loops = Vec::new();
        let mut letters = Vec::new();
        for piece in pieces {
            match piece {
                Stretch::Letter(letter) => {
                    letters.push(*letter);
                    let next = |(&q, &rate): (&StateId, &Mean)| {
                        machine.on(q, *letter).iter().map(move |s| (s.to, rate))
                    };
                    rates = keep_best(rates.iter().flat_map(next));
                }
                Stretch::Loop(word, pumped) => {
                    let best = pumped.best_mean();
                    let fastest = (0..pumped.states.len()).filter(|&at| pumped.means[at] == best);
                    let ends =
                        fastest.flat_map(|at| pumped.reach[at].ones()).map(|at| pumped.states[at]);
                    let (Some(best), Some(end)) = (best, ends.min_by_key(|q| distances[q.index()]))
                    else {
                        return Ok(None);
                    };
                    loops.push(PumpedLoop {
                        prefix: std::mem::take(&mut letters),
                        word: word.repeat(pumped.period),
                        suffix: machine.shortest_suffix(end, &distances),
                        rate: Rate(best * pumped.period as i128),
                        settled: pumped.settled / pumped.period,
                    });
                    rates = rates_after(pumped, &rates);
                }
            }
        }
        let accepted = rates.iter().filter(|(q, _)| machine.accepts(**q));
        let Some(joint) = accepted.map(|(_, &rate)| rate).max() else { return Ok(None) };
        let witness = Self { loops, suffix: letters, joint_rate: Rate(joint) };
        for doublings in [4, 6, 8, 10, 12, 16, 32, 60] {
            if witness.confirmed_at(machine, 1 << doublings, meter)? {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    pub(crate) fn without_markers(mut self, automaton: &Automaton) -> Self {
        let keeps = |&a: &LetterId| !automaton.is_marker(a) || limit_number(a).is_some();
        for pumped in &mut self.loops {
            pumped.prefix.retain(keeps);
            pumped.suffix.retain(keeps);
        }
        self.suffix.retain(keeps);
        self
    }

    fn sum_of_rates(&self) -> Rate {
        Rate(self.loops.iter().map(|pumped| pumped.rate.0).sum())
    }

    /// Whether going from `n` to `2n` repetitions changes the values as the rates say.
    fn confirmed_at(
        &self,
        machine: &Machine,
        n: u64,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        let gap = Rate(self.sum_of_rates().0 - self.joint_rate.0).to_f64();
        let mut grows_at = |rate: Rate, last: usize, together: bool, suffix: &[LetterId]| {
            let mut value = |n: u64| {
                let parts = self.loops[..=last].iter().enumerate().flat_map(|(at, pumped)| {
                    let times = if together || at == last { n } else { pumped.settled as u64 };
                    [(&pumped.prefix[..], 1), (&pumped.word[..], times)]
                });
                evaluate(machine, parts.chain([(suffix, 1)]), meter)
            };
            let (Some(once), Some(twice)) = (value(n)?, value(2 * n)?) else { return Ok(false) };
            let slope = (twice - once) as f64 / n as f64;
            Ok((slope - rate.to_f64()).abs() < gap / 16.0)
        };
        for (at, pumped) in self.loops.iter().enumerate() {
            if n < pumped.settled as u64 || !grows_at(pumped.rate, at, false, &pumped.suffix)? {
                return Ok(false);
            }
        }
        grows_at(self.joint_rate, self.loops.len() - 1, true, &self.suffix)
    }

    /// The witness in the automaton's own letters and signs, one line of text at a time.
    ///
    /// ```
    /// let automaton = maxplay::gallery::automaton("max-count").unwrap();
    /// let answer = maxplay::least_delay(&automaton, None, &maxplay::Budget::default());
    /// let lines = answer.witness.unwrap().explain(&automaton);
    /// assert_eq!(lines[2], "The value of (a)^n (b)^n changes by 1 for each n.");
    /// ```
    pub fn explain(&self, automaton: &Automaton) -> Vec<String> {
        let shown = |rate: Rate| rate.shown(automaton);
        let growths = Lemma::new(automaton, &self.clone().into()).growths;
        let line = |last: usize, together: bool, suffix: &[LetterId], rate: Rate| {
            let parts = self.loops[..=last].iter().enumerate().flat_map(|(at, pumped)| {
                let times =
                    if together || at == last { "n".into() } else { pumped.settled.to_string() };
                [
                    automaton.spell(&pumped.prefix),
                    format!("({})^{times}", automaton.spell(&pumped.word)),
                ]
            });
            let parts: Vec<_> =
                parts.chain([automaton.spell(suffix)]).filter(|p| !p.is_empty()).collect();
            let growth = &growths[if together { last + 1 } else { last }];
            let when = match growth.onset {
                Onset::Steady { from: 1, period: 1, seen_until: None } => String::new(),
                Onset::Steady { from, period: 1, seen_until: None } => {
                    format!(", from n = {from} on")
                }
                Onset::Steady { from, period, seen_until: None } => {
                    format!(", from n = {from} on and on average over {period} steps")
                }
                _ => ", on average and in the long run".into(),
            };
            format!("The value of {} changes by {} for each n{when}.", parts.join(" "), shown(rate))
        };
        let singly =
            self.loops.iter().enumerate().map(|(at, l)| line(at, false, &l.suffix, l.rate));
        let mut lines: Vec<_> = singly.collect();
        lines.push(line(self.loops.len() - 1, true, &self.suffix, self.joint_rate));
        lines.push(if self.loops.len() == 1 {
            "A deterministic automaton pays for a loop before it sees the ending, so both rates would be equal.".into()
        } else {
            format!("In a deterministic automaton the rates of loops add up, which would make {}.", shown(self.sum_of_rates()))
        });
        lines
    }
}

/// The best total rate to each state, after one more loop.
fn rates_after(pumped: &Loop, rates: &Best<Mean>) -> Best<Mean> {
    let spread = |entries: Vec<(usize, Mean)>| {
        let mut best = vec![None; pumped.states.len()];
        for (from, rate) in entries {
            for to in pumped.reach[from].ones() {
                best[to] = best[to].max(Some(rate));
            }
        }
        best.into_iter().enumerate().filter_map(|(at, rate)| Some((at, rate?)))
    };
    let entering =
        pumped.states.iter().enumerate().filter_map(|(at, q)| Some((at, *rates.get(q)?)));
    let gaining = spread(entering.collect())
        .filter_map(|(at, rate)| Some((at, rate + pumped.means[at]? * pumped.period as i128)));
    spread(gaining.collect()).map(|(at, rate)| (pumped.states[at], rate)).collect()
}

/// The value of a word given as parts with counts. Long repetitions go by squaring.
fn evaluate<'a>(
    machine: &Machine,
    parts: impl Iterator<Item = (&'a [LetterId], u64)>,
    meter: &mut Meter,
) -> Result<Option<i128>, Exhausted> {
    let mut sums: PumpingSums = machine.initial.iter().map(|&q| (q, 0)).collect();
    for (word, count) in parts {
        let letters = count.saturating_mul(word.len() as u64);
        if !count.is_power_of_two() || count <= 256 || letters <= (sums.len() as u64).pow(2) {
            repeat_by_letters(machine, &mut sums, word, count, meter)?;
        } else if let Some(after) = repeat_by_squaring(machine, &sums, word, count, meter)? {
            sums = after;
        } else {
            return Ok(None);
        }
    }
    Ok(sums.into_iter().filter(|&(q, _)| machine.accepts(q)).map(|(_, sum)| sum).max())
}

/// The best sum of a run to each state that has one.
type PumpingSums = Vec<(StateId, i128)>;

fn repeat_by_letters(
    machine: &Machine,
    sums: &mut PumpingSums,
    word: &[LetterId],
    count: u64,
    meter: &mut Meter,
) -> Result<(), Exhausted> {
    let mut best = vec![None; machine.len()];
    let mut reached = Vec::new();
    for &letter in (0..count).flat_map(|_| word) {
        meter.work(sums.len())?;
        for (state, sum) in sums.drain(..) {
            for step in machine.on(state, letter) {
                let known = &mut best[step.to.index()];
                if known.is_none() {
                    reached.push(step.to);
                }
                *known = Some(sum + i128::from(step.weight)).max(*known);
            }
        }
        for state in reached.drain(..) {
            if let Some(sum) = best[state.index()].take() {
                sums.push((state, sum));
            }
        }
    }
    Ok(())
}

/// `count` is a power of two. `None` if the word involves too many states.
fn repeat_by_squaring(
    machine: &Machine,
    sums: &PumpingSums,
    word: &[LetterId],
    count: u64,
    meter: &mut Meter,
) -> Result<Option<PumpingSums>, Exhausted> {
    let from = sums.iter().map(|&(state, _)| state);
    let Some(WordMatrix { states, rows, .. }) =
        WordMatrix::new(&mut Stepper::new(machine), from, word, meter)?
    else {
        return Ok(None);
    };
    let _room = meter.scratch(2 * states.len().pow(2) * size_of::<Option<i128>>())?;
    let mut matrix = vec![vec![None; states.len()]; states.len()];
    for (dense, row) in matrix.iter_mut().zip(rows) {
        for (to, weight) in row {
            dense[to] = Some(weight.into());
        }
    }

    for _ in 0..count.ilog2() {
        let mut square = Vec::with_capacity(states.len());
        for row in &matrix {
            meter.work(states.len().pow(2))?;
            square.push(times(row, &matrix));
        }
        matrix = square;
    }

    let before = (0..states.len()).map(|at| sums.get(at).map(|&(_, sum)| sum)).collect();
    let after = states.into_iter().zip(times(&before, &matrix));
    Ok(Some(after.filter_map(|(state, sum)| Some((state, sum?))).collect()))
}

type Row = Vec<Option<i128>>;

fn times(row: &Row, matrix: &[Row]) -> Row {
    let mut product = vec![None; row.len()];
    for (first, onward) in row.iter().zip(matrix) {
        let Some(first) = first else { continue };
        for (best, rest) in product.iter_mut().zip(onward) {
            *best = rest.map(|rest| first + rest).max(*best);
        }
    }
    product
}
