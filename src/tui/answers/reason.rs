//! Why a position is lost: the proof that `decide --proof` would write, or the line after a mistake.

use super::{Answers, Inquiry, Told};
use crate::automaton::Transition;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::explain::outline::Outline;
use crate::games::{GameKind, Move, Stage};
use crate::play::{Advisor, Play};
use crate::prove::ProofError;
use crate::prove::argument::Defeat;
use crate::session::rebuttal::Rebuttal;
use crate::solve::refute::lemma::Lemma;

/// A longer proof is cut, and can be opened further.
pub const FIRST_ROWS: usize = 100;

pub enum Reason {
    Strategy(Box<Outline>),
    /// With the cycles of a best run on each family of words.
    Witness(Box<Lemma>, Vec<Vec<Vec<Transition>>>),
    /// The play ends with Adam's next move, or has ended.
    Over(Box<Play>),
    EveWins,
    /// Eve is bound to an algorithm, so she has no choices for a proof to answer.
    NoChoices,
    Unknown(ProofError),
}

impl Answers {
    pub fn want_reason(&mut self, root: &Play) {
        let root = root.clone();
        self.reasons.want(Inquiry::of_play(&root), &self.workers, move |budget, deliver| {
            deliver(find(root, budget).unwrap_or_else(Reason::Unknown));
        });
    }

    pub fn reason(&self, root: &Play) -> Told<&Reason> {
        self.tell(&self.reasons, &Inquiry::of_play(root), 0)
    }

    /// `mistaken` ends with a move that throws a win away.
    pub fn want_rebuttal(&mut self, mistaken: &Play) {
        let mistaken = mistaken.clone();
        self.rebuttals.want(Inquiry::of_play(&mistaken), &self.workers, move |budget, deliver| {
            deliver(Rebuttal::find(&mistaken, budget));
        });
    }

    pub fn rebuttal(&self, mistaken: &Play) -> Told<&Result<Rebuttal, Exhausted>> {
        self.tell(&self.rebuttals, &Inquiry::of_play(mistaken), 0)
    }
}

fn find(mut play: Play, budget: &Budget) -> Result<Reason, ProofError> {
    let game = play.game().clone();
    if game.algorithm().is_some() {
        return Ok(Reason::NoChoices);
    }
    if play.moves().is_empty() && game.eve_wins(&budget.share(2))? {
        return Ok(Reason::EveWins);
    }
    // Eve may have gone wrong in this very round, so the proof begins with the next.
    if matches!(play.view().stage, Stage::Reply(_))
        && let Some(best) = Advisor::default().advise(&play, budget)?.best
    {
        play.push(best).map_err(|_| ProofError::NotFound)?;
    }
    // A proof in the delay game leaves out the wrong totals, on which Adam simply stops.
    if game.kind() == GameKind::Delay {
        let mut stopped = play.clone();
        let may_stop = stopped.push(Move::Stop).is_ok();
        if may_stop && stopped.winner() == Some(Player::Adam) {
            play = stopped;
        }
    }
    if play.winner().is_some() {
        return Ok(Reason::Over(Box::new(play)));
    }

    match Defeat::find(&play, budget)? {
        Defeat::Strategy(argument) => {
            Ok(Reason::Strategy(Box::new(Outline::new(*argument, FIRST_ROWS))))
        }
        Defeat::Witness(refutation) => {
            let automaton = game.automaton().ok_or(ProofError::NotFound)?;
            let lemma = Lemma::new(automaton, &refutation);
            let cycles = lemma.growths.iter().map(|growth| growth.cycles(automaton)).collect();
            Ok(Reason::Witness(Box::new(lemma), cycles))
        }
    }
}
