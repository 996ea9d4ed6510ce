//! A breadth-first search through letters and all short loops. On small automata it finds the
//! simplest witness, also where that takes more than two loops.

use std::collections::VecDeque;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::Effort;
use super::loops::{Loop, Stepper, Stretch};
use super::sketch::{Sets, Word, after};
use crate::automaton::{LetterId, Machine, StateId};
use crate::budget::{Budget, Exhausted};
use crate::solve::Pumping;
use crate::solve::tuning::refute as tuning;

struct ListingVisit {
    sets: Sets,
    loops: usize,
    came_from: Option<(usize, Stretch)>,
}

pub fn search(
    machine: &Machine,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Pumping>, Exhausted> {
    let mut meter = budget.meter(super::STAGE);
    let start = Sets::at_start(machine);
    let mut stepper = Stepper::new(machine);
    let set_cost = 8 + machine.len() / 64;
    let mut seen: HashSet<_> = HashSet::from([start.clone()]);
    let mut visits = vec![ListingVisit { sets: start, loops: 0, came_from: None }];
    let mut pieces_at: HashMap<FixedBitSet, Vec<Stretch>> = HashMap::new();
    let mut stored = 0;
    let allowance = effort.doubled(100_000) as u64;

    let mut at = 0;
    while at < visits.len() && meter.spent() < allowance {
        let visit = &visits[at];
        let sets = visit.sets.clone();
        let loops = visit.loops;
        if sets.refute(machine) {
            let trail = std::iter::successors(visit.came_from.as_ref(), |(before, _)| {
                visits[*before].came_from.as_ref()
            });
            let mut pieces: Vec<Stretch> = trail.map(|(_, piece)| piece.clone()).collect();
            pieces.reverse();
            if let Some(witness) = Pumping::from_pieces(machine, &pieces, &mut meter)? {
                return Ok(Some(witness));
            }
        }
        if !pieces_at.contains_key(&sets.all) {
            let mut pieces: Vec<Stretch> =
                letters_from(machine, &sets.all).into_iter().map(Stretch::Letter).collect();
            let words = words_from(machine, &sets.all, effort.doubled(tuning::LISTED_WORDS));
            for word in words.filter(|word| is_primitive(word)) {
                let found = Loop::new(&mut stepper, &sets.all, &word, &mut meter)?;
                if let Some(found) = found.filter(|found| found.best_mean().is_some()) {
                    stored += found.bytes();
                    pieces.push(Stretch::Loop(word.into(), Rc::new(found)));
                }
                meter.work(set_cost)?;
                if meter.spent() > allowance || meter.hold(0, stored).is_err() {
                    break;
                }
            }
            pieces_at.insert(sets.all.clone(), pieces);
        }
        for piece in &pieces_at[&sets.all] {
            let loops = if matches!(piece, Stretch::Loop(..)) { loops + 1 } else { loops };
            if loops > tuning::MOST_LOOPS {
                break;
            }
            let next = sets.after(machine, piece);
            meter.work(2 * set_cost)?;
            if seen.insert(next.clone()) {
                stored += 200 + 32 * set_cost;
                visits.push(ListingVisit {
                    sets: next,
                    loops,
                    came_from: Some((at, piece.clone())),
                });
            }
        }
        if stored > tuning::LISTING_BYTES || meter.hold(0, stored).is_err_and(Exhausted::is_size) {
            break;
        }
        at += 1;
    }
    budget.check()?;
    Ok(None)
}

fn letters_from(machine: &Machine, set: &FixedBitSet) -> Vec<LetterId> {
    let steps = set.ones().flat_map(|state| machine.from(StateId::new(state)));
    let mut letters: Vec<_> = steps.map(|step| step.letter).collect();
    letters.sort_unstable();
    letters.dedup();
    letters
}

/// About the first `count` words that can be read from `set`, shortest first.
pub fn words_from<'a>(
    machine: &'a Machine,
    set: &FixedBitSet,
    count: usize,
) -> impl Iterator<Item = Word> + use<'a> {
    let mut queue = VecDeque::from([(Vec::new(), set.clone())]);
    let mut listed = 0;
    std::iter::from_fn(move || {
        let (word, reached) = queue.pop_front()?;
        if listed < count && word.len() < tuning::LONGEST_LISTED_WORD {
            for letter in letters_from(machine, &reached) {
                queue
                    .push_back(([&word[..], &[letter]].concat(), after(machine, &reached, letter)));
                listed += 1;
            }
        }
        Some(word)
    })
}

/// Whether a word has letters, and is no repetition of a shorter one.
pub fn is_primitive(word: &[LetterId]) -> bool {
    let repeats = |n: usize| word.len().is_multiple_of(n) && word[n..] == word[..word.len() - n];
    !word.is_empty() && !(1..word.len()).any(repeats)
}
