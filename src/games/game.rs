//! A game that is ready to be played: its kind, its subject and its bound.

use std::fmt::Display;
use std::sync::Arc;

use super::common::{About, Arrows, Board, Judged, LARGEST_BOUND, Rules, Subject, Voice, Wording};
use super::list::{GameKind, Positions, with_game};
use crate::automaton::{Automaton, Semiring, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::solve::{Answer, Pumping, Question};

impl GameKind {
    pub(crate) fn about(self) -> &'static About {
        with_game!(self, P => &P::ABOUT)
    }

    /// What a player is after, in one line.
    pub(crate) fn aim(self, player: Player, bound: impl Display) -> String {
        with_game!(self, P => P::aim(player, &bound))
    }

    /// The question on automata that its least bound answers.
    pub(crate) fn question(self) -> Option<Question> {
        with_game!(self, P => P::QUESTION)
    }

    fn is_played_on(self, subject: &Subject) -> bool {
        with_game!(self, P => <P as Rules>::Board::of(subject).is_some())
    }
}

impl Subject {
    /// The games that can be played on it, of which there is at least one.
    pub(crate) fn games(&self) -> Vec<GameKind> {
        GameKind::ALL.iter().copied().filter(|kind| kind.is_played_on(self)).collect()
    }

    /// The game `wanted` with bound 0 if it can be played here, and otherwise the first that can.
    pub(crate) fn game(&self, wanted: Option<GameKind>) -> Game {
        let kind = wanted.filter(|kind| kind.is_played_on(self)).unwrap_or_else(|| self.games()[0]);
        Game { subject: self.clone(), kind, bound: 0 }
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
    subject: Subject,
    kind: GameKind,
    bound: Weight,
}

impl Game {
    /// The bound is the regret, the credit or the delay.
    pub fn new(
        subject: impl Into<Subject>,
        kind: GameKind,
        bound: Weight,
    ) -> Result<Self, GameError> {
        let subject = subject.into();
        if !kind.is_played_on(&subject) {
            Err(match subject {
                Subject::Automaton(_) => GameError::NeedsArena,
                Subject::Arena(_) => GameError::NeedsAutomaton,
            })
        } else if !(0..=LARGEST_BOUND).contains(&bound) {
            Err(GameError::Bound)
        } else {
            Ok(Self { subject, kind, bound })
        }
    }

    /// What it is played on.
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    /// Which game it is.
    pub fn kind(&self) -> GameKind {
        self.kind
    }

    /// The regret, the credit or the delay.
    pub fn bound(&self) -> Weight {
        self.bound
    }

    pub(crate) fn about(&self) -> &'static About {
        self.kind.about()
    }

    pub(crate) fn with_bound(&self, bound: Weight) -> Self {
        Self { bound: bound.clamp(0, LARGEST_BOUND), ..self.clone() }
    }

    /// The next game that the subject offers.
    pub(crate) fn next_kind(&self) -> Self {
        let kinds = self.subject.games().into_iter().cycle();
        let kind = kinds.skip_while(|&kind| kind != self.kind).nth(1).unwrap_or(self.kind);
        Self { kind, ..self.clone() }
    }

    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        self.subject.automaton().map(Arc::as_ref)
    }

    pub(crate) fn signed(&self, weight: Weight) -> Weight {
        self.subject.signed(weight)
    }

    pub(crate) fn voice(&self, arrows: Arrows) -> Voice<'_> {
        Voice { subject: &self.subject, bound: self.bound, arrows }
    }

    fn board<B: Board>(&self) -> &Arc<B> {
        B::of(&self.subject).expect("a game is made only for a subject that suits it")
    }

    pub(crate) fn start(&self) -> Positions {
        with_game!(self.kind, P => vec![P::start(self.board(), self.bound)].into())
    }

    /// The least bound with which Eve wins from the start.
    pub(crate) fn least_bound(&self, budget: &Budget) -> Answer {
        with_game!(self.kind, P => P::least_bound(self.board(), budget))
    }

    pub(crate) fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted> {
        with_game!(self.kind, P => P::eve_wins(self.board(), self.bound, budget))
    }

    /// Words that beat every bound, if a short search finds some.
    pub(crate) fn refutation(&self, budget: &Budget) -> Option<Pumping> {
        with_game!(self.kind, P => P::refutation(self.board(), budget))
    }

    /// Such as "Regret game, r = 1".
    pub(crate) fn title(&self) -> String {
        format!("{} game, {} = {}", self.about().title, self.about().symbol, self.bound)
    }

    pub(crate) fn rules(&self) -> Vec<String> {
        let costs = self.automaton().filter(|automaton| automaton.semiring == Semiring::MinPlus).map(|_| {
            "In this automaton the weights are costs: the best run is the cheapest, and a run is ahead when it has paid less."
        });
        costs.into_iter().chain(self.about().rules.iter().copied()).map(String::from).collect()
    }
}
