//! The screens that own a board.

mod lesson;
mod play;
mod replay;

use std::time::Instant;

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;

pub use self::lesson::LessonScreen;
pub use self::play::game;
pub use self::replay::{ReplayScreen, open_replay};
use super::{Next, OnShow, Reply, Screen, Stance};
use crate::classroom::broadcast::ClassStaging;
use crate::classroom::handout::Handout;
use crate::energy::Player;
use crate::session::side::Side;
use crate::tui::Context;
use crate::tui::board::{Board, Trimmings};
use crate::tui::class::asking;
use crate::tui::frame::Frame;
use crate::tui::keys::Key;
use crate::tui::table::Table;

/// A screen that leaves to its board whatever it does not say itself.
pub trait GameScreen: AsMut<Board> + Sized + 'static {
    fn board(&self) -> &Board;
    fn commands(&self, table: &mut Table<Self>, context: &Context);

    /// What it adds to its board. This is asked for each frame, and is kept nowhere.
    fn trimmings(&self, _context: &Context) -> Trimmings {
        Trimmings::default()
    }
    fn update(&mut self, context: &mut Context) -> Next {
        self.as_mut().update(context);
        Next::Stay
    }
    fn type_key(&mut self, key: Key, _context: &mut Context) -> Next {
        self.as_mut().type_key(key)
    }
    fn reply(&mut self, reply: Reply, context: &mut Context) {
        self.as_mut().reply(reply, context);
    }
    fn stance(&self) -> Stance {
        Stance::Away
    }
    /// The present position, to be won by the player who can, or else by the lecturer's side.
    fn handout(&self, context: &Context) -> Option<Handout> {
        let board = self.board();
        let turn = board.play().turn()?;
        let player = match (board.forecast(&context.answers), board.side()) {
            (Some(winner), _) => winner,
            (None, Side::Adam) => Player::Adam,
            (None, Side::Eve) => Player::Eve,
            (None, Side::Both | Side::Watch) => turn,
        };
        Some(Handout::of_position(board.play(), player))
    }
    fn can_resume(&self) -> bool {
        true
    }
    /// A screen that is drawn in place of the board.
    fn cover(&self) -> Option<&dyn Screen> {
        None
    }
}

/// The screen's trimmings, under those of a lecturer's question or hand-out.
fn all_trimmings(screen: &impl GameScreen, context: &Context) -> Trimmings {
    let trimmings = screen.trimmings(context);
    match &context.hosting {
        Some(hosting) => asking::trimmings(hosting).over(trimmings),
        None => trimmings,
    }
}

/// The commands for the panes of a screen's board, among them any that its trimmings add.
pub fn looking(screen: &impl GameScreen, context: &Context) -> Table<Board> {
    screen.board().looking(all_trimmings(screen, context).aside.is_some())
}

impl<S: GameScreen> Screen for S {
    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        GameScreen::commands(self, table, context);
        if let Some(hosting) = &context.hosting {
            asking::add_commands(self, table, hosting);
        }
    }

    fn claims(&self, key: Key) -> bool {
        self.board().claims(key)
    }

    fn type_key(&mut self, event: KeyEvent, context: &mut Context) -> Next {
        match Key::of(event) {
            Some(key) => GameScreen::type_key(self, key, context),
            None => Next::Stay,
        }
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        GameScreen::reply(self, reply, context);
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        let next = GameScreen::update(self, context);
        if let Some(hosting) = &mut context.hosting {
            asking::update(self.board(), hosting);
        }
        next
    }

    fn reload(&mut self, context: &mut Context) {
        self.as_mut().reload(context);
    }

    fn is_busy(&self) -> bool {
        self.cover().is_none() && self.board().is_busy()
    }

    fn resumes_as(&self) -> Option<String> {
        self.can_resume().then(|| self.board().origin().title.clone())
    }

    fn set_aside(&mut self) {
        self.as_mut().rest();
    }

    fn deadline(&self) -> Option<Instant> {
        self.board().deadline()
    }

    fn on_show(&self, context: &Context) -> Option<OnShow<'_>> {
        let board = self.board();
        let mut staging = board.staging(&self.trimmings(context));
        let outlooks = board.outlooks(&context.answers);
        staging.class = Some(ClassStaging { outlooks, ..ClassStaging::default() });
        let awaits_answer = board.is_busy() || context.answers.is_busy();
        Some(OnShow { play: board.play(), staging, awaits_answer })
    }

    fn stance(&self) -> Stance {
        GameScreen::stance(self)
    }

    fn about(&self) -> Vec<String> {
        let game = self.board().game();
        let mut paragraphs = game.rules();
        if game.automaton().is_some() {
            paragraphs.push("Type a one-character letter to play it. If a letter takes a command's key, the command's other key is shown.".into());
        }
        paragraphs
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        match self.cover() {
            Some(cover) => cover.draw(context, area, frame),
            None => self.board().draw(&all_trimmings(self, context), context, area, frame),
        }
    }
}
