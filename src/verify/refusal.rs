//! Says what is wrong on a word, by evaluating it in both automata.

use super::longest::Excess;
use super::product::Candidate;
use super::{Claim, Fault, Refusal};
use crate::automaton::{LetterId, Machine, Ratio, Semiring, Weight};
use crate::text::printable;

impl Candidate<'_> {
    pub fn is_begin_marker(&self, letter: LetterId) -> bool {
        self.hidden.first().is_some_and(|name| name == self.alphabet.get(letter.index()))
    }

    fn is_hidden(&self, letter: LetterId) -> bool {
        self.hidden.iter().any(|name| name == self.alphabet.get(letter.index()))
    }

    fn names(&self, word: &[LetterId]) -> Vec<String> {
        let shown = word.iter().filter(|&&letter| !self.is_hidden(letter));
        shown.map(|letter| self.alphabet.get(letter.index()).to_owned()).collect()
    }

    fn spell(&self, word: &[LetterId]) -> String {
        let is_short =
            |name: &str| name.chars().count() == 1 || self.hidden.iter().any(|h| h == name);
        let gap = if self.alphabet.iter().all(is_short) { "" } else { " " };
        printable(&self.names(word).join(gap)).into_owned()
    }

    pub fn quote(&self, word: &[LetterId]) -> String {
        match self.spell(word) {
            spelt if spelt.is_empty() => "the empty word".into(),
            spelt => format!("\"{spelt}\""),
        }
    }

    pub fn refusal_on(&self, word: &[LetterId], fault: Fault, message: String) -> Refusal {
        Refusal { fault, word: Some(self.names(word)), message }
    }

    pub fn refusal(&self, word: &[LetterId], claim: Claim) -> Refusal {
        let value = |machine: &Machine| {
            machine.best_accepting(&machine.advance_word(&machine.start_runs(), word))
        };
        let spelt = self.quote(word);
        let (right, given) = match (value(self.source), value(&self.machine)) {
            (Some(right), Some(given)) => (right, given),
            (Some(_), None) => {
                let message =
                    format!("The automaton accepts {spelt}, but the determinizer does not.");
                return self.refusal_on(word, Fault::Language, message);
            }
            (None, _) => {
                let message =
                    format!("The determinizer accepts {spelt}, but the automaton does not.");
                return self.refusal_on(word, Fault::Language, message);
            }
        };
        let unit = self.original.unit();
        let [best, own] = [right, given].map(|value| unit.show(self.original.signed(value)));
        let no_run = || {
            let message = format!(
                "On {spelt}, no accepting run of the automaton has the determinizer's weights."
            );
            (Fault::Homomorphism, message)
        };
        let (fault, message) = match claim {
            Claim::Delay(k) if right == given => {
                let k = unit.show(k);
                let message =
                    format!("On {spelt}, no best run stays within {k} of the determinizer's sums.");
                (Fault::Delay, message)
            }
            Claim::Regret(r) if (0..=r).contains(&(right - given)) => no_run(),
            Claim::RegretAt(ratio, r) => {
                let (hers, his) = ratio.factors(self.original);
                let behind =
                    i128::from(right) * i128::from(his) - i128::from(given) * i128::from(hers);
                if behind <= r.into() {
                    no_run()
                } else {
                    (Fault::Value, format!("On {spelt}, {}.", self.beyond(ratio, r, &best, &own)))
                }
            }
            _ => {
                let message = format!(
                    "On {spelt}, the automaton gives {best} but the determinizer gives {own}."
                );
                (Fault::Value, message)
            }
        };
        self.refusal_on(word, fault, message)
    }

    fn beyond(&self, ratio: Ratio, regret: Weight, best: &str, own: &str) -> String {
        let plus = match regret {
            0 => String::new(),
            _ => format!(", plus {}", ratio.unit(self.original).show(regret)),
        };
        match self.original.semiring {
            Semiring::MinPlus => {
                format!("it pays {own}, which is more than {ratio} times a best run's {best}{plus}")
            }
            Semiring::MaxPlus => {
                format!("a best run earns {best}, which is more than {ratio} times its {own}{plus}")
            }
        }
    }

    pub fn refusal_of(&self, excess: Excess, claim: Claim) -> Refusal {
        match excess {
            Excess::Word(word) => self.refusal(&word, claim),
            Excess::Pumped { parts, times } => {
                let [prefix, cycle, suffix] = parts.map(|part| self.spell(&part));
                let message = format!(
                    "On {prefix} ({cycle})^{times} {suffix} the determinizer's value is too far from the automaton's."
                );
                Refusal { fault: Fault::Value, word: None, message }
            }
        }
    }

    /// What regret would do at this ratio, given the most that a run gains or a loop that gains.
    pub fn regret_needed(&self, ratio: Ratio, most: Result<Weight, Excess>) -> String {
        match most {
            Ok(regret) => {
                format!(" At this ratio its regret is {}.", ratio.unit(self.original).show(regret))
            }
            Err(Excess::Pumped { parts: [prefix, cycle, _], .. }) => {
                let after = Some(&prefix).filter(|prefix| !self.names(prefix).is_empty());
                let after = after.map(|prefix| format!("after {}, ", self.quote(prefix)));
                format!(
                    " No regret suffices at this ratio: {}it falls further behind with each {}.",
                    after.unwrap_or_default(),
                    self.quote(&cycle)
                )
            }
            Err(Excess::Word(_)) => String::new(),
        }
    }
}
