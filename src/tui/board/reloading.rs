//! What a board does when its file changes on disk.

use super::Board;
use crate::budget::Budget;
use crate::games::{Game, Move, Subject};
use crate::play::Play;
use crate::session::Session;
use crate::session::side::Side;
use crate::solve::Algorithm;
use crate::tui::Context;

impl Board {
    pub fn reload(&mut self, context: &Context) {
        self.origin.reload(context);
    }

    /// Starts again on the new subject, with the same letters where it has them.
    pub(super) fn begin_again(&mut self, subject: &Subject, context: &mut Context) {
        let budget = context.workers.allowance.budget();
        let Some(game) = same_terms_on(subject, self.game(), &budget) else {
            return context.notify(
                "The file changed, but the algorithm does not fit the new version, so the game goes on.",
            );
        };
        let spells_the_word = self.side() == Side::Adam && game.about().stops;
        let script =
            if spells_the_word { same_letters_on(subject, self.play()) } else { Vec::new() };
        self.change_game(Session::new(Play::new(game), self.side()), script);
        context.notify("The file changed on disk, so the game began again on the new version.");
    }
}

/// `None` if the old game's algorithm does not fit `subject`.
fn same_terms_on(subject: &Subject, old: &Game, budget: &Budget) -> Option<Game> {
    let game = match old.algorithm() {
        Some(algorithm) => {
            let problem = subject.automaton()?.clone();
            let refitted = Algorithm::new(problem, algorithm.automaton(), budget).ok()?;
            Game::against(refitted, 0).ok()?
        }
        None => subject.game(Some(old.kind())),
    };
    let game = game.moved_to(old.ratio()).unwrap_or(game);
    // The file's finest decimal place may have changed.
    let bound = game.unit().read(&old.unit().show(old.bound())).unwrap_or(0);
    Some(game.with_bound(bound))
}

/// The word of `play`, up to the first letter that `subject` lacks.
fn same_letters_on(subject: &Subject, play: &Play) -> Vec<Move> {
    let (Some(old), Some(new)) = (play.game().automaton(), subject.automaton()) else {
        return Vec::new();
    };
    let renamed = play.word().into_iter().map_while(|letter| new.letter(old.letter_name(letter)));
    renamed.map(Move::Letter).collect()
}
