//! `maxplay shrink`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::Context;
use super::output::{
    Destination, Failure, Outputs, Report, Status, json_text, remedy, say, with_progress,
};
use crate::automaton::Automaton;
use crate::budget::Budget;
use crate::lab::condition::Condition;
use crate::lab::shrink::{Shrunk, TRIAL_STATES, Unmet};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton that meets the condition
    file: PathBuf,
    #[command(flatten)]
    goal: Goal,
}

/// What `shrink` and `search` have in common.
#[derive(Debug, clap::Args)]
pub struct Goal {
    /// Such as "regret > joker" or "delay >= 3 and regret = unbounded"
    ///
    /// Compare joker, regret, delay, ratio, strict_ratio, states, transitions, letters, numbers
    /// such as 3/2, unbounded and their sums with = != < <= > >=, and join comparisons with and,
    /// or, not and brackets.
    /// An unknown answer never satisfies a condition.
    #[arg(long = "where", value_name = "COND")]
    pub condition: Condition,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    pub report: Report,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        self.goal.claim(&context.outputs)?;
        let automaton = context.automaton(&self.file)?;
        let trial_states = context.limits.max_states.unwrap_or(TRIAL_STATES);
        let Shrunk { automaton, interrupted } =
            self.goal.shrink(&automaton, trial_states, &context.budget())?;
        let (status, word) = if interrupted.is_some() {
            (Status::Undecided, "unfinished")
        } else {
            (Status::Yes, "shrunk")
        };
        self.goal.deliver(&automaton, json!({ "status": word }), &context.outputs)?;
        Ok(status)
    }
}

impl Goal {
    pub fn claim(&self, outputs: &Outputs) -> Result<(), Failure> {
        self.destination.claim(outputs)
    }
    pub fn shrink(
        &self,
        automaton: &Automaton,
        trial_states: usize,
        budget: &Budget,
    ) -> Result<Shrunk, Failure> {
        let shrunk =
            with_progress(budget, || self.condition.shrink(automaton, trial_states, budget));
        let shrunk = shrunk.map_err(|unmet| match automaton.check_for_ratios() {
            _ if unmet == Unmet::False => Failure::no(unmet),
            Err(why) if self.condition.mentions_a_ratio() => Failure::usage(why),
            _ => Failure::undecided(unmet),
        })?;
        say(shrunk.summary(automaton));
        if let Some(cause) = shrunk.interrupted {
            say(format!(
                "The condition holds, but a smaller automaton may exist: {cause}{}.",
                remedy(cause)
            ));
        }
        Ok(shrunk)
    }

    /// With --json the automaton goes inside the report, and also to a file if one is named.
    pub fn deliver(
        &self,
        automaton: &Automaton,
        mut json: Value,
        outputs: &Outputs,
    ) -> Result<(), Failure> {
        let text = automaton.to_ron()?;
        if !self.report.json || self.destination.file().is_some() {
            self.destination.write_subject(&automaton.clone().into(), outputs)?;
        }
        if self.report.json {
            json["states"] = automaton.states().len().into();
            json["transitions"] = automaton.transitions().count().into();
            json["automaton"] = text.into();
            outputs.write_with(None, move |out| writeln!(out, "{}", json_text(&json)));
        }
        Ok(())
    }
}
