//! How Eve plays: her whole strategy, and her run on one word.

use std::sync::{Arc, Mutex, PoisonError};

use super::{Answers, EvesRun, Inquiry, Told};
use crate::automaton::LetterId;
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::{Game, GameKind, Move, Subject};
use crate::play::strategy::eve::EvesStrategy;
use crate::play::{Advisor, Play};

impl Answers {
    pub fn want_strategy(&mut self, game: &Game) {
        let game = game.clone();
        self.strategies.want(Inquiry::of_game(&game), &self.workers, move |budget, deliver| {
            deliver(EvesStrategy::find(&game, budget));
        });
    }

    pub fn strategy(&self, game: &Game) -> Told<&Result<EvesStrategy, Exhausted>> {
        self.tell(&self.strategies, &Inquiry::of_game(game), 0)
    }

    /// `advisor` keeps the solved game from one word to the next.
    pub fn want_eves_run(
        &mut self,
        subject: &Subject,
        word: &[LetterId],
        advisor: Arc<Mutex<Advisor>>,
    ) {
        let inquiry = Inquiry::of_word(subject, word);
        let game = subject.game(Some(GameKind::Regret));
        let word = word.to_vec();
        self.eves_runs.want(inquiry, &self.workers, move |budget, deliver| {
            let mut advisor = advisor.lock().unwrap_or_else(PoisonError::into_inner);
            deliver(eves_run(game, &word, &mut advisor, budget));
        });
    }

    pub fn eves_run(&self, subject: &Subject, word: &[LetterId]) -> Told<&EvesRun> {
        self.tell(&self.eves_runs, &Inquiry::of_word(subject, word), 0)
    }
}

/// The run of the Eve who keeps her regret lowest. It does not depend on the bound.
fn eves_run(game: Game, word: &[LetterId], advisor: &mut Advisor, budget: &Budget) -> EvesRun {
    let mut play = Play::new(game);
    let mut letters = word.iter().copied();
    loop {
        let next = match play.turn() {
            Some(Player::Eve) => advisor.advise(&play, budget)?.best,
            _ => letters.next().map(Move::Letter),
        };
        let Some(next) = next else { break };
        if play.push(next).is_err() {
            break;
        }
    }
    let (Some(walk), Some(automaton)) = (play.run_of(Player::Eve), play.game().automaton()) else {
        return Ok(None);
    };
    let has_read_all = walk.transitions.len() == word.len();
    Ok(Some(if has_read_all { walk.ended(automaton) } else { walk }))
}
