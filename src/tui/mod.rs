//! The explorer: a stack of screens, driven by one channel of events.

mod app;
mod board;
mod diagram;
mod events;
mod feed;
mod hosting;
mod item;
mod keyboard;
mod keys;
mod memory;
mod origin;
mod ratios;
mod screens;
mod table;
mod task;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod verdicts;
mod widgets;

use std::collections::VecDeque;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use self::app::App;
use self::events::Event;
use self::feed::Feed;
use self::hosting::Hosting;
use self::keyboard::Keyboard;
use self::memory::Memory;
use self::screens::Screen;
use self::terminal::Terminal;
use crate::access::{Access, Document, FileError};
use crate::budget::Allowance;
use crate::classroom::broadcast::Broadcast;
use crate::classroom::room::Room;
use crate::classroom::share::Share;
use crate::format::ron::replay;
use crate::format::ron::replay::Replay;
use crate::format::{Kind, Loaded, Syntax};
use crate::games::{Game, Subject};
use crate::platform;
use crate::platform::signals::{HANG_UP, Request};
use crate::platform::watch::FileWatch;
use std::sync::Arc;

use crate::course::lesson::Lesson;
use crate::session::side::Side;

/// A quick solve may hold its frame back this long, which spares a flicker and its bytes.
const PATIENCE: Duration = Duration::from_millis(4);
/// The same after news from a lecturer, when a whole class is solving at once.
const PATIENCE_WITH_NEWS: Duration = Duration::from_millis(60);
const PROGRESS_EVERY: Duration = Duration::from_millis(200);

/// What the explorer opens on.
#[derive(Debug)]
pub enum Launch {
    Gallery,
    File(Document, Loaded<Subject>),
    /// A drawing whose start is still to be picked.
    Startless(Document, FileError),
    Game {
        document: Document,
        game: Game,
        side: Side,
        find_bound: bool,
    },
    /// With its file, which is followed.
    Replay(Replay, Option<PathBuf>),
    /// The first unsolved one, if no number is given.
    Puzzle(Option<u32>),
    Course,
    Lesson(Lesson),
}

impl Launch {
    /// Opens whatever the document holds.
    pub fn open(document: Document, access: &Access) -> Result<Self, FileError> {
        let read = match Kind::of(&document.text).filter(|_| document.syntax == Syntax::Ron) {
            Some(Kind::Replay) => replay::read(&document.text)
                .map(|replay| Self::Replay(replay, document.path.clone())),
            Some(Kind::Lesson) => {
                crate::course::syllabus::read_lesson(&document.text).map(Self::Lesson)
            }
            _ => {
                return match document.subject(access) {
                    Ok(loaded) => Ok(Self::File(document, loaded)),
                    Err(failure) if failure.error.starts.is_empty() => Err(failure),
                    Err(failure) => Ok(Self::Startless(document, failure)),
                };
            }
        };
        read.map_err(|error| document.blame(error))
    }
}

/// What the screens share.
struct Context {
    access: Access,
    allowance: Allowance,
    events: Sender<Event>,
    memory: Memory,
    /// Shown until the next key.
    notice: Option<String>,
    hide_verdicts: bool,
    share: Option<Share>,
    hosting: Option<Hosting>,
    feed: Option<Feed>,
    /// Games that were left, with their titles. The latest is last.
    left: Vec<(String, Box<dyn Screen>)>,
}

/// The explorer's place in a class.
#[cfg_attr(not(feature = "serve"), expect(dead_code))]
pub enum Audience {
    Nobody,
    /// Whoever opens the shared file.
    Followers(Share),
    /// The visitors of this process's server.
    Class(Share, Arc<Room>),
    /// It is itself one of a server's visitors.
    Visitor {
        has_lecturer: bool,
    },
}

impl Context {
    fn new(access: Access, allowance: Allowance, memory: Memory, events: Sender<Event>) -> Self {
        let (notice, hide_verdicts, share, hosting, feed, left) = Default::default();
        Self {
            access,
            allowance,
            events,
            memory,
            notice,
            hide_verdicts,
            share,
            hosting,
            feed,
            left,
        }
    }

    /// The lecturer's game, while it goes on.
    fn live(&self) -> Option<&Broadcast> {
        self.feed.as_ref()?.latest.as_ref().filter(|latest| latest.showing.is_live)
    }

    fn is_visitor(&self) -> bool {
        self.feed.as_ref().is_some_and(|feed| feed.is_class)
    }

    fn toggle_verdicts(&mut self) {
        if self.live().is_some_and(|live| live.showing.hides_verdicts) {
            return self.notify("The lecturer hides the verdict.");
        }
        self.hide_verdicts ^= true;
    }

    fn watch(&self, path: &Path) -> Option<FileWatch> {
        events::watch(path, self.events.clone(), || Event::FileChanged)
    }

    /// Says so if what was asked for would give a hidden verdict away.
    fn withholds(&mut self) -> bool {
        if self.hide_verdicts {
            self.notify("That would give the verdict away, which is hidden.");
        }
        self.hide_verdicts
    }

    fn notify(&mut self, message: impl ToString) {
        self.notice = Some(crate::text::prose(&message.to_string()));
    }
}

/// How the explorer ended.
#[derive(Debug, Default)]
pub struct Farewell {
    pub message: Option<String>,
    /// The exit code, if it did not end because it was asked to.
    pub code: Option<i32>,
}

