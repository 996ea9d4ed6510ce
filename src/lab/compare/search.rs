//! A breadth-first search for a shortest word on which a claim fails.
//!
//! A word matters only through the runs that it leaves in both automata, up to a shift. So the search
//! keeps one word for each such position, and it has seen all words if it runs out of positions.

use std::borrow::Cow;

use crate::automaton::constructions::Numbering;
use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::verify::Claim;
use crate::verify::align::Aligned;

/// No run lags further than this, so that sums cannot overflow.
const LARGEST_LAG: Weight = 1 << 60;

pub struct WordSearch<'a> {
    first: &'a Machine,
    second: Cow<'a, Machine>,
    claim: Claim,
    /// A word's gap is its value in the first machine times this factor,
    first_factor: i128,
    /// less its value in the second times this one.
    second_factor: i128,
}

/// The runs in both machines after a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RunSets {
    /// Each set has its best run at 0.
    first: Vec<Run>,
    second: Vec<Run>,
    /// The gap between those two best runs.
    gap: i128,
    /// For a regret, the states of the runs that have had the second machine's weights. For a delay,
    /// those of the best runs that have stayed near it.
    companions: Vec<StateId>,
}

pub enum SearchEnd {
    Found(Vec<LetterId>),
    /// The claim holds on every word.
    NoWord,
    /// The claim holds on every word below the limit.
    NoShorterWord,
    Stopped {
        cause: Exhausted,
        /// The claim holds on every word with fewer letters.
        holds_below: usize,
    },
}

/// The construction with the aligned letters, and in its own signs, so that its best run is the heaviest.
pub fn own_machine<'a>(aligned: &'a Aligned<'_>) -> Cow<'a, Machine> {
    if aligned.original.semiring == aligned.determinizer.semiring {
        return Cow::Borrowed(&aligned.candidate);
    }
    Cow::Owned(aligned.candidate.clone().map_weights(|_, step| -step.weight))
}

/// Shifts the best run to 0, and returns what it was worth.
fn normalize(runs: &mut [Run]) -> i128 {
    let (_, highest) = runs::range(runs);
    runs::lower(runs, highest);
    highest.into()
}

impl<'a> WordSearch<'a> {
    pub fn between(aligned: &'a Aligned<'_>, claim: Claim) -> Self {
        let (second_factor, first_factor) = claim.factors(&aligned.original);
        let sign = aligned.original.signed(aligned.determinizer.signed(1));
        Self {
            first: aligned.source(),
            second: own_machine(aligned),
            claim,
            first_factor: first_factor.into(),
            second_factor: (sign * second_factor).into(),
        }
    }

    /// Compares the values from two sets of runs in one machine.
    pub fn within(machine: &'a Machine) -> Self {
        let second = Cow::Borrowed(machine);
        Self { first: machine, second, claim: Claim::Exact, first_factor: 1, second_factor: 1 }
    }

    pub fn start(&self) -> RunSets {
        let mut start = self.position(self.first.start_runs(), self.second.start_runs(), 0);
        if self.claim != Claim::Exact {
            start.companions.clone_from(&self.first.initial);
        }
        start
    }

    /// These runs, with `gap` added to the gap of every word.
    pub fn position(&self, mut first: Vec<Run>, mut second: Vec<Run>, mut gap: i128) -> RunSets {
        gap += normalize(&mut first) * self.first_factor;
        gap -= normalize(&mut second) * self.second_factor;
        if first.is_empty() || second.is_empty() {
            gap = 0;
        }
        RunSets { first, second, gap, companions: Vec::new() }
    }

    fn after(&self, before: &RunSets, letter: LetterId) -> RunSets {
        let first = self.first.advance(&before.first, letter);
        let second = self.second.advance(&before.second, letter);

        let mut companions = Vec::new();
        if let [taken] = second[..] {
            let paid = i128::from(taken.weight());
            for &state in &before.companions {
                let sum_before = runs::find(&before.first, state).unwrap_or(0);
                for step in self.first.on(state, letter) {
                    let sum = sum_before + step.weight;
                    let keeps_up = if let Claim::Delay(delay) = self.claim {
                        let offset = before.gap + i128::from(sum) - paid * self.second_factor;
                        runs::find(&first, step.to) == Some(sum) && offset.abs() <= delay.into()
                    } else {
                        i128::from(step.weight) == paid * self.second_factor.signum()
                    };
                    if keeps_up {
                        companions.push(step.to);
                    }
                }
            }
        }
        companions.sort_unstable();
        companions.dedup();
        RunSets { companions, ..self.position(first, second, before.gap) }
    }

