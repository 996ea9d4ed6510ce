//! `maxplay [FILE]`, and the way into the explorer for other commands.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::CommandFactory;

use super::output::{Failure, Status, say};
use super::{Cli, CommandContext};
use crate::text::suggestion;
use crate::tui::{self, Audience, Farewell, Launch, Settings};

pub fn run(file: Option<PathBuf>, context: &CommandContext) -> Result<Status, Failure> {
    let Some(file) = file else { return launch(Launch::Gallery, context) };
    let document = context.access.open(&file).map_err(|error| {
        let command = Cli::command();
        match suggestion(
            &file.to_string_lossy(),
            command.get_subcommands().map(clap::Command::get_name),
        ) {
            hint if hint.is_empty() || file.exists() => error.into(),
            hint => Failure::about(&file, format!("no such file or command{hint}")),
        }
    })?;
    launch(Launch::open(document, &context.access)?, context)
}

pub fn has_terminal() -> bool {
    let capable = std::env::var("TERM").map_or(true, |term| term != "dumb");
    capable && std::io::stdout().is_terminal()
}

pub fn launch(launch: Launch, context: &CommandContext) -> Result<Status, Failure> {
    farewell(present(launch, Audience::Nobody, context)?)
}

pub fn present(
    launch: Launch,
    audience: Audience,
    context: &CommandContext,
) -> Result<Farewell, Failure> {
    let instead = "Use `maxplay play FILE --plain` to play line by line, or `maxplay solve FILE` for the verdicts. Over SSH, connect with `ssh -t`.";
    if !has_terminal() && !matches!(audience, Audience::Visitor { .. }) {
        return Err(Failure::usage(format!(
            "the explorer needs a terminal that can move its cursor.\n{instead}"
        )));
    }
    super::watchdog::stop();
    let settings = Settings {
        allowance: context.allowance(),
        hides_verdicts: context.hides_verdicts,
        has_mouse: context.has_mouse,
    };
    tui::run(launch, context.access.clone(), settings, audience)
        .map_err(|error| Failure::usage(format!("cannot use the terminal: {error}\n{instead}")))
}

pub fn farewell(farewell: Farewell) -> Result<Status, Failure> {
    if let Some(message) = &farewell.message {
        say(message);
    }
    if let Some(code) = farewell.code {
        std::process::exit(code);
    }
    Ok(Status::Yes)
}
