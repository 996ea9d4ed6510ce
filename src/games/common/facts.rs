//! What a game must be able to say of its endings and of the computer's moves.

use super::judge::Rating;
use super::line::Line;
use super::rules::Rules;
use super::voice::Said;
use crate::automaton::{StateId, Weight};
use crate::energy::Player;

/// The facts that a game can state. None of them holds text.
pub trait Facts: Rules {
    /// Why the play is over.
    fn ending(&self) -> Option<Said>;

    /// Why Eve, who wins, makes this choice.
    fn why_eve_wins(choice: &Choice<'_, Self>) -> Said;

    /// Why Eve, who loses, makes this choice, if the game has a reason of its own.
    fn why_eve_resists(choice: &Choice<'_, Self>) -> Option<Said>;

    fn why_adam_wins(choice: &Choice<'_, Self>) -> Said;

    /// The cycle that the last move closed, in a game that cycles decide.
    fn cycle(line: Line<'_, Self>) -> Option<Cycle>;

    /// What Eve loses each time that `stretch`, which ends where it begins, is repeated.
    fn loss_around(stretch: Line<'_, Self>) -> Option<Loss>;
}

/// A move that the computer has picked, among the others.
#[derive(Debug)]
pub struct Choice<'a, P> {
    pub line: Line<'a, P>,
    pub ratings: &'a [Rating],
    pub chosen: &'a Rating,
    /// The position after it.
    pub next: P,
}

impl<P> Choice<'_, P> {
    /// The worst of Eve's other moves, if it loses and is worse than the chosen one.
    pub fn pitfall(&self) -> Option<&Rating> {
        let worst = self.ratings.iter().max_by_key(|rating| rating.worth.at_least)?;
        (worst.worth.at_least > self.chosen.worth.at_most.max(0)).then_some(worst)
    }

    pub fn is_indifferent(&self) -> bool {
        let bounds = |rating: &Rating| (rating.worth.at_least, rating.worth.at_most);
        self.chosen.worth.exact().is_some()
            && self.ratings.iter().all(|rating| bounds(rating) == bounds(self.chosen))
    }
}

#[derive(Clone, Debug)]
pub struct Cycle {
    pub favours: Player,
    pub remark: Said,
    /// The cycle itself, for a result.
    pub shown: Said,
}

/// What a repetition costs Eve.
#[derive(Clone, Copy, Debug)]
pub struct Loss {
    pub amount: Weight,
    /// The state of the run that gains it, if that run is not yet the best.
    pub laggard: Option<StateId>,
}
