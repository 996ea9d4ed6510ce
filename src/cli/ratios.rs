//! `maxplay solve --ratio`, and the algorithm that `--against` names.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::CommandContext;
use super::check::ProofFile;
use super::output::{Failure, Report, Status, remedy, say, with_progress};
use super::solve::unknown_json;
use super::verify::{ClaimReport, load_determinizer};
use crate::access::Document;
use crate::automaton::{Automaton, Ratio, Semiring};
use crate::budget::Budget;
use crate::format::{Syntax, ron};
use crate::games::Subject;
use crate::lab::compare::explain_no_algorithm;
use crate::prove::Proof;
use crate::solve::{
    Algorithm, AlgorithmError, Least, LeastRatio, RatioAnswer, RatioGrounds, RatioKind,
};
use crate::text::printable;
use crate::verify::Claim;

/// An online problem usually has costs, and a ratio of gains is another number. The other formats
/// have a semiring of their own, or warn when they are read.
pub fn note_assumed_gains(document: &Document, subject: &Subject) {
    let has_gains = subject.automaton().is_some_and(|n| n.semiring == Semiring::MaxPlus);
    if has_gains
        && document.syntax == Syntax::Ron
        && !ron::automaton::names_semiring(&document.text)
    {
        say(format!(
            "note: {} names no semiring, so its weights are taken as gains; if they are costs, add `semiring: MinPlus`",
            printable(&document.label)
        ));
    }
}

/// The algorithm in `file`, or what `verify` would say against it.
pub fn load_algorithm(
    context: &CommandContext,
    problem: &Arc<Automaton>,
    file: &Path,
    budget: &Budget,
) -> Result<Result<Algorithm, AlgorithmError>, Failure> {
    let candidate = load_determinizer(context, problem, file)?;
    Ok(with_progress(budget, || Algorithm::new(problem.clone(), &candidate, budget)))
}

pub fn of_algorithm(
    context: &CommandContext,
    (file, problem): (&Path, &Arc<Automaton>),
    against: &Path,
    proof: &ProofFile,
    output: Report,
) -> Result<Status, Failure> {
    let no_meaning = |why| Failure::about(file, why);
    problem.check_for_ratios().map_err(no_meaning)?;
    let budget = context.budget();
    let candidate = load_determinizer(context, problem, against)?;
    let algorithm = match with_progress(&budget, || {
        Algorithm::new(problem.clone(), &candidate, &budget)
    }) {
        Ok(algorithm) => algorithm,
        Err(AlgorithmError::Refused(refusal)) => {
            let comparison = explain_no_algorithm(problem, &candidate, refusal, &budget.share(2));
            let reason = comparison.reason(problem, &candidate, Claim::RegretAt(Ratio::ONE, 0));
            return ClaimReport::of(&comparison, reason).print(output, Vec::new());
        }
        Err(AlgorithmError::Undecided(cause)) => {
            return ClaimReport::undecided(cause).print(output, Vec::new());
        }
    };
    let answers = with_progress(&budget, || algorithm.ratios(&budget)).map_err(no_meaning)?;
    let mut lines = Vec::new();
    let mut json = json!({});
    let status = report(problem, &answers, &mut lines, &mut json);
    output.print(status, &lines, &json)?;

    let budget = context.budget();
    let subject = Subject::Automaton(problem.clone());
    proof.write(&context.outputs, (&subject, status), &budget, || {
        Ok(Proof::of_algorithm(&algorithm, &answers, &budget)?.theorems)
    })
}

/// Adds the competitive ratio and the strict one to a report.
pub fn report(
    automaton: &Automaton,
    answers: &[RatioAnswer; 2],
    lines: &mut Vec<String>,
    json: &mut Value,
) -> Status {
    for (kind, answer) in RatioKind::ALL.into_iter().zip(answers) {
        lines.push(format!("{}: {}", kind.title(), answer.least));
        lines.push(match answer.least {
            LeastRatio::Unknown { at_least, at_most: Some(at_most) } => format!(
                "  {} It lies between {} and {}. A larger budget may bring these closer, but they need not meet: Eve may win at every ratio above some number, and not at it.",
                answer.reason,
                at_least.decimal(false),
                at_most.decimal(true)
            ),
            _ => format!(
                "  {}{}.",
                answer.reason.trim_end_matches('.'),
                answer.exhausted.map_or("", remedy)
            ),
        });
        json[kind.key()] = ratio_json(automaton, kind, answer);
    }
    let beats_every_eve =
        |grounds| matches!(grounds, RatioGrounds::Stranded | RatioGrounds::ZeroDivisor);
    if answers.iter().any(|answer| beats_every_eve(answer.grounds)) {
        lines.push("  `maxplay decide` with any --ratio shows how he does it.".into());
    }
    let is_open = answers.iter().any(|answer| matches!(answer.least, LeastRatio::Unknown { .. }));
    if is_open { Status::Undecided } else { Status::Yes }
}

fn ratio_json(automaton: &Automaton, kind: RatioKind, answer: &RatioAnswer) -> Value {
    let text = |ratio: Ratio| Value::from(ratio.to_string());
    let mut json = match answer.least {
        LeastRatio::Exact(ratio) => json!({ "status": "exact", "value": text(ratio) }),
        LeastRatio::Unbounded => json!({ "status": "unbounded" }),
        LeastRatio::Unknown { at_least, at_most } => {
            unknown_json(text(at_least), at_most.map(text))
        }
    };
    if kind == RatioKind::Competitive
        && let Some(ratio) = answer.least.exact()
    {
        let shown = |regret| ratio.unit(automaton).show(regret);
        json["regret"] = answer.regret.and_then(Least::exact).map(shown).into();
        if let Some(Least::Unknown { at_least, at_most }) = answer.regret {
            json["regret_at_least"] = shown(at_least).into();
            if let Some(at_most) = at_most {
                json["regret_at_most"] = shown(at_most).into();
            }
        }
    }
    json["reason"] = answer.reason.as_str().into();
    json
}
