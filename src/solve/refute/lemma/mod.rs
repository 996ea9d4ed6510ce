//! A witness as a person reads it: a few families of words, their values, and the contradiction.
//!
//! A limit letter is written out as a power, with a count so large that the values are those of the
//! limit, plus what the repetitions earn at their best cycle mean.

mod cycles;
mod sentences;

use std::fmt;

use super::Refutation;
use super::limits::{extended, limit_number};
use super::loops::Mean;
use super::onset::{self, FEWEST_VALUES, Family, Onset};
use crate::automaton::powers::Part;
use crate::automaton::{Automaton, LetterId, Weight};
use crate::budget::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Times {
    Fixed(u64),
    /// Of a limit letter.
    Many(u64),
    N,
}

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(count) | Self::Many(count) => count.fmt(f),
            Self::N => f.write_str("n"),
        }
    }
}

/// A word for each n, and how its value grows. Numbers are in max-plus signs.
#[derive(Clone, Debug)]
pub struct Growth {
    pub word: Vec<Part<Times>>,
    pub rate: Mean,
    pub onset: Onset,
    /// For n = 1, 2 and so on.
    pub values: Vec<Option<i128>>,
}

#[derive(Clone, Debug)]
pub struct Lemma {
    /// One for each loop by itself, and a last one for all together.
    pub growths: Vec<Growth>,
    /// The limit letters that are used, each as the power that stands for it.
    pub limits: Vec<Part<Times>>,
    /// False if no count was found at which the powers have reached their limits.
    is_faithful: bool,
}

/// A witness with a count for each limit letter.
struct Counted<'a> {
    refutation: &'a Refutation,
    counts: Vec<u64>,
}

impl<'a> Counted<'a> {
    /// A limit within another is repeated `factor` times as often.
    fn new(refutation: &'a Refutation, factor: u64) -> Option<Self> {
        let mut counts = vec![1u64; refutation.limits.len()];
        for (at, limit) in refutation.limits.iter().enumerate().rev() {
            counts[at] = counts[at].checked_mul(factor)?.checked_mul(limit.period)?;
            for inner in limit.word.iter().filter_map(|&letter| limit_number(letter)) {
                counts[inner] = counts[inner].max(counts[at]);
            }
        }
        counts.iter().all(|&count| count < 1 << 40).then_some(Self { refutation, counts })
    }

    fn limit(&self, at: usize) -> Part<Times> {
        Part::Power(self.parts(&self.refutation.limits[at].word), Times::Many(self.counts[at]))
    }

    fn parts(&self, word: &[LetterId]) -> Vec<Part<Times>> {
        word.iter().map(|&a| limit_number(a).map_or(Part::Letter(a), |at| self.limit(at))).collect()
    }

    /// What the powers in `word` earn beyond their limits.
    fn excess(&self, word: &[LetterId]) -> i128 {
        let of = |at: usize| {
            let limit = &self.refutation.limits[at];
            ((limit.mean + self.excess(&limit.word)) * i128::from(self.counts[at])).to_integer()
        };
        word.iter().filter_map(|&letter| limit_number(letter)).map(of).sum()
    }

    fn growth(&self, (last, together): (usize, bool), plain: &Growth) -> Growth {
        let pumping = &self.refutation.pumping;
        let (mut word, mut once, mut each) = (Vec::new(), 0, 0);
        for (at, pumped) in pumping.loops[..=last].iter().enumerate() {
            let (inner, excess) = (self.parts(&pumped.word), self.excess(&pumped.word));
            word.extend(self.parts(&pumped.prefix));
            once += self.excess(&pumped.prefix);
            if together || at == last {
                word.push(Part::Power(inner, Times::N));
                each += excess;
            } else {
                once += excess * pumped.settled as i128;
                match pumped.settled {
                    1 => word.extend(inner),
                    times => word.push(Part::Power(inner, Times::Fixed(times as u64))),
                }
            }
        }
        let ending = if together { &pumping.suffix } else { &pumping.loops[last].suffix };
        word.extend(self.parts(ending));
        once += self.excess(ending);
        let most = if self.counts.is_empty() { usize::MAX } else { FEWEST_VALUES };
        let values = (1..).zip(&plain.values).map(|(n, value)| Some((*value)? + once + n * each));
        Growth {
            word,
            rate: plain.rate + each,
            onset: plain.onset,
            values: values.take(most).collect(),
        }
    }
}

