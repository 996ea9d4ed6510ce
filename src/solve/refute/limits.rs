//! Limit letters, for witnesses in which one loop is repeated far more often than another.
//!
//! Let M be the matrix of a word and λ its best cycle mean. As N runs through the factorials, Mᴺ - Nλ
//! has a limit, which is added as a new letter. A determinizer extends to that letter, so a witness
//! for the extended automaton refutes the original (docs/proofs.md). This is Simon's stabilisation
//! with the weights kept, and goes beyond the paper.

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;
use num_rational::Ratio;

use super::behaviours::BehaviourSearch;
use super::guided::Guided;
use super::listing::{self, is_primitive, words_from};
use super::loops::{Mean, Stepper, WordMatrix};
use super::pumping::Pumping;
use super::sketch::Word;
use super::{Effort, Refutation};
use crate::automaton::{LetterId, Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::solve::tuning::refute::{BEHAVIOUR_STEPS, LIMIT_WORDS, MOST_LIMIT_STATES};

/// Limit letters are numbered from here, beyond any alphabet and its markers.
const FIRST_LIMIT: usize = 1 << 30;
/// A limit with a heavier entry could overflow in the searches.
const HEAVIEST: i128 = 1 << 44;

/// The position of a limit letter among those of its witness.
pub fn limit_number(letter: LetterId) -> Option<usize> {
    letter.index().checked_sub(FIRST_LIMIT)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limit {
    /// It may use the limit letters before this one.
    pub word: Word,
    pub mean: Mean,
    /// The powers tend to the limit along the multiples of this.
    pub period: u64,
    /// From each state, in order.
    steps: Vec<(StateId, StateId, Weight)>,
}

type Dense = Vec<Vec<Option<i128>>>;

fn product(left: &Dense, right: &Dense, meter: &mut Meter) -> Result<Dense, Exhausted> {
    let mut rows = Vec::with_capacity(left.len());
    for sums in left {
        meter.work(sums.len().pow(2) / 4)?;
        let through =
            |to: usize| sums.iter().zip(right).filter_map(|(a, b)| Some((*a)? + b[to]?)).max();
        rows.push((0..sums.len()).map(through).collect());
    }
    Ok(rows)
}

/// The best walks of at least one step, where no cycle gains.
fn closure(mut walks: Dense, meter: &mut Meter) -> Result<Dense, Exhausted> {
    for via in 0..walks.len() {
        meter.work(walks.len().pow(2) / 4)?;
        let onward = walks[via].clone();
        for row in &mut walks {
            let Some(first) = row[via] else { continue };
            for (best, rest) in row.iter_mut().zip(&onward) {
                *best = rest.map(|rest| first + rest).max(*best);
            }
        }
    }
    Ok(walks)
}

impl Limit {
    /// `None` if the word has no cycle.
    fn new(machine: &Machine, word: Word, meter: &mut Meter) -> Result<Option<Self>, Exhausted> {
        let matrix = WordMatrix::new(&mut Stepper::new(machine), machine.states(), &word, meter)?;
        let Some(matrix) = matrix else { return Ok(None) };
        let Some(mean) = matrix.best_mean_anywhere(meter)? else { return Ok(None) };
        let size = machine.len();
        let (above, parts) = mean.into_raw();
        let _room = meter.scratch(5 * size * size * size_of::<Option<i128>>())?;
        let mut lowered: Dense = vec![vec![None; size]; size];
        for (dense, row) in lowered.iter_mut().zip(&matrix.rows) {
            for &(to, weight) in row {
                dense[to] = Some(i128::from(weight) * parts - above);
            }
        }
        let level =
            |walks: &Dense| (0..size).filter(|&at| walks[at][at] == Some(0)).collect::<Vec<_>>();
        let mut waiting = level(&closure(lowered.clone(), meter)?);
        // A long walk circles on one best cycle, so each length of such a cycle is taken by itself.
        let mut limit: Dense = vec![vec![None; size]; size];
        let mut power = lowered.clone();
        let mut period: u64 = 1;
        for length in 1.. {
            let critical = level(&power);
            let before = waiting.len();
            waiting.retain(|state| !critical.contains(state));
            if waiting.len() < before {
                period = period.saturating_mul(*Ratio::new(length, period).numer());
                let walks = closure(power.clone(), meter)?;
                for (row, from) in limit.iter_mut().zip(&walks) {
                    for (to, best) in row.iter_mut().enumerate() {
                        let through =
                            critical.iter().filter_map(|&c| Some(from[c]? + walks[c][to]?));
                        *best = through.max().max(*best);
                    }
                }
            }
            if waiting.is_empty() {
                break;
            }
            power = product(&power, &lowered, meter)?;
        }
        let mut steps = Vec::new();
        for (from, row) in machine.states().zip(limit) {
            for (to, sum) in machine.states().zip(row).filter_map(|(to, sum)| Some((to, sum?))) {
                if (sum / parts).abs() > HEAVIEST {
                    return Ok(None);
                }
                steps.push((from, to, (sum / parts) as Weight));
            }
        }
        Ok(Some(Self { word, mean, period, steps }))
    }
}

/// `machine` with a letter for each of the limits. Its markers make no difference to them.
pub fn extended(machine: &Machine, limits: &[Limit]) -> Machine {
    let mut extended = Machine::new(machine.initial.clone());
    for state in machine.states() {
        let added = limits.iter().enumerate().flat_map(|(at, limit)| {
            let letter = LetterId::new(FIRST_LIMIT + at);
            let leaving = limit
                .steps
                .iter()
                .filter(move |&&(from, to, _)| from == state && to.index() < machine.len());
            leaving.map(move |&(_, to, weight)| Step { letter, to, weight })
        });
        extended
            .push_state(machine.accepts(state), machine.from(state).iter().copied().chain(added));
    }
    extended
}

/// Tries the limits of short words one at a time, then together, and then limits within limits.
pub fn search(
    machine: &Machine,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Refutation>, Exhausted> {
    if machine.len() > MOST_LIMIT_STATES {
        return Ok(None);
    }
    let attempt = |limits: &[Limit]| {
        let found = flat_witness(&extended(machine, limits), effort, budget)?;
        Ok(found.map(|pumping| Refutation::new(limits, pumping)))
    };
    let simple = candidates(machine, &[], effort.doubled(LIMIT_WORDS), budget)?;
    for limit in &simple {
        if let Some(found) = attempt(std::slice::from_ref(limit))? {
            return Ok(Some(found));
        }
    }
    if effort == Effort::FIRST {
        return Ok(None);
    }
    let few = &simple[..simple.len().min(effort.doubled(2))];
    if let Some(found) = attempt(few)? {
        return Ok(Some(found));
    }
    for inner in &few[..few.len().min(effort.doubled(1))] {
        let inner = std::slice::from_ref(inner);
        for outer in candidates(machine, inner, 2 * LIMIT_WORDS, budget)? {
            if let Some(found) = attempt(&[inner, &[outer]].concat())? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

fn flat_witness(
    machine: &Machine,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Pumping>, Exhausted> {
    let listed = match BehaviourSearch::new(machine, budget) {
        Some(mut behaviours) => behaviours.search(effort.times(BEHAVIOUR_STEPS))?,
        None => listing::search(machine, effort, budget)?,
    };
    if listed.is_some() {
        return Ok(listed);
    }
    match Guided::new(machine, budget)?.search(effort, budget) {
        Err(cause) if cause.is_size() => Ok(None),
        outcome => outcome,
    }
}

/// The different limits of about `count` short words, each of which uses the `known` ones if any.
fn candidates(
    machine: &Machine,
    known: &[Limit],
    count: usize,
    budget: &Budget,
) -> Result<Vec<Limit>, Exhausted> {
    let machine = extended(machine, known);
    let mut meter = budget.meter(super::STAGE);
    let mut anywhere = FixedBitSet::with_capacity(machine.len());
    anywhere.insert_range(..);
    let mut seen: HashSet<_> = known.iter().map(|limit| limit.steps.clone()).collect();
    let nests = |word: &Word| known.is_empty() || word.iter().any(|&a| limit_number(a).is_some());
    let mut found = Vec::new();
    for word in words_from(&machine, &anywhere, count).filter(|w| is_primitive(w) && nests(w)) {
        let limit = match Limit::new(&machine, word, &mut meter) {
            Ok(Some(limit)) => limit,
            Ok(None) | Err(Exhausted::Memory) => continue,
            Err(cause) => return Err(cause),
        };
        let is_new = seen.insert(limit.steps.clone());
        if is_new {
            found.push(limit);
        }
    }
    Ok(found)
}
