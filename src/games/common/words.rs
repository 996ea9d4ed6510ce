//! Facts about words and runs, which all games on automata state.

use super::facts::Exhibit;
use super::line::{Line, Played};
use super::rules::{Move, Rules, Stage};
use super::voice::{Fact, Voice};
use crate::automaton::runs::Run;
use crate::automaton::{Automaton, LetterId, Machine, StateId, Transition, Weight};
use crate::energy::Player;

/// A run, in the automaton's own signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walk {
    pub start: StateId,
    pub transitions: Vec<Transition>,
    /// The rounds before it began, if it began with a joker.
    pub joker: Option<usize>,
    /// Its initial weight and, once it has ended, its final one, where the automaton has such weights.
    pub first: Option<Weight>,
    pub last: Option<Weight>,
}

impl Walk {
    fn starting(automaton: &Automaton, start: StateId) -> Self {
        let first = automaton.initial_weight(start).filter(|_| automaton.markers().begin);
        Self { start, transitions: Vec::new(), joker: None, first, last: None }
    }

    /// With its final weight, if it has one.
    pub fn ended(self, automaton: &Automaton) -> Self {
        Self {
            last: automaton.final_weight(self.end()).filter(|_| automaton.markers().end),
            ..self
        }
    }

    /// A player's run. Adam's begins anew at each joker.
    pub fn of<P: Rules>(player: Player, line: Line<'_, P>, automaton: &Automaton) -> Option<Self> {
        let mut walk: Option<Self> = None;
        let steps = line.steps().map(|(before, played)| Played::at(before, played));
        for step in steps.filter(|step| step.player == Some(player)) {
            match (step.played, step.transition(automaton), &mut walk) {
                (Move::Start(start), ..) => walk = Some(Self::starting(automaton, start)),
                (Move::Joker(_), Some(taken), _) => {
                    let (transitions, joker) = (vec![taken], Some(step.round));
                    walk = Some(Self {
                        start: taken.from,
                        transitions,
                        joker,
                        first: None,
                        last: None,
                    })
                }
                (_, Some(taken), Some(walk)) => walk.transitions.push(taken),
                _ => {}
            }
        }
        walk.map(
            |walk| {
                if line.moves.last() == Some(&Move::Stop) { walk.ended(automaton) } else { walk }
            },
        )
    }

    pub fn best(automaton: &Automaton, word: &[LetterId]) -> Option<Self> {
        let best = automaton.best_run(word)?;
        Some(
            Self { transitions: best.transitions, ..Self::starting(automaton, best.start) }
                .ended(automaton),
        )
    }

    pub fn end(&self) -> StateId {
        self.transitions.last().map_or(self.start, |last| last.to)
    }

    pub fn weights(&self) -> impl Iterator<Item = Weight> {
        self.first
            .into_iter()
            .chain(self.transitions.iter().map(|step| step.weight))
            .chain(self.last)
    }

    pub fn sum(&self) -> Weight {
        self.weights().sum()
    }
}

/// Eve's answers so far: each letter or marker with what it added to her total.
pub fn answers<P: Rules>(line: Line<'_, P>, automaton: &Automaton) -> Vec<(LetterId, Weight)> {
    let markers = automaton.markers();
    let answer = |(ends, played): (&[P], &Move)| {
        let (before, after) = (ends[0].view(), ends[1].view());
        let ends_well = after.eve.is_none_or(|eve| automaton.is_accepting(eve));
        let letter = match (before.stage, played) {
            (Stage::Start(Player::Eve), _) if markers.begin => automaton.begin_marker(),
            (_, Move::Stop) if markers.end && ends_well => automaton.end_marker(),
            _ => before.unanswered()?,
        };
        Some((letter, after.total - before.total))
    };
    line.positions.windows(2).zip(line.moves).filter_map(answer).collect()
}

/// The fewest letters with which one of `runs` accepts.
pub fn shortest_ending(machine: &Machine, runs: &[Run]) -> Vec<LetterId> {
    let distances = machine.distances();
    let nearest = runs.iter().map(|run| run.state).min_by_key(|state| distances[state.index()]);
    nearest.map_or_else(Vec::new, |state| machine.shortest_suffix(state, &distances))
}

/// `word` and its shortest ending.
pub fn finished(automaton: &Automaton, word: &[LetterId]) -> Vec<LetterId> {
    let machine = automaton.plain_part();
    [word, &shortest_ending(machine, &machine.advance_word(&machine.start_runs(), word))].concat()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The word so far, and the accepted word that Adam can make of it, if he may.
    Word {
        played: Vec<LetterId>,
        finished: Vec<LetterId>,
    },
    Run(Player, Walk),
    /// A best run on the finished word.
    BestRun(Walk),
}

impl Evidence {
    pub fn exhibit(self) -> Exhibit {
        let label = match self {
            Self::Word { .. } => "Word",
            Self::Run(Player::Eve, _) => "Eve's run",
            Self::Run(Player::Adam, _) => "Adam's run",
            Self::BestRun(_) => "Best run",
        };
        Exhibit { label, fact: self.said() }
    }
}

