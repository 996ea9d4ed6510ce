//! Checks a determinizer for all words. It shares the model with the solvers, and nothing else.
//!
//! | File | Shows that |
//! |---|---|
//! | `determinism.rs` | The determinizer has one run on each word |
//! | `product.rs` | It accepts every word that the automaton accepts |
//! | `longest.rs` | No run of the automaton beats it by more than the claim allows |
//! | `tight.rs` | For equal values: on each of its words some run ties with it, within the delay |
//! | `homomorphism/` | For a regret: each of its runs is a run of the automaton |
//!
//! `trim.rs` and `align.rs` prepare the two automata. `refusal.rs` and `homomorphism/cheat.rs` only
//! say what is wrong, so no "yes" depends on them.

pub(crate) mod align;
mod determinism;
mod homomorphism;
mod longest;
pub(crate) mod product;
pub(crate) mod proof;
mod refusal;
mod tight;
pub(crate) mod trim;

use self::align::Aligned;
use self::determinism::nondeterminism;
use self::longest::{Excess, Heights};
use self::product::{Pairing, ProductMachine};
use crate::automaton::{Automaton, Ratio, Weight};
use crate::budget::{Budget, Exhausted};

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
    pub(crate) fn refined(self, finer: Weight) -> Self {
        match self {
            Self::Exact => self,
            Self::Delay(k) => Self::Delay(k.saturating_mul(finer)),
            Self::Regret(r) => Self::Regret(r.saturating_mul(finer)),
            Self::RegretAt(ratio, r) => Self::RegretAt(ratio, r.saturating_mul(finer)),
        }
    }

    /// What the determinizer's weights and the original's are multiplied by, in max-plus signs.
    pub(crate) fn factors(self, original: &Automaton) -> (Weight, Weight) {
        match self {
            Self::RegretAt(ratio, _) => ratio.factors(original),
            _ => (1, 1),
        }
    }

    /// How far a run may beat the determinizer, after both are multiplied by their factors.
    pub(crate) fn slack(self) -> Weight {
        match self {
            Self::Exact | Self::Delay(_) => 0,
            Self::Regret(regret) | Self::RegretAt(_, regret) => regret,
        }
    }

    /// Whether the determinizer must keep to the moves of the original.
    pub(crate) fn is_online(self) -> bool {
        matches!(self, Self::Regret(_) | Self::RegretAt(..))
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
    /// The letters of a word that shows it. It is absent if no word does, or if the word is so
    /// long that `message` gives it as a loop with a count.
    pub word: Option<Vec<String>>,
    /// The fault in a sentence or two.
    pub message: String,
    /// The state and the letter of the transition that `message` blames.
    pub(crate) culprit: Option<Box<(String, String)>>,
    /// The end of `message`, which says what regret would do, whatever the word.
    pub(crate) advice: String,
}

impl Refusal {
    pub(crate) fn without_word(fault: Fault, message: String) -> Self {
        Self { fault, word: None, message, culprit: None, advice: String::new() }
    }
}

/// Checks `claim` for all words. `None` means that it holds.
/// Letters are matched by name, and values are compared in each automaton's own signs. Only the
/// trim parts count, so useless states and letters change no answer.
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
    let aligned = Aligned::new(original, determinizer)?;
    if let Some(refusal) = nondeterminism(&aligned) {
        return Ok(Some(refusal));
    }

    let claim = claim.refined(aligned.finer);
    let product = match ProductMachine::pair(&aligned, claim.factors(original), budget)? {
        Pairing::Complete(product) => product,
        Pairing::Missed(word) => return Ok(Some(aligned.refusal(&word, claim))),
    };

    match longest::heights(&product, claim.slack(), budget)? {
        Heights::Within(_) if claim.is_online() => homomorphism::check(&aligned, claim, budget),
        Heights::Within(heights) => check_ties(&aligned, &product, &heights, claim, budget),
        Heights::Beyond(excess) => {
            Ok(Some(refuse_excess(&aligned, &product, &excess, claim, budget)))
        }
    }
}

/// No run beats the determinizer. What is left to show is that one ties with it.
fn check_ties(
    aligned: &Aligned<'_>,
    product: &ProductMachine,
    heights: &[Weight],
    claim: Claim,
    budget: &Budget,
) -> Result<Option<Refusal>, Exhausted> {
    let delay = match claim {
        // Weight paid before the first letter or after the last would lower the delay.
        Claim::Delay(_) if aligned.extra.any() => return Ok(Some(aligned.end_weight_refusal())),
        Claim::Delay(delay) => delay,
        _ => Weight::MAX,
    };
    let uncovered = tight::uncovered_word(aligned, product, heights, delay, budget)?;
    Ok(uncovered.map(|word| aligned.refusal(&word, claim)))
}

/// The claim is false already, so the budget can only cut the advice short.
fn refuse_excess(
    aligned: &Aligned<'_>,
    product: &ProductMachine,
    excess: &Excess,
    claim: Claim,
    budget: &Budget,
) -> Refusal {
    let mut refusal = aligned.excess_refusal(excess, claim);
    let Claim::RegretAt(ratio, _) = claim else { return refusal };
    match homomorphism::check(aligned, claim, &budget.share(2)) {
        // The sums of an algorithm that cheats mean nothing.
        Ok(Some(cheating)) => return cheating,
        Ok(None) => {}
        Err(_) => return refusal,
    }
    if let Ok(heights) = longest::heights(product, Weight::MAX, budget) {
        refusal.advice = aligned.regret_needed(ratio, product, &heights);
        refusal.message += &refusal.advice;
    }
    refusal
}

/// A word that exactly one of the two accepts. `determinizer` must be deterministic.
pub(crate) fn language_difference(
    original: &Automaton,
    determinizer: &Automaton,
    budget: &Budget,
) -> Result<Option<Refusal>, Exhausted> {
    verify(&original.times(0, ""), &determinizer.times(0, ""), Claim::Exact, budget)
}
