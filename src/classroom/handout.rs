//! A challenge that the lecturer gives to every student.

use serde::{Deserialize, Serialize};

use crate::course::lesson::{LessonStep, StepGoal};
use crate::energy::Player;
use crate::play::Play;
use crate::session::side::Side;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Handout {
    pub title: String,
    pub step: LessonStep,
    /// Whether the verdicts are hidden until it is decided.
    pub is_puzzle: bool,
}

impl Handout {
    /// The challenge of winning from here.
    pub fn of_position(play: &Play, person: Player) -> Self {
        let game = play.game();
        let step = LessonStep {
            text: game.aim(person, game.unit().show(game.bound())),
            task: format!("As {person}, win from this position."),
            side: Side::of(person),
            opening: play.clone(),
            goal: StepGoal::Win,
            after: String::new(),
            hint: String::new(),
            has_chart: true,
        };
        Self { title: "Your turn".into(), step, is_puzzle: true }
    }
}

/// A play inside a handout is the text of its replay.
pub(crate) mod as_replay {
    use serde::{Deserialize, Deserializer, Serializer, de, ser};

    use crate::play::Play;

    pub fn serialize<S: Serializer>(play: &Play, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&play.to_ron().map_err(ser::Error::custom)?)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Play, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
