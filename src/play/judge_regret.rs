//! Judges positions of the regret game.
//!
//! Where Adam wins the Joker game against Eve's state, he plays it in private. Everywhere else
//! the subset construction from the present runs ends, and gives an exact table.

use std::sync::Arc;

use hashbrown::HashMap;

use super::Position;
use super::judge::{Route, Track, Worth, best_rival};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::INFINITE;
use crate::solve::duel::{Duel, DuelPlan, Rules};
use crate::solve::leads::Leads;
use crate::solve::positional_policy;
use crate::solve::subsets::Subsets;

/// A person is waiting, so larger monitors give way to bounds.
const LARGEST_MONITOR: usize = 1_000_000;

#[derive(Debug)]
pub struct RegretJudge {
    automaton: Arc<Automaton>,
    /// Lower bounds: Adam shows his run.
    rivals: DuelPlan,
    /// Upper bounds: Eve uses no memory. Built when first needed.
    fallback: Option<DuelPlan>,
    leads: Option<Leads>,
    tables: Vec<(Machine, DuelPlan)>,
    /// The table for each start; `None` if it did not fit.
    roots: HashMap<(StateId, Vec<Run>), Option<usize>>,
}

impl RegretJudge {
    pub fn new(automaton: Arc<Automaton>, budget: &Budget) -> Result<Self, Exhausted> {
        let source = automaton.useful_part();
        let (duel, _) =
            Duel::from_start((source, source), Rules::Restarts, "bounding the regret", budget)?;
        let rivals = duel.plan(INFINITE, budget)?;
        Ok(Self {
            automaton,
            rivals,
            fallback: None,
            leads: None,
            tables: Vec::new(),
            roots: HashMap::new(),
        })
    }

    pub fn follow(
        &mut self,
        before: Track,
        letter: Option<LetterId>,
        position: &Position,
        budget: &Budget,
    ) -> Result<Track, Exhausted> {
        let eve = position.eve.unwrap_or_default();
        match (before, letter) {
            (Track::At { table, state, sum }, Some(letter)) => {
                let step = self.tables[table].0.on(state, letter).first();
                return Ok(step.map_or(Track::Off, |s| Track::At {
                    table,
                    state: s.to,
                    sum: sum + s.weight,
                }));
            }
            (Track::Lost, _) => return Ok(Track::Lost),
            _ if best_rival(&self.rivals, eve, position, 0).at_least == INFINITE => {
                return Ok(Track::Off);
            }
            _ => {}
        }
        let mut start = position.runs.to_vec();
        let sum =
            self.automaton.useful_part().best_accepting(&start).unwrap_or(runs::range(&start).1);
        runs::lower(&mut start, sum);
        let root = (eve, start);
        if !self.roots.contains_key(&root) {
            let table = match self
                .add_table(&root, &budget.share(2).portion(LARGEST_MONITOR, usize::MAX))
            {
                Ok(table) => Some(table),
                Err(_) => self.prepare_fallback(budget).map(|()| None)?,
            };
            self.roots.insert(root.clone(), table);
        }
        Ok(self.roots[&root].map_or(Track::Lost, |table| Track::At {
            table,
            state: StateId::new(0),
            sum,
        }))
    }

    fn add_table(
        &mut self,
        (eve, start): &(StateId, Vec<Run>),
        budget: &Budget,
    ) -> Result<usize, Exhausted> {
        let source = self.automaton.useful_part();
        let leads = match &mut self.leads {
            Some(leads) => leads,
            empty => empty.insert(Leads::new(source, budget)?),
        };
        let monitor = Subsets::complete(source, leads, start.clone(), budget)?;
        let root = [(*eve, StateId::new(0))];
        let duel = Duel::new(
            (source, &monitor),
            Rules::EveFirst,
            root,
            "solving the regret game",
            budget,
        )?;
        let plan = duel.plan(INFINITE, budget)?;
        self.tables.push((monitor, plan));
        Ok(self.tables.len() - 1)
    }

    fn prepare_fallback(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        budget.check()?;
        if self.fallback.is_none() {
            let source = self.automaton.useful_part();
            let policy = positional_policy(source, budget)?;
            let duel = Duel::new(
                (&policy, source),
                Rules::EveFirst,
                self.rivals.pairs(),
                "bounding the regret",
                budget,
            )?;
            self.fallback = Some(duel.plan(INFINITE, budget)?);
        }
        Ok(())
    }

    pub fn worth(&self, bound: Weight, track: Track, position: &Position) -> Worth {
        let (eve, ahead) = (position.eve.unwrap_or_default(), bound + position.total);
        let rival = best_rival(&self.rivals, eve, position, ahead);
        if let Track::At { table, state, sum } = track {
            let has = ahead - sum;
            let exact = Worth::of(self.tables[table].1.weigh((eve, state), has), has, Route::Steer);
            // A rival's grip must outlast the start of a table, or Adam would shun that start.
            return Worth { grip: rival.grip.or(exact.grip), ..exact };
        }
        let upper = self.fallback.as_ref().map(|plan| best_rival(plan, eve, position, ahead));
        Worth { at_most: upper.map_or(INFINITE, |upper| upper.at_most), ..rival }
    }
}
