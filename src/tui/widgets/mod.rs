//! Pieces that screens are drawn from. Each is a function of what it is given.

pub mod border;
pub mod delays;
pub mod energy;

pub mod input;
pub mod key_bar;

pub mod plot;

pub mod ruler;
pub mod runs;
mod scale;
#[cfg(test)]
mod tests;
pub mod text;
pub mod verdicts;
