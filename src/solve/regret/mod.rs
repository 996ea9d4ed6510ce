//! The regret game, at any ratio.
//!
//! With Eve's weights times one term of the ratio and the word's value times the other, it is a
//! regret game again, which `scaled` solves against one automaton for Adam. `plain` picks those
//! automata at ratio 1, where a determinizer exists if Eve has any hope. At other ratios there may
//! be none, and each of the `approximations` bounds the regret from one side or from both.
//!
//! A strategy that wins against a deterministic automaton builds runs of the original and remembers
//! only that one's state, so it is a determinizer with that regret (`lem:games-det`).

pub(crate) mod approximations;
mod plain;
pub(crate) mod scaled;
pub(crate) mod small_bounds;

use hashbrown::HashMap;

use self::approximations::{Approximation, for_each_approximation};
pub(crate) use self::plain::positional_policy;
use self::scaled::{ScaledGame, Ties};
use super::{Answer, Grounds, Least};
use crate::automaton::constructions::name_each;
use crate::automaton::{Automaton, Machine, Names, Ratio, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Bounds;

/// The least regret with which Eve wins.
///
/// ```
/// use maxplay::{Budget, Least, gallery, least_regret};
///
/// let regret = |name| least_regret(&gallery::automaton(name).unwrap(), &Budget::default()).least;
/// assert_eq!(regret("figure-3"), Least::Exact(1));
/// assert_eq!(regret("max-count"), Least::Unbounded);
/// ```
pub fn least_regret(automaton: &Automaton, budget: &Budget) -> Answer {
    least_regret_at(automaton, Ratio::ONE, budget)
}

/// Whether Eve wins the regret game with this bound. Bound 0 takes polynomial time.
pub fn decide_regret(
    automaton: &Automaton,
    bound: Weight,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    decide_regret_at(automaton, Ratio::ONE, bound, budget)
}

/// The least regret with which Eve wins at the ratio p/q, counted in q-ths of a weight.
///
/// Negative weights are not refused here, as they are by [`competitive_ratio`](super::competitive_ratio).
/// The answer is still exact for the game as it is defined: with costs Eve must pay at most p/q
/// times the word's value plus the regret, and with gains the value must be at most p/q times her
/// sum plus the regret. But where a sum is negative, a larger ratio then asks more of her, not less.
///
/// ```
/// use maxplay::{Budget, Least, gallery, least_regret_at};
///
/// let paging = gallery::automaton("paging").unwrap();
/// let budget = Budget::default();
/// assert_eq!(least_regret_at(&paging, "19/10".parse()?, &budget).least, Least::Unbounded);
/// assert!(least_regret_at(&paging, "2".parse()?, &budget).least.exact().is_some());
/// # Ok::<(), maxplay::RatioError>(())
/// ```
pub fn least_regret_at(automaton: &Automaton, ratio: Ratio, budget: &Budget) -> Answer {
    if automaton.useful_part().initial.is_empty() {
        return Answer::for_empty_language();
    }
    let mut known = Known::default();
    let finding = match investigate(automaton, ratio, RegretQuery::Least, &mut known, budget) {
        Ok(finding) => finding,
        Err(cause) => return known.answer(cause),
    };
    let regret = known.bounds.at_least;
    let least = if finding.is_won() { Least::Exact(regret) } else { Least::Unbounded };
    let grounds = match finding {
        Finding::TooMuch if ratio != Ratio::ONE => Grounds::RatioTooSmall(ratio),
        Finding::TooMuch => Grounds::EveryRegretBeaten,
        Finding::JokerLost => Grounds::JokerGameLost,
        Finding::Positional(_) => Grounds::RegretWithoutMemory(regret),
        Finding::Mindful(..) => Grounds::RegretWithMemory(regret),
        Finding::Won => Grounds::RegretAtRatio(ratio, regret),
    };
    Answer::new(least, grounds).about(automaton)
}

/// Whether Eve wins at the ratio p/q with this bound, which is counted in q-ths of a weight.
///
/// Negative weights are allowed, and count as they do in [`least_regret_at`].
///
/// ```
/// use maxplay::{Budget, decide_regret_at, gallery};
///
/// let skiing = gallery::automaton("ski-rental").unwrap();
/// let budget = Budget::default();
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
    Ok(investigate(automaton, ratio, RegretQuery::Decide(bound), &mut Known::default(), budget)?
        .is_won())
}

