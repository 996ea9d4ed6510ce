//! What can be said of a regret game.

use super::rules::{Phase, Position, RegretEnding};
use crate::automaton::runs::{self, Run};
use crate::automaton::{StateId, Weight};
use crate::energy::INFINITE;
use crate::games::common::words::Stranded;
use crate::games::common::{Choice, Cycle, Fact, Facts, Line, Loss, Rules, Said};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegretReason {
    AvoidsStranding(Stranded),
    /// Adam would force this regret from the state; `None` if it has no bound.
    Avoids(StateId, Option<Weight>),
    EquallyGood,
    HoldsRegretTo(Weight),
    Strands(Stranded),
    StopsWith(Weight),
    /// He wins at once with `regret`, though playing on would force `more`; `None` if any amount.
    StopsEarly {
        regret: Weight,
        more: Option<Weight>,
    },
    /// After his move Adam can force this regret; `None` if it has no bound.
    CanForce(Option<Weight>),
}

/// The regret that a shortfall stands for, unless it has no bound.
pub(super) fn finite(shortfall: Weight, position: &Position) -> Option<Weight> {
    (shortfall != INFINITE).then(|| position.bound + shortfall)
}

fn pitfall(choice: &Choice<'_, Position>) -> Option<RegretReason> {
    let worst = choice.pitfall()?;
    let next = choice.line.last().after(worst.candidate);
    Some(match Stranded::by(&next.automaton, next.state(), &next.runs) {
        Some(stranded) => RegretReason::AvoidsStranding(stranded),
        None => RegretReason::Avoids(next.state(), finite(worst.worth.at_least, &next)),
    })
}

impl Facts for Position {
    fn ending(&self) -> Option<Said> {
        if let Phase::Over(ending) = self.phase { Some(ending.said()) } else { None }
    }

    fn why_eve_wins(choice: &Choice<'_, Self>) -> Said {
        let reason = if let Some(pitfall) = pitfall(choice) {
            pitfall
        } else if choice.is_indifferent() {
            RegretReason::EquallyGood
        } else {
            RegretReason::HoldsRegretTo(choice.next.bound + choice.chosen.worth.at_most)
        };
        reason.said()
    }

    fn why_eve_resists(choice: &Choice<'_, Self>) -> Option<Said> {
        pitfall(choice).map(Fact::said)
    }

    fn why_adam_wins(choice: &Choice<'_, Self>) -> Said {
        let reason = match choice.next.phase {
            Phase::Over(RegretEnding::Stranded(stranded)) => RegretReason::Strands(stranded),
            Phase::Over(RegretEnding::TooMuchRegret(regret)) => {
                let most =
                    choice.ratings.iter().map(|rating| rating.worth.at_least).fold(0, Weight::max);
                match finite(most, &choice.next) {
                    Some(most) if most == regret => RegretReason::StopsWith(regret),
                    more => RegretReason::StopsEarly { regret, more },
                }
            }
            _ => RegretReason::CanForce(finite(choice.chosen.worth.at_least, &choice.next)),
        };
        reason.said()
    }

    fn cycle(_: Line<'_, Self>) -> Option<Cycle> {
        None
    }

    fn loss_around(stretch: Line<'_, Self>) -> Option<Loss> {
        let then = stretch.first();
        let now = stretch.last();
        let word = stretch.word();
        // What a run gains on its way back to its own state, its sum now, and that state.
        let around = |run: &Run| {
            let after_lap = now.machine().advance_word(&[Run::new(run.state, 0)], &word);
            let gain = runs::find(&after_lap, run.state)?;
            Some((gain, runs::find(&now.runs, run.state)?, run.state))
        };
        let (gain, sum, state) = then.runs.iter().take(64).filter_map(around).max()?;
        let laggard = (sum < runs::range(&now.runs).1).then_some(state);
        Some(Loss { amount: now.lag(gain, now.total - then.total), laggard })
    }
}
