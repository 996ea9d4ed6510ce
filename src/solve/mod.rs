//! The solvers: Joker credit, regret, ratios, delay and determinization.

mod answer;
mod delay;
mod determinize;
mod exact;
mod grounds;
mod joker;
pub(crate) mod leads;
mod loops;
mod pumping;
mod question;
mod ratio;
mod refute;
mod regret;
pub(crate) mod safety;
mod small_bounds;
pub(crate) mod subsets;
pub(crate) mod two_runs;
pub(crate) mod windows;

pub use answer::{Answer, Least};
pub use delay::{decide_delay, least_delay};
pub use determinize::{Determinization, Determinized, Target, determinize, find_determinizer};
pub(crate) use exact::correct_close_determinizer;
pub use grounds::Grounds;
pub use joker::{PairCredits, decide_credit, joker_credit, pair_credits};
pub use pumping::{PumpedLoop, Pumping, Rate};
pub(crate) use question::Question;
pub use ratio::{
    LeastRatio, RatioAnswer, RatioGrounds, competitive_ratio, decide_regret_at, least_regret_at,
    strict_ratio,
};
pub(crate) use ratio::{RatioKind, both_ratios, least_ratio};
pub(crate) use refute::quick_refutation;
pub(crate) use regret::positional_policy;
pub use regret::{decide_regret, least_regret};
