//! A witness in words. `Refutation::explain` is public, so they belong to the library.

use std::fmt;

use super::{FEWEST_VALUES, Growth, Lemma, Onset, Polynomial, Times, shown, symbol};
use crate::automaton::Automaton;
use crate::automaton::powers::Part;

/// The values that a sentence lists.
const LISTED: usize = 6;

/// Sets a formula, such as `n = 2`, for another medium than plain text.
type SetFormula<'a> = &'a dyn Fn(&str) -> String;

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fixed(count) => count.fmt(f),
            Self::Many(level) => f.write_str(&symbol(level)),
            Self::N => f.write_str("n"),
        }
    }
}

/// A rate as a term of a sum.
fn operand(rate: &str) -> String {
    if rate.starts_with('-') || rate.contains(' ') { format!("({rate})") } else { rate.into() }
}

impl Lemma {
    pub fn spell(&self, automaton: &Automaton, word: &[Part<Times>]) -> String {
        automaton.spell_powers_with(word, &str::to_owned, &|times| format!("^{times}"))
    }

    /// Such as "m = 32", if there are limits and the values illustrate them.
    pub fn illustration(&self) -> Option<String> {
        self.illustration_with(&str::to_owned)
    }

    pub fn illustration_with(&self, formula: SetFormula<'_>) -> Option<String> {
        if self.limits.is_empty() || !self.has_values() {
            return None;
        }
        let equation = |(count, level)| formula(&format!("{} = {count}", symbol(level)));
        Some(self.counts().iter().zip(1..).map(equation).collect::<Vec<_>>().join(" and "))
    }

    pub fn sentences(&self, automaton: &Automaton) -> Vec<String> {
        let mut lines = vec![
            "Compare these words as n, the number of repetitions, goes 1, 2, 3 and so on.".into(),
        ];
        for growth in &self.growths {
            let word = self.spell(automaton, &growth.word);
            let trend = growth.trend(automaton);
            if !self.has_values() {
                lines.push(format!("{word}: {trend}"));
                continue;
            }
            let values: Vec<_> = (1..=LISTED).map(|n| growth.shown(automaton, n)).collect();
            let counts =
                self.illustration().map_or(String::new(), |counts| format!(" at {counts}."));
            lines.push(format!("{word} is worth {}, ...{counts} {trend}", values.join(", ")));
        }
        lines.extend(self.remark(&|word| self.spell(automaton, word)));
        lines.push(self.conclusion(automaton));
        lines
    }

    /// How the counts of the limit letters are chosen, if there are any.
    pub fn remark(&self, spell: &impl Fn(&[Part<Times>]) -> String) -> Option<String> {
        self.remark_with(spell, &str::to_owned)
    }

    pub fn remark_with(
        &self,
        spell: &impl Fn(&[Part<Times>]) -> String,
        formula: SetFormula<'_>,
    ) -> Option<String> {
        if self.limits.is_empty() {
            return None;
        }
        let powers: Vec<_> =
            self.limits.iter().map(|limit| spell(std::slice::from_ref(limit))).collect();
        let choice = |(period, level): (&u64, usize)| {
            let count = formula(&symbol(level));
            match period {
                1 => format!("then {count} large enough"),
                _ => format!(
                    "then {count} as a large enough multiple of {}",
                    formula(&period.to_string())
                ),
            }
        };
        let choices: Vec<_> = self.periods.iter().zip(1..).map(choice).collect();

        let mut remark = format!(
            "In {}, a word is repeated far more often than the loops around it, and no fixed count will do. \
             A deterministic automaton with {s} states starts to repeat itself within {s} turns of a loop, whatever {m} is. \
             So take {s} first, then {n} large enough to show its rates, and {}. The rates above then hold up to that {n}.",
            powers.join(" and "),
            choices.join(", and "),
            s = formula("s"),
            m = formula("m"),
            n = formula("n"),
        );
        if let Some(counts) = self.illustration_with(formula) {
            let last = formula(&format!("n = {FEWEST_VALUES}"));
            remark += &format!(
                " The values at {counts} are only an illustration, which is good up to {last}."
            );
        }
        Some(remark)
    }

    pub fn conclusion(&self, automaton: &Automaton) -> String {
        self.conclusion_with(automaton, &str::to_owned)
    }

    pub fn conclusion_with(&self, automaton: &Automaton, formula: SetFormula<'_>) -> String {
        let Some((together, singles)) = self.growths.split_last() else { return String::new() };
        let joint = formula(&together.rate.shown(automaton));
        if let [single] = singles {
            return format!(
                "A deterministic automaton pays for a loop before it sees the ending, so both words would change at one rate, and not at {} and {joint}.",
                formula(&single.rate.shown(automaton))
            );
        }

        let mut terms = Vec::new();
        let mut sum = Polynomial::default();
        for single in singles {
            terms.push(operand(&single.rate.shown(automaton)));
            sum.add(&single.rate);
        }
        format!(
            "A later loop keeps its rate if the earlier ones are repeated more often. A deterministic automaton pays for each loop before it sees what follows, so the last word would change by {} for each {}, and not by {joint}.",
            formula(&format!("{} = {}", terms.join(" + "), sum.shown(automaton))),
            formula("n"),
        )
    }
}

impl Growth {
    /// The value at `n`, which is at most the number of values.
    pub fn shown(&self, automaton: &Automaton, n: usize) -> String {
        self.values[n - 1].map_or("none".into(), |value| shown(automaton, value.into()))
    }

    /// From which n on the rate holds, as a sentence.
    pub fn trend(&self, automaton: &Automaton) -> String {
        self.trend_with(automaton, &str::to_owned)
    }

    pub fn trend_with(&self, automaton: &Automaton, formula: SetFormula<'_>) -> String {
        let n = formula("n");
        let rate = formula(&self.rate.shown(automaton));
        let proviso = match self.counts.len() {
            0 => String::new(),
            1 => format!(", with {} chosen as below", formula("m")),
            _ => ", with the counts chosen as below".into(),
        };
        let Onset::Steady { from, period, seen_until } = self.onset else {
            return format!(
                "In the long run it changes by {rate} for each {n}{proviso}, but that sets in only for large {n}."
            );
        };

        let change = match period {
            1 if self.rate.is_zero() => "stays the same".into(),
            1 => format!("changes by {rate} for each {n}"),
            _ => format!(
                "changes by {} whenever {n} grows by {}, which is {rate} for each {n}",
                formula(&self.rate.times(period).shown(automaton)),
                formula(&period.to_string()),
            ),
        };
        let at = |count: usize| formula(&format!("n = {count}"));
        let trend = match (from, seen_until) {
            (1, None) => format!("It {change}{proviso}."),
            (_, None) => format!("From {} on it {change}{proviso}.", at(from)),
            (_, Some(last)) => format!(
                "From {} to {}, and again in the long run, it {change}{proviso}.",
                at(from),
                at(last)
            ),
        };

        // The values that are listed first may all come before the rate sets in.
        let later = [from, from + period, from + 2 * period];
        if later[1] <= LISTED || later[2] > self.values.len() || self.counts.contains(&0) {
            return trend;
        }
        let example = |&n: &usize| format!("{} at {}", formula(&self.shown(automaton, n)), at(n));
        let examples: Vec<_> = later.iter().map(example).collect();
        format!("{trend} It gives {}.", examples.join(", "))
    }
}
