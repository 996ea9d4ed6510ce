//! Checks a determinizer for all words. It shares the model with the solvers, and nothing else.

mod align;
mod homomorphism;
mod longest;
mod product;
pub(crate) mod proof;
mod refusal;
mod tight;

use self::align::Aligned;
use self::product::{Candidate, Product};
use crate::automaton::{Automaton, Ratio, Weight};
use crate::budget::{Budget, Exhausted};
use crate::text::quoted;

/// What a deterministic automaton is claimed to be. In each case it has the same language.
/// Bounds count in the original's finest decimal place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// It gives every word the same value.
    Exact,
    /// It is exact, and its sums stay this close to those of a best run.
    Delay(Weight),
    /// It maps homomorphically into the original, and falls short by at most this much.
    Regret(Weight),
    /// It maps homomorphically into the original, and keeps to this ratio p/q with this regret,
    /// which is counted in q-ths of a weight.
    RegretAt(Ratio, Weight),
}

impl Claim {
    /// The same, with its bound counted in a unit that is `finer` times smaller.
    fn refined(self, finer: Weight) -> Self {
        match self {
            Self::Exact => self,
            Self::Delay(k) => Self::Delay(k.saturating_mul(finer)),
            Self::Regret(r) => Self::Regret(r.saturating_mul(finer)),
            Self::RegretAt(ratio, r) => Self::RegretAt(ratio, r.saturating_mul(finer)),
        }
    }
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
    /// No best run on the word stays within the delay, or it has initial or final weights
    /// where the original has none.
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
    /// The letters of a word that shows it. It is absent if no word does, as for an unreachable
    /// state, or if the word is so long that `message` gives it as a loop with a count.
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
    let aligned = Aligned::new(original, determinizer)?;
    let (candidate, claim) = (Candidate::new(&aligned), claim.refined(aligned.finer));
    let (factors, slack) = match claim {
        Claim::Exact | Claim::Delay(_) => ((1, 1), 0),
        Claim::Regret(regret) => ((1, 1), regret),
        Claim::RegretAt(ratio, regret) => (ratio.factors(original), regret),
    };
    let product = match Product::new(&candidate, factors, budget)? {
        Ok(product) => product,
        Err(missed) => return Ok(Some(candidate.refusal(&missed, claim))),
    };
    let heights = match longest::heights(&product, slack, budget)? {
        Ok(heights) => heights,
        Err(excess) => {
            let mut refusal = candidate.refusal_of(excess, claim);
            // The verdict stands even if the budget leaves no room for this advice.
            if let Claim::RegretAt(ratio, _) = claim
                && let Ok(most) = longest::greatest_gain(&product, budget)
            {
                refusal.message += &candidate.regret_needed(ratio, most);
            }
            return Ok(Some(refusal));
        }
    };
    let delay = match claim {
        Claim::Regret(_) | Claim::RegretAt(..) => {
            return homomorphism::check(&candidate, claim, budget);
        }
        // Weight paid before the first letter or after the last would lower the delay.
        Claim::Delay(_) if aligned.extra.any() => {
            let kind = if aligned.extra.begin { "an initial weight" } else { "final weights" };
            let message = format!(
                "It has {kind} and the automaton has none, so it is no strategy in the delay game."
            );
            return Ok(Some(Refusal { fault: Fault::Delay, word: None, message }));
        }
        Claim::Delay(k) => k,
        Claim::Exact => Weight::MAX,
    };
    let uncovered = tight::uncovered_word(&candidate, &product, &heights, delay, budget)?;
    Ok(uncovered.map(|word| candidate.refusal(&word, claim)))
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
