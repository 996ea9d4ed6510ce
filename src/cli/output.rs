//! Results to standard output; messages and progress to standard error.

mod destination;
mod outputs;

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

pub use self::destination::{Destination, OutputFormat};
pub use self::outputs::Outputs;
use super::watchdog;
use crate::access::FileError;
use crate::automaton::{Automaton, LetterId, LimitError};
use crate::budget::{Budget, Exhausted};
use crate::lab::GenerateError;
use crate::platform::files;
use crate::solve::{Pumping, Rate};
use crate::text::{is_unsafe, printable};

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Undecided = 3,
}

#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self { status: Status::BadInput, message: format!("error: {message}") }
    }

    pub fn about(file: &Path, message: impl Display) -> Self {
        Self::usage(format!("{}: {message}", printable(&file.to_string_lossy())))
    }

    /// What was asked for does not exist.
    pub fn no(reason: impl Display) -> Self {
        Self { status: Status::No, message: format!("no: {reason}") }
    }

    pub fn undecided(reason: impl Display) -> Self {
        Self { status: Status::Undecided, message: format!("unknown: {reason}") }
    }

    pub fn report(self) -> Status {
        say(self.message);
        self.status
    }
}

impl From<FileError> for Failure {
    fn from(failure: FileError) -> Self {
        let excerpt =
            failure.error.excerpt().map(|excerpt| format!("\n{excerpt}")).unwrap_or_default();
        Self::usage(format!("{failure}{excerpt}"))
    }
}

impl From<LimitError> for Failure {
    fn from(limit: LimitError) -> Self {
        Self::usage(format!("the result could not be read back, so nothing was written: {limit}"))
    }
}

impl From<GenerateError> for Failure {
    fn from(error: GenerateError) -> Self {
        if let GenerateError::Limit(limit) = error { limit.into() } else { Self::usage(error) }
    }
}

impl From<Exhausted> for Failure {
    fn from(cause: Exhausted) -> Self {
        Self::undecided(format!("{cause}, so nothing was written{}", remedy(cause)))
    }
}

pub fn remedy(cause: Exhausted) -> &'static str {
    match cause {
        Exhausted::Time => "; try a larger --timeout",
        Exhausted::States(_) => "; try a larger --max-states",
        Exhausted::Memory => "; try a larger --max-memory",
        _ => "",
    }
}

pub fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    say(format!("warning: {message}"));
}

/// Returns false if the reader has gone, which is no failure: it has seen all that it wants.
pub fn print(text: impl AsRef<[u8]>) -> Result<bool, Failure> {
    print_with(|out| out.write_all(text.as_ref()))
}

fn print_with(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool, Failure> {
    watchdog::note_report();
    let mut out = io::stdout().lock();
    match fill(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write the output: {}", files::cause(&error))))
        }
        written => Ok(written.is_ok()),
    }
}

/// JSON leaves some control characters as they are, and a terminal would obey them.
pub fn json_text(value: &Value) -> String {
    let text = value.to_string();
    if !text.contains(is_unsafe) {
        return text;
    }
    text.chars()
        .map(|c| if is_unsafe(c) { format!("\\u{:04x}", c as u32) } else { c.into() })
        .collect()
}

/// The `--json` flag of a command that reports.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Report {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

impl Report {
    pub fn print(self, status: Status, lines: &[String], json: &Value) -> Result<Status, Failure> {
        let text = if self.json { json_text(json) } else { lines.join("\n") };
        print(text + "\n")?;
        Ok(status)
    }
}

fn unwritten(path: &Path, error: &io::Error) -> Failure {
    Failure::about(path, format!("cannot write: {}", files::cause(error)))
}

/// For a person who saves during a play. What a command writes goes through `Outputs`.
pub fn write_file(path: &Path, text: &str) -> Result<(), Failure> {
    files::write_atomically(path, text.as_bytes()).map_err(|error| unwritten(path, &error))
}

/// Runs `work`, with a spinner if it takes a while and a person is watching.
pub fn with_progress<T>(budget: &Budget, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (finished, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let spinner = ProgressBar::new_spinner()
                .with_style(ProgressStyle::default_spinner().tick_chars("|/-\\ "));
            while waiting.recv_timeout(Duration::from_millis(300))
                == Err(mpsc::RecvTimeoutError::Timeout)
            {
                spinner.set_message(format!(
                    "{} ({} s)",
                    budget.progress(),
                    spinner.elapsed().as_secs()
                ));
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        let _ends_the_spinner = finished;
        work()
    })
}

pub fn word_json(automaton: &Automaton, word: &[LetterId]) -> Value {
    automaton
        .without_markers(word)
        .into_iter()
        .map(|letter| automaton.letter_name(letter))
        .collect()
}

pub fn pumping_json(automaton: &Automaton, pumping: &Pumping) -> Value {
    let word = |word| word_json(automaton, word);
    let rate = |rate: Rate| rate.shown(automaton);
    let loops = pumping.loops.iter().map(|pumped| {
        json!({
            "prefix": word(&pumped.prefix),
            "loop": word(&pumped.word),
            "suffix": word(&pumped.suffix),
            "rate": rate(pumped.rate),
            "settled": pumped.settled,
        })
    });
    json!({
        "loops": loops.collect::<Value>(),
        "suffix": word(&pumping.suffix),
        "joint_rate": rate(pumping.joint_rate),
    })
}
