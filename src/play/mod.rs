//! The history of a play, the computer players, sessions and lessons, the same for every game.
//! Nothing here knows about terminals.

mod advice;
mod advisor;
mod choosing;
pub(crate) mod concession;
pub(crate) mod drawn;
pub(crate) mod eves_strategy;
pub(crate) mod explain;
mod gains;
mod history;
pub(crate) mod lesson;
pub(crate) mod levels;
mod lookahead;
pub(crate) mod narrate;
pub(crate) mod opening;
pub(crate) mod reasons;
pub(crate) mod records;
pub(crate) mod session;
mod shortest;
mod side;
mod strategy;
pub(crate) mod tabled;
mod traps;

pub use advice::Advice;
pub use advisor::Advisor;
pub(crate) use choosing::Style;
pub use history::{IllegalMove, Play};
pub(crate) use side::Side;
pub use strategy::{AdamsStrategy, Branch, BranchEnd, Lasso};
