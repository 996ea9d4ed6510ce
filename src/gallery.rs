//! The automata and arenas that are compiled into maxplay.

use crate::automaton::Automaton;
use crate::format::{self, Syntax};
use crate::games::{GameKind, Subject};
use crate::lab::Problem;
use crate::lab::families::Family;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "explorer"), expect(dead_code))]
pub(crate) struct Entry {
    pub name: &'static str,
    pub text: &'static str,
    /// The game that its description is about.
    pub topic: GameKind,
    /// The family that it belongs to, and its parameter.
    pub family: Option<(Family, u32)>,
}

macro_rules! entry {
    ($name:literal, $topic:ident, $family:expr) => {
        Entry {
            name: $name,
            text: include_str!(concat!("../automata/", $name, ".ron")),
            topic: GameKind::$topic,
            family: $family,
        }
    };
}

pub(crate) const ENTRIES: [Entry; 18] = [
    entry!("figure-3", Regret, None),
    entry!("ski-rental", Regret, None),
    entry!("paging", Regret, None),
    entry!("small-leak", Regret, None),
    entry!("quadratic", Regret, Some((Family::Quadratic, 2))),
    entry!("detour", Regret, None),
    entry!("last-letter", Regret, None),
    entry!("max-count", Regret, None),
    entry!("patience", Joker, None),
    entry!("figure-1", Delay, Some((Family::LateChoice, 3))),
    entry!("figure-2", Delay, Some((Family::EarlyAccept, 2))),
    entry!("j-pair", Delay, Some((Family::JPair, 2))),
    entry!("left-behind", Delay, None),
    entry!("two-rates", Delay, None),
    entry!("energy-reset", Energy, None),
    entry!("energy-toll", Energy, None),
    entry!("regret-record", Regret, None),
    entry!("delay-record", Delay, None),
];

/// Whether this entry is one that a climb found. The explorer lists those last.
pub(crate) fn is_record(name: &str) -> bool {
    name.ends_with("-record")
}

/// The explorer lists these after the entries, and `gen` writes them.
pub(crate) const PROBLEMS: [Problem; 5] = [
    Problem::SkiRental { price: 7 },
    Problem::Paging { slots: 2, pages: 3 },
    Problem::Servers { servers: 2, points: 3 },
    Problem::Migration { size: 3 },
    Problem::ListUpdate { items: 2 },
];

/// The online problem that an entry is, if it is one.
pub(crate) fn problem_of(name: &str) -> Option<Problem> {
    match name {
        "ski-rental" => Some(Problem::SkiRental { price: 4 }),
        "paging" => Some(Problem::Paging { slots: 2, pages: 3 }),
        _ => None,
    }
}

/// The names of the built-in automata and arenas.
pub fn names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|entry| entry.name)
}

/// The built-in automaton or arena of this name.
pub fn subject(name: &str) -> Option<Subject> {
    let entry = ENTRIES.iter().find(|entry| entry.name == name)?;
    Some(format::read_subject(entry.text, Syntax::Ron, None).ok()?.value)
}

/// The built-in automaton of this name.
///
/// ```
/// assert!(maxplay::gallery::names().any(|name| name == "max-count"));
/// assert_eq!(maxplay::gallery::automaton("max-count").unwrap().initial().len(), 2);
/// ```
pub fn automaton(name: &str) -> Option<Automaton> {
    ENTRIES.iter().find(|entry| entry.name == name)?.text.parse().ok()
}
