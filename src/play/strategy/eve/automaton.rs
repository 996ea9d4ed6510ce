//! A strategy of Eve's as a deterministic automaton with short names.

use std::collections::VecDeque;
use std::sync::Arc;

use super::MOST_STATES;
use crate::automaton::constructions::name_each;
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Machine, Names, StateId, Step, Weight};
use crate::budget::{Budget, Exhausted};
use crate::games::common::evidence::answers;
use crate::games::delay::trace::Trace;
use crate::play::history::{Play, with_line};
use crate::solve::Algorithm;

#[derive(Clone, Debug)]
pub struct StrategyAutomaton {
    pub automaton: Arc<Automaton>,
    /// By state.
    pub memories: Vec<StateMeaning>,
}

/// What a state stands for.
#[derive(Clone, Debug, Default)]
pub struct StateMeaning {
    /// Her state in the original, where she builds a run.
    pub eve: Option<StateId>,
    /// A short word that leads there.
    pub word: Vec<LetterId>,
    /// Her window after it, or else how far each run is ahead of her.
    pub runs: Vec<Run>,
}

#[derive(Default)]
pub(super) struct FoundState {
    pub steps: Vec<Step>,
    /// What stopping adds, if Adam may stop.
    pub last: Option<Weight>,
    pub memory: StateMeaning,
}

impl StrategyAutomaton {
    /// `memories` go with the states of `machine`, which may have markers.
    pub(super) fn new(
        source: &Automaton,
        machine: Machine,
        names: Names,
        memories: &[StateMeaning],
    ) -> Self {
        let automaton = source.derive("Eve's strategy", machine, names.clone());
        let memory = |name| names.find(name).map(|at| memories[at].clone());
        Self {
            memories: automaton.state_names.iter().filter_map(memory).collect(),
            automaton: automaton.into(),
        }
    }

    /// Merges the states in which Eve stands in the same place and plays alike for ever.
    /// Windows are kept apart, since they are what the delay panes show.
    pub(super) fn merging(
        source: &Automaton,
        first: Weight,
        states: &[FoundState],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut whole = Machine::rooted();
        for state in states {
            whole.push_state(false, state.steps.iter().copied());
        }
        let tag = |at: StateId| (states[at.index()].memory.eve.ok_or(at), states[at.index()].last);
        let (merged, members) = whole.merge_alike(tag, budget)?;
        let kept: Vec<_> = members.iter().map(|member| &states[member.index()]).collect();

        // The initial and final weights go on markers, from and to two further states.
        let begin = StateId::new(kept.len());
        let end = StateId::new(kept.len() + 1);
        let mut machine = Machine::new(vec![begin]);
        for (at, state) in merged.states().zip(&kept) {
            let ending =
                state.last.map(|weight| Step { letter: source.end_marker(), to: end, weight });
            machine.push_state(false, merged.from(at).iter().copied().chain(ending));
        }
        machine.push_state(
            false,
            [Step { letter: source.begin_marker(), to: StateId::new(0), weight: first }],
        );
        machine.push_state(true, []);

        let name = |&at: &usize| {
            let copies = |states: &[&FoundState]| {
                states.iter().filter(|other| other.memory.eve == kept[at].memory.eve).count()
            };
            match kept[at].memory.eve.map(|eve| source.state_name(eve)) {
                None => format!("w{at}"),
                Some(name) if copies(&kept) == 1 => name.into(),
                Some(name) => format!("{name}@{}", copies(&kept[..=at])),
            }
        };
        let memories: Vec<_> = kept.iter().map(|state| state.memory.clone()).collect();
        Ok(Self::new(source, machine, name_each(&Vec::from_iter(0..kept.len()), name), &memories))
    }

    /// An algorithm as it was given, unless it is too large to look at.
    pub(super) fn of(algorithm: &Algorithm) -> Option<Self> {
        let automaton = algorithm.automaton();
        let problem = algorithm.problem();
        if automaton.states().len() > MOST_STATES {
            return None;
        }

        let mut memories = vec![StateMeaning::default(); automaton.states().len()];
        let mut queue = VecDeque::new();
        if let Some(start) = algorithm.start() {
            queue.push_back((
                start,
                Vec::new(),
                problem.start_runs(),
                automaton.ends.initial(start),
            ));
        }
        while let Some((state, word, mut runs, weight)) = queue.pop_front() {
            if memories[state.index()].eve.is_some() {
                continue;
            }
            runs::lower(&mut runs, weight);
            for step in automaton.machine.from(state) {
                let further = problem.plain_part().advance(&runs, step.letter);
                let longer = [&word[..], &[step.letter]].concat();
                queue.push_back((step.to, longer, further, step.weight));
            }
            memories[state.index()] = StateMeaning { eve: algorithm.image(state), word, runs };
        }
        Some(Self { automaton: automaton.clone(), memories })
    }

    /// The part of the determinizer that a play has met.
    pub fn met(source: &Automaton, trace: &Trace) -> Self {
        let met = trace.met();
        let mut machine = Machine::rooted();
        let end = StateId::new(met.windows.len());
        let mut memories: Vec<_> = met
            .windows
            .iter()
            .map(|window| StateMeaning { runs: window.to_vec(), ..StateMeaning::default() })
            .collect();
        for (at, window) in met.windows.iter().enumerate() {
            let leaving = met.steps.iter().filter(|&&(from, ..)| from == at);
            let mut steps: Vec<_> = leaving
                .map(|&(_, letter, weight, to)| Step { letter, to: StateId::new(to), weight })
                .collect();
            steps.sort_unstable();
            for step in steps.iter().filter(|step| step.to.index() > at) {
                if memories[step.to.index()].word.is_empty() {
                    memories[step.to.index()].word =
                        [&memories[at].word[..], &[step.letter]].concat();
                }
            }

            // A final weight is known before Adam stops there.
            let plain: Vec<_> = window
                .iter()
                .copied()
                .filter(|run| run.state.index() < source.machine.len())
                .collect();
            let is_due =
                source.markers().end && steps.iter().all(|step| step.letter != source.end_marker());
            if is_due && let Some(weight) = source.best_ending(&plain) {
                steps.push(Step { letter: source.end_marker(), to: end, weight });
            }
            machine.push_state(source.useful_part().best_accepting(window) == Some(0), steps);
        }
        machine.push_state(true, []);
        Self::new(source, machine, Names::numbered("w", 0..memories.len()), &memories)
    }

    /// The states that `play` has passed, unless Eve has left the strategy.
    pub fn path(&self, play: &Play) -> Option<Vec<StateId>> {
        let strategy = &self.automaton;
        let answers = with_line!(play, line => answers(line, play.game().automaton()?));
        let mut here = *strategy.initial().first()?;
        let mut path = vec![here];
        for (letter, weight) in answers {
            if letter == strategy.end_marker() {
                continue;
            }
            let steps = strategy.machine.on(here, letter);
            if let Some(step) = steps.iter().find(|step| step.weight == weight) {
                here = step.to;
                path.push(here);
            } else if letter != strategy.begin_marker() || strategy.ends.initial(here) != weight {
                return None;
            }
        }

        let is_in_step =
            play.view().eve.is_none_or(|eve| self.memories[here.index()].eve == Some(eve));
        is_in_step.then_some(path)
    }
}
