//! What can be said of a delay game.

use super::rules::{DelayEnding, Phase, Position};
use crate::automaton::Weight;
use crate::games::common::words::Unread;
use crate::games::common::{Choice, Cycle, Fact, Facts, Line, Loss, Rules, Said};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayReason {
    /// The word is accepted with this value, which Eve's total must match.
    ForcedOutput(Weight),
    KeepsEveryRun,
    /// She drops a run and still wins.
    MakesUpForDrops,
    NoAnswer(Unread),
    WrongTotal,
    BestRunLost,
    /// After his letter Adam can force a win.
    CanPushOut,
}

/// Outputs with the same effect, in the automaton's own signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputRange {
    pub low: Weight,
    pub high: Weight,
    /// Where the line goes on, its later outputs follow from this one.
    pub taken: Option<Weight>,
}

fn forced_output(next: &Position) -> Option<DelayReason> {
    next.value().filter(|&value| value == next.total).map(DelayReason::ForcedOutput)
}

impl Facts for Position {
    fn ending(&self) -> Option<Said> {
        if let Phase::Over(ending) = self.phase { Some(ending.said()) } else { None }
    }

    fn why_eve_wins(choice: &Choice<'_, Self>) -> Said {
        let now = choice.line.last();
        let continued =
            now.view().letter().map(|letter| now.machine().advance(&now.window, letter).len());
        let keeps_all = continued == Some(choice.next.window.len());
        let kept =
            if keeps_all { DelayReason::KeepsEveryRun } else { DelayReason::MakesUpForDrops };
        forced_output(&choice.next).unwrap_or(kept).said()
    }

    fn why_eve_resists(choice: &Choice<'_, Self>) -> Option<Said> {
        forced_output(&choice.next).map(Fact::said)
    }

    fn why_adam_wins(choice: &Choice<'_, Self>) -> Said {
        let reason = match choice.next.phase {
            Phase::Over(DelayEnding::Stuck(unread)) => DelayReason::NoAnswer(unread),
            Phase::Over(DelayEnding::WrongTotal { .. }) => DelayReason::WrongTotal,
            Phase::Over(_) => DelayReason::BestRunLost,
            Phase::Letter | Phase::Output(_) => DelayReason::CanPushOut,
        };
        reason.said()
    }

    fn cycle(_: Line<'_, Self>) -> Option<Cycle> {
        None
    }

    fn loss_around(_: Line<'_, Self>) -> Option<Loss> {
        None
    }
}
