//! Climbs toward the automata with the largest finite value of some measure.
//!
//! Each number of states has a team of walkers at different temperatures, which walk side by side
//! for a round. A new record passes to the coldest walker, and to the team with one more state. The
//! others never meet, since a team that follows its leader soon sits on one hill. Each walker has dice of its own, and
//! budgets count states and not time, so the result does not depend on the machine or on its number of cores.

mod dice;
mod fit;
mod space;
mod walker;

use hashbrown::HashSet;
use rayon::prelude::*;

use self::dice::Dice;
use self::space::{Candidate, Space};
use self::walker::{ClimbLeg, ClimbRating, Climber, Rated};
use super::condition::amount::Amount;
use super::condition::{Condition, Objective};
use super::{GenerateError, Shape};
use crate::automaton::{Automaton, AutomatonBuilder};
use crate::budget::{Budget, Exhausted};

/// What one candidate may build, unless the caller says otherwise.
pub const CANDIDATE_STATES: usize = 2000;
/// So many of the candidates that stay unknown are kept.
pub const MOST_KEPT: usize = 100;
/// Climbing is for small automata: a step solves the whole automaton to judge one small change.
pub const MOST_STATES: u32 = 200;

const WALKERS: u64 = 16;
/// The temperatures of the coldest walker and of the hottest.
const COLDEST: f64 = 0.012;
const HOTTEST: f64 = 0.035;
/// The most steps that a walker takes in a round.
const LONGEST_ROUND: u64 = 50;

/// What a climb looks for.
#[derive(Clone, Debug)]
pub struct Quest {
    pub objective: Objective,
    pub condition: Option<Condition>,
    pub shape: Shape,
    /// It lies within the shape. Without one, the walkers start at random.
    pub start: Option<Automaton>,
    pub seed: u64,
}

/// The best automaton of one size.
#[derive(Clone, Debug)]
pub struct ClimbRecord {
    pub automaton: Automaton,
    pub value: Amount,
}

/// What has been tried at one size.
#[derive(Clone, Debug)]
pub struct ClimbTally {
    pub states: usize,
    pub steps: u64,
    pub unknown: u64,
    pub record: Option<ClimbRecord>,
}

struct Team {
    space: Space,
    /// The coldest comes first.
    walkers: Vec<Climber>,
    start: Option<Candidate>,
    best: Option<Rated>,
    steps: u64,
    unknown: u64,
}

pub struct Climb {
    quest: Quest,
    teams: Vec<Team>,
    kept: Vec<Automaton>,
    kept_candidates: HashSet<Candidate>,
    rounds: u64,
}

impl Climb {
    pub fn new(quest: Quest, budget: &Budget) -> Result<Self, GenerateError> {
        let shape = quest.shape;
        GenerateError::check("the number of states in a climb", shape.states.1, 1..=MOST_STATES)?;
        let blank = AutomatonBuilder::new(shape.unsigned.unwrap_or_default()).build()?;
        let model = quest.start.as_ref().unwrap_or(&blank);

        let mut teams = Vec::new();
        for states in shape.states.0..=shape.states.1 {
            let mut team = Team::new(&quest, Space::new(&shape, states as usize, model));
            if let Some(start) = &quest.start {
                team.start_from(&quest, &Candidate::of(start), budget);
            }
            teams.push(team);
        }
        Ok(Self { quest, teams, kept: Vec::new(), kept_candidates: HashSet::new(), rounds: 0 })
    }

    /// Climbs until each size has had `steps` candidates, or until the budget's time ends or it is
    /// cancelled. `report` is called after each round.
    pub fn run(
        &mut self,
        steps: u64,
        budget: &Budget,
        mut report: impl FnMut(&Self),
    ) -> Result<(), Exhausted> {
        while self.teams.iter().any(|team| team.steps < steps) {
            budget.check()?;
            self.round(steps, budget);
            report(self);
        }
        Ok(())
    }

    fn round(&mut self, most_steps: u64, budget: &Budget) {
        // The first rounds are short, so that slow candidates soon show some progress.
        self.rounds += 1;
        let length = self.rounds.min(LONGEST_ROUND);
        let mut walks = Vec::new();
        for (at, team) in self.teams.iter_mut().enumerate() {
            let mut left = most_steps - team.steps;
            for walker in &mut team.walkers {
                let steps = left.min(length);
                left -= steps;
                walks.push((at, &team.space, walker, steps));
            }
        }

        let quest = &self.quest;
        let threads = rayon::current_num_threads();
        let walk = |(at, space, walker, steps): (usize, &Space, &mut Climber, u64)| {
            (at, walker.walk(quest, space, steps, &budget.for_one_of(threads)))
        };
        let legs: Vec<_> = walks.into_par_iter().with_max_len(1).map(walk).collect();
        for (at, leg) in legs {
            self.note(at, leg);
        }

        for team in &mut self.teams {
            team.restart_the_stuck();
        }
        for at in 1..self.teams.len() {
            if let Some(smaller) = self.teams[at - 1].best.clone() {
                self.teams[at].inherit(&self.quest, &smaller, budget);
            }
        }
    }

