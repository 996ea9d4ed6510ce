//! The Joker game.

use super::duel::{Duel, Rules};
use super::{Answer, Least};
use crate::automaton::{Automaton, StateId, Weight};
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
    let least = Duel::from_start((machine, machine), Rules::Joker, STAGE, budget)
        .and_then(|(mut duel, starts)| duel.solver.least_credit(&starts, &mut bounds));
    match least {
        Ok(Some(0)) => Answer::new(Least::Exact(0), "Eve never has to fall behind Adam's run."),
        Ok(Some(credit)) => Answer::new(
            Least::Exact(credit),
            format!("Adam's run can get {credit} ahead of Eve's, and she can stop it there."),
        ),
        Ok(None) => Answer::new(
            Least::Unbounded,
            "Whatever the credit, Adam can strand Eve or drain her energy.",
        ),
        Err(cause) => Answer::unknown(bounds, cause),
    }
}

/// Whether Eve wins the Joker game with this credit.
pub fn decide_credit(
    automaton: &Automaton,
    credit: Weight,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    let machine = automaton.useful_part();
    let (mut duel, starts) = Duel::from_start((machine, machine), Rules::Joker, STAGE, budget)?;
    Ok(credit >= 0 && duel.solver.refute(&starts, credit)?.is_none())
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
/// let (l, r) = (figure.state("l").unwrap(), figure.state("r").unwrap());
/// let credits = maxplay::pair_credits(&figure, &maxplay::Budget::default())?;
/// assert_eq!((credits.credit(l, r), credits.credit(r, l)), (Some(1), None));
/// # Ok::<(), maxplay::Exhausted>(())
/// ```
pub fn pair_credits(automaton: &Automaton, budget: &Budget) -> Result<PairCredits, Exhausted> {
    let machine = automaton.useful_part();
    let useful: Vec<_> = automaton.states().filter(|&state| automaton.is_useful(state)).collect();
    let all = || useful.iter().flat_map(|&p| useful.iter().map(move |&q| (p, q)));
    let Duel { solver, pairs } = Duel::new((machine, machine), Rules::Joker, all(), STAGE, budget)?;
    let credits = solver.least_credits()?;
    let region = all().map(|(p, q)| (p, q, credits[pairs[&(p, q)].index()]));
    Ok(PairCredits { region: region.filter(|&(_, _, credit)| credit != INFINITE).collect() })
}
