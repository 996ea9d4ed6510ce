//! The model: automata, words and their values, and constructions on them.

mod alphabet;
mod builder;
mod combinations;
pub(crate) mod constructions;
mod grouped;
mod hash_index;
mod ids;
mod machine;
mod markers;
mod minimize;
mod names;
mod power_reader;
pub(crate) mod powers;
mod ratio;
pub(crate) mod runs;
pub(crate) mod unit;
mod words;

use std::borrow::Cow;
use std::sync::OnceLock;

pub use builder::{AutomatonBuilder, LimitError};
pub(crate) use grouped::Grouped;
pub(crate) use ids::index_type;
pub use ids::{LetterId, StateId};
pub(crate) use machine::{Machine, Step};
pub(crate) use markers::{EndWeights, Markers};
pub(crate) use names::Names;
pub use ratio::{Ratio, RatioError};
pub(crate) use unit::Unit;
pub use words::{BestRun, UnknownLetter};

use crate::text::printable;

/// A weight, or a sum of weights. Where a file has decimals, it counts in the finest place: see
/// [`Automaton::decimal_places`].
pub type Weight = i64;

/// Weights in a file lie within this distance of 0.
pub(crate) const MAX_WEIGHT: Weight = 1_000_000_000;
/// The most states, letters or vertices that a file may have.
pub(crate) const MAX_STATES: usize = 10_000_000;

/// Whether the best run is the heaviest or the lightest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Semiring {
    /// Weights are gains.
    #[default]
    MaxPlus,
    /// Weights are costs.
    MinPlus,
}

impl Semiring {
    /// Converts between an automaton's own signs and max-plus, either way.
    pub(crate) fn signed(self, weight: Weight) -> Weight {
        match self {
            Self::MaxPlus => weight,
            Self::MinPlus => -weight,
        }
    }
}

/// A transition, with its weight in the automaton's own signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    /// The state that it leaves.
    pub from: StateId,
    /// The letter that it reads.
    pub letter: LetterId,
    /// What it adds to a run.
    pub weight: Weight,
    /// The state that it enters.
    pub to: StateId,
}

/// A max-plus or min-plus automaton with named states and letters.
///
/// ```
/// let automaton: maxplay::Automaton = r#"Automaton(
///     initial: ["x", "y"],
///     accepting: ["x", "y"],
///     transitions: [("x", "a", 1, "x"), ("x", "b", 0, "x"), ("y", "a", 0, "y"), ("y", "b", 1, "y")],
/// )"#.parse()?;
/// let word = automaton.parse_word("abb")?;
/// assert_eq!(automaton.value(&word), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) semiring: Semiring,
    pub(crate) state_names: Names,
    pub(crate) letter_names: Names,
    /// Negated for min-plus, so that every solver maximises.
    pub(crate) machine: Machine,
    pub(crate) ends: EndWeights,
    pub(crate) places: u32,
    /// The letter that was epsilon in its file, and is so again in AT&T text.
    pub(crate) kept_epsilon: Option<String>,
    markers: OnceLock<Markers>,
    /// Each is `None` where it would be a copy.
    plain_part: OnceLock<Option<Machine>>,
    marked_part: OnceLock<Option<Machine>>,
}

impl Automaton {
    /// The title, empty if there is none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The description, empty if there is none.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Whether weights are gains or costs.
    pub fn semiring(&self) -> Semiring {
        self.semiring
    }

    /// All states, useless ones included.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        self.machine.states()
    }

    /// The alphabet.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = LetterId> + use<> {
        (0..self.letter_names.len()).map(LetterId::new)
    }

    /// The states in which a run may start.
    pub fn initial(&self) -> &[StateId] {
        &self.machine.initial
    }

    /// Whether a run may end in `state`.
    pub fn is_accepting(&self, state: StateId) -> bool {
        state.index() < self.machine.len() && self.machine.accepts(state)
    }

    /// What a run earns by starting in `state`; `None` unless it is initial.
    pub fn initial_weight(&self, state: StateId) -> Option<Weight> {
        let is_initial = self.initial().binary_search(&state).is_ok();
        is_initial.then(|| self.signed(self.ends.initial(state)))
    }

    /// What a run earns by ending in `state`; `None` unless it accepts.
    pub fn final_weight(&self, state: StateId) -> Option<Weight> {
        self.ending(state).map(|weight| self.signed(weight))
    }

    /// Every weight, value and bound counts in this decimal place. With 2, the value 285 is 2.85.
    pub fn decimal_places(&self) -> u32 {
        self.places
    }

    pub(crate) fn unit(&self) -> Unit {
        Unit::decimal(self.places)
    }

    /// Whether there is at most one initial state and one transition for each state and letter.
    pub fn is_deterministic(&self) -> bool {
        self.machine.is_deterministic()
    }

    /// All transitions, ordered by source and then by letter.
    pub fn transitions(&self) -> impl Iterator<Item = Transition> {
        self.machine.sourced_steps().map(|(from, step)| self.transition(from, step))
    }

    /// The name of `state` exactly as it was given, control characters included.
    pub fn state_name(&self, state: StateId) -> &str {
        match state.index().checked_sub(self.state_names.len()) {
            None => self.state_names.get(state.index()),
            Some(0) if self.markers().begin => "start",
            Some(_) => "end",
        }
    }

    /// The name of `letter` exactly as it was given, control characters included.
    pub fn letter_name(&self, letter: LetterId) -> &str {
        match letter.index().checked_sub(self.letter_names.len()) {
            None => self.letter_names.get(letter.index()),
            Some(0) => "^",
            Some(_) => "$",
        }
    }

    /// The state of this name.
    pub fn state(&self, name: &str) -> Option<StateId> {
        self.state_names.find(name).map(StateId::new)
    }

    /// The letter of this name. With final weights, `$` may end a word and changes nothing.
    pub fn letter(&self, name: &str) -> Option<LetterId> {
        if let Some(index) = self.letter_names.find(name) {
            return Some(LetterId::new(index));
        }
        let is_marker = self.ends.has_final() && name == self.letter_names.fresh("$");
        is_marker.then(|| self.end_marker())
    }

    pub(crate) fn transition(&self, from: StateId, step: Step) -> Transition {
        Transition { from, letter: step.letter, weight: self.signed(step.weight), to: step.to }
    }

    pub(crate) fn signed(&self, weight: Weight) -> Weight {
        self.semiring.signed(weight)
    }

    pub(crate) fn state_label(&self, state: StateId) -> Cow<'_, str> {
        printable(self.state_name(state))
    }

    pub(crate) fn letter_label(&self, letter: LetterId) -> Cow<'_, str> {
        printable(self.letter_name(letter))
    }

    /// As `letter_label`, for a list that commas part. A letter with a comma gets quotes.
    pub(crate) fn listed_letter_label(&self, letter: LetterId) -> Cow<'_, str> {
        let label = self.letter_label(letter);
        if label.contains(',') { format!("\"{label}\"").into() } else { label }
    }

    /// The trim part, without markers. States keep their numbers.
    pub(crate) fn plain_part(&self) -> &Machine {
        let differs = || self.machine.useful().contains(&false).then(|| self.machine.useful_part());
        self.plain_part.get_or_init(differs).as_ref().unwrap_or(&self.machine)
    }

    pub(crate) fn is_useful(&self, state: StateId) -> bool {
        let part = self.plain_part();
        part.accepts(state) || !part.from(state).is_empty()
    }
}
