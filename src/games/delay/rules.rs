//! The rules of the delay game with bound k. Eve's windows are the states of the paper's P(δₖ(N)),
//! so her winning strategies are its k-delay determinizers (`pro:k-to-zero-delay`).
//!
//! Adam plays letters as in the regret game, and Eve answers each with an integer, her output. A
//! run's delay is its sum less her total. Her window starts with the initial states at 0. After
//! an output it holds, for each state, the best delay of a run that continues from the previous
//! window, unless that is outside -k..k. An empty window loses. When Adam stops on an accepted
//! word, her total must be its value, and her window must hold an accepting state at delay 0.
//!
//! With initial weights she first gives an output for those. With final weights she gives one when
//! he stops, and since it must bring her total to the word's value, it is made for her.

use std::sync::Arc;

use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Machine, StateId, Weight};
use crate::energy::Player;
use crate::games::common::words::Unread;
use crate::games::common::{LARGEST_BOUND, Move, Rules, Stage, View};

/// With more outputs than this, only those that make a difference are listed.
const MOST_OUTPUTS: Weight = 24;

#[derive(Clone, Debug)]
pub struct Position {
    pub(super) automaton: Arc<Automaton>,
    pub(super) k: Weight,
    pub(super) phase: Phase,
    round: usize,
    /// The sum of Eve's outputs.
    pub(super) total: Weight,
    /// The best run to each state, on the letters that she has answered.
    pub(super) runs: Arc<[Run]>,
    /// The runs that are still in her window, with their delays.
    pub(super) window: Arc<[Run]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Letter,
    Output(LetterId),
    Over(DelayEnding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayEnding {
    EmptyLanguage,
    /// Adam stopped on a word of this value, and Eve's total and window are right.
    Exact(Weight),
    /// No run in the window goes on with this letter, so every output would empty it.
    Stuck(Unread),
    EmptyWindow,
    WrongTotal {
        value: Weight,
        total: Weight,
    },
    BestRunLost,
}

impl DelayEnding {
    pub(super) fn winner(self) -> Player {
        match self {
            Self::EmptyLanguage | Self::Exact(_) => Player::Eve,
            Self::Stuck(_) | Self::EmptyWindow | Self::WrongTotal { .. } | Self::BestRunLost => {
                Player::Adam
            }
        }
    }
}

impl Rules for Position {
    type PlayedOn = Automaton;

    fn start(automaton: &Arc<Automaton>, k: Weight) -> Self {
        let runs: Arc<[Run]> = automaton.useful_part().start_runs().into();
        let phase = if runs.is_empty() {
            Phase::Over(DelayEnding::EmptyLanguage)
        } else if automaton.markers().begin {
            Phase::Output(automaton.begin_marker())
        } else {
            Phase::Letter
        };
        Self {
            automaton: automaton.clone(),
            k,
            phase,
            round: 0,
            total: 0,
            window: runs.clone(),
            runs,
        }
    }

    fn moves(&self) -> Vec<Move> {
        match self.phase {
            Phase::Letter => {
                let letters = self.automaton.plain_part().next_letters(&self.runs);
                let may_stop = self.automaton.best_ending(&self.runs).is_some();
                letters
                    .into_iter()
                    .map(Move::Letter)
                    .chain(may_stop.then_some(Move::Stop))
                    .collect()
            }
            Phase::Output(letter) => self.outputs(letter).into_iter().map(Move::Output).collect(),
            Phase::Over(_) => Vec::new(),
        }
    }

    fn allows(&self, candidate: Move) -> bool {
        match (self.phase, candidate) {
            (Phase::Output(_), Move::Output(output)) => {
                output.unsigned_abs() <= 4 * LARGEST_BOUND as u64
            }
            _ => self.moves().contains(&candidate),
        }
    }

    fn after(&self, played: Move) -> Self {
        let machine = self.machine();
        let mut next = self.clone();
        next.phase = match (self.phase, played) {
            (Phase::Letter, Move::Letter(letter)) => {
                let states = self.window.iter().map(|run| run.state);
                if states.clone().any(|state| !machine.on(state, letter).is_empty()) {
                    Phase::Output(letter)
                } else {
                    Phase::Over(DelayEnding::Stuck(Unread::by(&self.automaton, states, letter)))
                }
            }
            (Phase::Letter, Move::Stop) => {
                if self.automaton.markers().end
                    && let Some(value) = self.automaton.best_ending(&self.runs)
                {
                    next.answer(self.automaton.end_marker(), value - self.total);
                }
                Phase::Over(next.on_stop())
            }
            (Phase::Output(letter), Move::Output(output)) => {
                next.answer(letter, self.automaton.signed(output));
                if next.window.is_empty() {
                    Phase::Over(DelayEnding::EmptyWindow)
                } else {
                    Phase::Letter
                }
            }
            (phase, _) => unreachable!("{played:?} is not allowed at {phase:?}"),
        };
        next
    }

    fn arrow(&self, _: Move) -> Option<(StateId, StateId)> {
        None
    }

    fn view(&self) -> View<'_> {
        let stage = match self.phase {
            Phase::Letter => Stage::Letter,
            Phase::Output(letter) => Stage::Output(letter),
            Phase::Over(ending) => Stage::Over(ending.winner()),
        };
        View {
            total: self.total,
            runs: &self.runs,
            window: Some(&self.window),
            ..View::bare(stage, self.round)
        }
    }
}

impl Position {
    fn answer(&mut self, letter: LetterId, output: Weight) {
        let mut window = self.machine().advance(&self.window, letter);
        runs::lower(&mut window, output);
        window.retain(|run| run.weight().abs() <= self.k);
        self.window = window.into();
        self.runs = self.machine().advance(&self.runs, letter).into();
        self.total += output;
        if !self.automaton.is_marker(letter) {
            self.round += 1;
        }
    }

    /// The ending if Adam stops on the word so far, which is accepted.
    pub(super) fn on_stop(&self) -> DelayEnding {
        let value = self.value().unwrap_or(0);
        let on_time = |run: &Run| self.machine().accepts(run.state) && run.weight() == 0;
        if value != self.total {
            DelayEnding::WrongTotal { value, total: self.total }
        } else if self.window.iter().any(on_time) {
            DelayEnding::Exact(value)
        } else {
            DelayEnding::BestRunLost
        }
    }

    /// Outputs that keep some run, in the automaton's own signs: at least one for each set of
    /// runs that can be kept.
    fn outputs(&self, letter: LetterId) -> Vec<Weight> {
        let continued = self.machine().advance(&self.window, letter);
        let k = self.k;
        let (lowest, highest) = runs::range(&continued);
        let mut outputs: Vec<Weight> = if highest - lowest + 2 * k <= MOST_OUTPUTS {
            (lowest - k..=highest + k).collect()
        } else {
            // A run is kept from k below its delay to k above it.
            let offsets = [-k - 1, -k, 0, k, k + 1];
            let edges = continued.iter().flat_map(|run| offsets.iter().map(|by| run.weight() + by));
            edges.chain([lowest.midpoint(highest)]).collect()
        };
        outputs.retain(|output| continued.iter().any(|run| (run.weight() - output).abs() <= k));
        for output in &mut outputs {
            *output = self.automaton.signed(*output);
        }
        outputs.sort_unstable();
        outputs.dedup();
        outputs
    }

    /// The value of the word so far, if Eve's total must be that now.
    pub(super) fn value(&self) -> Option<Weight> {
        self.machine().best_accepting(&self.runs)
    }

    pub(super) fn machine(&self) -> &Machine {
        self.automaton.useful_part()
    }
}
