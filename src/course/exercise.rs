//! Steps in which the student builds a determinizer or an algorithm in the editor.

use std::fmt::Write;

use super::challenge::{Challenge, StepGoal};
use crate::automaton::{Automaton, Semiring};
use crate::text::quoted;
use crate::verify::Claim;

/// The first text lists no more of the original's transitions.
const MOST_LISTED: usize = 24;

impl Challenge {
    /// What must be true of the student's automaton, if the step is an exercise.
    pub fn exercise_claim(&self) -> Option<Claim> {
        let game = self.opening.game();
        match self.goal {
            StepGoal::Determinizer => Some(Claim::Exact),
            StepGoal::Algorithm => Some(Claim::RegretAt(game.ratio(), game.bound())),
            _ => None,
        }
    }

    /// What the editor opens with. A comment at the end recalls the original.
    pub fn first_text(&self) -> String {
        let Some(original) = self.opening.game().automaton() else { return String::new() };
        let mut text = if self.start.is_empty() { skeleton(original) } else { self.start.clone() };
        if original.transitions().count() > MOST_LISTED {
            return text;
        }
        text.push_str("\n// The original's transitions:\n");
        for transition in original.transitions() {
            let _ = writeln!(
                text,
                "//   ({}, {}, {}, {})",
                quoted(original.state_name(transition.from)),
                quoted(original.letter_name(transition.letter)),
                original.unit().show(transition.weight),
                quoted(original.state_name(transition.to)),
            );
        }
        text
    }
}

fn skeleton(original: &Automaton) -> String {
    let semiring =
        if original.semiring == Semiring::MinPlus { "  semiring: MinPlus,\n" } else { "" };
    format!(
        "Automaton(\n{semiring}  initial: [d0],\n  accepting: [d0],\n  transitions: [\n    // from, letter, weight, to\n  ],\n)\n"
    )
}

/// An automaton as it stands in a lesson file, without the indentation that it has there.
pub fn unindented(text: &str) -> String {
    let last_line = text.lines().last().unwrap_or_default();
    let indent = &last_line[..last_line.len() - last_line.trim_start().len()];
    text.lines().map(|line| format!("{}\n", line.strip_prefix(indent).unwrap_or(line))).collect()
}
