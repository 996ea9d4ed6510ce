//! The games. Each has a folder with its rules, its judge, its facts, their wording, and
//! its narration for a person.
//! `common` is what they are written against, and `list` names them all.

pub(crate) mod common;
pub(crate) mod delay;
pub(crate) mod energy;
mod game;
pub(crate) mod joker;
mod list;
mod presenting;
pub(crate) mod regret;

pub(crate) use common::LARGEST_BOUND;
pub(crate) use common::{Arrow, Arrows, Said, Stage, StateShape, View, Voice};
pub use common::{Move, Rating, Subject};
pub use game::{Game, GameError};
pub use list::GameKind;
pub(crate) use list::{Positions, with_positions};
