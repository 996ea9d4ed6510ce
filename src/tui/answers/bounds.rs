//! Least bounds: of one game, and of all the games on a subject.

use super::{Answers, Inquiry, Told};
use crate::automaton::Weight;
use crate::games::{Game, Subject};
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::solve::{Answer, Least};
use crate::tui::job::Job;

impl Answers {
    pub fn want_least(&mut self, game: &Game) {
        let game = game.clone();
        self.bounds.want(Inquiry::of_rules(&game), &self.workers, move |budget, deliver| {
            deliver(game.least_bound(budget));
        });
    }

    /// The least bound with which Eve wins, with the reason.
    pub fn verdict(&self, game: &Game) -> Told<&Answer> {
        self.tell(&self.bounds, &Inquiry::of_rules(game), 0)
    }

    pub fn least(&self, game: &Game) -> Told<Least> {
        self.verdict(game).map(|answer| answer.least)
    }

    /// The least bound even while it is hidden, to mark a student's answer by. It is not for show.
    pub fn least_for_marking(&self, game: &Game) -> Option<Least> {
        Some(self.bounds.job(&Inquiry::of_rules(game))?.answer(0)?.least)
    }

    /// The bound at which a game opens, or `None` while that is being worked out. A bound that
    /// followed from a hidden verdict would give it away, so the game then keeps the one it has.
    pub fn opening_bound(&self, game: &Game, opening: Opening, side: Side) -> Option<Weight> {
        match self.least(game) {
            Told::Known(least) => opening.bound(least, side, game.unit()).or(Some(game.bound())),
            Told::Pending(_) if opening != Opening::Given => None,
            Told::Pending(_) | Told::Hidden => Some(game.bound()),
        }
    }

    /// Wants the ratios and each game's least bound. The games are solved one after another.
    pub fn want_verdicts(&mut self, subject: &Subject) {
        self.want_ratios(subject, None);
        for game in games_on(subject) {
            self.want_least(&game);
            if self.least_for_marking(&game).is_none() {
                break;
            }
        }
    }

    /// Also those that were waiting for their turn become "unknown".
    pub fn cancel_verdicts(&mut self, subject: &Subject) {
        for game in games_on(subject) {
            self.want_least(&game);
        }
        self.cancel();
    }

    pub fn is_finding_verdicts(&self, subject: &Subject) -> bool {
        let is_busy =
            |game: Game| self.bounds.job(&Inquiry::of_rules(&game)).is_some_and(Job::is_busy);
        let ratios = self.ratios.job(&Inquiry::of_subject(subject, None));
        games_on(subject).any(is_busy) || ratios.is_some_and(Job::is_busy)
    }
}

fn games_on(subject: &Subject) -> impl Iterator<Item = Game> {
    subject.games().into_iter().map(|kind| subject.game(Some(kind)))
}
