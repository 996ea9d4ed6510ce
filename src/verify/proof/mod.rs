//! The checker of proofs. docs/proofs.md states each rule and why it is sound.
//!
//! The checker follows a proof's own steps in exact arithmetic. It takes the automaton or the arena
//! from the model, and nothing from the solvers, the judges or the players.
//!
//! | Claim | Evidence | Checked in |
//! |---|---|---|
//! | Adam wins the regret, Joker or energy game | A graph | `pursuit.rs`, with `moves.rs` |
//! | Adam wins the delay game | A graph without circles | `delay.rs` |
//! | Eve wins the regret or delay game | A determinizer | `verify`, in the folder above |
//! | Eve wins the Joker or energy game | A table | `table.rs` |
//! | There is no determinizer | A word with loops | `rates.rs`, with `matrix.rs` |
//! | No smaller ratio works | A graph | `ratios.rs`, with `moves.rs` |
//! | An algorithm has no smaller ratio | A word, perhaps with a loop | `algorithm.rs` |

mod algorithm;
mod delay;
mod evidence;
mod flaw;
mod graph;
mod matrix;
mod moves;
mod pursuit;
mod rates;
mod ratios;
mod table;

pub use self::evidence::{
    AdamsMove, BadWords, Contest, Defence, NeedEntry, NeedTable, Outset, ProofArrow, ProofNode,
    RuledOut, StrategyGraph, SubjectRef, Theorem, WordPart,
};
pub use self::flaw::{Flaw, Rejection, flaw};
use super::{Claim, verify};
use crate::automaton::{Automaton, Ratio, Weight};
use crate::budget::Budget;

const STAGE: &str = "checking the proof";

impl Theorem {
    /// For a proof from a file, an automaton has been through `trim_part` before the proof was read.
    pub fn check(&self, subject: SubjectRef<'_>, budget: &Budget) -> Result<(), Rejection> {
        match self {
            Self::AdamWins(contest, bound, strategy) => {
                let outset = Outset::start(subject, *contest);
                strategy.check(subject, *contest, *bound, &outset, budget)
            }
            Self::EveWins(contest, bound, defence) => {
                check_terms(subject, *contest, Some(*bound))?;
                defence.check(subject, *contest, *bound, budget)
            }
            Self::NotDeterminizable(word) => {
                rates::check(automaton_of(subject)?, word, &mut budget.meter(STAGE))
            }
            Self::NoRatio(claim, strategy) => {
                ratios::check(automaton_of(subject)?, *claim, strategy, &mut budget.meter(STAGE))
            }
            Self::AlgorithmKeeps(algorithm, ratio, bound) => {
                check_terms(subject, Contest::Regret(*ratio), Some(*bound))?;
                let claim = Claim::RegretAt(*ratio, *bound);
                check_determinizer(automaton_of(subject)?, algorithm, claim, budget)
            }
            Self::AlgorithmFails(algorithm, claim, words) => {
                algorithm::check(automaton_of(subject)?, algorithm, *claim, words, budget)
            }
        }
    }
}

fn automaton_of(subject: SubjectRef<'_>) -> Result<&Automaton, Rejection> {
    match subject {
        SubjectRef::Automaton(automaton) => Ok(automaton),
        SubjectRef::Arena(_) => {
            Err(flaw("this claim needs an automaton, and the file is an arena"))
        }
    }
}

/// Whether there is such a game at all.
fn check_terms(
    subject: SubjectRef<'_>,
    contest: Contest,
    bound: Option<Weight>,
) -> Result<(), Rejection> {
    if bound.is_some_and(|bound| bound < 0) {
        return Err(flaw("a bound is never negative"));
    }
    match (subject, contest) {
        (SubjectRef::Arena(_), Contest::Energy(_)) => Ok(()),
        (SubjectRef::Arena(_), _) => {
            Err(flaw("this game needs an automaton, and the file is an arena"))
        }
        (SubjectRef::Automaton(_), Contest::Energy(_)) => Err(flaw("this game needs an arena")),
        (SubjectRef::Automaton(automaton), Contest::Regret(ratio)) if ratio != Ratio::ONE => {
            automaton.check_for_ratios().map_err(flaw)
        }
        (SubjectRef::Automaton(_), _) => Ok(()),
    }
}

impl StrategyGraph {
    /// That Adam wins from `outset` with this bound, or with every bound.
    pub fn check(
        &self,
        subject: SubjectRef<'_>,
        contest: Contest,
        bound: Option<Weight>,
        outset: &Outset,
        budget: &Budget,
    ) -> Result<(), Rejection> {
        check_terms(subject, contest, bound)?;
        self.check_shape(outset)?;
        let meter = &mut budget.meter(STAGE);
        match (subject, contest, bound) {
            (SubjectRef::Automaton(automaton), Contest::Delay, Some(delay)) => {
                delay::check(automaton, delay, self, outset, meter)
            }
            (_, Contest::Delay, _) => Err(flaw("a strategy in the delay game needs a bound")),
            _ => pursuit::check(subject, contest, bound, self, outset, meter),
        }
    }

    fn check_shape(&self, outset: &Outset) -> Result<(), Rejection> {
        if outset.eve.is_empty() {
            return Err(flaw("no word is accepted, so Adam cannot win"));
        }
        let targets = self.nodes.iter().flat_map(|node| &node.arrows).map(|arrow| &arrow.to);
        match targets.chain(&self.starts).find(|&&to| to >= self.nodes.len()) {
            Some(missing) => Err(flaw(format!("there is no step {missing}"))),
            None => Ok(()),
        }
    }
}

impl Defence {
    fn check(
        &self,
        subject: SubjectRef<'_>,
        contest: Contest,
        bound: Weight,
        budget: &Budget,
    ) -> Result<(), Rejection> {
        let meter = &mut budget.meter(STAGE);
        match (self, subject, contest) {
            (Self::Table(table), SubjectRef::Automaton(automaton), Contest::Joker) => {
                table::check_joker(automaton, bound, table, meter)
            }
            (Self::Table(table), SubjectRef::Arena(arena), Contest::Energy(start)) => {
                table::check_energy(arena, start, bound, table, meter)
            }
            (Self::Table(_), ..) => Err(flaw("in this game Eve needs a determinizer")),
            (Self::Determinizer(found), SubjectRef::Automaton(automaton), Contest::Delay) => {
                check_determinizer(automaton, found, Claim::Delay(bound), budget)
            }
            (
                Self::Determinizer(found),
                SubjectRef::Automaton(automaton),
                Contest::Regret(ratio),
            ) => {
                let claim = if ratio == Ratio::ONE {
                    Claim::Regret(bound)
                } else {
                    Claim::RegretAt(ratio, bound)
                };
                check_determinizer(automaton, found, claim, budget)
            }
            (Self::Determinizer(_), ..) => Err(flaw("in this game Eve needs a table")),
        }
    }
}

fn check_determinizer(
    automaton: &Automaton,
    determinizer: &Automaton,
    claim: Claim,
    budget: &Budget,
) -> Result<(), Rejection> {
    match verify(automaton, determinizer, claim, budget)? {
        Some(refusal) => Err(flaw(refusal.message.trim_end_matches('.')).at("the determinizer")),
        None => Ok(()),
    }
}
