//! Holds a construction against its original, and says what went wrong in the construction's terms.
//!
//! The verdict is always that of `verify`. This module adds a shortest failing word, a diagnosis and
//! a repair, each within a fixed amount of work, and leaves out what it does not find.

mod diagnosis;
mod equivalence;
mod excess;
mod repair;
mod search;
pub(crate) mod trace;

use self::diagnosis::Diagnosis;
pub use self::repair::Repair;
use self::search::{SearchEnd, WordSearch};
use crate::automaton::{Automaton, LetterId, Machine, Ratio, Semiring, Weight};
use crate::budget::{Budget, Exhausted};
use crate::text::quoted;
use crate::verify::align::Aligned;
use crate::verify::{Claim, Fault, Refusal, verify};

/// The steps that the search for a shorter word may take.
const SHORTENING_WORK: u64 = 10_000_000;
/// No word that can be listed has this much.
const ANY_REGRET: Weight = 1 << 60;

/// The outcome of [`compare`].
#[derive(Clone, Debug)]
pub enum Comparison {
    /// The claim is true of all words.
    Holds,
    /// The claim is false.
    Fails(Box<Mismatch>),
    /// The budget ran out first.
    Unknown {
        /// What ran out.
        cause: Exhausted,
        /// The values are the same on all words of at most this many letters.
        same_up_to: Option<usize>,
    },
}

/// How a construction differs from its original.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// The kind of fault.
    pub fault: Fault,
    /// The letters of a word that shows the fault, unless none does or it is too long to list.
    pub word: Option<Vec<String>>,
    /// Whether the claim is known to hold on every shorter word.
    pub is_shortest: bool,
    /// The values of `word` in the original and in the construction, each in its own signs.
    pub values: [Option<Weight>; 2],
    /// The values and the repair count in this decimal place.
    pub decimal_places: u32,
    /// What went wrong, in a few sentences that do not give the repair away.
    pub reason: String,
    /// A change of one transition that makes the claim true.
    pub repair: Option<Repair>,
    pub(crate) diagnosis: Option<Diagnosis>,
}

/// Tests `claim` as [`verify`](crate::verify()) does, and explains a failure. For [`Claim::Exact`],
/// `other` may be nondeterministic.
///
/// ```
/// use maxplay::lab::{Comparison, compare};
/// use maxplay::{Automaton, Budget, Claim};
///
/// let with_weight = |weight| {
///     let rows = format!("[(p, a, 1, p), (p, b, {weight}, p)]");
///     format!("Automaton(initial: [p], accepting: [p], transitions: {rows})").parse::<Automaton>()
/// };
/// let outcome = compare(&with_weight(2)?, &with_weight(5)?, Claim::Exact, &Budget::default());
/// let Comparison::Fails(mismatch) = outcome else { panic!() };
/// assert_eq!((mismatch.word.unwrap(), mismatch.repair.unwrap().weight), (vec!["b".into()], 2));
/// # Ok::<(), maxplay::FormatError>(())
/// ```
pub fn compare(
    original: &Automaton,
    other: &Automaton,
    claim: Claim,
    budget: &Budget,
) -> Comparison {
    if claim == Claim::Exact && !other.plain_part().is_deterministic() {
        let outcome = equivalence::compare(original, other, budget);
        let mut comparison = outcome.unwrap_or_else(Comparison::undecided);
        if let Comparison::Fails(mismatch) = &mut comparison {
            mismatch.add_slips(original, other);
        }
        return comparison;
    }
    compare_determinizer(original, other, claim, budget)
}

/// As [`compare`], where a choice in `other` is always a fault.
pub(crate) fn compare_determinizer(
    original: &Automaton,
    other: &Automaton,
    claim: Claim,
    budget: &Budget,
) -> Comparison {
    let refusal = match verify(original, other, claim, budget) {
        Ok(Some(refusal)) => refusal,
        Ok(None) => return Comparison::Holds,
        Err(cause) => return Comparison::undecided(cause),
    };
    match Aligned::new(original, other) {
        // The verdict is known, so the explanation leaves time to report it.
        Ok(aligned) => {
            let mismatch = explain(original, other, &aligned, claim, refusal, &budget.share(2));
            Comparison::Fails(Box::new(mismatch))
        }
        Err(cause) => Comparison::undecided(cause),
    }
}

