//! What the screens share.

use std::path::Path;
use std::sync::mpsc::Sender;

use super::answers::Answers;
use super::class::{Feed, Hosting};
use super::events::{self, Event};
use super::job::Workers;
use super::memory::Memory;
use super::screens::Screen;
use crate::access::Access;
use crate::budget::Allowance;
use crate::classroom::broadcast::Broadcast;
use crate::classroom::share::Share;
use crate::platform::watch::FileWatch;
use crate::text::prose;

pub struct Context {
    pub access: Access,
    pub workers: Workers,
    pub answers: Answers,
    pub memory: Memory,
    pub has_mouse: bool,
    /// Shown until the next key.
    pub notice: Option<String>,
    pub share: Option<Share>,
    pub hosting: Option<Hosting>,
    pub feed: Option<Feed>,
    /// Games that were left, with their titles. The latest is last.
    pub left: Vec<(String, Box<dyn Screen>)>,
}

impl Context {
    pub fn new(
        access: Access,
        allowance: Allowance,
        memory: Memory,
        events: Sender<Event>,
    ) -> Self {
        let workers = Workers { allowance, events };
        Self {
            access,
            answers: Answers::new(workers.clone()),
            workers,
            memory,
            has_mouse: true,
            notice: None,
            share: None,
            hosting: None,
            feed: None,
            left: Vec::new(),
        }
    }

    /// The lecturer's game, while it goes on.
    pub fn live(&self) -> Option<&Broadcast> {
        self.feed.as_ref()?.latest.as_ref().filter(|latest| latest.showing.is_live)
    }

    pub fn is_visitor(&self) -> bool {
        self.feed.as_ref().is_some_and(Feed::is_class)
    }

    pub fn toggle_verdicts(&mut self) {
        if self.live().is_some_and(|live| live.showing.hides_verdicts) {
            self.notify("The lecturer hides the verdict.");
        } else {
            self.answers.set_hidden(!self.answers.are_hidden());
        }
    }

    /// Whether a command that leads only to answers is refused. If so, the person is told why.
    pub fn refuses_to_reveal(&mut self) -> bool {
        let are_hidden = self.answers.are_hidden();
        if are_hidden {
            self.notify("That would give the verdict away, which is hidden.");
        }
        are_hidden
    }

    pub fn watch(&self, path: &Path) -> Option<FileWatch> {
        events::watch(path, self.workers.events.clone(), || Event::FileChanged)
    }

    pub fn notify(&mut self, message: impl ToString) {
        self.notice = Some(prose(&message.to_string()));
    }
}
