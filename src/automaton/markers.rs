//! Initial and final weights, as the weights of two marker letters.
//!
//! The solvers know no such weights. They get a machine in which every word begins with one marker
//! or ends with the other, wherever a weight other than 0 calls for it. The markers and their
//! states are numbered after the automaton's own, and are taken off whatever the solvers build.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::runs::Run;
use super::{Automaton, LetterId, Machine, Names, StateId, Step, Weight};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markers {
    pub begin: bool,
    pub end: bool,
}

impl Markers {
    pub fn any(self) -> bool {
        self.begin || self.end
    }

    pub fn or(self, other: Self) -> Self {
        Self { begin: self.begin || other.begin, end: self.end || other.end }
    }
}

/// The weights of initial and of accepting states, in max-plus signs.
#[derive(Clone, Debug, Default)]
pub struct EndWeights {
    /// Each by state, and empty if all are 0.
    initial: Vec<Weight>,
    last: Vec<Weight>,
}

impl EndWeights {
    /// Of two weights for one state, the better counts.
    pub fn new(states: usize, initial: &[(StateId, Weight)], last: &[(StateId, Weight)]) -> Self {
        Self { initial: by_state(states, initial), last: by_state(states, last) }
    }

    /// Whether some final weight is not 0, even that of a useless state.
    pub fn has_final(&self) -> bool {
        !self.last.is_empty()
    }

    pub fn initial(&self, state: StateId) -> Weight {
        self.initial.get(state.index()).copied().unwrap_or(0)
    }

    pub fn last(&self, state: StateId) -> Weight {
        self.last.get(state.index()).copied().unwrap_or(0)
    }
}

/// The best weight that is given for each state, or nothing if all of those are 0.
fn by_state(states: usize, given: &[(StateId, Weight)]) -> Vec<Weight> {
    if given.iter().all(|&(_, weight)| weight == 0) {
        return Vec::new();
    }
    let mut weights = vec![None; states];
    for &(state, weight) in given {
        if let Some(best) = weights.get_mut(state.index()) {
            *best = Some(weight).max(*best);
        }
    }
    if weights.iter().flatten().all(|&weight| weight == 0) {
        return Vec::new();
    }
    weights.into_iter().map(Option::unwrap_or_default).collect()
}

impl Automaton {
    /// The markers that the trim part needs.
    pub(crate) fn markers(&self) -> Markers {
        *self.markers.get_or_init(|| {
            let matter = |weights: &[Weight]| {
                self.states().zip(weights).any(|(state, &w)| w != 0 && self.is_useful(state))
            };
            Markers { begin: matter(&self.ends.initial), end: matter(&self.ends.last) }
        })
    }

    pub(crate) fn begin_marker(&self) -> LetterId {
        LetterId::new(self.letter_names.len())
    }

    pub(crate) fn end_marker(&self) -> LetterId {
        LetterId::new(self.letter_names.len() + 1)
    }

    pub(crate) fn is_marker(&self, letter: LetterId) -> bool {
        letter >= self.begin_marker()
    }

    pub(crate) fn without_markers(&self, word: &[LetterId]) -> Vec<LetterId> {
        word.iter().copied().filter(|&letter| !self.is_marker(letter)).collect()
    }

    /// The trim part with its markers, which every answer is about.
    pub(crate) fn useful_part(&self) -> &Machine {
        let marked = || {
            self.markers().any().then(|| self.mark(self.plain_part(), self.markers()).into_owned())
        };
        self.marked_part.get_or_init(marked).as_ref().unwrap_or(self.plain_part())
    }

