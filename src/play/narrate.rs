//! Moves and rules in words.

use std::fmt::Display;

use super::{Game, GameKind, Move, Phase, Play, Position};
use crate::automaton::{Semiring, StateId, Transition};
use crate::energy::Player;
use crate::text::elide;

impl Game {
    /// Such as "Regret game, r = 1".
    pub(crate) fn title(&self) -> String {
        format!("{} game, {} = {}", self.kind.title(), self.kind.symbol(), self.bound)
    }

    /// The states that a move goes between, if it moves a token.
    pub(crate) fn path(position: &Position, played: Move) -> Option<(StateId, StateId)> {
        match (position.phase, played) {
            (Phase::Reply { from, .. }, Move::Joker(to)) => Some((from, to)),
            (Phase::Reply { .. }, Move::Take(to)) => Some((position.adam?, to)),
            (_, Move::Take(to)) => Some((position.eve?, to)),
            (_, Move::Follow(edge)) => Some((position.eve?, edge.to)),
            _ => None,
        }
    }

    pub(super) fn transition(&self, position: &Position, played: Move) -> Option<Transition> {
        let (Phase::Answer(letter) | Phase::Reply { letter, .. }) = position.phase else {
            return None;
        };
        let (automaton, (from, to)) = (self.automaton()?, Self::path(position, played)?);
        let step = automaton.machine.on(from, letter).iter().find(|step| step.to == to)?;
        Some(automaton.transition(from, *step))
    }

    pub(crate) fn describe(&self, position: &Position, played: Move) -> String {
        let label = |state| self.subject.label(state).into_owned();
        self.describe_with(position, played, label, |from| label(from) + " ")
    }

    /// For a narrow list: without the source, and with names of at most `width` cells.
    pub(crate) fn describe_briefly(
        &self,
        position: &Position,
        played: Move,
        width: usize,
    ) -> String {
        let label = |state| elide(&self.subject.label(state), width).into_owned();
        self.describe_with(position, played, label, |_| String::new())
    }

    fn describe_with(
        &self,
        position: &Position,
        played: Move,
        label: impl Fn(StateId) -> String,
        source: impl Fn(StateId) -> String,
    ) -> String {
        let arrow = Self::path(position, played)
            .map(|(from, to)| format!("{}-> {}", source(from), label(to)))
            .unwrap_or_default();
        let weight = self.transition(position, played).map_or(0, |transition| transition.weight);
        match played {
            Move::Start(state) => format!("start at {}", label(state)),
            Move::Letter(letter) => {
                self.automaton().map(|a| a.letter_label(letter).into()).unwrap_or_default()
            }
            Move::Take(_) => format!("{arrow} ({weight})"),
            Move::Joker(_) => format!("joker {arrow} ({weight})"),
            Move::Output(output) => format!("output {output}"),
            Move::Stop => "stop".into(),
            Move::Follow(edge) => format!("{arrow} ({})", edge.label()),
        }
    }

    /// What the player to move is asked to do.
    pub(crate) fn prompt(&self, position: &Position) -> String {
        let letter = |letter| self.describe(position, Move::Letter(letter));
        match position.phase {
            Phase::EveStarts | Phase::AdamStarts => "pick an initial state".into(),
            Phase::Letter if self.moves(position) == [Move::Stop] => {
                "stop; no letter can follow".into()
            }
            Phase::Letter if self.moves(position).contains(&Move::Stop) => {
                "pick a letter, or stop".into()
            }
            Phase::Letter => "pick a letter".into(),
            Phase::Answer(a) if self.kind == GameKind::Delay => {
                format!("pick an output for {}", letter(a))
            }
            Phase::Answer(a) => format!("pick a transition on {}", letter(a)),
            Phase::Reply { letter: a, .. } => format!("move on {}, or joker", letter(a)),
            Phase::Vertex(_) => "pick an edge".into(),
            Phase::Over(_) => String::new(),
        }
    }

    /// The prompt in few words, which still name the letter.
    pub(crate) fn brief_prompt(&self, position: &Position) -> String {
        match position.phase {
            Phase::EveStarts | Phase::AdamStarts => "pick a start".into(),
            Phase::Letter if self.moves(position) == [Move::Stop] => "stop".into(),
            Phase::Letter if self.moves(position).contains(&Move::Stop) => "letter or stop".into(),
            Phase::Answer(letter) | Phase::Reply { letter, .. } => {
                format!("move on {}", self.describe(position, Move::Letter(letter)))
            }
            _ => self.prompt(position),
        }
    }

