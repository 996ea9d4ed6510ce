//! A lesson's multiple-choice question, while the lecturer asks it of the room.

use super::publishing::stand_in;
use super::solution::Solution;
use crate::classroom::poll::{Query, Vote};
use crate::games::Subject;
use crate::play::Play;
use crate::session::Session;
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::tui::Context;
use crate::tui::board::Board;
use crate::tui::screens::{GameScreen, Next};
use crate::tui::table::Table;

/// Its board only carries the question's figure. It lasts as long as the question.
struct QuizScreen(Board);

/// `right` has the places of the right options.
pub fn ask(
    query: Query,
    right: &[usize],
    topic: String,
    figure: Option<&Subject>,
    context: &mut Context,
) -> Next {
    let play = figure.map(|figure| Play::new(figure.game(None))).or_else(stand_in);
    let (Some(hosting), Some(play)) = (&mut context.hosting, play) else { return Next::Stay };
    let solution = Solution::Known(right.iter().copied().map(Vote::Listed).collect());
    hosting.ask(query, play.clone(), topic, solution);
    let mut board = Board::new(Session::new(play, Side::Both), Opening::Given);
    board.set_recorded(true);
    Next::push(QuizScreen(board))
}

impl AsMut<Board> for QuizScreen {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.0
    }
}

impl GameScreen for QuizScreen {
    fn board(&self) -> &Board {
        &self.0
    }

    /// While a question is open, the class's commands are the only ones.
    fn commands(&self, _: &mut Table<Self>, _: &Context) {}

    fn update(&mut self, context: &mut Context) -> Next {
        let is_asked = context.hosting.as_ref().is_some_and(|hosting| hosting.question.is_some());
        if is_asked { Next::Stay } else { Next::Pop }
    }

    fn can_resume(&self) -> bool {
        false
    }
}
