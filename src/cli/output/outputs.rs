//! The one place through which a command writes files.
//!
//! A command claims each output before it starts work, and hands over the contents when it has them.
//! They are written only once the command has succeeded, and then all of them or none.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{Failure, print_with, say, unwritten};
use crate::cli::watchdog;
use crate::platform::files::{self, Backup, DraftFile, Identity, WriteTarget};
use crate::platform::signals::uninterrupted;
use crate::text::printable;

type Contents = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()>>;

#[derive(Default)]
pub struct Outputs(RefCell<Ledger>);

#[derive(Default)]
struct Ledger {
    inputs: Vec<Identity>,
    claims: Vec<Reservation>,
    /// Those that have to be made.
    new_folders: Vec<PathBuf>,
    files: Vec<(PathBuf, Contents)>,
    standard_output: Option<Contents>,
    is_abandoned: bool,
}

struct Reservation {
    option: &'static str,
    path: PathBuf,
    identity: Identity,
}

impl Reservation {
    fn is_an_input(&self) -> Failure {
        Failure::about(&self.path, format!("this is the input; {} needs another file", self.option))
    }
}

impl Outputs {
    /// Notes a file that the command reads, and refuses it if it is an output too.
    pub fn note_input(&self, identity: Option<Identity>) -> Result<(), Failure> {
        let Some(identity) = identity else { return Ok(()) };
        let mut ledger = self.0.borrow_mut();
        if let Some(claim) = ledger.claims.iter().find(|claim| claim.identity == identity) {
            return Err(claim.is_an_input());
        }
        if Identity::behind(io::stdout()).as_ref() == Some(&identity) {
            return Err(Failure::usage(
                "standard output goes to the input; send it to another file",
            ));
        }
        ledger.inputs.push(identity);
        Ok(())
    }

    /// Reserves the file that `option` names, unless it is an input or another output.
    pub fn claim(&self, option: &'static str, path: &Path) -> Result<(), Failure> {
        let mut ledger = self.0.borrow_mut();
        let Some(identity) = Identity::of(path) else { return ledger.check_folder_of(path) };
        let claim = Reservation { option, path: path.to_owned(), identity };
        if ledger.inputs.contains(&claim.identity) {
            return Err(claim.is_an_input());
        }
        if let Some(other) = ledger.claims.iter().find(|other| other.identity == claim.identity) {
            let clash = format!("{option} needs another file than {}", other.option);
            return Err(Failure::about(path, clash));
        }
        ledger.claims.push(claim);
        Ok(())
    }

    /// As `claim`, for a file that is written while the main result goes to standard output.
    pub fn claim_beside_report(&self, option: &'static str, path: &Path) -> Result<(), Failure> {
        if path == Path::new("-") {
            let clash = format!("{option} needs a file, since the result goes to standard output");
            return Err(Failure::usage(clash));
        }
        let redirected = Identity::behind(io::stdout());
        let is_shared = redirected.is_some() && redirected == Identity::of(path);
        if is_shared && !files::names_a_descriptor(path) {
            let clash = format!("standard output goes here too; {option} needs another file");
            return Err(Failure::about(path, clash));
        }
        self.claim(option, path)
    }

    /// Reserves a folder for several files. If it is missing, it is made when they are written.
    pub fn claim_folder(&self, folder: &Path) -> Result<(), Failure> {
        let mut ledger = self.0.borrow_mut();
        if folder.is_dir() || ledger.new_folders.iter().any(|new| new == folder) {
            return Ok(());
        }
        if folder.symlink_metadata().is_ok() {
            return Err(Failure::about(folder, "it is not a folder"));
        }
        ledger.check_folder_of(folder)?;
        ledger.new_folders.push(folder.to_owned());
        Ok(())
    }

    /// Holds the text of a claimed file until the command has succeeded.
    pub fn write(&self, path: &Path, text: String) {
        self.write_with(Some(path), move |out| out.write_all(text.as_bytes()));
    }