    pub(crate) fn rules(&self) -> Vec<String> {
        let costs = self.automaton().filter(|automaton| automaton.semiring == Semiring::MinPlus).map(|_| {
            "In this automaton the weights are costs: the best run is the cheapest, and a run is ahead when it has paid less."
        });
        costs.into_iter().chain(self.kind.rules().iter().copied()).map(String::from).collect()
    }
}

impl GameKind {
    /// What a player is after, in one line.
    pub(crate) fn aim(self, player: Player, bound: impl Display) -> String {
        match (self, player) {
            (Self::Regret, Player::Adam) => {
                format!("Adam spells a word whose best run beats Eve's by more than {bound}.")
            }
            (Self::Regret, Player::Eve) => {
                format!("Eve builds a run, letter by letter, that ends within {bound} of the best.")
            }
            (Self::Joker, Player::Adam) => {
                format!("Adam gets his run more than {bound} ahead of Eve's, or strands her.")
            }
            (Self::Joker, Player::Eve) => {
                format!("Eve never lets Adam's run get more than {bound} ahead of hers.")
            }
            (Self::Delay, Player::Adam) => format!(
                "Adam spells a word whose best runs all stray more than {bound} from Eve's total."
            ),
            (Self::Delay, Player::Eve) => format!(
                "Eve's total stays within {bound} of a best run, and ends on the word's value."
            ),
            (Self::Energy, Player::Adam) => {
                "Adam steers the token until the energy is below 0.".into()
            }
            (Self::Energy, Player::Eve) => "Eve keeps the energy at 0 or more for ever.".into(),
        }
    }

    fn rules(self) -> &'static [&'static str] {
        match self {
            Self::Regret => &[
                "A word's value is the sum of the weights on its best accepting run.",
                "Eve picks an initial state. Then Adam plays a letter, Eve takes a transition on it, and so on. She does not know the letters to come.",
                "Adam may stop on any accepted word. He wins if the word's value beats Eve's sum by more than r, if her state does not accept, or if she ever cannot move.",
            ],
            Self::Joker => &[
                "Eve picks an initial state, then Adam picks one. The energy starts at the credit c.",
                "In a round Adam names a letter, Eve takes a transition on it, and Adam takes one too. Her weight is added to the energy and his is subtracted; with costs, the other way round.",
                "Adam may play a joker instead: the energy goes back to c, and he moves from the state that Eve has just left.",
                "He wins if the energy is below 0 after a round, if Eve cannot move, or if his state accepts and hers does not. She wins every other play, even an endless one.",
            ],
            Self::Delay => &[
                "Adam plays letters. Eve answers each with a number, her output. A run's delay is its sum less her total.",
                "Her window holds the best delay to each state. A run whose delay leaves -k..k falls out for good, and an empty window loses.",
                "Adam may stop on any accepted word. Then her total must be the word's value, and her window must hold an accepting state at delay 0.",
            ],
            Self::Energy => &[
                "One token moves along the edges, and the owner of its vertex picks the edge. Eve owns the square vertices and Adam the round ones.",
                "The energy starts at the credit c, and each edge adds its weight. A reset first sets the energy back to c.",
                "Adam wins if the energy ever falls below 0. Eve wins if the play goes on for ever.",
            ],
        }
    }
}

impl Play {
    /// What a legal move does at once, where its description does not say.
    pub(crate) fn consequence(&self, candidate: Move) -> String {
        let (game, next) = (&self.game, self.game.apply(self.position(), candidate));
        match (candidate, self.position().phase, game.automaton()) {
            (Move::Stop, _, Some(automaton)) => {
                format!(
                    "word is worth {}",
                    game.signed(automaton.useful_part().best_accepting(&next.runs).unwrap_or(0))
                )
            }
            (Move::Output(_), ..) => {
                let kept: Vec<_> =
                    next.window.iter().take(20).map(|run| game.subject.label(run.state)).collect();
                format!("keeps {}", kept.join(" "))
            }
            (_, Phase::Reply { .. } | Phase::Vertex(_), _) => format!("energy {}", next.energy),
            _ => String::new(),
        }
    }

    /// Why a move is not legal here.
    pub(crate) fn refusal(&self, wanted: Move) -> String {
        let (game, position) = (&self.game, self.position());
        match (position.phase, wanted) {
            (Phase::Over(_), _) => "The play is over. Undo a move, or start again.".into(),
            (Phase::Letter, Move::Stop) => "Adam may stop only on an accepted word.".into(),
            (Phase::Letter, _) if game.kind == GameKind::Joker => {
                format!("Neither token can read {}.", game.describe(position, wanted))
            }
            (Phase::Letter, _) => {
                format!("No accepted word goes on with {}.", game.describe(position, wanted))
            }
            (_, Move::Output(_)) => "That output is too large.".into(),
            _ => format!("First {}.", game.prompt(position)),
        }
    }
}
