//! Words: reading, writing and evaluating them.

use super::runs::Run;
use super::{Automaton, LetterId, StateId, Transition, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::text::{quoted, suggestion};

/// Up to this size, the sets of runs along a word are all kept.
const STRETCH_BYTES: usize = if cfg!(test) { 200 } else { 4 << 20 };

fn set_bytes(runs: &[Run]) -> usize {
    48 + size_of_val(runs)
}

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
                return Err(match token.chars().find(|&c| single(c).is_none()) {
                    Some(c) if self.has_short_letters() => self.unknown_letter(&c.to_string()),
                    _ => self.unknown_letter(token),
                });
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
        let unlimited = Budget::default().with_max_megabytes(usize::MAX);
        self.best_run_within(word, &unlimited).ok()?
    }

    /// The run is traced backwards through the sets of runs after each letter. Of a long word, only
    /// the first set of each stretch is kept, and the others are worked out again when needed.
    pub(crate) fn best_run_within(
        &self,
        word: &[LetterId],
        budget: &Budget,
    ) -> Result<Option<BestRun>, Exhausted> {
        let word = self.up_to_the_end(word);
        let mut meter = budget.meter("evaluating the word");
        let mut checkpoints: Vec<(usize, Vec<Run>)> = Vec::new();
        let mut checkpoint_bytes = 0;
        let mut stretch = vec![self.start_runs()];
        let mut stretch_start = 0;
        let mut stretch_bytes = 0;
        for (at, &letter) in word.iter().enumerate() {
            let next = self.advance_metered(&stretch[at - stretch_start], letter, &mut meter)?;
            // Keeping both parts the same size makes their sum least.
            if stretch_bytes > checkpoint_bytes.max(STRETCH_BYTES) {
                let first = stretch.swap_remove(0);
                checkpoint_bytes += set_bytes(&first);
                checkpoints.push((stretch_start, first));
                stretch.clear();
                stretch_start = at + 1;
                stretch_bytes = 0;
            }
            stretch_bytes += set_bytes(&next);
            stretch.push(next);
            meter.hold(0, checkpoint_bytes + stretch_bytes)?;
        }

        let last = stretch.pop().unwrap_or_default();
        let Some(value) = self.best_ending(&last) else { return Ok(None) };
        let best = last.iter().find(|&&run| self.best_ending(&[run]) == Some(value));
        let mut state = best.expect("some run attains the value").state;

        let mut transitions = Vec::with_capacity(word.len());
        for (at, &letter) in word.iter().enumerate().rev() {
            if stretch.is_empty() {
                let (start, first) = checkpoints.pop().expect("each stretch left a checkpoint");
                stretch.push(first);
                for (done, &earlier) in word[start..at].iter().enumerate() {
                    let next = self.advance_metered(&stretch[done], earlier, &mut meter)?;
                    stretch.push(next);
                }
            }
            let runs = stretch.pop().unwrap_or_default();
            meter.work(runs.len())?;
            let way = self.machine.best_way_to(&runs, letter, state);
            let (run, step) = way.expect("each run continues an earlier one");
            state = run.state;
            transitions.push(self.transition(state, step));
        }
        transitions.reverse();
        Ok(Some(BestRun { value: self.signed(value), start: state, transitions }))
    }

    fn advance_metered(
        &self,
        runs: &[Run],
        letter: LetterId,
        meter: &mut Meter,
    ) -> Result<Vec<Run>, Exhausted> {
        let mut next = self.machine.advance(runs, letter);
        next.shrink_to_fit();
        meter.work(runs.len() + next.len())?;
        Ok(next)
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
        let mut text = String::new();
        if begun
            && self.markers().begin
            && let Some(weight) = self.initial_weight(start)
        {
            text += &format!("start {} {head} ", shown(weight));
        }

        text += &self.state_label(start);
        for transition in transitions {
            let letter = self.letter_label(transition.letter);
            let to = self.state_label(transition.to);
            text += &format!(" {tail}{letter}:{}{head} {to}", shown(transition.weight));
        }

        let last = transitions.last().map_or(start, |transition| transition.to);
        if ended
            && self.markers().end
            && let Some(weight) = self.final_weight(last)
        {
            text += &format!(" {head} final {}", shown(weight));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab::Shape;

    /// In tests a stretch is tiny, so these words have many.
    #[test]
    fn a_run_traced_through_checkpoints_is_a_best_run() {
        let mut accepted = 0;
        for seed in 0..100 {
            let shape = Shape { states: (5, 60), successors: 3, ..Shape::default() };
            let automaton = shape.generate(seed).unwrap();
            let letter = |at: u64| LetterId::new(((at * at + seed) / 3 % 2) as usize);
            let word: Vec<_> = (0..seed).map(letter).collect();
            let run = automaton.best_run(&word);
            assert_eq!(run.as_ref().map(|run| run.value), automaton.value(&word));
            let Some(run) = run else { continue };

            let mut state = run.start;
            for (transition, &letter) in run.transitions.iter().zip(&word) {
                assert_eq!((transition.from, transition.letter), (state, letter));
                assert!(automaton.transitions().any(|known| known == *transition));
                state = transition.to;
            }
            assert!(automaton.initial().contains(&run.start) && automaton.is_accepting(state));
            assert_eq!(run.transitions.iter().map(|t| t.weight).sum::<Weight>(), run.value);
            accepted += 1;
        }
        assert!(accepted > 50, "{accepted}");
    }
}
