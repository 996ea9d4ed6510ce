//! A lesson's multiple-choice question, while the lecturer asks it of the room.

use super::publishing::stand_in;
use super::solution::Solution;
use super::task::step_name;
use crate::classroom::poll::{Query, Vote};
use crate::course::bookmark::Bookmark;
use crate::course::lesson::Page;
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

pub fn ask(bookmark: &Bookmark, page: &Page, context: &mut Context) -> Next {
    let play = match &page.figure {
        Some(figure) => Some(Play::new(figure.game(None))),
        None => stand_in(),
    };
    let (Some(hosting), Some(quiz), Some(play)) = (&mut context.hosting, &page.quiz, play) else {
        return Next::Stay;
    };
    let query = Query::Choice {
        lesson: bookmark.place().0.title.clone(),
        text: page.text.clone(),
        question: quiz.question.clone(),
        options: quiz.options.iter().map(|option| option.text.clone()).collect(),
        has_figure: page.figure.is_some(),
    };
    let right = quiz.options.iter().position(|option| option.is_right);
    let solution = right.map_or(Solution::Unknown, |at| Solution::One(Vote::Listed(at)));
    hosting.ask(query, play.clone(), step_name(bookmark).to_string(), solution);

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
