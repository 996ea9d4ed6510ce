//! The least regret at one ratio, and an online algorithm that keeps to it.
//!
//! Each approximation of the determinizer bounds the regret from one side or from both. A strategy
//! that wins against a deterministic one builds runs of the automaton and remembers only that one's
//! state, so it is a determinizer with that regret (`lem:games-det`).

use hashbrown::HashMap;

use super::approximations::for_each_approximation;
use super::scaled::{ScaledGame, Solved};
use crate::automaton::constructions::explore;
use crate::automaton::{
    Automaton, LetterId, Machine, Names, Ratio, StateId, Step, Weight, equivalence_classes,
};
use crate::budget::{Budget, Exhausted};
use crate::energy::Bounds;
use crate::solve::{Answer, Grounds, Least, decide_regret, least_regret};

/// The least regret with which Eve wins at the ratio p/q, counted in q-ths of a weight.
///
/// ```
/// use maxplay::{Budget, Least, gallery, least_regret_at};
///
/// let (paging, budget) = (gallery::automaton("paging").unwrap(), Budget::default());
/// assert_eq!(least_regret_at(&paging, "19/10".parse()?, &budget).least, Least::Unbounded);
/// assert!(least_regret_at(&paging, "2".parse()?, &budget).least.exact().is_some());
/// # Ok::<(), maxplay::RatioError>(())
/// ```
pub fn least_regret_at(automaton: &Automaton, ratio: Ratio, budget: &Budget) -> Answer {
    if ratio == Ratio::ONE || automaton.useful_part().initial.is_empty() {
        return least_regret(automaton, budget);
    }
    let mut bounds = Bounds::default();
    match investigate(automaton, ratio, None, &mut bounds, budget, |_, _| Ok(())) {
        Ok(Some(())) => {
            let regret = bounds.at_least;
            Answer::new(Least::Exact(regret), Grounds::RegretAtRatio(ratio, regret))
        }
        Ok(None) => Answer::new(Least::Unbounded, Grounds::RatioTooSmall(ratio)),
        Err(cause) => Answer::unknown(bounds, cause),
    }
    .about(automaton)
}

/// Whether Eve wins at the ratio p/q with this bound, which is counted in q-ths of a weight.
///
/// ```
/// use maxplay::{Budget, decide_regret_at, gallery};
///
/// let (skiing, budget) = (gallery::automaton("ski-rental").unwrap(), Budget::default());
/// assert!(decide_regret_at(&skiing, "7/4".parse()?, 0, &budget)?);
/// assert!(!decide_regret_at(&skiing, "3/2".parse()?, 0, &budget)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn decide_regret_at(
    automaton: &Automaton,
    ratio: Ratio,
    bound: Weight,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    if ratio == Ratio::ONE || automaton.useful_part().initial.is_empty() {
        return decide_regret(automaton, bound, budget);
    }
    let mut bounds = Bounds::default();
    Ok(investigate(automaton, ratio, Some(bound), &mut bounds, budget, |_, _| Ok(()))?.is_some())
}

/// A winning strategy for a non-empty language, as an automaton. A state is named after the state
/// that it maps to, with `@` and a number where several map to the same.
pub fn strategy(
    automaton: &Automaton,
    ratio: Ratio,
    bound: Weight,
    budget: &Budget,
) -> Result<Option<Automaton>, Exhausted> {
    let build = |game: &ScaledGame<'_>, solved: &Solved| game.strategy(solved, budget);
    let found = investigate(automaton, ratio, Some(bound), &mut Bounds::default(), budget, build)?;
    let Some((machine, states)) = found else { return Ok(None) };
    let (machine, states) = merge_alike(&machine, &states, budget)?;
    let mut copies: HashMap<StateId, (usize, usize)> = HashMap::new();
    states.iter().for_each(|&state| copies.entry(state).or_default().0 += 1);
    let mut names = Names::default();
    for state in states {
        let ((total, seen), name) = (copies.entry(state).or_default(), automaton.state_name(state));
        names.push(&if *total == 1 { name.to_owned() } else { format!("{name}@{seen}") });
        *seen += 1;
    }
    let title = format!("ratio {ratio}, regret {}", ratio.unit(automaton).show(bound));
    Ok(Some(automaton.derive(&title, machine, names).trim()))
}

/// Narrows `bounds` until they meet or, given a `goal`, until they lie on one side of it.
/// If Eve wins, the result is what `keep` makes of a game that she wins.
fn investigate<T>(
    automaton: &Automaton,
    ratio: Ratio,
    goal: Option<Weight>,
    bounds: &mut Bounds,
    budget: &Budget,
    keep: impl Fn(&ScaledGame<'_>, &Solved) -> Result<T, Exhausted>,
) -> Result<Option<T>, Exhausted> {
    let (source, mut kept) = (automaton.useful_part(), None);
    for_each_approximation(source, budget, |approximation, strength| {
        let game = ScaledGame::new(source, approximation, strength);
        let solved = game.solve(ratio.factors(automaton), budget)?;
        if strength.proves_adams_wins() {
            let Some(regret) = solved.regret else { return Ok(Some(None)) };
            bounds.at_least = bounds.at_least.max(regret);
        }
        let improves = |regret: &Weight| bounds.at_most.is_none_or(|known| *regret < known);
        if let Some(regret) = solved.regret.filter(|r| strength.proves_eves_wins() && improves(r)) {
            bounds.at_most = Some(regret);
            if goal.is_none_or(|goal| regret <= goal) {
                kept = Some(keep(&game, &solved)?);
            }
        }
        let goal = goal.unwrap_or(bounds.at_least);
        let settled = bounds.at_least > goal || bounds.at_most.is_some_and(|regret| regret <= goal);
        Ok(settled.then(|| kept.take()))
    })
}

/// Merges the states of a strategy that stand for one state and go on alike for ever.
fn merge_alike(
    strategy: &Machine,
    states: &[StateId],
    budget: &Budget,
) -> Result<(Machine, Vec<StateId>), Exhausted> {
    // A loop on a letter of its own tells apart those that stand for different states.
    let (mut tagged, letter) = (Machine::rooted(), LetterId::new(u32::MAX as usize));
    for (at, state) in strategy.states().zip(states) {
        let tag = Step { letter, to: at, weight: state.index() as Weight };
        tagged.push_state(strategy.accepts(at), strategy.from(at).iter().copied().chain([tag]));
    }
    let classes = equivalence_classes(&tagged, budget)?;
    let mut members = vec![StateId::default(); strategy.len()];
    strategy.states().for_each(|at| members[classes[at.index()]] = at);
    let member = |at: StateId| members[classes[at.index()]];
    let (machine, kept) =
        explore([member(strategy.initial[0])], budget, |&at, numbering, steps| {
            let merged = |step: &Step| Step { to: numbering.number(member(step.to)), ..*step };
            steps.extend(strategy.from(at).iter().map(merged));
            strategy.accepts(at)
        })?;
    Ok((machine, kept.into_iter().map(|at| states[at.index()]).collect()))
}
