//! `maxplay determinize`.

use std::path::PathBuf;

use super::CommandContext;
use super::decide::{counted, regret_at};
use super::numbers::Bound;
use super::output::{Destination, Failure, OutputFormat, Status, with_progress};
use crate::automaton::{Automaton, Ratio};
use crate::budget::Budget;
use crate::solve::{Determinization, Least, Target, determinize, least_regret_at};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("kind"), allow_negative_numbers = true)]
pub struct Args {
    /// An automaton
    file: PathBuf,
    /// Write Eve's strategy for this regret; its states are named after those that they map to
    #[arg(long, value_name = "R", group = "kind")]
    regret: Option<Bound>,
    /// Write an online algorithm with this ratio, such as 3/2; without --regret, nothing is added
    #[arg(long, value_name = "A", conflicts_with_all = ["delay", "minimize"])]
    ratio: Option<Ratio>,
    /// Write a determinizer with at most this delay
    #[arg(long, value_name = "K", group = "kind")]
    delay: Option<Bound>,
    /// Write the smallest deterministic automaton with the same values
    #[arg(long, group = "kind")]
    minimize: bool,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        self.destination.claim(&context.outputs)?;
        let automaton = context.automaton(&self.file)?;
        let unit = automaton.unit();
        let target = match self.ratio {
            Some(ratio) => {
                Target::RegretAt(ratio, regret_at((&self.file, &automaton), ratio, self.regret)?)
            }
            None if self.regret.is_some() => {
                Target::Regret(counted("--regret", self.regret, unit)?)
            }
            None if self.delay.is_some() => Target::Delay(counted("--delay", self.delay, unit)?),
            None if self.minimize => Target::Minimal,
            None => Target::Exact,
        };
        let budget = context.budget();
        let found = find(&automaton, target, &budget).map_err(|mut failure| {
            if failure.status == Status::No
                && let Some(ratio) = self.ratio
            {
                failure.message += &regret_needed(&automaton, ratio, &budget.share(10));
            }
            failure
        })?;
        drop(automaton);

        if self.destination.format() == OutputFormat::Ron {
            // Sums of long decimals can pass the limit on weights, which binds only RON.
            let too_large = |limit| Failure { status: Status::Undecided, ..Failure::from(limit) };
            found.check_limits().map_err(too_large)?;
            self.destination.stream_ron(*found, &context.outputs);
        } else {
            self.destination.write_subject(&(*found).into(), &context.outputs)?;
        }
        Ok(Status::Yes)
    }
}

/// What to ask for instead, if that is quickly found.
fn regret_needed(automaton: &Automaton, ratio: Ratio, budget: &Budget) -> String {
    let few = budget.portion(100_000, usize::MAX);
    match with_progress(&few, || least_regret_at(automaton, ratio, &few)).least {
        Least::Exact(r) => format!(" Eve wins with --regret {}.", ratio.unit(automaton).show(r)),
        Least::Unbounded => " At this ratio its regret has no bound.".into(),
        Least::Unknown { .. } => String::new(),
    }
}

pub fn find(
    automaton: &Automaton,
    target: Target,
    budget: &Budget,
) -> Result<Box<Automaton>, Failure> {
    match with_progress(budget, || determinize(automaton, target, budget))? {
        Determinization::Found(found) => Ok(found),
        Determinization::Impossible(reason) => Err(Failure::no(reason)),
    }
}
