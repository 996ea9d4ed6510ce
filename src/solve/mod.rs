//! The solvers: Joker credit, regret, delay and determinization.

mod answer;
mod delay;
mod determinize;
pub(crate) mod duel;
mod exact;
mod joker;
pub(crate) mod leads;
mod loops;
mod pumping;
mod refute;
mod regret;
pub(crate) mod safety;
pub(crate) mod subsets;
mod threats;
pub(crate) mod windows;

pub use answer::{Answer, Least};
pub(crate) use answer::{Impossible, Question};
pub use delay::{decide_delay, least_delay};
pub use determinize::{Determinization, Target, determinize};
pub(crate) use exact::correct_close_determinizer;
pub use joker::{PairCredits, decide_credit, joker_credit, pair_credits};
pub use pumping::{PumpedLoop, Pumping, Rate};
pub(crate) use refute::quick_refutation;
pub(crate) use regret::positional_policy;
pub use regret::{decide_regret, least_regret};
