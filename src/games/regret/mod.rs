//! The regret game.

pub mod facts;
mod judge;
pub mod rules;
mod wording;

pub use rules::Position;
