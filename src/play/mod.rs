//! The history of a play, the computer players and their strategies, the same for every game.

pub(crate) mod computer;
mod history;
pub(crate) mod narrate;
pub(crate) mod outcome;
pub(crate) mod strategy;

pub(crate) use computer::choosing::Style;
pub use computer::{advice::Advice, advisor::Advisor};
pub use history::{IllegalMove, Play};
pub use strategy::adam::{AdamsStrategy, Branch, BranchEnd, Lasso};