    /// `plain` is this automaton's machine, or its trim part.
    pub(crate) fn mark<'a>(&self, plain: &'a Machine, markers: Markers) -> Cow<'a, Machine> {
        if !markers.any() {
            return Cow::Borrowed(plain);
        }
        let begin = StateId::new(plain.len());
        let end = StateId::new(if markers.begin { plain.len() + 1 } else { plain.len() });
        let has_start = markers.begin && !plain.initial.is_empty();
        let mut marked = Machine::new(if has_start { vec![begin] } else { plain.initial.clone() });
        for state in plain.states() {
            let steps = plain.from(state).iter().copied();
            if markers.end && plain.accepts(state) {
                let weight = self.ends.last(state);
                let ending = Step { letter: self.end_marker(), to: end, weight };
                marked.push_state(false, steps.chain([ending]));
            } else {
                marked.push_state(plain.accepts(state), steps);
            }
        }
        if markers.begin {
            let enter = |&to: &StateId| Step {
                letter: self.begin_marker(),
                to,
                weight: self.ends.initial(to),
            };
            marked.push_state(false, plain.initial.iter().map(enter));
        }
        if markers.end {
            marked.push_state(true, []);
        }
        Cow::Owned(marked)
    }

    /// The same with the markers as ordinary letters, under these names.
    pub(crate) fn spelling_out(&self, markers: Markers, names: [&str; 2]) -> Self {
        let mut letter_names = self.letter_names.clone();
        for name in names {
            letter_names.push(name);
        }
        let mut states = self.state_names.clone();
        if markers.begin {
            states.push("start");
        }
        if markers.end {
            states.push("end");
        }
        let machine = self.mark(&self.machine, markers).into_owned();
        Self { letter_names, ..self.alike("", machine, states, EndWeights::default()) }
    }

    /// The same with its final weights on a last letter `$`, as earlier releases read them.
    pub(crate) fn ending_on_a_letter(&self) -> Self {
        let spelt = self.spelling_out(Markers { begin: false, end: true }, ["^", "$"]);
        let initial: Vec<_> = self.initial().iter().map(|&q| (q, self.ends.initial(q))).collect();
        Self { ends: EndWeights::new(spelt.machine.len(), &initial, &[]), ..spelt }
    }

    /// An automaton over the same alphabet, titled as `what` of this one. Steps of `machine` on
    /// the markers become initial and final weights, and their states go.
    pub(crate) fn derive(&self, what: &str, machine: Machine, names: Names) -> Self {
        let on = |marker: LetterId| {
            machine.sourced_steps().filter(move |(_, step)| step.letter == marker)
        };
        if machine.len() == names.len()
            && !machine.steps().iter().any(|step| self.is_marker(step.letter))
        {
            return self.alike(what, machine, names, EndWeights::default());
        }
        let mut stays: Vec<_> = machine.states().map(|state| state.index() < names.len()).collect();
        for (from, _) in on(self.begin_marker()) {
            stays[from.index()] = false;
        }
        for (_, step) in on(self.end_marker()) {
            stays[step.to.index()] = false;
        }
        let mut kept = Names::default();
        let mut numbers = vec![None; machine.len()];
        for state in machine.states().filter(|state| stays[state.index()]) {
            let number = kept.push_distinct(names.get(state.index()));
            numbers[state.index()] = Some(StateId::new(number));
        }
        let renumbered =
            |(state, weight): (StateId, Weight)| Some((numbers[state.index()]?, weight));

        let entered =
            machine.initial.iter().flat_map(|&state| machine.on(state, self.begin_marker()));
        let initial = entered
            .map(|step| (step.to, step.weight))
            .chain(machine.initial.iter().map(|&state| (state, 0)));
        let initial: Vec<_> = initial.filter_map(renumbered).collect();
        let left = on(self.end_marker()).filter(|(_, step)| machine.accepts(step.to));
        let accepting =
            machine.states().filter(|&state| machine.accepts(state)).map(|state| (state, 0));
        let last: Vec<_> = left
            .map(|(from, step)| (from, step.weight))
            .chain(accepting)
            .filter_map(renumbered)
            .collect();

        let mut accepts = vec![false; kept.len()];
        for (state, _) in &last {
            accepts[state.index()] = true;
        }
        let mut plain = Machine::new(initial.iter().map(|&(state, _)| state).collect());
        plain.initial.sort_unstable();
        plain.initial.dedup();
        for state in machine.states() {
            let Some(number) = numbers[state.index()] else { continue };
            let steps = machine
                .from(state)
                .iter()
                .filter_map(|&step| Some(Step { to: numbers[step.to.index()]?, ..step }));
            plain.push_state(accepts[number.index()], steps);
        }
        let ends = EndWeights::new(kept.len(), &initial, &last);
        self.alike(what, plain, kept, ends)
    }

    /// As `derive`, for a machine without markers.
    pub(crate) fn alike(
        &self,
        what: &str,
        machine: Machine,
        state_names: Names,
        ends: EndWeights,
    ) -> Self {
        let name = match (what, self.name.as_str()) {
            ("", only) | (only, "") => only.to_owned(),
            (what, name) => format!("{name}: {what}"),
        };
        Self {
            name,
            description: String::new(),
            semiring: self.semiring,
            state_names,
            letter_names: self.letter_names.clone(),
            machine,
            ends,
            places: self.places,
            kept_epsilon: self.kept_epsilon.clone(),
            markers: OnceLock::new(),
            plain_part: OnceLock::new(),
            marked_part: OnceLock::new(),
        }
    }

    /// The initial and final weights as `change` leaves them, for the states that it keeps.
    pub(crate) fn ends_with(
        &self,
        states: usize,
        change: impl Fn(StateId, Weight) -> Option<(StateId, Weight)>,
    ) -> EndWeights {
        let each = |weights: &[Weight]| -> Vec<_> {
            self.states().zip(weights).filter_map(|(state, &w)| change(state, w)).collect()
        };
        EndWeights::new(states, &each(&self.ends.initial), &each(&self.ends.last))
    }

    /// The weights of the steps, then each state's initial and final one, in max-plus signs.
    pub(crate) fn all_weights(&self) -> impl Iterator<Item = Weight> {
        let ends =
            self.states().flat_map(|state| [self.ends.initial(state), self.ends.last(state)]);
        self.machine.steps().iter().map(|step| step.weight).chain(ends)
    }

    /// The useful runs on the empty word.
    pub(crate) fn start_runs(&self) -> Vec<Run> {
        self.plain_part()
            .initial
            .iter()
            .map(|&state| Run::new(state, self.ends.initial(state)))
            .collect()
    }

    /// What a run in `state` gains if the word ends, in max-plus signs; `None` unless it accepts.
    pub(crate) fn ending(&self, state: StateId) -> Option<Weight> {
        self.is_accepting(state).then(|| self.ends.last(state))
    }

    /// What becomes of `runs` if the word ends. Without final weights they stay as they are.
    pub(crate) fn ended(&self, runs: &[Run]) -> Vec<Run> {
        let finish = |run: &Run| Some(Run::new(run.state, run.weight() + self.ending(run.state)?));
        if self.markers().end { runs.iter().filter_map(finish).collect() } else { runs.to_vec() }
    }

    /// The best that one of `runs` is worth if the word ends, in max-plus signs.
    pub(crate) fn best_ending(&self, runs: &[Run]) -> Option<Weight> {
        runs.iter().filter_map(|run| Some(run.weight() + self.ending(run.state)?)).max()
    }
}
