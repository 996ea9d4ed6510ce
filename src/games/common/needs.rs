//! Facts about energy, which the Joker game and the energy game both state.

use super::facts::{Choice, Loss};
use super::judge::Rating;
use super::line::Line;
use super::rules::{Move, Rules};
use super::voice::{Fact, Voice};
use crate::automaton::{StateId, Weight};
use crate::energy::{Edge, INFINITE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Avoided {
    State(StateId),
    /// One of several edges to the same vertex.
    Edge(Edge),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EnergyReason {
    /// Eve would be this short after another move; `None` if no energy would help.
    Avoids(Avoided, Option<Weight>),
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

impl EnergyReason {
    pub fn avoiding<P: Rules>(choice: &Choice<'_, P>) -> Option<Self> {
        let worst = choice.pitfall()?;
        let target = |rating: &Rating| {
            let next = choice.line.last().after(rating.candidate);
            next.view().eve.or(next.view().token)
        };
        let has_twin =
            choice.ratings.iter().filter(|&other| target(other) == target(worst)).count() > 1;
        let avoided = match worst.candidate {
            Move::Follow(edge) if has_twin => Avoided::Edge(edge),
            _ => Avoided::State(target(worst)?),
        };
        let short = worst.worth.at_least;
        Some(Self::Avoids(avoided, (short != INFINITE).then_some(short)))
    }

    pub fn of_safe_move<P: Rules>(choice: &Choice<'_, P>) -> Self {
        if choice.is_indifferent() { Self::EquallyGood } else { Self::MostToSpare }
    }

    pub fn of_adams_win<P: Rules>(choice: &Choice<'_, P>) -> Self {
        let before = energy(choice.line.last());
        let after = energy(&choice.next);
        match (choice.chosen.candidate, choice.chosen.worth.at_least) {
            _ if after < 0 => Self::Drains,
            (Move::Letter(_), INFINITE) => Self::DrainsAnyEnergy,
            (_, INFINITE) if after < before => Self::Costs(before - after),
            (_, INFINITE) => Self::NoEnergyHelps,
            (_, short) => Self::LeavesShort(short),
        }
    }
}

fn energy(position: &impl Rules) -> Weight {
    position.view().energy.unwrap_or(0)
}

/// What a stretch without a reset takes from the energy.
pub fn loss_around<P: Rules>(stretch: Line<'_, P>) -> Option<Loss> {
    if stretch.moves.iter().any(|played| played.resets()) {
        return None;
    }
    Some(Loss { amount: energy(stretch.first()) - energy(stretch.last()), laggard: None })
}

impl Fact for EnergyReason {
    fn words(&self, voice: &Voice<'_>) -> String {
        match *self {
            Self::Avoids(avoided, short) => {
                let place = match avoided {
                    Avoided::State(state) => format!("{}, where", voice.state(state)),
                    Avoided::Edge(edge) => format!(
                        "the edge {} to {}, after which",
                        edge.label(voice.subject.unit()),
                        voice.state(edge.to)
                    ),
                };
                match short {
                    Some(short) => {
                        format!("She avoids {place} she would be {} short.", voice.amount(short))
                    }
                    None => format!("She avoids {place} no energy would save her."),
                }
            }
            Self::EquallyGood => "Her moves are equally good here.".into(),
            Self::MostToSpare => "It leaves her the most energy to spare.".into(),
            Self::Drains => "It takes the energy below 0.".into(),
            Self::LeavesShort(short) => {
                format!(
                    "From here Eve is {} short of the energy that she needs.",
                    voice.amount(short)
                )
            }
            Self::DrainsAnyEnergy => "However she answers, no energy would save her.".into(),
            Self::Costs(cost) => {
                format!("It costs her {}, and no energy would save her.", voice.amount(cost))
            }
            Self::NoEnergyHelps => "From here no amount of energy would save Eve.".into(),
        }
    }
}
