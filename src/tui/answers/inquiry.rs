//! What a solve is about, as the key of its job.

use std::any::Any;
use std::sync::{Arc, Weak};

use super::Matchup;
use crate::automaton::{LetterId, Ratio, Weight};
use crate::games::{Game, GameKind, Move, Subject};
use crate::play::Play;
use crate::solve::Algorithm;
use crate::verify::Claim;

/// A subject by its address. A kept answer does not keep a large automaton in memory.
#[derive(Clone, Debug)]
struct SubjectAddress(Weak<dyn Any + Send + Sync>);

impl PartialEq for SubjectAddress {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inquiry {
    subject: SubjectAddress,
    algorithm: Option<Algorithm>,
    rules: Option<(GameKind, Ratio)>,
    bound: Option<Weight>,
    moves: Vec<Move>,
    /// A construction, and what is claimed of it.
    construction: Option<(SubjectAddress, Claim)>,
}

impl Inquiry {
    pub fn of_subject(subject: &Subject, algorithm: Option<&Algorithm>) -> Self {
        let held: Arc<dyn Any + Send + Sync> = match subject {
            Subject::Automaton(automaton) => automaton.clone(),
            Subject::Arena(arena) => arena.clone(),
        };
        Self {
            subject: SubjectAddress(Arc::downgrade(&held)),
            algorithm: algorithm.cloned(),
            rules: None,
            bound: None,
            moves: Vec::new(),
            construction: None,
        }
    }

    /// A game, whatever its bound.
    pub fn of_rules(game: &Game) -> Self {
        let rules = Some((game.kind(), game.ratio()));
        Self { rules, ..Self::of_subject(game.subject(), game.algorithm()) }
    }

    pub fn of_game(game: &Game) -> Self {
        Self { bound: Some(game.bound()), ..Self::of_rules(game) }
    }

    pub fn of_play(play: &Play) -> Self {
        Self { moves: play.moves().to_vec(), ..Self::of_game(play.game()) }
    }

    pub fn of_word(subject: &Subject, word: &[LetterId]) -> Self {
        let moves = word.iter().copied().map(Move::Letter).collect();
        Self { moves, ..Self::of_subject(subject, None) }
    }

    pub fn of_matchup(matchup: &Matchup) -> Self {
        let other = Self::of_subject(&Subject::Automaton(matchup.other.clone()), None).subject;
        let original = Subject::Automaton(matchup.original.clone());
        Self { construction: Some((other, matchup.claim)), ..Self::of_subject(&original, None) }
    }

    /// Whether an answer to it may be wanted again, and costs little to keep until then.
    /// An algorithm holds on to its whole problem.
    pub fn is_worth_keeping(&self) -> bool {
        self.subject.0.strong_count() > 0 && self.algorithm.is_none()
    }
}
