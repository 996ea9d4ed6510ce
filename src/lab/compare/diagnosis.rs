//! What is wrong with a deterministic construction, in terms of its own states.
//!
//! After two words that lead to one state, a deterministic automaton adds the same to each ending. So
//! the original must accept the same endings after both, with values that differ by one constant. If
//! it does not, the two words have *different futures*, and no choice of weights can serve both.

use super::search::{SearchEnd, WordSearch};
use super::{Repair, value};
use crate::automaton::{Automaton, Grouped, LetterId, StateId, Weight};
use crate::budget::Budget;
use crate::text::quoted;
use crate::verify::Claim;
use crate::verify::align::Aligned;
use crate::verify::product::ShortestPaths;

/// So many prefixes of the failing word are tried, each against so many other words.
const MOST_PREFIXES: usize = 64;
const MOST_RIVALS: usize = 4;
/// The steps that the search for an ending may take, for each pair of words.
const ENDING_WORK: u64 = 20_000;

type LetterList = Vec<LetterId>;

/// States and letters go by their names in the construction. Words have the aligned letters.
#[derive(Clone, Debug)]
pub enum Diagnosis {
    /// The refusal has the sentence for this.
    Cheat {
        state: String,
        letter: String,
    },
    MergedState {
        state: String,
        words: [LetterList; 2],
        parting: Parting,
    },
    MissingTransition {
        state: String,
        letter: String,
    },
    /// The transition leads to a useless state.
    DeadEnd {
        state: String,
        letter: String,
    },
    WrongAcceptance {
        state: String,
        accepts: bool,
    },
}

/// How two futures differ.
#[derive(Clone, Debug)]
pub enum Parting {
    /// The original accepts this ending after just one of the words.
    ByAcceptance(LetterList),
    /// The two words' values differ by one amount with `usual`, and by another with `ending`.
    ByValue { usual: LetterList, ending: LetterList },
}

/// `claim` fails on `word`, by its value or its acceptance.
pub fn find(
    aligned: &Aligned<'_>,
    other: &Automaton,
    claim: Claim,
    word: &[LetterId],
    repair: Option<&Repair>,
    budget: &Budget,
) -> Option<Diagnosis> {
    let states = run_on(aligned, word);
    // An algorithm need not keep futures apart, and nor is that the fault if a weight mends it.
    let may_merge = !claim.is_online() && repair.is_none_or(Repair::changes_target);
    if may_merge && let Some(found) = merged_state(aligned, word, &states, repair, budget) {
        return Some(found);
    }
    wrong_language(aligned, other, word)
}

/// The construction's states along `word`, for as long as it has transitions.
fn run_on(aligned: &Aligned<'_>, word: &[LetterId]) -> Vec<StateId> {
    let mut states = aligned.candidate.initial.clone();
    for &letter in word {
        let Some(&last) = states.last() else { break };
        let [step] = aligned.candidate.on(last, letter) else { break };
        states.push(step.to);
    }
    states
}

fn merged_state(
    aligned: &Aligned<'_>,
    word: &[LetterId],
    states: &[StateId],
    repair: Option<&Repair>,
    budget: &Budget,
) -> Option<Diagnosis> {
    let candidate = &aligned.candidate;
    let paths = ShortestPaths::new(candidate);
    let incoming: Grouped<(StateId, LetterId)> = Grouped::new(candidate.len(), || {
        let by_distance = paths.order.iter();
        by_distance.flat_map(|&from| {
            candidate.from(from).iter().map(move |step| (step.to.index(), (from, step.letter)))
        })
    });
    let distances = aligned.source().distances();

    // Unless one change mends both, a wrong acceptance is another fault than a wrong value.
    let both_accept = value(candidate, word).is_some() && value(aligned.source(), word).is_some();
    let wants_values = both_accept && repair.is_none();

    // The prefix that ends with the transition to be repaired comes first.
    let is_repaired = |length: usize| {
        let from = aligned.determinizer.state_name(states[length - 1]);
        let letter = aligned.letter_name(word[length - 1]);
        repair.is_some_and(|repair| repair.from == from && repair.letter == letter)
    };
    let mut lengths: Vec<_> = (1..states.len()).collect();
    lengths.retain(|&length| !aligned.is_marker(word[length - 1]));
    lengths.sort_by_key(|&length| !is_repaired(length));

    for length in lengths.into_iter().take(MOST_PREFIXES) {
        budget.check().ok()?;
        let (prefix, rest) = word.split_at(length);
        let state = states[length];
        let mut rivals = vec![paths.word_to(state)];
        for &(from, letter) in incoming.get(state.index()).iter().take(MOST_RIVALS) {
            rivals.push([paths.word_to(from), vec![letter]].concat());
        }
        rivals.dedup();

        for rival in rivals.into_iter().filter(|rival| rival != prefix) {
            match parting(aligned, &distances, prefix, &rival, rest, budget) {
                None => {}
                Some(Parting::ByAcceptance(_)) if wants_values => {}
                Some(parting) => {
                    let state = aligned.determinizer.state_name(state).to_owned();
                    let words = [rival, prefix.to_vec()];
                    return Some(Diagnosis::MergedState { state, words, parting });
                }
            }
        }
    }
    None
}

