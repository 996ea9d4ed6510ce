//! An ending for the games that Eve wins by lasting for ever.

use super::Session;
use crate::energy::Player;
use crate::games::common::Fact;
use crate::games::{Said, Voice};

/// By then the computer gives up, even with traps left.
const LAST_ROUND: usize = 15;

pub const CIRCLING: &str =
    "Eve wins: she can go round this cycle for ever, and Adam has no move in it. Undo or restart.";

#[derive(Clone, Debug)]
pub struct Concession {
    /// How many moves had been made.
    pub at: usize,
    /// A cycle of the play that does not lose.
    pub cycle: Said,
}

impl PartialEq for Concession {
    fn eq(&self, other: &Self) -> bool {
        self.at == other.at
    }
}

impl Fact for Concession {
    fn words(&self, voice: &Voice<'_>) -> String {
        format!(
            "{} The play has closed a cycle that does not lose: {}.",
            self.brief(voice),
            self.cycle.words(voice)
        )
    }

    fn brief(&self, _: &Voice<'_>) -> String {
        "Adam concedes: Eve can last for ever.".into()
    }
}

impl Session {
    /// Where the computer, as Adam, gave up. He does so once, and only when Eve is proved to win.
    pub fn concession(&self) -> Option<Concession> {
        if self.side.plays(Player::Adam) {
            return None;
        }
        let mut latest_cycle = None;
        for at in 0..=self.play().moves().len() {
            let Some(advice) = self.advice_at(at) else { continue };
            if advice.cycle.is_some() {
                latest_cycle = advice.cycle.as_ref();
            }
            let view = self.play().view_at(at);
            let is_due = view.begins_round() && (advice.is_tried_out || view.round >= LAST_ROUND);
            if is_due
                && advice.winner == Some(Player::Eve)
                && let Some(cycle) = latest_cycle
            {
                return Some(Concession { at, cycle: cycle.clone() });
            }
        }
        None
    }

    /// Whether Eve has just closed a cycle that she can repeat for ever, and in which Adam has no
    /// move. After more moves than there are vertices, her last cycle is made of those moves alone.
    pub fn eve_circles_alone(&self) -> bool {
        let play = self.play();
        let enough = play.game().subject().len() + 1;
        let hers = play.steps().rev().take(enough).filter(|step| step.player == Some(Player::Eve));
        hers.count() == enough
            && play.cycle(play.moves().len()).is_some_and(|cycle| cycle.favours == Player::Eve)
    }

    /// Whether the computer is only guessing, and has just closed a cycle that it could repeat for ever.
    pub fn guesses_have_come_round(&self) -> bool {
        if self.gave_up().is_none() {
            return false;
        }
        let cycle = self.play().cycle(self.play().moves().len());
        cycle.is_some_and(|cycle| cycle.favours == Player::Eve)
    }
}
