//! `maxplay eval`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::output::{Failure, Report, Status, remedy, with_progress, word_json};
use super::{CommandContext, numbers};
use crate::automaton::Automaton;
use crate::automaton::powers::{self, Part};
use crate::budget::{Budget, Exhausted};

/// A word with powers is written out up to this many letters.
const LONGEST_RUN: usize = 10_000;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton
    file: PathBuf,
    /// Letters, run together or set apart by spaces or commas, with powers as in "a (ba)^3";
    /// "" is the empty word
    #[arg(required = true)]
    word: Vec<String>,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let automaton = context.automaton(&self.file)?;
        let parts = self.parse(&automaton)?;
        let has_powers = parts.iter().any(|part| matches!(part, Part::Power(..)));
        let longest = if has_powers { LONGEST_RUN } else { usize::MAX };
        let budget = context.budget();
        let Some(word) = powers::written_out(&parts, longest) else {
            return self.by_squaring(&automaton, &parts, &budget);
        };

        // Whoever types the end marker sees it read, as a letter.
        let spelt_out =
            word.contains(&automaton.end_marker()).then(|| automaton.ending_on_a_letter());
        let automaton = spelt_out.as_ref().unwrap_or(&automaton);
        let number = |weight| numbers::json(automaton.unit(), weight);
        let best = with_progress(&budget, || automaton.best_run_within(&word, &budget));
        let best = match best {
            Ok(best) => best,
            Err(cause) => return self.undecided(cause),
        };
        let mut json = json!({
            "word": word_json(automaton, &word),
            "accepted": best.is_some(),
            "value": null,
            "run": null,
        });
        let Some(run) = best else {
            let line =
                format!("no value: the automaton does not accept {}", automaton.quote(&word));
            return self.report.print(Status::No, &[line], &json);
        };
        let states = std::iter::once(run.start).chain(run.transitions.iter().map(|t| t.to));
        json["value"] = number(run.value);
        json["run"] = states.map(|state| automaton.state_name(state)).collect();
        json["weights"] = run.transitions.iter().map(|t| number(t.weight)).collect::<Value>();
        if automaton.markers().begin {
            json["initial_weight"] = automaton.initial_weight(run.start).map(number).into();
        }
        if automaton.markers().end {
            let last = run.transitions.last().map_or(run.start, |t| t.to);
            json["final_weight"] = automaton.final_weight(last).map(number).into();
        }
        let lines = [
            format!("Value: {}", automaton.unit().show(run.value)),
            format!(
                "Best run: {}",
                automaton.spell_run(run.start, &run.transitions, (true, true), ("--", "-->"))
            ),
        ];
        self.report.print(Status::Yes, &lines, &json)
    }

    fn parse(&self, automaton: &Automaton) -> Result<Vec<Part>, Failure> {
        let separately: Result<Vec<_>, _> =
            self.word.iter().map(|argument| automaton.parse_powers(argument)).collect();
        match separately {
            Ok(parts) => Ok(parts.concat()),
            // A bracket may open in one argument and close in another.
            Err(_) => automaton.parse_powers(&self.word.join(" ")).map_err(Failure::usage),
        }
    }

    fn undecided(&self, cause: Exhausted) -> Result<Status, Failure> {
        let reason = format!("{cause}{}.", remedy(cause));
        if !self.report.json {
            return Err(Failure::undecided(reason));
        }
        self.report.print(Status::Undecided, &[], &json!({ "status": "unknown", "reason": reason }))
    }

    fn by_squaring(
        &self,
        automaton: &Automaton,
        word: &[Part],
        budget: &Budget,
    ) -> Result<Status, Failure> {
        let value = match with_progress(budget, || automaton.value_of_powers(word, budget)) {
            Ok(value) => value.map(|value| automaton.unit().show(value)),
            Err(cause) => return self.undecided(cause),
        };
        let spelt = automaton.spell_powers(word);

        // A number that a reader of JSON would round is given as text.
        let number = |text: &String| match text.parse::<serde_json::Number>() {
            Ok(number) if number.to_string() == *text => Value::Number(number),
            _ => text.as_str().into(),
        };
        let json = json!({
            "word": null,
            "powers": spelt,
            "accepted": value.is_some(),
            "value": value.as_ref().map(number),
            "run": null,
        });
        let Some(value) = value else {
            return self.report.print(
                Status::No,
                &[format!("no value: the automaton does not accept {spelt}")],
                &json,
            );
        };
        let lines = [
            format!("Value: {value}"),
            format!("No run is shown for a word of more than {LONGEST_RUN} letters."),
        ];
        self.report.print(Status::Yes, &lines, &json)
    }
}