pub fn run(
    launch: Launch,
    access: Access,
    allowance: Allowance,
    hide_verdicts: bool,
    audience: Audience,
) -> io::Result<Farewell> {
    // Diagrams are laid out in parallel, but a class should not start a thread for each core each.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(2).build_global();
    let (sender, events) = mpsc::channel();
    let memory = if access.kiosk { Memory::none() } else { Memory::of_user() };
    let mut context =
        Context { hide_verdicts, ..Context::new(access, allowance, memory, sender.clone()) };
    match audience {
        Audience::Nobody => {}
        Audience::Followers(share) => context.share = Some(share),
        Audience::Class(share, room) => {
            room.observe(move || _ = sender.send(Event::Wake));
            (context.share, context.hosting) = (Some(share), Some(Hosting::new(room)));
        }
        Audience::Visitor { has_lecturer } => {
            context.feed = Some(Feed::of_class(sender));
            let welcome = "You have joined. The lecturer's game opens here when it begins.";
            context.notice = has_lecturer.then(|| welcome.into());
        }
    }
    host(App::new(launch, context), &events)
}

/// However the loop ends, the terminal is restored and unsaved text is kept.
fn host(mut app: App, events: &Receiver<Event>) -> io::Result<Farewell> {
    let mut terminal;
    if app.context.is_visitor() {
        let size = |event| {
            if let Event::Size(columns, rows) = event { Some((columns, rows)) } else { None }
        };
        terminal = Terminal::enter(events.iter().find_map(size))?;
    } else {
        events::listen_for_signals(app.context.events.clone())?;
        terminal = Terminal::enter(None)?;
        events::listen_for_keys(app.context.events.clone())?;
    }
    // A message printed now would vanish with the alternate screen.
    let (usual_hook, sender) = (panic::take_hook(), app.context.events.clone());
    panic::set_hook(Box::new(move |panic| drop(sender.send(Event::Panic(panic.to_string())))));
    let ended =
        panic::catch_unwind(AssertUnwindSafe(|| event_loop(&mut app, &mut terminal, events)));
    panic::set_hook(usual_hook);
    let rescued = app.rescue();
    drop(terminal);
    let last_event = match ended {
        Ok(Ok(event)) => event,
        Ok(Err(_)) => Some(Event::Signal(HANG_UP)),
        Err(_) => events.try_iter().find(|event| matches!(event, Event::Panic(_))),
    };
    Ok(match last_event {
        Some(Event::Signal(Request::End(code))) => Farewell { message: rescued, code: Some(code) },
        Some(Event::Panic(panic)) => {
            let message = format!("maxplay has a bug: it {panic}\n{}", rescued.unwrap_or_default());
            Farewell { message: Some(message), code: Some(101) }
        }
        _ => Farewell { message: rescued, code: None },
    })
}

/// Returns the event that ended it, if that was not the user's wish.
fn event_loop(
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> io::Result<Option<Event>> {
    let (mut frame_due, mut keyboard) = (Some(Instant::now()), Keyboard::default());
    let mut typed = VecDeque::new();
    while !app.has_quit {
        app.update();
        let now = Instant::now();
        let is_frame_due = frame_due.is_some_and(|due| now >= due);
        let waiting =
            if is_frame_due { None } else { typed.pop_front().or_else(|| events.try_recv().ok()) };
        if waiting.is_none() && (is_frame_due || frame_due.is_none() || !app.is_busy()) {
            terminal.draw(|buf| app.draw(buf))?;
            frame_due = None;
        }
        let progress_due = app.is_busy().then_some(now + PROGRESS_EVERY);
        let wake = [frame_due, app.deadline(), progress_due, keyboard.due()];
        let event = waiting.or_else(|| typed.pop_front()).or_else(|| {
            match wake.into_iter().flatten().min() {
                Some(at) => events.recv_timeout(at.saturating_duration_since(Instant::now())).ok(),
                None => events.recv().ok(),
            }
        });
        // Only an empty channel shows that the rest of a sequence is not on its way.
        let is_overdue = keyboard.due().is_some_and(|due| due <= Instant::now());
        let Some(event) = event.or_else(|| is_overdue.then(|| keyboard.stop_waiting())?) else {
            continue;
        };
        let soon = Instant::now() + PATIENCE;
        frame_due = Some(match event {
            Event::News => frame_due.unwrap_or(Instant::now() + PATIENCE_WITH_NEWS),
            Event::Wake => frame_due.unwrap_or(soon),
            _ => frame_due.map_or(soon, |due| due.min(soon)),
        });
        match app.handle(event) {
            Some(Event::Typed(bytes)) => typed.extend(keyboard.feed(&bytes)),
            Some(Event::Signal(Request::Suspend)) if !platform::terminal::can_suspend() => {
                app.context.notify("There is no shell here to suspend to.")
            }
            Some(Event::Signal(Request::Suspend)) => {
                terminal.leave();
                platform::terminal::suspend()?;
                terminal.resume()?;
            }
            Some(Event::Signal(Request::Resume)) => terminal.resume()?,
            Some(Event::Signal(Request::Resize)) => terminal.forget(),
            Some(Event::Size(columns, rows)) => terminal.remote = Some((columns, rows)),
            Some(fatal) => return Ok(Some(fatal)),
            None => {}
        }
    }
    Ok(None)
}
