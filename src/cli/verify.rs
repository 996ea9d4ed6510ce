//! `maxplay verify`, and what it shares with `maxplay compare`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Value, json};

use super::decide::regret_at;
use super::numbers::{self, Bound};
use super::output::{Failure, Report, Status, remedy, say, with_progress};
use super::{CommandContext, options};
use crate::access::Document;
use crate::automaton::{Automaton, Ratio, Unit};
use crate::budget::Exhausted;

use crate::lab::compare::{Comparison, Mismatch, compare_determinizer};
use crate::verify::{Claim, Fault};

#[derive(Debug, clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// An automaton
    file: PathBuf,
    /// A deterministic automaton, from any source
    determinizer: PathBuf,
    #[command(flatten)]
    claim: ClaimOptions,
    #[command(flatten)]
    report: Report,
}

/// What is claimed of the second automaton. With no option, it is that the values are the same.
#[derive(Debug, clap::Args)]
pub struct ClaimOptions {
    /// Check for a homomorphism and this regret, in place of equal values
    #[arg(long, value_name = "R", conflicts_with = "delay")]
    regret: Option<Bound>,
    /// Check an online algorithm for this ratio, such as 3/2; without --regret, nothing is added
    #[arg(long, value_name = "A", conflicts_with = "delay")]
    ratio: Option<Ratio>,
    /// Also check that it stays within this delay of a best run
    #[arg(long, value_name = "K")]
    delay: Option<Bound>,
}

impl ClaimOptions {
    pub fn about(&self, file: &Path, automaton: &Automaton) -> Result<Claim, Failure> {
        // A bound counts in the original's unit, however fine the other's weights are.
        let counted = |option: &str, bound: Bound| {
            let count = bound.counted_in(automaton.unit());
            let name = file.display();
            count.map_err(|why| Failure::usage(format!("{option}: {why} (in {name})")))
        };
        Ok(if let Some(ratio) = self.ratio {
            Claim::RegretAt(ratio, regret_at((file, automaton), ratio, self.regret)?)
        } else if let Some(regret) = self.regret {
            Claim::Regret(counted("--regret", regret)?)
        } else if let Some(delay) = self.delay {
            Claim::Delay(counted("--delay", delay)?)
        } else {
            Claim::Exact
        })
    }
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let (automaton, candidate) = load_pair(context, &self.file, &self.determinizer)?;
        let claim = self.claim.about(&self.file, &automaton)?;

        let budget = context.budget();
        let comparison =
            with_progress(&budget, || compare_determinizer(&automaton, &candidate, claim, &budget));
        let reason = comparison.reason(&automaton, &candidate, claim);
        ClaimReport::of(&comparison, reason).print(self.report, Vec::new())
    }
}

/// Reads an automaton that is to be held against `original`.
pub fn load_determinizer(
    context: &CommandContext,
    original: &Automaton,
    file: &Path,
) -> Result<Arc<Automaton>, Failure> {
    let document = context.open(file)?;
    let candidate = options::expect_automaton(file, &context.parse(&document)?)?;
    Ok(in_signs_of(original, candidate, &document))
}

/// Reads an original and the automaton that is to be held against it.
pub fn load_pair(
    context: &CommandContext,
    file: &Path,
    other_file: &Path,
) -> Result<(Arc<Automaton>, Arc<Automaton>), Failure> {
    let first = context.open(file)?;
    let second = context.open(other_file)?;
    let original = options::expect_automaton(file, &context.parse_beside(&first, &second)?)?;
    let other = options::expect_automaton(other_file, &context.parse_beside(&second, &first)?)?;
    let other = in_signs_of(&original, other, &second);
    Ok((original, other))
}

fn in_signs_of(
    original: &Automaton,
    mut candidate: Arc<Automaton>,
    document: &Document,
) -> Arc<Automaton> {
    if document.syntax.undo_negation(&mut candidate, original) {
        say(
            "note: AT&T text is min-plus, so the determinizer's weights are negated, as they are on export",
        );
    }
    candidate
}

/// Whether a claim holds, ready to be printed.
pub struct ClaimReport {
    status: Status,
    reason: String,
    json: Value,
}

impl ClaimReport {
    pub fn of(comparison: &Comparison, reason: String) -> Self {
        match comparison {
            Comparison::Holds => {
                Self { status: Status::Yes, reason, json: json!({ "valid": true }) }
            }
            Comparison::Fails(mismatch) => {
                Self { status: Status::No, reason, json: mismatch_json(mismatch) }
            }
            Comparison::Unknown { cause, same_up_to } => {
                let mut finding = Self::undecided(*cause);
                finding.reason = format!("{}{}.", reason.trim_end_matches('.'), remedy(*cause));
                if let Some(length) = *same_up_to {
                    finding.json["length"] = length.into();
                }
                finding
            }
        }
    }

    pub fn undecided(cause: Exhausted) -> Self {
        let reason = format!("{cause}{}.", remedy(cause));
        Self { status: Status::Undecided, reason, json: json!({ "valid": null }) }
    }

    /// In plain text, the `details` follow the reason.
    pub fn print(mut self, report: Report, details: Vec<String>) -> Result<Status, Failure> {
        let word = match self.status {
            Status::Yes => "yes",
            Status::No => "no",
            _ => "unknown",
        };
        let mut lines = vec![format!("{word}: {}", self.reason)];
        lines.extend(details);
        self.json["status"] = word.into();
        self.json["reason"] = self.reason.into();
        report.print(self.status, &lines, &self.json)
    }
}

fn mismatch_json(mismatch: &Mismatch) -> Value {
    let number = |amount| numbers::json(Unit::decimal(mismatch.decimal_places), amount);
    let mut json =
        json!({ "valid": false, "fault": fault_key(mismatch.fault), "word": mismatch.word });
    if mismatch.word.is_some() {
        json["values"] =
            mismatch.values.iter().map(|value| Value::from(value.map(number))).collect();
        json["shortest"] = mismatch.is_shortest.into();
    }
    if let Some(repair) = &mismatch.repair {
        json["repair"] = json!({
            "from": repair.from,
            "letter": repair.letter,
            "weight": number(repair.weight),
            "to": repair.to,
        });
    }
    json
}

fn fault_key(fault: Fault) -> &'static str {
    match fault {
        Fault::NotDeterministic => "determinism",
        Fault::Language => "language",
        Fault::Value => "value",
        Fault::Delay => "delay",
        Fault::Homomorphism => "homomorphism",
    }
}
