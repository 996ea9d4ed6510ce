//! The command line: one file for each command.

mod check;
mod compare;
mod construct;
mod convert;
mod decide;
mod determinize;
mod eval;
mod explore;
mod finds;
mod generate;
mod lesson;
mod manual;
mod numbers;
mod options;
mod output;
mod plain;
mod play;
mod puzzle;
mod ratios;
mod replay;
mod search;
#[cfg(feature = "serve")]
mod serve;
mod shrink;
mod solve;
mod verify;
mod watchdog;
mod witness;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use self::options::{InputOptions, LimitOptions, TerminalOptions};
use self::output::{Failure, Outputs, Status};

const AFTER_HELP: &str = "\
FILE is a path, - for standard input, or the name of a built-in automaton (see `maxplay list`).
Exit codes: 0 done or yes, 1 no, 2 bad input or usage, 3 undecided within the budget.";

/// Explore regret, Joker and delay games on max-plus automata
#[derive(Debug, Parser)]
#[command(name = "maxplay", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    /// Open this in the explorer; with no file it opens on the gallery
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<CliCommand>,
    /// Start with the verdicts hidden
    #[arg(long, global = true)]
    hide: bool,
    #[command(flatten)]
    limits: LimitOptions,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    terminal: TerminalOptions,
}

#[derive(Debug, Subcommand)]
enum CliCommand {
    /// Go straight into a game
    Play(play::Args),
    /// Find the least Joker credit, regret, delay and ratios, or an arena's least credits
    Solve(solve::Args),
    /// Say whether Eve wins with a given bound and, if not, why
    Decide(decide::Args),
    /// Check a proof that `decide --proof` or `solve --proof` wrote
    Check(check::Args),
    /// Write a deterministic automaton
    Determinize(determinize::Args),
    /// Check a determinizer for all words
    Verify(verify::Args),
    /// Debug a determinizer or an online algorithm beside its original
    Compare(compare::Args),
    /// Give a word's value and a best run
    Eval(eval::Args),
    /// Write an automaton or arena in another format
    Convert(convert::Args),
    /// Write one of the paper's families, a classic online problem, or a random automaton
    Gen(generate::Args),
    /// Apply one of the paper's constructions or reductions
    Construct(construct::Args),
    /// Look for a small automaton that meets a condition
    Search(Box<search::Args>),
    /// Make an automaton smaller while a condition holds
    Shrink(shrink::Args),
    /// Step through a saved play, and check each move
    Replay(replay::Args),
    /// Take the built-in course, or run a lesson file
    Lesson(lesson::Args),
    /// Open a puzzle, by its name or its number
    Puzzle(puzzle::Args),
    /// Run a class: students connect over SSH, follow your game, and vote
    #[cfg(feature = "serve")]
    Serve(serve::Args),
    /// One visitor of `serve`, which starts this itself
    #[cfg(feature = "serve")]
    #[command(hide = true)]
    Visit(serve::VisitArgs),
    /// List the built-in automata, arenas and lessons
    List,
    /// Write shell completions
    Completions {
        /// The shell to write them for
        shell: clap_complete::Shell,
    },
    /// Write the manual page
    Man,
}

/// What every command needs besides its own arguments.
struct CommandContext {
    access: crate::access::Access,
    limits: LimitOptions,
    hides_verdicts: bool,
    has_mouse: bool,
    /// What has been loaded, which the memory limit makes room for.
    loaded_megabytes: std::cell::Cell<usize>,
    outputs: Outputs,
}

/// Runs the `maxplay` program on the process's arguments.
pub fn run() -> ExitCode {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches)
        .unwrap_or_else(|error| error.format(&mut Cli::command()).exit());
    let status = cli.run(wants_json(&matches)).unwrap_or_else(Failure::report);
    ExitCode::from(status as u8)
}

fn wants_json(matches: &ArgMatches) -> bool {
    let Some((_, options)) = matches.subcommand() else { return false };
    matches!(options.try_get_one::<bool>("json"), Ok(Some(true)))
}

impl CliCommand {
    fn serves(&self) -> bool {
        match self {
            #[cfg(feature = "serve")]
            Self::Serve(_) => true,
            _ => false,
        }
    }

    fn is_for_visitors(&self) -> bool {
        match self {
            Self::Play(_) | Self::Replay(_) | Self::Lesson(_) | Self::Puzzle { .. } => true,
            Self::List => true,
            #[cfg(feature = "serve")]
            Self::Visit(_) => true,
            _ => false,
        }
    }
}

impl Cli {
    fn run(self, wants_json: bool) -> Result<Status, Failure> {
        let serves = self.command.as_ref().is_some_and(CliCommand::serves);
        let is_for_visitors = self.command.as_ref().is_none_or(CliCommand::is_for_visitors);
        if self.terminal.kiosk && !is_for_visitors {
            return Err(Failure::usage(
                "a kiosk offers only the explorer, play, replay, lesson, puzzle and list",
            ));
        }
        if self.terminal.folder.is_some() && !self.terminal.kiosk && !serves {
            return Err(Failure::usage("--folder goes with --kiosk, or with serve"));
        }
        if let (Some(file), Some(_)) = (&self.file, &self.command) {
            let file = crate::text::quoted(&file.to_string_lossy());
            return Err(Failure::usage(format!("put {file} after the command")));
        }

        if self.terminal.wants_ascii(is_for_visitors || serves) {
            crate::text::restrict_to_ascii();
        }
        // A server's limits are meant for the solves of its visitors.
        if !serves && !self.terminal.kiosk {
            watchdog::start(self.limits.timeout, self.limits.max_memory, wants_json);
        }
        let outputs = Outputs::default();
        let access = self.input.access(&self.terminal, &outputs)?;
        let context = CommandContext {
            limits: self.limits.within(access.kiosk),
            access,
            hides_verdicts: self.hide,
            has_mouse: !self.terminal.no_mouse,
            loaded_megabytes: 0.into(),
            outputs,
        };
        let status = self.dispatch(&context)?;
        context.outputs.commit()?;
        Ok(status)
    }

    fn dispatch(self, context: &CommandContext) -> Result<Status, Failure> {
        use CliCommand as C;
        match self.command {
            None => explore::run(self.file, context),
            Some(C::Play(args)) => args.run(context),
            Some(C::Solve(args)) => args.run(context),
            Some(C::Decide(args)) => args.run(context),
            Some(C::Check(args)) => args.run(context),
            Some(C::Determinize(args)) => args.run(context),
            Some(C::Verify(args)) => args.run(context),
            Some(C::Compare(args)) => args.run(context),
            Some(C::Eval(args)) => args.run(context),
            Some(C::Convert(args)) => args.run(context),
            Some(C::Gen(args)) => args.run(context),
            Some(C::Construct(args)) => args.run(context),
            Some(C::Search(args)) => args.run(context),
            Some(C::Shrink(args)) => args.run(context),
            Some(C::Replay(args)) => args.run(context),
            Some(C::Lesson(args)) => args.run(context),
            Some(C::Puzzle(args)) => args.run(context),
            #[cfg(feature = "serve")]
            Some(C::Serve(args)) => args.run(context),
            #[cfg(feature = "serve")]
            Some(C::Visit(args)) => args.run(context),
            Some(C::List) => manual::list(),
            Some(C::Completions { shell }) => manual::completions(shell),
            Some(C::Man) => manual::man_page(),
        }
    }
}
