//! Families, reductions, and the tools that find and shrink examples.

pub mod arenas;
pub mod condition;
pub mod countdown;
pub mod families;
pub mod random;
pub mod search;
pub mod shrink;
pub mod transducer;
