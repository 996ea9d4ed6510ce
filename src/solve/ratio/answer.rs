//! What the solver says about a least ratio, and the sentence for that.

use std::fmt;

use super::worst::WorstCase;
use crate::automaton::{Automaton, LetterId, Ratio, Semiring};
use crate::budget::Exhausted;
use crate::solve::Least;

/// The two least ratios of an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RatioKind {
    /// Some regret may be added.
    Competitive,
    /// Nothing may be added.
    Strict,
}

impl RatioKind {
    pub const ALL: [Self; 2] = [Self::Competitive, Self::Strict];

    /// Its name in JSON and in conditions.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Competitive => "ratio",
            Self::Strict => "strict_ratio",
        }
    }

    pub const fn title(self) -> &'static str {
        match self {
            Self::Competitive => "Competitive ratio",
            Self::Strict => "Strict ratio",
        }
    }
}

/// The least ratio at which Eve wins the regret game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeastRatio {
    /// She wins at this ratio and at none below it.
    Exact(Ratio),
    /// No ratio suffices.
    Unbounded,
    /// The budget ran out first.
    Unknown {
        /// Every smaller ratio is ruled out.
        at_least: Ratio,
        /// A ratio proved to suffice, if one was found.
        at_most: Option<Ratio>,
    },
}

impl LeastRatio {
    /// The ratio, if it is known and finite.
    pub fn exact(self) -> Option<Ratio> {
        if let Self::Exact(ratio) = self { Some(ratio) } else { None }
    }
}

impl fmt::Display for LeastRatio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Exact(ratio) => ratio.to_string(),
            Self::Unbounded => "unbounded".into(),
            Self::Unknown { at_least, at_most: None } => format!("unknown, at least {at_least}"),
            Self::Unknown { at_least, at_most: Some(at_most) } => {
                format!("unknown, at least {at_least} and at most {at_most}")
            }
        })
    }
}

/// The grounds of a [`RatioAnswer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RatioGrounds {
    /// No word is accepted, so the ratio is 1.
    EmptyLanguage,
    /// Eve has a strategy for the ratio, and Adam one against every smaller ratio.
    Strategies,
    /// Adam can leave Eve without an accepting run, whatever the weights.
    Stranded,
    /// Adam can strand Eve or force a quotient whose divisor is 0: a cycle, or for the strict ratio
    /// also a word, that costs only her or earns only for him.
    ZeroDivisor,
    /// The budget ran out.
    Undecided(Exhausted),
    /// A given algorithm does no worse than this on any word, and its worst case comes up to it.
    WorstCase,
}

/// A least ratio with its grounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RatioAnswer {
    /// The ratio.
    pub least: LeastRatio,
    /// For an exact ratio p/q, the least regret at that ratio, counted in q-ths of a weight.
    pub regret: Option<Least>,
    /// How it was established, or why it was not.
    pub grounds: RatioGrounds,
    /// The grounds in one sentence.
    pub reason: String,
    /// What ran out, if the ratio or its regret is unknown.
    pub exhausted: Option<Exhausted>,
    /// For a given algorithm, where it does worst, unless it always matches a best run.
    pub worst: Option<WorstCase>,
}

impl RatioAnswer {
    pub(super) fn new(
        automaton: &Automaton,
        kind: RatioKind,
        (least, regret): (LeastRatio, Option<Least>),
        grounds: RatioGrounds,
    ) -> Self {
        let exhausted =
            if let RatioGrounds::Undecided(cause) = grounds { Some(cause) } else { None };
        let reason = match (grounds, least) {
            (RatioGrounds::Undecided(cause), _) => format!("Undecided: {cause}."),
            (RatioGrounds::EmptyLanguage, _) => {
                "The language is empty, so Adam has no word to play.".into()
            }
            (RatioGrounds::Stranded, _) => {
                "Whatever Eve does, Adam can reach a word of the language on which her run fails."
                    .into()
            }
            (_, LeastRatio::Exact(ratio)) => guarantee(automaton, kind, ratio, regret),
            _ => zero_divisor(automaton.semiring, kind),
        };
        Self { least, regret, grounds, reason, exhausted, worst: None }
    }

