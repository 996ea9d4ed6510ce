//! Finds the text behind a FILE argument, and holds the kiosk to its folder.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path, PathBuf};

use crate::course::lesson::Lesson;
use crate::course::puzzle::named;
use crate::course::syllabus;
use crate::format::{self, Decoded, FormatError, Hints, Loaded, Syntax, as_argument};
use crate::gallery;
use crate::games::Subject;
use crate::platform::files;
use crate::text::suggestion;

/// In a kiosk, one visitor must not be able to fill the server's memory.
pub const KIOSK_FILE_BYTES: usize = 1 << 20;

/// What may be read, and how.
#[derive(Clone, Debug, Default)]
pub struct Access {
    pub kiosk: bool,
    /// The teacher's folder, as a canonical path.
    pub folder: Option<PathBuf>,
    /// The working folder when the program began.
    pub start: Option<PathBuf>,
    pub hints: Hints,
    /// The starts that were picked in the explorer, for drawings that mark none.
    pub picked_starts: BTreeMap<PathBuf, Vec<String>>,
}

/// The text of a file, of standard input or of something built in.
#[derive(Clone, Debug)]
pub struct Document {
    /// What messages call it.
    pub label: String,
    pub path: Option<PathBuf>,
    pub text: String,
    pub crlf: bool,
    pub syntax: Syntax,
    notice: Option<FormatError>,
}

/// A fault in a named file.
#[derive(Clone, Debug)]
pub struct FileError {
    pub label: String,
    pub error: FormatError,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.error.in_file(&self.label))
    }
}

impl Document {
    pub fn in_memory(label: &str, text: &str) -> Self {
        Self {
            label: label.into(),
            path: None,
            text: text.into(),
            crlf: false,
            syntax: Syntax::Ron,
            notice: None,
        }
    }

    pub fn blame(&self, error: FormatError) -> FileError {
        // A wrong guess at the encoding may be the real cause.
        let error = match &self.notice {
            Some(notice) => error.remarking(notice),
            None => error,
        };
        FileError { label: self.label.clone(), error }
    }

    pub fn subject(&self, access: &Access) -> Result<Loaded<Subject>, FileError> {
        let read = format::read_subject(&self.text, self.syntax, Some(&access.hints));
        let read = read.or_else(|error| self.with_picked_starts(error, access));
        let mut loaded = read.map_err(|error| self.blame(error))?;
        loaded.warnings.splice(..0, self.notice.clone());
        Ok(loaded)
    }

    /// A pick holds for as long as the drawing has those states and marks no start of its own.
    fn with_picked_starts(
        &self,
        error: FormatError,
        access: &Access,
    ) -> Result<Loaded<Subject>, FormatError> {
        let Some(picked) = access.picked_starts.get(&self.identity()) else { return Err(error) };
        if !picked.iter().all(|state| error.starts.contains(state)) {
            return Err(error);
        }
        let hints = Hints { initial: picked.clone(), ..access.hints.clone() };
        let mut loaded = format::read_subject(&self.text, self.syntax, Some(&hints))?;
        let options: Vec<_> =
            picked.iter().map(|state| format!("--initial {}", as_argument(state))).collect();
        let note = format!(
            "the start was picked here, and is not in the file; a command needs {}",
            options.join(" ")
        );
        loaded.warnings.push(FormatError::new(note));
        Ok(loaded)
    }

    fn identity(&self) -> PathBuf {
        let real = self.path.as_ref().and_then(|path| path.canonicalize().ok());
        real.unwrap_or_else(|| self.label.clone().into())
    }
}

impl Access {
    pub fn pick_starts(&mut self, drawing: &Document, states: Vec<String>) {
        self.picked_starts.insert(drawing.identity(), states);
    }

    /// The path that may be used for `path`. In a kiosk that is something visible inside the
    /// folder, and whatever lies outside is refused alike, so that nothing is learnt of it.
    pub fn resolve(&self, path: &Path) -> Result<PathBuf, String> {
        if !self.kiosk {
            // If that folder was removed and made again, the process is still in the old one.
            return Ok(match &self.start {
                Some(start) if std::env::current_dir().ok().as_ref() != Some(start) => {
                    start.join(path)
                }
                _ => path.to_owned(),
            });
        }
        let refusal = "not among the files that this kiosk offers";
        let folder = self.folder.as_ref().ok_or(refusal)?;
        let relative = path.strip_prefix(folder).unwrap_or(path);
        let visible = |inside: &Path| {
            inside.components().all(|part| match part {
                Component::Normal(name) => !name.as_encoded_bytes().starts_with(b"."),
                other => other == Component::CurDir,
            })
        };
        if visible(relative)
            && let Ok(real) = folder.join(relative).canonicalize()
            && real.strip_prefix(folder).is_ok_and(visible)
            && (real.is_file() || real.is_dir())
        {
            return Ok(real);
        }
        Err(refusal.into())
    }

