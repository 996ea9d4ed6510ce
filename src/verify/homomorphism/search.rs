//! Backtracking over the possible images of each state, kept consistent along every transition.

use super::Images;
use crate::automaton::{Grouped, LetterId, StateId, Step, Weight};
use crate::budget::{Exhausted, Meter};
use crate::verify::align::Aligned;
use crate::verify::product::ShortestPaths;

/// A search with an excuse only words a refusal, so it gives up after this many steps.
const MOST_WORK_ON_EXCUSES: u64 = 20_000_000;

/// A transition of the determinizer that need not fit, to see whether all the others do.
#[derive(Clone, Copy)]
pub struct Excuse {
    pub from: StateId,
    pub letter: LetterId,
    /// If not, it must still be a move of the original, whatever that weighs.
    pub covers_target: bool,
}

pub enum SearchOutcome {
    Found(Images),
    /// There is no homomorphism, and this state was the first to be left without an image.
    FailedAt(StateId),
}

/// A state that was given its first option.
struct Guess {
    /// Its position in the order of the shortest paths.
    position: usize,
    /// How long the trail was before.
    trail_length: usize,
}

pub struct ImageSearch<'a> {
    aligned: &'a Aligned<'a>,
    order: &'a [StateId],
    excuse: Option<Excuse>,
    incoming: Grouped<(StateId, LetterId, Weight)>,
    /// For each state, the images that it may still have, sorted.
    options: Vec<Vec<StateId>>,
    /// Earlier options, for going back.
    trail: Vec<(StateId, Vec<StateId>)>,
    meter: &'a mut Meter,
}

impl<'a> ImageSearch<'a> {
    pub fn new(
        aligned: &'a Aligned<'a>,
        paths: &'a ShortestPaths,
        excuse: Option<Excuse>,
        meter: &'a mut Meter,
    ) -> Result<Self, Exhausted> {
        let source = aligned.source();
        let candidate = &aligned.candidate;
        let incoming = Grouped::new(candidate.len(), || {
            let steps = candidate.sourced_steps();
            steps.map(|(from, step)| (step.to.index(), (from, step.letter, step.weight)))
        });
        let options = vec![Vec::new(); candidate.len()];
        let order = &paths.order;
        let mut search =
            Self { aligned, order, excuse, incoming, options, trail: Vec::new(), meter };

        // A state's first options are those that the shortest path to it allows.
        let mut bytes = 0;
        for &state in order {
            let mut options = match paths.came_from[state.index()] {
                None => source.initial.clone(),
                Some((from, step)) if search.is_free(from, &step) => source.states().collect(),
                Some((from, step)) => {
                    let images = search.options[from.index()].iter();
                    images.flat_map(|&image| search.targets(from, &step, image)).collect()
                }
            };
            search.work(options.len())?;
            if candidate.accepts(state) {
                options.retain(|&image| source.accepts(image));
            }
            options.sort_unstable();
            options.dedup();
            bytes += 64 + 16 * options.len();
            search.meter.hold(0, bytes)?;
            search.options[state.index()] = options;
        }
        Ok(search)
    }

    fn work(&mut self, steps: usize) -> Result<(), Exhausted> {
        if self.excuse.is_some() && self.meter.spent() > MOST_WORK_ON_EXCUSES {
            return Err(Exhausted::Time);
        }
        self.meter.work(steps)
    }

    fn excuse_for(&self, from: StateId, step: &Step) -> Option<Excuse> {
        self.excuse.filter(|excuse| excuse.from == from && excuse.letter == step.letter)
    }

    /// Whether the step puts no condition at all on the images.
    fn is_free(&self, from: StateId, step: &Step) -> bool {
        self.excuse_for(from, step).is_some_and(|excuse| excuse.covers_target)
    }

    /// The images that the step allows for its target, if `from` stands for `image`.
    fn targets(
        &self,
        from: StateId,
        step: &Step,
        image: StateId,
    ) -> impl Iterator<Item = StateId> + use<'a> {
        let is_excused = self.excuse_for(from, step).is_some();
        let weight = step.weight;
        let moves = self.aligned.source().on(image, step.letter).iter();
        moves.filter(move |other| is_excused || other.weight == weight).map(|other| other.to)
    }

    fn narrow(&mut self, state: StateId, kept: Vec<StateId>, changed: &mut Vec<StateId>) {
        if kept.len() < self.options[state.index()].len() {
            let earlier = std::mem::replace(&mut self.options[state.index()], kept);
            self.trail.push((state, earlier));
            changed.push(state);
        }
    }

    /// The options at the two ends of a step that have a partner at the other end.
    fn supported(&self, from: StateId, step: &Step) -> (Vec<StateId>, Vec<StateId>) {
        let mut sources = Vec::new();
        let mut targets = Vec::new();
        for &image in &self.options[from.index()] {
            for to in self.targets(from, step, image) {
                let fits = if from == step.to {
                    to == image
                } else {
                    self.options[step.to.index()].binary_search(&to).is_ok()
                };
                if fits {
                    sources.push(image);
                    targets.push(to);
                }
            }
        }
        sources.dedup();
        targets.sort_unstable();
        targets.dedup();
        (sources, targets)
    }

    /// Returns a state that is left with no image, if there is one.
    fn propagate(&mut self, mut changed: Vec<StateId>) -> Result<Option<StateId>, Exhausted> {
        let mut touching = Vec::new();
        while let Some(state) = changed.pop() {
            touching.clear();
            for &(from, letter, weight) in self.incoming.get(state.index()) {
                touching.push((from, Step { letter, to: state, weight }));
            }
            for &step in self.aligned.candidate.from(state) {
                touching.push((state, step));
            }

            for &(from, step) in &touching {
                if self.is_free(from, &step) {
                    continue;
                }
                self.work(self.options[from.index()].len())?;
                let (sources, targets) = self.supported(from, &step);
                if sources.is_empty() {
                    return Ok(Some(from));
                }
                self.narrow(from, sources, &mut changed);
                self.narrow(step.to, targets, &mut changed);
            }
        }
        Ok(None)
    }

    pub fn run(mut self) -> Result<SearchOutcome, Exhausted> {
        let order = self.order;
        if let Some(&state) = order.iter().find(|state| self.options[state.index()].is_empty()) {
            return Ok(SearchOutcome::FailedAt(state));
        }

        let mut changed = order.to_vec();
        let mut guesses: Vec<Guess> = Vec::new();
        let mut first_failure = None;
        // Every state before this position has one option left.
        let mut position = 0;
        loop {
            let failure = self.propagate(changed)?;
            let kept = if let Some(state) = failure {
                let blamed = *first_failure.get_or_insert(state);
                let Some(guess) = guesses.pop() else { return Ok(SearchOutcome::FailedAt(blamed)) };
                for (state, earlier) in self.trail.drain(guess.trail_length..).rev() {
                    self.options[state.index()] = earlier;
                }
                position = guess.position;
                self.options[order[position].index()][1..].to_vec()
            } else {
                let is_open = |&at: &usize| self.options[order[at].index()].len() > 1;
                let Some(open) = (position..order.len()).find(is_open) else {
                    return Ok(SearchOutcome::Found(self.options.concat()));
                };
                position = open;
                guesses.push(Guess { position, trail_length: self.trail.len() });
                self.options[order[position].index()][..1].to_vec()
            };
            changed = Vec::new();
            self.narrow(order[position], kept, &mut changed);
        }
    }
}
