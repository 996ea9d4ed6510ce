//! `maxplay search --maximize`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::Args;
use crate::automaton::{MAX_WEIGHT, Semiring};
use crate::budget::{Allowance, Budget, Exhausted};
use crate::cli::output::{Failure, OutputFormat, Outputs, Status, json_text, say};
use crate::cli::{CommandContext, numbers, watchdog};
use crate::lab::Shape;
use crate::lab::climb::{CANDIDATE_STATES, Climb, ClimbRecord, ClimbTally, Quest};
use crate::lab::condition::{Condition, Objective};
use crate::platform::signals;
use crate::text::{count, printable};

/// A climb that the clock or a signal has ended gets this long to tidy its records.
const TIDYING: Duration = Duration::from_millis(250);

#[derive(Debug, clap::Args)]
pub struct ClimbArgs {
    /// Climb from this automaton; its size and weights stand in for the flags that are not given
    #[arg(long, value_name = "FILE", requires = "maximize")]
    start: Option<PathBuf>,
    /// End the climb after this many candidates of each size; the result is then the same everywhere
    #[arg(long, value_name = "N", requires = "maximize")]
    steps: Option<u64>,
    /// Picks the climb [default: 0]
    #[arg(long, value_name = "S", requires = "maximize", conflicts_with = "seeds")]
    seed: Option<u64>,
    /// Write the record of each size into this folder, as record-N.ron
    #[arg(long, value_name = "DIR", requires = "maximize")]
    records: Option<PathBuf>,
    /// Write the first 100 candidates that stay unknown into this folder
    #[arg(long, value_name = "DIR", requires = "maximize")]
    unknown: Option<PathBuf>,
}

impl Args {
    pub(super) fn maximize(
        &self,
        objective: &Objective,
        context: &CommandContext,
    ) -> Result<Status, Failure> {
        let quest = self.quest(objective, context)?;
        let sizes = quest.shape.states.0..=quest.shape.states.1;
        let mut allowance = context.allowance();
        allowance.states = context.limits.max_states.unwrap_or(CANDIDATE_STATES);
        if self.climb.steps.is_some() && context.limits.timeout.is_none() {
            allowance.time = Duration::MAX;
        }
        let budget = allowance.budget();
        watchdog::restart_clock();
        let mut climb = Climb::new(quest, &budget)?;
        for folder in [&self.climb.records, &self.climb.unknown].into_iter().flatten() {
            context.outputs.claim_folder(folder)?;
        }
        if let Some(folder) = &self.climb.records {
            for states in sizes {
                context.outputs.claim("--records", &record_path(folder, states as usize))?;
            }
        }

        let ending = self.climb_with_progress(&mut climb, objective, &budget)?;
        if !self.no_shrink {
            let brief = Allowance { time: TIDYING, ..allowance }.budget();
            climb.tidy(if ending.is_some() { &brief } else { &budget });
        }

        let tallies = climb.tallies();
        say(self.summary(&tallies, ending));
        note_trivial_records(&tallies);
        self.write_folders(&climb, &tallies, &context.outputs)?;
        self.report(objective, &tallies, ending, &context.outputs)
    }

    fn quest(&self, objective: &Objective, context: &CommandContext) -> Result<Quest, Failure> {
        let mut start = None;
        let mut defaults = Shape::default();
        if let Some(file) = &self.climb.start {
            let automaton = context.automaton(file)?;
            defaults = Shape::around(&automaton);
            start = Some(automaton);
        }

        let mut shape = self.shape.shape_or(defaults);
        if let (Some(start), Some(whole)) = (&start, self.shape.max_weight) {
            // The flag is in the file's own numbers, and a shape counts in its finest place.
            let finest = 10u64.pow(start.places).saturating_mul(whole.into());
            shape.max_weight = finest.min(MAX_WEIGHT as u64) as u32;
        }
        let needs_ratios = objective.mentions_a_ratio()
            || self.condition.as_ref().is_some_and(Condition::mentions_a_ratio);
        if needs_ratios && shape.unsigned.is_none() {
            shape.unsigned = Some(start.as_ref().map_or(Semiring::MaxPlus, |start| start.semiring));
            if start.is_none() {
                say(
                    "note: a ratio needs weights of 0 or more, so --gains is assumed; --costs gives costs",
                );
            }
        }

        if let (Some(file), Some(start)) = (&self.climb.start, &start)
            && let Some(misfit) = shape.misfit(start)
        {
            return Err(Failure::about(file, format!("the climb cannot start here: {misfit}")));
        }
        Ok(Quest {
            objective: objective.clone(),
            condition: self.condition.clone(),
            shape,
            start: start.map(|start| (*start).clone()),
            seed: self.climb.seed.unwrap_or(self.seeds.start),
        })
    }

