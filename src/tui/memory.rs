//! What the explorer keeps between runs: that it has run before, finished steps, and rescued text.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::course::lesson::Lesson;
use crate::course::puzzle;
use crate::platform::files::write_atomically;
use crate::platform::folders;
use crate::text::printable;

/// Text that is not on disk.
#[derive(Clone, Debug)]
pub struct Draft {
    pub text: String,
    /// The file that it is meant for.
    pub origin: Option<PathBuf>,
    /// Where it was found, if it has been rescued before.
    pub rescue: Option<PathBuf>,
}

#[derive(Debug)]
pub struct Memory {
    folder: Option<PathBuf>,
    /// The steps that are finished. Without a folder they last for the visit.
    done: BTreeSet<String>,
}

fn read_done(folder: &Path) -> BTreeSet<String> {
    fs::read_to_string(folder.join("done")).unwrap_or_default().lines().map(String::from).collect()
}

/// A title has no line break, so this is one line of the file.
fn step_key(title: &str, step: usize) -> String {
    format!("{title}\t{}", step + 1)
}

impl Memory {
    /// Reads and writes nothing.
    pub fn none() -> Self {
        Self { folder: None, done: BTreeSet::new() }
    }

    pub fn of_user() -> Self {
        Self::at(folders::state())
    }

    pub fn at(folder: PathBuf) -> Self {
        Self { done: read_done(&folder), folder: Some(folder) }
    }

    fn prepared(&self) -> Option<&Path> {
        self.folder.as_deref().filter(|folder| folders::create_private(folder).is_ok())
    }

    /// Whether this is the first visit. It is not, from now on.
    pub fn first_visit(&self) -> bool {
        let marker = self.prepared().map(|folder| folder.join("visited"));
        marker.is_none_or(|marker| !marker.exists() && write_atomically(&marker, b"").is_ok())
    }

    pub fn is_done(&self, lesson: &Lesson, step: usize) -> bool {
        self.done.contains(&step_key(&lesson.title, step))
    }

    pub fn has_done_any(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn next_puzzle(&self) -> u32 {
        (1..).find(|&number| !self.done.contains(&step_key(&puzzle::title(number), 0))).unwrap_or(1)
    }

    pub fn mark_done(&mut self, lesson: &Lesson, step: usize) {
        self.done.insert(step_key(&lesson.title, step));
        if let Some(folder) = self.prepared().map(Path::to_owned) {
            // Another explorer may have finished steps in the meantime.
            self.done.extend(read_done(&folder));
            let text: String = self.done.iter().flat_map(|key| [key, "\n"]).collect();
            let _ = write_atomically(&folder.join("done"), text.as_bytes());
        }
    }

    /// Stores a draft, and returns what to tell the user.
    pub fn rescue(&self, draft: &Draft) -> Option<String> {
        self.folder.as_ref()?;
        let store = |folder: &Path| {
            let (_, path) = tempfile::Builder::new()
                .prefix("unsaved-")
                .suffix(".ron")
                .tempfile_in(folder)
                .ok()?
                .keep()
                .ok()?;
            write_atomically(&path, draft.text.as_bytes()).ok()?;
            if let Some(origin) =
                draft.origin.as_ref().and_then(|origin| std::path::absolute(origin).ok())
            {
                let _ = write_atomically(
                    &path.with_extension("origin"),
                    origin.as_os_str().as_encoded_bytes(),
                );
            }
            Some(path)
        };
        Some(match self.prepared().and_then(store).or_else(|| store(&std::env::temp_dir())) {
            Some(path) => {
                draft.rescue.as_deref().inspect(|earlier| Self::forget(earlier));
                format!("Your unsaved text is in {}.", printable(&path.to_string_lossy()))
            }
            None => format!(
                "Your unsaved text could not be stored. Here it is:\n{}",
                draft.text.lines().map(printable).collect::<Vec<_>>().join("\n")
            ),
        })
    }

    pub fn rescued(&self) -> Vec<Draft> {
        let entries =
            self.folder.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        let mut paths: Vec<_> = entries
            .map(|entry| entry.path())
            .filter(|path| path.extension() == Some("ron".as_ref()))
            .collect();
        paths.sort();
        let draft = |path: PathBuf| {
            let origin = fs::read(path.with_extension("origin")).ok().map(folders::path_of);
            Some(Draft { text: fs::read_to_string(&path).ok()?, origin, rescue: Some(path) })
        };
        paths.into_iter().filter_map(draft).collect()
    }

    pub fn forget(rescue: &Path) {
        let _ = fs::remove_file(rescue);
        let _ = fs::remove_file(rescue.with_extension("origin"));
    }
}
