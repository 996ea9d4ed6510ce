//! Finds the transition with which an algorithm leaves the moves of its problem, and says how.
//!
//! A wrong target may show only some letters later. So the blame goes to a transition without which
//! all the others would fit, and only failing that to the first that no run can follow.

use super::search::{Excuse, ImageSearch, SearchOutcome};
use super::{Images, keeps_ends, keeps_step, maps_by_name, targets};
use crate::automaton::{LetterId, Semiring, StateId, Step};
use crate::budget::Budget;
use crate::text::quoted;
use crate::verify::align::Aligned;
use crate::verify::product::ShortestPaths;
use crate::verify::{Claim, Fault, Refusal};

/// A sentence lists no more alternatives.
const MOST_LISTED: usize = 4;

/// A transition of the algorithm, with the state that it leaves.
type Taken = (StateId, Step);

struct Cheat {
    from: StateId,
    step: Step,
    /// The states of the problem that `from` may stand for.
    sources: Vec<StateId>,
    /// The state of the problem that the target stands for, if that is known.
    target: Option<StateId>,
}

/// The algorithm accepts `word`, and no accepting run of the problem has its weights.
pub fn refusal(aligned: &Aligned<'_>, word: &[LetterId], claim: Claim, budget: &Budget) -> Refusal {
    let plain = aligned.refusal(word, claim);
    if plain.fault == Fault::Language {
        return plain;
    }

    let (followed, stray) = follow(aligned, word);
    let mut blamed = blame_by_names(aligned, &followed);
    if blamed.is_none() {
        blamed = blame_by_search(aligned, &followed, budget);
    }
    let spelt = aligned.quote(word);
    let Some(cheat) = blamed.or(stray) else {
        let message = format!(
            "It cheats: it accepts {spelt}, but no run of the automaton with its weights accepts."
        );
        return aligned.refusal_on(word, Fault::Homomorphism, message);
    };

    let message = format!(
        "It cheats: {}. So on {spelt} no accepting run has its weights.",
        cheat.clause(aligned)
    );
    let state = aligned.determinizer.state_name(cheat.from).to_owned();
    let letter = aligned.letter_name(cheat.step.letter).to_owned();
    let culprit = Some(Box::new((state, letter)));
    Refusal { culprit, ..aligned.refusal_on(word, Fault::Homomorphism, message) }
}

/// The algorithm's transitions on `word`, up to and with the first that no run can follow.
fn follow(aligned: &Aligned<'_>, word: &[LetterId]) -> (Vec<Taken>, Option<Cheat>) {
    let mut followed = Vec::new();
    let mut from = aligned.candidate.initial[0];
    let mut sources = aligned.source().initial.clone();
    for &letter in word {
        let step = aligned.candidate.on(from, letter)[0];
        followed.push((from, step));
        let mut next: Vec<_> = sources.iter().flat_map(|&q| targets(aligned, q, &step)).collect();
        if next.is_empty() {
            return (followed, Some(Cheat { from, step, sources, target: None }));
        }
        next.sort_unstable();
        next.dedup();
        sources = next;
        from = step.to;
    }
    (followed, None)
}

/// Names are believed if nearly all transitions fit them, which chance would not bring about.
fn blame_by_names(aligned: &Aligned<'_>, followed: &[Taken]) -> Option<Cheat> {
    let candidate = &aligned.candidate;
    for images in maps_by_name(aligned) {
        let is_misfit = |(from, step): &Taken| !keeps_step(aligned, &images, *from, step);
        let misfits = candidate.sourced_steps().filter(is_misfit).count();
        if keeps_ends(aligned, &images) && misfits <= candidate.steps().len().div_ceil(4) {
            let taken = followed.iter().copied().find(is_misfit)?;
            return Some(Cheat::under(&images, taken));
        }
    }
    None
}

