//! Whether a challenge can be met against the computer.
//!
//! Who wins, and the least bound, settle most goals. For the others, the student's moves are tried
//! breadth first. "Cannot be met" is said only when that search has seen every position.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::challenge::{Challenge, StepGoal, StepStatus};
use crate::automaton::runs::Run;
use crate::automaton::{Ratio, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Player};
use crate::games::{Arrows, Move};
use crate::play::Play;
use crate::play::computer::shortest::PositionKey;
use crate::session::Session;
use crate::session::side::Side;
use crate::solve::{Determinization, Least, Target, determinize};
use crate::verify::Claim;

/// The search gives up after this many moves, counted over all the plays that it holds.
const MOST_MOVES: usize = 400_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Feasibility {
    CanBeMet,
    CannotBeMet(StepObstacle),
    Unknown(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepObstacle {
    /// The computer plays this side, and can force a win.
    ComputerWins(Player),
    NoBoundSuffices,
    /// The computer's Eve allows no more regret than this.
    MostRegret(Weight),
    NoPlayMeetsIt,
    NothingToBuild,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    Budget(Exhausted),
    NotSolved,
    NoPlayFound,
}

impl StepObstacle {
    pub fn words(self, challenge: &Challenge) -> String {
        let game = challenge.opening.game();
        match self {
            Self::ComputerWins(winner) => format!("the computer, as {winner}, can force a win"),
            Self::NoBoundSuffices => "Eve wins with no bound, so there is no least one".into(),
            Self::MostRegret(most) => {
                let most = game.voice(Arrows::Ascii).amount(most);
                format!("the most regret that Adam can force is {most}")
            }
            Self::NoPlayMeetsIt => "no play reaches the goal".into(),
            Self::NothingToBuild => "no deterministic automaton does what is asked".into(),
        }
    }
}

/// All that decides how a play can go on toward a goal.
#[derive(PartialEq, Eq, Hash)]
struct SearchKey {
    position: PositionKey,
    energy: Option<Weight>,
    /// Only where the goal or a limit counts rounds.
    round: Option<usize>,
    /// Only where the goal is a value: the sum of the best run to each state.
    sums: Vec<Run>,
    /// Only where the goal is to meet windows.
    windows: Vec<Vec<Run>>,
}

impl Challenge {
    pub fn feasibility(&self, budget: &Budget) -> Feasibility {
        if let Some(answer) = self.model_answer(budget) {
            return match answer {
                Ok(Determinization::Found(_)) => Feasibility::CanBeMet,
                Ok(_) => Feasibility::CannotBeMet(StepObstacle::NothingToBuild),
                Err(cause) => Feasibility::Unknown(Doubt::Budget(cause)),
            };
        }
        if matches!(self.goal, StepGoal::Guess | StepGoal::LeastBound) {
            let answer = self.opening.game().least_bound(budget);
            return match (answer.least, answer.exhausted) {
                (Least::Exact(_), _) => Feasibility::CanBeMet,
                (Least::Unbounded, _) => Feasibility::CannotBeMet(StepObstacle::NoBoundSuffices),
                (_, Some(cause)) => Feasibility::Unknown(Doubt::Budget(cause)),
                (_, None) => Feasibility::Unknown(Doubt::NotSolved),
            };
        }

        let mut session = self.session();
        session.consult(budget);
        if let Some(cause) = session.gave_up() {
            return Feasibility::Unknown(Doubt::Budget(cause));
        }
        match self.by_verdict(&session) {
            // A verdict does not say how long the win takes.
            Some(Feasibility::CanBeMet) if self.most_rounds.is_some() => {}
            Some(settled) => return settled,
            None => {}
        }
        match self.solution(budget) {
            Ok(Some(_)) => Feasibility::CanBeMet,
            Ok(None) => Feasibility::CannotBeMet(StepObstacle::NoPlayMeetsIt),
            Err(doubt) => Feasibility::Unknown(doubt),
        }
    }

    /// The engine's own automaton, if the step is an exercise.
    pub fn model_answer(&self, budget: &Budget) -> Option<Result<Determinization, Exhausted>> {
        let target = match self.exercise_claim()? {
            Claim::RegretAt(ratio, regret) => Target::RegretAt(ratio, regret),
            _ => Target::Minimal,
        };
        Some(determinize(self.opening.game().automaton()?, target, budget))
    }

    /// What the advice on the opening says about the goal.
    fn by_verdict(&self, session: &Session) -> Option<Feasibility> {
        let advice = session.advice()?;
        let game = session.game();
        match (self.goal, self.side) {
            (StepGoal::Win, Side::Adam | Side::Eve) | (StepGoal::Survive(_), Side::Eve) => {
                let winner = advice.winner?;
                Some(if self.side.plays(winner) {
                    Feasibility::CanBeMet
                } else {
                    Feasibility::CannotBeMet(StepObstacle::ComputerWins(winner))
                })
            }
            (StepGoal::Regret(wanted), Side::Adam)
                if game.ratio() == Ratio::ONE && advice.shortfall? != INFINITE =>
            {
                let most = game.bound() + advice.shortfall?;
                Some(if wanted <= most {
                    Feasibility::CanBeMet
                } else {
                    Feasibility::CannotBeMet(StepObstacle::MostRegret(most))
                })
            }
            _ => None,
        }
    }

    /// A shortest play that meets the goal, with the computer's moves. `None` if there is none.
    pub fn solution(&self, budget: &Budget) -> Result<Option<Vec<Move>>, Doubt> {
        let mut queue = VecDeque::from([self.session()]);
        let mut seen = HashSet::new();
        let mut is_complete = true;
        let mut work = 0;
        while let Some(mut session) = queue.pop_front() {
            budget.check().map_err(Doubt::Budget)?;
            session.consult(budget);
            if let Some(cause) = session.gave_up() {
                return Err(Doubt::Budget(cause));
            }
            let play = session.play();
            match self.progress(&session, None, None) {
                StepStatus::Met => return Ok(Some(play.moves().to_vec())),
                StepStatus::Missed(_) => continue,
                StepStatus::Open if self.has_overshot(play) => continue,
                StepStatus::Open => {}
            }
            if session.advice().is_none_or(|advice| advice.winner.is_none()) {
                is_complete = false;
            }

            // The computer's Adam remembers what he has tried, so his plays are never merged.
            if play.view().begins_round() && self.side.plays(Player::Adam) {
                let is_new = seen.insert(self.search_key(play));
                if !is_new {
                    // A lost Eve breaks ties by her earlier searches, so she may answer otherwise here.
                    let is_lost =
                        session.advice().is_some_and(|advice| advice.winner != Some(Player::Eve));
                    if is_lost && self.side == Side::Adam {
                        is_complete = false;
                    }
                    continue;
                }
            }

            let moves = match session.computers_move() {
                Some(best) => vec![best],
                None => play.legal_moves(),
            };
            // Any number is an output, and the list may hold only some of those that keep a run.
            if session.persons_turn() && matches!(moves.first(), Some(Move::Output(_))) {
                is_complete = false;
            }
            work += moves.len() * (play.moves().len() + 1);
            if work > MOST_MOVES {
                return Err(Doubt::NoPlayFound);
            }
            for next in moves {
                let mut after = session.clone();
                after.push(next).expect("the move is from the list of legal ones");
                queue.push_back(after);
            }
        }
        if is_complete { Ok(None) } else { Err(Doubt::NoPlayFound) }
    }

    fn search_key(&self, play: &Play) -> SearchKey {
        let view = play.view();
        let counts_rounds = self.most_rounds.is_some() || matches!(self.goal, StepGoal::Survive(_));
        let mut key = SearchKey {
            position: PositionKey::of(&view),
            energy: view.energy,
            round: counts_rounds.then_some(view.round),
            sums: Vec::new(),
            windows: Vec::new(),
        };
        match self.goal {
            StepGoal::Value(_) => key.sums = view.runs.to_vec(),
            StepGoal::Regret(_) if play.game().ratio() != Ratio::ONE => {
                key.sums = view.runs.to_vec();
            }
            StepGoal::Windows(_) => {
                let trace = play.trace(play.game().bound());
                key.windows = trace.met().windows.into_iter().map(<[_]>::to_vec).collect();
                key.windows.sort_by_key(|window| {
                    window.iter().map(|run| (run.state, run.weight())).collect::<Vec<_>>()
                });
                key.windows.push(trace.window().to_vec());
            }
            _ => {}
        }
        key
    }

    /// Whether every run has passed the value that is wanted, and no weight leads back.
    fn has_overshot(&self, play: &Play) -> bool {
        let (StepGoal::Value(wanted), Some(automaton)) = (self.goal, play.game().automaton())
        else {
            return false;
        };
        let finals = automaton.states().filter_map(|state| automaton.final_weight(state));
        let mut weights = automaton.transitions().map(|step| step.weight).chain(finals);
        let has_begun = play.view().begins_round() && play.view().round > 0;
        has_begun
            && play.runs().iter().all(|&(_, sum)| sum > wanted)
            && weights.all(|weight| weight >= 0)
    }
}
