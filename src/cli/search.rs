//! `maxplay search`.

use std::ops::Range;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::Context;
use super::generate::ShapeArgs;
use super::output::{Failure, Status, say};
use super::shrink::Goal;
use crate::budget::Allowance;
use crate::lab::search::search_reporting;

/// The budget of one candidate is in states and not in time, so that a search repeats exactly.
const CANDIDATE_STATES: usize = 20_000;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "A search has no timeout unless one is given, and --max-states is 20000 for each candidate."
)]
pub struct Args {
    #[command(flatten)]
    goal: Goal,
    /// Try the seeds from A up to, but not including, B
    #[arg(long, value_name = "A..B", default_value = "0..100000", value_parser = seed_range)]
    seeds: Range<u64>,
    #[command(flatten)]
    shape: ShapeArgs,
    /// Write what is found as it is
    #[arg(long)]
    no_shrink: bool,
}

fn seed_range(text: &str) -> Result<Range<u64>, String> {
    let range =
        text.split_once("..").and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    range.filter(|range| !range.is_empty()).ok_or_else(|| "expected a range such as 0..1000".into())
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        self.goal.claim(&context.outputs)?;
        let shape = self.shape.shape()?;
        let limits = context.limits;
        if self.goal.condition.mentions_a_ratio()
            && shape.unsigned.is_none()
            && shape.max_weight > 0
        {
            say(
                "note: an automaton with a negative weight has no ratio, and counts as undecided; --costs and --gains draw none",
            );
        }
        let time = limits.timeout.unwrap_or(Duration::MAX);
        let states = limits.max_states.unwrap_or(CANDIDATE_STATES);
        let budget = Allowance { time, states, ..context.allowance() }.budget();
        super::watchdog::restart_clock();
        let style =
            ProgressStyle::with_template("searching [{bar:30}] {pos}/{len} seeds, {eta} left");
        let bar = ProgressBar::new(self.seeds.end - self.seeds.start);
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("#>-"));
        let holds = |automaton: &_, budget: &_| self.goal.condition.holds(automaton, budget);
        let outcome = search_reporting(&shape, self.seeds.clone(), &budget, holds, |done| {
            bar.set_position(done);
        });
        bar.finish_and_clear();

        let tried = format!(
            "seeds {}..{}, of which {} were undecided",
            self.seeds.start, outcome.next_seed, outcome.undecided
        );
        let mut json = json!({ "status": "found", "seed": null, "next_seed": outcome.next_seed, "undecided": outcome.undecided });
        let Some((seed, mut found)) = outcome.found else {
            let settled = outcome.interrupted.is_none() && outcome.undecided == 0;
            let stopped = outcome.interrupted.map(|cause| format!("{cause}; ")).unwrap_or_default();
            let message = format!("{stopped}nothing met the condition in {tried}");
            json["status"] = if settled { "none" } else { "unknown" }.into();
            let failure = if settled { Failure::no(message) } else { Failure::undecided(message) };
            return if self.goal.report.json {
                self.goal.report.print(failure.status, &[], &json)
            } else {
                Err(failure)
            };
        };
        say(format!("Seed {seed} meets the condition. Tried {tried}."));
        json["seed"] = seed.into();
        if !self.no_shrink {
            found = self.goal.shrink(&found, states, &budget)?.automaton;
        }
        self.goal.deliver(&found, json, &context.outputs)?;
        Ok(Status::Yes)
    }
}
