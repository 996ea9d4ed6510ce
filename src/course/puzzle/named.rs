//! The puzzles that have a name, a story and one idea each. They are lesson files in `assets/puzzles`.

use std::sync::Arc;

use crate::course::lesson::Lesson;
use crate::course::syllabus::read_lesson;

macro_rules! puzzles {
    ($($name:literal)+) => {
        &[$(($name, include_str!(concat!("../../../assets/puzzles/", $name, ".ron")))),+]
    };
}

pub struct PuzzleLevel {
    pub title: &'static str,
    /// The name and the text of each.
    pub puzzles: &'static [(&'static str, &'static str)],
}

/// The easiest come first.
pub const LEVELS: [PuzzleLevel; 3] = [
    PuzzleLevel {
        title: "First steps",
        puzzles: puzzles! {
            "flights" "hare" "orchard" "vault" "laps"
            "tariffs" "leader" "bloomer" "pinned" "harvest"
        },
    },
    PuzzleLevel {
        title: "Harder",
        puzzles: puzzles! {
            "lifeline" "steady" "refund" "timeout" "oak" "waiting" "zigzag"
            "city" "cruel" "bank" "voucher" "rob" "tenure" "standby"
        },
    },
    PuzzleLevel {
        title: "For researchers",
        puzzles: puzzles! {
            "van" "bog" "cache" "twins" "farm" "relay"
        },
    },
];

/// The name and the text of each puzzle, in order.
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> + Clone {
    LEVELS.iter().flat_map(|level| level.puzzles.iter().copied())
}

pub fn all() -> Arc<[Lesson]> {
    files().map(|(_, text)| read_lesson(text).expect("the tests read every puzzle")).collect()
}
