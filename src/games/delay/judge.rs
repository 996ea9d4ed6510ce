//! Judges positions of the delay game.
//!
//! Eve wins from a window exactly if it is behind no run so far, and she can for ever answer with
//! outputs after which it is behind no run that they drop. That is the 0-regret game on P(δₖ(N))
//! (`pro:zero-delay-subset`), with Adam's side of it cut down to one run.

use std::sync::Arc;

use hashbrown::HashMap;

use super::facts::OutputRange;
use super::rules::{Phase, Position};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Measure, Node, Plan, Player};
use crate::games::common::words::shortest_ending;
use crate::games::common::{
    AlikeMoves, Fact, Judge, Judged, Move, Played, Rules, WayToWin, WindUp, Worth, against_best_run,
};
use crate::solve::common::leads::Leads;
use crate::solve::common::safety;
use crate::solve::common::two_runs::TwoRunPlan;
use crate::solve::delay::windows::{OutputChoices, STRICTLY, Windows, centre};
use crate::solve::{Answer, decide_delay, least_delay};

impl Judged for Position {
    type Judge = DelayJudge;

    fn least_bound(&self, budget: &Budget) -> Answer {
        least_delay(&self.automaton, None, budget)
    }

    fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted> {
        decide_delay(&self.automaton, self.k, budget)
    }

    fn promise(&self) -> (bool, Weight) {
        (self.value() == Some(self.total), self.window.len() as Weight)
    }

    fn wind_up(&self, _: Worth) -> WindUp<Self> {
        let ending = shortest_ending(self.automaton.plain_part(), &self.runs);
        WindUp::Play(ending.first().map_or(Move::Stop, |&letter| Move::Letter(letter)))
    }

    fn choices(&self) -> Vec<AlikeMoves> {
        // The states that an output keeps. It is `None` for a total on which Adam stops and wins.
        let effect = |&candidate: &Move| {
            let next = self.after(candidate);
            let kept = next.window.iter().map(|run| run.state).collect::<Vec<_>>();
            next.value().is_none_or(|value| value == next.total).then_some(kept)
        };
        let choice = |group: &[Move]| match *group {
            [Move::Output(low), .., Move::Output(high)] => {
                let plainest = 0.clamp(low, high);
                let played = Move::Output(plainest);
                let taken = effect(&played).is_some().then_some(plainest);
                AlikeMoves { played, said: OutputRange { low, high, taken }.said() }
            }
            _ => AlikeMoves { played: group[0], said: Played::at(self, group[0]).said() },
        };
        self.moves().chunk_by(|a, b| effect(a) == effect(b)).map(choice).collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DelayTrack {
    /// No table follows the play.
    #[default]
    Off,
    /// In `state` of a table, whose runs are counted from `sum`.
    At { table: usize, state: StateId, sum: Weight },
    /// Eve has no best run left.
    Lost,
}

#[derive(Debug)]
struct WindowTable {
    windows: Windows,
    against_runs: TwoRunPlan,
    safety: Plan,
}

#[derive(Debug)]
pub struct DelayJudge {
    automaton: Arc<Automaton>,
    k: Weight,
    leads: Leads,
    distances: Vec<Option<u32>>,
    tables: Vec<WindowTable>,
    /// The table for each start: a window, and the states that have runs.
    roots: HashMap<(Vec<Run>, Vec<StateId>), usize>,
}

impl Judge<Position> for DelayJudge {
    type Track = DelayTrack;

    const FOR_EVERY_BOUND: bool = false;

    fn new(position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let source = position.automaton.useful_part();
        Ok(Self {
            automaton: position.automaton.clone(),
            k: position.k,
            leads: Leads::if_cheap(source, budget)?,
            distances: source.distances(),
            tables: Vec::new(),
            roots: HashMap::new(),
        })
    }

    fn follow(
        &mut self,
        before: DelayTrack,
        letter: Option<LetterId>,
        position: &Position,
        budget: &Budget,
    ) -> Result<DelayTrack, Exhausted> {
        let source = self.automaton.useful_part();
        // Runs here are sums from the start of the word; the table's are counted from `sum`.
        let mut window = match (before, letter) {
            (DelayTrack::Lost, _) => return Ok(DelayTrack::Lost),
            (DelayTrack::At { table, state, sum }, Some(letter)) => {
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
            return Ok(DelayTrack::Lost);
        }
        if stopping_wins(position) {
            // The tables leave out wrong outputs. If Adam lets this one pass, a new table starts.
            return Ok(DelayTrack::Off);
        }

        let sum = centre(source, &mut window);
        if let DelayTrack::At { table, .. } = before
            && let Some(state) = self.tables[table].windows.sets.find(&window)
        {
            return Ok(DelayTrack::At { table, state, sum });
        }

        let root = (window, position.runs.iter().map(|run| run.state).collect());
        if !self.roots.contains_key(&root) {
            let table = self.solve_from(&root.0, &position.runs, budget)?;
            self.roots.insert(root.clone(), self.tables.len());
            self.tables.push(table);
        }
        Ok(DelayTrack::At { table: self.roots[&root], state: StateId::new(0), sum })
    }

    fn worth(&self, track: DelayTrack, position: &Position) -> Worth {
        if let Phase::Over(ending) = position.phase {
            let shortfall = if ending.winner() == Player::Adam { 1 } else { 0 };
            return Worth::at_the_end(shortfall);
        }
        let measure = if let DelayTrack::At { table, state, sum } = track {
            let WindowTable { against_runs, safety, .. } = &self.tables[table];
            let steering = safety
                .measure(Node::new(state.index()), 0)
                .map(|measure| (WayToWin::Steer, measure));
            against_best_run(against_runs, state, &position.runs, (sum, 1)).measure.or(steering)
        } else {
            let distances =
                position.runs.iter().filter_map(|run| self.distances[run.state.index()]);
            distances.min().map(|letters| (WayToWin::Finish, Measure::within(letters)))
        };
        let shortfall = if measure.is_some() { 1 } else { 0 };
        Worth::exactly(shortfall, measure)
    }
}

impl DelayJudge {
    /// Solves the game on the windows that `window` leads to, against each of `runs`.
    fn solve_from(
        &self,
        window: &[Run],
        runs: &[Run],
        budget: &Budget,
    ) -> Result<WindowTable, Exhausted> {
        let source = self.automaton.useful_part();
        let windows = Windows::explore(
            source,
            &self.leads,
            (window, self.k),
            OutputChoices::Careless,
            budget,
        )?;
        let against_runs = windows.against_runs(source, runs, budget)?.plan(INFINITE, budget)?;
        let harmless = windows.harmless_steps(|pair| against_runs.weigh(pair, 0).0);
        let safety = safety::solver(&windows.machine, &harmless, budget)?
            .plan(0, budget.meter("planning Adam's strategy"))?;
        Ok(WindowTable { windows, against_runs, safety })
    }
}

fn stopping_wins(position: &Position) -> bool {
    position.value().is_some_and(|value| {
        value != position.total || position.machine().best_accepting(&position.window) != Some(0)
    })
}
