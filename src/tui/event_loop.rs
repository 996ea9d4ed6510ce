//! Waits for events, hands them to the app, and decides when a frame is drawn.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::app::App;
use super::events::Event;
use super::keyboard::Keyboard;
use super::terminal::Terminal;
use crate::platform;
use crate::platform::signals::Request;

/// A quick solve may hold its frame back this long, which spares a flicker and its bytes.
const PATIENCE: Duration = Duration::from_millis(4);
/// The same after news from a lecturer, when a whole class is solving at once.
const PATIENCE_WITH_NEWS: Duration = Duration::from_millis(60);
const PROGRESS_EVERY: Duration = Duration::from_millis(200);

pub struct EventLoop<'a> {
    app: &'a mut App,
    terminal: &'a mut Terminal,
    events: &'a Receiver<Event>,
    keyboard: Keyboard,
    /// Keys that were decoded, and are yet to be handled.
    typed: VecDeque<Event>,
    /// By when the changes since the last frame must be on the screen.
    frame_due: Option<Instant>,
}

impl<'a> EventLoop<'a> {
    pub fn new(app: &'a mut App, terminal: &'a mut Terminal, events: &'a Receiver<Event>) -> Self {
        Self {
            app,
            terminal,
            events,
            keyboard: Keyboard::default(),
            typed: VecDeque::new(),
            frame_due: Some(Instant::now()),
        }
    }

    /// Returns the event that ended it, if that was not the user's wish.
    pub fn run(mut self) -> io::Result<Option<Event>> {
        while !self.app.has_quit {
            self.app.update();
            let Some(event) = self.next_event()? else { continue };
            self.schedule_frame(&event);
            if let Some(fatal) = self.handle(event)? {
                return Ok(Some(fatal));
            }
        }
        Ok(None)
    }

    /// Events that have already come go before a frame, until the frame is overdue.
    fn next_event(&mut self) -> io::Result<Option<Event>> {
        let is_overdue = self.frame_due.is_some_and(|due| due <= Instant::now());
        if !is_overdue && let Some(event) = self.waiting_event() {
            return Ok(Some(event));
        }
        let may_wait_for_a_solve = self.frame_due.is_some() && !is_overdue && self.app.is_busy();
        if !may_wait_for_a_solve {
            self.terminal.draw(|buf| self.app.draw(buf))?;
            self.frame_due = None;
        }
        Ok(self.await_event())
    }

    fn waiting_event(&mut self) -> Option<Event> {
        match self.typed.pop_front() {
            Some(key) => Some(key),
            None => self.events.try_recv().ok(),
        }
    }

    /// Sleeps until there is an event, or something else is due.
    fn await_event(&mut self) -> Option<Event> {
        if let Some(key) = self.typed.pop_front() {
            return Some(key);
        }
        let progress_due = self.app.is_busy().then(|| Instant::now() + PROGRESS_EVERY);
        let times = [self.frame_due, self.app.deadline(), progress_due, self.keyboard.due()];
        let event = match times.into_iter().flatten().min() {
            Some(at) => self.events.recv_timeout(at.saturating_duration_since(Instant::now())).ok(),
            None => self.events.recv().ok(),
        };
        // Only an empty channel shows that the rest of a sequence is not on its way.
        if event.is_none() && self.keyboard.due().is_some_and(|due| due <= Instant::now()) {
            return self.keyboard.stop_waiting();
        }
        event
    }

    fn schedule_frame(&mut self, event: &Event) {
        let soon = Instant::now() + PATIENCE;
        self.frame_due = Some(match (event, self.frame_due) {
            (Event::News | Event::Wake, Some(due)) => due,
            (Event::News, None) => Instant::now() + PATIENCE_WITH_NEWS,
            (_, Some(due)) => due.min(soon),
            (_, None) => soon,
        });
    }

    /// Returns the event if it ends the explorer.
    fn handle(&mut self, event: Event) -> io::Result<Option<Event>> {
        match self.app.handle(event) {
            Some(Event::Typed(bytes)) => {
                let keys = self.keyboard.feed(&bytes);
                self.typed.extend(keys);
            }
            Some(Event::Signal(Request::Suspend)) => self.suspend()?,
            Some(Event::Signal(Request::Resume)) => self.terminal.resume()?,
            Some(Event::Signal(Request::Resize)) => self.terminal.forget(),
            Some(Event::Size(columns, rows)) => self.terminal.remote = Some((columns, rows)),
            Some(fatal) => return Ok(Some(fatal)),
            None => {}
        }
        Ok(None)
    }

    fn suspend(&mut self) -> io::Result<()> {
        if !platform::terminal::can_suspend() {
            self.app.context.notify("There is no shell here to suspend to.");
            return Ok(());
        }
        self.terminal.leave();
        platform::terminal::suspend()?;
        self.terminal.resume()
    }
}
