//! Judges positions of the regret game.
//!
//! Where Adam wins the Joker game against Eve's state, he plays it in private and beats every bound
//! (`lem:joker-nec-regret`). Everywhere else the subset construction from the present runs ends
//! (`thm:win-joker-det`), and the game against its one run is exact (`pro:r-regret-eg`).
//! At a ratio the construction may not end, and then only bounds are known.
//! An algorithm learns nothing from seeing Adam's run, so against one that game is exact already.

use std::sync::Arc;

use hashbrown::HashMap;

use super::rules::{Phase, Position, RegretEnding};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::INFINITE;
use crate::games::common::{Judge, Judged, WayToWin, WindUp, Worth, against_best_run};
use crate::solve::common::leads::Leads;
use crate::solve::common::two_runs::{TwoRunGame, TwoRunPlan, Variant};
use crate::solve::determinize::subsets::Subsets;
use crate::solve::regret::scaled::scaled;
use crate::solve::{Answer, decide_regret_at, least_regret_at, positional_policy};

/// A person is waiting, so larger determinizers give way to bounds.
const LARGEST_DETERMINIZER: usize = 1_000_000;

impl Judged for Position {
    type Judge = RegretJudge;

    const HAS_SCORE: bool = true;

    fn least_bound(&self, budget: &Budget) -> Answer {
        match &self.algorithm {
            Some(algorithm) => algorithm.regret_at(self.ratio, budget),
            None => least_regret_at(&self.automaton, self.ratio, budget),
        }
    }

    fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted> {
        let Some(algorithm) = &self.algorithm else {
            return decide_regret_at(&self.automaton, self.ratio, self.bound, budget);
        };
        let Answer { least, exhausted, .. } = algorithm.regret_at(self.ratio, budget);
        match exhausted {
            Some(cause) => Err(cause),
            None => Ok(least.exact().is_some_and(|regret| regret <= self.bound)),
        }
    }

    fn promise(&self) -> (bool, Weight) {
        (false, self.energy() + self.total)
    }

