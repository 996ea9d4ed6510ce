//! Words with powers, such as `aaaa (baab)^3 bb`: writing and evaluating them.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Automaton, LetterId, Machine, StateId};
use crate::budget::{Budget, Exhausted, Meter};

/// A power with no more letters is read one letter at a time.
const SHORT_POWER: u128 = 4096;
pub(super) const SIGNS: [char; 4] = ['(', ')', '^', '"'];

/// Whether `c` can be part of a letter's name only within quotes.
pub(super) fn ends_a_name(c: char) -> bool {
    SIGNS.contains(&c) || c.is_whitespace() || c == ','
}

/// A letter, or a word with the number of its repetitions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part<Count = u64> {
    Letter(LetterId),
    Power(Vec<Self>, Count),
}

/// The letters one by one, unless there are more than `most`.
pub fn written_out(word: &[Part], most: usize) -> Option<Vec<LetterId>> {
    if length(word) > most as u128 {
        return None;
    }
    let mut letters = Vec::new();
    for part in word {
        match part {
            Part::Letter(letter) => letters.push(*letter),
            Part::Power(inner, count) if *count == 0 || length(inner) == 0 => {}
            Part::Power(inner, count) => {
                letters.extend(written_out(inner, most)?.repeat(*count as usize));
            }
        }
    }
    Some(letters)
}

/// The number of letters, or the largest number if there are more.
pub fn length(word: &[Part]) -> u128 {
    let of = |part: &Part| match part {
        Part::Letter(_) => 1,
        Part::Power(inner, count) => length(inner).saturating_mul((*count).into()),
    };
    word.iter().map(of).fold(0, u128::saturating_add)
}

impl Automaton {
    /// The word as `parse_powers` reads it, safe for a terminal.
    pub(crate) fn spell_powers(&self, word: &[Part<impl Display>]) -> String {
        self.spell_powers_with(word, &|text| text.into(), &|count| format!("^{count}"))
    }

    /// The same for another medium, which sets letters and exponents in its own way.
    pub(crate) fn spell_powers_with<Count>(
        &self,
        word: &[Part<Count>],
        letters: &impl Fn(&str) -> String,
        exponent: &impl Fn(&Count) -> String,
    ) -> String {
        let name = |part: &Part<Count>| {
            let Part::Letter(letter) = part else { return String::new() };
            let name = self.letter_label(*letter);
            if name.contains(ends_a_name) {
                format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
            } else {
                name.into_owned()
            }
        };
        let gap = if self.has_short_letters() { "" } else { " " };
        let stretches = word.chunk_by(|a, b| matches!((a, b), (Part::Letter(_), Part::Letter(_))));
        let spelt = stretches.map(|stretch| match stretch {
            [Part::Power(inner, count)] => {
                let base = self.spell_powers_with(inner, letters, exponent);
                match inner[..] {
                    [Part::Letter(_)] => format!("{base}{}", exponent(count)),
                    _ => format!("({base}){}", exponent(count)),
                }
            }
            _ => letters(&stretch.iter().map(name).collect::<Vec<_>>().join(gap)),
        });
        spelt.collect::<Vec<_>>().join(" ")
    }

    /// The best sum to each useful state, in max-plus signs, with the initial weights.
    pub(crate) fn sums_after(&self, word: &[Part], budget: &Budget) -> Result<Sums, Exhausted> {
        let start = self.start_runs().into_iter().map(|run| (run.state, run.weight().into()));
        let meter = budget.meter("evaluating the word");
        Squaring { machine: self.plain_part(), rows: HashMap::new(), bytes: 0, meter }
            .read(start.collect(), word)
    }

    /// The value in the automaton's own signs, or `None` if the word is not accepted.
    pub(crate) fn value_of_powers(
        &self,
        word: &[Part],
        budget: &Budget,
    ) -> Result<Option<i128>, Exhausted> {
        let ended = |(state, sum): (StateId, i128)| Some(sum + i128::from(self.ending(state)?));
        let best = self.sums_after(word, budget)?.into_iter().filter_map(ended).max();
        Ok(best.map(|sum| sum * i128::from(self.signed(1))))
    }
}

pub type Sums = BTreeMap<StateId, i128>;

/// Evaluates large powers from the rows of their squares, which it works out as they are needed.
struct Squaring<'a> {
    machine: &'a Machine,
    /// By the address of a word, how often it was squared, and the state that the runs leave.
    rows: HashMap<(*const Part, u32, StateId), Rc<Sums>>,
    bytes: usize,
    meter: Meter,
}

fn keep_best(sums: &mut Sums, to: StateId, sum: i128) -> Result<(), Exhausted> {
    sums.entry(to).and_modify(|best| *best = sum.max(*best)).or_insert(sum);
    // Room is left for adding two of them, and for a final weight.
    if sum.abs() < 1 << 120 { Ok(()) } else { Err(Exhausted::Overflow) }
}

impl Squaring<'_> {
    fn read(&mut self, mut sums: Sums, word: &[Part]) -> Result<Sums, Exhausted> {
        for part in word {
            match part {
                Part::Letter(letter) => {
                    self.meter.work(sums.len())?;
                    for (from, sum) in std::mem::take(&mut sums) {
                        for step in self.machine.on(from, *letter) {
                            keep_best(&mut sums, step.to, sum + i128::from(step.weight))?;
                        }
                    }
                }
                Part::Power(inner, _) if length(inner) == 0 => {}
                Part::Power(inner, count) => {
                    let letters = length(std::slice::from_ref(part));
                    if letters <= SHORT_POWER.min(8 * sums.len() as u128) {
                        for _ in 0..*count {
                            sums = self.read(sums, inner)?;
                        }
                    } else {
                        for bit in (0..u64::BITS).filter(|bit| count >> bit & 1 == 1) {
                            sums = self.jump(&sums, inner, bit)?;
                        }
                    }
                }
            }
        }
        Ok(sums)
    }

    /// The sums after 2 to the `doublings` repetitions of `word`.
    fn jump(&mut self, sums: &Sums, word: &[Part], doublings: u32) -> Result<Sums, Exhausted> {
        let mut next = Sums::new();
        for (&from, sum) in sums {
            let row = self.row(from, word, doublings)?;
            self.meter.work(row.len())?;
            for (&to, more) in row.iter() {
                keep_best(&mut next, to, sum + more)?;
            }
        }
        Ok(next)
    }

    fn row(&mut self, from: StateId, word: &[Part], doublings: u32) -> Result<Rc<Sums>, Exhausted> {
        let key = (word.as_ptr(), doublings, from);
        if let Some(known) = self.rows.get(&key) {
            return Ok(known.clone());
        }
        let row = Rc::new(match doublings.checked_sub(1) {
            None => self.read(Sums::from([(from, 0)]), word)?,
            Some(fewer) => {
                let half = self.row(from, word, fewer)?;
                self.jump(&half, word, fewer)?
            }
        });
        self.bytes += 400 + 48 * row.len();
        self.meter.hold(0, self.bytes)?;
        self.rows.insert(key, row.clone());
        Ok(row)
    }
}
