//! The Joker game.

pub mod facts;
mod judge;
pub mod narration;
pub mod rules;
mod wording;

pub use rules::Position;