    /// He collects the most that he can by playing to beat a bound just below it.
    fn wind_up(&self, worth: Worth) -> WindUp<Self> {
        let mut lowered = self.clone();
        lowered.bound += worth.at_least - 1;
        WindUp::Beat(lowered)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RegretTrack {
    /// No table follows the play.
    #[default]
    Private,
    /// In `state` of a table, whose runs are counted from `sum`.
    At { table: usize, state: StateId, sum: Weight },
    /// A table was too large, so only bounds are to be had.
    Bounds,
}

#[derive(Debug)]
pub struct RegretJudge {
    automaton: Arc<Automaton>,
    /// What Eve's weights and Adam's are multiplied by.
    factors: (Weight, Weight),
    /// Lower bounds: Adam shows his run.
    shown_run: TwoRunPlan,
    /// Upper bounds: Eve uses no memory. Built when first needed.
    fallback: Option<TwoRunPlan>,
    leads: Option<Leads>,
    tables: Vec<(Machine, TwoRunPlan)>,
    /// The table for each start; `None` if it did not fit.
    roots: HashMap<(StateId, Vec<Run>), Option<usize>>,
}

impl Judge<Position> for RegretJudge {
    type Track = RegretTrack;

    const FOR_EVERY_BOUND: bool = true;

    fn new(position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let automaton = position.automaton.clone();
        let source = automaton.useful_part();
        let factors = position.ratio.factors(&automaton);
        let (hers, variant) = match &position.algorithm {
            Some(algorithm) => (algorithm.marked(), Variant::EveFirst),
            None => (source, Variant::Restarts),
        };
        let (game, _) = TwoRunGame::from_start(
            (&scaled(hers, 1, factors.0), &scaled(source, 1, factors.1)),
            variant,
            "bounding the regret",
            budget,
        )?;
        let shown_run = game.plan(INFINITE, budget)?;
        Ok(Self {
            automaton,
            factors,
            shown_run,
            fallback: None,
            leads: None,
            tables: Vec::new(),
            roots: HashMap::new(),
        })
    }

    fn follow(
        &mut self,
        before: RegretTrack,
        letter: Option<LetterId>,
        position: &Position,
        budget: &Budget,
    ) -> Result<RegretTrack, Exhausted> {
        if position.algorithm.is_some() {
            return Ok(RegretTrack::Private);
        }
        if let (RegretTrack::At { table, state, sum }, Some(letter)) = (before, letter) {
            let (determinizer, _) = &self.tables[table];
            return Ok(match determinizer.on(state, letter).first() {
                Some(step) => RegretTrack::At { table, state: step.to, sum: sum + step.weight },
                None => RegretTrack::Private,
            });
        }
        if before == RegretTrack::Bounds {
            return Ok(RegretTrack::Bounds);
        }
        let eve = position.state();
        if against_best_run(&self.shown_run, eve, &position.runs, (0, 1)).at_least == INFINITE {
            return Ok(RegretTrack::Private);
        }

        let mut start = position.runs.to_vec();
        let sum =
            self.automaton.useful_part().best_accepting(&start).unwrap_or(runs::range(&start).1);
        runs::lower(&mut start, sum);
        let root = (eve, start);
        if !self.roots.contains_key(&root) {
            let share = budget.share(2).portion(LARGEST_DETERMINIZER, usize::MAX);
            let table = self.add_table(&root, &share).ok();
            if table.is_none() {
                self.prepare_fallback(budget)?;
            }
            self.roots.insert(root.clone(), table);
        }
        Ok(match self.roots[&root] {
            Some(table) => {
                RegretTrack::At { table, state: StateId::new(0), sum: sum * self.factors.1 }
            }
            None => RegretTrack::Bounds,
        })
    }

    fn memory(track: RegretTrack) -> Option<(usize, StateId)> {
        if let RegretTrack::At { table, state, .. } = track { Some((table, state)) } else { None }
    }

    fn worth(&self, track: RegretTrack, position: &Position) -> Worth {
        if let Phase::Over(ending) = position.phase {
            return Worth::at_the_end(match ending {
                RegretEnding::WithinBound(regret) | RegretEnding::TooMuchRegret(regret) => {
                    regret - position.bound
                }
                RegretEnding::EmptyLanguage => -position.bound,
                RegretEnding::Stranded(_) => INFINITE,
            });
        }
        let eve = position.memory.unwrap_or(position.state());
        let ahead = position.bound + self.factors.0 * position.total;
        let against = |plan: &TwoRunPlan| {
            against_best_run(plan, eve, &position.runs, (ahead, self.factors.1))
        };
        let lower = against(&self.shown_run);
        if position.algorithm.is_some() {
            return lower;
        }
        if let RegretTrack::At { table, state, sum } = track {
            let has = ahead - sum;
            let exact =
                Worth::of(self.tables[table].1.weigh((eve, state), has), has, WayToWin::Steer);
            debug_assert!(exact.at_least >= lower.at_least, "showing his run cannot help Adam");
            // The measure for one run must outlast the start of a table, or Adam would shun that start.
            return Worth { measure: lower.measure.or(exact.measure), ..exact };
        }
        Worth {
            at_most: self.fallback.as_ref().map_or(INFINITE, |plan| against(plan).at_most),
            ..lower
        }
    }
}

impl RegretJudge {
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
        let determinizer = Subsets::complete(source, leads, start.clone(), budget)?;
        let determinizer = determinizer.map_weights(|_, step| step.weight * self.factors.1);
        let root = [(*eve, StateId::new(0))];
        let game = TwoRunGame::new(
            (&scaled(source, 1, self.factors.0), &determinizer),
            Variant::EveFirst,
            root,
            "solving the regret game",
            budget,
        )?;
        let plan = game.plan(INFINITE, budget)?;
        self.tables.push((determinizer, plan));
        Ok(self.tables.len() - 1)
    }

    fn prepare_fallback(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        budget.check()?;
        if self.fallback.is_none() {
            let source = self.automaton.useful_part();
            let policy = positional_policy(source, budget)?;
            let game = TwoRunGame::new(
                (&scaled(&policy, 1, self.factors.0), &scaled(source, 1, self.factors.1)),
                Variant::EveFirst,
                self.shown_run.pairs(),
                "bounding the regret",
                budget,
            )?;
            self.fallback = Some(game.plan(INFINITE, budget)?);
        }
        Ok(())
    }
}
