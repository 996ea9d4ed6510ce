//! Recorded moves are stepped through.

use std::path::PathBuf;

use ratatui::text::Span;

use super::{GameScreen, game, looking};
use crate::classroom::broadcast::{Broadcast, Staging};
use crate::format::ron::replay::Replay;
use crate::session::Session;
use crate::session::opening::Opening;
use crate::session::side::Side;
use crate::tui::board::{Board, Trimmings};
use crate::tui::class::{Feed, Follow};
use crate::tui::keys::Action;
use crate::tui::screens::{Next, Screen, Stance};
use crate::tui::table::Table;
use crate::tui::{Context, theme};

pub struct ReplayScreen(Board);

/// A live game opens on its last move, and any other replay on its first. The file is followed.
pub fn open_replay(
    replay: Replay,
    path: Option<PathBuf>,
    context: &mut Context,
) -> Box<dyn Screen> {
    let Replay { play, showing } = replay;
    let first = Broadcast { play: play.clone(), showing, staging: Staging::default() };
    if showing.hides_verdicts {
        context.answers.set_hidden(true);
    }
    // A visitor goes on listening to the lecturer.
    if let Some(path) = path
        && !context.is_visitor()
    {
        context.feed = Some(Feed::of_file(path, first, context));
        if showing.is_live {
            return Box::new(Follow::new(&play));
        }
    }
    Box::new(ReplayScreen::new(Board::new(Session::replaying(&play), Opening::Given)))
}

impl ReplayScreen {
    pub fn new(mut board: Board) -> Self {
        board.set_recorded(true);
        Self(board)
    }
}

impl AsMut<Board> for ReplayScreen {
    fn as_mut(&mut self) -> &mut Board {
        &mut self.0
    }
}

impl GameScreen for ReplayScreen {
    fn board(&self) -> &Board {
        &self.0
    }

    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        table.on(Action::Accept, "", "Step forward", |replay, _| replay.0.redo());
        table.include(self.0.stepping(true));
        table.on(Action::NextSide, "take over", "Play on from here, on both sides", |replay, _| {
            Next::Replace(game(replay.0.hand_over(Side::Both)))
        });
        table.include(self.0.insight(context));
        table.include(looking(self, context));
        table.include(self.0.closing(context));
    }

    fn trimmings(&self, _: &Context) -> Trimmings {
        let (done, left) = self.0.history();
        let role = format!("Replay, move {done} of {}", done + left);
        Trimmings { role: Some(Span::styled(role, theme::STRONG)), ..Trimmings::default() }
    }

    fn stance(&self) -> Stance {
        Stance::Waiting
    }
}
