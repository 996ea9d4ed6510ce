//! How a solver established a least bound, and the sentence for that.

use std::fmt;

use crate::automaton::{Ratio, Unit, Weight};
use crate::budget::Exhausted;

/// The grounds of an [`Answer`](super::Answer). `Display` gives its `reason`.
///
/// ```
/// use maxplay::{Budget, Grounds, gallery, least_regret};
///
/// let answer = least_regret(&gallery::automaton("figure-3").unwrap(), &Budget::default());
/// assert_eq!(answer.grounds, Grounds::RegretWithoutMemory(1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grounds {
    /// No word is accepted, so every least bound is 0.
    EmptyLanguage,
    /// Eve wins the Joker game with this credit, and with no less.
    JokerCredit(Weight),
    /// Adam wins the Joker game with every credit.
    NoJokerCredit,
    /// Eve keeps to this regret with a choice for each state and letter, and can keep to no less.
    RegretWithoutMemory(Weight),
    /// Eve keeps to this regret by following the other runs, and can keep to no less.
    RegretWithMemory(Weight),
    /// The regret is unbounded because Adam wins the Joker game with every credit.
    JokerGameLost,
    /// The regret is unbounded although Eve wins the Joker game.
    EveryRegretBeaten,
    /// Eve wins the delay game with this bound, and with no less.
    Delay(Weight),
    /// No delay suffices, as the answer's witness shows.
    NotDeterminizable,
    /// Eve lasts for ever from the start of an arena with this credit, and with no less.
    EnergyCredit(Weight),
    /// Adam wins from the start of an arena with every credit.
    LosingCycles,
    /// The budget ran out.
    Undecided(Exhausted),
    /// At this ratio p/q Eve keeps to this regret, counted in q-ths, and can keep to no less.
    RegretAtRatio(Ratio, Weight),
    /// At this ratio Adam beats every regret.
    RatioTooSmall(Ratio),
    /// The budget ran out, but Eve wins the Joker game. By this project's own argument, which has
    /// not been refereed, the regret is then finite.
    FiniteRegret(Exhausted),
    /// At this ratio p/q a given algorithm's worst word leaves it this regret, counted in q-ths.
    AlgorithmsRegret(Ratio, Weight),
    /// A given algorithm's regret grows without bound.
    AlgorithmBeaten,
}

impl Grounds {
    /// The sentence without its full stop.
    pub(crate) fn clause(self, unit: Unit) -> String {
        let forced = "and Adam can force that much";
        match self {
            Self::EmptyLanguage => "The language is empty, so Adam has no word to play".into(),
            Self::JokerCredit(0) => "Eve never has to fall behind Adam's run".into(),
            Self::JokerCredit(credit) => {
                format!(
                    "Adam's run can get {} ahead of Eve's, and she can stop it there",
                    unit.show(credit)
                )
            }
            Self::NoJokerCredit => {
                "Whatever the credit, Adam can strand Eve or drain her energy".into()
            }
            Self::RegretWithoutMemory(0) => {
                "Eve can always build a best run, with no memory".into()
            }
            Self::RegretWithoutMemory(r) => {
                format!("Eve stays within {} with no memory, {forced}", unit.show(r))
            }
            Self::RegretWithMemory(r) => {
                format!("Eve stays within {} by tracking the other runs, {forced}", unit.show(r))
            }
            Self::JokerGameLost => "Adam wins the Joker game with every credit".into(),
            Self::EveryRegretBeaten => {
                "Adam beats every bound, though Eve wins the Joker game".into()
            }
            Self::RegretAtRatio(ratio, 0) => format!("At ratio {ratio} Eve needs nothing added"),
            Self::RegretAtRatio(ratio, r) => {
                let r = ratio.divide(unit).show(r);
                format!("At ratio {ratio} Eve stays within {r}, {forced}")
            }
            Self::RatioTooSmall(ratio) => format!("At ratio {ratio} Adam beats every bound"),
            Self::AlgorithmsRegret(_, 0) => "The algorithm needs nothing added".into(),
            Self::AlgorithmsRegret(ratio, r) => {
                format!("The algorithm stays within {}, {forced}", ratio.divide(unit).show(r))
            }
            Self::AlgorithmBeaten => "Adam can make the algorithm fall ever further behind".into(),
            Self::Delay(0) => "Eve's outputs can follow a best run exactly".into(),
            Self::Delay(k) => {
                let less = unit.show(k - 1);
                let k = unit.show(k);
                format!("Eve's total can stay within {k} of a best run, but not within {less}")
            }
            Self::NotDeterminizable => "The automaton is not determinizable".into(),
            Self::EnergyCredit(_) => "With it Eve lasts for ever from the start".into(),
            Self::LosingCycles => "From the start, Adam can force cycles that lose".into(),
            Self::Undecided(Exhausted::MaxDelay(k)) => {
                format!("Undecided: delays above {} were not tried", unit.show(k))
            }
            Self::FiniteRegret(cause) => format!(
                "Eve wins the Joker game, so the regret is finite, by this project's unrefereed \
                 argument. Its value is undecided: {cause}"
            ),
            Self::Undecided(cause) => format!("Undecided: {cause}"),
        }
    }
}

impl fmt::Display for Grounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.", self.clause(Unit::WHOLE))
    }
}
