//! `maxplay eval`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::Context;
use super::output::{Failure, Report, Status, word_json};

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
        let best = automaton.best_run(&word);
        let mut json = json!({ "word": word_json(&automaton, &word), "accepted": best.is_some(), "value": null, "run": null });
        let Some(run) = best else {
            let line =
                format!("no value: the automaton does not accept {}", automaton.quote(&word));
            return self.report.print(Status::No, &[line], &json);
        };
        let states = std::iter::once(run.start).chain(run.transitions.iter().map(|t| t.to));
        json["value"] = run.value.into();
        json["run"] = states.map(|state| automaton.state_name(state)).collect();
        json["weights"] = run.transitions.iter().map(|t| t.weight).collect::<Value>();
        let lines = [
            format!("Value: {}", run.value),
            format!(
                "Best run: {}",
                automaton.spell_run(run.start, &run.transitions, (true, true), ("--", "-->"))
            ),
        ];
        self.report.print(Status::Yes, &lines, &json)
    }
}
