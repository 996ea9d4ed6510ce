//! A witness as a person reads it: a few families of words, their values, and the contradiction.
//!
//! A limit letter is written as a power with a count m. For each n and all large enough m, the
//! value is that of the limit, plus what the repetitions earn at their best cycle mean.

mod counts;
mod cycles;
mod sentences;

pub use self::counts::symbol;
use self::counts::{Nesting, Polynomial};
use super::Refutation;
use super::limits::extended;
use super::loops::Mean;
use super::onset::{self, FEWEST_VALUES, Onset, WordFamily};
use super::pumping::Pumping;
use crate::automaton::powers::Part;
use crate::automaton::{Automaton, Machine};
use crate::budget::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Times {
    Fixed(u64),
    /// The count of a limit letter at this level of nesting.
    Many(usize),
    N,
}

/// A word for each n, and how its value grows. Numbers are in max-plus signs.
#[derive(Clone, Debug)]
pub struct Growth {
    pub word: Vec<Part<Times>>,
    pub rate: Polynomial,
    pub onset: Onset,
    /// For n = 1, 2 and so on, with `counts` for the limits.
    pub values: Vec<Option<i128>>,
    /// The counts of the illustration, one for each level. They are 0 if there is none.
    pub counts: Vec<u64>,
}

#[derive(Clone, Debug)]
pub struct Lemma {
    /// One for each loop by itself, and a last one for all together.
    pub growths: Vec<Growth>,
    /// The limit letters that are used, each as the power that stands for it.
    pub limits: Vec<Part<Times>>,
    /// For each level, the number of which its count must be a multiple.
    periods: Vec<u64>,
}

/// Which loops of a witness are repeated n times.
#[derive(Clone, Copy)]
enum Repeating {
    /// The word ends after this loop, and those before it are repeated until they have settled.
    Only(usize),
    All,
}

/// A family of words, before the limits have counts.
struct Uncounted {
    /// Its values are those with the limit letters.
    growth: Growth,
    /// What the powers earn beyond their limits, once and for each n.
    excess_once: Polynomial,
    excess_each: Polynomial,
}

impl Uncounted {
    /// `machine` is the automaton's trim part with the limit letters.
    fn new(
        automaton: &Automaton,
        machine: &Machine,
        pumping: &Pumping,
        nesting: &Nesting<'_>,
        repeating: Repeating,
    ) -> Self {
        let (loops, first_repeated, ending, rate) = match repeating {
            Repeating::Only(at) => {
                let last = &pumping.loops[at];
                (&pumping.loops[..=at], at, &last.suffix, last.rate.0)
            }
            Repeating::All => (&pumping.loops[..], 0, &pumping.suffix, pumping.joint_rate.0),
        };

        let mut word = Vec::new();
        let mut family = WordFamily { loops: Vec::new(), ending };
        let mut read_once = Vec::new();
        let mut excess_once = nesting.excess(ending);
        let mut excess_each = Polynomial::default();
        for (at, pumped) in loops.iter().enumerate() {
            word.extend(nesting.parts(&pumped.prefix));
            read_once.extend(&pumped.prefix);
            excess_once.add(&nesting.excess(&pumped.prefix));

            let inner = nesting.parts(&pumped.word);
            let excess = nesting.excess(&pumped.word);
            if at >= first_repeated {
                word.push(Part::Power(inner, Times::N));
                family.loops.push((std::mem::take(&mut read_once), &pumped.word[..]));
                excess_each.add(&excess);
            } else {
                match pumped.settled {
                    1 => word.extend(inner),
                    times => word.push(Part::Power(inner, Times::Fixed(times as u64))),
                }
                read_once.extend(pumped.word.repeat(pumped.settled));
                excess_once.add(&excess.times(pumped.settled));
            }
        }
        word.extend(nesting.parts(ending));

        let (values, onset) = onset::study((automaton, machine), &family, rate);
        let values = values.into_iter().map(|value| value.map(i128::from)).collect();
        let mut rate = Polynomial::constant(rate);
        rate.add(&excess_each);
        let counts = vec![0; nesting.periods().len()];
        Self { growth: Growth { word, rate, onset, values, counts }, excess_once, excess_each }
    }