/// A winning strategy for a non-empty language, as an automaton. A state is named after the
/// state that it maps to, with `@` and a number if the strategy needs memory.
pub(super) fn strategy(
    automaton: &Automaton,
    ratio: Ratio,
    bound: Weight,
    budget: &Budget,
) -> Result<Option<Automaton>, Exhausted> {
    let finding =
        investigate(automaton, ratio, RegretQuery::Build(bound), &mut Known::default(), budget)?;
    let (machine, names) = match finding {
        Finding::JokerLost | Finding::TooMuch | Finding::Won => return Ok(None),
        Finding::Positional(machine) => (machine, automaton.state_names.clone()),
        Finding::Mindful(machine, states) if ratio == Ratio::ONE => {
            let numbered: Vec<_> = states.into_iter().enumerate().collect();
            let name = |&(at, state): &_| format!("{}@{at}", automaton.state_name(state));
            (machine, name_each(&numbered, name))
        }
        // An online algorithm is there to be read, so it is made small.
        Finding::Mindful(machine, states) => {
            let (machine, members) = machine.merge_alike(|at| states[at.index()], budget)?;
            let states: Vec<_> = members.iter().map(|at| states[at.index()]).collect();
            (machine, name_copies(automaton, &states))
        }
    };
    let title = match ratio.unit(automaton).show(bound) {
        regret if ratio == Ratio::ONE => format!("{regret}-regret determinizer"),
        regret => format!("ratio {ratio}, regret {regret}"),
    };
    Ok(Some(automaton.derive(&title, machine, names).trim()))
}

/// The states' own names, with `@` and a number for those that are listed more than once.
fn name_copies(automaton: &Automaton, states: &[StateId]) -> Names {
    let mut copies: HashMap<StateId, usize> = HashMap::new();
    for &state in states {
        *copies.entry(state).or_default() += 1;
    }
    let mut named: HashMap<StateId, usize> = HashMap::new();
    let mut names = Names::default();
    for &state in states {
        let name = automaton.state_name(state);
        if copies[&state] == 1 {
            names.push(name);
        } else {
            let number = named.entry(state).or_default();
            names.push(&format!("{name}@{number}"));
            *number += 1;
        }
    }
    names
}

#[derive(Clone, Copy)]
enum RegretQuery {
    Least,
    /// Whether Eve wins with this bound.
    Decide(Weight),
    /// How she does.
    Build(Weight),
}

impl RegretQuery {
    fn bound(self) -> Option<Weight> {
        if let Self::Decide(bound) | Self::Build(bound) = self { Some(bound) } else { None }
    }
}

/// What is proved so far.
#[derive(Default)]
struct Known {
    bounds: Bounds,
    joker_won: bool,
}

impl Known {
    fn answer(self, cause: Exhausted) -> Answer {
        let unknown = Answer::unknown(self.bounds, cause);
        // An upper bound says more, and needs no further argument.
        if !self.joker_won || self.bounds.at_most.is_some() {
            return unknown;
        }
        let finite = Answer::new(unknown.least, Grounds::FiniteRegret(cause));
        Answer { exhausted: Some(cause), ..finite }
    }
}

enum Finding {
    JokerLost,
    /// The regret is above the goal, or unbounded if there is none.
    TooMuch,
    /// Eve wins with the transitions that are left in this machine.
    Positional(Machine),
    /// Eve wins with this machine, whose states stand for these states of the automaton.
    Mindful(Machine, Vec<StateId>),
    /// Eve wins at a ratio, and nobody asked how.
    Won,
}

impl Finding {
    fn is_won(&self) -> bool {
        !matches!(self, Self::JokerLost | Self::TooMuch)
    }
}

/// Narrows the known bounds until they meet, or lie on one side of the goal's bound.
fn investigate(
    automaton: &Automaton,
    ratio: Ratio,
    goal: RegretQuery,
    known: &mut Known,
    budget: &Budget,
) -> Result<Finding, Exhausted> {
    let source = automaton.useful_part();
    if ratio == Ratio::ONE || source.initial.is_empty() {
        return plain::investigate(source, goal.bound(), known, budget);
    }
    let bounds = &mut known.bounds;
    for_each_approximation(source, budget, |Approximation { machine, strength, .. }, _| {
        let game = ScaledGame::new(source, machine);
        let solved = game.solve(ratio.factors(automaton), budget)?;
        if strength.proves_adams_wins() {
            let Some(regret) = solved.regret else { return Ok(Some(Finding::TooMuch)) };
            bounds.at_least = bounds.at_least.max(regret);
        }
        if strength.proves_eves_wins()
            && let Some(regret) = solved.regret
        {
            bounds.at_most = Some(bounds.at_most.map_or(regret, |known| known.min(regret)));
        }
        let wanted = goal.bound().unwrap_or(bounds.at_least);
        Ok(match goal {
            _ if bounds.at_least > wanted => Some(Finding::TooMuch),
            _ if bounds.at_most.is_none_or(|regret| regret > wanted) => None,
            RegretQuery::Least | RegretQuery::Decide(_) => Some(Finding::Won),
            // No earlier game kept to the bound, so this one did.
            RegretQuery::Build(_) => {
                let (machine, states) = game.strategy(&solved, Ties::Thrifty, budget)?;
                Some(Finding::Mindful(machine, states))
            }
        })
    })
}
