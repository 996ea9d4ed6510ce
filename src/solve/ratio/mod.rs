//! Competitive ratios, and the regret game at a ratio.
//!
//! With Eve's weights times one term of the ratio and the word's value times the other, it is a
//! regret game again. `approximations` supplies automata for Adam to move in, `scaled` solves the
//! game against one of them, and `least` and `regret` narrow their bounds until they meet.

mod answer;
mod approximations;
mod fractions;
mod least;
mod regret;
mod scaled;

pub(crate) use answer::RatioKind;
pub use answer::{LeastRatio, RatioAnswer, RatioGrounds};
pub(crate) use least::{both_ratios, least_ratio};
pub use least::{competitive_ratio, strict_ratio};
pub(super) use regret::strategy;
pub use regret::{decide_regret_at, least_regret_at};
