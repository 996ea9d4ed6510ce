//! The solvers: Joker credit, regret, ratios, delay and determinization.

mod answer;
pub(crate) mod common;
pub(crate) mod delay;
pub(crate) mod determinize;
mod grounds;
pub(crate) mod joker;
mod question;
pub(crate) mod ratio;
pub(crate) mod refute;
pub(crate) mod regret;
pub(crate) mod tuning;

pub use answer::{Answer, Least};
pub use delay::{decide_delay, least_delay};
pub(crate) use determinize::exact::correct_close_determinizer;
pub use determinize::{Determinization, Determinized, Target, determinize, find_determinizer};
pub use grounds::Grounds;
pub use joker::{PairCredits, decide_credit, joker_credit, pair_credits};
pub(crate) use question::Question;
pub(crate) use ratio::both_ratios;
pub use ratio::{
    Algorithm, AlgorithmError, LeastRatio, RatioAnswer, RatioGrounds, WorstCase, competitive_ratio,
    strict_ratio,
};
pub(crate) use ratio::{RatioKind, least_ratio};
pub use refute::Refutation;
pub use refute::pumping::{PumpedLoop, Pumping, Rate};
pub(crate) use refute::quick_refutation;
pub(crate) use regret::positional_policy;
pub use regret::{decide_regret, decide_regret_at, least_regret, least_regret_at};
