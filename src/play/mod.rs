//! The rules of the four games, the computer players, and the history of a play.
//! Nothing here knows about terminals.

mod advisor;
mod cycles;
mod endings;
pub(crate) mod explain;
mod history;
mod judge;
mod judge_delay;
mod judge_regret;
pub(crate) mod lesson;
mod narrate;
mod position;
mod reasons;
mod rules;
pub(crate) mod session;
mod subject;
pub(crate) mod trace;

pub use advisor::{Advice, Advisor, Rating};
pub(crate) use history::Side;
pub use history::{IllegalMove, Play};
pub use position::Move;
pub(crate) use position::{Ending, Phase, Position};
pub(crate) use rules::LARGEST_BOUND;
pub use rules::{Game, GameError, GameKind};
pub use subject::Subject;
pub(crate) use subject::{Arrow, Shape};
