//! An online algorithm that is known to keep to the moves of its problem.

use std::borrow::Cow;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::automaton::constructions::name_each;
use crate::automaton::{Automaton, EndWeights, LetterId, Machine, StateId};
use crate::budget::{Budget, Exhausted};
use crate::text::prose;
use crate::verify::Refusal;

/// A deterministic automaton that serves every word of a problem with the problem's own moves.
///
/// ```
/// use maxplay::lab::{Problem, Textbook};
/// use maxplay::{Algorithm, Budget};
///
/// let paging = Problem::Paging { slots: 3, pages: 4 };
/// let budget = Budget::default();
/// let lru = Algorithm::new(paging.build()?, &paging.algorithm(Textbook::Lru)?, &budget)?;
/// let [competitive, strict] = lru.ratios(&budget)?;
/// assert_eq!([competitive.least.to_string(), strict.least.to_string()], ["3", "3"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Algorithm(Arc<CheckedAlgorithm>);

#[derive(Debug)]
struct CheckedAlgorithm {
    problem: Arc<Automaton>,
    automaton: Arc<Automaton>,
    /// Its trim part, with the markers that the problem has.
    marked: Machine,
    images: Vec<Option<StateId>>,
}

/// Why an automaton is not taken as an algorithm for a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlgorithmError {
    /// It is not deterministic, serves other words, or makes a move that the problem does not have.
    #[error("{}", .0.message)]
    Refused(Refusal),
    /// The budget ran out before that was settled.
    #[error("the algorithm could not be checked: {0}")]
    Undecided(#[from] Exhausted),
}

/// Two are equal if they have the same title, and the same moves between states in the same order.
impl PartialEq for Algorithm {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.automaton.name == other.0.automaton.name
                && self.0.marked == other.0.marked
                && self.0.images == other.0.images)
    }
}

impl Algorithm {
    /// Checks `automaton` as [`verify`](crate::verify()) does at a ratio, whatever its ratio is.
    pub fn new(
        problem: impl Into<Arc<Automaton>>,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<Self, AlgorithmError> {
        Self::guided(problem.into(), automaton, &HashMap::new(), budget)
    }

    /// The same, with a guess at the states that its own stand for. Where several answers are
    /// right, which one is found would otherwise depend on the order of the states.
    pub(crate) fn guided(
        problem: Arc<Automaton>,
        automaton: &Automaton,
        guess: &HashMap<StateId, StateId>,
        budget: &Budget,
    ) -> Result<Self, AlgorithmError> {
        let mut named = Cow::Borrowed(automaton);
        if !guess.is_empty() {
            let name = |state: &StateId| {
                let image = guess.get(state).map_or("", |&image| problem.state_name(image));
                format!("{image}@{}", state.index())
            };
            named.to_mut().state_names = name_each(&Vec::from_iter(automaton.states()), name);
        }
        let (machine, images) = problem.embed(&named, budget)?.map_err(AlgorithmError::Refused)?;
        let mut names = automaton.state_names.clone();
        while names.len() < machine.len() {
            names.push("end");
        }
        // Its initial and final weights are those of the states that its own stand for.
        let mut initial = Vec::new();
        let mut last = Vec::new();
        for state in machine.states() {
            let Some(image) = images[state.index()] else { continue };
            if machine.initial.contains(&state) {
                initial.push((state, problem.ends.initial(image)));
            }
            if machine.accepts(state) {
                last.push((state, problem.ends.last(image)));
            }
        }
        let ends = EndWeights::new(machine.len(), &initial, &last);

        let mut embedded = problem.alike("", machine, names, ends);
        embedded.name.clone_from(&automaton.name);
        embedded.description.clone_from(&automaton.description);
        let marked = embedded.mark(&embedded.machine, problem.markers()).into_owned();
        Ok(Self(Arc::new(CheckedAlgorithm { problem, automaton: embedded.into(), marked, images })))
    }

    /// The problem that it solves.
    pub fn problem(&self) -> &Arc<Automaton> {
        &self.0.problem
    }

    /// The algorithm itself, with the problem's letters, signs and decimal places.
    pub fn automaton(&self) -> &Arc<Automaton> {
        &self.0.automaton
    }

    /// The problem's state that one of its own stands for; `None` for a useless one.
    pub fn image(&self, state: StateId) -> Option<StateId> {
        *self.0.images.get(state.index())?
    }

    /// What to call it in a sentence.
    pub(crate) fn title(&self) -> String {
        match prose(&self.0.automaton.name) {
            name if name.is_empty() => "the algorithm".into(),
            name => name,
        }
    }

    /// The counterpart of the problem's `useful_part`.
    pub(crate) fn marked(&self) -> &Machine {
        &self.0.marked
    }

    pub(crate) fn start(&self) -> Option<StateId> {
        self.0.automaton.initial().first().copied()
    }

    pub(crate) fn next(&self, state: StateId, letter: LetterId) -> Option<StateId> {
        self.0.marked.on(state, letter).first().map(|step| step.to)
    }
}
