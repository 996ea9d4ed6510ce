//! `maxplay determinize`.

use std::path::PathBuf;

use super::output::{Destination, Failure, Status, with_progress};
use super::{Context, options};
use crate::automaton::{Automaton, Weight};
use crate::budget::Budget;
use crate::solve::{Determinization, Target, determinize};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("kind"), allow_negative_numbers = true)]
pub struct Args {
    /// An automaton
    file: PathBuf,
    /// Write Eve's strategy for this regret; its states are named after those that they map to
    #[arg(long, value_name = "R", group = "kind", value_parser = options::bound)]
    regret: Option<Weight>,
    /// Write a determinizer with at most this delay
    #[arg(long, value_name = "K", group = "kind", value_parser = options::bound)]
    delay: Option<Weight>,
    /// Write the smallest deterministic automaton with the same values
    #[arg(long, group = "kind")]
    minimize: bool,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        let automaton = context.automaton(&self.file)?;
        let unbounded = if self.minimize { Target::Minimal } else { Target::Exact };
        let target =
            self.regret.map(Target::Regret).or(self.delay.map(Target::Delay)).unwrap_or(unbounded);
        let found = find(&automaton, target, &context.budget())?;
        found
            .check_limits()
            .map_err(|limit| Failure { status: Status::Undecided, ..limit.into() })?;
        self.destination.write_automaton(&found)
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
