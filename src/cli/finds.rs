//! What `search` and `shrink` share: shrinking a find, and handing it over.

use serde_json::Value;

use super::output::{Destination, Failure, Outputs, Report, json_text, remedy, say, with_progress};
use crate::automaton::Automaton;
use crate::budget::Budget;
use crate::lab::condition::Condition;
use crate::lab::shrink::{Shrunk, Unmet};

pub const CONDITIONS: &str = "\
Such as \"regret > states * states\" or \"delay >= 3 and regret = unbounded\"

Combine joker, regret, delay, ratio, strict_ratio, states, transitions, letters, unbounded and \
numbers such as 3/2 with + - * and brackets. Compare them with = != < <= > >=, and join comparisons \
with and, or, not and brackets. Where an answer is unknown, its proved bounds may still decide a \
comparison, and \"delay = unknown\" is true.";

/// The options that say where a find goes.
#[derive(Debug, clap::Args)]
pub struct Delivery {
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub report: Report,
}

impl Delivery {
    pub fn claim(&self, outputs: &Outputs) -> Result<(), Failure> {
        self.destination.claim(outputs)
    }

    /// With --json the automaton goes inside the report, and also to a file if one is named.
    pub fn deliver(
        &self,
        automaton: &Automaton,
        mut json: Value,
        outputs: &Outputs,
    ) -> Result<(), Failure> {
        let text = automaton.to_ron()?;
        if !self.report.json || self.destination.file().is_some() {
            self.destination.write_subject(&automaton.clone().into(), outputs)?;
        }
        if self.report.json {
            json["states"] = automaton.states().len().into();
            json["transitions"] = automaton.transitions().count().into();
            json["automaton"] = text.into();
            outputs.write_with(None, move |out| writeln!(out, "{}", json_text(&json)));
        }
        Ok(())
    }
}

/// What to try if the condition was not settled even for the automaton itself.
fn advice(condition: &Condition, budget: &Budget) -> &'static str {
    if budget.check().is_ok() {
        "try a larger --max-states or --max-memory"
    } else if condition.asks_for_unknown() {
        "an answer counts as unknown only once it has used up its states, so try a smaller \
         --max-states, such as 2000, or a larger --timeout"
    } else {
        "try a larger --timeout"
    }
}

pub fn shrink(
    condition: &Condition,
    automaton: &Automaton,
    trial_states: usize,
    budget: &Budget,
) -> Result<Shrunk, Failure> {
    let shrunk = match with_progress(budget, || condition.shrink(automaton, trial_states, budget)) {
        Ok(shrunk) => shrunk,
        Err(Unmet::False) => return Err(Failure::no(Unmet::False)),
        Err(Unmet::Unknown) => {
            return Err(match automaton.check_for_ratios() {
                Err(why) if condition.mentions_a_ratio() => Failure::usage(why),
                _ => {
                    Failure::undecided(format!("{}; {}", Unmet::Unknown, advice(condition, budget)))
                }
            });
        }
    };
    say(shrunk.summary(automaton));
    if let Some(cause) = shrunk.interrupted {
        let advice = remedy(cause);
        say(format!("The condition holds, but a smaller automaton may exist: {cause}{advice}."));
    }
    Ok(shrunk)
}
