//! Reading within the size limit, and writing so that nothing is lost.

use std::ffi::OsString;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, linkat};
use rustix::io::Errno;
use tempfile::NamedTempFile;

use crate::automaton::LimitError;
use crate::format::MAX_FILE_BYTES;

/// As many as Linux follows.
pub const MOST_LINKS: usize = 40;

pub fn read_stream(stream: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    stream.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        Err(io::Error::other(LimitError::FileSize))
    } else {
        Ok(bytes)
    }
}

pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_FILE_BYTES as u64 {
        return Err(io::Error::other(LimitError::FileSize));
    }
    read_stream(file, size as usize + 1)
}

/// Afterwards the file holds either its old contents or all of the new. It keeps its links, its
/// permissions and, where that is allowed, its owner.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match WriteTarget::of(path)? {
        WriteTarget::Stream(mut stream) => stream.write_all(bytes),
        WriteTarget::Plain(file) => file.draft(|out| out.write_all(bytes))?.place(),
    }
}

/// Tells whether two paths lead to one plain file, through links of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    device: u64,
    inode: u64,
    /// For a file that does not exist yet: its name. The numbers are then those of its folder.
    new_name: Option<OsString>,
}

impl Identity {
    /// `None` for a pipe or a device, which keeps nothing that could be lost.
    pub fn of(path: &Path) -> Option<Self> {
        if let Ok(found) = fs::metadata(path) {
            return Self::of_existing(&found);
        }
        let end = link_chain(path).pop()?;
        let folder = fs::metadata(folder_of(&end)).ok()?;
        let new_name = Some(end.file_name()?.to_owned());
        Some(Self { device: folder.dev(), inode: folder.ino(), new_name })
    }

    /// That of the plain file to which the shell has connected a stream.
    pub fn behind(stream: impl AsFd) -> Option<Self> {
        let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Self::of_existing(&file.metadata().ok()?)
    }

    fn of_existing(file: &Metadata) -> Option<Self> {
        file.is_file().then(|| Self { device: file.dev(), inode: file.ino(), new_name: None })
    }
}

/// What a path that is to be written leads to.
pub enum WriteTarget {
    /// Standard output or error, another open descriptor, a pipe or a device. None is replaced.
    Stream(File),
    Plain(PlainFile),
}

impl WriteTarget {
    pub fn of(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if let Some(found) = &existing {
            if let Some(stream) = standard_stream(found) {
                return Ok(Self::Stream(stream));
            }
            if !found.is_file() || names_a_descriptor(path) {
                let stream = File::options().write(true).append(found.is_file()).open(path)?;
                return Ok(Self::Stream(stream));
            }
            if found.permissions().readonly() {
                let cause = "the file is read-only";
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
            }
        }
        let path = link_chain(path).pop().unwrap_or_default();
        Ok(Self::Plain(PlainFile { path, existing }))
    }
}

/// A plain file at the end of all symbolic links. It need not exist yet.
pub struct PlainFile {
    path: PathBuf,
    existing: Option<Metadata>,
}

impl PlainFile {
    /// Writes the new contents beside the file, which stays as it is.
    pub fn draft(
        self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<DraftFile> {
        let mut contents = self.unnamed_neighbour()?;
        fill(&mut contents)?;
        Ok(DraftFile { file: self, contents })
    }

    /// Nothing is left of a file without a name if the process dies.
    fn unnamed_neighbour(&self) -> io::Result<File> {
        tempfile::tempfile_in(folder_of(&self.path)).map_err(without_path)
    }

    fn has_other_names(&self) -> bool {
        self.existing.as_ref().is_some_and(|old| old.nlink() > 1)
    }
}

/// The complete new contents of a file.
pub struct DraftFile {
    file: PlainFile,
    contents: File,
}

impl DraftFile {
    pub fn place(mut self) -> io::Result<()> {
        if !self.file.has_other_names() {
            let path = self.file.path.clone();
            self.named()?.persist(path).map_err(|failure| failure.error)?;
            return Ok(());
        }

        // Renaming would part the file from its other names.
        let mut file = File::options().write(true).open(&self.file.path)?;
        let Err(error) = overwrite(&mut file, &mut self.contents) else { return Ok(()) };
        let Ok(named) = self.named() else { return Err(error) };
        let Ok((_, kept)) = named.keep() else { return Err(error) };
        Err(io::Error::other(format!("{}; the new text is in {}", cause(&error), kept.display())))
    }

