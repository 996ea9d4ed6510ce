//! `maxplay check`, and the `--proof` option that writes what it checks.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::output::{Failure, Outputs, Report, Status, remedy, say, with_progress};
use super::{Context, numbers};
use crate::automaton::Ratio;
use crate::budget::Budget;
use crate::games::Subject;
use crate::prove::{Proof, ProofError};
use crate::text::printable;
use crate::verify::proof::{Contest, Theorem};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// A proof about it, as `decide --proof` and `solve --proof` write
    proof: PathBuf,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        let (subject, document) = (context.subject(&self.file)?, context.access.open(&self.proof)?);
        let budget = context.budget();
        let (status, lines, mut json) = match with_progress(&budget, || {
            Proof::check(&subject, &document.text, &budget)
        }) {
            Ok(proof) => {
                let mut lines = vec!["yes: Every step holds. This is proved:".to_owned()];
                lines.extend(proof.claims().iter().map(|claim| format!("  {claim}")));
                let claims = proof.theorems.iter().zip(proof.claims());
                let claims: Value =
                    claims.map(|(theorem, claim)| claim_json(&subject, theorem, claim)).collect();
                (Status::Yes, lines, json!({ "valid": true, "claims": claims }))
            }
            Err(ProofError::Flawed(flaw)) => {
                let line = format!("no: The proof fails at {flaw}.");
                (Status::No, vec![line], json!({ "valid": false, "step": flaw.place }))
            }
            Err(ProofError::Unreadable(error)) => return Err(document.blame(error).into()),
            Err(other) => (
                Status::Undecided,
                vec![format!("unknown: {}.", advised(&other))],
                json!({ "valid": null }),
            ),
        };
        let (word, reason) = lines[0].split_once(": ").unwrap_or_default();
        (json["status"], json["reason"]) =
            (word.into(), reason.trim_end_matches(" This is proved:").into());
        self.report.print(status, &lines, &json)
    }
}

fn claim_json(subject: &Subject, theorem: &Theorem, claim: String) -> Value {
    let (eve_wins, contest, bound) = match *theorem {
        Theorem::AdamWins(contest, bound, _) => (false, contest, bound),
        Theorem::EveWins(contest, bound, _) => (true, contest, Some(bound)),
        Theorem::NotDeterminizable(_) => (false, Contest::Delay, None),
    };
    let (mut json, mut unit) = (json!({ "claim": claim, "eve_wins": eve_wins }), subject.unit());
    json["game"] = match contest {
        Contest::Regret(ratio) if ratio == Ratio::ONE => "regret",
        Contest::Regret(ratio) => {
            (json["ratio"], unit) = (ratio.to_string().into(), ratio.divide(unit));
            "regret"
        }
        Contest::Joker => "joker",
        Contest::Delay => "delay",
        Contest::Energy(start) => {
            json["from"] = subject.name(start).into();
            "energy"
        }
    }
    .into();
    json["bound"] = bound.map(|bound| numbers::json(unit, bound)).into();
    json
}

pub fn advised(error: &ProofError) -> String {
    match error {
        ProofError::Exhausted(cause) => format!("{cause}{}", remedy(*cause)),
        other => other.to_string(),
    }
}

/// The `--proof` option.
#[derive(Debug, clap::Args)]
pub struct ProofFile {
    /// Write a proof of the answer to this file, for `maxplay check`
    #[arg(long = "proof", value_name = "OUT")]
    path: Option<PathBuf>,
}

impl ProofFile {
    pub fn is_wanted(&self) -> bool {
        self.path.is_some()
    }

    /// Reserves the file, before any work is done.
    pub fn claim(&self, outputs: &Outputs) -> Result<(), Failure> {
        match &self.path {
            Some(path) => outputs.claim_beside_report("--proof", path),
            None => Ok(()),
        }
    }

    /// Writes the proof once it has passed the checker as text. Returns `status`, or else that of
    /// an undecided answer.
    pub fn write(
        &self,
        outputs: &Outputs,
        (subject, status): (&Subject, Status),
        budget: &Budget,
        find: impl FnOnce() -> Result<Vec<Theorem>, ProofError>,
    ) -> Result<Status, Failure> {
        let Some(path) = &self.path else { return Ok(status) };
        let checked = with_progress(budget, || {
            let text = Proof::of(subject, find()?).to_ron()?;
            Proof::check(subject, &text, budget).map(|_| text)
        });
        match checked {
            Ok(text) => {
                outputs.write(path, text);
                Ok(status)
            }
            Err(why) => {
                outputs.abandon();
                say(format!(
                    "note: {} was not written: {}.",
                    printable(&path.to_string_lossy()),
                    advised(&why)
                ));
                Ok(Status::Undecided)
            }
        }
    }
}
