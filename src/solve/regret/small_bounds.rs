//! The regret game for one small bound, on positions that keep only the runs that could beat Eve.
//!
//! A determinizer has to track every run that could be best. For one bound, Eve can forget each run
//! that will not beat her by more than that, however badly she plays. What is left is a safety game,
//! whose winning strategies are r-regret determinizers (`lem:games-det`). On the countdown reduction
//! this leaves the counter alone.

use crate::automaton::constructions::Numbering;
use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::common::leads::Leads;
use crate::solve::common::safety;
use crate::solve::common::two_runs::{TwoRunGame, Variant};

pub struct SmallBounds<'a> {
    source: &'a Machine,
    leads: &'a Leads,
    /// What a run is sure to gain on Eve, and the most that it can.
    surely: TwoRunGame,
    at_worst: TwoRunGame,
}

impl<'a> SmallBounds<'a> {
    pub fn new(source: &'a Machine, leads: &'a Leads, budget: &Budget) -> Result<Self, Exhausted> {
        let solved = |variant| -> Result<TwoRunGame, Exhausted> {
            let (mut game, _) =
                TwoRunGame::from_start((source, source), variant, "bounding the regret", budget)?;
            game.solver.solve()?;
            Ok(game)
        };
        Ok(Self {
            source,
            leads,
            surely: solved(Variant::EveFirst)?,
            at_worst: solved(Variant::AdamAlone)?,
        })
    }

    /// Cuts `runs`, counted from Eve's sum, down to those that could beat her, and her own,
    /// from which new ones spring. Returns false if one of them is sure to beat her.
    fn sift(&self, eve: StateId, runs: &mut Vec<Run>, bound: Weight) -> bool {
        let beats =
            |game: &TwoRunGame, run: &Run| game.value((eve, run.state)) + run.weight() > bound;
        runs.retain(|run| beats(&self.at_worst, run));
        if runs.iter().any(|run| beats(&self.surely, run)) {
            return false;
        }
        self.leads.prune(runs, 0);
        if let Err(place) = runs.binary_search_by_key(&eve, |run| run.state) {
            runs.insert(place, Run::new(eve, 0));
        }
        true
    }

    /// Eve's winning strategy, if she has one, and her state in each of its states.
    pub fn strategy(
        &self,
        bound: Weight,
        budget: &Budget,
    ) -> Result<Option<(Machine, Vec<StateId>)>, Exhausted> {
        let source = self.source;
        let mut meter = budget.meter("solving the regret game");
        let mut sets = SetTable::default();
        let mut positions = Numbering::new();
        let mut machine = Machine::new(Vec::new());
        for &eve in &source.initial {
            let mut start = source.start_runs();
            if self.sift(eve, &mut start, bound) {
                machine.initial.push(positions.number((eve, sets.intern(&start))));
            }
        }
        let mut continued = Vec::new();
        let mut next = Vec::new();
        let mut steps = Vec::new();
        let mut usable = Vec::new();
        while let Some(&(eve, set)) = positions.keys.get(machine.len()) {
            source.advance_all(sets.get(set), &mut continued);
            // Had a run a letter that Eve lacks, it would have been sure to beat her.
            for on_letter in continued.chunk_by(|a, b| a.letter == b.letter) {
                for &step in source.on(eve, on_letter[0].letter) {
                    next.clear();
                    next.extend(on_letter.iter().map(|step| Run::new(step.to, step.weight)));
                    runs::lower(&mut next, step.weight);
                    let alive = self.sift(step.to, &mut next, bound);
                    let to = if alive {
                        positions.number((step.to, sets.intern(&next)))
                    } else {
                        StateId::new(0)
                    };
                    steps.push(Step { to, ..step });
                    usable.push(alive);
                    meter.work(on_letter.len())?;
                }
            }
            machine.push_state(source.accepts(eve), steps.drain(..));
            let found = positions.keys.len();
            meter.hold(found, sets.bytes() + machine.bytes() + usable.len() + 40 * found)?;
        }
        let key = |position: StateId| positions.keys[position.index()];
        let fewest_runs = |position| sets.get(key(position).1).len() as Weight;
        let found = safety::strategy(&machine, &usable, fewest_runs, budget)?;
        Ok(found.map(|(strategy, visited)| {
            (strategy, visited.into_iter().map(|at| key(at).0).collect())
        }))
    }
}
