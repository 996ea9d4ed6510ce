//! What a board is to show: as a lesson frames it, and as the person has arranged it.

use serde::{Deserialize, Serialize};

use crate::automaton::Weight;

/// What a play is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    /// No lesson: whatever the person likes.
    #[default]
    Free,
    Winning,
    /// By how much someone wins, or for how long.
    Margin,
    Windows,
    /// Only words, for which Eve is best left out of sight.
    Words,
    /// An automaton that is built in the editor, so that there is nothing to play.
    Building,
}

impl Topic {
    /// Whether verdicts on the moves would only distract.
    pub fn is_practice(self) -> bool {
        matches!(self, Self::Windows | Self::Words | Self::Building)
    }

    /// Whether the play waits where Adam concedes.
    pub fn heeds_concession(self) -> bool {
        matches!(self, Self::Free | Self::Winning)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Framing {
    pub topic: Topic,
    pub omits_chart: bool,
    /// Whether the verdicts would give a challenge away.
    pub is_secret: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pane {
    /// The moves to choose from, or the result once the play is over.
    #[default]
    Moves,
    Diagram,
    Strategy,
    Runs,
    Energy,
    Ruler,
    Delays,
    Determinizer,
    Log,
    /// A lesson, or a question to the room.
    Aside,
}

/// How much of Eve's strategy is on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Extent {
    /// The windows that the play has met, which give no verdict away.
    Met,
    Whole,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arrangement {
    pub focus: Pane,
    pub is_zoomed: bool,
    pub has_hints: bool,
    /// The k of the delay panes, where they are open outside the delay game.
    pub delay: Option<Weight>,
    pub strategy: Option<Extent>,
    /// The selected state or row of the strategy, if that is not the present one.
    pub strategy_cursor: Option<usize>,
}
