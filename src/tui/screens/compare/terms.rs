//! A claim as a person states it. Its bound is a plain number, so that it keeps its meaning when an
//! edit changes the automaton's decimal places.

use std::fmt;
use std::str::FromStr;

use crate::automaton::{Automaton, Ratio, Unit, Weight};
use crate::games::LARGEST_BOUND;
use crate::verify::Claim;

pub const HOW_TO_STATE: &str = "Write \"same\" for the same values, or as in \"delay 4\", \"regret 2\", \"ratio 3/2\" or \"ratio 3/2 regret 1\".";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum StatedClaim {
    #[default]
    SameValues,
    Delay(String),
    Regret(String),
    /// With its regret.
    Ratio(Ratio, String),
}

impl StatedClaim {
    pub fn of(claim: Claim, original: &Automaton) -> Self {
        match claim {
            Claim::Exact => Self::SameValues,
            Claim::Delay(delay) => Self::Delay(original.unit().show(delay)),
            Claim::Regret(regret) => Self::Regret(original.unit().show(regret)),
            Claim::RegretAt(ratio, regret) => Self::Ratio(ratio, ratio.unit(original).show(regret)),
        }
    }

    /// The claim in the units of `original`, or a sentence on why it has no meaning there.
    pub fn about(&self, original: &Automaton) -> Result<Claim, String> {
        let counted = |bound: &str, unit: Unit| -> Result<Weight, String> {
            match unit.read(bound) {
                Ok(count @ 0..=LARGEST_BOUND) => Ok(count),
                Ok(_) => Err(format!("A bound lies between 0 and {}.", unit.show(LARGEST_BOUND))),
                Err(why) => Err(format!("The bound {bound} does not fit: {why}.")),
            }
        };
        match self {
            Self::SameValues => Ok(Claim::Exact),
            Self::Delay(delay) => counted(delay, original.unit()).map(Claim::Delay),
            Self::Regret(regret) => counted(regret, original.unit()).map(Claim::Regret),
            Self::Ratio(ratio, regret) => {
                original
                    .check_for_ratios()
                    .map_err(|why| format!("The claim does not fit: {why}."))?;
                Ok(Claim::RegretAt(*ratio, counted(regret, ratio.unit(original))?))
            }
        }
    }
}

impl FromStr for StatedClaim {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let words: Vec<_> = text.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let ratio = |text: &str| text.parse().map_err(|why| format!("That is no ratio: {why}."));
        match words[..] {
            ["same"] | ["same", "values"] => Ok(Self::SameValues),
            ["delay", delay] => Ok(Self::Delay(delay.into())),
            ["regret", regret] => Ok(Self::Regret(regret.into())),
            ["ratio", factor] => Ok(Self::Ratio(ratio(factor)?, "0".into())),
            ["ratio", factor, "regret", regret] => Ok(Self::Ratio(ratio(factor)?, regret.into())),
            _ => Err(HOW_TO_STATE.into()),
        }
    }
}

impl fmt::Display for StatedClaim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SameValues => f.write_str("same values"),
            Self::Delay(delay) => write!(f, "delay {delay}"),
            Self::Regret(regret) => write!(f, "regret {regret}"),
            Self::Ratio(ratio, regret) if regret == "0" => write!(f, "ratio {ratio}"),
            Self::Ratio(ratio, regret) => write!(f, "ratio {ratio} regret {regret}"),
        }
    }
}
