//! Assembles an automaton from names, and enforces the limits.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::unit::MOST_PLACES;
use super::{
    Automaton, EndWeights, Grouped, LetterId, MAX_STATES, MAX_WEIGHT, Machine, Names, Semiring,
    StateId, Step, Weight,
};

/// An input or a result that is larger than maxplay's files may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// A weight beyond ±10⁹.
    #[error("weight {0} is beyond the limit: weights lie between -{MAX_WEIGHT} and {MAX_WEIGHT}")]
    Weight(i128),
    /// More than ten million states, letters or vertices.
    #[error("there are more than ten million {0}, which is the limit")]
    Count(&'static str),
    /// More than 27 million transitions or edges, which only a very terse file can hold.
    #[error("there are more than 27 million transitions, which is the limit")]
    Transitions,
    /// More than 256 MiB of text.
    #[error("the file is larger than 256 MiB, which is the limit")]
    FileSize,
    /// More than 18 decimal places.
    #[error("there are more than 18 decimal places, which is the limit")]
    Places,
}

impl LimitError {
    pub(crate) fn check_weight(weight: i128) -> Result<Weight, Self> {
        let within = weight.unsigned_abs() <= MAX_WEIGHT as u128;
        if within { Ok(weight as Weight) } else { Err(Self::Weight(weight)) }
    }

    /// Loading more would pass 2 GB. Rows of one transition each never reach it in 256 MiB of RON.
    pub(crate) fn check_transitions(count: usize) -> Result<(), Self> {
        if count <= 27_000_000 { Ok(()) } else { Err(Self::Transitions) }
    }

    pub(crate) fn check_count(count: usize, what: &'static str) -> Result<(), Self> {
        if count <= MAX_STATES { Ok(()) } else { Err(Self::Count(what)) }
    }
}

/// Builds an [`Automaton`]. States and letters come into being when first named.
///
/// ```
/// use maxplay::{AutomatonBuilder, Semiring};
///
/// let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
/// builder.initial("p").accepting("q");
/// builder.transition("p", "a", 3, "q").transition("p", "a", 2, "q");
/// let automaton = builder.build()?;
/// assert_eq!(automaton.value(&automaton.parse_word("a")?), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AutomatonBuilder {
    name: String,
    description: String,
    semiring: Semiring,
    pub(crate) states: Names,
    pub(crate) letters: Names,
    pub(crate) initial: Vec<StateId>,
    pub(crate) accepting: Vec<StateId>,
    /// More initial and accepting states, each with a weight in the automaton's own signs.
    pub(crate) initial_weights: Vec<(StateId, Weight)>,
    pub(crate) final_weights: Vec<(StateId, Weight)>,
    pub(crate) places: u32,
    kept_epsilon: Option<String>,
    /// In the automaton's own signs, in the order given.
    pub(crate) steps: Vec<(StateId, Step)>,
}

impl AutomatonBuilder {
    /// An automaton with no states yet.
    pub fn new(semiring: Semiring) -> Self {
        Self { semiring, ..Self::default() }
    }

    /// Sets the title and the description.
    pub fn describe(&mut self, name: &str, description: &str) -> &mut Self {
        self.name = name.to_owned();
        self.description = description.to_owned();
        self
    }

    /// Declares a state, which fixes its place in the order of states.
    pub fn state(&mut self, name: &str) -> StateId {
        StateId::new(self.states.intern(name))
    }

    /// Declares a letter, which fixes its place in the alphabet.
    pub fn letter(&mut self, name: &str) -> LetterId {
        LetterId::new(self.letters.intern(name))
    }

    /// Adds the letter that stands for the epsilon of a file.
    pub(crate) fn epsilon_letter(&mut self, name: &str) -> LetterId {
        let letter = self.letters.push(name);
        self.kept_epsilon = Some(self.letters.get(letter).to_owned());
        LetterId::new(letter)
    }

    /// Makes a state initial.
    pub fn initial(&mut self, name: &str) -> &mut Self {
        let state = self.state(name);
        self.initial.push(state);
        self
    }

    /// Makes a state accepting.
    pub fn accepting(&mut self, name: &str) -> &mut Self {
        let state = self.state(name);
        self.accepting.push(state);
        self
    }

    /// Makes a state initial, with a weight that a run earns by starting there.
    pub fn initial_with(&mut self, name: &str, weight: Weight) -> &mut Self {
        let state = self.state(name);
        self.initial_weights.push((state, weight));
        self
    }

    /// Makes a state accepting, with a weight that a run earns by ending there.
    pub fn accepting_with(&mut self, name: &str, weight: Weight) -> &mut Self {
        let state = self.state(name);
        self.final_weights.push((state, weight));
        self
    }

    /// Lets every weight count in this decimal place, which is at most the 18th.
    pub fn decimal_places(&mut self, places: u32) -> &mut Self {
        self.places = places;
        self
    }

    /// Adds a transition. Of two that differ only in weight, the better one is kept.
    pub fn transition(&mut self, from: &str, letter: &str, weight: Weight, to: &str) -> &mut Self {
        let from = self.state(from);
        let letter = self.letter(letter);
        let to = self.state(to);
        self.steps.push((from, Step { letter, to, weight }));
        self
    }

    /// Finishes the automaton, unless a weight or the number of states is beyond the limits.
    pub fn build(self) -> Result<Automaton, LimitError> {
        self.build_noting(|_| ())
    }