/// Explains why `other` is no algorithm for `problem`. No ratio is claimed, so there is no repair.
pub(crate) fn explain_no_algorithm(
    problem: &Automaton,
    other: &Automaton,
    mut refusal: Refusal,
    budget: &Budget,
) -> Comparison {
    let aligned = match Aligned::new(problem, other) {
        Ok(aligned) => aligned,
        Err(cause) => return Comparison::undecided(cause),
    };
    let word = match refusal.word.as_ref().and_then(|names| aligned.word(names)) {
        Some(word) if refusal.fault != Fault::NotDeterministic => word,
        _ => return Comparison::Fails(Box::new(Mismatch::new(&aligned, refusal))),
    };

    let claim = Claim::RegretAt(Ratio::ONE, ANY_REGRET);
    if refusal.fault == Fault::Language {
        refusal = aligned.refusal(&word, claim);
    }
    let search = WordSearch::between(&aligned, claim);
    let shorter = search.run(search.start(), word.len(), SHORTENING_WORK, budget);
    let is_shortest =
        search.fails_on(&word) && matches!(shorter, SearchEnd::NoWord | SearchEnd::NoShorterWord);

    let mut mismatch = Mismatch { is_shortest, ..Mismatch::new(&aligned, refusal) };
    mismatch.add_diagnosis(&aligned, diagnosis::find(&aligned, other, claim, &word, None, budget));
    mismatch.add_slips(problem, other);
    Comparison::Fails(Box::new(mismatch))
}

fn explain(
    original: &Automaton,
    other: &Automaton,
    aligned: &Aligned<'_>,
    claim: Claim,
    mut refusal: Refusal,
    budget: &Budget,
) -> Mismatch {
    if refusal.fault == Fault::NotDeterministic {
        return Mismatch::new(aligned, refusal);
    }

    // An algorithm that falls short may also cheat, and that is the first thing to mend.
    let mut is_honest = false;
    if claim.is_online() && refusal.fault == Fault::Value {
        match original.embed(other, budget) {
            Ok(Ok(_)) => is_honest = true,
            Ok(Err(worse)) => refusal = worse,
            Err(_) => {}
        }
    }

    let aligned_claim = claim.refined(aligned.finer);
    let mut word = refusal.word.as_ref().and_then(|names| aligned.word(names));
    let search = WordSearch::between(aligned, aligned_claim);
    let mut word_fails = word.as_ref().is_some_and(|word| search.fails_on(word));
    let mut is_shortest = false;
    if let Some(known) = &word {
        let limit = if word_fails { known.len() } else { usize::MAX };
        let (shorter, is_complete) = shorten(aligned, aligned_claim, limit, is_honest, budget);
        if let Some(shorter) = shorter {
            refusal = on_shorter_word(aligned, aligned_claim, refusal, &shorter);
            word = Some(shorter);
            word_fails = true;
        }
        is_shortest = word_fails && is_complete;
    }

    let culprit = refusal.culprit.clone().map(|culprit| *culprit);
    let failing = if word_fails { refusal.word.as_deref() } else { None };
    let repair = repair::find(original, other, claim, failing, culprit.as_ref(), budget);
    let diagnosis = match (culprit, &word) {
        (Some((state, letter)), _) => Some(Diagnosis::Cheat { state, letter }),
        (None, Some(word)) if matches!(refusal.fault, Fault::Value | Fault::Language) => {
            diagnosis::find(aligned, other, claim, word, repair.as_ref(), budget)
        }
        (None, _) => None,
    };

    let mut mismatch = Mismatch { is_shortest, repair, ..Mismatch::new(aligned, refusal) };
    mismatch.add_diagnosis(aligned, diagnosis);
    mismatch.add_slips(original, other);
    mismatch
}

/// The shortest failing word that is found below `limit` letters, and whether the search was complete.
fn shorten(
    aligned: &Aligned<'_>,
    claim: Claim,
    limit: usize,
    is_honest: bool,
    budget: &Budget,
) -> (Option<Vec<LetterId>>, bool) {
    // Words on which a run beats the construction are found in polynomial time, and an honest
    // algorithm fails on no others.
    let beaten = match excess::shortest_word(aligned, claim, limit, budget) {
        Ok(found) if is_honest => return (found, true),
        Ok(found) => found,
        Err(_) => None,
    };

    let limit = beaten.as_ref().map_or(limit, Vec::len);
    let search = WordSearch::between(aligned, claim);
    match search.run(search.start(), limit, SHORTENING_WORK, budget) {
        SearchEnd::Found(word) => (Some(word), true),
        SearchEnd::NoWord | SearchEnd::NoShorterWord => (beaten, true),
        SearchEnd::Stopped { .. } => (beaten, false),
    }
}

fn on_shorter_word(
    aligned: &Aligned<'_>,
    claim: Claim,
    refusal: Refusal,
    word: &[LetterId],
) -> Refusal {
    let shorter = aligned.refusal(word, claim);
    if refusal.fault == Fault::Homomorphism {
        let message = format!(
            "{} The first word to fail is {}. {}",
            refusal.message,
            aligned.quote(word),
            shorter.message
        );
        return Refusal { message, word: shorter.word, fault: shorter.fault, ..refusal };
    }
    Refusal { message: shorter.message + &refusal.advice, ..shorter }
}

