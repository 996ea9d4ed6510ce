//! The energy game with resets.

pub mod facts;
mod judge;
pub mod rules;
mod wording;

pub use rules::Position;
