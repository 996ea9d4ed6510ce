//! Where a game's subject came from.

use std::path::PathBuf;
use std::sync::Arc;

use crate::games::Subject;
use crate::tui::item::Item;

#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub title: String,
    /// Its file, and the text that was read from it.
    pub file: Option<(PathBuf, Arc<str>)>,
}

impl Origin {
    pub fn titled(subject: &Subject, fallback: &str) -> Self {
        let title = Some(subject.blurb().0).filter(|title| !title.is_empty());
        Self { title: title.unwrap_or_else(|| crate::text::prose(fallback)), file: None }
    }

    pub fn of(item: &Item) -> Self {
        let file =
            item.document.path.clone().map(|path| (path, item.document.text.as_str().into()));
        Self {
            file,
            ..item.subject().map(|subject| Self::titled(subject, &item.title())).unwrap_or_default()
        }
    }
}
