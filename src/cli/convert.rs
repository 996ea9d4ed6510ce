//! `maxplay convert`.

use std::path::PathBuf;

use super::output::{Destination, Failure, Status, say, write_file};
use super::{Context, options};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum OutputFormat {
    /// maxplay's own format
    Ron,
    /// OpenFst's text for acceptors, with letters by name
    Att,
    /// Graphviz
    Dot,
    /// A picture for LaTeX
    Tikz,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: OutputFormat,
    /// With --to att, also write the symbol table that `fstcompile --isymbols` needs
    #[arg(long, value_name = "TABLE")]
    write_symbols: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        if self.write_symbols.is_some() && self.to != OutputFormat::Att {
            return Err(Failure::usage("--write-symbols goes with --to att"));
        }
        let subject = context.subject(&self.file)?;
        let text = match self.to {
            OutputFormat::Ron => subject.to_ron()?,
            OutputFormat::Dot => subject.to_dot(),
            OutputFormat::Tikz => subject.to_tikz(),
            OutputFormat::Att => {
                let export = options::expect_automaton(&self.file, &subject)?.to_att();
                export.notices.iter().for_each(|notice| say(format!("note: {notice}")));
                self.write_symbols.iter().try_for_each(|path| write_file(path, &export.symbols))?;
                export.text
            }
        };
        self.destination.write(&text)
    }
}
