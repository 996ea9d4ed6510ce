//! Where a command writes an automaton or an arena, and in which format.

use std::io;
use std::path::{Path, PathBuf};

use super::{Failure, Outputs, say};
use crate::automaton::Automaton;
use crate::format::mpg;
use crate::games::Subject;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum OutputFormat {
    /// maxplay's own format
    Ron,
    /// OpenFst's text for acceptors (.att)
    Att,
    /// Graphviz (.dot, .gv)
    Dot,
    /// A picture for LaTeX (.tex, .tikz)
    Tikz,
    /// An arena with no resets, for EGSolver (.mpg)
    Mpg,
}

/// The options of a command that writes a file.
#[derive(Clone, Debug, clap::Args)]
pub struct Destination {
    /// Write to this file, atomically, and not to standard output
    #[arg(short, long, value_name = "OUT", global = true)]
    output: Option<PathBuf>,
    /// The format to write [default: what the extension of OUT names, or else ron]
    #[arg(long, value_name = "FORMAT", global = true)]
    to: Option<OutputFormat>,
    /// With AT&T text, also write the symbol table that `fstcompile --isymbols` needs
    #[arg(long, value_name = "TABLE", global = true)]
    write_symbols: Option<PathBuf>,
}

impl Destination {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Whether `--to` or `-o` was given.
    pub fn is_given(&self) -> bool {
        self.to.is_some() || self.output.is_some()
    }

    pub fn format(&self) -> OutputFormat {
        let extension = self.file().and_then(Path::extension).unwrap_or_default();
        self.to.unwrap_or(match extension.to_ascii_lowercase().to_str() {
            Some("att") => OutputFormat::Att,
            Some("dot" | "gv") => OutputFormat::Dot,
            Some("tex" | "tikz") => OutputFormat::Tikz,
            Some("mpg") => OutputFormat::Mpg,
            _ => OutputFormat::Ron,
        })
    }

    /// Checks the options and reserves their files, before any work is done.
    pub fn claim(&self, outputs: &Outputs) -> Result<(), Failure> {
        if let Some(file) = self.file() {
            outputs.claim("-o", file)?;
        }
        let Some(table) = &self.write_symbols else { return Ok(()) };
        if self.format() != OutputFormat::Att {
            return Err(Failure::usage("--write-symbols goes with --to att"));
        }
        if self.file().is_some() {
            outputs.claim("--write-symbols", table)
        } else {
            outputs.claim_beside_report("--write-symbols", table)
        }
    }

    pub fn write_subject(&self, subject: &Subject, outputs: &Outputs) -> Result<(), Failure> {
        let unfit =
            |why: &str| Failure::usage(format!("{why}, so nothing was written; use --to ron"));
        let text = match (self.format(), subject) {
            (OutputFormat::Ron, _) => subject.to_ron()?,
            (OutputFormat::Dot, _) => subject.to_dot(),
            (OutputFormat::Tikz, _) => subject.to_tikz(),
            (OutputFormat::Mpg, Subject::Arena(arena)) => mpg::write(arena).map_err(unfit)?,
            (OutputFormat::Att, Subject::Automaton(automaton)) => {
                let export = automaton.to_att();
                for notice in &export.notices {
                    say(format!("note: {notice}"));
                }
                if let Some(table) = &self.write_symbols {
                    outputs.write(table, export.symbols);
                }
                export.text
            }
            (OutputFormat::Mpg, _) => {
                return Err(unfit("this is an automaton, but .mpg holds an arena"));
            }
            (OutputFormat::Att, _) => {
                return Err(unfit("this is an arena, but AT&T text holds an automaton"));
            }
        };
        outputs.write_with(self.file(), move |out| out.write_all(text.as_bytes()));
        Ok(())
    }

    /// Streams the RON of an automaton whose limits are checked: it is several times its size.
    pub fn stream_ron(&self, automaton: Automaton, outputs: &Outputs) {
        outputs.write_with(self.file(), move |out| {
            let mut written = Ok(());
            let mut sink = |piece: &str| {
                if written.is_ok() {
                    written = out.write_all(piece.as_bytes());
                }
            };
            automaton.write_ron(&mut sink).map_err(io::Error::other)?;
            written
        });
    }
}
