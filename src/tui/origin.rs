//! Where a game's subject came from, and its later versions.

use std::path::PathBuf;
use std::sync::Arc;

use super::Context;
use super::item::Item;
use super::job::Job;
use crate::format::FormatError;
use crate::games::Subject;

/// What a changed file holds, with its text.
type Reloaded = Result<(Subject, Arc<str>), FormatError>;

#[derive(Debug, Default)]
pub struct Origin {
    pub title: String,
    /// Its file, and the text that was read from it.
    file: Option<(PathBuf, Arc<str>)>,
    reloading: Job<PathBuf, Reloaded>,
}

impl Clone for Origin {
    fn clone(&self) -> Self {
        Self { title: self.title.clone(), file: self.file.clone(), reloading: Job::default() }
    }
}

impl Origin {
    pub fn titled(subject: &Subject, fallback: &str) -> Self {
        let (title, _) = subject.blurb();
        let title = if title.is_empty() { crate::text::prose(fallback) } else { title };
        Self { title, ..Self::default() }
    }

    pub fn of(item: &Item) -> Self {
        let file =
            item.document.path.clone().map(|path| (path, item.document.text.as_str().into()));
        Self { title: Self::title_of(item), file, reloading: Job::default() }
    }

    pub fn title_of(item: &Item) -> String {
        item.subject().map(|subject| Self::titled(subject, &item.title()).title).unwrap_or_default()
    }

    /// Looks at the file again.
    pub fn reload(&mut self, context: &Context) {
        let Some((path, known)) = self.file.clone() else { return };
        if !path.is_file() {
            return;
        }
        let access = context.access.clone();
        self.reloading.start(path.clone(), &context.workers, move |_, deliver| {
            let Ok(document) = access.open(&path) else { return };
            if *document.text == *known {
                return;
            }
            deliver(match document.subject(&access) {
                Ok(loaded) => Ok((loaded.value, document.text.into())),
                Err(failure) => Err(failure.error),
            });
        });
    }

    /// What the file now holds, if `reload` has found it changed.
    pub fn take_change(&mut self, context: &mut Context) -> Option<Subject> {
        match self.reloading.take()? {
            Ok((subject, text)) => {
                if let Some((_, known)) = &mut self.file {
                    *known = text;
                }
                Some(subject)
            }
            Err(error) => {
                context.notify(format!(
                    "The file changed, but cannot be read, so the game goes on: {error}"
                ));
                None
            }
        }
    }
}