    /// A path, `-` for standard input, or the name of a built-in automaton, lesson or puzzle.
    pub fn open(&self, file: &Path) -> Result<Document, FileError> {
        let automata = gallery::ENTRIES.iter().map(|entry| (entry.name, entry.text));
        let built_in = automata.chain(syllabus::LESSONS).chain(named::files());
        let label = file.to_string_lossy();
        let on_disk = self.resolve(file).is_ok_and(|path| path.exists() && !path.is_dir());
        if !on_disk && let Some((name, text)) = built_in.clone().find(|&(name, _)| name == label) {
            return Ok(Document::in_memory(name, text));
        }
        if label == "-" && !self.kiosk {
            let bytes = files::read_stream(std::io::stdin().lock(), 0)
                .map_err(|error| files::cause(&error));
            return self.document("<stdin>", None, bytes);
        }
        let hint = || suggestion(label.trim_end_matches(".ron"), built_in.map(|(name, _)| name));
        let path = self.resolve(file);
        let bytes = path.clone().and_then(|path| self.read(&path));
        let bytes = bytes.map_err(|cause| if on_disk { cause } else { cause + &hint() });
        self.document(&label, path.ok(), bytes)
    }

    /// Reads a lesson, with the files beside it that its steps name.
    pub fn lesson(&self, document: &Document) -> Result<Loaded<Lesson>, FileError> {
        let mut subjects: BTreeMap<String, Subject> = BTreeMap::new();
        let mut warnings = Vec::new();
        let lesson = syllabus::read_lesson_with(&document.text, |name| {
            if let Some(known) = subjects.get(name) {
                return Ok(known.clone());
            }
            let file = self.open_beside(document, name)?;
            let loaded = file.subject(self).map_err(|failure| failure.to_string())?;
            for warning in loaded.warnings {
                warnings.push(FormatError::new(warning.in_file(&file.label)));
            }
            subjects.insert(name.into(), loaded.value.clone());
            Ok(loaded.value)
        });
        Ok(Loaded { value: lesson.map_err(|error| document.blame(error))?, warnings })
    }

    fn open_beside(&self, lesson: &Document, name: &str) -> Result<Document, String> {
        let looks_like_a_file = name.contains(['.', '/']);
        let folder = match lesson.path.as_deref().and_then(Path::parent) {
            // A bare name could be taken for a built-in lesson, or for standard input.
            Some(folder) if folder == Path::new("") => Path::new("."),
            Some(folder) => folder,
            None if looks_like_a_file => {
                return Err("only a lesson that is in a file can name a file beside it".into());
            }
            None => return Err(syllabus::not_built_in(name)),
        };
        let path = folder.join(name);
        if !looks_like_a_file && !self.resolve(&path).is_ok_and(|path| path.is_file()) {
            return Err(syllabus::not_built_in(name));
        }
        // Messages call the file what the lesson does, which shows no path of a kiosk's.
        match self.open(&path) {
            Ok(file) => Ok(Document { label: name.into(), ..file }),
            Err(failure) => Err(failure.error.in_file(name)),
        }
    }

    pub fn syntax_of(&self, path: Option<&Path>, text: &str) -> Syntax {
        self.hints.syntax.unwrap_or_else(|| Syntax::detect(path, text))
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        if self.kiosk
            && path.metadata().is_ok_and(|metadata| metadata.len() > KIOSK_FILE_BYTES as u64)
        {
            return Err("a kiosk opens files of at most 1 MiB".into());
        }
        files::read_file(path).map_err(|error| files::cause(&error))
    }

    fn document(
        &self,
        label: &str,
        path: Option<PathBuf>,
        bytes: Result<Vec<u8>, String>,
    ) -> Result<Document, FileError> {
        let decoded = bytes.map_err(FormatError::new).and_then(format::decode);
        let Decoded { text, crlf, notice } =
            decoded.map_err(|error| FileError { label: label.into(), error })?;
        let syntax = self.syntax_of(path.as_deref(), &text);
        Ok(Document { label: label.into(), path, text, crlf, syntax, notice })
    }
}