    /// Returns what cut the climb short, if anything did.
    fn climb_with_progress(
        &self,
        climb: &mut Climb,
        objective: &Objective,
        budget: &Budget,
    ) -> Result<Option<Exhausted>, Failure> {
        let to_cancel = budget.clone();
        signals::on_first_interrupt(move || to_cancel.cancel()).map_err(Failure::usage)?;

        let style = ProgressStyle::with_template("climbing, {elapsed}: {wide_msg}");
        let bar = ProgressBar::new_spinner();
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        let show = |climb: &Climb| {
            if !bar.is_hidden() {
                bar.set_message(progress(objective, &climb.tallies()));
            }
        };
        let outcome = climb.run(self.climb.steps.unwrap_or(u64::MAX), budget, show);
        bar.finish_and_clear();
        Ok(outcome.err())
    }

    fn summary(&self, tallies: &[ClimbTally], ending: Option<Exhausted>) -> String {
        let (steps, unknown) = totals(tallies);
        let tried = count(steps as usize, "candidate");
        let mut text = match ending {
            Some(Exhausted::Cancelled) => format!("Interrupted after {tried}"),
            _ => format!("Tried {tried}"),
        };
        if unknown == 0 {
            return text + ", of which none stayed unknown.";
        }
        text +=
            &format!(", of which {unknown} stayed unknown. A larger record may hide among those");
        if self.climb.unknown.is_none() {
            text += "; --unknown DIR writes them out";
        }
        text + "."
    }

    fn write_folders(
        &self,
        climb: &Climb,
        tallies: &[ClimbTally],
        outputs: &Outputs,
    ) -> Result<(), Failure> {
        if let Some(folder) = &self.climb.records {
            for tally in tallies {
                let Some(record) = &tally.record else { continue };
                outputs.write(&record_path(folder, tally.states), record.automaton.to_ron()?);
            }
        }

        let Some(folder) = &self.climb.unknown else { return Ok(()) };
        for automaton in climb.unknown() {
            // A name that comes from the contents lets several climbs share a folder.
            let text = automaton.to_ron()?;
            let mut hasher = DefaultHasher::new();
            text.hash(&mut hasher);
            let path = folder.join(format!("unknown-{:016x}.ron", hasher.finish()));
            if !path.exists() {
                outputs.write(&path, text);
            }
        }
        if !climb.unknown().is_empty() {
            let folder = folder.to_string_lossy();
            say(format!("{} of them go into {}.", climb.unknown().len(), printable(&folder)));
        }
        Ok(())
    }

    fn report(
        &self,
        objective: &Objective,
        tallies: &[ClimbTally],
        ending: Option<Exhausted>,
        outputs: &Outputs,
    ) -> Result<Status, Failure> {
        let destination = &self.delivery.destination;
        // Of equal records, the last in this order is the smallest.
        let records = tallies.iter().rev().filter_map(|tally| tally.record.as_ref());
        let best = records.max_by_key(|record| record.value);
        let status = if best.is_some() { Status::Yes } else { Status::Undecided };

        if self.delivery.report.json {
            if let Some(best) = best
                && destination.file().is_some()
            {
                destination.write_subject(&best.automaton.clone().into(), outputs)?;
            }
            let json = report_json(objective, tallies, ending)?;
            outputs.write_with(None, move |out| writeln!(out, "{}", json_text(&json)));
            return Ok(status);
        }

        let Some(best) = best else {
            let wanted = if self.condition.is_some() { " and met the condition" } else { "" };
            say(format!("unknown: no candidate had a finite value of {objective}{wanted}"));
            return Ok(status);
        };
        let table = table(objective, tallies);
        if destination.file().is_some() {
            outputs.write_with(None, move |out| writeln!(out, "{}", table.join("\n")));
        } else if destination.format() == OutputFormat::Ron && tallies.len() > 1 {
            // As comments, the table leaves the output a file that other commands read.
            let comments: String = table.iter().map(|line| format!("// {line}\n")).collect();
            let text = comments + &best.automaton.to_ron()?;
            outputs.write_with(None, move |out| out.write_all(text.as_bytes()));
            return Ok(status);
        } else {
            say(table.join("\n"));
        }
        destination.write_subject(&best.automaton.clone().into(), outputs)?;
        Ok(status)
    }
}

