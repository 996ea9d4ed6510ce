//! Why Adam wins from a position: the smallest proof that the finders come up with.

use super::arena::SolvedArena;
use super::runs::AdamsGoal;
use super::{ProofError, delay};
use crate::automaton::runs::Run;
use crate::automaton::{Ratio, Weight};
use crate::budget::Budget;
use crate::games::{Game, GameKind, Stage};
use crate::play::Play;
use crate::solve::tuning::proofs::SMALL_PROOF;
use crate::solve::{Refutation, least_delay, quick_refutation};
use crate::verify::proof::{Contest, Outset, StrategyGraph, SubjectRef, Theorem};

/// Why Eve loses.
#[derive(Clone, Debug)]
pub enum Defeat {
    Strategy(Box<Argument>),
    /// No delay suffices.
    Witness(Refutation),
}

/// A strategy of Adam's that has passed the checker.
#[derive(Clone, Debug)]
pub struct Argument {
    /// It ends where a round begins, or where the game does.
    pub root: Play,
    pub contest: Contest,
    pub strategy: StrategyGraph,
    pub wins_every_bound: bool,
}

pub fn contest_of(game: &Game) -> Result<Contest, ProofError> {
    // A proof answers all of Eve's moves, and an algorithm has only some.
    if game.algorithm().is_some() {
        return Err(ProofError::NotFound);
    }
    match (game.kind(), game.subject().borrowed()) {
        (GameKind::Energy, SubjectRef::Arena(arena)) => Ok(Contest::Energy(arena.start())),
        (GameKind::Energy, SubjectRef::Automaton(_)) => Err(ProofError::NotFound),
        (GameKind::Joker, _) => Ok(Contest::Joker),
        (GameKind::Delay, _) => Ok(Contest::Delay),
        (GameKind::Regret, _) => Ok(Contest::Regret(game.ratio())),
    }
}

/// The position at the end of `play`, where no round is half done.
pub fn outset(play: &Play, contest: Contest) -> Outset {
    let start = Outset::start(play.game().subject().borrowed(), contest);
    if play.moves().is_empty() {
        return start;
    }

    let view = play.view();
    let eves_run = Vec::from_iter(view.eve.map(|eve| Run::new(eve, view.total)));
    match (contest, view.adam.or(view.token)) {
        (Contest::Delay, _) => Outset { eve: delay::window_of(play), runs: view.runs.to_vec() },
        (Contest::Regret(_), _) => Outset { eve: eves_run, runs: view.runs.to_vec() },
        (Contest::Joker | Contest::Energy(_), Some(adam)) => {
            let spent = play.game().bound() - view.energy.unwrap_or(0);
            let eve = view.eve.unwrap_or(adam);
            Outset { eve: vec![Run::new(eve, 0)], runs: vec![Run::new(adam, spent)] }
        }
        // Eve has picked her initial state, and Adam has yet to.
        (Contest::Joker | Contest::Energy(_), None) => Outset { eve: eves_run, ..start },
    }
}

/// His win from the end of `play` with this bound, or with every one.
pub fn strategy(
    play: &Play,
    bound: Option<Weight>,
    budget: &Budget,
) -> Result<Option<StrategyGraph>, ProofError> {
    let contest = contest_of(play.game())?;
    let outset = &outset(play, contest);
    let automaton = match play.game().subject().borrowed() {
        SubjectRef::Automaton(automaton) => automaton,
        SubjectRef::Arena(arena) => {
            let solved = SolvedArena::new(arena, bound, budget)?;
            return Ok(solved.adams_win(outset.runs[0], bound, budget)?);
        }
    };
    if contest == Contest::Delay {
        return Ok(delay::adams_win(automaton, play, budget)?);
    }

    let goal = AdamsGoal { automaton, contest, bound, outset };
    let found = goal.with_one_run(budget)?;
    if contest == Contest::Joker {
        return Ok(found);
    }
    let Some(found) = found else { return Ok(goal.with_many_runs(budget)?) };
    if found.nodes.len() <= SMALL_PROOF {
        return Ok(Some(found));
    }
    // Several runs can make for a shorter proof, if that is found at once.
    let other = goal.with_many_runs(&budget.portion(8 * found.nodes.len(), usize::MAX));
    Ok(Some(smaller(found, other.ok().flatten())))
}

