//! Why the computer moves as it does, where that is the same in every game.

use crate::energy::Player;
use crate::games::common::{Choice, Fact, Playable};
use crate::games::{Move, Said, Stage, Voice};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Guess,
    BestByBounds,
    OnlyMove(Player),
    HoldsOutLongest { outputs: bool },
    NothingMoreToTry,
    Tempts,
    AnotherLine,
    LeastRoom,
}

pub fn why<P: Playable>(choice: &Choice<'_, P>) -> Said {
    let (view, only) = (choice.line.last().view(), choice.ratings.len() == 1);
    let reason = match (view.turn(), choice.chosen.winner) {
        (Some(Player::Eve), _) if only => Reason::OnlyMove(Player::Eve),
        (_, None) => Reason::BestByBounds,
        (Some(Player::Eve), Some(Player::Eve)) => return P::why_eve_wins(choice),
        (Some(Player::Eve), _) => match P::why_eve_resists(choice) {
            Some(own) => return own,
            None => Reason::HoldsOutLongest { outputs: matches!(view.stage, Stage::Output(_)) },
        },
        (_, Some(Player::Adam)) => return P::why_adam_wins(choice),
        _ if only => Reason::OnlyMove(Player::Adam),
        _ if choice.chosen.candidate == Move::Stop => Reason::NothingMoreToTry,
        _ if choice.chosen.tempts => Reason::Tempts,
        _ if view.energy.is_none() => Reason::AnotherLine,
        _ => Reason::LeastRoom,
    };
    reason.said()
}

impl Fact for Reason {
    fn words(&self, _: &Voice<'_>) -> String {
        let sentence = match self {
            Self::Guess => "The solver gave no answer, so this move is only a guess.",
            Self::BestByBounds => {
                "The exact solve did not fit the budget; this is best by the known bounds."
            }
            Self::OnlyMove(Player::Eve) => "It is her only move.",
            Self::OnlyMove(Player::Adam) => "It is his only move.",
            Self::HoldsOutLongest { outputs: true } => {
                "Every output loses to best play; this one holds out longest."
            }
            Self::HoldsOutLongest { outputs: false } => {
                "Every move loses to best play; this one holds out longest."
            }
            Self::NothingMoreToTry => "He cannot force a win, and has nothing more to try.",
            Self::Tempts => "He cannot force a win, so he offers Eve a way to go wrong.",
            Self::AnotherLine => "He cannot force a win, and tries another line.",
            Self::LeastRoom => "He cannot force a win; this leaves Eve the least room.",
        };
        sentence.into()
    }
}
