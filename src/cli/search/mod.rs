//! `maxplay search`.

mod maximize;

use std::ops::Range;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use self::maximize::ClimbArgs;
use super::finds::{self, Delivery};
use super::generate::ShapeArgs;
use super::output::{Failure, Status, say};
use super::solve::unknown_json;
use super::{CommandContext, numbers, watchdog};
use crate::budget::{Allowance, Budget};
use crate::lab::Shape;
use crate::lab::condition::quantity::{Quantity, QuantityReading, Readings};
use crate::lab::condition::{Condition, Objective};
use crate::lab::search::{Search, search_reporting};

/// The budget of one candidate is in states and not in time, so that a search repeats exactly.
const CANDIDATE_STATES: usize = 20_000;
const AFTER_HELP: &str = "\
--max-states is for each candidate: 20000, or 2000 with --maximize. A search through seeds has no
timeout unless one is given. A climb ends after --steps, or else at the timeout, or on Ctrl-C.";

#[derive(Debug, clap::Args)]
#[command(
    after_help = AFTER_HELP,
    group = clap::ArgGroup::new("aim").args(["condition", "maximize"]).required(true).multiple(true)
)]
pub struct Args {
    /// Such as "regret > joker" or "delay >= 3 and regret = unbounded"
    #[arg(long = "where", value_name = "COND", long_help = finds::CONDITIONS, allow_hyphen_values = true)]
    condition: Option<Condition>,
    /// Climb toward the largest finite joker, regret, delay, ratio or strict_ratio, or of a formula
    /// such as "regret - joker"
    #[arg(long, value_name = "MEASURE", allow_hyphen_values = true)]
    maximize: Option<Objective>,
    #[command(flatten)]
    climb: ClimbArgs,
    /// Try the seeds from A up to, but not including, B; a climb uses only A
    #[arg(long, value_name = "A..B", default_value = "0..100000", value_parser = seed_range)]
    seeds: Range<u64>,
    #[command(flatten)]
    shape: ShapeArgs,
    /// Write what is found as it is
    #[arg(long)]
    no_shrink: bool,
    #[command(flatten)]
    delivery: Delivery,
}

fn seed_range(text: &str) -> Result<Range<u64>, String> {
    let (start, end) = text.split_once("..").unwrap_or_default();
    match (start.parse(), end.parse()) {
        (Ok(start), Ok(end)) if start < end => Ok(start..end),
        _ => Err("expected a range such as 0..1000".into()),
    }
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        self.delivery.claim(&context.outputs)?;
        match (&self.maximize, &self.condition) {
            (Some(objective), _) => self.maximize(objective, context),
            (None, Some(condition)) => self.try_seeds(condition, context),
            (None, None) => {
                Err(Failure::usage("name what to look for, with --where or --maximize"))
            }
        }
    }

    fn try_seeds(
        &self,
        condition: &Condition,
        context: &CommandContext,
    ) -> Result<Status, Failure> {
        let shape = self.shape.shape()?;
        if condition.mentions_a_ratio() && shape.unsigned.is_none() && shape.max_weight > 0 {
            say(
                "note: an automaton with a negative weight has no ratio, and counts as undecided; --costs and --gains draw none",
            );
        }
        let time = context.limits.timeout.unwrap_or(Duration::MAX);
        let states = context.limits.max_states.unwrap_or(CANDIDATE_STATES);
        let budget = Allowance { time, states, ..context.allowance() }.budget();
        watchdog::restart_clock();
        let outcome = self.search_with_progress(&shape, condition, &budget);

        let mut tried = format!("seeds {}..{}", self.seeds.start, outcome.next_seed);
        // Beside an unknown answer that was asked for, "0 were undecided" would only confuse.
        if outcome.undecided > 0 || !condition.asks_for_unknown() {
            tried += &format!(", of which {} were undecided", outcome.undecided);
        }
        let mut json = json!({
            "status": "found",
            "seed": null,
            "next_seed": outcome.next_seed,
            "undecided": outcome.undecided,
        });
        let Some((seed, found)) = &outcome.found else {
            return self.report_nothing(&outcome, &tried, json);
        };
        json["seed"] = (*seed).into();
        let (_, readings) = condition.examine(found, &budget);
        say(format!("Seed {seed} meets the condition. Tried {tried}."));
        if !readings.summary().is_empty() {
            say(format!("It has {}.", readings.summary()));
        }
        if self.no_shrink {
            json["values"] = values_json(&readings);
            self.delivery.deliver(found, json, &context.outputs)?;
            return Ok(Status::Yes);
        }

        let shrunk = finds::shrink(condition, found, states, &budget)?.automaton;
        // The values were found within the budget before, so this needs no clock.
        let (_, readings) = condition.examine(&shrunk, &budget.with_timeout(Duration::MAX));
        if !readings.summary().is_empty() {
            say(format!("The shrunk automaton has {}.", readings.summary()));
        }
        json["values"] = values_json(&readings);
        self.delivery.deliver(&shrunk, json, &context.outputs)?;
        Ok(Status::Yes)
    }

    fn search_with_progress(
        &self,
        shape: &Shape,
        condition: &Condition,
        budget: &Budget,
    ) -> Search {
        let style =
            ProgressStyle::with_template("searching [{bar:30}] {pos}/{len} seeds, {eta} left");
        let bar = ProgressBar::new(self.seeds.end - self.seeds.start);
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("#>-"));
        let holds = |automaton: &_, budget: &_| condition.holds(automaton, budget);
        let report = |done| bar.set_position(done);
        let outcome = search_reporting(shape, self.seeds.clone(), budget, holds, report);
        bar.finish_and_clear();
        outcome
    }

    fn report_nothing(
        &self,
        outcome: &Search,
        tried: &str,
        mut json: Value,
    ) -> Result<Status, Failure> {
        let is_settled = outcome.interrupted.is_none() && outcome.undecided == 0;
        let stopped = outcome.interrupted.map(|cause| format!("{cause}; ")).unwrap_or_default();
        let message = format!("{stopped}nothing met the condition in {tried}");
        let failure = if is_settled { Failure::no(message) } else { Failure::undecided(message) };
        if !self.delivery.report.json {
            return Err(failure);
        }
        json["status"] = if is_settled { "none" } else { "unknown" }.into();
        self.delivery.report.print(failure.status, &[], &json)
    }
}

/// Each answer that the condition needed, in the form that `solve` gives it.
fn values_json(readings: &Readings<'_>) -> Value {
    let mut json = json!({});
    for &(quantity, reading) in &readings.known {
        let number = |amount| {
            let text = quantity.shown(amount, readings.automaton);
            match quantity {
                Quantity::Least(_) => numbers::number_or_text(text),
                Quantity::Ratio(_) => text.into(),
            }
        };
        json[quantity.key()] = match reading {
            QuantityReading::Settled(amount) if amount.finite().is_some() => {
                json!({ "status": "exact", "value": number(amount) })
            }
            QuantityReading::Settled(_) => json!({ "status": "unbounded" }),
            QuantityReading::Unknown { at_least, at_most } => {
                unknown_json(number(at_least), at_most.map(number))
            }
            QuantityReading::Meaningless => continue,
        };
    }
    json
}
