//! Regret at ratio 1: polynomial bounds first, and a determinizer only if they differ.
//!
//! Showing Eve the run that Adam backs can only help her, which gives a lower bound; it is exact at
//! 0 (`pro:0regret-easy`), and infinite if he wins the Joker game (`lem:joker-nec-regret`). Any
//! strategy of hers gives an upper bound. Otherwise a determinizer exists (`thm:win-joker-det`), and
//! the game against its one run is exact (`pro:r-regret-eg`). Her strategy is an r-regret
//! determinizer (`lem:games-det`).
//!
//! If the budget runs out after Eve has won with restarts, she also wins the Joker game: Adam can stop
//! within a bounded number of letters, so her lag is bounded all along. The regret is then finite, by
//! the argument in docs/theory.md. No exact answer relies on that argument.

use super::scaled::{ScaledGame, Ties};
use super::small_bounds::SmallBounds;
use super::{Finding, Known};
use crate::automaton::{Machine, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Bounds, INFINITE, Node};
use crate::solve::common::leads::Leads;
use crate::solve::common::two_runs::{TwoRunGame, Variant};
use crate::solve::determinize::subsets::Subsets;
use crate::solve::joker;
use crate::solve::tuning::regret as tuning;

/// Narrows `bounds` until they meet or, given a `goal`, until they lie on one side of it.
pub(super) fn investigate(
    source: &Machine,
    goal: Option<Weight>,
    Known { bounds, joker_won }: &mut Known,
    budget: &Budget,
) -> Result<Finding, Exhausted> {
    if joker::adam_drains_eve(source, budget)? {
        return Ok(Finding::JokerLost);
    }
    let exceeded = |bounds: &Bounds| goal.is_some_and(|goal| bounds.at_least > goal);

    // Showing Eve his run only helps her, so this game bounds the regret from below.
    // At 0 it is exact, which is the paper's polynomial test.
    let (mut game, starts) =
        TwoRunGame::from_start((source, source), Variant::Restarts, "bounding the regret", budget)?;
    game.solver.solve()?;
    bounds.at_least = game.solver.opening(&starts);
    if bounds.at_least == INFINITE {
        return Ok(Finding::JokerLost);
    } else if exceeded(bounds) {
        return Ok(Finding::TooMuch);
    } else if bounds.at_least == 0 {
        return Ok(Finding::Positional(policy(source, &game, &starts)));
    }
    let mut with_restarts = Bounds { at_most: None, ..*bounds };
    let least = game.solver.least_credit(&starts, &mut with_restarts);
    bounds.at_least = with_restarts.at_least;
    *joker_won = with_restarts.at_most.is_some();
    if least?.is_none() {
        return Ok(Finding::JokerLost);
    } else if exceeded(bounds) {
        return Ok(Finding::TooMuch);
    }
    let policy = policy(source, &game, &starts);
    drop(game);
    bounds.at_most = ScaledGame::new(&policy, source).solve((1, 1), budget)?.regret;
    let regret = bounds.at_most.unwrap_or(INFINITE);
    debug_assert!(regret >= bounds.at_least, "no strategy beats the lower bound");
    if regret <= goal.unwrap_or(bounds.at_least) {
        return Ok(Finding::Positional(policy));
    }

    let leads = Leads::new(source, budget)?;
    match try_small_bounds(source, &leads, goal, bounds, &budget.share(2)) {
        Ok(Some(finding)) => return Ok(finding),
        Ok(None) | Err(_) => budget.check()?,
    }
    let determinizer = Subsets::complete(source, &leads, source.start_runs(), budget)?;
    let game = ScaledGame::new(source, &determinizer);
    let solved = game.solve((1, 1), budget)?;
    let regret = solved.regret.unwrap_or(INFINITE);
    debug_assert!(regret >= bounds.at_least, "the regret is at least its lower bound");
    bounds.at_least = regret;
    if regret == INFINITE || exceeded(bounds) {
        return Ok(Finding::TooMuch);
    }
    bounds.at_most = Some(regret);
    let (machine, states) = game.strategy(&solved, Ties::First, budget)?;
    Ok(Finding::Mindful(machine, states))
}

/// The lower bound is nearly always the regret or one short of it, so those two are tried alone.
fn try_small_bounds(
    source: &Machine,
    leads: &Leads,
    goal: Option<Weight>,
    bounds: &mut Bounds,
    budget: &Budget,
) -> Result<Option<Finding>, Exhausted> {
    if bounds.at_least > tuning::SMALL_BOUND {
        return Ok(None);
    }
    let small = SmallBounds::new(source, leads, budget)?;
    for bound in [bounds.at_least, bounds.at_least + 1] {
        if let Some((machine, states)) = small.strategy(bound, budget)? {
            return Ok(Some(Finding::Mindful(machine, states)));
        }
        bounds.at_least = bound + 1;
        if goal == Some(bound) {
            return Ok(Some(Finding::TooMuch));
        }
    }
    Ok(None)
}

/// Eve's best guess at a strategy without memory.
pub(crate) fn positional_policy(source: &Machine, budget: &Budget) -> Result<Machine, Exhausted> {
    let (mut game, starts) =
        TwoRunGame::from_start((source, source), Variant::Restarts, "bounding the regret", budget)?;
    game.solver.least_credit(&starts, &mut Bounds::default())?;
    Ok(policy(source, &game, &starts))
}

/// Keeps, for each state and letter, the transition that does best against the others.
fn policy(source: &Machine, game: &TwoRunGame, starts: &[Vec<Node>]) -> Machine {
    let openings = source.initial.iter().zip(starts);
    let start = openings.min_by_key(|(_, row)| game.solver.opening(std::slice::from_ref(row)));
    let mut policy = Machine::new(start.map(|(&state, _)| state).into_iter().collect());
    for state in source.states() {
        if !game.pairs.contains_key(&(state, state)) {
            policy.push_state(source.accepts(state), []);
            continue;
        }
        let best = source.letters(state).filter_map(|(_, span)| {
            let steps = &source.steps()[span];
            let exposure = |hers: &Step| {
                let against = |his: &Step| game.value((hers.to, his.to)) + his.weight - hers.weight;
                steps.iter().map(against).max()
            };
            steps.iter().copied().min_by_key(exposure)
        });
        policy.push_state(source.accepts(state), best);
    }
    policy
}