    /// The same for contents that are made while they are written. `None` is standard output.
    pub fn write_with(
        &self,
        path: Option<&Path>,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()> + 'static,
    ) {
        let mut ledger = self.0.borrow_mut();
        match path {
            Some(path) => ledger.files.push((path.to_owned(), Box::new(contents))),
            None => ledger.standard_output = Some(Box::new(contents)),
        }
    }

    /// One output could not be made within the budget, so the others are not written either.
    pub fn abandon(&self) {
        self.0.borrow_mut().is_abandoned = true;
    }

    /// Writes everything. After a failure, every file and folder is as it was.
    pub fn commit(self) -> Result<(), Failure> {
        let mut ledger = self.0.into_inner();
        if ledger.is_abandoned {
            for (path, _) in &ledger.files {
                let name = path.to_string_lossy();
                say(format!("note: {} was not written either.", printable(&name)));
            }
            return Ok(());
        }

        let folders = std::mem::take(&mut ledger.new_folders);
        let outcome = ledger.write_all(&folders);
        if outcome.is_err() {
            for folder in folders.iter().rev() {
                let _ = std::fs::remove_dir(folder);
            }
        }
        outcome
    }
}

impl Ledger {
    /// A missing folder is better reported before a long search than after it.
    fn check_folder_of(&self, path: &Path) -> Result<(), Failure> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let is_planned = self.new_folders.iter().any(|new| new == folder);
        if folder.as_os_str().is_empty() || folder.exists() || is_planned {
            return Ok(());
        }
        Err(unwritten(path, &ErrorKind::NotFound.into()))
    }

    /// What is likeliest to fail comes first, and what cannot be undone comes last.
    fn write_all(self, new_folders: &[PathBuf]) -> Result<(), Failure> {
        let Self { files, standard_output, .. } = self;
        for folder in new_folders {
            std::fs::create_dir_all(folder).map_err(|error| unwritten(folder, &error))?;
        }

        let mut drafts = Vec::new();
        let mut streams = Vec::new();
        for (path, contents) in files {
            match WriteTarget::of(&path).map_err(|error| unwritten(&path, &error))? {
                WriteTarget::Stream(stream) => streams.push((path, stream, contents)),
                WriteTarget::Plain(file) => {
                    let draft = file.draft(contents).map_err(|error| unwritten(&path, &error))?;
                    drafts.push((path, draft));
                }
            }
        }

        watchdog::stop();
        for (path, mut stream, contents) in streams {
            match contents(&mut stream) {
                Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                    return Err(unwritten(&path, &error));
                }
                _ => {}
            }
        }

        // The next program of a pipeline may open a file as soon as standard output has its text.
        let backups = place_all(drafts, standard_output.is_some())?;
        if let Some(contents) = standard_output
            && let Err(failure) = print_with(contents)
        {
            restore_all(backups);
            return Err(failure);
        }
        Ok(())
    }
}

/// Returns what undoes it, if `more_follows` that could fail.
fn place_all(
    drafts: Vec<(PathBuf, DraftFile)>,
    more_follows: bool,
) -> Result<Vec<(PathBuf, Backup)>, Failure> {
    let mut backups = Vec::new();
    if drafts.is_empty() {
        return Ok(backups);
    }
    let needs_backups = more_follows || drafts.len() > 1;
    let mut current = PathBuf::new();
    let placed = uninterrupted(|| {
        for (path, draft) in drafts {
            current.clone_from(&path);
            let backup = if needs_backups { Some(draft.backup()?) } else { None };
            draft.place()?;
            if let Some(backup) = backup {
                backups.push((path, backup));
            }
        }
        Ok(())
    });
    if let Err(error) = placed {
        restore_all(backups);
        return Err(unwritten(&current, &error));
    }
    Ok(backups)
}

fn restore_all(backups: Vec<(PathBuf, Backup)>) {
    for (path, backup) in backups {
        if let Err(error) = backup.restore() {
            let cause = format!("it was written, and cannot be put back: {}", files::cause(&error));
            Failure::about(&path, cause).report();
        }
    }
}
