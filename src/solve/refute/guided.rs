//! A search for long loops, guided by the gap between runs.
//!
//! A word on which the worst run falls ever further behind is nearly periodic, and its period splits
//! the runs into leaders and laggards. A witness then needs an ending that only laggards survive, or
//! a second loop on which a laggard gains. Each of the three is a beam search.

use hashbrown::HashSet;

use super::Effort;
use super::beam::{Alike, Beam, BeamGoal, BeamPath, Walker};
use super::shrink::shortened_witness;
use super::sketch::{Follower, Sets, Sketch, Word};
use crate::automaton::runs::Run;
use crate::automaton::{Machine, StateId};
use crate::budget::{Budget, Exhausted, Meter};
use crate::solve::Pumping;
use crate::solve::common::leads::Leads;
use crate::solve::tuning::refute as tuning;

const BEAMS: [(BeamGoal, Alike); 5] = [
    (BeamGoal::Widen, Alike::States),
    (BeamGoal::Widen, Alike::Weights),
    (BeamGoal::Outlast, Alike::States),
    (BeamGoal::Overtake, Alike::States),
    (BeamGoal::Overtake, Alike::Weights),
];

/// A first loop, and the leaders and laggards that it leaves.
struct Split {
    sketch: Sketch,
    runs: Vec<Run>,
}

pub struct Guided<'a> {
    machine: &'a Machine,
    walker: Walker<'a>,
    follower: Follower<'a>,
    splits: Vec<Split>,
    known: HashSet<Sets>,
}

impl<'a> Guided<'a> {
    pub fn new(machine: &'a Machine, budget: &Budget) -> Result<Self, Exhausted> {
        Ok(Self {
            machine,
            walker: Walker::new(machine, Leads::if_cheap(machine, budget)?),
            follower: Follower::new(machine),
            splits: Vec::new(),
            known: HashSet::new(),
        })
    }

    pub fn has_splits(&self) -> bool {
        !self.splits.is_empty()
    }

    pub fn search(
        &mut self,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Pumping>, Exhausted> {
        if effort >= Effort::THOROUGH || (effort > Effort::FIRST && self.has_splits()) {
            self.walker.sharpen(&effort.portion(budget))?;
        }
        for (goal, alike) in BEAMS {
            let meter = &mut budget.meter(super::STAGE);
            let Some(sketch) = self.pursue((goal, alike), effort, meter)? else { continue };
            if let Some(witness) = shortened_witness(sketch, &mut self.follower, meter)? {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// A sketch that refutes, if the beam comes upon one. It notes the splits that it finds.
    fn pursue(
        &mut self,
        (goal, alike): (BeamGoal, Alike),
        effort: Effort,
        meter: &mut Meter,
    ) -> Result<Option<Sketch>, Exhausted> {
        let starts = match goal {
            BeamGoal::Widen if self.machine.initial.is_empty() => Vec::new(),
            BeamGoal::Widen => vec![self.machine.start_runs()],
            _ => self.splits.iter().map(|split| split.runs.clone()).collect(),
        };
        let width = effort.doubled(tuning::BEAM_WIDTH);
        let mut beam = Beam::new(goal, alike, width, starts);
        let enough_splits = self.splits.len() + effort.doubled(tuning::BEAM_SPLITS);
        let mut checking = 0;
        for _ in 0..tuning::BEAM_DEPTH + tuning::BEAM_DEPTH_PER_RUNG * effort.0 {
            if beam.is_spent() || self.splits.len() >= enough_splits {
                break;
            }
            if let Some(path) = beam.ending(self.machine)
                && let Some(sketch) = self.finished(self.sketch(goal, &path), meter)?
            {
                return Ok(Some(sketch));
            }
            // Trying loops may cost as much as finding them.
            let ranks = if goal == BeamGoal::Outlast { 0 } else { beam.len() };
            for rank in 0..ranks {
                let before = meter.spent();
                if 2 * checking > before {
                    break;
                }
                if let Some((path, word)) = beam.rising_loop(rank, &mut self.walker, meter)? {
                    let sketch = self.sketch(goal, &path).then_loop(word);
                    if goal == BeamGoal::Widen {
                        self.note_split(sketch, meter)?;
                    } else if let Some(sketch) = self.finished(sketch, meter)? {
                        return Ok(Some(sketch));
                    }
                }
                checking += meter.spent() - before;
            }
            beam.advance(&mut self.walker, meter)?;
        }
        Ok(None)
    }

    fn sketch(&self, goal: BeamGoal, path: &BeamPath) -> Sketch {
        match goal {
            BeamGoal::Widen => Sketch(vec![Word::new()]),
            _ => self.splits[path.start].sketch.clone(),
        }
        .then(&path.word)
    }

    fn note_split(&mut self, sketch: Sketch, meter: &mut Meter) -> Result<(), Exhausted> {
        if let Some((_, sets)) = self.follower.follow(&sketch, meter)?
            && let Some(runs) = self.walker.split(&sets)
            && !self.known.contains(&sets)
        {
            self.known.insert(sets);
            self.splits.push(Split { sketch, runs });
        }
        Ok(())
    }

    /// The sketch as a refutation, with the shortest ending from some state if it needs one.
    fn finished(&mut self, sketch: Sketch, meter: &mut Meter) -> Result<Option<Sketch>, Exhausted> {
        let Some((_, sets)) = self.follower.follow(&sketch, meter)? else { return Ok(None) };
        if sets.refute(self.machine) {
            return Ok(Some(sketch));
        } else if !sets.fastest.is_clear() {
            return Ok(None);
        }
        let distances = self.machine.distances();
        let nearest = sets.all.ones().min_by_key(|&at| distances[at]).map(StateId::new);
        Ok(nearest.map(|state| sketch.then(&self.machine.shortest_suffix(state, &distances))))
    }
}
