//! News of a lecturer's game, which keeps coming whichever screen the student is on, and the
//! student's seat in the class.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::classroom::broadcast::{Broadcast, BroadcastReader};
use crate::classroom::link::{Packet, StudentReport};
use crate::classroom::poll::Vote;
use crate::classroom::seat::{Belongings, SeatNews, StepName, Work};
use crate::platform::watch::FileWatch;
use crate::tui::Context;
use crate::tui::events::{self, Event};

#[derive(Default)]
struct UnreadNews {
    /// Only the newest is kept.
    broadcast: Option<String>,
    seat_news: VecDeque<SeatNews>,
}

#[derive(Clone, Default)]
pub(super) struct Inbox(Arc<Mutex<UnreadNews>>);

impl Inbox {
    fn unread(&self) -> MutexGuard<'_, UnreadNews> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns the event that tells the app of the packet.
    pub fn receive(&self, packet: Packet) -> Event {
        match packet {
            Packet::Keys(keys) => return Event::Typed(keys),
            Packet::Size(columns, rows) => return Event::Size(columns, rows),
            Packet::Broadcast(text) => self.unread().broadcast = Some(text),
            Packet::Seat(news) => self.unread().seat_news.push_back(news),
        }
        Event::News
    }
}

#[derive(Default)]
pub struct Feed {
    inbox: Inbox,
    _watch: Option<FileWatch>,
    reader: BroadcastReader,
    /// Set if the news comes from the server of a class, which also takes reports.
    server: Option<Box<dyn Fn(StudentReport)>>,
    pub latest: Option<Broadcast>,
    /// A copy of what the server keeps for the student, once they have a seat.
    pub(super) seat: Option<Belongings>,
    last_answer: Option<StudentReport>,
    /// Whether a student who is elsewhere has been told that the lecturer has moved on.
    pub(super) has_told: bool,
}

impl Feed {
    /// Follows a replay's file. A file that cannot be read just now brings no news.
    pub fn of_file(path: PathBuf, first: Broadcast, context: &Context) -> Self {
        let inbox = Inbox::default();
        let read = {
            let access = context.access.clone();
            let path = path.clone();
            let inbox = inbox.clone();
            move || match access.open(&path) {
                Ok(document) => inbox.receive(Packet::Broadcast(document.text)),
                Err(_) => Event::News,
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
        let inbox = Inbox::default();
        let feed = Self::linked(inbox.clone(), StudentReport::send);
        std::thread::spawn(move || {
            while let Some(packet) = Packet::read(&mut std::io::stdin().lock()) {
                let _ = events.send(inbox.receive(packet));
            }
            std::process::exit(1);
        });
        feed
    }

    pub(super) fn linked(inbox: Inbox, server: impl Fn(StudentReport) + 'static) -> Self {
        Self { inbox, server: Some(Box::new(server)), ..Self::default() }
    }

    pub fn is_class(&self) -> bool {
        self.server.is_some()
    }

    pub fn is_seated(&self) -> bool {
        self.seat.is_some()
    }

    /// The newest broadcast, if one has come since the last call.
    pub(super) fn take_news(&mut self) -> Option<Broadcast> {
        let text = self.inbox.unread().broadcast.take()?;
        let mut news = self.reader.read(&text).ok()?;
        // A file may have been edited, so what it says about winners is not believed.
        if !self.is_class() {
            news.staging.class = None;
        }
        Some(news)
    }

    pub(super) fn take_seat_news(&mut self) -> Option<SeatNews> {
        self.inbox.unread().seat_news.pop_front()
    }

    pub(super) fn report(&self, report: StudentReport) {
        if let Some(server) = &self.server {
            server(report);
        }
    }

    /// Does nothing if the last such report was the same.
    pub(super) fn report_once(&mut self, answer: StudentReport) {
        if self.last_answer.as_ref() != Some(&answer) {
            self.last_answer = Some(answer.clone());
            self.report(answer);
        }
    }

    pub(super) fn vote_on(&self, poll: u32) -> Option<Vote> {
        self.seat.as_ref()?.vote_on(poll)
    }

    pub(super) fn vote(&mut self, poll: u32, vote: Vote) {
        let Some(seat) = &mut self.seat else { return };
        seat.vote = Some((poll, vote));
        self.report(StudentReport::Vote(poll, vote));
    }

    pub(super) fn keep_work(&mut self, work: Work) {
        let Some(seat) = &mut self.seat else { return };
        if seat.work.as_ref() != Some(&work) {
            seat.work = Some(work.clone());
            self.report(StudentReport::Work(work));
        }
    }

    pub(super) fn keep_finished(&mut self, step: StepName) {
        let Some(seat) = &mut self.seat else { return };
        if !seat.finished.contains(&step) {
            seat.finished.insert(step.clone());
            self.report(StudentReport::Finished(step));
        }
    }
}
