//! The screens, and what the app asks of each.

mod browser;

pub mod compare;
mod course;
pub mod dialogs;
mod editor;
mod explain;
pub mod export;
mod gallery;
mod game;
mod help;
mod page;
mod palette;
mod puzzles;
pub mod save;
mod setup;
pub mod word;

use std::path::PathBuf;
use std::time::Instant;

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};

use self::compare::CompareScreen;
use self::course::{Course, open_step};
pub use self::editor::Editor;
pub use self::explain::Explain;
use self::gallery::Gallery;
use self::game::open_replay;
pub use self::game::{GameScreen, LessonScreen, ReplayScreen, Review, game, looking};
pub use self::help::Help;
pub use self::palette::Palette;
use super::board::Board;
use super::frame::{Frame, Hotspot};
use super::item::Item;
use super::keys::{Action, Key};
use super::memory::UnsavedText;
use super::origin::Origin;
use super::table::{Command, Table};

use super::{Context, Launch};
use crate::classroom::broadcast::Staging;
use crate::classroom::mirror::Mirror;
use crate::classroom::poll::Query;
use crate::course::bookmark::Bookmark;
use crate::games::Subject;
use crate::play::Play;
use crate::session::Session;
use crate::session::opening::Opening;

pub enum Next {
    Stay,
    Push(Box<dyn Screen>),
    Replace(Box<dyn Screen>),
    Pop,
    /// Closes the screen, and hands this to the one beneath.
    Reply(Reply),
    /// Closes the screen, and runs this command of the one beneath.
    Perform(Action),
    Quit,
}

impl Next {
    pub fn push(screen: impl Screen + 'static) -> Self {
        Self::Push(Box::new(screen))
    }

    /// What Esc does on a screen that may be waiting for an answer.
    pub fn cancel_or_pop(context: &mut Context) -> Self {
        if !context.answers.is_slow() {
            return Self::Pop;
        }
        context.answers.cancel();
        Self::Stay
    }
}

impl From<()> for Next {
    fn from((): ()) -> Self {
        Self::Stay
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Text(String),
    Bound(String),
    Output(String),
    Choice(char),
    /// The lecturer's question to the room.
    Ask(Query),
    File(PathBuf),
    /// Edited text that a kiosk keeps in memory.
    Kept(String),
    /// What a student has written for an exercise.
    Built {
        text: String,
        is_right: bool,
    },
    /// The text of the best automaton that a climb found.
    Record(String),
    /// The initial states of a drawing.
    Starts(Vec<String>),
    /// The person wants to play on from the position after this many moves.
    Retry(usize),
}

/// What a screen has for a class to see.
pub struct OnShow<'a> {
    pub play: &'a Play,
    pub staging: Staging,
    /// Whether the computer's move, or its advice, is about to come.
    pub awaits_answer: bool,
}

/// How a screen stands to a lecturer's game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stance {
    Along,
    /// On that game, at an earlier move.
    Behind,
    /// On what the lecturer has handed out.
    AtWork,
    /// On the construction for an exercise, which may have been handed out.
    Building,
    /// It gives way when a live game begins.
    Waiting,
    /// Elsewhere, but on a screen where the computer neither plays nor judges.
    Browsing,
    Away,
}

/// A screen's table, as the app uses it without knowing the screen's type.
pub trait Obeys {
    fn offered(&self, context: &Context) -> Vec<Command>;
    fn obey(&mut self, action: Action, context: &mut Context) -> Next;
    /// Moves through the screen's list, if it has one.
    fn browse(&mut self, by: isize, context: &mut Context);
}

fn table_of<S: Screen>(screen: &S, context: &Context) -> Table<S> {
    let mut table = Table::default();
    screen.commands(&mut table, context);
    table
}

impl<S: Screen> Obeys for S {
    fn offered(&self, context: &Context) -> Vec<Command> {
        table_of(self, context).commands().collect()
    }

    fn obey(&mut self, action: Action, context: &mut Context) -> Next {
        table_of(self, context).run(action, self, context)
    }

    fn browse(&mut self, by: isize, context: &mut Context) {
        table_of(self, context).browse_by(by, self, context);
    }
}

