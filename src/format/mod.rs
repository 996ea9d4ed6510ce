//! Files: decoding text, and reading and writing each format.

pub(crate) mod att;
mod decode;
mod dot;
mod error;
#[cfg(feature = "explorer")]
pub(crate) mod files;
mod mpg;
mod number;
pub(crate) mod ron_arena;
pub(crate) mod ron_automaton;
pub(crate) mod ron_lesson;
pub(crate) mod ron_reductions;
pub(crate) mod ron_replay;
mod ron_row;
mod ron_syntax;
mod ron_writer;
mod tikz;

use std::path::Path;
use std::str::FromStr;

pub use att::AttExport;
pub(crate) use decode::{Decoded, decode};
pub use error::FormatError;
pub(crate) use error::Loaded;
pub(crate) use ron_syntax::Kind;

use crate::automaton::{Automaton, StateId};
use crate::energy::{Arena, Player};
use crate::games::Subject;

pub(crate) const MAX_FILE_BYTES: usize = 256 << 20;

/// The parts of a drawing that show a play.
#[derive(Clone, Debug, Default)]
pub(crate) struct Highlights {
    /// Where each player stands.
    pub states: Vec<(StateId, Player)>,
    pub arrows: Vec<(StateId, StateId)>,
}

impl Highlights {
    /// Whether Eve stands in `state`, and whether Adam does.
    fn players_in(&self, state: StateId) -> [bool; 2] {
        [Player::Eve, Player::Adam].map(|player| self.states.contains(&(state, player)))
    }

    /// The names of those who stand in `state` and their colour, which is never the only signal.
    fn badge(&self, state: StateId) -> Option<(&'static str, &'static str)> {
        match self.players_in(state) {
            [true, true] => Some(("Eve, Adam", "violet")),
            [true, false] => Some(("Eve", "blue")),
            [false, true] => Some(("Adam", "red")),
            [false, false] => None,
        }
    }
}

/// The formats in which automata and arenas are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Ron,
    Att,
    Mpg,
}

impl Syntax {
    /// Goes by the extension if it tells, and otherwise by the first lines.
    pub fn detect(path: Option<&Path>, text: &str) -> Self {
        let extension = path.and_then(Path::extension).map(|e| e.to_string_lossy().to_lowercase());
        let mut lines =
            text.lines().map(str::trim).filter(|l| !l.is_empty() && !l.starts_with(['#', '/']));
        let first = lines.next().unwrap_or_default();
        let has_owner = |line: &str| {
            line.split_whitespace().nth(1).is_some_and(|word| mpg::owner(word).is_some())
        };
        match extension.as_deref() {
            Some("ron") => Self::Ron,
            Some("att") => Self::Att,
            Some("mpg") => Self::Mpg,
            _ if !first.starts_with(|c: char| c.is_ascii_digit()) => Self::Ron,
            _ if first.ends_with(';')
                || has_owner(first)
                || lines.next().is_some_and(has_owner) =>
            {
                Self::Mpg
            }
            _ => Self::Att,
        }
    }
}

/// Reads an automaton or an arena.
pub(crate) fn read_subject(
    text: &str,
    syntax: Syntax,
    symbols: Option<&att::Symbols>,
) -> Result<Loaded<Subject>, FormatError> {
    Ok(match syntax {
        Syntax::Att => att::read(text, symbols)?.map(Subject::from),
        Syntax::Mpg => Loaded::from(Subject::from(mpg::read(text)?)),
        Syntax::Ron if Kind::of(text) == Some(Kind::Arena) => {
            ron_arena::read(text, text)?.map(Subject::from)
        }
        Syntax::Ron => ron_automaton::read(text, text)?.map(Subject::from),
    })
}

/// Reads an automaton or an arena from the bytes of a RON, AT&T or `.mpg` file, in UTF-8,
/// UTF-16 or Windows-1252. Also returns warnings about what looks like a mistake.
///
/// ```
/// let (subject, warnings) = maxplay::read(b"0 1 a 3\n1\n")?;
/// assert!(matches!(subject, maxplay::Subject::Automaton(_)) && warnings.is_empty());
/// let error = maxplay::read(b"Automaton(\n  inital: [],\n)").unwrap_err();
/// assert_eq!(error.line_and_column(), Some((2, 3)));
/// # Ok::<(), maxplay::FormatError>(())
/// ```
pub fn read(bytes: &[u8]) -> Result<(Subject, Vec<FormatError>), FormatError> {
    let Decoded { text, notice, .. } = decode(bytes.to_vec())?;
    let Loaded { value, warnings } = read_subject(&text, Syntax::detect(None, &text), None)?;
    Ok((value, notice.into_iter().chain(warnings).collect()))
}

impl FromStr for Automaton {
    type Err = FormatError;

    /// Reads RON.
    fn from_str(text: &str) -> Result<Self, FormatError> {
        let text = text.trim_start_matches('\u{feff}');
        Ok(ron_automaton::read(text, text)?.value)
    }
}

impl FromStr for Arena {
    type Err = FormatError;

    /// Reads RON.
    fn from_str(text: &str) -> Result<Self, FormatError> {
        let text = text.trim_start_matches('\u{feff}');
        Ok(ron_arena::read(text, text)?.value)
    }
}

impl Automaton {
    /// As AT&T text for `fstcompile --acceptor`.
    ///
    /// ```
    /// let att = maxplay::gallery::automaton("ski-rental").unwrap().to_att();
    /// assert!(att.text.contains("0\t1\ts\t4") && att.notices.is_empty());
    /// ```
    pub fn to_att(&self) -> AttExport {
        att::write(self)
    }
}

impl Subject {
    /// As a RON file, unless it is beyond the limits of one.
    pub fn to_ron(&self) -> Result<String, crate::automaton::LimitError> {
        match self {
            Self::Automaton(automaton) => automaton.to_ron(),
            Self::Arena(arena) => arena.to_ron(),
        }
    }

    /// As a Graphviz graph.
    ///
    /// ```
    /// let figure = maxplay::gallery::subject("figure-3").unwrap();
    /// assert!(figure.to_dot().starts_with("digraph"));
    /// ```
    pub fn to_dot(&self) -> String {
        self.to_dot_marked(&Highlights::default())
    }

    pub(crate) fn to_dot_marked(&self, highlights: &Highlights) -> String {
        dot::write(self, highlights)
    }

    /// As a TikZ picture for LaTeX.
    pub fn to_tikz(&self) -> String {
        self.to_tikz_marked(&Highlights::default())
    }

    pub(crate) fn to_tikz_marked(&self, highlights: &Highlights) -> String {
        tikz::write(self, highlights)
    }
}
