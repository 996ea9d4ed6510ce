//! `maxplay puzzle`.

use super::output::{Failure, Status};
use super::{CommandContext, explore};
use crate::course::puzzle::named;
use crate::text::{quoted, suggestion};
use crate::tui::Launch;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A name that `list` shows, or a number from 1 on, which is the same puzzle everywhere
    /// [default: the first number that you have not solved]
    #[arg(value_name = "NAME|N", value_parser = read_choice)]
    choice: Option<PuzzleChoice>,
}

#[derive(Clone, Copy, Debug)]
enum PuzzleChoice {
    Numbered(u32),
    /// By its place in the list.
    Named(usize),
}

fn read_choice(text: &str) -> Result<PuzzleChoice, String> {
    let names = named::files().map(|(name, _)| name);
    if let Some(at) = names.clone().position(|name| name == text) {
        return Ok(PuzzleChoice::Named(at));
    }
    match text.parse() {
        Ok(number @ 1..) => Ok(PuzzleChoice::Numbered(number)),
        _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
            Err(format!("the puzzles are numbered from 1 to {}", u32::MAX))
        }
        _ => {
            Err(format!("`maxplay list` has no puzzle {}{}", quoted(text), suggestion(text, names)))
        }
    }
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let launch = match self.choice {
            Some(PuzzleChoice::Named(at)) => Launch::NamedPuzzle(at),
            Some(PuzzleChoice::Numbered(number)) => Launch::Puzzle(Some(number)),
            None => Launch::Puzzle(None),
        };
        explore::launch(launch, context)
    }
}
