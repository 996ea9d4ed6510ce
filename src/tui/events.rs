//! Keys, signals, hang-ups, file changes and workers all feed one channel.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::thread;

use crossterm::event::{self, KeyEventKind};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

#[derive(Debug)]
pub enum Event {
    Key(event::KeyEvent),
    Paste(String),
    Resize,
    /// A worker has something.
    Wake,
    FileChanged,
    Suspend,
    Resumed,
    /// The process must end, because of this signal.
    Terminate(i32),
    /// A thread has panicked, with this message.
    Panic(String),
}

pub fn listen(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    forward(events, move || {
        Some(match signals.forever().next()? {
            SIGTSTP => Event::Suspend,
            SIGCONT => Event::Resumed,
            fatal => Event::Terminate(fatal),
        })
    });
    let mut gone = false;
    forward(events, move || {
        while !gone {
            match event::read() {
                Ok(event::Event::Key(key)) if key.kind != KeyEventKind::Release => {
                    return Some(Event::Key(key));
                }
                Ok(event::Event::Paste(text)) => return Some(Event::Paste(text)),
                Ok(event::Event::Resize(..)) => return Some(Event::Resize),
                Ok(_) => {}
                Err(_) => {
                    gone = true;
                    return Some(Event::Terminate(SIGHUP));
                }
            }
        }
        None
    });
    // When the terminal goes away without a SIGHUP, `event::read` spins and never returns.
    let sender = events.clone();
    thread::spawn(move || {
        let out = io::stdout();
        let mut watched = [PollFd::new(&out, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            let _ = sender.send(Event::Terminate(SIGHUP));
        }
    });
    Ok(())
}

fn forward(events: &Sender<Event>, mut next: impl FnMut() -> Option<Event> + Send + 'static) {
    let events = events.clone();
    thread::spawn(move || while next().is_some_and(|event| events.send(event).is_ok()) {});
}

/// Reports changes to one file for as long as it lives.
#[derive(Debug)]
pub struct FileWatch {
    _watcher: RecommendedWatcher,
}

impl FileWatch {
    /// Editors save by renaming a new file over the old, so it is the folder that is watched.
    pub fn new(path: &Path, events: Sender<Event>) -> Option<Self> {
        let file: PathBuf = path.canonicalize().ok().filter(|file| file.is_file())?;
        let folder = file.parent()?.to_owned();
        let report = move |change: notify::Result<notify::Event>| {
            if change.is_ok_and(|change| {
                !matches!(change.kind, EventKind::Access(_)) && change.paths.contains(&file)
            }) {
                let _ = events.send(Event::FileChanged);
            }
        };
        let mut watcher = notify::recommended_watcher(report).ok()?;
        watcher.watch(&folder, RecursiveMode::NonRecursive).ok()?;
        Some(Self { _watcher: watcher })
    }
}