impl Lemma {
    pub fn new(automaton: &Automaton, refutation: &Refutation) -> Self {
        let (pumping, limits) = (&refutation.pumping, &refutation.limits);
        let with_limits = (!limits.is_empty()).then(|| extended(automaton.plain_part(), limits));
        let machine = with_limits.as_ref().unwrap_or(automaton.plain_part());
        let singly = (0..pumping.loops.len()).map(|last| (last, false));
        let lines: Vec<_> = singly.chain([(pumping.loops.len() - 1, true)]).collect();
        let study = |&(last, together): &(usize, bool)| {
            let (mut loops, mut before) = (Vec::new(), Vec::new());
            for (at, pumped) in pumping.loops[..=last].iter().enumerate() {
                before.extend(&pumped.prefix);
                match together || at == last {
                    true => loops.push((std::mem::take(&mut before), &pumped.word[..])),
                    false => before.extend(pumped.word.repeat(pumped.settled)),
                }
            }
            let (ending, rate) = match together {
                true => (&pumping.suffix, pumping.joint_rate.0),
                false => (&pumping.loops[last].suffix, pumping.loops[last].rate.0),
            };
            let (values, onset) =
                onset::study((automaton, machine), &Family { loops, ending }, rate);
            let values = values.into_iter().map(|value| value.map(Weight::into)).collect();
            Growth { word: Vec::new(), rate, onset, values }
        };
        let plain: Vec<_> = lines.iter().map(study).collect();
        let written = |counted: &Counted<'_>| {
            let growths =
                lines.iter().zip(&plain).map(|(&line, plain)| counted.growth(line, plain));
            let mut lemma =
                Self { growths: growths.collect(), limits: Vec::new(), is_faithful: true };
            let all = (0..limits.len()).map(|at| counted.limit(at));
            lemma.limits =
                all.filter(|limit| lemma.growths.iter().any(|g| has(&g.word, limit))).collect();
            lemma
        };
        let counts = (1..40).map_while(|doublings| Counted::new(refutation, 1 << doublings));
        let faithful =
            counts.map(|counted| written(&counted)).find_map(|lemma| lemma.confirmed(automaton));
        faithful.unwrap_or_else(|| {
            let counts = vec![0; limits.len()];
            Self { is_faithful: false, ..written(&Counted { refutation, counts }) }
        })
    }

    /// Itself, if the words as they are written have the values that the limits promise. Where a
    /// limit accepts nothing, the word still has a value of its own.
    fn confirmed(mut self, automaton: &Automaton) -> Option<Self> {
        let budget = Budget::default();
        for growth in self.growths.iter_mut().filter(|_| !self.limits.is_empty()) {
            for at in (0..growth.values.len()).rev() {
                let value = automaton.value_of_powers(&growth.at(at + 1), &budget).ok()?;
                let value = value.map(|value| value * i128::from(automaton.signed(1)));
                if std::mem::replace(&mut growth.values[at], value)
                    .is_some_and(|v| Some(v) != value)
                {
                    return None;
                }
            }
        }
        Some(self)
    }

    pub fn has_values(&self) -> bool {
        self.is_faithful
    }

    /// What a deterministic automaton would gain for each n on the last family.
    pub fn sum_of_rates(&self) -> Mean {
        self.growths[..self.growths.len() - 1].iter().map(|growth| growth.rate).sum()
    }
}

fn has(word: &[Part<Times>], wanted: &Part<Times>) -> bool {
    word.iter()
        .any(|part| part == wanted || matches!(part, Part::Power(inner, _) if has(inner, wanted)))
}

/// In the automaton's own signs and numbers.
pub fn shown(automaton: &Automaton, amount: Mean) -> String {
    automaton.unit().show_fraction(amount * i128::from(automaton.signed(1)))
}

fn with_n(word: &[Part<Times>], n: u64) -> Vec<Part> {
    let part = |part: &Part<Times>| match part {
        Part::Letter(letter) => Part::Letter(*letter),
        Part::Power(inner, Times::N) => Part::Power(with_n(inner, n), n),
        Part::Power(inner, Times::Fixed(count) | Times::Many(count)) => {
            Part::Power(with_n(inner, n), *count)
        }
    };
    word.iter().map(part).collect()
}

impl Growth {
    pub fn at(&self, n: usize) -> Vec<Part> {
        with_n(&self.word, n as u64)
    }
}
