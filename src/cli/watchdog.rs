//! Holds the whole process to a `--timeout` or `--max-memory` that was given.
//!
//! The solvers meter themselves, and stop with what they know. Reading, generating and formatting
//! have nothing to report half-way, so a thread ends the process if they pass the limit. Outputs are
//! held back until the command is done, so no file is left half-written.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::json;

use super::output::{Status, remedy, say};
use crate::budget::Exhausted;
use crate::platform::usage;

/// A solver that has run out gets this much processor time to say what it knows.
const GRACE: Duration = Duration::from_millis(500);
/// Meters only estimate, so memory may pass its limit by an eighth and this much.
const SLACK_BYTES: usize = 12 << 20;
const TICK: Duration = Duration::from_millis(4);

static WATCH: Mutex<Option<Watch>> = Mutex::new(None);

struct Watch {
    timeout: Option<Duration>,
    deadline: Option<Instant>,
    /// The processor time at the deadline. Waiting for a slow pipe uses none, and is no overrun.
    used_at_deadline: Option<Duration>,
    most_bytes: Option<usize>,
    /// Whether a JSON report is still expected on standard output.
    owes_json: bool,
}

fn watch() -> MutexGuard<'static, Option<Watch>> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Memory counts from now on, and time from `restart_clock`.
pub fn start(timeout: Option<Duration>, megabytes: Option<usize>, owes_json: bool) {
    if timeout.is_none() && megabytes.is_none() {
        return;
    }
    let most_bytes = megabytes.map(|megabytes| {
        let bytes = megabytes.min(1 << 30).saturating_mul(1 << 20);
        bytes.saturating_add(bytes / 8 + SLACK_BYTES + usage::memory_bytes())
    });
    *watch() =
        Some(Watch { timeout, deadline: None, used_at_deadline: None, most_bytes, owes_json });
    // Without the thread, the solvers' own meters still hold.
    let _ = std::thread::Builder::new().name("watchdog".into()).spawn(patrol);
}

/// A step begins that has the whole timeout.
pub fn restart_clock() {
    if let Some(watch) = watch().as_mut() {
        watch.deadline = watch.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        watch.used_at_deadline = None;
    }
}

/// Reading an input is not timed.
pub fn pause_clock() {
    if let Some(watch) = watch().as_mut() {
        watch.deadline = None;
    }
}

/// Standard output is in use, so a later stop is reported only on standard error.
pub fn note_report() {
    if let Some(watch) = watch().as_mut() {
        watch.owes_json = false;
    }
}

/// For good: the outputs are being put in place, or a person takes over.
pub fn stop() {
    *watch() = None;
}

fn patrol() {
    loop {
        std::thread::sleep(TICK);
        let mut guard = watch();
        let Some(watch) = guard.as_mut() else { return };
        if let Some(cause) = watch.overrun() {
            // The lock stays held, so that no output can be put in place meanwhile.
            watch.end_process(cause);
        }
    }
}

impl Watch {
    fn overrun(&mut self) -> Option<Exhausted> {
        if self.most_bytes.is_some_and(|most| usage::memory_bytes() > most) {
            return Some(Exhausted::Memory);
        }
        let late = Instant::now().checked_duration_since(self.deadline?)?;
        let used = usage::processor_time();
        let used_at_deadline = *self.used_at_deadline.get_or_insert(used);
        if late > GRACE && used > used_at_deadline + GRACE { Some(Exhausted::Time) } else { None }
    }

    fn end_process(&self, cause: Exhausted) -> ! {
        let reason =
            format!("{cause}, so the command was stopped and wrote no file{}", remedy(cause));
        if self.owes_json {
            let report = json!({ "status": "unknown", "reason": reason });
            let _ = rustix::io::write(rustix::stdio::stdout(), format!("{report}\n").as_bytes());
        }
        say(format!("unknown: {reason}"));
        std::process::exit(Status::Undecided as i32)
    }
}
