//! Says what is wrong on a word, by evaluating it in both automata.

use super::align::Aligned;
use super::longest::{Excess, Heights};
use super::product::ProductMachine;
use super::{Claim, Fault, Refusal};
use crate::automaton::{LetterId, Machine, Ratio, Semiring, Weight};
use crate::text::printable;

/// A word of more letters is written with powers.
const LONGEST_SPELT: usize = 60;
const LONGEST_PERIOD: usize = 32;

/// Such as `(iiiw)^37 ii`. `gap` stands between letters.
fn with_powers(mut letters: &[String], gap: &str) -> String {
    let mut pieces = Vec::new();
    let mut plain: Vec<&str> = Vec::new();
    while let Some(first) = letters.first() {
        let repeats = |period: usize| {
            letters.chunks_exact(period).take_while(|chunk| *chunk == &letters[..period]).count()
        };
        let mut periods = 1..=LONGEST_PERIOD;
        let Some(period) = periods.find(|&period| repeats(period) >= (16 / period).max(3)) else {
            plain.push(first);
            letters = &letters[1..];
            continue;
        };
        let times = repeats(period);
        pieces.push(std::mem::take(&mut plain).join(gap));
        pieces.push(format!("({})^{times}", letters[..period].join(gap)));
        letters = &letters[period * times..];
    }
    pieces.push(plain.join(gap));
    pieces.retain(|piece| !piece.is_empty());
    pieces.join(" ")
}

fn value(machine: &Machine, word: &[LetterId]) -> Option<Weight> {
    machine.best_accepting(&machine.advance_word(&machine.start_runs(), word))
}

impl Aligned<'_> {
    /// The letters of a word by name, without the markers.
    pub fn names(&self, word: &[LetterId]) -> Vec<String> {
        let shown = word.iter().filter(|&&letter| !self.is_marker(letter));
        shown.map(|&letter| self.letter_name(letter).to_owned()).collect()
    }

    fn spell(&self, word: &[LetterId]) -> String {
        let is_short =
            |letter| self.is_marker(letter) || self.letter_name(letter).chars().count() == 1;
        let all_short = (0..self.alphabet.len()).map(LetterId::new).all(is_short);
        let gap = if all_short { "" } else { " " };
        let names = self.names(word);
        let spelt =
            if names.len() > LONGEST_SPELT { with_powers(&names, gap) } else { names.join(gap) };
        printable(&spelt).into_owned()
    }

    pub fn quote(&self, word: &[LetterId]) -> String {
        let spelt = self.spell(word);
        if spelt.is_empty() { "the empty word".into() } else { format!("\"{spelt}\"") }
    }

    /// A weight or a sum, in the original's own signs.
    pub fn show(&self, weight: Weight) -> String {
        self.original.unit().show(self.original.signed(weight))
    }

    pub fn refusal_on(&self, word: &[LetterId], fault: Fault, message: String) -> Refusal {
        Refusal { word: Some(self.names(word)), ..Refusal::without_word(fault, message) }
    }

    /// The claim must fail on `word`.
    pub fn refusal(&self, word: &[LetterId], claim: Claim) -> Refusal {
        let spelt = self.quote(word);
        let other = if matches!(claim, Claim::RegretAt(..)) { "algorithm" } else { "determinizer" };
        let (fault, message) = match (value(self.source(), word), value(&self.candidate, word)) {
            (Some(best), Some(given)) => {
                let (fault, clause) = self.compare_values(best, given, claim);
                (fault, format!("On {spelt}, {clause}."))
            }
            (Some(_), None) => (
                Fault::Language,
                format!("The automaton accepts {spelt}, but the {other} does not."),
            ),
            (None, _) => (
                Fault::Language,
                format!("The {other} accepts {spelt}, but the automaton does not."),
            ),
        };
        self.refusal_on(word, fault, message)
    }

    /// What is wrong on a word that both accept.
    fn compare_values(&self, best: Weight, given: Weight, claim: Claim) -> (Fault, String) {
        let (given_factor, best_factor) = claim.factors(&self.original);
        let behind = i128::from(best) * i128::from(best_factor)
            - i128::from(given) * i128::from(given_factor);
        let is_within = behind <= claim.slack().into();

        match claim {
            Claim::Delay(delay) if best == given => {
                let delay = self.original.unit().show(delay);
                let clause = format!("no best run stays within {delay} of the determinizer's sums");
                (Fault::Delay, clause)
            }
            Claim::Regret(_) | Claim::RegretAt(..) if is_within => (
                Fault::Homomorphism,
                "no accepting run of the automaton has the determinizer's weights".into(),
            ),
            Claim::RegretAt(ratio, regret) => {
                (Fault::Value, self.beyond(ratio, regret, best, given))
            }
            _ => {
                let clause = format!(
                    "the automaton gives {} but the determinizer gives {}",
                    self.show(best),
                    self.show(given)
                );
                (Fault::Value, clause)
            }
        }
    }

    fn beyond(&self, ratio: Ratio, regret: Weight, best: Weight, given: Weight) -> String {
        let best = self.show(best);
        let given = self.show(given);
        let plus = match regret {
            0 => String::new(),
            _ => format!(", plus {}", ratio.unit(&self.original).show(regret)),
        };
        match self.original.semiring {
            Semiring::MinPlus => {
                format!(
                    "it pays {given}, which is more than {ratio} times a best run's {best}{plus}"
                )
            }
            Semiring::MaxPlus => {
                format!(
                    "a best run earns {best}, which is more than {ratio} times its {given}{plus}"
                )
            }
        }
    }

    pub(super) fn excess_refusal(&self, excess: &Excess, claim: Claim) -> Refusal {
        match excess {
            Excess::Word(word) => self.refusal(word, claim),
            Excess::Pumped { prefix, cycle, times, suffix } => {
                let word = format!(
                    "{} ({})^{times} {}",
                    self.spell(prefix),
                    self.spell(cycle),
                    self.spell(suffix)
                );
                let message = format!(
                    "On {} the determinizer's value is too far from the automaton's.",
                    word.trim()
                );
                Refusal::without_word(Fault::Value, message)
            }
        }
    }

    pub(super) fn end_weight_refusal(&self) -> Refusal {
        let kind = if self.extra.begin { "an initial weight" } else { "final weights" };
        let message = format!(
            "It has {kind} and the automaton has none, so it is no strategy in the delay game."
        );
        Refusal::without_word(Fault::Delay, message)
    }

    /// A sentence on the regret that would do at this ratio, given the heights without any bound.
    pub(super) fn regret_needed(
        &self,
        ratio: Ratio,
        product: &ProductMachine,
        heights: &Heights,
    ) -> String {
        match heights {
            Heights::Within(heights) => {
                let starts = product.machine.initial.iter();
                let regret = starts.map(|pair| heights[pair.index()]).fold(0, Weight::max);
                format!(" At this ratio its regret is {}.", ratio.unit(&self.original).show(regret))
            }
            Heights::Beyond(Excess::Pumped { prefix, cycle, .. }) => {
                let after = if self.names(prefix).is_empty() {
                    String::new()
                } else {
                    format!("after {}, ", self.quote(prefix))
                };
                format!(
                    " At this ratio its regret has no bound: {after}it falls further behind with each {}.",
                    self.quote(cycle)
                )
            }
            Heights::Beyond(Excess::Word(_)) => String::new(),
        }
    }
}
