//! Keys, signals, hang-ups, file changes and workers all feed one channel.

use std::io;
use std::path::Path;
use std::sync::mpsc::Sender;

use crossterm::event::KeyEvent;
use ratatui::layout::Position;

use crate::platform::signals::{self, HANG_UP, Request};
use crate::platform::terminal;
use crate::platform::watch::{FileWatch, Notice};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Click,
    /// By so many notches downward.
    Wheel(isize),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    /// Bytes from the terminal, which are yet to become keys and pastes.
    Typed(Vec<u8>),
    Key(KeyEvent),
    Mouse(Gesture, Position),
    Paste(String),
    /// The columns and rows of a visitor's terminal.
    Size(u16, u16),
    Signal(Request),
    /// A worker has something.
    Wake,
    FileChanged,
    /// The feed has something.
    News,
    /// Something for the person to know.
    Notice(String),
    /// A thread has panicked, with this message.
    Panic(String),
}

pub fn listen_for_signals(events: Sender<Event>) -> io::Result<()> {
    signals::listen(move |request| _ = events.send(Event::Signal(request)))
}

pub fn listen_for_keys(events: Sender<Event>) -> io::Result<()> {
    terminal::listen(move |bytes| {
        let _ = events.send(bytes.map_or(Event::Signal(HANG_UP), Event::Typed));
    })
}

/// Sends what `changed` returns whenever the file changes. Trouble is told once.
pub fn watch(
    path: &Path,
    events: Sender<Event>,
    mut changed: impl FnMut() -> Event + Send + 'static,
) -> Option<FileWatch> {
    let name = path.display().to_string();
    let mut has_told = false;
    FileWatch::new(path, move |notice| {
        let event = match notice {
            Notice::Changed => changed(),
            Notice::Trouble(_) if has_told => return,
            Notice::Trouble(cause) => {
                has_told = true;
                Event::Notice(format!(
                    "{name} cannot be watched: {cause}. It is looked at every second instead."
                ))
            }
        };
        let _ = events.send(event);
    })
}