    fn note(&mut self, at: usize, leg: ClimbLeg) {
        let team = &mut self.teams[at];
        team.steps += leg.steps;
        team.unknown += leg.unknown.len() as u64;
        if let Some(found) = leg.best {
            team.offer(found);
        }
        for candidate in leg.unknown {
            if self.kept.len() < MOST_KEPT && !self.kept_candidates.contains(&candidate) {
                self.kept.push(team.space.automaton(&candidate));
                self.kept_candidates.insert(candidate);
            }
        }
    }

    /// Removes from each record what it does not need, as far as the budget's time allows.
    pub fn tidy(&mut self, budget: &Budget) {
        for team in &mut self.teams {
            while let Some(simpler) = team.simpler_record(&self.quest, budget) {
                team.best = Some(simpler);
            }
        }
    }

    pub fn tallies(&self) -> Vec<ClimbTally> {
        let tally = |team: &Team| ClimbTally {
            states: team.space.states(),
            steps: team.steps,
            unknown: team.unknown,
            record: team.best.as_ref().map(|best| self.record(team, best)),
        };
        self.teams.iter().map(tally).collect()
    }

    fn record(&self, team: &Team, best: &Rated) -> ClimbRecord {
        let Quest { objective, condition, seed, .. } = &self.quest;
        let mut automaton = team.space.automaton(&best.candidate);
        let value = objective.shown(best.value, &automaton);
        automaton.name = format!("Record for {objective}");
        automaton.description =
            format!("Its {objective} is {value}. A climb with seed {seed} found it");
        if let Some(condition) = condition {
            automaton.description += &format!(", among those with {condition}");
        }
        automaton.description.push('.');
        ClimbRecord { automaton, value: best.value }
    }

    /// The first few different candidates that the budget did not settle.
    pub fn unknown(&self) -> &[Automaton] {
        &self.kept
    }
}

impl Team {
    fn new(quest: &Quest, space: Space) -> Self {
        let mut walkers = Vec::new();
        for at in 0..WALKERS {
            let mut dice = Dice::new(quest.seed, (space.states() as u64) << 16 | at);
            let temperature = COLDEST + (HOTTEST - COLDEST) * at as f64 / (WALKERS - 1) as f64;
            walkers.push(Climber::new(space.random(&mut dice), temperature, dice));
        }
        Self { space, walkers, start: None, best: None, steps: 0, unknown: 0 }
    }

    /// `None` unless the candidate counts at this size.
    fn rated(&self, quest: &Quest, candidate: Candidate, budget: &Budget) -> Option<Rated> {
        match quest.rate(&self.space, &candidate, f64::NEG_INFINITY, budget) {
            Ok(ClimbRating::Finite(value)) => Some(Rated { candidate, value }),
            _ => None,
        }
    }

    fn start_from(&mut self, quest: &Quest, start: &Candidate, budget: &Budget) {
        let start = self.space.padded(start);
        self.best = self.rated(quest, start.clone(), budget);
        for walker in &mut self.walkers {
            walker.candidate.clone_from(&start);
            walker.value = self.best.as_ref().map(|best| best.value);
        }
        self.start = Some(start);
    }

    fn offer(&mut self, found: Rated) {
        if self.best.as_ref().is_none_or(|best| found.value > best.value) {
            self.walkers[0].move_to(&found);
            self.best = Some(found);
        }
    }

    /// Takes over the record of a smaller size, if that is better than its own.
    fn inherit(&mut self, quest: &Quest, smaller: &Rated, budget: &Budget) {
        if self.best.as_ref().is_some_and(|best| best.value >= smaller.value) {
            return;
        }
        // The condition may name the number of states, so the record is rated again.
        let Some(rated) = self.rated(quest, self.space.padded(&smaller.candidate), budget) else {
            return;
        };

        self.offer(rated);
    }

    /// The coldest walker stays with the record.
    fn restart_the_stuck(&mut self) {
        for walker in self.walkers[1..].iter_mut().filter(|walker| walker.is_stuck()) {
            walker.restart(&self.space, self.start.as_ref());
        }
    }

    fn simpler_record(&self, quest: &Quest, budget: &Budget) -> Option<Rated> {
        let best = self.best.as_ref()?;
        let simpler = best.candidate.simplifications().into_iter();
        let mut rated = simpler.filter_map(|candidate| self.rated(quest, candidate, budget));
        rated.find(|rated| rated.value >= best.value)
    }
}
