//! The word and the runs that a result shows.

use super::line::{Line, Played};
use super::narration::Exhibit;
use super::rules::{Move, Rules, Stage};
use super::voice::{Arrows, Fact, Voice};
use super::words::shortest_ending;
use crate::automaton::{Automaton, LetterId, StateId, Transition, Weight};
use crate::energy::Player;

/// A run, in the automaton's own signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walk {
    pub start: StateId,
    pub transitions: Vec<Transition>,
    /// The rounds before it began, if it began in the round of a joker.
    pub joker: Option<usize>,
    /// Its initial weight and, once it has ended, its final one, where the automaton has such weights.
    pub first: Option<Weight>,
    pub last: Option<Weight>,
}

impl Walk {
    fn starting(automaton: &Automaton, start: StateId) -> Self {
        let first = if automaton.markers().begin { automaton.initial_weight(start) } else { None };
        Self { start, transitions: Vec::new(), joker: None, first, last: None }
    }

    /// With its final weight, if it has one.
    pub fn ended(mut self, automaton: &Automaton) -> Self {
        if automaton.markers().end {
            self.last = automaton.final_weight(self.end());
        }
        self
    }

    /// A player's run. Adam's begins anew at each joker.
    pub fn of<P: Rules>(player: Player, line: Line<'_, P>, automaton: &Automaton) -> Option<Self> {
        let mut walk: Option<Self> = None;
        let steps = line.steps().map(|(before, played)| Played::at(before, played));
        for step in steps.filter(|step| step.player == Some(player)) {
            if let Move::Start(start) = step.played {
                walk = Some(Self::starting(automaton, start));
            }
            let Some(taken) = step.transition(automaton) else { continue };
            if let Move::Joker(_) = step.played {
                walk = Some(Self {
                    start: taken.from,
                    transitions: vec![taken],
                    joker: Some(step.round),
                    first: None,
                    last: None,
                });
            } else if let Some(walk) = &mut walk {
                walk.transitions.push(taken);
            }
        }

        let has_stopped = line.moves.last() == Some(&Move::Stop);
        if has_stopped { Some(walk?.ended(automaton)) } else { walk }
    }

    pub fn best(automaton: &Automaton, word: &[LetterId]) -> Option<Self> {
        let best = automaton.best_run(word)?;
        Some(Self::along(automaton, best.start, best.transitions))
    }

    /// A whole run, with its initial and its final weight.
    pub fn along(automaton: &Automaton, start: StateId, transitions: Vec<Transition>) -> Self {
        Self { transitions, ..Self::starting(automaton, start) }.ended(automaton)
    }

    /// The part before a joker that came after `rounds`, and the part from that joker's round on.
    pub fn split_at_joker(self, rounds: usize) -> (Self, Self) {
        let (earlier, later) = self.transitions.split_at(rounds);
        let before = Self { transitions: earlier.to_vec(), last: None, ..self };
        let since = Self {
            start: before.end(),
            transitions: later.to_vec(),
            joker: Some(rounds),
            first: None,
            last: self.last,
        };
        (before, since)
    }

    pub fn end(&self) -> StateId {
        self.transitions.last().map_or(self.start, |last| last.to)
    }

    pub fn weights(&self) -> impl Iterator<Item = Weight> {
        self.first
            .into_iter()
            .chain(self.transitions.iter().map(|step| step.weight))
            .chain(self.last)
    }

    pub fn sum(&self) -> Weight {
        self.weights().sum()
    }
}

/// Eve's answers so far: each letter or marker with what it added to her total.
pub fn answers<P: Rules>(line: Line<'_, P>, automaton: &Automaton) -> Vec<(LetterId, Weight)> {
    let markers = automaton.markers();
    let answer = |(ends, played): (&[P], &Move)| {
        let before = ends[0].view();
        let after = ends[1].view();
        let ends_well = after.eve.is_none_or(|eve| automaton.is_accepting(eve));
        let letter = match (before.stage, played) {
            (Stage::Start(Player::Eve), _) if markers.begin => automaton.begin_marker(),
            (_, Move::Stop) if markers.end && ends_well => automaton.end_marker(),
            _ => before.unanswered()?,
        };
        Some((letter, after.total - before.total))
    };
    line.positions.windows(2).zip(line.moves).filter_map(answer).collect()
}

/// `word` and its shortest ending.
pub fn finished(automaton: &Automaton, word: &[LetterId]) -> Vec<LetterId> {
    let machine = automaton.plain_part();
    let runs = machine.advance_word(&machine.start_runs(), word);
    [word, &shortest_ending(machine, &runs)].concat()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The word so far, and the accepted word that Adam can make of it, if he may.
    Word {
        played: Vec<LetterId>,
        finished: Vec<LetterId>,
    },
    Run(Player, Walk),
    /// Eve's run up to Adam's last joker, which no longer counts toward the energy.
    BeforeJoker(Walk),
    /// A best run on the finished word.
    BestRun(Walk),
}

impl Evidence {
    pub fn exhibit(self) -> Exhibit {
        let label = match self {
            Self::Word { .. } => "Word",
            Self::Run(Player::Eve, _) => "Eve's run",
            Self::Run(Player::Adam, _) => "Adam's run",
            Self::BeforeJoker(_) => "Earlier",
            Self::BestRun(_) => "Best run",
        };
        Exhibit { label, fact: self.said() }
    }
}

impl Fact for Evidence {
    fn words(&self, voice: &Voice<'_>) -> String {
        match self {
            Self::Word { played, finished } if played == finished => voice.word(played),
            Self::Word { played, finished } => {
                format!("{}, which Adam can finish as {}", voice.word(played), voice.word(finished))
            }
            Self::Run(player, walk @ Walk { joker: Some(before), .. }) => {
                let whose = if *player == Player::Adam { "his" } else { "the" };
                format!("{}, from {whose} joker in round {}", voice.walk(walk), before + 1)
            }
            Self::Run(_, walk) | Self::BestRun(walk) => voice.walk(walk),
            Self::BeforeJoker(walk) => {
                format!("Eve went {}, which counts no more after the joker", voice.walk(walk))
            }
        }
    }
}

impl Voice<'_> {
    /// A run with its sum.
    fn walk(&self, walk: &Walk) -> String {
        let ends = (walk.first.is_some(), walk.last.is_some());
        format!("{} = {}", self.run(walk.start, &walk.transitions, ends), self.number(walk.sum()))
    }
    pub fn run(&self, start: StateId, transitions: &[Transition], ends: (bool, bool)) -> String {
        let arrow = if self.arrows == Arrows::Drawn { ("─", "→") } else { ("--", "-->") };
        match self.subject.automaton() {
            Some(automaton) => automaton.spell_run(start, transitions, ends, arrow),
            None => String::new(),
        }
    }
}