pub trait Screen: Obeys + 'static {
    /// Fills in the commands that are on offer now.
    fn commands(&self, table: &mut Table<Self>, context: &Context)
    where
        Self: Sized;
    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>);

    /// Whether a key is text or a letter here, and so never a command.
    fn claims(&self, _key: Key) -> bool {
        false
    }
    /// A key that is no command.
    fn type_key(&mut self, _event: KeyEvent, _context: &mut Context) -> Next {
        Next::Stay
    }
    fn paste(&mut self, _text: &str, _context: &mut Context) -> Next {
        Next::Stay
    }
    fn reply(&mut self, _reply: Reply, _context: &mut Context) -> Next {
        Next::Stay
    }

    /// A click at `at` on something that the screen drew, other than a command or a row of its list.
    fn click(&mut self, _spot: &Hotspot, _at: Position, _context: &mut Context) -> Next {
        Next::Stay
    }
    /// `under` is all that lies under the pointer, the topmost first.
    fn turn_wheel(&mut self, _under: &[Hotspot], by: isize, context: &mut Context) {
        self.browse(by, context);
    }

    /// Takes in results and starts work. It is called before every frame.
    fn update(&mut self, _context: &mut Context) -> Next {
        Next::Stay
    }
    /// A file may have changed on disk.
    fn reload(&mut self, _context: &mut Context) {}

    /// The title under which it is kept when it is left, if it is a game to be taken up again.
    fn resumes_as(&self) -> Option<String> {
        None
    }
    /// It has been left, and is being kept.
    fn set_aside(&mut self) {}
    /// Whether a job of its own is running. The store of answers speaks for itself.
    fn is_busy(&self) -> bool {
        false
    }
    /// When it next wants an update with no event.
    fn deadline(&self) -> Option<Instant> {
        None
    }

    fn on_show(&self, _context: &Context) -> Option<OnShow<'_>> {
        None
    }
    /// What a class needs to copy a screen that has no board, and the play that it is about.
    fn mirror(&self) -> Option<(Mirror, Option<Play>)> {
        None
    }
    /// A student has joined again, and the memory now has the steps that they finished before.
    fn skip_finished(&mut self, _context: &Context) -> Next {
        Next::Stay
    }
    fn stance(&self) -> Stance {
        Stance::Away
    }

    /// A dialog is drawn over the screen beneath it.
    fn is_dialog(&self) -> bool {
        false
    }
    fn is_question(&self) -> bool {
        false
    }
    fn unsaved(&self) -> Option<UnsavedText> {
        None
    }
    /// The person wants to quit, and this screen has unsaved text.
    fn quit(&mut self, _context: &mut Context) -> Next {
        Next::Quit
    }
    /// The paragraphs that open its help.
    fn about(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The gallery, and over it whatever was asked for.
pub fn opening(launch: Launch, context: &mut Context) -> Vec<Box<dyn Screen>> {
    let mut gallery = Gallery::new(context);
    let over: Option<Box<dyn Screen>> = match launch {
        Launch::Gallery => None,
        Launch::File(document, loaded) => {
            gallery.show(Item::new(document, Ok(loaded), context));
            None
        }
        Launch::Startless(document, error) => {
            gallery.show(Item::new(document, Err(error), context));
            Some(Box::new(gallery.start_picker()))
        }
        Launch::Game { document, game, side, find_bound } => {
            let item = Item::new(document, Ok(game.subject().clone().into()), context);
            let opening = if find_bound { Opening::Least } else { Opening::Given };
            let board = Board::new(Session::new(Play::new(game), side), opening);
            let screen = self::game(board.with_origin(Origin::of(&item)));
            gallery.show(item);
            Some(screen)
        }
        Launch::Compare { original, other, claim } => {
            let (document, automaton) = original.clone();
            gallery.show(Item::new(document, Ok(Subject::Automaton(automaton).into()), context));
            Some(Box::new(CompareScreen::new(original, other, claim, context)))
        }
        Launch::Replay(replay, path) => Some(open_replay(replay, path, context)),
        Launch::Puzzle(number) => {
            let number = number.unwrap_or(context.memory.next_puzzle());
            Some(open_step(Bookmark::numbered_puzzle(number)))
        }
        Launch::NamedPuzzle(at) => Some(open_step(Bookmark::named_puzzle(at))),
        Launch::Course => Some(Box::new(Course::new(&context.memory))),
        Launch::Lesson(lesson) => Some(open_step(Bookmark::at_start_of(lesson))),
    };
    let mut screens: Vec<Box<dyn Screen>> = vec![Box::new(gallery)];
    screens.extend(over);
    screens
}
