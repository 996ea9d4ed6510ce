//! Keeps a class up to date with the lecturer's game.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::broadcast::{Broadcast, Staging};
use crate::platform::files;
use crate::play::Play;
use crate::text::printable;

/// A move waits this long for the computer's answer, so that the class draws once for both.
const PATIENCE: Duration = Duration::from_millis(30);

/// Passes a broadcast's text on, or says why it cannot.
type Outlet = Box<dyn Fn(String) -> Result<(), String>>;

pub struct Share {
    outlet: Outlet,
    /// What was last sent, or tried.
    last: Option<Broadcast>,
    /// Until when a move is held back.
    held: Option<Instant>,
}

impl Share {
    pub fn new(outlet: impl Fn(String) -> Result<(), String> + 'static) -> Self {
        Self { outlet: Box::new(outlet), last: None, held: None }
    }

    pub fn in_file(path: PathBuf) -> Self {
        Self::new(move |text| {
            files::write_atomically(&path, text.as_bytes()).map_err(|error| {
                let name = printable(&path.to_string_lossy()).into_owned();
                format!("cannot share the game in {name}: {}", files::cause(&error))
            })
        })
    }

    /// Whether `play`, to which an answer is coming, need not be published yet.
    pub fn can_wait(&mut self, play: &Play) -> bool {
        let is_new = self.last.as_ref().is_some_and(|known| known.play.moves() != play.moves());
        if !is_new {
            return false;
        }
        let due = *self.held.get_or_insert(Instant::now() + PATIENCE);
        due > Instant::now()
    }

    /// When a move that is held back is due.
    pub fn deadline(&self) -> Option<Instant> {
        self.held.filter(|&due| due > Instant::now())
    }

    /// Sends it if anything has changed, or says why it could not.
    pub fn publish(&mut self, broadcast: Broadcast) -> Result<(), String> {
        self.held = None;
        if self.last.as_ref().is_some_and(|known| known.is_same(&broadcast)) {
            return Ok(());
        }
        let text = broadcast.text();
        self.last = Some(broadcast);
        (self.outlet)(text.map_err(|limit| format!("cannot share the game: {limit}"))?)
    }

    pub fn last(&self) -> Option<&Broadcast> {
        self.last.as_ref()
    }
}

impl Drop for Share {
    /// What stays is an ordinary replay. A verdict that was hidden is not given away by leaving.
    fn drop(&mut self) {
        if let Some(mut last) = self.last.clone() {
            last.showing.is_live = false;
            last.staging = Staging::default();
            let _ = self.publish(last);
        }
    }
}
