//! One of the two automata of a comparison, with the file that it follows.

use std::path::PathBuf;
use std::sync::Arc;

use crate::access::{Access, Document, FileError};
use crate::automaton::Automaton;
use crate::format::FormatError;
use crate::platform::watch::FileWatch;
use crate::text::printable;
use crate::tui::Context;
use crate::tui::diagram::Diagram;
use crate::tui::job::Job;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Original,
    Construction,
}

/// What a worker has made of a file.
enum FileContent {
    Automaton(Box<Document>, Arc<Automaton>),
    /// With the text, if it could be read at all.
    Broken(Option<Box<Document>>, FileError),
}

pub struct Operand {
    pub document: Document,
    /// The last version that could be read.
    pub automaton: Arc<Automaton>,
    /// Why the file's present text is not that version.
    pub error: Option<String>,
    pub diagram: Diagram,
    reading: Job<PathBuf, FileContent>,
    /// Whether the file may have changed while it was being read.
    is_stale: bool,
    watch: Option<FileWatch>,
}

impl Operand {
    pub fn new(document: Document, automaton: Arc<Automaton>, context: &Context) -> Self {
        Self {
            watch: document.path.as_ref().and_then(|path| context.watch(path)),
            document,
            automaton,
            error: None,
            diagram: Diagram::default(),
            reading: Job::default(),
            is_stale: false,
        }
    }

    pub fn name(&self) -> String {
        match self.document.path.as_ref().and_then(|path| path.file_name()) {
            Some(file) => printable(&file.to_string_lossy()).into_owned(),
            None => printable(&self.document.label).into_owned(),
        }
    }

    pub fn open(&mut self, path: PathBuf, context: &Context) {
        self.read(path, None, context);
    }

    /// Looks at its own file again.
    pub fn reload(&mut self, context: &Context) {
        self.is_stale = self.reading.is_busy();
        if let Some(path) = self.document.path.clone()
            && path.is_file()
            && !self.is_stale
        {
            self.read(path, Some(self.document.text.clone()), context);
        }
    }

    fn read(&mut self, path: PathBuf, known_text: Option<String>, context: &Context) {
        let access = context.access.clone();
        self.reading.start(path.clone(), &context.workers, move |_, deliver| {
            match access.open(&path) {
                Ok(document) if Some(&document.text) == known_text.as_ref() => {}
                Ok(document) => deliver(parse(document, &access)),
                Err(error) => deliver(FileContent::Broken(None, error)),
            }
        });
    }

    /// Takes text that a kiosk keeps in memory.
    pub fn keep(&mut self, text: &str, context: &Context) {
        let document = Document::in_memory(&self.name(), text);
        let access = context.access.clone();
        self.reading.start(PathBuf::new(), &context.workers, move |_, deliver| {
            deliver(parse(document, &access));
        });
    }

    /// Takes in what has been read, and says whether the automaton has changed.
    pub fn update(&mut self, context: &mut Context) -> bool {
        let mut has_changed = false;
        match self.reading.take() {
            Some(FileContent::Automaton(document, automaton)) => {
                self.follow(*document, context);
                self.automaton = automaton;
                self.error = None;
                self.diagram.recentre();
                has_changed = true;
            }
            // Its own file stays open, so that it can be mended.
            Some(FileContent::Broken(Some(document), error))
                if document.path == self.document.path =>
            {
                self.follow(*document, context);
                self.error = Some(error.to_string());
            }
            Some(FileContent::Broken(_, error)) => context.notify(error),
            None => {}
        }
        if self.is_stale {
            self.reload(context);
        }
        has_changed
    }

    fn follow(&mut self, document: Document, context: &Context) {
        if document.path != self.document.path {
            self.watch = document.path.as_ref().and_then(|path| context.watch(path));
        }
        self.document = document;
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_busy()
    }
}

fn parse(document: Document, access: &Access) -> FileContent {
    let error = match document.subject(access) {
        Ok(loaded) => match loaded.value.automaton() {
            Some(automaton) => {
                return FileContent::Automaton(Box::new(document), automaton.clone());
            }
            None => document
                .blame(FormatError::new("this is an arena, but an automaton is needed here")),
        },
        Err(error) => error,
    };
    FileContent::Broken(Some(Box::new(document)), error)
}
