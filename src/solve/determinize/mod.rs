//! Determinizers: exact, with a delay, with a regret, or smallest.
//!
//! A strategy of Eve's is a determinizer with its regret (`lem:games-det`) or its delay
//! (`thm:kdelay-in-exp`). For an exact one, the search through delays ends whenever there is one
//! (`thm:semi-det`), and a refutation is reported only with a checked witness.

pub(crate) mod exact;
pub(crate) mod subsets;

use self::subsets::Subsets;
use super::common::leads::Leads;
use super::refute::{Effort, Refuter};
use super::{Grounds, Pumping, Refutation, delay, regret};
use crate::automaton::{Automaton, Ratio, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::tuning::determinize as tuning;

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
    /// One that builds runs of the original, and keeps to this ratio p/q with this regret, which is
    /// counted in q-ths of a weight. It is an online algorithm.
    RegretAt(Ratio, Weight),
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
    let too_small = |game: &str, bound: Weight| {
        format!("Adam wins the {game} game with bound {}.", automaton.unit().show(bound))
    };
    let reason = match find_determinizer(automaton, target, budget)? {
        Determinized::Found(found) => return Ok(Determinization::Found(found)),
        Determinized::RegretTooSmall(r) => match target {
            Target::RegretAt(ratio, _) => format!(
                "Adam wins the regret game at ratio {ratio} with bound {}.",
                ratio.unit(automaton).show(r)
            ),
            _ => too_small("regret", r),
        },
        Determinized::DelayTooSmall(k) => too_small("delay", k),
        Determinized::NotDeterminizable(witness) => {
            format!("{}\n{}", Grounds::NotDeterminizable, witness.explain(automaton).join("\n"))
        }
        Determinized::RefutedByLimits(witness) => {
            format!("{}\n{}", Grounds::NotDeterminizable, witness.explain(automaton).join("\n"))
        }
    };
    Ok(Determinization::Impossible(reason))
}

/// The outcome of [`find_determinizer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Determinized {
    /// The whole determinizer.
    Found(Box<Automaton>),
    /// No deterministic automaton has the same values, as these words show.
    NotDeterminizable(Pumping),
    /// Adam wins the regret game with this bound.
    RegretTooSmall(Weight),
    /// Adam wins the delay game with this bound.
    DelayTooSmall(Weight),
    /// No deterministic automaton has the same values, as these words with a loop within a loop show.
    RefutedByLimits(Refutation),
}

impl Determinized {
    fn found(determinizer: Automaton) -> Self {
        debug_assert!(determinizer.is_deterministic());
        Self::Found(Box::new(determinizer))
    }
}

/// As [`determinize`], with the grounds of a refusal as data.
///
/// ```
/// use maxplay::{Budget, Determinized, Target, find_determinizer, gallery};
///
/// let figure = gallery::automaton("figure-3").unwrap();
/// let outcome = find_determinizer(&figure, Target::Regret(0), &Budget::default())?;
/// assert!(matches!(outcome, Determinized::RegretTooSmall(0)));
/// # Ok::<(), maxplay::Exhausted>(())
/// ```
pub fn find_determinizer(
    automaton: &Automaton,
    target: Target,
    budget: &Budget,
) -> Result<Determinized, Exhausted> {
    Ok(match target {
        Target::Delay(k) if k < 0 => Determinized::DelayTooSmall(k),
        Target::Regret(r) | Target::RegretAt(_, r) if r < 0 => Determinized::RegretTooSmall(r),
        Target::Regret(_) | Target::RegretAt(..) if automaton.useful_part().initial.is_empty() => {
            // A homomorphism must send the initial state to an initial state.
            let start = automaton.initial().first().copied();
            Determinized::found(automaton.filtered(
                |state| Some(state) == start,
                |_| true,
                |_, _| None,
            ))
        }
        Target::Regret(r) => regret::strategy(automaton, Ratio::ONE, r, budget)?
            .map_or(Determinized::RegretTooSmall(r), Determinized::found),
        Target::RegretAt(at, r) => regret::strategy(automaton, at, r, budget)?
            .map_or(Determinized::RegretTooSmall(r), Determinized::found),
        Target::Delay(k) => match delay::decide(automaton, k, budget)? {
            Some(win) => Determinized::found(win.into_automaton(
                automaton,
                &format!("{}-delay determinizer", automaton.unit().show(k)),
            )),
            None => Determinized::DelayTooSmall(k),
        },
        Target::Exact => exact(automaton, budget)?,
        Target::Minimal => match exact(automaton, budget)? {
            Determinized::Found(found) => Determinized::found(found.minimize(budget)?),
            refuted => refuted,
        },
    })
}

/// The subset construction is fastest but may not end even when a determinizer exists, so it
/// takes turns with the delay game and with the search for a refutation.
pub(super) fn exact(automaton: &Automaton, budget: &Budget) -> Result<Determinized, Exhausted> {
    let source = automaton.useful_part();
    if let Some(subsets) = Subsets::if_small(source, budget)? {
        return Ok(Determinized::found(subsets.into_automaton(automaton)));
    }
    let cheap = Leads::if_cheap(source, budget)?;
    let mut dear = None;
    let mut delays = delay::DelayClimb::new(source, &cheap);
    let mut subsets = Ok(Subsets::new(&cheap, source.start_runs(), budget));
    // Without a cycle the construction always ends, and the other two would only slow it.
    let mut head_start = if source.has_cycle() { tuning::HEAD_START } else { usize::MAX };
    let mut effort = Effort::FIRST;
    let joined = source.with_letters_joined();
    let mut refuter = Refuter::new(&joined, budget);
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
            return Ok(match witness.without_markers(automaton).into_flat() {
                Ok(flat) => Determinized::NotDeterminizable(flat),
                Err(nested) => Determinized::RefutedByLimits(nested),
            });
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
        // While no run is seen to drift away, the construction is likely to end by itself. That is
        // no longer so once it has far more states than there are sets without weights.
        let is_overgrown =
            subsets.as_ref().is_ok_and(|built| source.len() < built.sets.len().ilog2() as usize);
        if refuter.saw_drift() {
            head_start = head_start.min(tuning::HEAD_START_AFTER_DRIFT);
        } else if subsets.is_ok()
            && !is_overgrown
            && effort < Effort::THOROUGH
            && !effort.covers(budget)
        {
            effort = effort.next();
            continue;
        }
        match delays.climb(&effort.portion(budget)) {
            Ok(win) => {
                return Ok(Determinized::found(win.into_automaton(automaton, "determinizer")));
            }
            Err(cause) if cause.is_size() && !effort.covers(budget) => effort = effort.next(),
            Err(cause) => return Err(cause),
        }
    }
    Ok(Determinized::found(subsets?.into_automaton(automaton)))
}
