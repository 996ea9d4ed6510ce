//! A witness together with the limit letters that its words use.

use super::limits::{Limit, limit_number};
use super::pumping::Pumping;
use crate::automaton::{Automaton, LetterId};
use crate::verify::proof::WordPart;

/// Words that no deterministic automaton gets right, in which a loop contains another that is
/// repeated far more often.
///
/// ```
/// use maxplay::{Automaton, Budget, least_delay};
///
/// // The number of b, or that less 2 plus the length of a block of a between two of them.
/// let simon: Automaton = r#"Automaton(
///     semiring: MinPlus, initial: ["p"], accepting: ["p", "q", "r"],
///     transitions: [("p", "a", 0, "p"), ("p", "b", 1, "p"), ("p", "b", 0, "q"),
///         ("q", "a", 1, "q"), ("q", "b", 0, "r"), ("r", ["a", "b"], 0, "r")],
/// )"#.parse()?;
/// let answer = least_delay(&simon, None, &Budget::default());
/// assert!(answer.witness.is_none());
/// assert!(answer.limit_witness.unwrap().explain(&simon).join(" ").contains("far more often"));
/// # Ok::<(), maxplay::FormatError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// Within the crate this may be empty.
    pub(crate) limits: Vec<Limit>,
    pub(crate) pumping: Pumping,
}

impl From<Pumping> for Refutation {
    fn from(pumping: Pumping) -> Self {
        Self { limits: Vec::new(), pumping }
    }
}

impl Refutation {
    pub(super) fn new(limits: &[Limit], pumping: Pumping) -> Self {
        let loops = pumping.loops.iter().flat_map(|l| [&l.prefix, &l.word, &l.suffix]);
        let last = loops.chain([&pumping.suffix]).flatten().filter_map(|&a| limit_number(a)).max();
        Self { limits: limits[..last.map_or(0, |last| last + 1)].to_vec(), pumping }
    }

    /// The plain witness if no limit letter is used, and otherwise this one.
    pub(crate) fn into_flat(self) -> Result<Pumping, Self> {
        if self.limits.is_empty() { Ok(self.pumping) } else { Err(self) }
    }

    pub(crate) fn without_markers(self, automaton: &Automaton) -> Self {
        Self { pumping: self.pumping.without_markers(automaton), ..self }
    }

    pub(crate) fn pieces(&self, word: &[LetterId]) -> Vec<WordPart> {
        let piece = |&letter: &LetterId| match limit_number(letter) {
            Some(at) => WordPart::Limit(self.pieces(&self.limits[at].word)),
            None => WordPart::Letter(letter),
        };
        word.iter().map(piece).collect()
    }

    /// The word with all its loops, which is the whole proof.
    pub(crate) fn word(&self) -> Vec<WordPart> {
        let mut word = Vec::new();
        for pumped in &self.pumping.loops {
            word.extend(self.pieces(&pumped.prefix));
            word.push(WordPart::Loop(self.pieces(&pumped.word)));
        }
        word.extend(self.pieces(&self.pumping.suffix));
        word
    }

    /// The witness in the automaton's own letters and signs, one sentence at a time.
    pub fn explain(&self, automaton: &Automaton) -> Vec<String> {
        super::lemma::Lemma::new(automaton, self).sentences(automaton)
    }
}