impl Fact for Evidence {
    fn words(&self, voice: &Voice<'_>) -> String {
        match self {
            Self::Word { played, finished } if played == finished => voice.word(played),
            Self::Word { played, finished } => {
                format!("{}, which Adam can finish as {}", voice.word(played), voice.word(finished))
            }
            Self::Run(_, walk) | Self::BestRun(walk) => {
                let joker =
                    walk.joker.map(|before| format!(", from his joker in round {}", before + 1));
                let run = voice.run(
                    walk.start,
                    &walk.transitions,
                    (walk.first.is_some(), walk.last.is_some()),
                );
                format!("{run} = {}{}", voice.number(walk.sum()), joker.unwrap_or_default())
            }
        }
    }
}

/// A letter on which some states have no useful transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unread {
    pub letter: LetterId,
    /// Their transitions on it, which a diagram shows though they all lead to useless states.
    pub dead_ends: usize,
}

impl Unread {
    pub fn by(
        automaton: &Automaton,
        states: impl IntoIterator<Item = StateId>,
        letter: LetterId,
    ) -> Self {
        let each = states
            .into_iter()
            .filter(|_| !automaton.is_marker(letter))
            .map(|state| automaton.machine.on(state, letter).len());
        Self { letter, dead_ends: each.sum() }
    }

    /// What follows "its" or "whose", unless there is no transition at all.
    pub fn dead_ends(self, voice: &Voice<'_>) -> Option<String> {
        let letter = voice.letter(self.letter);
        match self.dead_ends {
            0 => None,
            1 => Some(format!("only move on {letter} leads to a useless state")),
            _ => Some(format!("moves on {letter} all lead to useless states")),
        }
    }

    /// As a reason for Adam to play the letter.
    pub fn aimed_at(self) -> &'static str {
        match self.dead_ends {
            0 => "Eve has no answer to this letter.",
            _ => "On this letter Eve can go only to useless states.",
        }
    }
}

/// A way to lose that no bound makes up for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stranded {
    CannotRead(StateId, Unread),
    DoesNotAccept(StateId),
}

impl Stranded {
    pub fn on_letter(automaton: &Automaton, eve: StateId, letter: LetterId) -> Self {
        Self::CannotRead(eve, Unread::by(automaton, [eve], letter))
    }

    /// How `runs` would strand an Eve in `eve` at once.
    pub fn by(automaton: &Automaton, eve: StateId, runs: &[Run]) -> Option<Self> {
        let machine = automaton.plain_part();
        let unread =
            machine.next_letters(runs).into_iter().find(|&a| machine.on(eve, a).is_empty());
        let rejects = machine.best_accepting(runs).is_some() && !machine.accepts(eve);
        unread
            .map(|letter| Self::on_letter(automaton, eve, letter))
            .or(rejects.then_some(Self::DoesNotAccept(eve)))
    }

    /// As a reason for Eve to stay away.
    pub fn avoided(self, voice: &Voice<'_>) -> String {
        match self {
            Self::CannotRead(state, unread) => {
                match (voice.state(state), unread.dead_ends(voice)) {
                    (state, Some(moves)) => format!("She avoids {state}, whose {moves}."),
                    (state, None) => format!(
                        "She avoids {state}, which cannot read {}.",
                        voice.letter(unread.letter)
                    ),
                }
            }
            Self::DoesNotAccept(state) => {
                format!("She avoids {}, which does not accept.", voice.state(state))
            }
        }
    }

    /// As the end of a play.
    pub fn ending(self, voice: &Voice<'_>) -> String {
        match self {
            Self::CannotRead(state, unread) => {
                match (voice.state(state), unread.dead_ends(voice)) {
                    (state, Some(moves)) => format!("Eve is at {state}, whose {moves}"),
                    (state, None) => {
                        format!("Eve cannot read {} from {state}", voice.letter(unread.letter))
                    }
                }
            }
            Self::DoesNotAccept(state) => {
                format!(
                    "the word is accepted, but Eve's state {} does not accept",
                    voice.state(state)
                )
            }
        }
    }

    /// As a reason for Adam's move.
    pub fn aimed_at(self) -> String {
        match self {
            Self::CannotRead(_, unread) => unread.aimed_at().into(),
            Self::DoesNotAccept(_) => {
                "The word is accepted, but Eve's state does not accept.".into()
            }
        }
    }
}

pub const EMPTY_LANGUAGE: &str = "no word is accepted, so Adam has nothing to play";

/// Remarks in the games where Adam spells a word of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    /// The value of the word so far.
    Worth(Weight),
    NoWordGoesOn(LetterId),
}

impl Fact for Note {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::Worth(value) => format!("word is worth {}", voice.weight(value)),
            Self::NoWordGoesOn(letter) => {
                format!("No accepted word goes on with {}.", voice.letter(letter))
            }
        }
    }
}

/// Such as "p with 3, q with 1".
pub fn list_runs(runs: &[Run], joint: &str, voice: &Voice<'_>) -> String {
    let each =
        |run: &Run| format!("{} {joint} {}", voice.state(run.state), voice.weight(run.weight()));
    runs.iter().map(each).collect::<Vec<_>>().join(", ")
}
