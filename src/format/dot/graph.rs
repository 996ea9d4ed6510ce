//! The nodes and edges that a DOT text draws, with the attributes that can carry meaning.

use std::borrow::Cow;
use std::rc::Rc;

use crate::automaton::Names;
use crate::format::FormatError;

/// An identifier or an attribute's value.
#[derive(Clone, Debug)]
pub struct Value<'a> {
    /// Without its quotes. The escapes of labels are still in it.
    pub text: Cow<'a, str>,
    pub place: &'a str,
}

impl Value<'_> {
    pub fn is_html(&self) -> bool {
        self.place.starts_with('<')
    }
}

/// Those that are kept; the rest are about looks.
const MEANINGFUL: [&str; 20] = [
    "label",
    "key",
    "xlabel",
    "headlabel",
    "taillabel",
    "shape",
    "style",
    "peripheries",
    "weight",
    "dir",
    "name",
    "reads",
    "semiring",
    "kind",
    "alphabet",
    "tooltip",
    "vcsn_context",
    "ranksep",
    "d2toptions",
    "penwidth",
];

/// Shared, since most elements have only the defaults or a label.
#[derive(Clone, Debug, Default)]
pub struct Attributes<'a>(Rc<Vec<(&'static str, Value<'a>)>>);

impl<'a> Attributes<'a> {
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    pub fn text(&self, key: &str) -> &str {
        self.get(key).map_or("", |value| &value.text)
    }

    pub fn extend(&mut self, more: &Self) {
        if self.0.is_empty() {
            self.clone_from(more);
        } else if !more.0.is_empty() {
            let entries = Rc::make_mut(&mut self.0);
            entries.retain(|entry| more.get(entry.0).is_none());
            entries.extend(more.0.iter().cloned());
        }
    }

    /// Does nothing if the key is about looks.
    pub fn set(&mut self, key: &str, value: Value<'a>) {
        if let Some(key) = MEANINGFUL.into_iter().find(|&known| known == key) {
            let entries = Rc::make_mut(&mut self.0);
            entries.retain(|entry| entry.0 != key);
            entries.reserve_exact(1);
            entries.push((key, value));
        }
    }
}

#[derive(Debug)]
pub struct Node<'a> {
    pub place: &'a str,
    pub attributes: Attributes<'a>,
}

#[derive(Debug)]
pub struct Link<'a> {
    pub from: usize,
    pub to: usize,
    pub place: &'a str,
    pub attributes: Attributes<'a>,
}

#[derive(Debug, Default)]
pub struct DotGraph<'a> {
    pub text: &'a str,
    pub name: Cow<'a, str>,
    pub attributes: Attributes<'a>,
    pub ids: Names,
    pub nodes: Vec<Node<'a>>,
    pub links: Vec<Link<'a>>,
    /// The first label that is lost because Graphviz takes two edges for one.
    pub lost_label: Option<&'a str>,
}

impl DotGraph<'_> {
    /// Each has its attributes, so fewer fit in memory than in other formats. Lists of nodes and
    /// ranges of letters must not let a small text fill it either.
    pub fn most_elements(&self) -> usize {
        (100_000 + self.text.len()).min(4_000_000)
    }

    pub fn error(&self, place: &str, message: impl std::fmt::Display) -> FormatError {
        FormatError::at(self.text, place, message)
    }
}
