//! Regret, Joker and delay games on max-plus automata, after Filiot, Jecker, Lhote, Pérez and
//! Raskin, *On Delay and Regret Determinization of Max-Plus Automata*.
//!
//! It also finds the [`competitive_ratio`] of an online problem, and an algorithm that attains it.
//!
//! The default feature `explorer` adds the `maxplay` program. Without it the library needs no
//! terminal and no Unix. `examples/experiment.rs` runs a whole experiment.
//!
//! Every solver takes a [`Budget`], and answers "unknown" rather than guess when it runs out.
//!
//! ```
//! use maxplay::{Automaton, Budget, Least, joker_credit, least_delay, least_regret};
//!
//! let automaton: Automaton = r#"Automaton(
//!     initial: ["i"],
//!     accepting: ["f"],
//!     transitions: [
//!         ("i", "a", 0, "l"), ("l", ["a", "b"], 0, "f"),
//!         ("i", "a", 0, "r"), ("r", "a", 1, "f"),
//!     ],
//! )"#.parse()?;
//! let budget = Budget::default();
//! assert_eq!(least_regret(&automaton, &budget).least, Least::Exact(1));
//! assert_eq!(joker_credit(&automaton, &budget).least, Least::Exact(1));
//! assert_eq!(least_delay(&automaton, None, &budget).least, Least::Exact(0));
//! # Ok::<(), maxplay::FormatError>(())
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]
// The library holds items that only the program uses. The default build still finds dead code.
#![cfg_attr(not(feature = "serve"), allow(dead_code, unused_imports))]

// The brute-force games of `tests/engine` also check the facts, from inside the crate.
#[cfg(test)]
extern crate self as maxplay;

#[cfg(feature = "explorer")]
mod access;
mod automaton;
mod budget;
#[cfg(test)]
mod checks;
#[cfg(feature = "explorer")]
mod classroom;
#[cfg(feature = "explorer")]
mod cli;
#[cfg(feature = "explorer")]
mod course;
mod energy;
#[cfg(feature = "explorer")]
mod explain;
mod format;
pub mod gallery;
mod games;
pub mod lab;
mod placement;
#[cfg(feature = "explorer")]
mod platform;
mod play;
mod prove;
#[cfg(feature = "explorer")]
mod session;
mod solve;
mod text;
#[cfg(feature = "explorer")]
mod tui;
mod verify;

pub use automaton::{
    Automaton, AutomatonBuilder, BestRun, LetterId, LimitError, Ratio, RatioError, Semiring,
    StateId, Transition, UnknownLetter, Weight,
};
pub use budget::{Budget, Exhausted, Progress};
#[cfg(feature = "explorer")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use energy::{Arena, ArenaBuilder, ArenaError, Edge, Player, least_credits};
pub use format::{AttExport, FormatError, read};
pub use games::{Game, GameError, GameKind, Move, Rating, Subject};
pub use play::{AdamsStrategy, Advice, Advisor, Branch, BranchEnd, IllegalMove, Lasso, Play};
pub use prove::{Proof, ProofError};
pub use solve::{
    Algorithm, AlgorithmError, Answer, Determinization, Determinized, Grounds, Least, LeastRatio,
    PairCredits, PumpedLoop, Pumping, Rate, RatioAnswer, RatioGrounds, Refutation, Target,
    WorstCase, competitive_ratio, decide_credit, decide_delay, decide_regret, decide_regret_at,
    determinize, find_determinizer, joker_credit, least_delay, least_regret, least_regret_at,
    pair_credits, strict_ratio,
};
pub use verify::proof::Flaw;
pub use verify::{Claim, Fault, Refusal, verify};
