//! A challenge that the lecturer gives to every student.

use serde::{Deserialize, Serialize};

use super::seat::Mistake;
use crate::course::challenge::{Challenge, StepGoal};
use crate::energy::Player;
use crate::games::Arrows;
use crate::games::common::Fact;
use crate::play::Play;
use crate::session::side::Side;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Handout {
    pub title: String,
    pub step: Challenge,
    /// Whether the verdicts are hidden until it is decided.
    pub is_puzzle: bool,
}

/// A wrong play is described by this many of its last moves.
const MOST_MOVES_TOLD: usize = 6;

impl Handout {
    /// The position in which a mistake has just been made.
    pub fn play_of(&self, mistake: &Mistake) -> Play {
        match mistake {
            Mistake::Blunder(moves) | Mistake::Play(moves) => moves.after(&self.step.opening),
            Mistake::Bound(bound) => self.step.opening.with_bound(*bound),
        }
    }

    /// Such as "b in round 2".
    pub fn describe(&self, mistake: &Mistake) -> String {
        let play = self.play_of(mistake);
        let voice = play.game().voice(Arrows::on_screen());
        let by_student =
            |player: Option<Player>| player.is_some_and(|player| self.step.side.plays(player));
        let since_opening = play.steps().skip(self.step.opening.moves().len());
        let steps: Vec<_> = since_opening.filter(|step| by_student(step.player)).collect();
        match (mistake, steps.last()) {
            (Mistake::Bound(bound), _) => {
                format!("{} = {}", play.game().about().symbol, voice.amount(*bound))
            }
            (Mistake::Blunder(_), Some(last)) => {
                format!("{} in round {}", last.brief(&voice), last.round + 1)
            }
            _ => {
                let untold = steps.len().saturating_sub(MOST_MOVES_TOLD);
                let moves: Vec<_> = steps[untold..].iter().map(|step| step.brief(&voice)).collect();
                let lead = if untold > 0 { "a play that ends in" } else { "the play" };
                format!("{lead} {}", moves.join(", "))
            }
        }
    }
    /// The challenge of winning from here.
    pub fn of_position(play: &Play, person: Player) -> Self {
        let game = play.game();
        let step = Challenge {
            text: game.aim(person, game.unit().show(game.bound())),
            task: format!("As {person}, win from this position."),
            side: Side::of(person),
            opening: play.clone(),
            goal: StepGoal::Win,
            most_rounds: None,
            after: String::new(),
            hint: String::new(),
            has_chart: true,
            start: String::new(),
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
