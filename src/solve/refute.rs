//! The search for a proof that no deterministic automaton has the same values.
//!
//! Repeating a loop changes a deterministic automaton's value at a rate that does not depend on
//! what follows, and the rates of several loops add up. So every accepted word needs a run that
//! attains the best rate of all its loops at once. The search follows two sets, all runs and
//! those runs, and looks for a word that only the first accepts. One loop gives the test of two
//! suffixes, and two loops the test of max(#a, #b).
//!
//! The paper has no such test. By `thm:semi-det`, a refutation also rules out every delay.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::Pumping;
use super::loops::{Loop, Piece};
use crate::automaton::{Automaton, LetterId, Machine, StateId};
use crate::budget::{Budget, Exhausted};

const MOST_LOOPS: usize = 4;

/// A rung on the ladder that searches without an end climb together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(u32);

impl Effort {
    pub const FIRST: Self = Self(0);
    pub const THOROUGH: Self = Self(3);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    fn times(self, base: usize) -> usize {
        base << (2 * self.0.min(12))
    }

    pub fn states(self) -> usize {
        self.times(250)
    }

    pub fn portion(self, budget: &Budget) -> Budget {
        if self.covers(budget) {
            budget.clone()
        } else {
            budget.portion(self.states(), self.times(1 << 20))
        }
    }

    /// Whether this rung is close enough to the whole budget to be the last.
    pub fn covers(self, budget: &Budget) -> bool {
        self.states() >= budget.max_states() || self.0 >= 6
    }
}

/// A refutation, if a short search finds one.
pub fn quick_refutation(automaton: &Automaton, budget: &Budget) -> Option<Pumping> {
    Refuter::new(automaton.useful_part()).up_to(Effort::THOROUGH, budget).ok()?
}

struct Visit {
    all: FixedBitSet,
    fastest: FixedBitSet,
    loops: usize,
    came_from: Option<(usize, Piece)>,
}

/// A search that goes on from where it stopped.
pub struct Refuter<'a> {
    machine: &'a Machine,
    untried: Effort,
}

impl<'a> Refuter<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self { machine, untried: Effort::FIRST }
    }

    /// Short loops make readable witnesses, so no lower effort is skipped.
    pub fn up_to(&mut self, effort: Effort, budget: &Budget) -> Result<Option<Pumping>, Exhausted> {
        while self.untried <= effort {
            if let Some(witness) = search(self.machine, self.untried, budget)? {
                return Ok(Some(witness));
            }
            self.untried = self.untried.next();
        }
        Ok(None)
    }
}

fn search(
    machine: &Machine,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Pumping>, Exhausted> {
    let mut meter = budget.meter("looking for a refutation");
    let mut start = FixedBitSet::with_capacity(machine.len());
    start.extend(machine.initial.iter().map(|state| state.index()));
    let set_cost = 4 + machine.len() / 64;
    let accepts = |set: &FixedBitSet| set.ones().any(|state| machine.accepts(StateId::new(state)));
    let mut seen: HashSet<_> = HashSet::from([(start.clone(), start.clone())]);
    let mut visits = vec![Visit { all: start.clone(), fastest: start, loops: 0, came_from: None }];
    let mut loops_at: HashMap<FixedBitSet, Vec<Piece>> = HashMap::new();
    let (mut spent, mut stored, allowance) = (0, 0, effort.times(100_000));

    let mut at = 0;
    while let Some(visit) = visits.get(at).filter(|_| spent < allowance) {
        let (all, fastest, loops) = (visit.all.clone(), visit.fastest.clone(), visit.loops);
        if accepts(&all) && !accepts(&fastest) {
            let trail = std::iter::successors(visit.came_from.as_ref(), |(before, _)| {
                visits[*before].came_from.as_ref()
            });
            let mut pieces: Vec<Piece> = trail.map(|(_, piece)| piece.clone()).collect();
            pieces.reverse();
            if let Some(witness) = Pumping::from_pieces(machine, &pieces, &mut meter)? {
                return Ok(Some(witness));
            }
        }
        if !loops_at.contains_key(&all) {
            let mut pieces: Vec<Piece> =
                letters_from(machine, &all).into_iter().map(Piece::Letter).collect();
            for word in words_from(machine, &all, effort.times(14)) {
                let found = Loop::new(machine, &all, &word);
                let cost = found.as_ref().map_or(2000, |found| found.cost);
                spent += cost;
                meter.work(cost)?;
                if let Some(found) = found.filter(|found| found.best_mean().is_some()) {
                    stored += 200 + 160 * found.states.len();
                    pieces.push(Piece::Loop(word.into(), Rc::new(found)));
                }
                if spent > allowance || meter.hold(0, stored).is_err() {
                    break;
                }
            }
            loops_at.insert(all.clone(), pieces);
        }
        for piece in &loops_at[&all] {
            let (next, loops) = match piece {
                Piece::Letter(a) => {
                    ((after(machine, &all, *a), after(machine, &fastest, *a)), loops)
                }
                Piece::Loop(..) if loops == MOST_LOOPS => break,
                Piece::Loop(_, pumped) => {
                    ((pumped.after(&all), pumped.after_at_best_rate(&fastest)), loops + 1)
                }
            };
            spent += set_cost;
            meter.work(set_cost)?;
            if seen.insert(next.clone()) {
                stored += 200 + 32 * set_cost;
                let came_from = Some((at, piece.clone()));
                visits.push(Visit { all: next.0, fastest: next.1, loops, came_from });
            }
        }
        if stored > 256 << 20 || meter.hold(0, stored).is_err_and(Exhausted::is_size) {
            break;
        }
        at += 1;
    }
    budget.check().map(|()| None)
}

fn after(machine: &Machine, set: &FixedBitSet, letter: LetterId) -> FixedBitSet {
    let mut next = FixedBitSet::with_capacity(set.len());
    let steps = set.ones().flat_map(|state| machine.on(StateId::new(state), letter));
    next.extend(steps.map(|step| step.to.index()));
    next
}

fn letters_from(machine: &Machine, set: &FixedBitSet) -> Vec<LetterId> {
    let steps = set.ones().flat_map(|state| machine.from(StateId::new(state)));
    let mut letters: Vec<_> = steps.map(|step| step.letter).collect();
    letters.sort_unstable();
    letters.dedup();
    letters
}

/// The first `count` words that can be read from `set`, shortest first, less the repetitions.
fn words_from(
    machine: &Machine,
    set: &FixedBitSet,
    count: usize,
) -> impl Iterator<Item = Vec<LetterId>> {
    let mut queue = std::collections::VecDeque::from([(Vec::new(), set.clone())]);
    let mut listed = 0;
    let words = std::iter::from_fn(move || {
        let (word, reached) = queue.pop_front()?;
        if listed < count && word.len() < 64 {
            for letter in letters_from(machine, &reached) {
                queue
                    .push_back(([&word[..], &[letter]].concat(), after(machine, &reached, letter)));
                listed += 1;
            }
        }
        Some(word)
    });
    words.skip(1).filter(|word| {
        !(1..word.len()).any(|n| word.len() % n == 0 && word[n..] == word[..word.len() - n])
    })
}
