//! The explorer in a class: the lecturer's screens and state, and the students'.
//!
//! A question or a task is fair because of three rules. The store of answers is sealed on every
//! terminal. The lecturer's board takes only the class's commands. A student can open no screen on
//! which the computer plays or judges, apart from the task itself.

pub mod asking;
mod bars;
mod feed;
mod follow;
mod handing_out;
mod hosting;
mod invitation;
mod keypad;
mod large;
mod menu;
mod mirror;
mod names;
mod panel;
mod publishing;
pub mod quiz;
mod receiving;
mod seating;
mod solution;
pub mod task;
#[cfg(test)]
mod tests;

pub use self::feed::Feed;
pub use self::follow::Follow;
pub use self::hosting::Hosting;
pub use self::panel::Panel;
