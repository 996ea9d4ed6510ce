//! `maxplay solve`.

use std::fmt::Write;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::check::ProofFile;
use super::decide::counted;
use super::numbers::{self, Bound};
use super::output::{Failure, Report, Status, json_text, print, remedy, with_progress};
use super::{CommandContext, ratios, witness};
use crate::automaton::{Automaton, Unit, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::{Arena, least_credits};
use crate::games::{GameKind, Subject};
use crate::prove::{self, ProofError};
use crate::solve::{Answer, Least, PairCredits, Question, RatioAnswer, both_ratios, pair_credits};
use crate::verify::proof::Theorem;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// Find the least Joker credit
    #[arg(long)]
    joker: bool,
    /// Find the least regret
    #[arg(long)]
    regret: bool,
    /// Find the least delay
    #[arg(long)]
    delay: bool,
    /// Find the competitive ratio and the strict one, which are sought only when named
    #[arg(long)]
    ratio: bool,
    /// With --ratio, find the ratios of this algorithm: a deterministic automaton for the problem
    #[arg(long, value_name = "ALGORITHM", requires = "ratio", conflicts_with_all = ["joker", "regret", "delay", "max_delay", "pairs"])]
    against: Option<PathBuf>,
    /// Try no delay above this
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    max_delay: Option<Bound>,
    /// List the Joker game's winning region, with the credit of each pair of states
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    proof: ProofFile,
    #[command(flatten)]
    report: Report,
}

/// What has been reported about an automaton.
struct SolvedQuestion {
    status: Status,
    answers: Vec<Answer>,
    ratios: Option<[RatioAnswer; 2]>,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let is_named = |question: &Question| match question {
            Question::Joker => self.joker || self.pairs,
            Question::Regret => self.regret,
            Question::Delay => self.delay,
        };
        let named: Vec<_> = Question::ALL.into_iter().filter(is_named).collect();
        self.proof.claim(&context.outputs)?;
        let document = context.access.open(&self.file)?;
        let subject = context.parse(&document)?;
        if self.ratio {
            ratios::note_assumed_gains(&document, &subject);
        }
        drop(document);
        if let (Some(problem), Some(against)) = (subject.automaton(), &self.against) {
            return ratios::of_algorithm(
                context,
                (&self.file, problem),
                against,
                &self.proof,
                self.report,
            );
        }
        let budget = context.budget();
        match &subject {
            Subject::Automaton(automaton) => {
                let asked =
                    if named.is_empty() && !self.ratio { &Question::ALL[..] } else { &named };
                let SolvedQuestion { status, answers, ratios } =
                    self.solve_automaton(automaton, asked, &budget)?;
                let budget = context.budget();
                self.proof.write(&context.outputs, (&subject, status), &budget, || {
                    proofs(&subject, asked, &answers, ratios.as_ref(), &budget)
                })
            }
            Subject::Arena(_) if self.ratio || !named.is_empty() => Err(Failure::about(
                &self.file,
                "an arena has only least credits; leave out --joker, --regret, --delay, --ratio and --pairs",
            )),
            Subject::Arena(arena) => {
                let credits = with_progress(&budget, || least_credits(arena, &budget));
                let status = self.report_arena(arena, &credits)?;
                let budget = context.budget();
                self.proof.write(&context.outputs, (&subject, status), &budget, || {
                    prove::credits::least_credits(arena, &credits?, &budget)
                })
            }
        }
    }

    fn solve_automaton(
        &self,
        automaton: &Automaton,
        asked: &[Question],
        budget: &Budget,
    ) -> Result<SolvedQuestion, Failure> {
        let unit = automaton.unit();
        let max_delay =
            self.max_delay.map(|k| counted("--max-delay", Some(k), unit)).transpose()?;
        let mut ratios = None;
        if self.ratio {
            let share = budget.share(asked.len() as u32 + 1);
            let found = with_progress(budget, || both_ratios(automaton, &share));
            ratios = Some(found.map_err(|why| Failure::about(&self.file, why))?);
        }
        let answers = with_progress(budget, || answer_all(automaton, asked, max_delay, budget));

        let mut lines = Vec::new();
        let mut json = json!({});
        let mut status = Status::Yes;
        for (question, answer) in asked.iter().zip(&answers) {
            let advice = answer.exhausted.map_or("", remedy);
            lines.push(format!("{}: {}", question.title(), answer.least.shown(unit)));
            lines.push(format!("  {}{advice}.", answer.grounds.clause(unit)));
            if !self.report.json
                && let Some(witness) = answer.refutation()
            {
                lines.extend(witness.explain(automaton).iter().map(|line| format!("  {line}")));
            }
            json[question.key()] = answer_json(automaton, answer);
            if answer.exhausted.is_some() {
                status = Status::Undecided;
            }
        }
        if let Some(answers) = &ratios
            && ratios::report(automaton, answers, &mut lines, &mut json) == Status::Undecided
        {
            status = Status::Undecided;
        }

        if self.pairs {
            let credits = with_progress(budget, || pair_credits(automaton, budget))?;
            self.print_with_pairs(automaton, &credits, &lines, json, budget)?;
        } else {
            self.report.print(status, &lines, &json)?;
        }
        Ok(SolvedQuestion { status, answers, ratios })
    }

    /// The report with the winning region. That can have millions of pairs, so it is written as text.
    fn print_with_pairs(
        &self,
        automaton: &Automaton,
        credits: &PairCredits,
        lines: &[String],
        mut json: Value,
        budget: &Budget,
    ) -> Result<(), Failure> {
        const EMPTY_LIST: &str = "\"pairs\":[]";
        let unit = automaton.unit();
        let mut meter = budget.meter("listing the pairs");
        let mut pairs = String::new();
        for (eve, adam, credit) in credits.winning_region() {
            if self.report.json {
                let pair = json!({
                    "eve": automaton.state_name(eve),
                    "adam": automaton.state_name(adam),
                    "credit": numbers::json(unit, credit),
                });
                let comma = if pairs.is_empty() { "" } else { "," };
                let _ = write!(pairs, "{comma}{}", json_text(&pair));
            } else {
                let eve = automaton.state_label(eve);
                let adam = automaton.state_label(adam);
                let _ = writeln!(pairs, "  {eve}\t{adam}\t{}", unit.show(credit));
            }
            meter.hold(0, pairs.len())?;
        }

        if self.report.json {
            json["joker"]["pairs"] = json!([]);
            let text = json_text(&json);
            let (before, after) = text.split_once(EMPTY_LIST).unwrap_or((&text, ""));
            print(format!("{before}\"pairs\":["))?;
            print(pairs)?;
            print(format!("]{after}\n"))?;
        } else {
            let heading =
                "Winning region of the Joker game (Eve's state, Adam's state, least credit):";
            print(format!("{}\n{heading}\n", lines.join("\n")))?;
            print(pairs)?;
        }
        Ok(())
    }

    fn report_arena(
        &self,
        arena: &Arena,
        credits: &Result<Vec<Option<Weight>>, Exhausted>,
    ) -> Result<Status, Failure> {
        let credits = match credits {
            Ok(credits) => credits,
            &Err(cause) => {
                let json = json!({ "status": "unknown", "reason": cause.to_string() });
                return self.report.print(
                    Status::Undecided,
                    &[format!("unknown: {cause}{}", remedy(cause))],
                    &json,
                );
            }
        };
        if self.report.json {
            print(credits_json(arena, credits))?;
        } else {
            print(credits_table(arena, credits))?;
        }
        Ok(Status::Yes)
    }
}

