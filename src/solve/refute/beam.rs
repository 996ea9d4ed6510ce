//! A beam search through weighted sets of states, one letter at a time.
//!
//! Once a loop has split the runs, the laggards are put so far behind that no word of the search
//! brings them level. One weighted set then holds both groups, and a leader that reaches a laggard's
//! state replaces it, as it would after many repetitions.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};

use super::loops::Stepper;
use super::sketch::{Sets, Word};
use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::solve::common::leads::Leads;
use crate::solve::tuning::refute as tuning;

const FAR: Weight = 1 << 58;

fn lags(run: &Run) -> bool {
    run.weight() < -FAR / 2
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BeamGoal {
    /// The worst run falls behind the best.
    Widen,
    /// The leaders die out.
    Outlast,
    /// A laggard gains on the leaders.
    Overtake,
}

/// How near a set is to the goal, and the state of the run that brings it there.
#[derive(Clone, Copy, Debug)]
struct Nearness {
    score: Weight,
    anchor: Run,
}

/// Advances, prunes and rates sets.
pub struct Walker<'a> {
    stepper: Stepper<'a>,
    leads: Leads,
    /// Every letter, if trying them all is cheaper than asking which can be read.
    few_letters: Option<Vec<LetterId>>,
}

impl<'a> Walker<'a> {
    pub fn new(machine: &'a Machine, leads: Leads) -> Self {
        let everywhere: Vec<_> = machine.states().map(|state| Run::new(state, 0)).collect();
        let few_letters = Some(machine.next_letters(&everywhere)).filter(|all| all.len() <= 8);
        Self { stepper: Stepper::new(machine), leads, few_letters }
    }

    /// Prunes more runs from now on, if that is affordable.
    pub fn sharpen(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        if let Some(sharper) = self.leads.sharpened(self.stepper.machine, budget)? {
            self.leads = sharper;
        }
        Ok(())
    }

    /// The leaders and laggards of `sets`; `None` if no laggard could ever matter.
    pub fn split(&self, sets: &Sets) -> Option<Vec<Run>> {
        let run = |at: usize| Run::new(StateId::new(at), if sets.fastest[at] { 0 } else { -FAR });
        let mut runs: Vec<_> = sets.all.ones().map(run).collect();
        self.leads.prune(&mut runs, 0);
        runs.iter().any(lags).then_some(runs)
    }

    fn advance(&mut self, runs: &mut Vec<Run>, letter: LetterId) {
        self.stepper.advance(runs, letter);
        self.leads.prune(runs, 0);
        let best = runs.iter().filter(|run| !lags(run)).map(|run| run.weight()).max();
        runs::lower(runs, best.unwrap_or(0));
    }
}

impl BeamGoal {
    /// `None` if the goal is out of reach from `runs`, whose best leader weighs 0.
    fn nearness(self, runs: &[Run]) -> Option<Nearness> {
        let laggards = || runs.iter().filter(|run| lags(run));
        let (score, anchor) = match self {
            Self::Widen => {
                runs.iter().min_by_key(|run| run.weight()).map(|run| (-run.weight(), run))?
            }
            Self::Outlast => {
                let behind = laggards().count();
                let leaders = runs.len() - behind;
                (behind.min(3) as Weight - 4 * leaders as Weight, laggards().next()?)
            }
            Self::Overtake => {
                laggards().max_by_key(|run| run.weight()).map(|run| (run.weight() + FAR, run))?
            }
        };
        Some(Nearness { score, anchor: *anchor })
    }
}

