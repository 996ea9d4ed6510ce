//! Why the computer moves as it does, where that is the same in every game.

use std::any::Any;

use super::choosing::Motive;
use crate::automaton::StateId;
use crate::energy::Player;
use crate::games::common::{Choice, Fact, Playable};
use crate::games::{Move, Said, Voice};
use crate::text::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeneralReason {
    Guess,
    BestByBounds,
    OnlyMove(Player),
    /// Eve's algorithm moves so, and comes to this state of its own.
    ByAlgorithm(StateId),
    EveryMoveLoses,
    HoldsOutLongest,
    /// After his move Adam wins within this many letters, or edges.
    WinsWithin(usize),
    /// This many moves after his, Eve can have both a safe and a losing move.
    Trap(usize),
    CannotForce {
        stops: bool,
    },
}

pub fn why<P: Playable>(choice: &Choice<'_, P>, motive: Motive) -> Said {
    if choice.line.last().view().turn() == Some(Player::Eve) {
        why_eve_moves(choice, motive)
    } else {
        why_adam_moves(choice, motive)
    }
}

fn why_eve_moves<P: Playable>(choice: &Choice<'_, P>, motive: Motive) -> Said {
    if let Some(state) = choice.next.view().memory {
        return GeneralReason::ByAlgorithm(state).said();
    }
    if choice.ratings.len() == 1 {
        return GeneralReason::OnlyMove(Player::Eve).said();
    }
    match choice.chosen.winner {
        None => GeneralReason::BestByBounds.said(),
        Some(Player::Eve) => P::why_eve_wins(choice),
        Some(Player::Adam) => match P::why_eve_resists(choice) {
            Some(reason) => reason,
            None if motive == Motive::Longest => GeneralReason::HoldsOutLongest.said(),
            None => GeneralReason::EveryMoveLoses.said(),
        },
    }
}

fn why_adam_moves<P: Playable>(choice: &Choice<'_, P>, motive: Motive) -> Said {
    let Some(winner) = choice.chosen.winner else { return GeneralReason::BestByBounds.said() };
    if let Motive::WinsWithin(left) = motive
        && choice.next.view().turn().is_some()
    {
        return GeneralReason::WinsWithin(left).said();
    }
    if winner == Player::Adam {
        return P::why_adam_wins(choice);
    }
    if choice.ratings.len() == 1 {
        return GeneralReason::OnlyMove(Player::Adam).said();
    }
    if let Motive::Trap(away) = motive {
        return GeneralReason::Trap(away).said();
    }
    GeneralReason::CannotForce { stops: choice.chosen.candidate == Move::Stop }.said()
}

impl Fact for GeneralReason {
    fn words(&self, voice: &Voice<'_>) -> String {
        let round = if voice.subject.automaton().is_some() { "more letter" } else { "more move" };
        let sentence = match *self {
            Self::Guess => "The solver gave no answer, so this move is only a guess.",
            Self::BestByBounds => {
                "The solver could not finish, and this move is the best by what it found."
            }
            Self::OnlyMove(Player::Eve) => "It is her only move.",
            Self::OnlyMove(Player::Adam) => "It is his only move.",
            Self::ByAlgorithm(state) => {
                let name =
                    voice.algorithm.map(|algorithm| algorithm.automaton().state_label(state));
                return format!("The algorithm's own state is now {}.", name.unwrap_or_default());
            }
            Self::EveryMoveLoses => "Every move loses if Adam plays well.",
            Self::HoldsOutLongest => {
                "Every move loses if Adam plays well; this one holds out longest."
            }
            Self::WinsWithin(0) if voice.subject.automaton().is_some() => {
                "Whatever Eve does now, he wins without playing another letter."
            }
            Self::WinsWithin(0) => "Whatever Eve does now, he wins at once.",
            Self::WinsWithin(left) => {
                return format!("Whatever Eve does, he wins within {}.", count(left, round));
            }
            Self::Trap(0) => "He cannot force a win, so he offers Eve a way to go wrong.",
            Self::Trap(_) => {
                "He cannot force a win, so he heads for a place where Eve could go wrong."
            }
            Self::CannotForce { stops: true } => "He cannot force a win, so he stops.",
            Self::CannotForce { stops: false } => "He cannot force a win, and plays on.",
        };
        sentence.into()
    }

    /// A countdown is told once.
    fn repeats(&self, earlier: &dyn Fact) -> bool {
        match (*self, (earlier as &dyn Any).downcast_ref()) {
            (Self::WinsWithin(_), Some(Self::WinsWithin(_))) => true,
            (Self::Trap(now), Some(&Self::Trap(then))) => (now == 0) == (then == 0),
            (Self::ByAlgorithm(_), _) => false,
            (_, earlier) => earlier == Some(self),
        }
    }
}
