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
pub struct UnsavedText {
    pub text: String,
    /// The file that it is meant for.
    pub origin: Option<PathBuf>,
    /// Where it was found, if it has been rescued before.
    pub rescue: Option<PathBuf>,
}

impl UnsavedText {
    /// Writes it to a new file in `folder`, with the path of its origin beside it.
    fn store_in(&self, folder: &Path) -> Option<PathBuf> {
        let file = tempfile::Builder::new().prefix("unsaved-").suffix(".ron").tempfile_in(folder);
        let (_, path) = file.ok()?.keep().ok()?;
        write_atomically(&path, self.text.as_bytes()).ok()?;
        if let Some(Ok(origin)) = self.origin.as_ref().map(std::path::absolute) {
            let bytes = origin.as_os_str().as_encoded_bytes();
            let _ = write_atomically(&path.with_extension("origin"), bytes);
        }
        Some(path)
    }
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

/// Neither a title nor an id has a line break or a tab, so this is one line of the file.
fn step_key(title: &str, id: &str) -> String {
    format!("{title}\t{id}")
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
        let Some(folder) = self.prepared() else { return true };
        let marker = folder.join("visited");
        if marker.exists() {
            return false;
        }
        write_atomically(&marker, b"").is_ok()
    }

    pub fn is_done(&self, lesson: &Lesson, step: usize) -> bool {
        self.done.contains(&step_key(&lesson.title, &lesson.steps[step].id))
    }

    pub fn has_done_any(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn next_puzzle(&self) -> u32 {
        (1..)
            .find(|&number| !self.done.contains(&step_key(&puzzle::title(number), "1")))
            .unwrap_or(1)
    }

    /// Ticks a step that a class's server remembers.
    pub fn restore_done(&mut self, title: &str, id: &str) {
        self.done.insert(step_key(title, id));
    }

    pub fn mark_done(&mut self, lesson: &Lesson, step: usize) {
        self.done.insert(step_key(&lesson.title, &lesson.steps[step].id));
        if let Some(folder) = self.prepared().map(Path::to_owned) {
            // Another explorer may have finished steps in the meantime.
            self.done.extend(read_done(&folder));
            let text: String = self.done.iter().flat_map(|key| [key, "\n"]).collect();
            let _ = write_atomically(&folder.join("done"), text.as_bytes());
        }
    }

    /// Stores a draft, and returns what to tell the user.
    pub fn rescue(&self, draft: &UnsavedText) -> Option<String> {
        self.folder.as_ref()?;
        let mut stored = self.prepared().and_then(|folder| draft.store_in(folder));
        if stored.is_none() {
            stored = draft.store_in(&std::env::temp_dir());
        }
        Some(match stored {
            Some(path) => {
                if let Some(earlier) = &draft.rescue {
                    Self::forget(earlier);
                }
                format!("Your unsaved text is in {}.", printable(&path.to_string_lossy()))
            }
            None => format!(
                "Your unsaved text could not be stored. Here it is:\n{}",
                draft.text.lines().map(printable).collect::<Vec<_>>().join("\n")
            ),
        })
    }

    pub fn rescued(&self) -> Vec<UnsavedText> {
        let Some(Ok(entries)) = self.folder.as_ref().map(fs::read_dir) else { return Vec::new() };
        let mut paths: Vec<_> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension() == Some("ron".as_ref()))
            .collect();
        paths.sort();
        let draft = |path: PathBuf| {
            let origin = fs::read(path.with_extension("origin")).ok().map(folders::path_of);
            Some(UnsavedText { text: fs::read_to_string(&path).ok()?, origin, rescue: Some(path) })
        };
        paths.into_iter().filter_map(draft).collect()
    }

    pub fn forget(rescue: &Path) {
        let _ = fs::remove_file(rescue);
        let _ = fs::remove_file(rescue.with_extension("origin"));
    }
}
