//! The breadth-first search through pairs of sets: where all runs are, and where the fastest are.
//!
//! Fewer fastest runs can only help to refute. So a pair is passed over if an earlier one has the
//! same runs, and no other fastest ones.

use hashbrown::HashMap;

use super::matrix::{Behaviour, Compact, StateSet, image};
use crate::budget::{Exhausted, Meter};

/// A letter or a loop, by its position.
#[derive(Clone, Copy, Debug)]
pub enum SetMove {
    Letter(usize),
    Loop(usize),
}

struct SetVisit {
    all: StateSet,
    fastest: StateSet,
    came_from: Option<(usize, SetMove)>,
    has_tried_letters: bool,
    loops_tried: usize,
}

/// A pair without them is also reached by letters alone, so no witness needs a loop on the way there.
fn has_laggards((all, fastest): (StateSet, StateSet)) -> bool {
    all != fastest
}

/// It can go on when more loops are known.
pub struct SetSearch {
    visits: Vec<SetVisit>,
    /// For each set of all runs, the sets of fastest runs that were met with it.
    fastest_at: HashMap<StateSet, Vec<StateSet>>,
    accepting: StateSet,
    refuting: Option<usize>,
}

impl SetSearch {
    pub fn new(compact: &Compact) -> Self {
        let mut search = Self {
            visits: Vec::new(),
            fastest_at: HashMap::new(),
            accepting: compact.accepting,
            refuting: None,
        };
        search.visit((compact.initial, compact.initial), None);
        search
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<SetVisit>() * self.visits.len() + 80 * self.fastest_at.len()
    }

    /// Tries each move that is new to a pair, until the meter passes `allowance`. Returns whether
    /// that led to a word that only other runs than the fastest accept.
    pub fn extend<T>(
        &mut self,
        compact: &Compact,
        loops: &[(Behaviour, T)],
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        if loops.is_empty() || self.refuting.is_some() {
            return Ok(false);
        }
        let mut at = 0;
        while at < self.visits.len() && self.refuting.is_none() && meter.spent() < allowance {
            let SetVisit { all, fastest, has_tried_letters, loops_tried, .. } = self.visits[at];
            if !has_tried_letters {
                for (position, letter) in compact.letters.iter().enumerate() {
                    let sets = (image(&letter.targets, all), image(&letter.targets, fastest));
                    if all == fastest || has_laggards(sets) {
                        self.visit(sets, Some((at, SetMove::Letter(position))));
                    }
                }
                meter.work(4 * compact.letters.len())?;
            }
            for (position, (behaviour, _)) in loops.iter().enumerate().skip(loops_tried) {
                let sets = behaviour.apply(all, fastest);
                if has_laggards(sets) {
                    self.visit(sets, Some((at, SetMove::Loop(position))));
                }
            }
            meter.work(4 * (loops.len() - loops_tried))?;

            self.visits[at].has_tried_letters = true;
            self.visits[at].loops_tried = loops.len();
            at += 1;
        }
        Ok(self.refuting.is_some())
    }

    fn visit(&mut self, (all, fastest): (StateSet, StateSet), came_from: Option<(usize, SetMove)>) {
        let known = self.fastest_at.entry(all).or_default();
        if all == 0 || known.iter().any(|&fewer| fewer & !fastest == 0) {
            return;
        }
        known.push(fastest);
        if self.refuting.is_none() && all & self.accepting != 0 && fastest & self.accepting == 0 {
            self.refuting = Some(self.visits.len());
        }
        self.visits.push(SetVisit {
            all,
            fastest,
            came_from,
            has_tried_letters: false,
            loops_tried: 0,
        });
    }

    /// They are none until `extend` has found some.
    pub fn refuting_moves(&self) -> Vec<SetMove> {
        let mut moves = Vec::new();
        let mut came_from = self.refuting.and_then(|at| self.visits[at].came_from);
        while let Some((before, last)) = came_from {
            moves.push(last);
            came_from = self.visits[before].came_from;
        }
        moves.reverse();
        moves
    }
}
