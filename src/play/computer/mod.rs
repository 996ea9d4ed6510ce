//! The computer players: how they rate moves, which one they pick, and why.

pub(crate) mod advice;
pub(crate) mod advisor;
pub(crate) mod choosing;
mod gains;
mod guess;
pub(crate) mod lookahead;
pub(crate) mod reasons;
pub(crate) mod shortest;
mod traps;
