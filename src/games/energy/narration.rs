//! What the energy game tells a person who plays it.

use std::fmt::Display;

use super::rules::Position;
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::Player;
use crate::games::common::narration::{
    About, EnergyAfter, EnergyHint, Exhibit, Hopeless, Narrated,
};
use crate::games::common::{Fact, Line, Move, Rules, Said, Voice};
use crate::solve::Question;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EnergyRemark {
    Standing {
        vertex: StateId,
        energy: Weight,
    },
    /// Each vertex of the play, with the energy there.
    Path(Vec<(StateId, Weight)>),
}

impl Narrated for Position {
    const ABOUT: About = About {
        key: "energy",
        title: "Energy",
        symbol: 'c',
        least: "Least credit",
        energy: Some("Energy"),
        stops: false,
        rules: &[
            "One token moves along the edges (the arrows) from vertex to vertex (the boxes). Eve picks the edge at a [square] vertex, and Adam at a (round) one.",
            "The energy starts at the credit c, and each edge adds its weight. A reset first sets the energy back to c.",
            "Adam wins if the energy ever falls below 0. Eve wins if the play goes on for ever.",
        ],
    };

    const QUESTION: Option<Question> = None;

    fn aim(player: Player, _: &dyn Display, _: &Voice<'_>) -> String {
        match player {
            Player::Adam => "Adam must steer the token until the energy is below 0.".into(),
            Player::Eve => "Eve must keep the energy at 0 or more for ever.".into(),
        }
    }

    fn why_hopeless(&self) -> Said {
        let resets =
            self.arena.vertices().flat_map(|from| self.arena.edges(from)).any(|edge| edge.reset);
        let why = if resets { Hopeless::DespiteResets } else { Hopeless::AnyEnergy };
        why.said()
    }

    fn hint(&self, shortfall: Weight) -> Said {
        EnergyHint::of(shortfall).said()
    }

    fn consequence(&self, candidate: Move) -> Option<Said> {
        Some(EnergyAfter(self.after(candidate).energy).said())
    }

    fn refusal(&self, _: LetterId) -> Option<Said> {
        None
    }

    fn standing(line: Line<'_, Self>) -> Vec<Said> {
        vec![
            EnergyRemark::Standing { vertex: line.last().vertex, energy: line.last().energy }
                .said(),
        ]
    }

    fn evidence(line: Line<'_, Self>) -> Vec<Exhibit> {
        let visited = line.positions.iter().map(|position| (position.vertex, position.energy));
        vec![Exhibit { label: "Path", fact: EnergyRemark::Path(visited.collect()).said() }]
    }
}

impl Fact for EnergyRemark {
    fn words(&self, voice: &Voice<'_>) -> String {
        match self {
            Self::Standing { vertex, energy } => {
                format!(
                    "The token is at {}. Energy {}.",
                    voice.state(*vertex),
                    voice.amount(*energy)
                )
            }
            Self::Path(stops) => voice.path(stops.iter().map(|&(vertex, energy)| {
                format!("{} ({})", voice.state(vertex), voice.amount(energy))
            })),
        }
    }
}