/// The value of a word in a machine without initial or final weights.
fn value(machine: &Machine, word: &[LetterId]) -> Option<Weight> {
    machine.best_accepting(&machine.advance_word(&machine.start_runs(), word))
}

impl Comparison {
    fn undecided(cause: Exhausted) -> Self {
        Self::Unknown { cause, same_up_to: None }
    }

    /// The outcome in a few sentences, with the repair if there is one.
    pub fn reason(&self, original: &Automaton, other: &Automaton, claim: Claim) -> String {
        match self {
            Self::Holds if !other.plain_part().is_deterministic() => {
                "It has the same language, and gives every word the same value.".into()
            }
            Self::Holds => {
                format!(
                    "It is deterministic, has the same language, and {}.",
                    promise(original, claim)
                )
            }
            Self::Fails(mismatch) => match &mismatch.repair {
                Some(repair) => format!("{} {repair}", mismatch.reason),
                None => mismatch.reason.clone(),
            },
            Self::Unknown { cause, same_up_to: None } => format!("{cause}."),
            Self::Unknown { cause, same_up_to: Some(length) } => format!(
                "The values are the same on all words of up to {}. Neither automaton could be determinized, and the search for a longer word stopped because {cause}.",
                crate::text::count(*length, "letter")
            ),
        }
    }
}

/// What a claim says of a deterministic automaton, beside its language.
pub(crate) fn promise(original: &Automaton, claim: Claim) -> String {
    match claim {
        Claim::Exact => "gives every word the same value".into(),
        Claim::Delay(delay) => {
            let delay = original.unit().show(delay);
            format!("gives every word the same value, within delay {delay} of a best run")
        }
        Claim::Regret(regret) => {
            let regret = original.unit().show(regret);
            format!("maps into the automaton, with regret at most {regret}")
        }
        Claim::RegretAt(ratio, regret) => {
            let regret = ratio.unit(original).show(regret);
            format!("maps into the automaton, with regret at most {regret} at ratio {ratio}")
        }
    }
}

impl Mismatch {
    fn new(aligned: &Aligned<'_>, refusal: Refusal) -> Self {
        let word = refusal.word.as_ref().and_then(|names| aligned.word(names));
        Self {
            fault: refusal.fault,
            values: word.map_or([None, None], |word| values(aligned, &word)),
            word: refusal.word,
            is_shortest: false,
            decimal_places: aligned.original.places,
            reason: refusal.message,
            repair: None,
            diagnosis: None,
        }
    }

    fn add_diagnosis(&mut self, aligned: &Aligned<'_>, diagnosis: Option<Diagnosis>) {
        if let Some(sentence) = diagnosis.as_ref().and_then(|found| found.sentence(aligned)) {
            self.reason = format!("{} {sentence}", self.reason);
        }
        self.diagnosis = diagnosis;
    }

    /// Names what looks like a slip of the pen: a foreign letter, or the other semiring.
    fn add_slips(&mut self, original: &Automaton, other: &Automaton) {
        let steps = other.plain_part().sourced_steps();
        let mut written = steps.filter(|(_, step)| !other.is_marker(step.letter));
        let foreign =
            written.find(|(_, step)| original.letter(other.letter_name(step.letter)).is_none());
        if let Some((from, step)) = foreign
            && self.fault == Fault::Language
        {
            self.reason += &format!(
                " Its state {} reads {}, which is no letter of the automaton.",
                quoted(other.state_name(from)),
                quoted(other.letter_name(step.letter))
            );
        }

        // Without a choice of runs, the semiring changes no value.
        let has_choice = !other.plain_part().is_deterministic();
        if original.semiring != other.semiring && has_choice && self.fault == Fault::Value {
            self.reason += match original.semiring {
                Semiring::MinPlus => " The automaton is min-plus, and the other is max-plus.",
                Semiring::MaxPlus => " The automaton is max-plus, and the other is min-plus.",
            };
        }
    }

    /// The state of the construction that the reason names.
    pub(crate) fn blamed_state(&self) -> Option<&str> {
        self.diagnosis.as_ref().map(Diagnosis::state)
    }

    /// The state and the letter of the construction's transition that the reason names.
    pub(crate) fn blamed_transition(&self) -> Option<(&str, &str)> {
        match &self.diagnosis {
            Some(Diagnosis::Cheat { state, letter } | Diagnosis::DeadEnd { state, letter }) => {
                Some((state, letter))
            }
            _ => None,
        }
    }
}

/// A word's value in the original and in the construction, each in its own signs.
fn values(aligned: &Aligned<'_>, word: &[LetterId]) -> [Option<Weight>; 2] {
    let in_original = value(aligned.source(), word);
    let in_other = value(&search::own_machine(aligned), word);
    [
        in_original.map(|sum| aligned.original.signed(sum)),
        in_other.map(|sum| aligned.determinizer.signed(sum)),
    ]
}
