//! Pieces that screens are drawn from. Each is a function of what it is given.

pub mod chart;
pub mod frame;
pub mod input;
pub mod ruler;
pub mod runs;
pub mod text;
