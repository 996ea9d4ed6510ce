//! The windows of the delay game, up to a shift.
//!
//! Eve's next output can undo any shift, so only a window's shape matters, and an output
//! matters only through the runs that it keeps. That leaves her at most two choices for each
//! run, whatever k is.
//!
//! These are the states of P(δₖ(N)) that matter (`lem:subset-construction`, `lem:delay-construction`).

use std::ops::Range;

use crate::automaton::runs::{self, Run, SetTable};
use crate::automaton::{Machine, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted, Meter};
use crate::energy::INFINITE;
use crate::solve::common::leads::Leads;
use crate::solve::common::two_runs::{Pair, TwoRunGame, Variant};

/// A run is forgotten only when it is strictly beaten: one that ties may be the only best
/// run that stays within the window.
pub const STRICTLY: Weight = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputChoices {
    /// Only those that keep a maximal set of runs, which is enough to decide the game.
    Sensible,
    /// Also those that a person might try.
    Careless,
}

/// Shifts a window so that its best accepting run, or else its middle, is at 0.
/// Returns the shift, which is the output that leads to it.
pub fn centre(source: &Machine, window: &mut [Run]) -> Weight {
    let (lowest, highest) = runs::range(window);
    let output = source.best_accepting(window).unwrap_or((lowest + highest).div_euclid(2));
    runs::lower(window, output);
    output
}

/// Eve's outputs as a nondeterministic automaton on windows.
#[derive(Debug)]
pub struct Windows {
    pub sets: SetTable,
    pub machine: Machine,
    /// Runs that fall out on a step, by its position, with their delays after it.
    losses: Vec<(u32, Run)>,
    /// The least larger k that gives other windows.
    pub next_k: Weight,
    _meter: Meter,
}

impl Windows {
    pub fn explore(
        source: &Machine,
        leads: &Leads,
        (start, k): (&[Run], Weight),
        outputs: OutputChoices,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut meter = budget.meter("exploring delay windows");
        let mut sets = SetTable::default();
        let mut machine = Machine::rooted();
        let mut losses = Vec::new();
        let mut next_k = INFINITE;
        let mut continued = Vec::new();
        let mut next = Vec::new();
        let mut kept = Vec::new();
        let mut steps = Vec::new();
        let mut choices = Vec::new();

        sets.intern(start);
        while machine.len() < sets.len() {
            let window = sets.get(StateId::new(machine.len()));
            let accepting = window.iter().any(|run| source.accepts(run.state));
            source.advance_all(window, &mut continued);
            for on_letter in continued.chunk_by(|a, b| a.letter == b.letter) {
                next.clear();
                next.extend(on_letter.iter().map(|step| Run::new(step.to, step.weight)));
                leads.prune(&mut next, STRICTLY);
                match only_frame(source, &next, k, outputs, &mut next_k) {
                    Some(frame) => choices.push(frame),
                    None => choices.extend(frames(&next, k, outputs, &mut next_k)),
                }
                for frame in choices.drain(..) {
                    kept.clear();
                    kept.extend(next.iter().filter(|run| frame.contains(&run.weight())));
                    let weight = centre(source, &mut kept);
                    let position = (machine.steps().len() + steps.len()) as u32;
                    for run in next.iter().filter(|run| !frame.contains(&run.weight())) {
                        let lost = Run::new(run.state, run.weight() - weight);
                        if !leads.outruns(&kept, lost) {
                            losses.push((position, lost));
                        }
                    }
                    steps.push(Step {
                        letter: on_letter[0].letter,
                        to: sets.intern(&kept),
                        weight,
                    });
                    meter.work(next.len())?;
                    meter.hold(sets.len(), sets.bytes() + machine.bytes() + 16 * losses.len())?;
                }
            }
            machine.push_state(accepting, steps.drain(..));
        }
        Ok(Self { sets, machine, losses, next_k, _meter: meter })
    }

    /// Eve's windows against single runs: those that fall out, and `more` from the start.
    pub fn against_runs(
        &self,
        source: &Machine,
        more: &[Run],
        budget: &Budget,
    ) -> Result<TwoRunGame, Exhausted> {
        let fallen = self.losses.iter().map(|&(at, run)| (self.target(at), run.state));
        let roots = more.iter().map(|run| (StateId::new(0), run.state)).chain(fallen);
        TwoRunGame::new(
            (&self.machine, source),
            Variant::EveFirst,
            roots,
            "solving the delay game",
            budget,
        )
    }

    pub fn drops_runs(&self) -> bool {
        !self.losses.is_empty()
    }

    fn target(&self, step: u32) -> StateId {
        self.machine.steps()[step as usize].to
    }

    /// For each step, whether the window after it makes up for every run that it drops.
    pub fn harmless_steps(&self, need: impl Fn(Pair) -> Weight) -> Vec<bool> {
        let mut harmless = vec![true; self.machine.steps().len()];
        for &(at, run) in &self.losses {
            if need((self.target(at), run.state)) > -run.weight() {
                harmless[at as usize] = false;
            }
        }
        harmless
    }
}

/// The range of weights that Eve's output keeps, if she has no choice. Lowers `next_k` to where it
/// would differ.
fn only_frame(
    source: &Machine,
    next: &[Run],
    k: Weight,
    outputs: OutputChoices,
    next_k: &mut Weight,
) -> Option<Range<Weight>> {
    if let Some(value) = source.best_accepting(next) {
        // Adam could stop here, so the output is forced.
        let beyond = next.iter().map(|run| (run.weight() - value).abs()).filter(|&gap| gap > k);
        *next_k = beyond.fold(*next_k, Weight::min);
        return Some(value - k..value + k + 1);
    }
    let (lowest, highest) = runs::range(next);
    let keeps_all =
        outputs == OutputChoices::Sensible && !next.is_empty() && highest - lowest <= 2 * k;
    keeps_all.then_some(lowest..highest + 1)
}

/// The ranges of weights that an output can keep where no run accepts. Lowers `next_k` likewise.
fn frames(
    next: &[Run],
    k: Weight,
    outputs: OutputChoices,
    next_k: &mut Weight,
) -> Vec<Range<Weight>> {
    let mut weights: Vec<Weight> = next.iter().map(|run| run.weight()).collect();
    weights.sort_unstable();
    weights.dedup();
    let covered = |low: Weight| {
        weights.partition_point(|&w| w < low)..weights.partition_point(|&w| w <= low + 2 * k)
    };
    let mut spans: Vec<Range<usize>> = weights.iter().map(|&low| covered(low)).collect();
    for span in spans.iter().filter(|span| span.end < weights.len()) {
        *next_k = (*next_k).min((weights[span.end] - weights[span.start] + 1) / 2);
    }
    match outputs {
        OutputChoices::Sensible => spans.dedup_by_key(|span| span.end),
        OutputChoices::Careless => {
            spans.extend(weights.iter().flat_map(|&w| [covered(w + 1), covered(w - 2 * k)]));
            spans.retain(|span| !span.is_empty());
            spans.sort_unstable_by_key(|span| (span.start, span.end));
            spans.dedup();
        }
    }
    spans.into_iter().map(|span| weights[span.start]..weights[span.end - 1] + 1).collect()
}
