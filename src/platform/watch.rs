//! Noticing that a file has changed.
//!
//! The system's events are quick, but some file systems, such as NFS, send none and do not say so.
//! So the file is also looked at now and then.

use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::files::MOST_LINKS;

const LOOK_EVERY: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq, Eq)]
pub enum Notice {
    Changed,
    /// Why no events come, so that changes are seen late.
    Trouble(String),
}

/// `None` ends the watch.
type Message = Option<notify::Result<notify::Event>>;

/// Reports changes to what a path leads to, for as long as it lives. The file need not exist.
#[derive(Debug)]
pub struct FileWatch(Sender<Message>);

impl FileWatch {
    /// `report` runs on a thread of its own.
    pub fn new(path: &Path, mut report: impl FnMut(Notice) + Send + 'static) -> Option<Self> {
        let path = std::path::absolute(path).ok()?;
        // Reading a pipe again would wait for ever.
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return None;
        }
        let (sender, messages) = mpsc::channel();
        let forward = sender.clone();
        let watcher = notify::recommended_watcher(move |event| _ = forward.send(Some(event)));
        let mut trail = None;
        let followed = match watcher {
            Ok(watcher) => trail.insert(Trail { watcher, entries: Vec::new() }).follow(&path),
            Err(error) => Err(error),
        };
        if let Err(error) = followed {
            report(trouble(&error));
        }
        let first = stamp(&path);
        std::thread::spawn(move || watch(&path, first, trail, &messages, report));
        Some(Self(sender))
    }
}

impl Drop for FileWatch {
    fn drop(&mut self) {
        let _ = self.0.send(None);
    }
}

fn trouble(error: &notify::Error) -> Notice {
    Notice::Trouble(error.to_string())
}

/// A file's identity, its size, and when it last changed.
type Stamp = Option<(u64, u64, i64, i64)>;

fn stamp(path: &Path) -> Stamp {
    if !path.is_file() {
        return None;
    }
    // Opening the file makes NFS ask the server, where it would otherwise answer from its cache.
    let now = File::open(path).ok()?.metadata().ok()?;
    Some((now.ino(), now.len(), now.ctime(), now.ctime_nsec()))
}

fn watch(
    path: &Path,
    mut known: Stamp,
    mut trail: Option<Trail>,
    messages: &Receiver<Message>,
    mut report: impl FnMut(Notice),
) {
    let mut due = Instant::now() + LOOK_EVERY;
    loop {
        let is_news = match messages.recv_timeout(due.saturating_duration_since(Instant::now())) {
            Ok(None) | Err(RecvTimeoutError::Disconnected) => return,
            Ok(Some(event)) => match heed(event, trail.as_mut(), path) {
                Ok(is_news) => is_news,
                Err(error) => {
                    report(trouble(&error));
                    true
                }
            },
            Err(RecvTimeoutError::Timeout) => {
                due = Instant::now() + LOOK_EVERY;
                stamp(path) != known
            }
        };
        if is_news {
            known = stamp(path);
            report(Notice::Changed);
        }
    }
}

fn heed(
    event: notify::Result<notify::Event>,
    trail: Option<&mut Trail>,
    path: &Path,
) -> notify::Result<bool> {
    let event = event?;
    let Some(trail) = trail else { return Ok(false) };
    trail.heed(&event, path)
}

/// Files, folders and links are all replaced by renaming, so it is their folders that are watched.
struct Trail {
    watcher: RecommendedWatcher,
    entries: Vec<PathBuf>,
}

impl Trail {
    /// Whether `event` may have changed what `path` leads to.
    fn heed(&mut self, event: &notify::Event, path: &Path) -> notify::Result<bool> {
        let concerns = |test: fn(&Self, &Path) -> bool| {
            event.need_rescan() || event.paths.iter().any(|path| test(self, path))
        };
        if matches!(event.kind, EventKind::Access(_)) || !concerns(Self::passes) {
            return Ok(false);
        }
        if concerns(Self::rests_on) || self.entries != deciding_entries(path) {
            self.follow(path)?;
        }
        Ok(true)
    }

    fn passes(&self, path: &Path) -> bool {
        self.entries.iter().any(|entry| entry.starts_with(path))
    }

    /// Whether a watched folder is `path`, or lies in it.
    fn rests_on(&self, path: &Path) -> bool {
        self.entries.iter().filter_map(|entry| entry.parent()).any(|at| at.starts_with(path))
    }

    fn follow(&mut self, path: &Path) -> notify::Result<()> {
        let mut entries = deciding_entries(path);
        // What appears before its folder is watched gives no event, so look again.
        loop {
            for folder in self.entries.iter().filter_map(|entry| entry.parent()) {
                let _ = self.watcher.unwatch(folder);
            }
            let mut watched = Vec::new();
            for folder in entries.iter().filter_map(|entry| entry.parent()) {
                watched.push(self.watcher.watch(folder, RecursiveMode::NonRecursive));
            }
            self.entries = entries;
            entries = deciding_entries(path);
            if entries == self.entries {
                // Those before the last are further up, and may be closed to this user.
                return watched.into_iter().rev().take(2).reduce(Result::or).unwrap_or(Ok(()));
            }
        }
    }
}

/// Each link on the way along an absolute path, then the file or the first part that is missing,
/// and the folder that holds that.
fn deciding_entries(path: &Path) -> Vec<PathBuf> {
    let mut entries = Vec::new();
    let mut reached = PathBuf::new();
    let mut rest = path.to_owned();
    loop {
        let mut parts = rest.components();
        match parts.next() {
            None => break,
            Some(Component::ParentDir) => _ = reached.pop(),
            Some(part) => reached.push(part),
        }
        rest = parts.as_path().to_owned();
        match reached.read_link() {
            Ok(target) if entries.len() < MOST_LINKS => {
                entries.push(reached.clone());
                reached.pop();
                rest = target.join(rest);
            }
            _ if !reached.is_dir() => break,
            _ => {}
        }
    }
    entries.extend(reached.ancestors().take(2).map(Path::to_owned));
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A write through another name of the file gives no event in this one's folder.
    #[test]
    fn a_change_that_sends_no_event_is_noticed() {
        let (here, there) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let (watched, other) = (here.path().join("a"), there.path().join("b"));
        std::fs::write(&watched, "old").unwrap();
        std::fs::hard_link(&watched, &other).unwrap();
        let (sender, notices) = mpsc::channel();
        let _watch = FileWatch::new(&watched, move |notice| _ = sender.send(notice));
        std::fs::write(&other, "newer").unwrap();
        assert_eq!(notices.recv_timeout(Duration::from_secs(60)), Ok(Notice::Changed));
    }

    #[test]
    fn an_error_of_the_watcher_is_reported() {
        let (sender, messages) = mpsc::channel();
        let mut notices = Vec::new();
        sender.send(Some(Err(notify::Error::generic("too many watches")))).unwrap();
        sender.send(None).unwrap();
        watch(Path::new("/none"), None, None, &messages, |notice| notices.push(notice));
        assert_eq!(notices, [Notice::Trouble("too many watches".into()), Notice::Changed]);
    }
}
