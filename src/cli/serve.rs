//! `maxplay serve`, and the process that it starts for each visitor.

use std::ffi::OsString;
use std::io;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::output::{Failure, Status, print};
use super::{CommandContext, explore};
use crate::access::Access;
use crate::classroom::code::Code;
use crate::classroom::record::RecordFile;
use crate::classroom::room::Room;
use crate::classroom::server::{Limits, Server, ServerSettings};
use crate::platform::files::Identity;
use crate::platform::signals::{self, Request};
use crate::platform::{files, folders, limits, process};
use crate::text::prose;
use crate::tui::{Audience, Launch};

/// Lines that wait for a reader of the log who has stalled. Later ones are dropped.
const LONGEST_BACKLOG: usize = 10_000;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Start on this automaton or lesson, with the verdicts hidden; with no terminal, every visitor does
    file: Option<PathBuf>,
    /// Where to listen; 0.0.0.0:2222 lets other machines connect
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:2222", value_parser = address)]
    listen: SocketAddr,
    /// The password for the class [default: a random one, kept over a restart within the hour]
    #[arg(long, value_name = "WORD")]
    code: Option<Code>,
    /// Append a row to this file for each answer and each finished task, with the student's name
    #[arg(long, value_name = "FILE.csv")]
    record: Option<PathBuf>,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    text.parse().map_err(|_| "write an IP address and a port, such as 0.0.0.0:2222 or [::]:2222")
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        check_threads()?;
        if !explore::has_terminal() {
            return self.run_alone(context);
        }
        let launch = opening(self.file.as_deref(), context)?;
        if let Launch::File(document, _) = &launch {
            // This prints the file's warnings, for which the game has no place.
            context.parse(document)?;
        }
        let server = self.start(Some("--lecturer".into()), Box::new(drop), context)?;
        let room = server.room();
        let audience = Audience::Class(server.share(), room.clone());
        let farewell = explore::present(launch, audience, context)?;
        drop(server);
        print_summary(&room);
        explore::farewell(farewell)
    }

    /// With no lecturer.
    fn run_alone(self, context: &CommandContext) -> Result<Status, Failure> {
        let file = self.file.clone().map(|file| file.canonicalize().unwrap_or(file));
        if let Some(file) = &file {
            let access = Access { kiosk: true, ..context.access.clone() };
            let hint =
                |error| Failure::usage(format!("{error}; visitors read only what is in --folder"));
            Launch::open(access.open(file).map_err(hint)?, &access)?;
        }
        let (stop, stopped) = mpsc::channel();
        signals::listen(move |request| {
            if matches!(request, Request::End(_)) {
                let _ = stop.send(());
            }
        })
        .map_err(Failure::usage)?;
        let (log, lines) = mpsc::sync_channel(LONGEST_BACKLOG);
        let log = Box::new(move |line| _ = log.try_send(line));
        let server = self.start(file.map(|file| within_folder(&file, context)), log, context)?;

        let greeting = greeting(&server.room());
        let (finish, finished) = mpsc::channel::<()>();
        std::thread::spawn(move || {
            for line in greeting.into_iter().chain(lines) {
                let _ = print(line + "\n");
            }
            drop(finish);
        });
        let _ = stopped.recv();
        let room = server.room();
        drop(server);
        let has_stalled =
            finished.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout);
        if !has_stalled {
            print_summary(&room);
        }
        Ok(Status::Yes)
    }

    fn start(
        &self,
        last_argument: Option<OsString>,
        log: Box<dyn Fn(String) + Send + Sync>,
        context: &CommandContext,
    ) -> Result<Server, Failure> {
        let mut arguments: Vec<OsString> = vec!["visit".into(), "--kiosk".into()];
        if !context.has_mouse {
            arguments.push("--no-mouse".into());
        }
        if context.hides_verdicts {
            arguments.push("--hide".into());
        }
        if let Some(folder) = &context.access.folder {
            arguments.extend(["--folder".into(), folder.into()]);
        }
        arguments.extend(last_argument);
        let settings = ServerSettings {
            listen: self.listen,
            code: self.code.clone(),
            state_folder: folders::state(),
            kiosk: (std::env::current_exe().map_err(Failure::usage)?, arguments),
            limits: Limits::default(),
            log,
        };
        let record = match &self.record {
            Some(path) => Some(open_record(path, context)?),
            None => None,
        };
        Server::start(settings, record).map_err(Failure::usage)
    }
}

/// Visitors are not told where the folder is.
fn within_folder(file: &Path, context: &CommandContext) -> OsString {
    let inside = context.access.folder.as_ref().and_then(|folder| file.strip_prefix(folder).ok());
    inside.map_or(file.into(), |inside| Path::new(".").join(inside).into())
}

fn open_record(path: &Path, context: &CommandContext) -> Result<RecordFile, Failure> {
    let refusal =
        |cause: &str| Failure::about(path, format!("cannot keep the record here: {cause}"));
    // A file that is yet to be made has no real path, but its folder has.
    let beside = Path::new(".").join(path.parent().unwrap_or(path));
    let real = path.canonicalize().or_else(|_| beside.canonicalize());
    if let (Ok(real), Some(offered)) = (real, &context.access.folder)
        && real.starts_with(offered)
    {
        return Err(refusal("students can read what is in --folder"));
    }
    let streams = [Identity::behind(io::stdout()), Identity::behind(io::stderr())];
    if Identity::of(path).is_some_and(|file| streams.contains(&Some(file))) {
        return Err(refusal("the server's own output goes there, with the code"));
    }
    RecordFile::open(path).map_err(|error| refusal(&files::cause(&error)))
}

fn print_summary(room: &Room) {
    for line in room.attendance().summary() {
        let _ = print(prose(&line) + "\n");
    }
}

fn check_threads() -> Result<(), Failure> {
    limits::check_threads().map_err(|error| Failure::usage(limits::cause(&error)))
}

/// How to join, for a server that has no screen.
fn greeting(room: &Room) -> Vec<String> {
    let invitation = &room.invitation;
    let mut lines = Vec::new();
    for host in 0..invitation.hosts.len() {
        lines.push(format!("Connect with: {}", invitation.command(host)));
    }
    lines.push(format!("Code: {}", room.attendance().code.as_str()));
    lines.push(format!("Host key: {}", invitation.fingerprint));
    lines.push(format!("  {}", invitation.other_key()));
    lines.extend(invitation.warnings());
    lines
}

fn opening(file: Option<&Path>, context: &CommandContext) -> Result<Launch, Failure> {
    let Some(file) = file else { return Ok(Launch::Gallery) };
    Ok(Launch::open(context.access.open(file)?, &context.access)?)
}

#[derive(Debug, clap::Args)]
pub struct VisitArgs {
    file: Option<PathBuf>,
    /// Say that a lecturer's game is to come
    #[arg(long)]
    lecturer: bool,
}

impl VisitArgs {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        process::yield_to_the_lecturer();
        check_threads()?;
        let launch = opening(self.file.as_deref(), context)?;
        let audience = Audience::Visitor { has_lecturer: self.lecturer };
        explore::farewell(explore::present(launch, audience, context)?)
    }
}
