//! `maxplay convert`.

use std::path::PathBuf;

use super::CommandContext;
use super::output::{Destination, Failure, Status};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// An automaton or an arena
    file: PathBuf,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        if !self.destination.is_given() {
            return Err(Failure::usage("name a format with --to, or a file with -o"));
        }
        self.destination.claim(&context.outputs)?;
        self.destination.write_subject(&context.subject(&self.file)?, &context.outputs)?;
        Ok(Status::Yes)
    }
}
