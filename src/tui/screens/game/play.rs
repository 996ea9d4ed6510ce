//! A person plays one side or both, or watches the computer play.

use ratatui::text::Span;

use super::{GameScreen, looking};
use crate::tui::board::{Board, Trimmings};
use crate::tui::screens::Screen;
use crate::tui::table::Table;
use crate::tui::{Context, theme};

struct PlayScreen(Board);

pub fn game(board: Board) -> Box<dyn Screen> {
    Box::new(PlayScreen(board))
}

/// Says so if a watched game is paused.
pub fn role(board: &Board) -> Option<Span<'static>> {
    let is_paused = board.is_paused() && board.play().turn().is_some();
    is_paused.then(|| Span::styled("Watching, paused", theme::STRONG))
}

impl AsMut<Board> for PlayScreen {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.0
    }
}

impl GameScreen for PlayScreen {
    fn board(&self) -> &Board {
        &self.0
    }

    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        let board = &self.0;
        table.include(board.moving());
        table.include(board.stepping(true));
        table.include(board.terms());
        table.include(board.insight(context));
        table.include(board.typed_moves());
        table.include(looking(self, context));
        table.include(board.switching());
        table.include(board.closing(context));
    }

    fn trimmings(&self, _: &Context) -> Trimmings {
        Trimmings { role: role(&self.0), ..Trimmings::default() }
    }
}
