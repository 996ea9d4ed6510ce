//! Words: reading, writing and evaluating them.

use super::runs::Run;
use super::{Automaton, LetterId, StateId, Transition, Weight};
use crate::text::{quoted, suggestion};

/// An accepting run that attains a word's value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BestRun {
    /// The word's value, in the automaton's own signs. It includes the initial and the final weight.
    pub value: Weight,
    /// The initial state of the run.
    pub start: StateId,
    /// One transition for each letter.
    pub transitions: Vec<Transition>,
}

/// A word that uses a letter outside the alphabet.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownLetter(String);

impl UnknownLetter {
    pub(super) fn because(message: String) -> Self {
        Self(message)
    }
}

impl Automaton {
    /// Reads letters set apart by spaces or commas. One-character letters may also run together.
    pub fn parse_word(&self, text: &str) -> Result<Vec<LetterId>, UnknownLetter> {
        let single = |c: char| self.letter(c.encode_utf8(&mut [0; 4]));
        if let Some(letter) = self.letter(text) {
            return Ok(vec![letter]);
        }
        let separates = |c: char| (c == ',' || c.is_whitespace()) && single(c).is_none();
        let mut word = Vec::new();
        for token in text.split(separates).filter(|token| !token.is_empty()) {
            if let Some(letter) = self.letter(token) {
                word.push(letter);
            } else if let Some(letters) = token.chars().map(single).collect::<Option<Vec<_>>>() {
                word.extend(letters);
            } else if token != "ε" {
                let stranger = token.chars().find(|&c| single(c).is_none());
                let stranger = stranger.filter(|_| self.has_short_letters()).map(String::from);
                return Err(self.unknown_letter(stranger.as_deref().unwrap_or(token)));
            }
        }
        Ok(word)
    }

    fn unknown_letter(&self, name: &str) -> UnknownLetter {
        let total = self.letter_names.len();
        let hint = match total {
            0 => "; the alphabet is empty".to_owned(),
            1..=12 => {
                let all: Vec<_> = self.letter_names.iter().map(quoted).collect();
                format!("; the alphabet is {}", all.join(", "))
            }
            _ => suggestion(name, self.letter_names.iter()),
        };
        UnknownLetter(format!("{} is not a letter{hint}", quoted(name)))
    }

    pub(super) fn has_short_letters(&self) -> bool {
        self.letter_names.iter().all(|name| name.chars().count() == 1)
    }

    /// A word as people write it, safe for a terminal.
    pub fn spell(&self, word: &[LetterId]) -> String {
        let letters: Vec<_> =
            self.without_markers(word).into_iter().map(|a| self.letter_label(a)).collect();
        letters.join(if self.has_short_letters() { "" } else { " " })
    }

    /// A word for use in a sentence.
    pub(crate) fn quote(&self, word: &[LetterId]) -> String {
        match self.spell(word) {
            spelt if spelt.is_empty() => "the empty word".into(),
            spelt => format!("\"{spelt}\""),
        }
    }

    /// The value of the best accepting run, or `None` if the word is not in the language.
    pub fn value(&self, word: &[LetterId]) -> Option<Weight> {
        let runs = self.machine.advance_word(&self.start_runs(), self.up_to_the_end(word));
        self.best_ending(&runs).map(|value| self.signed(value))
    }

    fn up_to_the_end<'a>(&self, word: &'a [LetterId]) -> &'a [LetterId] {
        word.strip_suffix(&[self.end_marker()]).unwrap_or(word)
    }

    /// A best accepting run, or `None` if the word is not in the language.
    ///
    /// ```
    /// let figure = maxplay::gallery::automaton("figure-3").unwrap();
    /// let run = figure.best_run(&figure.parse_word("aa")?).unwrap();
    /// assert_eq!((run.value, figure.state_name(run.transitions[0].to)), (1, "r"));
    /// # Ok::<(), maxplay::UnknownLetter>(())
    /// ```
    pub fn best_run(&self, word: &[LetterId]) -> Option<BestRun> {
        let (machine, word) = (&self.machine, self.up_to_the_end(word));
        let mut layers: Vec<Vec<Run>> = vec![self.start_runs()];
        for (at, &letter) in word.iter().enumerate() {
            layers.push(machine.advance(&layers[at], letter));
        }
        let last = layers.pop()?;
        let value = self.best_ending(&last)?;
        let mut state = last.iter().find(|&&run| self.best_ending(&[run]) == Some(value))?.state;
        let mut transitions = Vec::with_capacity(word.len());
        for (runs, &letter) in layers.iter().zip(word).rev() {
            let (run, step) = machine.best_way_to(runs, letter, state)?;
            state = run.state;
            transitions.push(self.transition(state, step));
        }
        transitions.reverse();
        Some(BestRun { value: self.signed(value), start: state, transitions })
    }

    /// A run written out, such as `i --a:0--> r --a:1--> f`, with its initial weight if it has
    /// `begun` at the start, and its final weight if it has `ended`, where the automaton has those.
    pub(crate) fn spell_run(
        &self,
        start: StateId,
        transitions: &[Transition],
        (begun, ended): (bool, bool),
        (tail, head): (&str, &str),
    ) -> String {
        let shown = |weight: Weight| self.unit().show(weight);
        let first = self.initial_weight(start).filter(|_| begun && self.markers().begin);
        let last = self
            .final_weight(transitions.last().map_or(start, |t| t.to))
            .filter(|_| ended && self.markers().end);
        let first =
            first.map(|weight| format!("start {} {head} ", shown(weight))).unwrap_or_default();
        let run = transitions.iter().fold(first + &self.state_label(start), |text, t| {
            let (letter, to) = (self.letter_label(t.letter), self.state_label(t.to));
            text + &format!(" {tail}{letter}:{}{head} {to}", shown(t.weight))
        });
        run + &last.map(|weight| format!(" {head} final {}", shown(weight))).unwrap_or_default()
    }
}