/// Each question gets its share of the time, and a second go at what the others leave.
fn answer_all(
    automaton: &Automaton,
    asked: &[Question],
    max_delay: Option<Weight>,
    budget: &Budget,
) -> Vec<Answer> {
    let mut answers = Vec::new();
    for question in asked {
        let left = (asked.len() - answers.len()) as u32;
        answers.push(question.least(automaton, max_delay, &budget.share(left)));
    }
    for (question, answer) in asked.iter().zip(&mut answers) {
        if answer.ran_out_of_time() && budget.check().is_ok() {
            let again = question.least(automaton, max_delay, budget);
            if !again.ran_out_of_time() {
                *answer = again;
            }
        }
    }
    answers
}

/// Written out by hand, since a tree of JSON values for millions of vertices is slow.
fn credits_json(arena: &Arena, credits: &[Option<Weight>]) -> String {
    let unit = Unit::decimal(arena.decimal_places());
    let mut out = String::from("{\"credits\":{");
    for (vertex, credit) in arena.vertices().zip(credits) {
        if vertex.index() > 0 {
            out.push(',');
        }
        out.push_str(&json_text(&arena.vertex_name(vertex).into()));
        out.push(':');
        match *credit {
            Some(credit) => unit.push(&mut out, credit),
            None => out.push_str("null"),
        }
    }
    out + "}}\n"
}

fn credits_table(arena: &Arena, credits: &[Option<Weight>]) -> String {
    let unit = Unit::decimal(arena.decimal_places());
    let won = credits.iter().flatten().count();
    let mut out = format!("Eve wins from {won} of {} vertices. Least credits:\n", credits.len());
    for (vertex, credit) in arena.vertices().zip(credits) {
        out.push_str(&arena.vertex_label(vertex));
        out.push('\t');
        match *credit {
            Some(credit) => unit.push(&mut out, credit),
            None => out.push_str("none: Adam wins"),
        }
        out.push('\n');
    }
    out
}

/// The proofs of each answer that is settled.
fn proofs(
    subject: &Subject,
    asked: &[Question],
    answers: &[Answer],
    ratios: Option<&[RatioAnswer; 2]>,
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    let mut theorems = Vec::new();
    for (&question, answer) in asked.iter().zip(answers) {
        if answer.exhausted.is_none() {
            let kind = GameKind::ALL.iter().copied().find(|kind| kind.question() == Some(question));
            theorems.extend(prove::least(&subject.game(kind), answer, budget)?);
        }
    }
    if let (Some(automaton), Some(ratios)) = (subject.automaton(), ratios) {
        theorems.extend(prove::ratios::of_problem(automaton, ratios, budget)?);
    }

    let of_ratios = ratios.into_iter().flatten().map(|answer| answer.exhausted);
    let causes = answers.iter().map(|answer| answer.exhausted).chain(of_ratios);
    prove::at_least_one(theorems, causes.flatten())
}

fn answer_json(automaton: &Automaton, answer: &Answer) -> Value {
    let number = |amount| numbers::json(automaton.unit(), amount);
    let mut json = match answer.least {
        Least::Exact(value) => json!({ "status": "exact", "value": number(value) }),
        Least::Unbounded => json!({ "status": "unbounded" }),
        Least::Unknown { at_least, at_most } => unknown_json(number(at_least), at_most.map(number)),
    };
    json["reason"] = answer.reason.as_str().into();
    if let Some(refutation) = answer.refutation() {
        witness::add_to(&mut json, automaton, &refutation);
    }
    json
}

pub fn unknown_json(at_least: Value, at_most: Option<Value>) -> Value {
    let mut json = json!({ "status": "unknown", "at_least": at_least });
    if let Some(at_most) = at_most {
        json["at_most"] = at_most;
    }
    json
}
