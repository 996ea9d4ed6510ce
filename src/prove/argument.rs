//! Why Adam wins from a position: the smallest proof that the finders come up with.

use super::arena::SolvedArena;
use super::runs::Goal;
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
    #[cfg_attr(not(feature = "explorer"), expect(dead_code))]
    pub wins_every_bound: bool,
}

pub fn contest_of(game: &Game) -> Result<Contest, ProofError> {
    Ok(match (game.kind(), game.subject().borrowed()) {
        // A proof answers all of Eve's moves, and an algorithm has only some.
        _ if game.algorithm().is_some() => return Err(ProofError::NotFound),
        (GameKind::Energy, SubjectRef::Arena(arena)) => Contest::Energy(arena.start()),
        (GameKind::Energy, SubjectRef::Automaton(_)) => return Err(ProofError::NotFound),
        (GameKind::Joker, _) => Contest::Joker,
        (GameKind::Delay, _) => Contest::Delay,
        (GameKind::Regret, _) => Contest::Regret(game.ratio()),
    })
}

/// The position at the end of `play`, where no round is half done.
pub fn outset(play: &Play, contest: Contest) -> Outset {
    let (view, game) = (play.view(), play.game());
    let spent = game.bound() - view.energy.unwrap_or(0);
    let (eve, runs) = match (contest, view.eve, view.adam.or(view.token)) {
        _ if play.moves().is_empty() => return Outset::start(game.subject().borrowed(), contest),
        (Contest::Delay, ..) => (delay::window_of(play), view.runs.to_vec()),
        (Contest::Regret(_), Some(eve), _) => (vec![Run::new(eve, view.total)], view.runs.to_vec()),
        (_, eve, Some(adam)) => {
            (vec![Run::new(eve.unwrap_or(adam), 0)], vec![Run::new(adam, spent)])
        }
        // Eve has picked her initial state, and Adam has yet to.
        (_, eve, None) => {
            let runs = Outset::start(game.subject().borrowed(), contest).runs;
            (eve.map(|eve| Run::new(eve, view.total)).into_iter().collect(), runs)
        }
    };
    Outset { eve, runs }
}

/// His win from the end of `play` with this bound, or with every one.
pub fn strategy(
    play: &Play,
    bound: Option<Weight>,
    budget: &Budget,
) -> Result<Option<StrategyGraph>, ProofError> {
    let contest = contest_of(play.game())?;
    let outset = &outset(play, contest);
    Ok(match (play.game().subject().borrowed(), contest) {
        (SubjectRef::Arena(arena), _) => {
            SolvedArena::new(arena, bound, budget)?.adams_win(outset.runs[0], bound, budget)?
        }
        (SubjectRef::Automaton(automaton), Contest::Delay) => {
            delay::adams_win(automaton, play, budget)?
        }
        (SubjectRef::Automaton(automaton), _) => {
            let goal = Goal { automaton, contest, bound, outset };
            match goal.with_one_run(budget)? {
                found if contest == Contest::Joker => found,
                None => goal.with_many_runs(budget)?,
                // Several runs can make for a shorter proof, if that is found at once.
                Some(found) if found.nodes.len() > SMALL_PROOF => {
                    let other =
                        goal.with_many_runs(&budget.portion(8 * found.nodes.len(), usize::MAX));
                    smaller(Some(found), other.ok().flatten())
                }
                found => found,
            }
        }
    })
}

fn smaller(first: Option<StrategyGraph>, second: Option<StrategyGraph>) -> Option<StrategyGraph> {
    first.into_iter().chain(second).min_by_key(|strategy| strategy.nodes.len())
}

/// A win with every bound says more, so it is preferred while it is small.
fn best_strategy(play: &Play, budget: &Budget) -> Result<Option<StrategyGraph>, ProofError> {
    let (contest, bound) = (contest_of(play.game())?, Some(play.game().bound()));
    let for_every_bound = match (play.game().subject().borrowed(), contest) {
        (_, Contest::Delay) => Ok(None),
        (SubjectRef::Automaton(automaton), Contest::Regret(ratio)) if ratio == Ratio::ONE => {
            let outset = &outset(play, contest);
            Goal { automaton, contest, bound: None, outset }
                .with_one_run(budget)
                .map_err(ProofError::from)
        }
        // At a ratio, the search for it need not end.
        (_, Contest::Regret(_)) => {
            strategy(play, None, &budget.share(4).portion(100 * SMALL_PROOF, usize::MAX))
        }
        _ => strategy(play, None, budget),
    };
    match for_every_bound.ok().flatten() {
        Some(found) if found.nodes.len() <= SMALL_PROOF => Ok(Some(found)),
        Some(found) => {
            Ok(smaller(Some(found), strategy(play, bound, &budget.share(2)).ok().flatten()))
        }
        None => strategy(play, bound, budget),
    }
}

impl Argument {
    /// For the last position of `play` at which a round begins.
    pub fn find(play: &Play, budget: &Budget) -> Result<Self, ProofError> {
        let mut root = play.clone();
        let begins = |stage| matches!(stage, Stage::Start(_) | Stage::Letter | Stage::Edge(_));
        while !begins(root.view().stage) && root.pop().is_some() {}
        let (game, contest) = (play.game(), contest_of(play.game())?);
        let strategy = best_strategy(&root, budget)?.ok_or(ProofError::NotFound)?;
        let (board, outset) = (game.subject().borrowed(), outset(&root, contest));
        strategy.check(board, contest, Some(game.bound()), &outset, budget)?;
        let wins_every_bound = strategy.check(board, contest, None, &outset, budget).is_ok();
        Ok(Self { root, contest, strategy, wins_every_bound })
    }
}

impl Defeat {
    /// At the start of the delay game a witness comes first, since it rules out every bound.
    pub fn find(play: &Play, budget: &Budget) -> Result<Self, ProofError> {
        let argue = |budget: &Budget| {
            Argument::find(play, budget).map(|found| Self::Strategy(Box::new(found)))
        };
        let is_whole = play.game().kind() == GameKind::Delay && play.moves().is_empty();
        let Some(automaton) = play.game().automaton().filter(|_| is_whole) else {
            return argue(budget);
        };
        if let Some(found) = quick_refutation(automaton, &budget.share(3)) {
            return Ok(Self::Witness(found));
        }
        argue(&budget.share(2)).or_else(|why| match why {
            ProofError::Exhausted(_) => {
                least_delay(automaton, None, budget).refutation().map(Self::Witness).ok_or(why)
            }
            _ => Err(why),
        })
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
