//! Files: decoding text, and reading and writing each format.

pub(crate) mod att;
mod decode;
mod detect;
pub(crate) mod dot;
mod draft;
mod epsilon;
mod error;
pub(crate) mod mpg;
mod number;
pub(crate) mod ron;
mod spelling;
pub(crate) mod tikz;

use std::str::FromStr;
use std::sync::Arc;

pub use att::AttExport;
pub(crate) use decode::{Decoded, decode};
pub(crate) use detect::Syntax;
pub use error::FormatError;
pub(crate) use error::{Loaded, as_argument};
pub(crate) use ron::kind::Kind;

use crate::automaton::{Automaton, StateId};
use crate::energy::{Arena, Player};
use crate::games::Subject;
use crate::play::Play;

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

/// What the user has said about the input, where a file cannot tell.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    pub syntax: Option<Syntax>,
    pub symbols: Option<Arc<att::Symbols>>,
    pub columns: Option<att::Columns>,
    /// More labels that stand for epsilon.
    pub epsilons: Vec<String>,
    /// Whether epsilon is an ordinary letter.
    pub keeps_epsilon: bool,
    /// The initial states of a drawing.
    pub initial: Vec<String>,
    /// The accepting states of a drawing.
    pub accepting: Vec<String>,
}

impl Hints {
    fn names_epsilon(&self, label: &str) -> bool {
        self.epsilons.iter().any(|named| named == label)
    }
}

/// Reads an automaton or an arena.
pub(crate) fn read_subject(
    text: &str,
    syntax: Syntax,
    hints: Option<&Hints>,
) -> Result<Loaded<Subject>, FormatError> {
    let none = Hints::default();
    let hints = hints.unwrap_or(&none);
    detect::refuse_foreign(text)?;
    let mut loaded = match syntax {
        Syntax::Unknown => {
            let what = "the format of this file is not known, and --from can name one";
            return Err(FormatError::new(detect::unread(what)));
        }
        Syntax::Dot => dot::read(text, hints)?,
        Syntax::Att | Syntax::K2 => att::read(text, syntax, hints)?.map(Subject::from),
        Syntax::Mpg => Loaded::from(Subject::from(mpg::read(text)?)),
        Syntax::Ron if Kind::of(text) == Some(Kind::Arena) => {
            ron::arena::read(text, text)?.map(Subject::from)
        }
        Syntax::Ron => ron::automaton::read_with(text, text, hints)?.map(Subject::from),
    };
    if !hints.initial.is_empty() && syntax != Syntax::Dot {
        let message = "--initial is for drawings, so this file keeps its own start";
        loaded.warnings.push(FormatError::new(message));
    }
    if !hints.accepting.is_empty() && syntax != Syntax::Dot {
        let message = "--accepting is for drawings, so this file keeps its own accepting states";
        loaded.warnings.push(FormatError::new(message));
    }
    Ok(loaded)
}

/// Reads an automaton or an arena from the bytes of a RON, AT&T, DOT or `.mpg` file, in UTF-8,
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
        Ok(ron::automaton::read(text, text)?.value)
    }
}

impl FromStr for Arena {
    type Err = FormatError;

    /// Reads RON.
    fn from_str(text: &str) -> Result<Self, FormatError> {
        let text = text.trim_start_matches('\u{feff}');
        Ok(ron::arena::read(text, text)?.value)
    }
}

impl FromStr for Play {
    type Err = FormatError;

    /// Reads a replay, as [`Play::to_ron`] and the explorer write it, and checks every move.
    ///
    /// ```
    /// use maxplay::{Game, GameKind, Play, gallery};
    ///
    /// let figure = gallery::subject("figure-3").unwrap();
    /// let mut play = Play::new(Game::new(figure, GameKind::Regret, 1)?);
    /// play.push(play.legal_moves()[0])?;
    /// let copy: Play = play.to_ron()?.parse()?;
    /// assert_eq!((copy.moves().len(), copy.game().bound()), (1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn from_str(text: &str) -> Result<Self, FormatError> {
        Ok(ron::replay::read(text.trim_start_matches('\u{feff}'))?.play)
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
