//! The lecturer's screens that have no board, as a class is sent them.

use serde::{Deserialize, Serialize};

/// What a student needs to draw the lecturer's screen at their own size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mirror {
    Editor(EditorMirror),
    /// The word is tried on the automaton of the broadcast's play.
    Word(WordMirror),
    Compare(CompareMirror),
    /// A lesson's page, or a sentence on why there is nothing to see.
    Text(TextMirror),
}

impl Mirror {
    pub fn pause(why: &str) -> Self {
        let paragraphs = vec![why.into()];
        Self::Text(TextMirror { title: "The class".into(), paragraphs, has_figure: false })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TextMirror {
    pub title: String,
    pub paragraphs: Vec<String>,
    /// Whether the automaton of the broadcast's play goes with the text.
    pub has_figure: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EditorMirror {
    /// The file's name, without its folder.
    pub name: String,
    pub text: String,
    /// The line and the column, from 0.
    pub cursor: (usize, usize),
    pub preview_only: bool,
    pub counterpart: Option<CounterpartMirror>,
}

/// What an editor's text is compared with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CounterpartMirror {
    /// The automaton that is not edited, in RON.
    pub fixed: String,
    pub edits_original: bool,
    pub claim: String,
    pub is_exercise: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComparedPair {
    /// Each is a file's name, and its automaton in RON.
    pub original: (String, String),
    pub construction: (String, String),
    pub claim: String,
    pub is_exercise: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CompareMirror {
    pub pair: ComparedPair,
    /// `None` while the failing word is on show.
    pub typed: Option<String>,
    pub cursor: usize,
    pub reason_scroll: usize,
    pub is_on_original: bool,
    pub is_zoomed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordMirror {
    pub title: String,
    pub text: String,
    pub cursor: Option<usize>,
}
