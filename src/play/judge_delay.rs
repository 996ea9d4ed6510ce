//! Judges positions of the delay game.

use std::sync::Arc;

use hashbrown::HashMap;

use super::Position;
use super::judge::{Route, Track, Worth, best_rival};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Grip, INFINITE, Node, Plan};
use crate::solve::duel::DuelPlan;
use crate::solve::leads::Leads;
use crate::solve::safety;
use crate::solve::windows::{Outputs, STRICTLY, Windows, centre};

#[derive(Debug)]
struct Table {
    windows: Windows,
    rivals: DuelPlan,
    safety: Plan,
}

#[derive(Debug)]
pub struct DelayJudge {
    automaton: Arc<Automaton>,
    k: Weight,
    leads: Leads,
    distances: Vec<Option<u32>>,
    tables: Vec<Table>,
    /// The table for each start: a window, and the states that have runs.
    roots: HashMap<(Vec<Run>, Vec<StateId>), usize>,
}

impl DelayJudge {
    pub fn new(automaton: Arc<Automaton>, k: Weight, budget: &Budget) -> Result<Self, Exhausted> {
        let source = automaton.useful_part();
        let (leads, distances) = (Leads::if_cheap(source, budget)?, source.distances());
        Ok(Self { automaton, k, leads, distances, tables: Vec::new(), roots: HashMap::new() })
    }

    pub fn follow(
        &mut self,
        before: Track,
        letter: Option<LetterId>,
        position: &Position,
        budget: &Budget,
    ) -> Result<Track, Exhausted> {
        let source = self.automaton.useful_part();
        // Runs here are sums from the start of the word; the table's are counted from `sum`.
        let mut window = match (before, letter) {
            (Track::Lost, _) => return Ok(Track::Lost),
            (Track::At { table, state, sum }, Some(letter)) => {
                let mut next = source.advance(self.tables[table].windows.sets.get(state), letter);
                runs::lower(&mut next, -sum);
                next
            }
            _ => position
                .window
                .iter()
                .map(|r| Run::new(r.state, r.weight() + position.total))
                .collect(),
        };
        self.leads.prune(&mut window, STRICTLY);
        window.retain(|run| (run.weight() - position.total).abs() <= self.k);
        if window.is_empty() {
            return Ok(Track::Lost);
        } else if self.stopping_wins(position) {
            // The tables leave out wrong outputs. If Adam lets this one pass, a new table starts.
            return Ok(Track::Off);
        }
        let sum = centre(source, &mut window);
        if let Track::At { table, .. } = before
            && let Some(state) = self.tables[table].windows.sets.find(&window)
        {
            return Ok(Track::At { table, state, sum });
        }
        let root = (window, position.runs.iter().map(|run| run.state).collect());
        if !self.roots.contains_key(&root) {
            let windows = Windows::explore(
                source,
                &self.leads,
                (&root.0, self.k),
                Outputs::Careless,
                budget,
            )?;
            let rivals = windows.rivals(source, &position.runs, budget)?.plan(INFINITE, budget)?;
            let harmless = windows.harmless_steps(|pair| rivals.weigh(pair, 0).0);
            let safety = safety::solver(&windows.machine, &harmless, budget)?
                .plan(0, budget.meter("planning Adam's strategy"))?;
            self.roots.insert(root.clone(), self.tables.len());
            self.tables.push(Table { windows, rivals, safety });
        }
        Ok(Track::At { table: self.roots[&root], state: StateId::new(0), sum })
    }

    fn stopping_wins(&self, position: &Position) -> bool {
        let source = self.automaton.useful_part();
        source.best_accepting(&position.runs).is_some_and(|value| {
            value != position.total || source.best_accepting(&position.window) != Some(0)
        })
    }

    pub fn worth(&self, track: Track, position: &Position) -> Worth {
        let grip = if let Track::At { table, state, sum } = track {
            let Table { rivals, safety, .. } = &self.tables[table];
            let steering =
                safety.grip(Node::new(state.index()), 0).map(|grip| (Route::Steer, grip));
            best_rival(rivals, state, position, sum).grip.or(steering)
        } else {
            let distances =
                position.runs.iter().filter_map(|run| self.distances[run.state.index()]);
            distances.min().map(|letters| (Route::Finish, Grip::within(letters)))
        };
        Worth::exactly(Weight::from(grip.is_some()), grip)
    }
}
