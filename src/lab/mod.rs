//! Automata to experiment on: the paper's families, online problems, random ones, and the search for
//! small examples.
//!
//! [`search`] and [`shrink`] take any test of an automaton. It answers `None` where the budget does
//! not settle the matter, and [`Condition`] is one that can be written as text.
//!
//! ```
//! use maxplay::lab::{Condition, Shape, search, shrink};
//! use maxplay::{Automaton, Budget};
//!
//! let condition: Condition = "regret = 2".parse()?;
//! let holds = |automaton: &Automaton, budget: &Budget| condition.holds(automaton, budget);
//! let budget = Budget::default().with_max_states(20_000);
//! let (_seed, found) = search(&Shape::default(), 0..1000, &budget, holds)?.found.unwrap();
//! assert!(shrink(&found, &budget, holds)?.automaton.states().len() <= found.states().len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod arenas;
pub(crate) mod climb;
pub(crate) mod compare;
pub(crate) mod condition;
pub(crate) mod countdown;
mod error;
pub(crate) mod families;
mod problems;
pub(crate) mod random;
pub(crate) mod search;
pub(crate) mod shrink;
mod textbook;
pub(crate) mod transducer;

pub use compare::{Comparison, Mismatch, Repair, compare};
pub use condition::Condition;
pub use error::{ConditionError, GenerateError};
pub use families::Family;
pub use problems::Problem;
pub use random::Shape;
pub use search::{Search, search};
pub use shrink::{Shrunk, Unmet, shrink};
pub use textbook::Textbook;