/// The latest transition that alone stands in the way of a homomorphism.
fn blame_by_search(aligned: &Aligned<'_>, followed: &[Taken], budget: &Budget) -> Option<Cheat> {
    let paths = ShortestPaths::new(&aligned.candidate);
    let mut meter = budget.meter("looking for the cheat");
    for &(from, step) in followed.iter().rev() {
        for covers_target in [false, true] {
            let excuse = Excuse { from, letter: step.letter, covers_target };
            let search = ImageSearch::new(aligned, &paths, Some(excuse), &mut meter).ok()?;
            if let SearchOutcome::Found(images) = search.run().ok()? {
                return Some(Cheat::under(&images, (from, step)));
            }
        }
    }
    None
}

/// Such as `"p" or "q"`.
fn alternatives(mut items: Vec<String>) -> String {
    items.dedup();
    if items.len() > MOST_LISTED {
        items.truncate(MOST_LISTED);
        items.push("...".into());
    }
    items.join(" or ")
}

impl Cheat {
    fn under(images: &Images, (from, step): Taken) -> Self {
        let sources = vec![images[from.index()]];
        Self { from, step, sources, target: Some(images[step.to.index()]) }
    }

    fn clause(&self, aligned: &Aligned<'_>) -> String {
        let (pays, costs) = match aligned.original.semiring {
            Semiring::MinPlus => ("pays", "costs"),
            Semiring::MaxPlus => ("earns", "earns"),
        };
        let its_state = |state| quoted(aligned.determinizer.state_name(state));
        let state = |state| quoted(aligned.original.state_name(state));
        let letter = quoted(aligned.letter_name(self.step.letter));
        let paid = aligned.show(self.step.weight);
        let sources = alternatives(self.sources.iter().copied().map(state).collect());

        let on_letter = |&source: &StateId| aligned.source().on(source, self.step.letter);
        let moves: Vec<Step> = self.sources.iter().flat_map(on_letter).copied().collect();
        let same_move = moves.iter().find(|step| Some(step.to) == self.target);
        let same_weight = moves.iter().filter(|step| step.weight == self.step.weight);
        let for_that_weight = alternatives(same_weight.map(|step| state(step.to)).collect());
        let mut weights: Vec<_> = moves.iter().map(|step| step.weight).collect();
        weights.sort_unstable_by_key(|&weight| aligned.original.signed(weight));
        let weights = alternatives(weights.into_iter().map(|w| aligned.show(w)).collect());

        if aligned.is_begin_marker(self.step.letter) {
            let start = format!("it {pays} {paid} for starting in {}", its_state(self.step.to));
            return match (same_move, self.target) {
                (Some(right), _) => {
                    format!("{start}, where that {costs} {}", aligned.show(right.weight))
                }
                (None, Some(target)) => {
                    format!("{start}, but the automaton cannot start in {}", state(target))
                }
                (None, None) => format!("{start}, where a start {costs} {weights}"),
            };
        }
        if aligned.is_marker(self.step.letter) {
            let end = format!("it {pays} {paid} for ending in {}", its_state(self.from));
            if moves.is_empty() {
                return format!("{end}, but the automaton cannot end in {sources}");
            }
            return format!("{end}, where ending in {sources} {costs} {weights}");
        }

        let transition = format!(
            "its transition from {} on {letter} to {} {pays} {paid}",
            its_state(self.from),
            its_state(self.step.to)
        );
        match (same_move, self.target) {
            (Some(right), _) => {
                let mispriced = format!(
                    "{transition}, where that move, from {sources} to {} in the automaton, {costs} {}",
                    state(right.to),
                    aligned.show(right.weight)
                );
                if for_that_weight.is_empty() {
                    return mispriced;
                }
                format!(
                    "{mispriced}. Its weight or its target is wrong: for {paid} the automaton goes to {for_that_weight}"
                )
            }
            (None, _) if moves.is_empty() => {
                format!("{transition}, but the automaton has no move on {letter} from {sources}")
            }
            (None, Some(target)) if !for_that_weight.is_empty() => format!(
                "{transition}, and has the wrong target. For {paid} the automaton goes from {sources} to {for_that_weight}, but {} stands for {}",
                its_state(self.step.to),
                state(target)
            ),
            (None, _) => format!(
                "{transition}, where a move on {letter} from {sources} in the automaton {costs} {weights}"
            ),
        }
    }
}
