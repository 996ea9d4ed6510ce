//! The rules of the Joker game with credit c, as the paper gives them before
//! `lem:joker-nec-regret`, with step ⋆ corrected.
//!
//! Eve picks an initial state p, then Adam an initial state q, and the energy starts at c. In a
//! round he names a letter that p or q can read, she takes a transition from p, and he takes one
//! from q. With a joker he takes one from p instead, and the energy first returns to c. Her weight
//! is added and his subtracted. He wins if she cannot move. At the start and after each
//! round, he also wins if the energy is below 0, or if q accepts and p does not. She wins every other
//! play.
//!
//! Initial weights count like those of a round. With final weights, accepting matters only in a
//! last round, which Adam begins by stopping and in which those weights count.

use std::sync::Arc;

use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Machine, StateId, Weight};
use crate::energy::Player;
use crate::games::common::words::Stranded;
use crate::games::common::{Move, Rules, Stage, View};

#[derive(Clone, Debug)]
pub struct Position {
    pub(super) automaton: Arc<Automaton>,
    pub(super) credit: Weight,
    pub(super) phase: Phase,
    pub(super) round: usize,
    pub(super) eve: Option<StateId>,
    pub(super) adam: Option<StateId>,
    /// As it stood after the last whole round.
    pub(super) energy: Weight,
    /// The sum of Eve's weights, which only the screen needs.
    pub(super) total: Weight,
    pub(super) has_stopped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Start(Player),
    Letter,
    Answer(LetterId),
    /// Adam's transition, after Eve has left `from` and gained `gain`.
    Reply {
        letter: LetterId,
        from: StateId,
        gain: Weight,
    },
    Over(JokerEnding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JokerEnding {
    EmptyLanguage,
    OutOfLetters,
    /// Eve got through the last round.
    Stopped,
    /// The energy fell to this.
    Drained(Weight),
    Stranded(Stranded),
}

impl JokerEnding {
    fn winner(self) -> Player {
        match self {
            Self::EmptyLanguage | Self::OutOfLetters | Self::Stopped => Player::Eve,
            Self::Drained(_) | Self::Stranded(_) => Player::Adam,
        }
    }
}

impl Rules for Position {
    type PlayedOn = Automaton;

    fn start(automaton: &Arc<Automaton>, credit: Weight) -> Self {
        let empty = automaton.useful_part().initial.is_empty();
        let phase =
            if empty { Phase::Over(JokerEnding::EmptyLanguage) } else { Phase::Start(Player::Eve) };
        Self {
            automaton: automaton.clone(),
            credit,
            phase,
            round: 0,
            eve: None,
            adam: None,
            energy: credit,
            total: 0,
            has_stopped: false,
        }
    }

    fn moves(&self) -> Vec<Move> {
        let machine = self.machine();
        let (p, q) = self.pair();
        let targets = |from, letter| machine.on(from, letter).iter().map(|step| step.to);
        match self.phase {
            Phase::Start(_) => machine.initial.iter().copied().map(Move::Start).collect(),
            Phase::Letter => {
                let tokens = [Run::new(p, 0), Run::new(q, 0)];
                let may_stop =
                    self.automaton.markers().end && machine.best_accepting(&tokens).is_some();
                machine
                    .next_letters(&tokens)
                    .into_iter()
                    .map(Move::Letter)
                    .chain(may_stop.then_some(Move::Stop))
                    .collect()
            }
            Phase::Answer(letter) => targets(p, letter).map(Move::Take).collect(),
            Phase::Reply { letter, from, .. } => {
                let jokers = targets(from, letter).map(Move::Joker);
                targets(q, letter).map(Move::Take).chain(jokers).collect()
            }
            Phase::Over(_) => Vec::new(),
        }
    }

    fn after(&self, played: Move) -> Self {
        let machine = self.machine();
        let (p, q) = self.pair();
        let mut next = self.clone();
        next.phase = match (self.phase, played) {
            (Phase::Start(Player::Eve), Move::Start(state)) => {
                next.eve = Some(state);
                next.total = self.automaton.ends.initial(state);
                Phase::Start(Player::Adam)
            }
            (Phase::Start(Player::Adam), Move::Start(state)) => {
                next.adam = Some(state);
                next.energy += self.total - self.automaton.ends.initial(state);
                next.between_rounds()
            }
            (Phase::Letter, Move::Stop) => Phase::Over(next.play_last_round()),
            (Phase::Letter, Move::Letter(letter)) if machine.on(p, letter).is_empty() => {
                Phase::Over(JokerEnding::Stranded(Stranded::on_letter(&self.automaton, p, letter)))
            }
            (Phase::Letter, Move::Letter(letter)) => Phase::Answer(letter),
            (Phase::Answer(letter), Move::Take(to)) => {
                let gain = machine.weight(p, letter, to);
                next.eve = Some(to);
                next.total += gain;
                Phase::Reply { letter, from: p, gain }
            }
            (Phase::Reply { letter, from, gain }, Move::Take(to) | Move::Joker(to)) => {
                if played.resets() {
                    next.energy = self.credit;
                }
                let source = if played.resets() { from } else { q };
                next.energy += gain - machine.weight(source, letter, to);
                next.adam = Some(to);
                next.round += 1;
                next.between_rounds()
            }
            (phase, _) => unreachable!("{played:?} is not allowed at {phase:?}"),
        };
        next
    }

    fn arrow(&self, played: Move) -> Option<(StateId, StateId)> {
        match (self.phase, played) {
            (Phase::Answer(_), Move::Take(to)) => Some((self.eve?, to)),
            (Phase::Reply { .. }, Move::Take(to)) => Some((self.adam?, to)),
            (Phase::Reply { from, .. }, Move::Joker(to)) => Some((from, to)),
            _ => None,
        }
    }

    fn view(&self) -> View<'_> {
        let stage = match self.phase {
            Phase::Start(player) => Stage::Start(player),
            Phase::Letter => Stage::Letter,
            Phase::Answer(letter) => Stage::Answer(letter),
            Phase::Reply { letter, .. } => Stage::Reply(letter),
            Phase::Over(ending) => Stage::Over(ending.winner()),
        };
        View {
            eve: self.eve,
            adam: self.adam,
            total: self.total,
            energy: Some(self.energy),
            ..View::bare(stage, self.round)
        }
    }
}

impl Position {
    /// Adam stops, and the final weights count.
    fn play_last_round(&mut self) -> JokerEnding {
        let (p, q) = self.pair();
        self.has_stopped = true;
        let Some(hers) = self.automaton.ending(p) else {
            return JokerEnding::Stranded(Stranded::DoesNotAccept(p));
        };
        self.total += hers;
        // If only she accepts, all that he has is a joker onto her own run.
        if let Some(his) = self.automaton.ending(q) {
            self.energy += hers - his;
        }
        if self.energy < 0 { JokerEnding::Drained(self.energy) } else { JokerEnding::Stopped }
    }

    fn between_rounds(&self) -> Phase {
        // Here the final weights are transitions, and no state but the last accepts.
        let machine = self.automaton.useful_part();
        let (p, q) = self.pair();
        if self.energy < 0 {
            Phase::Over(JokerEnding::Drained(self.energy))
        } else if machine.accepts(q) && !machine.accepts(p) {
            Phase::Over(JokerEnding::Stranded(Stranded::DoesNotAccept(p)))
        } else if machine.from(p).is_empty() && machine.from(q).is_empty() {
            Phase::Over(JokerEnding::OutOfLetters)
        } else {
            Phase::Letter
        }
    }

    /// Eve's state and Adam's, once they have them.
    pub(super) fn pair(&self) -> (StateId, StateId) {
        (self.eve.unwrap_or_default(), self.adam.unwrap_or_default())
    }

    pub(super) fn machine(&self) -> &Machine {
        self.automaton.plain_part()
    }
}
