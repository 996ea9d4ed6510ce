//! An automaton as a file gives it: with epsilons, and with a place for each state and transition.

use super::epsilon::{self, Epsilon, Obstacle, Reach};
use super::number::Scale;
use super::{FormatError, Loaded};
use crate::automaton::{
    Automaton, AutomatonBuilder, LetterId, LimitError, MAX_WEIGHT, Semiring, StateId, Step, Unit,
    Weight,
};
use crate::text::{count, quoted, shorten};

/// What a text may grow into, by epsilons or by lists, so that a small one cannot fill the memory.
pub fn most_transitions(text: &str) -> usize {
    (2_000_000 + 2 * text.len()).min(27_000_000)
}

/// Whether the trim part would do with fewer decimal places.
fn only_useless_weights_are_fine(automaton: &Automaton) -> bool {
    let useful = automaton.states().filter(|&state| automaton.is_useful(state));
    let ends =
        useful.flat_map(|state| [automaton.initial_weight(state), automaton.final_weight(state)]);
    let steps = automaton.plain_part().steps().iter().map(|step| step.weight);
    let is_fine = |weight: Weight| weight % 10 != 0;
    automaton.places > 0 && !steps.chain(ends.flatten()).any(is_fine)
}

pub struct Draft<'a> {
    text: &'a str,
    semiring: Semiring,
    /// Initial and accepting states go in its weighted lists.
    pub builder: AutomatonBuilder,
    pub notices: Vec<FormatError>,
    epsilons: Vec<Epsilon>,
    /// Set if epsilon is to be a letter, of this name.
    pub kept_epsilon: Option<String>,
    /// Offsets into the text, which is shorter than 4 GiB.
    state_places: Vec<u32>,
    step_places: Vec<u32>,
    epsilon_places: Vec<u32>,
    /// Known once the epsilons are removed.
    reach: Option<Reach>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, semiring: Semiring, places: u32) -> Self {
        let mut builder = AutomatonBuilder::new(semiring);
        builder.places = places;
        Self {
            text,
            semiring,
            builder,
            notices: Vec::new(),
            epsilons: Vec::new(),
            kept_epsilon: None,
            state_places: Vec::new(),
            step_places: Vec::new(),
            epsilon_places: Vec::new(),
            reach: None,
        }
    }

    fn offset(&self, place: &str) -> u32 {
        (place.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize) as u32
    }

    fn error(&self, offset: u32, message: impl std::fmt::Display) -> FormatError {
        FormatError::at(self.text, self.text.get(offset as usize..).unwrap_or_default(), message)
    }

    /// Notes where the next state first stands.
    pub fn place_state(&mut self, place: &str) {
        self.state_places.push(self.offset(place));
    }

    pub fn state(&mut self, name: &str, place: &str) -> Result<StateId, FormatError> {
        match self.builder.states.find(name) {
            Some(known) => Ok(StateId::new(known)),
            None => self.new_state(name, place),
        }
    }

    /// No state has this name yet.
    pub fn new_state(&mut self, name: &str, place: &str) -> Result<StateId, FormatError> {
        self.place_state(place);
        LimitError::check_count(self.state_places.len(), "states")
            .map_err(|limit| FormatError::at(self.text, place, limit))?;
        Ok(StateId::new(self.builder.states.push_distinct(name)))
    }

    /// With no letter it is an epsilon.
    #[inline]
    pub fn transition(
        &mut self,
        (from, to): (StateId, StateId),
        letter: Option<LetterId>,
        weight: Weight,
        place: &str,
    ) -> Result<(), FormatError> {
        let offset = self.offset(place);
        let total = self.step_places.len() + self.epsilons.len() + 1;
        LimitError::check_transitions(total).map_err(|limit| self.error(offset, limit))?;
        if total > most_transitions(self.text) {
            let message = "this stands for too many transitions for a file of this size";
            return Err(self.error(offset, message));
        }
        if let Some(letter) = letter {
            self.builder.steps.push((from, Step { letter, to, weight }));
            self.step_places.push(offset);
        } else {
            self.epsilons.push(Epsilon { from, to, weight });
            self.epsilon_places.push(offset);
        }
        Ok(())
    }

    /// Reads the file in the finest place that fits the limit, with a warning if that rounds.
    pub fn rounding(
        scale: Scale,
        read: impl Fn(u32) -> Result<Self, FormatError>,
    ) -> Result<Loaded<Automaton>, FormatError> {
        let mut places = scale.places();
        let mut draft = loop {
            let mut draft = read(places)?;
            draft.check_start();
            if draft.remove_epsilons()? || places == 0 {
                break draft;
            }
            places -= 1;
        };
        if places < scale.needed {
            draft.notices.push(FormatError::new(format!(
                "weights are rounded to {}, as more would pass the limit on weights",
                count(places as usize, "decimal place")
            )));
        }
        draft.build()
    }

    /// A start that no transition leaves is the usual sign of a file that is read wrongly.
    fn check_start(&mut self) {
        let starts = &self.builder.initial_weights;
        let Some(&(first, _)) = starts.first() else { return };
        let mut is_initial = vec![false; self.state_places.len()];
        for (state, _) in starts {
            is_initial[state.index()] = true;
        }
        let steps = self.builder.steps.iter().map(|(from, _)| *from);
        let mut sources = steps.chain(self.epsilons.iter().map(|epsilon| epsilon.from)).peekable();
        if sources.peek().is_some() && !sources.any(|from| is_initial[from.index()]) {
            let message = format!(
                "no transition can be reached, since none leaves the initial state {} that is named here",
                quoted(self.builder.states.get(first.index()))
            );
            self.notices.push(self.error(self.state_places[first.index()], message));
        }
    }

    /// Returns whether the sums that this makes are within the limit on weights.
    fn remove_epsilons(&mut self) -> Result<bool, FormatError> {
        if let Some(name) = self.kept_epsilon.take()
            && !self.epsilons.is_empty()
        {
            let letter = self.builder.epsilon_letter(&name);
            let step = |Epsilon { from, to, weight }| (from, Step { letter, to, weight });
            self.builder.steps.extend(self.epsilons.drain(..).map(step));
            self.step_places.append(&mut self.epsilon_places);
        }
        let Some(&first) = self.epsilon_places.first() else { return Ok(true) };
        if self.reach.is_none() {
            let most = most_transitions(self.text);
            let removed = epsilon::remove(&mut self.builder, self.semiring, &self.epsilons, most);
            self.reach = Some(removed.map_err(|obstacle| self.explain(obstacle))?);
            let removed = count(self.epsilons.len(), "epsilon transition");
            self.notices
                .push(self.error(first, format!("removed {removed}; every word keeps its value")));
        }
        let steps = self.builder.steps.iter().map(|(_, step)| step.weight);
        let mut weights = steps.chain(self.builder.final_weights.iter().map(|entry| entry.1));
        Ok(weights.all(|weight| weight.abs() <= MAX_WEIGHT))
    }

    fn explain(&self, obstacle: Obstacle) -> FormatError {
        let Obstacle::Cycle(mut cycle) = obstacle else {
            let message = "removing the epsilon transitions would make too many others for a file of this size; pass --keep-epsilon to read epsilon as an ordinary letter, as `fstdeterminize` does";
            return self.error(self.epsilon_places[0], message);
        };
        let earliest = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or(0);
        cycle.rotate_left(earliest);
        let name = |&at: &usize| self.builder.states.get(self.epsilons[at].from.index());
        let states: Vec<_> = cycle.iter().chain(cycle.first()).map(name).collect();
        let sum: Weight = cycle.iter().map(|&at| self.epsilons[at].weight).sum();
        let message = format!(
            "the epsilon cycle {} has weight {}, so each time round improves a run, and values are unbounded",
            shorten(&states.join(" -> "), 200),
            Unit::decimal(self.builder.places).show(sum),
        );
        self.error(self.epsilon_places[cycle[0]], message)
    }

    pub fn finish(mut self) -> Result<Loaded<Automaton>, FormatError> {
        self.check_start();
        self.build()
    }

    /// Builds the automaton, and warns of duplicate transitions and useless states at their places.
    fn build(mut self) -> Result<Loaded<Automaton>, FormatError> {
        if !self.remove_epsilons()? {
            let message = "with the epsilon transitions before it, a weight adds up to more than the limit on weights";
            return Err(self.error(self.epsilon_places[0], message));
        }
        let mut duplicates = Vec::new();
        let builder = std::mem::take(&mut self.builder);
        let automaton = builder.build_noting(|step| duplicates.push(step))?;
        let mut loaded = Loaded { value: automaton, warnings: std::mem::take(&mut self.notices) };
        // Removing epsilons makes duplicates that are nobody's mistake.
        if self.reach.is_none() {
            duplicates.sort_unstable();
            loaded.warn(&duplicates, "duplicate transitions", |_, &step| {
                self.error(self.step_places[step], "duplicate transition: another has the same states and letter, and the better weight counts")
            });
        }

        // A state that only epsilons entered was useful until they were removed.
        let automaton = &loaded.value;
        let was_useful = |state| self.reach.as_ref().is_some_and(|reach| reach.is_useful(state));
        let (bypassed, useless): (Vec<_>, Vec<_>) =
            automaton.states().filter(|&s| !automaton.is_useful(s)).partition(|&s| was_useful(s));
        if !useless.is_empty() {
            self.warn_of_useless(&mut loaded, &useless);
            if only_useless_weights_are_fine(&loaded.value) {
                loaded.warnings.push(FormatError::new(format!(
                    "only the weights of useless states need steps of {}; bounds and Eve's outputs count in those steps too, so the least delay may be smaller than without them",
                    loaded.value.unit().show(1)
                )));
            }
        }
        if bypassed.is_empty() {
            return Ok(loaded);
        }
        Ok(loaded.map(|automaton| {
            let stays = |state| bypassed.binary_search(&state).is_err();
            let mut kept = automaton.filtered(stays, |_| true, |_, step| Some(step));
            kept.description = automaton.description;
            kept
        }))
    }

    fn warn_of_useless(&self, loaded: &mut Loaded<Automaton>, useless: &[StateId]) {
        let leads_to_end = match &self.reach {
            Some(reach) => reach.to_end.clone(),
            None => loaded.value.machine.distances().iter().map(Option::is_some).collect(),
        };
        loaded.warn(useless, "useless states", |automaton, &state| {
            let why = if leads_to_end[state.index()] {
                "no run reaches it"
            } else {
                "it leads to no accepting state"
            };
            let name = quoted(automaton.state_name(state));
            self.error(self.state_places[state.index()], format!("state {name} is useless: {why}"))
        });
    }
}
