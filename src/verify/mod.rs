//! Checks a determinizer for all words. It shares the model with the solvers, and nothing else.

mod homomorphism;
mod longest;
mod product;
mod tight;

use self::product::{Candidate, Product};
use crate::automaton::{Automaton, LetterId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::text::{printable, quoted};

/// What a deterministic automaton is claimed to be. In each case it has the same language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// It gives every word the same value.
    Exact,
    /// It is exact, and its sums stay this close to those of a best run.
    Delay(Weight),
    /// It maps homomorphically into the original, and falls short by at most this much.
    Regret(Weight),
}

/// The way in which a determinizer is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// It has two initial states, or two transitions for one state and letter.
    NotDeterministic,
    /// Only one of the two automata accepts the word.
    Language,
    /// The values differ, or differ by more than the regret.
    Value,
    /// No best run on the word stays within the delay.
    Delay,
    /// Its states cannot be mapped to the original's.
    Homomorphism,
}

/// Why a claim is false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The kind of fault.
    pub fault: Fault,
    /// The letters of a word that shows it. It is absent if the faulty state is unreachable,
    /// or if the word is so long that `message` gives it as a loop with a count.
    pub word: Option<Vec<String>>,
    /// The fault in one sentence.
    pub message: String,
}

/// Checks `claim` for all words. `None` means that it holds.
/// Letters are matched by name, and values are compared in each automaton's own signs.
///
/// ```
/// use maxplay::{Budget, Claim, Determinization, Fault, Target, determinize, gallery, verify};
///
/// let (figure, budget) = (gallery::automaton("figure-2").unwrap(), Budget::default());
/// let Determinization::Found(d) = determinize(&figure, Target::Delay(4), &budget)? else { panic!() };
/// assert_eq!(verify(&figure, &d, Claim::Delay(4), &budget)?, None);
/// assert_eq!(verify(&figure, &d, Claim::Delay(3), &budget)?.unwrap().fault, Fault::Delay);
/// # Ok::<(), maxplay::Exhausted>(())
/// ```
pub fn verify(
    original: &Automaton,
    determinizer: &Automaton,
    claim: Claim,
    budget: &Budget,
) -> Result<Option<Refusal>, Exhausted> {
    if let Some(refusal) = nondeterminism(determinizer) {
        return Ok(Some(refusal));
    }
    let candidate = Candidate::new(original, determinizer);
    let refuse = |word: Vec<LetterId>| Ok(Some(candidate.refusal(&word, claim)));
    let product = match Product::new(&candidate, budget)? {
        Ok(product) => product,
        Err(missed) => return refuse(missed),
    };
    let slack = if let Claim::Regret(regret) = claim { regret } else { 0 };
    let heights = match longest::heights(&product, slack, budget)? {
        Ok(heights) => heights,
        Err(longest::Excess::Word(word)) => return refuse(word),
        Err(longest::Excess::Pumped { parts, times }) => {
            let [prefix, cycle, suffix] = parts.map(|part| original.spell(&part));
            let message = format!(
                "On {prefix} ({cycle})^{times} {suffix} the determinizer's value is too far from the automaton's."
            );
            return Ok(Some(Refusal { fault: Fault::Value, word: None, message }));
        }
    };
    let delay = match claim {
        Claim::Regret(_) => return homomorphism::check(&candidate, claim, budget),
        Claim::Delay(k) => k,
        Claim::Exact => Weight::MAX,
    };
    tight::uncovered_word(&candidate, &product, &heights, delay, budget)?.map_or(Ok(None), refuse)
}

/// A word that exactly one of the two accepts. `determinizer` must be deterministic.
pub(crate) fn language_difference(
    original: &Automaton,
    determinizer: &Automaton,
    budget: &Budget,
) -> Result<Option<Refusal>, Exhausted> {
    let unweighted = |automaton: &Automaton| automaton.times(0, "");
    verify(&unweighted(original), &unweighted(determinizer), Claim::Exact, budget)
}

fn nondeterminism(automaton: &Automaton) -> Option<Refusal> {
    let (machine, fault) = (&automaton.machine, Fault::NotDeterministic);
    if let [first, second, ..] = machine.initial[..] {
        let [first, second] = [first, second].map(|state| quoted(automaton.state_name(state)));
        let message = format!("It is not deterministic: both {first} and {second} are initial.");
        return Some(Refusal { fault, word: Some(Vec::new()), message });
    }
    let fork =
        |state| machine.letters(state).find(|(_, span)| span.len() > 1).map(|(a, _)| (state, a));
    let first = machine.states().find_map(fork)?;
    let paths = product::Paths::new(machine);
    let (state, letter) = paths.order.iter().copied().find_map(fork).unwrap_or(first);
    let word = paths.order.contains(&state).then(|| [paths.word_to(state), vec![letter]].concat());
    let message = format!(
        "It is not deterministic: {} has two transitions on {}{}.",
        quoted(automaton.state_name(state)),
        quoted(automaton.letter_name(letter)),
        word.as_ref().map_or_else(String::new, |word| format!(
            ", so {} has two runs",
            automaton.quote(word)
        )),
    );
    let word = word.map(|word| word.iter().map(|&a| automaton.letter_name(a).to_owned()).collect());
    Some(Refusal { fault, word, message })
}

impl Candidate<'_> {
    fn letters(&self, word: &[LetterId]) -> (Option<Vec<String>>, String) {
        let names: Vec<String> =
            word.iter().map(|a| self.alphabet.get(a.index()).to_owned()).collect();
        let short = self.alphabet.iter().all(|name| name.chars().count() == 1);
        let spelt = printable(&names.join(if short { "" } else { " " })).into_owned();
        (
            Some(names),
            if word.is_empty() { "the empty word".into() } else { format!("\"{spelt}\"") },
        )
    }

    /// Finds out what is wrong on `word` by evaluating it in both automata.
    fn refusal(&self, word: &[LetterId], claim: Claim) -> Refusal {
        let value = |machine: &crate::automaton::Machine| {
            let value = machine.best_accepting(&machine.advance_word(&machine.start_runs(), word));
            value.map(|value| self.original.signed(value))
        };
        let (names, spelt) = self.letters(word);
        let (fault, message) = match (value(self.source), value(&self.machine), claim) {
            (Some(_), None, _) => (
                Fault::Language,
                format!("The automaton accepts {spelt}, but the determinizer does not."),
            ),
            (None, ..) => (
                Fault::Language,
                format!("The determinizer accepts {spelt}, but the automaton does not."),
            ),
            (Some(right), Some(given), Claim::Delay(k)) if right == given => (
                Fault::Delay,
                format!("On {spelt}, no best run stays within {k} of the determinizer's sums."),
            ),
            (Some(right), Some(given), Claim::Regret(r))
                if (0..=r).contains(&self.original.signed(right - given)) =>
            {
                (
                    Fault::Homomorphism,
                    format!(
                        "On {spelt}, no accepting run of the automaton has the determinizer's weights."
                    ),
                )
            }
            (Some(right), Some(given), _) => (
                Fault::Value,
                format!(
                    "On {spelt}, the automaton gives {right} but the determinizer gives {given}."
                ),
            ),
        };
        Refusal { fault, word: names, message }
    }
}
