//! What can be said of a Joker game, besides the facts about energy.

use super::rules::{JokerEnding, Phase, Position};
use crate::automaton::runs::Run;
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::Player;
use crate::games::common::words::Stranded;
use crate::games::common::{Choice, Cycle, Fact, Facts, Line, Loss, Move, Rules, Said, needs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JokerReason {
    AvoidsStranding(Stranded),
    Strands(Stranded),
    /// After the joker Adam can force a win.
    WinningJoker,
}

/// The tokens are where they were after `round`, and the energy is no lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Return {
    pub round: usize,
    pub then: Weight,
    pub now: Weight,
}

/// A stretch that leads back to its first pair of states, with no less energy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JokerCircuit {
    /// Eve's state, Adam's state and the energy, before each round and after the last.
    pub stops: Vec<(StateId, StateId, Weight)>,
    pub word: Vec<LetterId>,
    pub jokers: usize,
}

fn pitfall(choice: &Choice<'_, Position>) -> Option<Said> {
    let next = choice.line.last().after(choice.pitfall()?.candidate);
    // Only a letter that his own token will read is his to name.
    let strands = |reply: Move| {
        let after = next.after(reply);
        match (after.phase, after.pair()) {
            (Phase::Over(JokerEnding::Stranded(stranded)), _) => Some(stranded),
            (Phase::Letter, (eve, adam)) => {
                Stranded::by(&next.automaton, eve, &[Run::new(adam, 0)])
            }
            _ => None,
        }
    };
    match next.moves().into_iter().find_map(strands) {
        Some(stranded) => Some(JokerReason::AvoidsStranding(stranded).said()),
        None => needs::EnergyReason::avoiding(choice).map(Fact::said),
    }
}

impl Facts for Position {
    fn ending(&self) -> Option<Said> {
        if let Phase::Over(ending) = self.phase { Some(ending.said()) } else { None }
    }

    fn why_eve_wins(choice: &Choice<'_, Self>) -> Said {
        pitfall(choice).unwrap_or_else(|| needs::EnergyReason::of_safe_move(choice).said())
    }

    fn why_eve_resists(choice: &Choice<'_, Self>) -> Option<Said> {
        pitfall(choice)
    }

    fn why_adam_wins(choice: &Choice<'_, Self>) -> Said {
        match choice.next.phase {
            Phase::Over(JokerEnding::Stranded(stranded)) => JokerReason::Strands(stranded).said(),
            Phase::Letter if choice.chosen.candidate.resets() => JokerReason::WinningJoker.said(),
            _ => needs::EnergyReason::of_adams_win(choice).said(),
        }
    }

    fn cycle(line: Line<'_, Self>) -> Option<Cycle> {
        let now = line.last().energy;
        let stretch = line.returns().find(|stretch| stretch.first().energy <= now)?;
        let then = stretch.first();
        let remark = Return { round: then.round, then: then.energy, now };
        let rounds = stretch.positions.iter().filter(|position| position.phase == Phase::Letter);
        let stops = rounds.map(|stop| (stop.pair().0, stop.pair().1, stop.energy)).collect();
        let jokers = stretch.moves.iter().filter(|played| played.resets()).count();
        let shown = JokerCircuit { stops, word: stretch.word(), jokers }.said();
        Some(Cycle { favours: Player::Eve, remark: remark.said(), shown })
    }

    fn loss_around(stretch: Line<'_, Self>) -> Option<Loss> {
        needs::loss_around(stretch)
    }
}
