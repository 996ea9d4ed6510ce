//! Where maxplay keeps its own files, and how paths are spelt.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The folder for what is kept between runs. It may not exist yet.
pub fn state() -> PathBuf {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    if let Some(base) = variable("XDG_STATE_HOME") {
        base.join("maxplay")
    } else if let Some(home) = variable("HOME") {
        home.join(".local/state/maxplay")
    } else {
        ".maxplay".into()
    }
}

pub fn create_private(folder: &Path) -> io::Result<()> {
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

pub fn path_of(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

/// A typed path, with `~` for the home folder.
pub fn expand(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/"), env::var_os("HOME")) {
        (Some(rest), Some(home)) => Path::new(&home).join(rest),
        _ => typed.into(),
    }
}

/// Refuses a file that others may read or change.
pub fn read_private(path: &Path) -> io::Result<Vec<u8>> {
    match fs::metadata(path)?.mode() & 0o077 {
        0 => fs::read(path),
        _ => Err(io::Error::other("others can read it; remove it, or run chmod 600 on it")),
    }
}

/// Opens a regular file to read it and to add to it. A new one is for its owner alone.
pub fn open_to_append(path: &Path) -> io::Result<fs::File> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return Err(io::Error::other("it is no regular file"));
    }
    fs::OpenOptions::new().read(true).append(true).create(true).mode(0o600).open(path)
}

pub fn make_private(file: &fs::File) -> io::Result<()> {
    if file.metadata()?.mode() & 0o077 == 0 {
        return Ok(());
    }
    file.set_permissions(fs::Permissions::from_mode(0o600))
}

/// Replaces a file in one step, with one for its owner alone.
pub fn replace_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    io::Write::write_all(&mut draft, bytes)?;
    draft.persist(path)?;
    Ok(())
}

/// Writes a whole file for its owner alone, unless another process has just done so.
pub fn write_private_once(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    io::Write::write_all(&mut draft, bytes)?;
    // This is a plain fsync, since the fuller one of macOS fails on network volumes.
    rustix::fs::fsync(draft.as_file())?;
    match draft.persist_noclobber(path) {
        Err(failure) if failure.error.kind() != io::ErrorKind::AlreadyExists => Err(failure.error),
        _ => Ok(()),
    }
}
