//! What the explorer opens on.

use std::path::PathBuf;
use std::sync::Arc;

use crate::access::{Access, Document, FileError};
use crate::automaton::Automaton;
use crate::course::lesson::Lesson;

use crate::format::ron::replay::{self, Replay};
use crate::format::{Kind, Loaded, Syntax};
use crate::games::{Game, Subject};
use crate::session::side::Side;
use crate::verify::Claim;

#[derive(Debug)]
pub enum Launch {
    Gallery,
    File(Document, Loaded<Subject>),
    /// A drawing whose start is still to be picked.
    Startless(Document, FileError),
    Game {
        document: Document,
        game: Game,
        side: Side,
        find_bound: bool,
    },
    /// A construction beside its original. Both files are followed.
    Compare {
        original: (Document, Arc<Automaton>),
        other: (Document, Arc<Automaton>),
        claim: Claim,
    },
    /// With its file, which is followed.
    Replay(Replay, Option<PathBuf>),
    /// The first unsolved one, if no number is given.
    Puzzle(Option<u32>),
    /// By its place in the list.
    NamedPuzzle(usize),
    Course,
    Lesson(Lesson),
}

impl Launch {
    /// A class starts in the game on an automaton, as Adam, and not in the gallery.
    pub(super) fn for_a_class(self) -> Self {
        let Self::File(document, loaded) = self else { return self };
        Self::Game { document, game: loaded.value.game(None), side: Side::Adam, find_bound: false }
    }
    /// Opens whatever the document holds.
    pub fn open(document: Document, access: &Access) -> Result<Self, FileError> {
        let kind = if document.syntax == Syntax::Ron { Kind::of(&document.text) } else { None };
        let blame = |error| document.blame(error);
        match kind {
            Some(Kind::Replay) => {
                let replay = replay::read(&document.text).map_err(blame)?;
                Ok(Self::Replay(replay, document.path))
            }
            Some(Kind::Lesson) => Ok(Self::Lesson(access.lesson(&document)?.value)),
            _ => match document.subject(access) {
                Ok(loaded) => Ok(Self::File(document, loaded)),
                Err(failure) if failure.error.starts.is_empty() => Err(failure),
                Err(failure) => Ok(Self::Startless(document, failure)),
            },
        }
    }
}
