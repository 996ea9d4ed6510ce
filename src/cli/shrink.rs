//! `maxplay shrink`.

use std::path::PathBuf;

use serde_json::json;

use super::CommandContext;
use super::finds::{self, Delivery};
use super::output::{Failure, Status};
use crate::lab::condition::Condition;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton that meets the condition
    file: PathBuf,
    /// Such as "regret > joker" or "delay >= 3 and regret = unbounded"
    #[arg(long = "where", value_name = "COND", long_help = finds::CONDITIONS, allow_hyphen_values = true)]
    condition: Condition,
    #[command(flatten)]
    delivery: Delivery,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        self.delivery.claim(&context.outputs)?;
        let automaton = context.automaton(&self.file)?;
        let trial_states = context.limits.max_states.unwrap_or(self.condition.trial_states());
        let shrunk = finds::shrink(&self.condition, &automaton, trial_states, &context.budget())?;

        let (status, word) = match shrunk.interrupted {
            Some(_) => (Status::Undecided, "unfinished"),
            None => (Status::Yes, "shrunk"),
        };
        self.delivery.deliver(&shrunk.automaton, json!({ "status": word }), &context.outputs)?;
        Ok(status)
    }
}
