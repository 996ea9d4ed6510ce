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
mod opponents;
mod plays;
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

    /// The positions after each other move.
    fn others(&self) -> Vec<Truth> {
        let others = self.now().moves().into_iter().filter(|&other| Some(other) != self.candidate);
        others.map(|other| self.now().after(other)).collect()
    }
}

fn all(each: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let each: Vec<_> = each.into_iter().collect();
    if each.contains(&Some(false)) {
        Some(false)
    } else {
        each.into_iter().try_fold(true, |_, one| one)
    }
}

fn any(each: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    all(each.into_iter().map(|one| one.map(|one| !one))).map(|none| !none)
}
