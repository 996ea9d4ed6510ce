//! Is there a map of the determinizer's states that turns its runs into the original's?
//!
//! If so, it accepts no more and no word is worth more in it (`lem:hom-prop`). The map is read from
//! the names or found by a search, and either way it counts only after `is_homomorphism` agrees.

mod cheat;
mod embedding;
mod search;

use self::search::{ImageSearch, SearchOutcome};
use super::align::Aligned;
use super::product::ShortestPaths;
use super::{Claim, Fault, Refusal, tight};
use crate::automaton::{StateId, Step};
use crate::budget::{Budget, Exhausted};
use crate::text::quoted;

/// For each state of the determinizer, the state of the original that it stands for.
type Images = Vec<StateId>;

pub fn check(
    aligned: &Aligned<'_>,
    claim: Claim,
    budget: &Budget,
) -> Result<Option<Refusal>, Exhausted> {
    Ok(find(aligned, claim, budget)?.err())
}

fn find(
    aligned: &Aligned<'_>,
    claim: Claim,
    budget: &Budget,
) -> Result<Result<Images, Refusal>, Exhausted> {
    if let Some(images) = maps_by_name(aligned).find(|images| is_homomorphism(aligned, images)) {
        return Ok(Ok(images));
    }

    // Most algorithms without a homomorphism have a word on which no run has their weights.
    let source = aligned.source();
    let advance =
        |state, step: &Step, next: &mut Vec<_>| next.extend(targets(aligned, state, step));
    let accepts = |state| source.accepts(state);
    let start = source.initial.clone();
    if let Some(word) = tight::unaccompanied_word(aligned, start, advance, accepts, budget)? {
        return Ok(Err(cheat::refusal(aligned, &word, claim, budget)));
    }

    let paths = ShortestPaths::new(&aligned.candidate);
    let mut meter = budget.meter("searching for a homomorphism");
    match ImageSearch::new(aligned, &paths, None, &mut meter)?.run()? {
        SearchOutcome::Found(images) => {
            assert!(is_homomorphism(aligned, &images), "the search keeps every transition");
            Ok(Ok(images))
        }
        SearchOutcome::FailedAt(state) => Ok(Err(no_image(aligned, &paths, state))),
    }
}

fn is_homomorphism(aligned: &Aligned<'_>, images: &Images) -> bool {
    let mut steps = aligned.candidate.sourced_steps();
    keeps_ends(aligned, images)
        && steps.all(|(from, step)| keeps_step(aligned, images, from, &step))
}

/// Whether the images of initial states are initial, and those of accepting states accept.
fn keeps_ends(aligned: &Aligned<'_>, images: &Images) -> bool {
    let source = aligned.source();
    let candidate = &aligned.candidate;
    let mut accepting = candidate.states().filter(|&state| candidate.accepts(state));
    candidate.initial.iter().all(|state| source.initial.contains(&images[state.index()]))
        && accepting.all(|state| source.accepts(images[state.index()]))
}

fn keeps_step(aligned: &Aligned<'_>, images: &Images, from: StateId, step: &Step) -> bool {
    targets(aligned, images[from.index()], step).any(|to| to == images[step.to.index()])
}

/// Where the original can go from `state` with the letter and the weight of `step`.
fn targets<'a>(
    aligned: &'a Aligned<'_>,
    state: StateId,
    step: &Step,
) -> impl Iterator<Item = StateId> + use<'a> {
    let weight = step.weight;
    let moves = aligned.source().on(state, step.letter).iter();
    moves.filter(move |other| other.weight == weight).map(|other| other.to)
}

/// The map that sends `q@anything` to `q`, and the one that keeps each name, where they exist.
fn maps_by_name(aligned: &Aligned<'_>) -> impl Iterator<Item = Images> {
    fn without_tag(name: &str) -> &str {
        name.rsplit_once('@').map_or(name, |(state, _)| state)
    }
    let names = || aligned.determinizer.state_names.iter();
    let untagged: Option<Images> =
        names().map(|name| aligned.original.state(without_tag(name))).collect();
    let whole: Option<Images> = names().map(|name| aligned.original.state(name)).collect();
    untagged.into_iter().chain(whole)
}

fn no_image(aligned: &Aligned<'_>, paths: &ShortestPaths, state: StateId) -> Refusal {
    // The state before the begin marker is not one of the determinizer's own.
    let state = match aligned.candidate.from(state) {
        [step] if aligned.is_begin_marker(step.letter) => step.to,
        _ => state,
    };
    let word = paths.word_to(state);
    let message = format!(
        "There is no homomorphism: after {} the determinizer is in {}, and no one state of the automaton fits all its transitions.",
        aligned.quote(&word),
        quoted(aligned.determinizer.state_name(state)),
    );
    aligned.refusal_on(&word, Fault::Homomorphism, message)
}
