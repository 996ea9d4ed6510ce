//! News of a lecturer's game, which keeps coming whichever screen the student is on.

use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use crate::classroom::broadcast::{Broadcast, Reader};
use crate::classroom::link::Packet;
use crate::classroom::poll::Vote;
use crate::platform::watch::FileWatch;
use crate::tui::Context;
use crate::tui::events::{self, Event};

/// Holds only the newest text that has not been read.
#[derive(Clone, Default)]
struct Inbox(Arc<Mutex<Option<String>>>);

impl Inbox {
    fn put(&self, text: String) {
        if let Ok(mut held) = self.0.lock() {
            *held = Some(text);
        }
    }

    fn take(&self) -> Option<String> {
        self.0.lock().ok()?.take()
    }
}

#[derive(Default)]
pub struct Feed {
    inbox: Inbox,
    _watch: Option<FileWatch>,
    reader: Reader,
    /// Whether it comes from the server of a class, which also takes answers.
    pub is_class: bool,
    pub latest: Option<Broadcast>,
    /// The student's last vote, with the number of its question.
    pub vote: Option<(u32, Vote)>,
    /// Whether a student who is elsewhere has been told that the lecturer has moved on.
    pub has_told: bool,
}

impl Feed {
    /// Follows a replay's file. One that cannot be read just now brings no news.
    pub fn of_file(path: PathBuf, first: Broadcast, context: &Context) -> Self {
        let inbox = Inbox::default();
        let read = {
            let access = context.access.clone();
            let path = path.clone();
            let inbox = inbox.clone();
            move || {
                if let Ok(document) = access.open(&path) {
                    inbox.put(document.text);
                }
                Event::News
            }
        };
        let watch = events::watch(&path, context.workers.events.clone(), read.clone());
        // A move may have come between the first reading and the watching.
        if watch.is_some() {
            read();
        }
        Self { inbox, _watch: watch, latest: Some(first), ..Self::default() }
    }

    /// Listens to the server that started this process, which also passes on the keys and the size.
    /// The process ends with the server, whatever it is doing.
    pub fn of_class(events: Sender<Event>) -> Self {
        let feed = Self { is_class: true, ..Self::default() };
        let inbox = feed.inbox.clone();
        std::thread::spawn(move || {
            while let Some(packet) = Packet::read(&mut std::io::stdin().lock()) {
                let _ = events.send(match packet {
                    Packet::Keys(keys) => Event::Typed(keys),
                    Packet::Size(columns, rows) => Event::Size(columns, rows),
                    Packet::Broadcast(text) => {
                        inbox.put(text);
                        Event::News
                    }
                });
            }
            std::process::exit(1);
        });
        feed
    }

    /// The newest broadcast, if one has come since the last call.
    pub fn take_news(&mut self) -> Option<Broadcast> {
        let mut news = self.reader.read(&self.inbox.take()?).ok()?;
        // A file may have been edited, so what it says about winners is not believed.
        if !self.is_class {
            news.staging.class = None;
        }
        Some(news)
    }

    /// The student's vote on the question with this number.
    pub fn vote_on(&self, question: u32) -> Option<Vote> {
        let (number, answer) = self.vote?;
        (number == question).then_some(answer)
    }
}
