//! The explorer in a class: the lecturer's screens and state, and the students'.

pub mod asking;
mod feed;
mod follow;
mod hosting;
mod invitation;
mod large;
mod names;
mod poll;
mod relay;

pub use self::feed::Feed;
pub use self::follow::Follow;
pub use self::hosting::Hosting;