/// How the futures of two words differ. `suspect` is an ending that may be too long to be found.
fn parting(
    aligned: &Aligned<'_>,
    distances: &[Option<u32>],
    first: &[LetterId],
    second: &[LetterId],
    suspect: &[LetterId],
    budget: &Budget,
) -> Option<Parting> {
    let source = aligned.source();
    let first_runs = source.advance_word(&source.start_runs(), first);
    let second_runs = source.advance_word(&source.start_runs(), second);
    let values = |ending: &[LetterId]| {
        let worth = |runs| source.best_accepting(&source.advance_word(runs, ending));
        (worth(&first_runs), worth(&second_runs))
    };

    let nearest =
        first_runs.iter().chain(&second_runs).min_by_key(|run| distances[run.state.index()])?;
    let usual = source.shortest_suffix(nearest.state, distances);
    let (Some(first_value), Some(second_value)) = values(&usual) else {
        return Some(Parting::ByAcceptance(usual));
    };
    let difference = first_value - second_value;

    let search = WordSearch::within(source);
    let start = search.position(first_runs.clone(), second_runs.clone(), (-difference).into());
    let ending = match search.run(start, usize::MAX, ENDING_WORK, budget) {
        SearchEnd::Found(ending) => ending,
        SearchEnd::NoWord | SearchEnd::NoShorterWord => return None,
        SearchEnd::Stopped { .. } => suspect.to_vec(),
    };
    match values(&ending) {
        (Some(a), Some(b)) if a - b != difference => Some(Parting::ByValue { usual, ending }),
        (Some(_), None) | (None, Some(_)) => Some(Parting::ByAcceptance(ending)),
        _ => None,
    }
}

/// Where the construction's run stops, if just one of the two accepts `word`. This looks at `other`
/// as it is drawn, with its useless states.
fn wrong_language(
    aligned: &Aligned<'_>,
    other: &Automaton,
    word: &[LetterId],
) -> Option<Diagnosis> {
    let accepts = value(&aligned.candidate, word).is_some();
    if accepts == value(aligned.source(), word).is_some() {
        return None;
    }

    let names = aligned.names(word);
    let mut state = *other.plain_part().initial.first()?;
    for (at, name) in names.iter().enumerate() {
        let letter = other.letter(name);
        let useful = letter.map_or(&[][..], |letter| other.plain_part().on(state, letter));
        let drawn = letter.map_or(&[][..], |letter| other.machine.on(state, letter));
        let is_last = at + 1 == names.len();
        let here = other.state_name(state).to_owned();
        state = match (useful, drawn) {
            ([step, ..], _) => step.to,
            ([], [step, ..]) if is_last => step.to,
            ([], [_, ..]) => return Some(Diagnosis::DeadEnd { state: here, letter: name.clone() }),
            ([], []) => {
                return Some(Diagnosis::MissingTransition { state: here, letter: name.clone() });
            }
        };
    }
    let state_name = other.state_name(state).to_owned();
    (other.is_accepting(state) == accepts)
        .then_some(Diagnosis::WrongAcceptance { state: state_name, accepts })
}

impl Diagnosis {
    pub fn state(&self) -> &str {
        match self {
            Self::Cheat { state, .. }
            | Self::MergedState { state, .. }
            | Self::MissingTransition { state, .. }
            | Self::DeadEnd { state, .. }
            | Self::WrongAcceptance { state, .. } => state,
        }
    }

    pub fn sentence(&self, aligned: &Aligned<'_>) -> Option<String> {
        let state = quoted(self.state());
        Some(match self {
            Self::Cheat { .. } => return None,
            Self::MergedState { words: [first, second], parting, .. } => format!(
                "Its state {state} stands for both {} and {}, which have different futures. {}",
                aligned.quote(first),
                aligned.quote(second),
                parting.sentence(aligned, first, second)
            ),
            Self::MissingTransition { letter, .. } => {
                format!("Its state {state} has no transition on {}.", quoted(letter))
            }
            Self::DeadEnd { letter, .. } => format!(
                "Its transition from {state} on {} leads to a state from which no word is accepted.",
                quoted(letter)
            ),
            Self::WrongAcceptance { accepts: true, .. } => {
                format!("Its run ends in {state}, which accepts.")
            }
            Self::WrongAcceptance { accepts: false, .. } => {
                format!("Its run ends in {state}, which does not accept.")
            }
        })
    }
}

impl Parting {
    fn sentence(&self, aligned: &Aligned<'_>, first: &[LetterId], second: &[LetterId]) -> String {
        let whole = |word: &[LetterId], ending: &[LetterId]| [word, ending].concat();
        let worth = |word: &[LetterId]| -> Option<Weight> { value(aligned.source(), word) };
        let (Self::ByAcceptance(ending) | Self::ByValue { ending, .. }) = self;
        let opening = if aligned.names(ending).is_empty() {
            "The empty ending parts them".to_owned()
        } else {
            format!("The ending {} parts them", aligned.quote(ending))
        };

        let Self::ByValue { usual, .. } = self else {
            let mut accepted = whole(first, ending);
            let mut refused = whole(second, ending);
            if worth(&accepted).is_none() {
                std::mem::swap(&mut accepted, &mut refused);
            }
            return format!(
                "{opening}: the automaton accepts {} and not {}.",
                aligned.quote(&accepted),
                aligned.quote(&refused)
            );
        };
        let both = |ending: &[LetterId]| {
            let one = whole(first, ending);
            let another = whole(second, ending);
            let shown = |word| worth(word).map_or(String::new(), |sum| aligned.show(sum));
            format!(
                "{} and {} are worth {} and {}",
                aligned.quote(&one),
                aligned.quote(&another),
                shown(&one),
                shown(&another)
            )
        };
        format!(
            "{opening}: in the automaton {}, but {}, and one state can keep only one difference.",
            both(usual),
            both(ending)
        )
    }
}
