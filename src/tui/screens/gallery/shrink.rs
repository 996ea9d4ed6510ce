//! Shrinking the selected automaton.

use super::{Errand, Finished, Gallery};
use crate::automaton::Automaton;
use crate::budget::Budget;
use crate::lab::condition::Condition;
use crate::solve::{Least, Question};
use crate::tui::Context;
use crate::tui::answers::Answers;
use crate::tui::screens::dialogs::Prompt;
use crate::tui::screens::{Next, Reply};

impl Gallery {
    /// A condition that keeps every verdict that is known.
    pub(super) fn same_verdicts(&self, answers: &Answers) -> String {
        let Some(subject) = self.item().subject() else { return String::new() };
        let mut parts = Vec::new();
        for question in Question::ALL {
            let kind = subject.games().into_iter().find(|kind| kind.question() == Some(question));
            let least = answers.least(&subject.game(kind)).known();
            if let Some(least @ (Least::Exact(_) | Least::Unbounded)) = least {
                parts.push(format!("{} = {}", question.key(), least.shown(subject.unit())));
            }
        }
        parts.join(" and ")
    }

    pub(super) fn shrink(&mut self, text: &str, context: &mut Context) -> Next {
        let Some(automaton) =
            self.item().subject().and_then(|subject| subject.automaton()).cloned()
        else {
            return Next::Stay;
        };
        let condition: Condition = match text.parse() {
            Ok(condition) => condition,
            Err(_) if text.is_empty() => {
                context.notify("There is no verdict to keep yet. Press S to name a condition.");
                return Next::Stay;
            }
            Err(error) => {
                let message = format!("That is no condition: {error}");
                return Prompt::ask(Reply::Text, "Shrink", &message, text);
            }
        };
        self.errand.start(Errand::Shrink, &context.workers, move |budget, deliver| {
            deliver(shrunk(&automaton, &condition, budget));
        });
        Next::Stay
    }
}

fn shrunk(automaton: &Automaton, condition: &Condition, budget: &Budget) -> Finished {
    let shrunk = match condition.shrink(automaton, condition.trial_states(), budget) {
        Ok(shrunk) => shrunk,
        Err(unmet) => return Finished::NotShrunk(unmet.to_string()),
    };
    let mut summary = format!("{} It keeps {condition}.", shrunk.summary(automaton));
    if let Some(cause) = shrunk.interrupted {
        summary += &format!(" It stopped early: {cause}.");
    }
    match shrunk.automaton.to_ron() {
        Ok(text) => Finished::Shrunk { summary, text },
        Err(limit) => Finished::NotShrunk(limit.to_string()),
    }
}
