//! Competitive ratios.
//!
//! `least` and `both` ask for the two ratios of a problem, and `bracket` narrows the bounds on one of them by
//! solving the regret game at the ratios that `fractions` picks. `worst` finds the two ratios of
//! one `algorithm`, among the `quotients` of its product with the problem.

mod algorithm;
mod answer;
mod both;
mod bracket;
mod fractions;
mod least;
mod quotients;
mod worst;

pub use algorithm::{Algorithm, AlgorithmError};
pub(crate) use answer::RatioKind;
pub use answer::{LeastRatio, RatioAnswer, RatioGrounds};
pub(crate) use both::both_ratios;
pub(crate) use least::least_ratio;
pub use least::{competitive_ratio, strict_ratio};
pub use worst::WorstCase;
