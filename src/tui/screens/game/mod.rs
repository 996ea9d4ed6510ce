//! The screens that own a board.

mod lesson;
mod play;
mod replay;
mod review;

use std::time::Instant;

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};

pub use self::lesson::LessonScreen;
pub use self::play::game;
pub use self::replay::{ReplayScreen, open_replay};
pub use self::review::Review;
use super::{Next, OnShow, Reply, Screen, Stance};
use crate::classroom::broadcast::ClassStaging;
use crate::classroom::handout::Handout;

use crate::energy::Player;
use crate::session::side::Side;
use crate::tui::Context;
use crate::tui::board::{Board, Trimmings};
use crate::tui::class::{Hosting, Panel, asking};
use crate::tui::frame::{ClickTarget, Frame, Hotspot};
use crate::tui::keys::Key;
use crate::tui::table::Table;

/// A screen that leaves to its board whatever it does not say itself.
pub trait GameScreen: AsMut<Board> + Sized + 'static {
    /// Whether a lecturer can ask the room and hand out from this screen.
    const LEADS_THE_CLASS: bool = true;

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
    /// Takes anything off the screen that answers what the room is about to be asked.
    fn conceal(&mut self) {}
    fn skip_finished(&mut self, _context: &Context) -> Next {
        Next::Stay
    }
    /// The question to the room, or its headway with a hand-out.
    fn panel(&self, context: &Context) -> Option<Panel> {
        asking::panel(hosting_of::<Self>(context)?)
    }
    fn can_resume(&self) -> bool {
        true
    }
    /// A screen that is drawn in place of the board.
    fn cover(&self) -> Option<&dyn Screen> {
        None
    }
}

/// The class, if this screen leads one.
fn hosting_of<S: GameScreen>(context: &Context) -> Option<&Hosting> {
    if S::LEADS_THE_CLASS { context.hosting.as_ref() } else { None }
}

/// Whether the board is held still for a question or a task, so that it takes no moves.
fn is_held<S: GameScreen>(context: &Context) -> bool {
    hosting_of::<S>(context).is_some_and(|hosting| hosting.is_engaged() && !hosting.asks_each_move)
}

/// The commands for the panes of a screen's board, among them any that its trimmings add.
pub fn looking(screen: &impl GameScreen, context: &Context) -> Table<Board> {
    screen.board().looking(screen.trimmings(context).aside.is_some())
}

impl<S: GameScreen> Screen for S {
    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        match hosting_of::<S>(context) {
            Some(hosting) if hosting.is_engaged() => asking::while_engaged(self, table, hosting),
            Some(_) => {
                GameScreen::commands(self, table, context);
                asking::between_questions(self, table);
            }
            None => GameScreen::commands(self, table, context),
        }
    }

    fn claims(&self, key: Key) -> bool {
        self.board().claims(key)
    }

    fn type_key(&mut self, event: KeyEvent, context: &mut Context) -> Next {
        match Key::of(event) {
            Some(key) if !is_held::<S>(context) => GameScreen::type_key(self, key, context),
            _ => Next::Stay,
        }
    }

    fn reply(&mut self, reply: Reply, context: &mut Context) -> Next {
        match reply {
            Reply::Ask(query) => asking::ask(self, query, context),
            other => GameScreen::reply(self, other, context),
        }
        Next::Stay
    }

    fn update(&mut self, context: &mut Context) -> Next {
        let next = GameScreen::update(self, context);
        if S::LEADS_THE_CLASS {
            asking::update(self.as_mut(), context);
        }
        next
    }

    fn click(&mut self, spot: &Hotspot, _: Position, context: &mut Context) -> Next {
        let may_move = matches!(spot.target, ClickTarget::Move(_) | ClickTarget::State(..));
        if self.cover().is_none() && !(may_move && is_held::<S>(context)) {
            self.as_mut().click(&spot.target, context);
        }
        Next::Stay
    }

    fn turn_wheel(&mut self, under: &[Hotspot], by: isize, context: &mut Context) {
        self.as_mut().turn_wheel(under, by, context);
    }

    fn reload(&mut self, context: &mut Context) {
        self.as_mut().reload(context);
    }

    fn is_busy(&self) -> bool {
        match self.cover() {
            Some(cover) => cover.is_busy(),
            None => self.board().is_busy(),
        }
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

    fn skip_finished(&mut self, context: &Context) -> Next {
        GameScreen::skip_finished(self, context)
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
        if let Some(cover) = self.cover() {
            return cover.draw(context, area, frame);
        }
        let trimmings = self.trimmings(context);
        match self.panel(context) {
            Some(panel) => panel.draw(self.board(), trimmings, context, area, frame),
            None => self.board().draw(&trimmings, context, area, frame),
        }
    }
}