fn mix(hash: u64, value: usize) -> u64 {
    (hash.rotate_left(23) ^ value as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Which sets count as one kind. The beam keeps one of each kind, so that it stays varied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alike {
    /// The same leaders, laggards and anchor.
    States,
    /// Also the weights, each taken from the best run or from the anchor, whichever is nearer.
    Weights,
}

impl Alike {
    fn kind(self, runs: &[Run], anchor: Run) -> u64 {
        let member = |hash, run: &Run| {
            let hash = mix(hash, 2 * run.state.index() + usize::from(lags(run)));
            let above = run.weight() - anchor.weight();
            match self {
                Self::States => hash,
                Self::Weights if above < -run.weight() => mix(hash, (2 * above) as usize),
                Self::Weights => mix(hash, (2 * run.weight() + 1) as usize),
            }
        };
        runs.iter().fold(mix(1, anchor.state.index()), member)
    }
}

/// A set that the beam has held.
struct Mark {
    /// The position of the one before it in the trail, and the letter between them.
    came_from: Option<(u32, LetterId)>,
    nearness: Nearness,
}

/// A word that the beam has read from one of its starts.
pub struct BeamPath {
    pub start: usize,
    pub word: Word,
}

pub struct Beam {
    goal: BeamGoal,
    alike: Alike,
    width: usize,
    trail: Vec<Mark>,
    /// The last sets of the trail, best first.
    front: Vec<Vec<Run>>,
    /// The best score of each kind of set. Only a better one is worth another visit.
    records: HashMap<u64, Weight>,
    tried_loops: HashSet<u64>,
    /// The best score of all, and the letters that have been read since.
    best: Weight,
    idle: usize,
}

impl Beam {
    /// The goal must be within reach from every start.
    pub fn new(goal: BeamGoal, alike: Alike, width: usize, starts: Vec<Vec<Run>>) -> Self {
        let mark = |runs: &Vec<Run>| Some(Mark { came_from: None, nearness: goal.nearness(runs)? });
        let trail: Vec<_> = starts.iter().filter_map(mark).collect();
        debug_assert_eq!(trail.len(), starts.len());
        Self {
            goal,
            alike,
            width,
            trail,
            front: starts,
            records: HashMap::new(),
            tried_loops: HashSet::new(),
            best: 0,
            idle: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.front.len()
    }

    /// Whether nothing is left to follow, or the gap has long stopped growing.
    pub fn is_spent(&self) -> bool {
        self.front.is_empty() || (self.goal == BeamGoal::Widen && self.idle > tuning::BEAM_PATIENCE)
    }

    fn position(&self, rank: usize) -> usize {
        self.trail.len() - self.front.len() + rank
    }

    /// Reads one more letter, and keeps the best sets.
    pub fn advance(&mut self, walker: &mut Walker, meter: &mut Meter) -> Result<(), Exhausted> {
        let mut next = Vec::new();
        let mut runs = Vec::new();
        let mut bytes = 64 * self.trail.len();
        for (rank, from) in self.front.iter().enumerate() {
            let letters = walker.few_letters.clone();
            for letter in letters.unwrap_or_else(|| walker.stepper.machine.next_letters(from)) {
                meter.work(8 + from.len())?;
                runs.clone_from(from);
                walker.advance(&mut runs, letter);
                let Some(nearness) = self.goal.nearness(&runs) else { continue };
                let kind = self.alike.kind(&runs, nearness.anchor);
                if self.records.get(&kind).is_none_or(|&record| record < nearness.score) {
                    let came_from = Some((self.position(rank) as u32, letter));
                    next.push((Mark { came_from, nearness }, kind, runs.clone()));
                    bytes += 80 + 2 * size_of_val(&runs[..]);
                    meter.hold(0, bytes)?;
                }
            }
        }
        next.sort_by_key(|(mark, ..)| Reverse(mark.nearness.score));
        let best = next.first().map_or(self.best, |(mark, ..)| mark.nearness.score.max(self.best));
        self.idle = if best > self.best { 0 } else { self.idle + 1 };
        self.best = best;
        self.front.clear();
        for (mark, kind, runs) in next {
            let record = self.records.entry(kind).or_insert(Weight::MIN);
            if *record < mark.nearness.score {
                *record = mark.nearness.score;
                self.trail.push(mark);
                self.front.push(runs);
                if self.front.len() == self.width {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The marks before one, latest first, each with the letter that follows it.
    fn before(trail: &[Mark], position: usize) -> impl Iterator<Item = (usize, LetterId)> {
        let step = |at: usize| trail[at].came_from.map(|(at, letter)| (at as usize, letter));
        std::iter::successors(step(position), move |&(at, _)| step(at))
    }

    fn path(&self, position: usize) -> BeamPath {
        let (marks, mut word): (Vec<_>, Word) = Self::before(&self.trail, position).unzip();
        word.reverse();
        BeamPath { start: marks.last().copied().unwrap_or(position), word }
    }

    /// A word on which a laggard accepts and no leader does, if the front shows one.
    pub fn ending(&self, machine: &Machine) -> Option<BeamPath> {
        let ends = |runs: &Vec<Run>| {
            runs.iter().all(lags) || machine.best_accepting(runs).is_some_and(|w| w < -FAR / 2)
        };
        Some(self.path(self.position(self.front.iter().position(ends)?)))
    }

    /// The shortest new end of the word to a set of the front that goes on raising the score when
    /// it is repeated, and that whole word.
    pub fn rising_loop(
        &mut self,
        rank: usize,
        walker: &mut Walker,
        meter: &mut Meter,
    ) -> Result<Option<(BeamPath, Word)>, Exhausted> {
        let position = self.position(rank);
        let now = self.trail[position].nearness;
        let mut backwards = Word::new();
        let mut hash = mix(1, now.anchor.state.index());
        for (at, letter) in Self::before(&self.trail, position) {
            meter.work(0)?;
            backwards.push(letter);
            hash = mix(hash, letter.index());
            let then = self.trail[at].nearness;
            if then.anchor.state != now.anchor.state || then.score >= now.score {
                continue;
            }
            let is_new = self.tried_loops.insert(hash);
            if is_new {
                let word: Word = backwards.iter().rev().copied().collect();
                if self.keeps_rising(rank, &word, walker, meter)? {
                    return Ok(Some((self.path(position), word)));
                }
            }
        }
        Ok(None)
    }

    fn keeps_rising(
        &self,
        rank: usize,
        word: &[LetterId],
        walker: &mut Walker,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        let mut runs = self.front[rank].clone();
        let mut score = Weight::MIN;
        for _ in 0..5 + 24 / word.len() {
            let mut reached = score;
            for &letter in word {
                meter.work(8 + runs.len())?;
                walker.advance(&mut runs, letter);
                match self.goal.nearness(&runs) {
                    Some(nearness) => reached = nearness.score,
                    None => return Ok(false),
                }
            }
            if reached <= score {
                return Ok(false);
            }
            score = reached;
        }
        Ok(true)
    }
}
