//! Options that several commands share, and loading their files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::output::{Failure, Outputs, warn};
use super::{CommandContext, watchdog};
use crate::access::{Access, Document};
use crate::automaton::Automaton;
use crate::budget::{Allowance, Budget};
use crate::format::Syntax;
use crate::format::att::{Columns, Symbols};
use crate::games::Subject;
use crate::platform::files::{self, Identity};

const DEFAULT_TIME: Duration = Duration::from_secs(30);
/// The input and the tables together, which leaves some slack below 2 GB.
const PEAK_MEGABYTES: usize = 1700;
const KIOSK: Allowance = Allowance { time: Duration::from_secs(5), states: 200_000, megabytes: 64 };

#[derive(Clone, Copy, Debug, Args)]
#[command(next_help_heading = "Budget")]
pub struct LimitOptions {
    /// Give up after this long; `inf` never does [default: 30]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up when one construction passes this many states [default: 10000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_states: Option<usize>,
    /// Give up rather than use more memory than this [default: 1400 for the solver's tables]
    #[arg(long, global = true, value_name = "MB")]
    pub max_memory: Option<usize>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 10 or 0.5".into()),
    }
}

impl LimitOptions {
    /// A kiosk has smaller defaults.
    pub fn within(self, kiosk: bool) -> Self {
        if !kiosk {
            return self;
        }
        Self {
            timeout: self.timeout.or(Some(KIOSK.time)),
            max_states: self.max_states.or(Some(KIOSK.states)),
            max_memory: self.max_memory.or(Some(KIOSK.megabytes)),
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum InputFormat {
    /// maxplay's own format
    Ron,
    /// AT&T text, as OpenFst, HFST and foma write it
    Att,
    /// k2's text, whose scores are max-plus
    K2,
    /// Graphviz
    Dot,
    /// An arena, as EGSolver reads it
    Mpg,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FourthColumn {
    /// The weight, as `fstprint --acceptor` writes it
    Weight,
    /// The label again, as plain `fstprint` writes it
    Label,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// The format of the input, if its name and its first lines do not tell
    #[arg(long, global = true, value_name = "FORMAT")]
    from: Option<InputFormat>,
    /// An OpenFst symbol table for the labels of AT&T input
    #[arg(long, global = true, value_name = "TABLE", visible_alias = "isymbols")]
    symbols: Option<PathBuf>,
    /// What the fourth column of AT&T input holds, where the file cannot tell
    #[arg(long, global = true, value_name = "KIND")]
    columns: Option<FourthColumn>,
    /// Read this label as epsilon
    #[arg(long, global = true, value_name = "LABEL", allow_hyphen_values = true)]
    epsilon: Vec<String>,
    /// Read epsilon as an ordinary letter, as `fstdeterminize` does, and do not remove it
    #[arg(long, global = true)]
    keep_epsilon: bool,
    /// Start a Graphviz drawing in this state; repeat it for several
    #[arg(long, global = true, value_name = "STATE", allow_hyphen_values = true)]
    initial: Vec<String>,
    /// Let this state of a Graphviz drawing accept; repeat it for several
    #[arg(long, global = true, value_name = "STATE", allow_hyphen_values = true)]
    accepting: Vec<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Terminal")]
pub struct TerminalOptions {
    /// Draw with ASCII only; this is the default when the locale is not UTF-8
    #[arg(long, global = true)]
    ascii: bool,
    /// Leave the mouse to the terminal, so that it selects text
    #[arg(long, global = true)]
    pub no_mouse: bool,
    /// For visitors: read only the gallery and --folder, write nothing, and keep solves small
    #[arg(long, global = true)]
    pub kiosk: bool,
    /// The one folder that visitors may read, with --kiosk or serve
    #[arg(long, global = true, value_name = "DIR")]
    pub folder: Option<PathBuf>,
}

impl TerminalOptions {
    /// Only games follow the locale: what other commands print may be read by a program.
    pub fn wants_ascii(&self, interactive: bool) -> bool {
        let names = ["LC_ALL", "LC_CTYPE", "LANG"];
        let mut values = names.into_iter().filter_map(|name| std::env::var(name).ok());
        let locale = values.find(|value| !value.is_empty()).unwrap_or_default();
        self.ascii || (interactive && !crate::text::names_utf8(&locale))
    }
}

impl InputOptions {
    pub fn access(&self, terminal: &TerminalOptions, outputs: &Outputs) -> Result<Access, Failure> {
        let folder = terminal.folder.as_deref().map(real_folder).transpose()?;
        let mut access = Access { kiosk: terminal.kiosk, folder, ..Access::default() };
        access.start = std::env::current_dir().ok();
        if let Some(path) = &self.symbols {
            let table = access.open(path)?;
            outputs.note_input(identity(&table))?;
            let symbols = Symbols::read(&table.text).map_err(|error| table.blame(error))?;
            access.hints.symbols = Some(Arc::new(symbols));
        }
        access.hints.syntax = self.from.map(|format| match format {
            InputFormat::Ron => Syntax::Ron,
            InputFormat::Att => Syntax::Att,
            InputFormat::K2 => Syntax::K2,
            InputFormat::Dot => Syntax::Dot,
            InputFormat::Mpg => Syntax::Mpg,
        });
        access.hints.columns = self.columns.map(|fourth| match fourth {
            FourthColumn::Weight => Columns::OneLabel,
            FourthColumn::Label => Columns::TwoLabels,
        });
        access.hints.epsilons.clone_from(&self.epsilon);
        access.hints.keeps_epsilon = self.keep_epsilon;
        access.hints.initial.clone_from(&self.initial);
        access.hints.accepting.clone_from(&self.accepting);
        Ok(access)
    }
}

fn real_folder(folder: &Path) -> Result<PathBuf, Failure> {
    match folder.canonicalize() {
        Ok(real) if real.is_dir() => Ok(real),
        Ok(_) => Err(Failure::about(folder, "it is not a folder")),
        Err(error) => Err(Failure::about(folder, files::cause(&error))),
    }
}

/// The plain file that a document was read from, by its name or through standard input.
fn identity(document: &Document) -> Option<Identity> {
    match &document.path {
        Some(path) => Identity::of(path),
        None if document.label == "<stdin>" => Identity::behind(std::io::stdin()),
        None => None,
    }
}

impl CommandContext {
    pub fn allowance(&self) -> Allowance {
        let loaded = self.loaded_megabytes.get();
        let megabytes = match self.limits.max_memory {
            Some(limit) => limit.saturating_sub(loaded),
            None => PEAK_MEGABYTES.saturating_sub(loaded).clamp(200, Budget::DEFAULT_MEGABYTES),
        };
        Allowance {
            time: self.limits.timeout.unwrap_or(DEFAULT_TIME),
            states: self.limits.max_states.unwrap_or(Budget::DEFAULT_STATES),
            megabytes,
        }
    }

    /// The clock starts now.
    pub fn budget(&self) -> Budget {
        watchdog::restart_clock();
        self.allowance().budget()
    }

    /// Reads an input, which no output may then replace.
    pub fn open(&self, file: &Path) -> Result<Document, Failure> {
        let document = self.access.open(file)?;
        self.outputs.note_input(identity(&document))?;
        Ok(document)
    }

    /// Parses a document and prints its warnings. Those of the gallery are intended.
    pub fn parse(&self, document: &Document) -> Result<Subject, Failure> {
        self.parse_with(document, &self.access)
    }

    /// Where just `other` is a drawing, `--initial` and `--accepting` are meant for it.
    pub fn parse_beside(&self, document: &Document, other: &Document) -> Result<Subject, Failure> {
        let mut access = self.access.clone();
        if other.syntax == Syntax::Dot && document.syntax != other.syntax {
            access.hints.initial.clear();
            access.hints.accepting.clear();
        }
        self.parse_with(document, &access)
    }

    fn parse_with(&self, document: &Document, access: &Access) -> Result<Subject, Failure> {
        self.outputs.note_input(identity(document))?;
        watchdog::pause_clock();
        let loaded = document.subject(access)?;
        watchdog::restart_clock();
        let built_in =
            document.path.is_none() && crate::gallery::names().any(|name| name == document.label);
        if !built_in {
            for warning in &loaded.warnings {
                warn(warning.in_file(&document.label));
            }
        }
        self.loaded_megabytes.set(self.loaded_megabytes.get() + loaded.value.megabytes());
        Ok(loaded.value)
    }

    pub fn subject(&self, file: &Path) -> Result<Subject, Failure> {
        self.parse(&self.access.open(file)?)
    }

    pub fn automaton(&self, file: &Path) -> Result<Arc<Automaton>, Failure> {
        expect_automaton(file, &self.subject(file)?)
    }
}

pub fn expect_automaton(file: &Path, subject: &Subject) -> Result<Arc<Automaton>, Failure> {
    subject
        .automaton()
        .cloned()
        .ok_or_else(|| Failure::about(file, "this is an arena, but an automaton is needed here"))
}
