//! The rules of the four games.

use std::sync::Arc;

use super::{Ending, Move, Phase, Position, Subject};
use crate::automaton::runs::{self, Run};
use crate::automaton::{Automaton, LetterId, Machine, StateId, Weight};
use crate::energy::{Arena, Edge};
use crate::solve::Question;

/// Bounds stay below this, and a total within a few times it, so that no sum overflows.
pub const LARGEST_BOUND: Weight = 1_000_000_000_000_000;
/// With more outputs than this, only those that make a difference are listed.
const MOST_OUTPUTS: Weight = 24;

/// Which game is played.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[non_exhaustive]
pub enum GameKind {
    /// Eve builds a run and must end near the word's value.
    Regret,
    /// Eve's run must keep up with a run that Adam builds and may restart.
    Joker,
    /// Eve outputs numbers, and must stay near a best run and end on its value.
    Delay,
    /// Eve must keep the energy at 0 or more on an arena.
    Energy,
}

impl GameKind {
    pub(crate) fn title(self) -> &'static str {
        ["Regret", "Joker", "Delay", "Energy"][self as usize]
    }

    /// The letter for the bound.
    pub(crate) fn symbol(self) -> char {
        ['r', 'c', 'k', 'c'][self as usize]
    }

    pub(crate) fn question(self) -> Option<Question> {
        [Some(Question::Regret), Some(Question::Joker), Some(Question::Delay), None][self as usize]
    }

    pub(crate) fn for_question(question: Question) -> Self {
        [Self::Joker, Self::Regret, Self::Delay][question as usize]
    }
}

/// A game that cannot be set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GameError {
    /// An energy game on an automaton.
    #[error("the energy game needs an arena; on an automaton, play regret, joker or delay")]
    NeedsArena,
    /// Another game on an arena.
    #[error("this game needs an automaton; on an arena, play the energy game")]
    NeedsAutomaton,
    /// A negative or enormous bound.
    #[error("the bound must lie between 0 and {LARGEST_BOUND}")]
    Bound,
}

/// A game with its subject and its bound.
#[derive(Clone, Debug)]
pub struct Game {
    pub(crate) subject: Subject,
    pub(crate) kind: GameKind,
    pub(crate) bound: Weight,
}

impl Game {
    /// The bound is the regret, the credit or the delay.
    pub fn new(
        subject: impl Into<Subject>,
        kind: GameKind,
        bound: Weight,
    ) -> Result<Self, GameError> {
        let subject = subject.into();
        if !subject.games().contains(&kind) {
            Err(if kind == GameKind::Energy {
                GameError::NeedsArena
            } else {
                GameError::NeedsAutomaton
            })
        } else if !(0..=LARGEST_BOUND).contains(&bound) {
            Err(GameError::Bound)
        } else {
            Ok(Self { subject, kind, bound })
        }
    }

    pub(crate) fn with_bound(&self, bound: Weight) -> Self {
        Self { bound: bound.clamp(0, LARGEST_BOUND), ..self.clone() }
    }

