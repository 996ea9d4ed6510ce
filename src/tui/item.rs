//! One item of the gallery: something built in, a file, or rescued text.

use super::Context;
use super::diagram::Diagram;
use super::events::FileWatch;
use super::memory::Draft;
use super::verdicts::Verdicts;
use crate::access::{Document, FileError};
use crate::format::Loaded;
use crate::gallery::Entry;
use crate::games::{GameKind, Subject};
use crate::lab::families::Family;
use crate::text::printable;

/// Beyond this a family's members take too long to build on every key.
const LARGEST_PARAMETER: u32 = 99;

#[derive(Debug)]
pub struct Item {
    pub document: Document,
    pub loaded: Result<Loaded<Subject>, FileError>,
    pub family: Option<(Family, u32)>,
    /// The game to offer first.
    pub topic: Option<GameKind>,
    pub rescued: Option<Draft>,
    pub verdicts: Verdicts,
    pub diagram: Diagram,
    _watch: Option<FileWatch>,
}

impl Item {
    pub fn new(
        document: Document,
        loaded: Result<Loaded<Subject>, FileError>,
        context: &Context,
    ) -> Self {
        let watch =
            document.path.as_ref().and_then(|path| FileWatch::new(path, context.events.clone()));
        Self {
            document,
            loaded,
            family: None,
            topic: None,
            rescued: None,
            verdicts: Verdicts::default(),
            diagram: Diagram::default(),
            _watch: watch,
        }
    }

    pub fn from_text(label: &str, text: &str, context: &Context) -> Self {
        let document = Document::in_memory(label, text);
        let loaded = document.subject(&context.access);
        Self::new(document, loaded, context)
    }

    pub fn built_in(entry: &Entry, context: &Context) -> Self {
        let mut item = Self {
            family: entry.family,
            topic: Some(entry.topic),
            ..Self::from_text(entry.name, entry.text, context)
        };
        // The useless states of the paper's figures are no mistake.
        item.loaded.iter_mut().for_each(|loaded| loaded.warnings.clear());
        item
    }

    pub fn rescued(draft: Draft, context: &Context) -> Self {
        let name = draft
            .origin
            .as_ref()
            .and_then(|origin| origin.file_name())
            .map_or("new text".into(), |name| name.to_string_lossy());
        let item = Self::from_text(&format!("Unsaved: {name}"), &draft.text, context);
        Self { rescued: Some(draft), ..item }
    }

    pub fn subject(&self) -> Option<&Subject> {
        self.loaded.as_ref().ok().map(|loaded| &loaded.value)
    }

    /// A file goes by its name, and the rest by their titles.
    pub fn title(&self) -> String {
        let own = self
            .subject()
            .map(|subject| subject.blurb().0)
            .filter(|title| !title.is_empty() && self.rescued.is_none());
        match (self.document.path.as_ref().and_then(|path| path.file_name()), own) {
            (Some(file), _) => printable(&file.to_string_lossy()).into_owned(),
            (None, own) => own.unwrap_or_else(|| printable(&self.document.label).into_owned()),
        }
    }

    /// Turns a family's parameter up or down.
    pub fn turn(&mut self, by: i32, context: &Context) {
        let Some((family, parameter)) = self.family else { return };
        let parameter = parameter
            .saturating_add_signed(by)
            .clamp(*family.parameters().start(), LARGEST_PARAMETER);
        if let Ok(automaton) = family.build(parameter)
            && let Ok(text) = automaton.to_ron()
        {
            *self = Self {
                family: Some((family, parameter)),
                topic: self.topic,
                ..Self::from_text(&self.document.label, &text, context)
            };
            self.loaded.iter_mut().for_each(|loaded| loaded.warnings.clear());
        }
    }
}
