//! `Proof(...)` files. A proof names states and letters, so it is read for one automaton or arena,
//! and a name or a number that does not fit that one is a flaw of the proof.

mod read;
mod shape;
mod write;

use std::borrow::Cow;

use crate::budget::Budget;
use crate::format::FormatError;
use crate::games::Subject;
use crate::prove::{Proof, ProofError};
use crate::verify::trim::trim_part;

const VERSION: i128 = 1;
const MOST_MEGABYTES: usize = 64;
/// The bound of a claim that holds for all.
const EVERY: &str = "Every";
/// The determinizer of a claim that is about the proof's algorithm.
const ALGORITHM: &str = "Algorithm";

/// What reading and checking take for each item of a list, and for each bracket that opens.
const BYTES_PER_COMMA: usize = 56;
const BYTES_PER_BRACKET: usize = 160;

impl Proof {
    /// Reads a proof file about `subject`, and checks every step of it.
    pub fn check(subject: &Subject, text: &str, budget: &Budget) -> Result<Self, ProofError> {
        if text.len() > MOST_MEGABYTES << 20 {
            let message = format!("a proof file has at most {MOST_MEGABYTES} MiB");
            return Err(FormatError::new(message).into());
        }
        // The parser cannot be stopped, so its memory is claimed before it starts.
        let mut meter = budget.meter("reading the proof");
        meter.hold(0, bytes_needed(text))?;

        let trim = match subject.automaton().map(|automaton| trim_part(automaton)) {
            Some(Cow::Owned(trim)) => Subject::from(trim),
            _ => subject.clone(),
        };
        let theorems = read::theorems(&trim, text, budget)?;
        for (at, theorem) in theorems.iter().enumerate() {
            budget.check()?;
            theorem.check(trim.borrowed(), budget).map_err(|why| why.at_claim(at))?;
        }
        Ok(Self::of(&trim, theorems))
    }
}

fn bytes_needed(text: &str) -> usize {
    let commas = memchr::memchr_iter(b',', text.as_bytes()).count();
    let brackets = memchr::memchr2_iter(b'(', b'[', text.as_bytes()).count();
    text.len() + BYTES_PER_COMMA * commas + BYTES_PER_BRACKET * brackets
}
