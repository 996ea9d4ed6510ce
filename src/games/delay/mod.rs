//! The delay game.

pub mod facts;
mod judge;
pub mod narration;
pub mod notes;
pub mod rules;
pub mod trace;
mod wording;

pub use rules::Position;
