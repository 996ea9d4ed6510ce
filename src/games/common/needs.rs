//! Facts about energy, which the Joker game and the energy game both state.

use super::facts::Choice;
use super::line::Line;
use super::rules::{Move, Rules};
use super::voice::{Fact, Voice};
use crate::automaton::{StateId, Weight};
use crate::energy::INFINITE;

/// Eve's energy against what she needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    ToSpare(Weight),
    Short(Weight),
    NoEnergyHelps,
}

impl Hint {
    pub fn of(shortfall: Weight) -> Self {
        match shortfall {
            INFINITE => Self::NoEnergyHelps,
            1.. => Self::Short(shortfall),
            _ => Self::ToSpare(-shortfall),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Eve would be this short after a move to the state; `None` if no energy would help.
    Avoids(StateId, Option<Weight>),
    EquallyGood,
    MostToSpare,
    /// Adam's move takes the energy below 0.
    Drains,
    /// After his move Eve is this short.
    LeavesShort(Weight),
    /// After his letter no energy helps.
    DrainsAnyEnergy,
    /// His move takes this much, and after it no energy helps.
    Costs(Weight),
    NoEnergyHelps,
}

impl Reason {
    pub fn avoiding<P: Rules>(choice: &Choice<'_, P>) -> Option<Self> {
        let worst = choice.pitfall()?;
        let next = choice.line.last().after(worst.candidate);
        let (state, short) = (next.view().eve.or(next.view().token)?, worst.worth.at_least);
        Some(Self::Avoids(state, (short != INFINITE).then_some(short)))
    }

    pub fn of_safe_move<P: Rules>(choice: &Choice<'_, P>) -> Self {
        if choice.is_indifferent() { Self::EquallyGood } else { Self::MostToSpare }
    }

    pub fn of_adams_win<P: Rules>(choice: &Choice<'_, P>) -> Self {
        let [before, after] = [choice.line.last(), &choice.next].map(energy);
        match (choice.chosen.candidate, choice.chosen.worth.at_least) {
            _ if after < 0 => Self::Drains,
            (Move::Letter(_), INFINITE) => Self::DrainsAnyEnergy,
            (_, INFINITE) if after < before => Self::Costs(before - after),
            (_, INFINITE) => Self::NoEnergyHelps,
            (_, short) => Self::LeavesShort(short),
        }
    }
}

/// The energy after a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EnergyAfter(pub Weight);

fn energy(position: &impl Rules) -> Weight {
    position.view().energy.unwrap_or(0)
}

/// What a stretch without a reset takes from the energy.
pub fn loss_around<P: Rules>(stretch: Line<'_, P>) -> Option<Weight> {
    let resets = stretch.moves.iter().any(|played| played.resets());
    (!resets).then(|| energy(stretch.first()) - energy(stretch.last()))
}

impl Fact for Hint {
    fn words(&self, _: &Voice<'_>) -> String {
        match self {
            Self::ToSpare(spare) => format!("Eve wins, {spare} to spare"),
            Self::Short(short) => format!("Adam wins, Eve is {short} short"),
            Self::NoEnergyHelps => "Adam wins, any energy".into(),
        }
    }
}

impl Fact for Reason {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::Avoids(state, Some(short)) => {
                format!("She avoids {}, where she would be {short} short.", voice.state(state))
            }
            Self::Avoids(state, None) => {
                format!("She avoids {}, where no energy would save her.", voice.state(state))
            }
            Self::EquallyGood => "Her moves are equally good here.".into(),
            Self::MostToSpare => "It leaves her the most energy to spare.".into(),
            Self::Drains => "It takes the energy below 0.".into(),
            Self::LeavesShort(short) => {
                format!("From here Eve is {short} short of the energy that she needs.")
            }
            Self::DrainsAnyEnergy => "However she answers, he can drain any energy.".into(),
            Self::Costs(cost) => format!("It costs her {cost}, and no energy would save her."),
            Self::NoEnergyHelps => "From here no amount of energy would save Eve.".into(),
        }
    }
}

impl Fact for EnergyAfter {
    fn words(&self, _: &Voice<'_>) -> String {
        format!("energy {}", self.0)
    }
}
