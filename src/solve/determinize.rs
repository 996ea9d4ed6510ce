//! Determinizers: exact, with a delay, with a regret, or smallest.

use super::leads::Leads;
use super::refute::{Effort, Refuter};
use super::subsets::Subsets;
use super::{Impossible, Question, delay, regret};
use crate::automaton::{Automaton, Weight};
use crate::budget::{Budget, Exhausted};

/// The kind of deterministic automaton that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// One with the same values.
    Exact,
    /// The smallest one with the same values.
    Minimal,
    /// One with the same values whose sums stay this close to a best run's.
    Delay(Weight),
    /// One that builds runs of the original, and falls short by at most this much.
    Regret(Weight),
}

/// The outcome of [`determinize`].
#[derive(Clone, Debug)]
pub enum Determinization {
    /// The whole determinizer.
    Found(Box<Automaton>),
    /// There is none, for this reason.
    Impossible(String),
}

/// Builds a deterministic automaton, or proves that none of that kind exists.
///
/// ```
/// use maxplay::{Budget, Determinization, Target, determinize, gallery};
///
/// let figure = gallery::automaton("figure-1").unwrap();
/// let Determinization::Found(d) = determinize(&figure, Target::Minimal, &Budget::default())? else {
///     panic!("Figure 1 is determinizable");
/// };
/// assert!(d.is_deterministic() && d.states().len() == 3);
/// # Ok::<(), maxplay::Exhausted>(())
/// ```
pub fn determinize(
    automaton: &Automaton,
    target: Target,
    budget: &Budget,
) -> Result<Determinization, Exhausted> {
    let empty = automaton.useful_part().initial.is_empty();
    let outcome = match target {
        Target::Delay(k) if k < 0 => Err(Impossible::AdamWins(Question::Delay, k)),
        Target::Regret(r) if r < 0 => Err(Impossible::AdamWins(Question::Regret, r)),
        Target::Regret(_) if empty => {
            // A homomorphism must send the initial state to an initial state.
            let start = automaton.initial().first().copied();
            Ok(automaton.filtered(|state| Some(state) == start, |_| true, |_, _| None))
        }
        Target::Regret(r) => {
            regret::strategy(automaton, r, budget)?.ok_or(Impossible::AdamWins(Question::Regret, r))
        }
        Target::Delay(k) => delay::decide(automaton, k, budget)?
            .map(|win| win.into_automaton(automaton, &format!("{k}-delay determinizer")))
            .ok_or(Impossible::AdamWins(Question::Delay, k)),
        Target::Exact => exact(automaton, budget)?,
        Target::Minimal => match exact(automaton, budget)? {
            Ok(found) => Ok(found.minimize(budget)?),
            impossible => impossible,
        },
    };
    Ok(match outcome {
        Ok(found) => Determinization::Found(Box::new(found)),
        Err(Impossible::AdamWins(question, bound)) => Determinization::Impossible(format!(
            "Adam wins the {} game with bound {bound}.",
            question.key()
        )),
        Err(Impossible::Pumping(witness)) => Determinization::Impossible(format!(
            "The automaton is not determinizable.\n{}",
            witness.explain(automaton).join("\n")
        )),
    })
}

/// The subset construction is fastest but may not end even when a determinizer exists, so it
/// takes turns with the delay game and with the search for a refutation.
pub(super) fn exact(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Result<Automaton, Impossible>, Exhausted> {
    let source = automaton.useful_part();
    let cheap = Leads::if_cheap(source, budget)?;
    let mut dear = None;
    let mut delays = delay::Search::new(source, &cheap);
    let mut subsets = Ok(Subsets::new(&cheap, source.start_runs(), budget));
    // Without a cycle the construction always ends, and the other two would only slow it.
    let head_start = if source.has_cycle() { 64 } else { usize::MAX };
    let (mut effort, mut refuter) = (Effort::FIRST, Refuter::new(source));
    loop {
        if let Ok(growing) = &mut subsets {
            let limit = effort.states().saturating_add(source.len()).saturating_mul(head_start);
            match growing.grow(source, dear.as_ref().unwrap_or(&cheap), limit) {
                Ok(true) => break,
                Ok(false) => {}
                Err(cause) if cause.is_size() => subsets = Err(cause),
                Err(cause) => return Err(cause),
            }
        }
        if let Some(witness) = refuter.up_to(effort, budget)? {
            return Ok(Err(Impossible::Pumping(witness)));
        }
        if !cheap.complete && dear.is_none() {
            match Leads::new(source, budget) {
                Ok(leads) => {
                    subsets = Ok(Subsets::new(&leads, source.start_runs(), budget));
                    dear = Some(leads);
                    continue;
                }
                Err(cause) if cause.is_size() => dear = Some(Leads::if_cheap(source, budget)?),
                Err(cause) => return Err(cause),
            }
        }
        match delays.climb(&effort.portion(budget)) {
            Ok(win) => return Ok(Ok(win.into_automaton(automaton, "determinizer"))),
            Err(cause) if cause.is_size() && !effort.covers(budget) => effort = effort.next(),
            Err(cause) => return Err(cause),
        }
    }
    let Subsets { sets, machine, .. } = subsets?;
    let names = automaton.name_sets(machine.states().map(|id| sets.get(id)));
    Ok(Ok(automaton.derive("determinizer", machine, names)))
}
