//! The history of a play, the computer players, sessions and lessons, the same for every game.
//! Nothing here knows about terminals.

mod advice;
mod advisor;
pub(crate) mod explain;
mod history;
pub(crate) mod lesson;
mod lookahead;
mod narrate;
mod reasons;
pub(crate) mod records;
pub(crate) mod session;
mod side;
mod strategy;

pub use advice::Advice;
pub use advisor::Advisor;
pub use history::{IllegalMove, Play};
pub(crate) use side::Side;
pub use strategy::{AdamsStrategy, Branch, BranchEnd, Lasso};
