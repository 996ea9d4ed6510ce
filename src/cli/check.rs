//! `maxplay check`, and the `--proof` option that writes what it checks.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::output::{Failure, Outputs, Report, Status, remedy, say, with_progress};
use super::verify::load_determinizer;
use super::{CommandContext, numbers, options};
use crate::automaton::{Automaton, Ratio, Weight};
use crate::budget::Budget;
use crate::games::Subject;
use crate::prove::{Proof, ProofError};
use crate::text::printable;
use crate::verify::proof::{Contest, RuledOut, Theorem, flaw};
use crate::verify::{Claim, verify};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// A proof about it, as `decide --proof` and `solve --proof` write
    proof: PathBuf,
    /// Also check that the algorithm in the proof has the same values as this one
    #[arg(long, value_name = "ALGORITHM")]
    against: Option<PathBuf>,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let subject = context.subject(&self.file)?;
        let mut expected = None;
        if let Some(path) = &self.against {
            let problem = options::expect_automaton(&self.file, &subject)?;
            expected = Some(load_determinizer(context, &problem, path)?);
        }
        let document = context.open(&self.proof)?;

        let budget = context.budget();
        let outcome = with_progress(&budget, || {
            let proof = Proof::check(&subject, &document.text, &budget)?;
            if let Some(expected) = &expected {
                check_algorithm(&proof, expected, &budget)?;
            }
            Ok(proof)
        });
        match outcome {
            Ok(proof) => self.print_claims(&proof),
            Err(ProofError::Unreadable(error)) => Err(document.blame(error).into()),
            Err(ProofError::Flawed(flaw)) => {
                let reason = format!("The proof fails at {flaw}.");
                let json =
                    json!({ "valid": false, "step": flaw.place, "status": "no", "reason": reason });
                self.report.print(Status::No, &[format!("no: {reason}")], &json)
            }
            Err(other) => {
                let reason = format!("{}.", advised(&other));
                let json = json!({ "valid": null, "status": "unknown", "reason": reason });
                self.report.print(Status::Undecided, &[format!("unknown: {reason}")], &json)
            }
        }
    }

    fn print_claims(&self, proof: &Proof) -> Result<Status, Failure> {
        let reason = "Every step holds.";
        let mut lines = vec![format!("yes: {reason} This is proved:")];
        let mut claims = Vec::new();
        for (theorem, sentence) in proof.theorems.iter().zip(proof.claims()) {
            let line = format!("  {sentence}");
            if !lines.contains(&line) {
                lines.push(line);
            }
            claims.push(claim_json(&proof.subject, theorem, &sentence));
        }
        if shows_ratio_one(&proof.theorems) {
            lines.push("  So the competitive ratio is 1, since no ratio is smaller.".into());
        }
        let json = json!({ "valid": true, "claims": claims, "status": "yes", "reason": reason });
        self.report.print(Status::Yes, &lines, &json)
    }
}

/// Whether a proof about a problem's ratios has Eve win at ratio 1, which needs no lower bound.
fn shows_ratio_one(theorems: &[Theorem]) -> bool {
    let wins_at_one = |theorem: &Theorem| matches!(theorem, Theorem::EveWins(Contest::Regret(ratio), ..) if *ratio == Ratio::ONE);
    theorems.iter().any(wins_at_one)
        && theorems.iter().any(|theorem| matches!(theorem, Theorem::NoRatio(..)))
}

/// An algorithm's ratios depend only on its values.
fn check_algorithm(proof: &Proof, expected: &Automaton, budget: &Budget) -> Result<(), ProofError> {
    let fault = match proof.algorithm() {
        None => "the proof makes no claim about an algorithm",
        Some(algorithm) => match verify(expected, algorithm, Claim::Exact, budget)? {
            None => return Ok(()),
            Some(_) => "it has other values than the one that --against names",
        },
    };
    Err(flaw(fault).at("the algorithm").into())
}

fn claim_json(subject: &Subject, theorem: &Theorem, sentence: &str) -> Value {
    let win = |eve_wins, contest, bound| win_json(subject, sentence, eve_wins, contest, bound);
    let mut json = match *theorem {
        Theorem::AdamWins(contest, bound, _) => win(false, contest, bound),
        Theorem::EveWins(contest, bound, _) => win(true, contest, Some(bound)),
        Theorem::NotDeterminizable(_) => win(false, Contest::Delay, None),
        Theorem::AlgorithmKeeps(_, ratio, bound) => win(true, Contest::Regret(ratio), Some(bound)),
        Theorem::NoRatio(claim, _) | Theorem::AlgorithmFails(_, claim, _) => {
            ruled_out_json(sentence, claim)
        }
    };
    if let Theorem::AlgorithmKeeps(..) | Theorem::AlgorithmFails(..) = theorem {
        json["algorithm"] = true.into();
    }
    json
}

fn win_json(
    subject: &Subject,
    sentence: &str,
    eve_wins: bool,
    contest: Contest,
    bound: Option<Weight>,
) -> Value {
    let mut json = json!({ "claim": sentence, "eve_wins": eve_wins });
    match contest {
        Contest::Regret(ratio) if ratio != Ratio::ONE => json["ratio"] = ratio.to_string().into(),
        Contest::Energy(start) => json["from"] = subject.name(start).into(),
        _ => {}
    }
    let game = match contest {
        Contest::Regret(_) => "regret",
        Contest::Joker => "joker",
        Contest::Delay => "delay",
        Contest::Energy(_) => "energy",
    };
    json["game"] = game.into();
    json["bound"] = bound.map(|bound| numbers::json(contest.unit(subject), bound)).into();
    json
}

fn ruled_out_json(sentence: &str, claim: RuledOut) -> Value {
    json!({
        "claim": sentence,
        "eve_wins": false,
        "game": "regret",
        "bound": if claim.is_strict { Some(0) } else { None },
        "ratios_below": claim.below.map(|ratio| ratio.to_string()),
    })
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