fn smaller(first: StrategyGraph, second: Option<StrategyGraph>) -> StrategyGraph {
    match second {
        Some(second) if second.nodes.len() < first.nodes.len() => second,
        _ => first,
    }
}

/// A win with every bound, if one is found without much work.
fn for_every_bound(play: &Play, contest: Contest, budget: &Budget) -> Option<StrategyGraph> {
    match (play.game().subject().borrowed(), contest) {
        (_, Contest::Delay) => None,
        (SubjectRef::Automaton(automaton), Contest::Regret(ratio)) if ratio == Ratio::ONE => {
            let outset = &outset(play, contest);
            AdamsGoal { automaton, contest, bound: None, outset }.with_one_run(budget).ok()?
        }
        // At a ratio, the search for it need not end.
        (_, Contest::Regret(_)) => {
            strategy(play, None, &budget.share(4).portion(100 * SMALL_PROOF, usize::MAX)).ok()?
        }
        (_, Contest::Joker | Contest::Energy(_)) => strategy(play, None, budget).ok()?,
    }
}

/// A win with every bound says more, so it is preferred while it is small.
fn best_strategy(
    play: &Play,
    contest: Contest,
    budget: &Budget,
) -> Result<StrategyGraph, ProofError> {
    let bound = Some(play.game().bound());
    match for_every_bound(play, contest, budget) {
        Some(found) if found.nodes.len() <= SMALL_PROOF => Ok(found),
        Some(found) => Ok(smaller(found, strategy(play, bound, &budget.share(2)).ok().flatten())),
        None => strategy(play, bound, budget)?.ok_or(ProofError::NotFound),
    }
}

impl Argument {
    /// For the last position of `play` at which a round begins.
    pub fn find(play: &Play, budget: &Budget) -> Result<Self, ProofError> {
        let mut root = play.clone();
        while !matches!(root.view().stage, Stage::Start(_) | Stage::Letter | Stage::Edge(_)) {
            if root.pop().is_none() {
                break;
            }
        }

        let game = play.game();
        let contest = contest_of(game)?;
        let strategy = best_strategy(&root, contest, budget)?;
        let subject = game.subject().borrowed();
        let outset = outset(&root, contest);
        strategy.check(subject, contest, Some(game.bound()), &outset, budget)?;
        let wins_every_bound = strategy.check(subject, contest, None, &outset, budget).is_ok();
        Ok(Self { root, contest, strategy, wins_every_bound })
    }
}

impl Defeat {
    /// At the start of the delay game a witness comes first, since it rules out every bound.
    pub fn find(play: &Play, budget: &Budget) -> Result<Self, ProofError> {
        let argue = |budget: &Budget| Ok(Self::Strategy(Box::new(Argument::find(play, budget)?)));
        let game = play.game();
        let automaton = match game.automaton() {
            Some(automaton) if game.kind() == GameKind::Delay && play.moves().is_empty() => {
                automaton
            }
            _ => return argue(budget),
        };

        if let Some(found) = quick_refutation(automaton, &budget.share(3)) {
            return Ok(Self::Witness(found));
        }
        let argued = argue(&budget.share(2));
        if let Err(ProofError::Exhausted(_)) = argued
            && let Some(found) = least_delay(automaton, None, budget).refutation()
        {
            return Ok(Self::Witness(found));
        }
        argued
    }

    /// It must be for the start of the game.
    pub fn into_theorem(self) -> Theorem {
        match self {
            Self::Witness(refutation) => Theorem::NotDeterminizable(refutation.word()),
            Self::Strategy(found) => {
                Theorem::AdamWins(found.contest, Some(found.root.game().bound()), found.strategy)
            }
        }
    }
}
