//! The rules of the regret game with bound r, as the paper gives them before `lem:games-det`.
//!
//! Eve picks an initial state. Adam plays a letter after which some accepted word can still be
//! completed, Eve takes a transition on it, and so on. He may stop on any accepted word. He wins
//! if she cannot move, if he stops while her state does not accept, or if the word's value
//! exceeds her sum by more than r. She wins every other play.
//!
//! Picking an initial state earns its weight, and stopping earns the final weight. At a ratio, the
//! value and her sum are each multiplied by one of its terms before they are compared. Against an
//! algorithm, Eve has only the move that it makes.

use std::sync::Arc;

use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Machine, Ratio, StateId, Weight};
use crate::energy::Player;
use crate::games::common::words::Stranded;
use crate::games::common::{Move, Rules, Stage, View};
use crate::solve::Algorithm;

#[derive(Clone, Debug)]
pub struct Position {
    pub(super) automaton: Arc<Automaton>,
    pub(super) bound: Weight,
    pub(super) ratio: Ratio,
    pub(super) algorithm: Option<Algorithm>,
    /// Its state, once Eve has one.
    pub(super) memory: Option<StateId>,
    pub(super) phase: Phase,
    round: usize,
    pub(super) eve: Option<StateId>,
    /// The sum of her weights.
    pub(super) total: Weight,
    /// The best run to each state, on the letters that she has answered.
    pub(super) runs: Arc<[Run]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Start,
    Letter,
    Answer(LetterId),
    Over(RegretEnding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegretEnding {
    EmptyLanguage,
    /// Adam stopped, and the word's value is this much above Eve's sum.
    WithinBound(Weight),
    TooMuchRegret(Weight),
    Stranded(Stranded),
}

impl RegretEnding {
    fn winner(self) -> Player {
        match self {
            Self::EmptyLanguage | Self::WithinBound(_) => Player::Eve,
            Self::TooMuchRegret(_) | Self::Stranded(_) => Player::Adam,
        }
    }
}

impl Rules for Position {
    type PlayedOn = Automaton;

    fn start(automaton: &Arc<Automaton>, bound: Weight) -> Self {
        let runs: Arc<[Run]> = automaton.start_runs().into();
        let phase =
            if runs.is_empty() { Phase::Over(RegretEnding::EmptyLanguage) } else { Phase::Start };
        Self {
            automaton: automaton.clone(),
            bound,
            ratio: Ratio::ONE,
            algorithm: None,
            memory: None,
            phase,
            round: 0,
            eve: None,
            total: 0,
            runs,
        }
    }

    fn at_ratio(self, ratio: Ratio) -> Option<Self> {
        Some(Self { ratio, ..self })
    }

    fn against(self, algorithm: &Algorithm) -> Option<Self> {
        Some(Self { algorithm: Some(algorithm.clone()), ..self })
    }

    fn moves(&self) -> Vec<Move> {
        let machine = self.machine();
        if let Some(state) = self.dictated_state() {
            let only =
                if self.phase == Phase::Start { Move::Start(state) } else { Move::Take(state) };
            return vec![only];
        }
        match self.phase {
            Phase::Start => machine.initial.iter().copied().map(Move::Start).collect(),
            Phase::Letter => {
                let letters = machine.next_letters(&self.runs).into_iter().map(Move::Letter);
                let may_stop = self.value().is_some();
                letters.chain(may_stop.then_some(Move::Stop)).collect()
            }
            Phase::Answer(letter) => {
                machine.on(self.state(), letter).iter().map(|step| Move::Take(step.to)).collect()
            }
            Phase::Over(_) => Vec::new(),
        }
    }

    fn after(&self, played: Move) -> Self {
        let machine = self.machine();
        let mut next = self.clone();
        next.memory = self.next_memory().or(self.memory);
        next.phase = match (self.phase, played) {
            (Phase::Start, Move::Start(state)) => {
                next.eve = Some(state);
                next.total = self.automaton.ends.initial(state);
                Phase::Letter
            }
            (Phase::Letter, Move::Letter(letter))
                if machine.on(self.state(), letter).is_empty() =>
            {
                let stranded = Stranded::on_letter(&self.automaton, self.state(), letter);
                Phase::Over(RegretEnding::Stranded(stranded))
            }
            (Phase::Letter, Move::Letter(letter)) => Phase::Answer(letter),
            (Phase::Letter, Move::Stop) => Phase::Over(next.stop()),
            (Phase::Answer(letter), Move::Take(to)) => {
                next.total += machine.weight(self.state(), letter, to);
                next.runs = machine.advance(&self.runs, letter).into();
                next.eve = Some(to);
                next.round += 1;
                Phase::Letter
            }
            (phase, _) => unreachable!("{played:?} is not allowed at {phase:?}"),
        };
        next
    }

    fn arrow(&self, played: Move) -> Option<(StateId, StateId)> {
        if let Move::Take(to) = played { Some((self.eve?, to)) } else { None }
    }

    fn view(&self) -> View<'_> {
        let stage = match self.phase {
            Phase::Start => Stage::Start(Player::Eve),
            Phase::Letter => Stage::Letter,
            Phase::Answer(letter) => Stage::Answer(letter),
            Phase::Over(ending) => Stage::Over(ending.winner()),
        };
        View {
            eve: self.eve,
            memory: self.memory,
            total: self.total,
            energy: Some(self.energy()),
            runs: &self.runs,
            ..View::bare(stage, self.round)
        }
    }
}

impl Position {
    /// Adam stops, and the final weights count.
    fn stop(&mut self) -> RegretEnding {
        let Some(last) = self.automaton.ending(self.state()) else {
            return RegretEnding::Stranded(Stranded::DoesNotAccept(self.state()));
        };
        let value = self.value().unwrap_or(0);
        self.total += last;
        self.runs = self.automaton.ended(&self.runs).into();
        let regret = self.lag(value, self.total);
        if regret > self.bound {
            RegretEnding::TooMuchRegret(regret)
        } else {
            RegretEnding::WithinBound(regret)
        }
    }

    /// Where Eve must go, if she follows an algorithm and it is her turn.
    fn dictated_state(&self) -> Option<StateId> {
        self.algorithm.as_ref()?.image(self.next_memory()?)
    }

    /// Where the algorithm goes, if Eve follows one and it is her turn.
    fn next_memory(&self) -> Option<StateId> {
        let algorithm = self.algorithm.as_ref()?;
        match self.phase {
            Phase::Start => algorithm.start(),
            Phase::Answer(letter) => algorithm.next(self.memory?, letter),
            Phase::Letter | Phase::Over(_) => None,
        }
    }

    /// How far a sum of Eve's is behind one of Adam's.
    pub(super) fn lag(&self, his: Weight, hers: Weight) -> Weight {
        let (eve, adam) = self.ratio.factors(&self.automaton);
        adam * his - eve * hers
    }

    /// r less Eve's lag behind the best run so far. The rules never check it.
    pub(super) fn energy(&self) -> Weight {
        if self.eve.is_none() {
            return self.bound;
        }
        let (_, best) = runs::range(&self.runs);
        self.bound - self.lag(best, self.total)
    }

    /// The value of the word so far, if it is accepted.
    pub(super) fn value(&self) -> Option<Weight> {
        self.automaton.best_ending(&self.runs)
    }

    /// Eve's state, once she has one.
    pub(super) fn state(&self) -> StateId {
        self.eve.unwrap_or_default()
    }

    pub(super) fn machine(&self) -> &Machine {
        self.automaton.plain_part()
    }
}
