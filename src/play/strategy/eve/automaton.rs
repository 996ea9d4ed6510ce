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
        states.iter().for_each(|state| whole.push_state(false, state.steps.iter().copied()));
        let tag = |at: StateId| (states[at.index()].memory.eve.ok_or(at), states[at.index()].last);
        let (merged, members) = whole.merge_alike(tag, budget)?;
        let kept: Vec<_> = members.iter().map(|member| &states[member.index()]).collect();
        let (begin, end) = (StateId::new(kept.len()), StateId::new(kept.len() + 1));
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
                Some(own) if copies(&kept) == 1 => own.into(),
                Some(own) => format!("{own}@{}", copies(&kept[..=at])),
            }
        };
        let memories: Vec<_> = kept.iter().map(|state| state.memory.clone()).collect();
        Ok(Self::new(source, machine, name_each(&Vec::from_iter(0..kept.len()), name), &memories))
    }

    /// An algorithm as it was given, unless it is too large to look at.
    pub(super) fn of(algorithm: &Algorithm) -> Option<Self> {
        let (own, problem) = (algorithm.automaton(), algorithm.problem());
        let mut memories =
            vec![StateMeaning::default(); Some(own.states().len()).filter(|&n| n <= MOST_STATES)?];
        let start = algorithm
            .start()
            .map(|start| (start, Vec::new(), problem.start_runs(), own.ends.initial(start)));
        let mut queue = VecDeque::from_iter(start);
        while let Some((state, word, mut runs, weight)) = queue.pop_front() {
            if memories[state.index()].eve.is_none() {
                runs::lower(&mut runs, weight);
                queue.extend(own.machine.from(state).iter().map(|step| {
                    let further = problem.plain_part().advance(&runs, step.letter);
                    (step.to, [&word[..], &[step.letter]].concat(), further, step.weight)
                }));
                memories[state.index()] = StateMeaning { eve: algorithm.image(state), word, runs };
            }
        }
        Some(Self { automaton: own.clone(), memories })
    }

    /// The part of the determinizer that a play has met.
    pub fn met(source: &Automaton, trace: &Trace) -> Self {
        let (met, mut machine) = (trace.met(), Machine::rooted());
        let end = StateId::new(met.windows.len());
        let mut memories: Vec<_> = met
            .windows
            .iter()
            .map(|window| StateMeaning { runs: window.to_vec(), ..StateMeaning::default() })
            .collect();
        for (at, window) in met.windows.iter().enumerate() {
            let own = met.steps.iter().filter(|step| step.0 == at);
            let mut steps: Vec<_> = own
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
            let ending = source.best_ending(&plain).filter(|_| is_due);
            steps.extend(ending.map(|weight| Step {
                letter: source.end_marker(),
                to: end,
                weight,
            }));
            machine.push_state(source.useful_part().best_accepting(window) == Some(0), steps);
        }
        machine.push_state(true, []);
        Self::new(source, machine, Names::numbered("w", 0..memories.len()), &memories)
    }

    /// The states that `play` has passed, unless Eve has left the strategy.
    pub fn path(&self, play: &Play) -> Option<Vec<StateId>> {
        let (own, answers) =
            (&self.automaton, with_line!(play, line => answers(line, play.game().automaton()?)));
        let mut path = vec![*own.initial().first()?];
        for (letter, weight) in
            answers.into_iter().filter(|&(letter, _)| letter != own.end_marker())
        {
            let here = path[path.len() - 1];
            match own.machine.on(here, letter).iter().find(|step| step.weight == weight) {
                Some(step) => path.push(step.to),
                None if letter == own.begin_marker() && own.ends.initial(here) == weight => {}
                None => return None,
            }
        }
        play.view()
            .eve
            .is_none_or(|eve| self.memories[path[path.len() - 1].index()].eve == Some(eve))
            .then_some(path)
    }
}