    pub(super) fn of_algorithm(
        problem: &Automaton,
        kind: RatioKind,
        (least, regret): (LeastRatio, Option<Least>),
        worst: Option<WorstCase>,
    ) -> Self {
        let mut sentences = Vec::new();
        if let Some(ratio) = least.exact() {
            let times = times(ratio);
            let added = added(problem, ratio, regret);
            sentences.push(match problem.semiring {
                Semiring::MinPlus => {
                    format!("It never pays more than {times}a best run's cost{added}.")
                }
                Semiring::MaxPlus => {
                    format!("No run ever earns more than {times}its own sum{added}.")
                }
            });
        }
        if let Some(worst) = &worst {
            sentences.push(worst.sentence(problem));
        }
        if least == LeastRatio::Unbounded {
            sentences.push(String::from(match kind {
                RatioKind::Competitive => "No multiple of 0 makes up for that, whatever is added.",
                RatioKind::Strict => "No multiple of 0 makes up for that.",
            }));
        }
        let reason = sentences.join(" ");
        Self { least, regret, grounds: RatioGrounds::WorstCase, reason, exhausted: None, worst }
    }
}

impl WorstCase {
    pub(crate) fn sentence(&self, problem: &Automaton) -> String {
        let verb = if problem.semiring == Semiring::MinPlus { "pays" } else { "earns" };
        let show = |sum: &i64| problem.unit().show(*sum);
        let tell = |word: &[LetterId]| tell(problem, word);
        match self {
            Self::Word { word, own: sum, best } => format!(
                "It does worst on {}, where it {verb} {} and a best run {verb} {}.",
                tell(word),
                show(sum),
                show(best)
            ),
            Self::Loop { prefix, word, suffix, own: sum, rival } => {
                let part = |link: &str, part: &[LetterId]| {
                    if part.is_empty() { String::new() } else { format!(" {link} {}", tell(part)) }
                };
                format!(
                    "It does worst when Adam keeps repeating {}{}{}: each time it {verb} {}, and another run {verb} {}.",
                    tell(word),
                    part("after", prefix),
                    part("and ends with", suffix),
                    show(sum),
                    show(rival)
                )
            }
        }
    }
}

/// A word in quotes, with a count in the place of each long stretch of one letter.
fn tell(problem: &Automaton, word: &[LetterId]) -> String {
    const LONG: usize = 12;
    let stretches: Vec<_> = word.chunk_by(|a, b| a == b).collect();
    let parts =
        stretches.chunk_by(|a, b| a.len() < LONG && b.len() < LONG).map(|part| match part {
            [long] if long.len() >= LONG => {
                format!("{} times {}", long.len(), problem.quote(&long[..1]))
            }
            _ => problem.quote(&part.concat()),
        });
    if word.is_empty() { problem.quote(word) } else { parts.collect::<Vec<_>>().join(" and then ") }
}

fn times(ratio: Ratio) -> String {
    if ratio == Ratio::ONE { String::new() } else { format!("{ratio} times ") }
}

fn added(automaton: &Automaton, ratio: Ratio, regret: Option<Least>) -> String {
    match regret {
        Some(Least::Exact(0)) => String::new(),
        Some(Least::Exact(regret)) => format!(", plus {}", ratio.unit(automaton).show(regret)),
        Some(unknown) => format!(", plus a constant ({})", unknown.shown(ratio.unit(automaton))),
        None => ", plus a constant".into(),
    }
}

fn guarantee(
    automaton: &Automaton,
    kind: RatioKind,
    ratio: Ratio,
    regret: Option<Least>,
) -> String {
    let times = times(ratio);
    let added = added(automaton, ratio, regret);
    let bound = match automaton.semiring {
        Semiring::MinPlus => format!("Eve need never pay more than {times}a best run's cost"),
        Semiring::MaxPlus => format!("Eve can hold a best run to {times}her own sum"),
    };
    let below = match kind {
        _ if ratio == Ratio::ONE => "",
        RatioKind::Competitive => "; at a smaller ratio Adam wins whatever is added",
        RatioKind::Strict => "; at a smaller ratio Adam wins if nothing is added",
    };
    format!("{bound}{added}{below}.")
}

fn zero_divisor(semiring: Semiring, kind: RatioKind) -> String {
    let forced = match kind {
        RatioKind::Competitive => "cycles",
        RatioKind::Strict => "a word or cycles",
    };
    let lopsided = match semiring {
        Semiring::MinPlus => "she pays and his run does not",
        Semiring::MaxPlus => "his run earns and she does not",
    };
    format!(
        "Whatever Eve does, Adam can strand her or force {forced} on which {lopsided}, and no multiple of 0 makes up for that."
    )
}