    /// Calls `dropped` with the position of each transition that a twin makes redundant.
    pub(crate) fn build_noting(
        mut self,
        dropped: impl FnMut(usize),
    ) -> Result<Automaton, LimitError> {
        LimitError::check_count(self.states.len(), "states")?;
        LimitError::check_count(self.letters.len(), "letters")?;
        for (_, step) in &mut self.steps {
            step.weight = self.semiring.signed(LimitError::check_weight(step.weight.into())?);
        }
        if self.places > MOST_PLACES {
            return Err(LimitError::Places);
        }
        let initial = self.end_weights(&self.initial, &self.initial_weights)?;
        let last = self.end_weights(&self.accepting, &self.final_weights)?;
        let end_weights = EndWeights::new(self.states.len(), &initial, &last);
        self.initial.extend(self.initial_weights.iter().map(|&(state, _)| state));
        self.accepting.extend(self.final_weights.iter().map(|&(state, _)| state));

        let machine = self.machine(dropped);
        Ok(Automaton {
            name: self.name,
            description: self.description,
            semiring: self.semiring,
            state_names: self.states,
            letter_names: self.letters,
            machine,
            ends: end_weights,
            places: self.places,
            kept_epsilon: self.kept_epsilon,
            markers: OnceLock::new(),
            plain_part: OnceLock::new(),
            marked_part: OnceLock::new(),
        })
    }

    /// The weights of the initial or of the accepting states, in max-plus signs. The list is empty
    /// if none of them was given a weight.
    fn end_weights(
        &self,
        unweighted: &[StateId],
        weighted: &[(StateId, Weight)],
    ) -> Result<Vec<(StateId, Weight)>, LimitError> {
        if weighted.is_empty() {
            return Ok(Vec::new());
        }
        let mut all: Vec<_> = unweighted.iter().map(|&state| (state, 0)).collect();
        for &(state, weight) in weighted {
            let weight = LimitError::check_weight(weight.into())?;
            all.push((state, self.semiring.signed(weight)));
        }
        Ok(all)
    }

    /// Sorts the steps by state, and keeps the best of those that differ only in weight.
    fn machine(&mut self, mut dropped: impl FnMut(usize)) -> Machine {
        let mut initial = std::mem::take(&mut self.initial);
        initial.sort_unstable();
        initial.dedup();
        let mut accepting = vec![false; self.states.len()];
        for state in &self.accepting {
            accepting[state.index()] = true;
        }

        let mut machine = Machine::new(initial);
        machine.reserve(accepting.len(), self.steps.len());
        let sources = || self.steps.iter().zip(0u32..).map(|((from, _), at)| (from.index(), at));
        let positions = Grouped::new(accepting.len(), sources);
        let mut leaving = Vec::new();
        for (state, accepts) in accepting.into_iter().enumerate() {
            leaving.extend(positions.get(state).iter().map(|&at| (self.steps[at as usize].1, at)));
            leaving.sort_unstable_by_key(|&(step, at)| {
                (step.letter, step.to, Reverse(step.weight), at)
            });
            leaving.dedup_by(|(later, at), (kept, _)| {
                let is_twin = later.letter == kept.letter && later.to == kept.to;
                if is_twin {
                    dropped(*at as usize);
                }
                is_twin
            });
            machine.push_state(accepts, leaving.drain(..).map(|(step, _)| step));
        }
        machine
    }
}

impl Automaton {
    /// A copy with only the chosen states and letters, and the steps that `change` returns.
    pub(crate) fn filtered(
        &self,
        keeps_state: impl Fn(StateId) -> bool,
        keeps_letter: impl Fn(LetterId) -> bool,
        change: impl Fn(StateId, Step) -> Option<Step>,
    ) -> Self {
        let mut names = Names::default();
        let mut states = vec![None; self.states().len()];
        for state in self.states().filter(|&state| keeps_state(state)) {
            let number = names.push_distinct(self.state_name(state));
            states[state.index()] = Some(StateId::new(number));
        }
        let mut alphabet = Names::default();
        let mut letters = vec![None; self.letters().len()];
        for letter in self.letters().filter(|&letter| keeps_letter(letter)) {
            let number = alphabet.push_distinct(self.letter_name(letter));
            letters[letter.index()] = Some(LetterId::new(number));
        }

        let mut machine =
            Machine::new(self.initial().iter().filter_map(|s| states[s.index()]).collect());
        for from in self.states().filter(|state| states[state.index()].is_some()) {
            let steps = self.machine.from(from).iter().filter_map(|&step| {
                let Step { letter, to, weight } = change(from, step)?;
                Some(Step { letter: letters[letter.index()]?, to: states[to.index()]?, weight })
            });
            machine.push_state(self.is_accepting(from), steps);
        }
        let ends =
            self.ends_with(machine.len(), |state, weight| Some((states[state.index()]?, weight)));
        Self { letter_names: alphabet, ..self.alike("", machine, names, ends) }
    }

    /// The same automaton without its useless states.
    ///
    /// ```
    /// let figure = maxplay::gallery::automaton("figure-1").unwrap();
    /// assert_eq!((figure.states().len(), figure.trim().states().len()), (5, 4));
    /// ```
    #[must_use]
    pub fn trim(&self) -> Self {
        let trim = self.filtered(|state| self.is_useful(state), |_| true, |_, step| Some(step));
        Self { description: self.description.clone(), ..trim }
    }
}