/// A record that needs no transition is no find, though its value is true.
fn note_trivial_records(tallies: &[ClimbTally]) {
    for ClimbTally { states, record, .. } in tallies {
        if record.as_ref().is_some_and(|record| record.automaton.transitions().next().is_none()) {
            say(format!(
                "note: with {}, no candidate did better than an automaton without transitions; a longer climb may",
                count(*states, "state")
            ));
        }
    }
}

fn record_path(folder: &Path, states: usize) -> PathBuf {
    folder.join(format!("record-{states}.ron"))
}

/// The candidates of all sizes, and how many of them stayed unknown.
fn totals(tallies: &[ClimbTally]) -> (u64, u64) {
    let steps = tallies.iter().map(|tally| tally.steps).sum();
    let unknown = tallies.iter().map(|tally| tally.unknown).sum();
    (steps, unknown)
}

fn shown(objective: &Objective, record: Option<&ClimbRecord>) -> String {
    match record {
        Some(ClimbRecord { automaton, value }) => objective.shown(*value, automaton),
        None => "none".into(),
    }
}

fn progress(objective: &Objective, tallies: &[ClimbTally]) -> String {
    let (steps, unknown) = totals(tallies);
    let values: Vec<_> =
        tallies.iter().map(|tally| shown(objective, tally.record.as_ref())).collect();
    format!("{objective} {}; {steps} tried, {unknown} unknown", values.join(", "))
}

fn table(objective: &Objective, tallies: &[ClimbTally]) -> Vec<String> {
    let title = objective.to_string();
    let values: Vec<_> =
        tallies.iter().map(|tally| shown(objective, tally.record.as_ref())).collect();
    let width = values.iter().chain([&title]).map(|text| text.chars().count()).max().unwrap_or(0);

    let mut lines = vec![format!("states  {title:>width$}  transitions  candidates  unknown")];
    for (ClimbTally { states, steps, unknown, record }, value) in tallies.iter().zip(&values) {
        let size = |record: &ClimbRecord| record.automaton.transitions().count().to_string();
        let transitions = record.as_ref().map_or("-".into(), size);
        lines.push(format!(
            "{states:>6}  {value:>width$}  {transitions:>11}  {steps:>10}  {unknown:>7}"
        ));
    }
    lines
}

fn report_json(
    objective: &Objective,
    tallies: &[ClimbTally],
    ending: Option<Exhausted>,
) -> Result<Value, Failure> {
    let mut records = Vec::new();
    for tally in tallies {
        let Some(ClimbRecord { automaton, value }) = &tally.record else { continue };
        records.push(json!({
            "states": tally.states,
            "value": value_json(objective, objective.shown(*value, automaton)),
            "automaton": automaton.to_ron()?,
        }));
    }
    let (steps, unknown) = totals(tallies);
    Ok(json!({
        "status": if records.is_empty() { "unknown" } else { "found" },
        "measure": objective.to_string(),
        "records": records,
        "candidates": steps,
        "unknown": unknown,
        "ended_by": match ending {
            None => "steps",
            Some(Exhausted::Cancelled) => "interrupt",
            Some(_) => "timeout",
        },
    }))
}

/// Ratios are strings, as in the report of `solve`.
fn value_json(objective: &Objective, text: String) -> Value {
    if objective.mentions_a_ratio() { text.into() } else { numbers::number_or_text(text) }
}
