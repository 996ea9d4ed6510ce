//! A stretch of play, as a game sees it.

use super::rules::{Move, Rules};
use super::voice::{Fact, Voice};
use crate::automaton::{Automaton, LetterId, StateId, Transition};
use crate::energy::Player;

#[derive(Debug)]
pub struct Line<'a, P> {
    /// One more than there are moves.
    pub positions: &'a [P],
    pub moves: &'a [Move],
}

impl<P> Clone for Line<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Line<'_, P> {}

impl<'a, P: Rules> Line<'a, P> {
    /// `positions` may go on beyond the last of `moves`.
    pub fn new(positions: &'a [P], moves: &'a [Move]) -> Self {
        Self { positions: &positions[..=moves.len()], moves }
    }

    pub fn first(self) -> &'a P {
        &self.positions[0]
    }

    pub fn last(self) -> &'a P {
        &self.positions[self.moves.len()]
    }

    /// The part that follows the first `moves`.
    pub fn since(self, moves: usize) -> Self {
        Self { positions: &self.positions[moves..], moves: &self.moves[moves..] }
    }

    /// Each move with the position before it.
    pub fn steps(self) -> impl DoubleEndedIterator<Item = (&'a P, Move)> + ExactSizeIterator {
        self.positions.iter().zip(self.moves.iter().copied())
    }

    /// All letters played, including one that Eve has yet to answer.
    pub fn word(self) -> Vec<LetterId> {
        let letter =
            |&played: &Move| if let Move::Letter(letter) = played { Some(letter) } else { None };
        self.moves.iter().filter_map(letter).collect()
    }

    /// The stretches that lead to the end from an earlier round with the tokens where they
    /// are now, the shortest first. There are none in the middle of a round.
    pub fn returns(self) -> impl Iterator<Item = Self> {
        let now = self.last().view();
        let earlier = if now.begins_round() { self.moves.len() } else { 0 };
        (0..earlier).rev().map(move |at| self.since(at)).filter(move |stretch| {
            let then = stretch.first().view();
            then.begins_round() && then.states() == now.states()
        })
    }
}

/// A move with what is needed to describe it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Played {
    pub played: Move,
    pub player: Option<Player>,
    /// Rounds completed before it.
    pub round: usize,
    pub arrow: Option<(StateId, StateId)>,
    pub letter: Option<LetterId>,
}

impl Played {
    pub fn at(position: &impl Rules, played: Move) -> Self {
        let view = position.view();
        Self {
            played,
            player: view.turn(),
            round: view.round,
            arrow: position.arrow(played),
            letter: view.letter(),
        }
    }

    pub fn transition(&self, automaton: &Automaton) -> Option<Transition> {
        let (from, to) = self.arrow?;
        let step = automaton.machine.on(from, self.letter?).iter().find(|step| step.to == to)?;
        Some(automaton.transition(from, *step))
    }

    /// For a narrow list: without the source, and with names of at most `width` cells.
    pub fn narrowly(&self, voice: &Voice<'_>, width: usize) -> String {
        self.describe(
            voice,
            |state| crate::text::elide(&voice.state(state), width).into(),
            |_| String::new(),
        )
    }

    fn describe(
        &self,
        voice: &Voice<'_>,
        name: impl Fn(StateId) -> String,
        source: impl Fn(StateId) -> String,
    ) -> String {
        let arrow = match self.arrow {
            Some((from, to)) => format!("{}{} {}", source(from), voice.arrows.sign(), name(to)),
            None => String::new(),
        };
        let transition = voice.subject.automaton().and_then(|automaton| self.transition(automaton));
        let weight = voice.number(transition.map_or(0, |transition| transition.weight));
        match self.played {
            Move::Start(state) => match voice.subject.automaton() {
                Some(automaton) if automaton.markers().begin => {
                    let weight = voice.weight(automaton.ends.initial(state));
                    format!("start at {} ({weight})", name(state))
                }
                _ => format!("start at {}", name(state)),
            },
            Move::Letter(letter) => voice.letter(letter).into(),
            Move::Take(_) => format!("{arrow} ({weight})"),
            Move::Joker(_) => format!("joker {arrow} ({weight})"),
            Move::Output(output) => format!("output {}", voice.number(output)),
            Move::Stop => "stop".into(),
            Move::Follow(edge) => format!("{arrow} ({})", edge.label(voice.subject.unit())),
        }
    }
}

impl Fact for Played {
    fn words(&self, voice: &Voice<'_>) -> String {
        self.describe(
            voice,
            |state| voice.state(state).into(),
            |from| format!("{} ", voice.state(from)),
        )
    }
}