    fn fails(&self, position: &RunSets) -> bool {
        let first = self.first.best_accepting(&position.first);
        let second = self.second.best_accepting(&position.second);
        let (Some(best), Some(given)) = (first, second) else {
            return first.is_some() || second.is_some();
        };

        let gap = position.gap + i128::from(best) * self.first_factor
            - i128::from(given) * self.second_factor;
        let mut accepting = position.companions.iter().filter(|&&state| self.first.accepts(state));
        match self.claim {
            Claim::Exact => gap != 0,
            Claim::Delay(_) => {
                gap != 0
                    || !accepting.any(|&state| runs::find(&position.first, state) == Some(best))
            }
            Claim::Regret(regret) | Claim::RegretAt(_, regret) => {
                gap > regret.into() || accepting.next().is_none()
            }
        }
    }

    pub fn fails_on(&self, word: &[LetterId]) -> bool {
        let end = word.iter().fold(self.start(), |before, &letter| self.after(&before, letter));
        self.fails(&end)
    }

    /// Looks at the words with fewer than `limit` letters, for about `most_work` steps.
    pub fn run(&self, start: RunSets, limit: usize, most_work: u64, budget: &Budget) -> SearchEnd {
        let mut holds_below = 0;
        match self.explore(start, limit, most_work, &mut holds_below, budget) {
            Ok(end) => end,
            Err(cause) => SearchEnd::Stopped { cause, holds_below },
        }
    }

    /// `length` is kept at that of the words that are being looked at.
    fn explore(
        &self,
        start: RunSets,
        limit: usize,
        most_work: u64,
        length: &mut usize,
        budget: &Budget,
    ) -> Result<SearchEnd, Exhausted> {
        if limit > 0 && self.fails(&start) {
            return Ok(SearchEnd::Found(Vec::new()));
        }
        let mut meter = budget.meter("comparing words");
        let mut bytes = 0;
        let mut positions = Numbering::new();
        positions.number(start);
        let mut came_from = vec![None];

        let mut level = 0..1;
        while !level.is_empty() {
            *length += 1;
            if *length >= limit {
                return Ok(SearchEnd::NoShorterWord);
            }
            for at in level.clone() {
                let before = positions.keys[at].clone();
                for letter in self.next_letters(&before) {
                    let next = self.after(&before, letter);
                    if self.fails(&next) {
                        came_from.push(Some((at, letter)));
                        return Ok(SearchEnd::Found(last_word(&came_from)));
                    }
                    next.check_range()?;

                    let size = next.first.len() + next.second.len() + next.companions.len();
                    meter.work(20 + 2 * size)?;
                    if positions.number(next).index() == came_from.len() {
                        came_from.push(Some((at, letter)));
                        bytes += 700 + 48 * size;
                        meter.hold(came_from.len(), bytes)?;
                    }
                }
                if meter.spent() > most_work {
                    return Err(Exhausted::States(came_from.len()));
                }
            }
            level = level.end..came_from.len();
        }
        Ok(SearchEnd::NoWord)
    }

    fn next_letters(&self, position: &RunSets) -> Vec<LetterId> {
        let mut letters = self.first.next_letters(&position.first);
        letters.extend(self.second.next_letters(&position.second));
        letters.sort_unstable();
        letters.dedup();
        letters
    }
}

impl RunSets {
    fn check_range(&self) -> Result<(), Exhausted> {
        if self.first.iter().chain(&self.second).any(|run| run.weight() < -LARGEST_LAG) {
            return Err(Exhausted::Overflow);
        }
        Ok(())
    }
}

/// The word that leads to the last entry. Each entry has the one before it, and a letter.
pub fn last_word(came_from: &[Option<(usize, LetterId)>]) -> Vec<LetterId> {
    let mut word = Vec::new();
    let mut at = came_from.len() - 1;
    while let Some((before, letter)) = came_from[at] {
        word.push(letter);
        at = before;
    }
    word.reverse();
    word
}
