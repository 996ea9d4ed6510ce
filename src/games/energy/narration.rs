//! What the energy game tells a person who plays it.

use std::fmt::Display;

use super::rules::Position;
use crate::automaton::{LetterId, StateId, Weight};
use crate::energy::{Edge, Player};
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
    /// The start, and each edge of the play with the energy after it.
    Path {
        start: StateId,
        steps: Vec<(Edge, Weight)>,
    },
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
        let mut steps = Vec::new();
        for (played, after) in line.moves.iter().zip(&line.positions[1..]) {
            if let Move::Follow(edge) = *played {
                steps.push((edge, after.energy));
            }
        }
        let path = EnergyRemark::Path { start: line.first().vertex, steps };
        vec![Exhibit { label: "Path", fact: path.said() }]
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
            Self::Path { start, steps } => {
                let mut stops = vec![format!("{} (credit {})", voice.state(*start), voice.limit())];
                let mut before = voice.bound;
                for &(edge, energy) in steps {
                    let from = if edge.reset {
                        format!("reset to {}", voice.limit())
                    } else {
                        voice.amount(before)
                    };
                    let sign = if edge.weight < 0 { '-' } else { '+' };
                    let sum = format!(
                        "{from} {sign} {} = {}",
                        voice.amount(edge.weight.abs()),
                        voice.amount(energy)
                    );
                    stops.push(format!("{} ({sum})", voice.state(edge.to)));
                    before = energy;
                }
                voice.path(stops)
            }
        }
    }
}
