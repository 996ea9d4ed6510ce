//! What every game is written against, and the facts that several of them state.

pub mod evidence;
mod facts;
mod judge;
mod line;
pub mod narration;
pub mod needs;
mod rules;
mod subject;
mod voice;
pub mod words;

pub use facts::{Choice, Cycle, Facts, Loss};
pub use judge::{AlikeMoves, Judge, Judged, Rating, WayToWin, WindUp, Worth, against_best_run};
pub use line::{Line, Played};
pub use rules::{FromSubject, LARGEST_BOUND, Move, Placing, Rules, Stage, View};
pub use subject::Subject;
pub(crate) use subject::{Arrow, StateShape};
pub use voice::{Arrows, Fact, Said, Voice};

/// The position type of a game that the computer can play.
pub trait Playable: Rules + Judged + Facts {}

impl<P: Rules + Judged + Facts> Playable for P {}