    /// The family with these counts, if its first values are then those that the limits promise.
    /// Where a limit accepts nothing, the word still has a value of its own.
    fn illustrated(&self, automaton: &Automaton, counts: &[u64]) -> Option<Growth> {
        let mut growth = Growth { counts: counts.to_vec(), ..self.growth.clone() };
        growth.values.truncate(FEWEST_VALUES);
        let once = self.excess_once.at(counts).to_integer();
        let each = self.excess_each.at(counts).to_integer();

        // The largest n is the first to show a count that is too small.
        for n in (1..=growth.values.len()).rev() {
            let value = automaton.value_of_powers(&growth.at(n), &Budget::default()).ok()?;
            let value = value.map(|value| value * i128::from(automaton.signed(1)));
            if let Some(in_the_limit) = growth.values[n - 1]
                && value != Some(in_the_limit + once + n as i128 * each)
            {
                return None;
            }
            growth.values[n - 1] = value;
        }
        Some(growth)
    }
}

impl Lemma {
    pub fn new(automaton: &Automaton, refutation: &Refutation) -> Self {
        let Refutation { pumping, limits } = refutation;
        let stretches = pumping.loops.iter().flat_map(|l| [&l.prefix, &l.word, &l.suffix]);
        let nesting = Nesting::new(limits, stretches.chain([&pumping.suffix]).flatten().copied());
        let with_limits;
        let machine = if limits.is_empty() {
            automaton.plain_part()
        } else {
            with_limits = extended(automaton.plain_part(), limits);
            &with_limits
        };

        let families = (0..pumping.loops.len()).map(Repeating::Only).chain([Repeating::All]);
        let study = |repeating| Uncounted::new(automaton, machine, pumping, &nesting, repeating);
        let uncounted: Vec<_> = families.map(study).collect();
        let growths = match illustration(automaton, &nesting, &uncounted) {
            Some(growths) => growths,
            None => uncounted.into_iter().map(|family| family.growth).collect(),
        };
        let limits = nesting.used().map(|limit| nesting.power(limit)).collect();
        Self { growths, limits, periods: nesting.periods() }
    }

    /// The counts of the illustration, one for each level of limits.
    pub fn counts(&self) -> &[u64] {
        &self.growths[0].counts
    }

    /// False if no counts were found at which the powers have reached their limits.
    pub fn has_values(&self) -> bool {
        !self.counts().contains(&0)
    }
}

/// The families with the first counts that are large enough. A witness without limits needs none.
fn illustration(
    automaton: &Automaton,
    nesting: &Nesting<'_>,
    uncounted: &[Uncounted],
) -> Option<Vec<Growth>> {
    nesting.used().next()?;
    let mut factor = 2;
    loop {
        let counts = nesting.counts(factor)?;
        let growths: Option<Vec<_>> =
            uncounted.iter().map(|family| family.illustrated(automaton, &counts)).collect();
        if growths.is_some() {
            return growths;
        }
        factor *= 2;
    }
}

/// In the automaton's own signs and numbers.
pub fn shown(automaton: &Automaton, amount: Mean) -> String {
    automaton.unit().show_fraction(amount * i128::from(automaton.signed(1)))
}

impl Growth {
    /// The word for this n, with the counts of the illustration.
    pub fn at(&self, n: usize) -> Vec<Part> {
        self.with_numbers(&self.word, n as u64)
    }

    fn with_numbers(&self, word: &[Part<Times>], n: u64) -> Vec<Part> {
        let part = |part: &Part<Times>| match part {
            Part::Letter(letter) => Part::Letter(*letter),
            Part::Power(inner, times) => {
                let count = match *times {
                    Times::Fixed(count) => count,
                    Times::Many(level) => self.counts[level - 1],
                    Times::N => n,
                };
                Part::Power(self.with_numbers(inner, n), count)
            }
        };
        word.iter().map(part).collect()
    }
}
