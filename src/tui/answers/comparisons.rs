//! Whether a construction does what is claimed of it.

use std::sync::Arc;

use super::{Answers, Inquiry, Told};
use crate::automaton::Automaton;
use crate::lab::compare::{Comparison, compare, compare_determinizer};
use crate::verify::Claim;

/// The search for a difference between two nondeterministic automata may never end.
const OPEN_SEARCH_STATES: usize = 200_000;
const OPEN_SEARCH_BYTES: usize = 200 << 20;

/// A construction, its original, and what is claimed of it.
#[derive(Clone, Debug)]
pub struct Matchup {
    pub original: Arc<Automaton>,
    pub other: Arc<Automaton>,
    pub claim: Claim,
    /// An exercise asks for a deterministic automaton, and never gives the repair away.
    pub is_exercise: bool,
}

impl Answers {
    pub fn want_comparison(&mut self, matchup: &Matchup) {
        let inquiry = Inquiry::of_matchup(matchup);
        let Matchup { original, other, claim, is_exercise } = matchup.clone();
        self.comparisons.want(inquiry, &self.workers, move |budget, deliver| {
            if !is_exercise {
                let is_decidable = claim != Claim::Exact || other.plain_part().is_deterministic();
                let limited = budget.portion(OPEN_SEARCH_STATES, OPEN_SEARCH_BYTES);
                let budget = if is_decidable { budget } else { &limited };
                return deliver(compare(&original, &other, claim, budget));
            }
            let mut comparison = compare_determinizer(&original, &other, claim, budget);
            if let Comparison::Fails(mismatch) = &mut comparison {
                mismatch.repair = None;
            }
            deliver(comparison);
        });
    }

    /// The marking of an exercise is about the student's own work, so it is never hidden.
    pub fn comparison(&self, matchup: &Matchup) -> Told<&Comparison> {
        let inquiry = Inquiry::of_matchup(matchup);
        if !matchup.is_exercise {
            return self.tell(&self.comparisons, &inquiry, 0);
        }
        match self.comparisons.job(&inquiry) {
            Some(job) => job.answer(0).map_or_else(|| Told::Pending(job.progress()), Told::Known),
            None => Told::Pending(None),
        }
    }
}