    /// What can undo `place`. It must be taken before.
    pub fn backup(&self) -> io::Result<Backup> {
        let path = self.file.path.clone();
        if self.file.existing.is_none() {
            return Ok(Backup { path, contents: None });
        }
        // An open file stays readable when another takes its name, but not when it is overwritten.
        let mut contents = File::open(&path)?;
        if self.file.has_other_names() {
            let mut copy = self.file.unnamed_neighbour()?;
            io::copy(&mut contents, &mut copy)?;
            contents = copy;
        }
        Ok(Backup { path, contents: Some(contents) })
    }

    /// Gives the draft a name beside its file, and the owner and permissions that it is to have.
    fn named(mut self) -> io::Result<NamedTempFile> {
        let folder = folder_of(&self.file.path);
        let old = self.file.existing.as_ref();
        let mut builder = tempfile::Builder::new();
        builder.prefix(".maxplay-");

        settle(&self.contents, old)?;
        let descriptor = format!("/proc/self/fd/{}", self.contents.as_raw_fd());
        let linked = builder.make_in(folder, |path| {
            linkat(CWD, &descriptor, CWD, path, AtFlags::SYMLINK_FOLLOW)?;
            self.contents.try_clone()
        });
        if linked.is_ok() {
            return linked;
        }

        // Not every system can name an open file.
        let mode = Permissions::from_mode(if old.is_some() { 0o600 } else { 0o666 });
        let mut copy = builder.permissions(mode).tempfile_in(folder).map_err(without_path)?;
        overwrite(copy.as_file_mut(), &mut self.contents)?;
        settle(copy.as_file(), old)?;
        Ok(copy)
    }
}

/// What a file held before it was replaced.
pub struct Backup {
    path: PathBuf,
    /// `None` if there was no such file.
    contents: Option<File>,
}

impl Backup {
    pub fn restore(self) -> io::Result<()> {
        let Some(mut contents) = self.contents else { return fs::remove_file(&self.path) };
        contents.rewind()?;
        let file = PlainFile { existing: fs::metadata(&self.path).ok(), path: self.path };
        file.draft(|out| io::copy(&mut contents, out).map(drop))?.place()
    }
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// `path`, and each path that its symbolic links lead to in turn.
fn link_chain(path: &Path) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1).collect()
}

/// Standard output or error, if it is this file. The copy shares its position.
fn standard_stream(file: &Metadata) -> Option<File> {
    let copies =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    copies.into_iter().flatten().map(File::from).find(|stream| {
        stream.metadata().is_ok_and(|open| open.dev() == file.dev() && open.ino() == file.ino())
    })
}

/// Whether `path` leads through an open descriptor, as `/dev/stdout` does.
pub fn names_a_descriptor(path: &Path) -> bool {
    link_chain(path).iter().any(|link| {
        let Ok(folder) = folder_of(link).canonicalize() else { return false };
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
    })
}

/// A draft's name would only confuse.
fn without_path(error: io::Error) -> io::Error {
    error.kind().into()
}

/// Gives a new file the owner and permissions of the old one, and waits until it is stored.
fn settle(file: &File, old: Option<&Metadata>) -> io::Result<()> {
    if let Some(old) = old {
        // Only root may give a file away, but the group can often be kept all the same.
        if fchown(file, Some(old.uid()), Some(old.gid())).is_err() {
            let _ = fchown(file, None, Some(old.gid()));
        }
        file.set_permissions(old.permissions())?;
    }
    sync(file)
}

fn overwrite(file: &mut File, draft: &mut File) -> io::Result<()> {
    draft.rewind()?;
    let length = io::copy(draft, file)?;
    file.set_len(length)?;
    sync(file)
}

/// On macOS `sync_all` asks for `F_FULLFSYNC`, which SMB volumes and some others lack.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(rustix::fs::fsync(file)?),
        outcome => outcome,
    }
}

/// Any other failure is final, since a second `fsync` can succeed although the data is lost.
fn is_unsupported(error: &io::Error) -> bool {
    let refusals = [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY, Errno::INVAL];
    Errno::from_io_error(error).is_some_and(|errno| refusals.contains(&errno))
}

/// The cause of a failure, in the words of a message.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_refusal_of_the_full_sync_falls_back() {
        assert!(is_unsupported(&Errno::NOTSUP.into()));
        assert!(is_unsupported(&Errno::NOTTY.into()));
        assert!(!is_unsupported(&Errno::IO.into()));
        assert!(!is_unsupported(&Errno::NOSPC.into()));
    }
}
