//! `maxplay eval`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::output::{Failure, Report, Status, word_json};
use super::{Context, numbers};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton
    file: PathBuf,
    /// Letters, run together or set apart by spaces or commas; "" is the empty word
    #[arg(required = true)]
    word: Vec<String>,
    #[command(flatten)]
    report: Report,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        let automaton = context.automaton(&self.file)?;
        let parts: Result<Vec<_>, _> =
            self.word.iter().map(|part| automaton.parse_word(part)).collect();
        let word = parts.map_err(Failure::usage)?.concat();
        // Whoever types the end marker sees it read, as a letter.
        let spelt_out =
            word.contains(&automaton.end_marker()).then(|| automaton.ending_on_a_letter());
        let automaton = spelt_out.as_ref().unwrap_or(&automaton);
        let number = |weight| numbers::json(automaton.unit(), weight);
        let best = automaton.best_run(&word);
        let mut json = json!({ "word": word_json(automaton, &word), "accepted": best.is_some(), "value": null, "run": null });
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
}