    /// The next game that the subject offers.
    pub(crate) fn next_kind(&self) -> Self {
        let kinds = self.subject.games().iter().cycle();
        let kind =
            kinds.skip_while(|&&kind| kind != self.kind).nth(1).copied().unwrap_or(self.kind);
        Self { kind, ..self.clone() }
    }

    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        self.subject.automaton().map(Arc::as_ref)
    }

    pub(crate) fn signed(&self, weight: Weight) -> Weight {
        self.automaton().map_or(weight, |automaton| automaton.signed(weight))
    }

    pub(crate) fn start(&self) -> Position {
        let blank = Position {
            phase: Phase::EveStarts,
            round: 0,
            eve: None,
            adam: None,
            total: 0,
            energy: self.bound,
            runs: Arc::default(),
            window: Arc::default(),
        };
        let machine = match &self.subject {
            Subject::Automaton(automaton) => automaton.useful_part(),
            Subject::Arena(arena) => {
                return Position {
                    phase: Phase::Vertex(arena.owner(arena.start)),
                    eve: Some(arena.start),
                    ..blank
                };
            }
        };
        let runs: Arc<[Run]> = machine.start_runs().into();
        match self.kind {
            _ if runs.is_empty() => Position { phase: Phase::Over(Ending::EmptyLanguage), ..blank },
            GameKind::Delay => {
                Position { phase: Phase::Letter, window: runs.clone(), runs, ..blank }
            }
            _ => Position { runs, ..blank },
        }
    }

    /// What Eve holds: her energy, or in the regret game how much more she may fall behind.
    pub(crate) fn holding(&self, position: &Position) -> Weight {
        match self.kind {
            GameKind::Joker | GameKind::Energy => position.energy,
            _ => self.bound + position.total - runs::range(&position.runs).1,
        }
    }

    pub(crate) fn moves(&self, position: &Position) -> Vec<Move> {
        let (eve, adam) = (position.eve.unwrap_or_default(), position.adam.unwrap_or_default());
        let machine = match &self.subject {
            _ if position.turn().is_none() => return Vec::new(),
            Subject::Automaton(automaton) => automaton.useful_part(),
            Subject::Arena(arena) => {
                return arena.edges(eve).iter().copied().map(Move::Follow).collect();
            }
        };
        let targets = |from, letter| machine.on(from, letter).iter().map(|step| step.to);
        match position.phase {
            Phase::Letter if self.kind == GameKind::Joker => {
                let tokens = [Run::new(eve, 0), Run::new(adam, 0)];
                machine.next_letters(&tokens).into_iter().map(Move::Letter).collect()
            }
            Phase::Letter => {
                let stop = machine.best_accepting(&position.runs).map(|_| Move::Stop);
                machine
                    .next_letters(&position.runs)
                    .into_iter()
                    .map(Move::Letter)
                    .chain(stop)
                    .collect()
            }
            Phase::Answer(letter) if self.kind == GameKind::Delay => {
                let outputs = self.outputs(&machine.advance(&position.window, letter));
                let mut outputs: Vec<_> =
                    outputs.into_iter().map(|output| self.signed(output)).collect();
                outputs.sort_unstable();
                outputs.into_iter().map(Move::Output).collect()
            }
            Phase::Answer(letter) => targets(eve, letter).map(Move::Take).collect(),
            Phase::Reply { letter, from, .. } => targets(adam, letter)
                .map(Move::Take)
                .chain(targets(from, letter).map(Move::Joker))
                .collect(),
            _ => machine.initial.iter().copied().map(Move::Start).collect(),
        }
    }

    /// Outputs that keep some of the `continued` runs: at least one for each set that can be kept.
    fn outputs(&self, continued: &[Run]) -> Vec<Weight> {
        let (k, (lowest, highest)) = (self.bound, runs::range(continued));
        let mut outputs: Vec<Weight> = if highest - lowest + 2 * k <= MOST_OUTPUTS {
            (lowest - k..=highest + k).collect()
        } else {
            let edges = continued
                .iter()
                .flat_map(|run| [-k - 1, -k, 0, k, k + 1].map(|by| run.weight() + by));
            edges.chain([lowest.midpoint(highest)]).collect()
        };
        outputs.sort_unstable();
        outputs.dedup();
        outputs.retain(|output| continued.iter().any(|run| (run.weight() - output).abs() <= k));
        outputs
    }

    pub(crate) fn allows(&self, position: &Position, candidate: Move) -> bool {
        match (candidate, position.phase) {
            (Move::Output(output), Phase::Answer(_)) => {
                self.kind == GameKind::Delay && output.unsigned_abs() <= 4 * LARGEST_BOUND as u64
            }
            _ => self.moves(position).contains(&candidate),
        }
    }

    /// The position after a move that the game allows.
    pub(crate) fn apply(&self, position: &Position, played: Move) -> Position {
        let mut next = position.clone();
        next.phase = match (&self.subject, played) {
            (Subject::Arena(arena), Move::Follow(edge)) => self.follow(arena, &mut next, edge),
            (Subject::Automaton(automaton), _) => {
                self.advance(automaton.useful_part(), &mut next, played)
            }
            (Subject::Arena(_), _) => position.phase,
        };
        next
    }

    fn follow(&self, arena: &Arena, next: &mut Position, edge: Edge) -> Phase {
        next.energy = if edge.reset { self.bound } else { next.energy } + edge.weight;
        (next.eve, next.round) = (Some(edge.to), next.round + 1);
        if next.energy < 0 {
            Phase::Over(Ending::Drained)
        } else {
            Phase::Vertex(arena.owner(edge.to))
        }
    }

    fn advance(&self, machine: &Machine, next: &mut Position, played: Move) -> Phase {
        let weight = |from: StateId, letter: LetterId, to: StateId| {
            machine.on(from, letter).iter().find(|step| step.to == to).map_or(0, |step| step.weight)
        };
        let (eve, adam) = (next.eve.unwrap_or_default(), next.adam.unwrap_or_default());
        match (next.phase, played) {
            (Phase::EveStarts, Move::Start(state)) => {
                next.eve = Some(state);
                if self.kind == GameKind::Joker { Phase::AdamStarts } else { Phase::Letter }
            }
            (_, Move::Start(state)) => {
                next.adam = Some(state);
                after_joker_round(machine, next)
            }
            (_, Move::Letter(letter)) if self.kind == GameKind::Delay => {
                let goes_on =
                    next.window.iter().any(|run| !machine.on(run.state, letter).is_empty());
                if goes_on { Phase::Answer(letter) } else { Phase::Over(Ending::Stuck(letter)) }
            }
            (_, Move::Letter(letter)) if machine.on(eve, letter).is_empty() => {
                Phase::Over(Ending::Stuck(letter))
            }
            (_, Move::Letter(letter)) => Phase::Answer(letter),
            (Phase::Answer(letter), Move::Take(to)) => {
                let gain = weight(eve, letter, to);
                (next.eve, next.total) = (Some(to), next.total + gain);
                next.runs = machine.advance(&next.runs, letter).into();
                if self.kind == GameKind::Joker {
                    return Phase::Reply { letter, from: eve, gain };
                }
                next.round += 1;
                Phase::Letter
            }
            (Phase::Answer(letter), Move::Output(output)) => {
                let output = self.signed(output);
                next.window =
                    slide_window(machine, &next.window, letter, output, self.bound).into();
                next.runs = machine.advance(&next.runs, letter).into();
                (next.total, next.round) = (next.total + output, next.round + 1);
                if next.window.is_empty() {
                    Phase::Over(Ending::EmptyWindow)
                } else {
                    Phase::Letter
                }
            }
            (Phase::Reply { letter, from, gain }, Move::Take(to) | Move::Joker(to)) => {
                let joker = played == Move::Joker(to);
                let (energy, source) = if joker { (self.bound, from) } else { (next.energy, adam) };
                next.energy = energy + gain - weight(source, letter, to);
                (next.adam, next.round) = (Some(to), next.round + 1);
                after_joker_round(machine, next)
            }
            (_, Move::Stop) => Phase::Over(self.on_stop(machine, next)),
            (phase, _) => phase,
        }
    }

    /// The ending if Adam stops on a word of the language.
    pub(super) fn on_stop(&self, machine: &Machine, position: &Position) -> Ending {
        let shortfall = machine.best_accepting(&position.runs).unwrap_or(0) - position.total;
        let on_time = |run: &Run| machine.accepts(run.state) && run.weight() == 0;
        match self.kind {
            GameKind::Delay if shortfall != 0 => Ending::WrongTotal,
            GameKind::Delay if position.window.iter().any(on_time) => Ending::Exact,
            GameKind::Delay => Ending::BestRunLost,
            _ if !position.eve.is_some_and(|eve| machine.accepts(eve)) => Ending::NotAccepting,
            _ if shortfall > self.bound => Ending::TooMuchRegret(shortfall),
            _ => Ending::WithinRegret(shortfall),
        }
    }
}

/// The window after a letter and an output.
pub(super) fn slide_window(
    machine: &Machine,
    window: &[Run],
    letter: LetterId,
    output: Weight,
    k: Weight,
) -> Vec<Run> {
    let mut next = machine.advance(window, letter);
    runs::lower(&mut next, output);
    next.retain(|run| run.weight().abs() <= k);
    next
}

fn after_joker_round(machine: &Machine, position: &Position) -> Phase {
    let (eve, adam) = (position.eve.unwrap_or_default(), position.adam.unwrap_or_default());
    if position.energy < 0 {
        Phase::Over(Ending::Drained)
    } else if machine.accepts(adam) && !machine.accepts(eve) {
        Phase::Over(Ending::NotAccepting)
    } else if machine.from(eve).is_empty() && machine.from(adam).is_empty() {
        Phase::Over(Ending::OutOfLetters)
    } else {
        Phase::Letter
    }
}
