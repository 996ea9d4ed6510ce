//! Every fact is held against the brute-force games. In tests, `Fact` requires `Checked`, and
//! each check matches on every variant, so a new kind of fact does not compile without one.

#[path = "../../tests/engine/brute.rs"]
#[allow(dead_code)]
mod brute;
mod common;
mod games;
#[path = "../../tests/engine/model.rs"]
#[allow(dead_code)]
mod model;
#[cfg(feature = "explorer")]
mod opponents;
#[cfg(feature = "explorer")]
mod plays;
#[cfg(feature = "explorer")]
mod sessions;
mod textbook;
mod truth;

pub use self::model::seeded;
use self::truth::Truth;
use crate::games::Move;

/// Where a fact was stated.
pub struct Occasion<'a> {
    /// Every position so far.
    line: &'a [Truth],
    moves: &'a [Move],
    /// The move from the last position that the fact is about, if any.
    candidate: Option<Move>,
}

pub trait Checked {
    /// `None` if the brute-force game is too large to tell.
    fn is_true(&self, occasion: &Occasion<'_>) -> Option<bool>;
}

impl Occasion<'_> {
    fn now(&self) -> &Truth {
        &self.line[self.moves.len()]
    }

    fn next(&self) -> Truth {
        self.now().after(self.candidate.expect("the fact is about a move"))
    }

    /// The position that begins the round of Adam's last joker, or else the start.
    fn before_last_joker(&self) -> &Truth {
        match self.moves.iter().rposition(|played| matches!(played, Move::Joker(_))) {
            // His letter and Eve's transition come before the joker.
            Some(joker) => &self.line[joker - 2],
            None => &self.line[0],
        }
    }

    /// The positions after each other move.
    fn others(&self) -> Vec<Truth> {
        let others = self.now().moves().into_iter().filter(|&other| Some(other) != self.candidate);
        others.map(|other| self.now().after(other)).collect()
    }
}

/// One that is false decides, even if others are unknown.
fn all(each: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for holds in each {
        match holds {
            Some(false) => return Some(false),
            Some(true) => {}
            None => result = None,
        }
    }
    result
}

/// One that is true decides, even if others are unknown.
fn any(each: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let not = |holds: Option<bool>| holds.map(|holds| !holds);
    not(all(each.into_iter().map(not)))
}
