//! The Joker game.
//!
//! It is an energy game with resets on pairs of states, so what Eve needs at a pair is the least
//! solution of its equations, and a larger credit never hurts her (`pro:eg-props`). The pairs at
//! which some credit suffices are the winning region of `lem:transitivity`.

mod drain;

pub(super) use self::drain::adam_drains_eve;
use super::common::two_runs::{TwoRunGame, Variant};
use super::{Answer, Grounds, Least};
use crate::automaton::{Automaton, Machine, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Bounds, INFINITE};

const STAGE: &str = "solving the Joker game";

/// The least credit with which Eve wins the Joker game.
///
/// ```
/// use maxplay::{Budget, Least, gallery, joker_credit};
///
/// let figure = gallery::automaton("figure-3").unwrap();
/// assert_eq!(joker_credit(&figure, &Budget::default()).least, Least::Exact(1));
/// ```
pub fn joker_credit(automaton: &Automaton, budget: &Budget) -> Answer {
    let machine = automaton.useful_part();
    if machine.initial.is_empty() {
        return Answer::for_empty_language();
    }
    let mut bounds = Bounds::default();
    match least_credit(machine, &mut bounds, budget) {
        Ok(Some(credit)) => Answer::new(Least::Exact(credit), Grounds::JokerCredit(credit)),
        Ok(None) => Answer::new(Least::Unbounded, Grounds::NoJokerCredit),
        Err(cause) => Answer::unknown(bounds, cause),
    }
    .about(automaton)
}

/// `None` if no credit wins. `bounds` tells what is known if the budget runs out.
pub(super) fn least_credit(
    machine: &Machine,
    bounds: &mut Bounds,
    budget: &Budget,
) -> Result<Option<Weight>, Exhausted> {
    if adam_drains_eve(machine, budget)? {
        return Ok(None);
    }
    let (mut game, starts) =
        TwoRunGame::from_start((machine, machine), Variant::Joker, STAGE, budget)?;
    game.solver.least_credit(&starts, bounds)
}

/// Whether Eve wins the Joker game with this credit.
pub fn decide_credit(
    automaton: &Automaton,
    credit: Weight,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    let machine = automaton.useful_part();
    if adam_drains_eve(machine, budget)? {
        return Ok(false);
    }
    let (mut game, starts) =
        TwoRunGame::from_start((machine, machine), Variant::Joker, STAGE, budget)?;
    Ok(credit >= 0 && game.solver.refute(&starts, credit)?.is_none())
}

/// The Joker game solved from every pair of useful states.
#[derive(Clone, Debug)]
pub struct PairCredits {
    /// Sorted.
    region: Vec<(StateId, StateId, Weight)>,
}

impl PairCredits {
    /// The least credit that wins with Eve at `eve` and Adam at `adam`.
    /// It is `None` outside her winning region, and for useless states.
    pub fn credit(&self, eve: StateId, adam: StateId) -> Option<Weight> {
        let found = self.region.binary_search_by_key(&(eve, adam), |&(p, q, _)| (p, q));
        found.ok().map(|at| self.region[at].2)
    }

    /// Eve's winning region: her state, Adam's state and the least credit, in order.
    pub fn winning_region(&self) -> impl Iterator<Item = (StateId, StateId, Weight)> {
        self.region.iter().copied()
    }
}

/// The winning region of the Joker game, with the credit of each pair in it.
///
/// ```
/// let figure = maxplay::gallery::automaton("figure-3").unwrap();
/// let l = figure.state("l").unwrap();
/// let r = figure.state("r").unwrap();
/// let credits = maxplay::pair_credits(&figure, &maxplay::Budget::default())?;
/// assert_eq!((credits.credit(l, r), credits.credit(r, l)), (Some(1), None));
/// # Ok::<(), maxplay::Exhausted>(())
/// ```
pub fn pair_credits(automaton: &Automaton, budget: &Budget) -> Result<PairCredits, Exhausted> {
    let machine = automaton.useful_part();
    let useful: Vec<_> = automaton.states().filter(|&state| automaton.is_useful(state)).collect();
    let all = || useful.iter().flat_map(|&p| useful.iter().map(move |&q| (p, q)));
    let TwoRunGame { solver, pairs } =
        TwoRunGame::new((machine, machine), Variant::Joker, all(), STAGE, budget)?;
    let credits = solver.least_credits()?;
    let region = all().map(|(p, q)| (p, q, credits[pairs[&(p, q)].index()]));
    Ok(PairCredits { region: region.filter(|&(_, _, credit)| credit != INFINITE).collect() })
}
