//! What every game is written against, and the facts that several of them state.

mod facts;
mod judge;
mod line;
pub mod needs;
mod rules;
mod subject;
mod voice;
pub mod words;

pub use facts::{About, Choice, Cycle, Exhibit, Facts, Loss, Wording};
pub use judge::{Alike, Judge, Judged, Rating, Route, WindUp, Worth, against_best_run};
pub use line::{Line, Played};
pub use rules::{Board, LARGEST_BOUND, Move, Place, Rules, Stage, View};
pub use subject::Subject;
pub(crate) use subject::{Arrow, Shape};
pub use voice::{Arrows, Fact, Said, Voice};

/// The position type of a game that has all four parts.
pub trait Playable: Rules + Judged + Facts + Wording {}

impl<P: Rules + Judged + Facts + Wording> Playable for P {}
