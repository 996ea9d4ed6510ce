//! A game that is ready to be played: its kind, its subject and its bound.

use std::sync::Arc;

use super::common::{Arrows, FromSubject, Judged, LARGEST_BOUND, Rules, Subject, Voice};
use super::list::{GameKind, Positions, with_game};
use crate::automaton::{Automaton, Ratio, RatioError, Unit, Weight};
use crate::budget::{Budget, Exhausted};
use crate::solve::{Algorithm, Answer};

impl GameKind {
    pub(super) fn is_played_on(self, subject: &Subject) -> bool {
        with_game!(self, P => <P as Rules>::PlayedOn::of(subject).is_some())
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
    /// A ratio in another game than the regret game.
    #[error("only the regret game is played at a ratio")]
    NoRatio,
    /// A ratio that has no meaning for the automaton.
    #[error(transparent)]
    Ratio(#[from] RatioError),
    /// A ratio whose terms, times the weights, could overflow a sum.
    #[error("this ratio's terms are too large for these weights")]
    RatioTooFine,
    /// An algorithm in another game than the regret game.
    #[error("only the regret game is played against an algorithm")]
    NoAlgorithm,
}

/// A game with its subject and its bound.
#[derive(Clone, Debug)]
pub struct Game {
    pub(super) subject: Subject,
    pub(super) kind: GameKind,
    pub(super) bound: Weight,
    pub(super) ratio: Ratio,
    pub(super) algorithm: Option<Algorithm>,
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
            return Err(match subject {
                Subject::Automaton(_) => GameError::NeedsArena,
                Subject::Arena(_) => GameError::NeedsAutomaton,
            });
        }
        if !(0..=LARGEST_BOUND).contains(&bound) {
            return Err(GameError::Bound);
        }
        Ok(Self { subject, kind, bound, ratio: Ratio::ONE, algorithm: None })
    }

    /// The regret game on an algorithm's problem, in which Eve has only the moves that it makes.
    pub fn against(algorithm: Algorithm, bound: Weight) -> Result<Self, GameError> {
        let problem = Subject::Automaton(algorithm.problem().clone());
        Ok(Self { algorithm: Some(algorithm), ..Self::new(problem, GameKind::Regret, bound)? })
    }

    /// The algorithm that Eve follows, if she is bound to one.
    pub fn algorithm(&self) -> Option<&Algorithm> {
        self.algorithm.as_ref()
    }

    /// The regret game at a ratio p/q. The bound, and Eve's energy, then count in q-ths.
    pub fn at_ratio(self, ratio: Ratio) -> Result<Self, GameError> {
        if ratio != Ratio::ONE {
            let takes_ratios = with_game!(self.kind, P => {
                P::start(self.played_on(), 0).at_ratio(Ratio::ONE).is_some()
            });
            let automaton = match self.automaton() {
                Some(automaton) if takes_ratios => automaton,
                _ => return Err(GameError::NoRatio),
            };
            automaton.check_for_ratios()?;
            let heaviest = automaton.heaviest().checked_mul(ratio.fraction().0);
            if heaviest.is_none_or(|heaviest| heaviest >= 1 << 40) {
                return Err(GameError::RatioTooFine);
            }
        }
        Ok(Self { ratio, ..self })
    }

    /// Whether the terms are the same but for the bound.
    pub(crate) fn has_rules_of(&self, other: &Self) -> bool {
        self.kind == other.kind && self.ratio == other.ratio && self.algorithm == other.algorithm
    }

    /// It is 1 unless the game is played at a ratio.
    pub fn ratio(&self) -> Ratio {
        self.ratio
    }

    /// What the bound counts in.
    pub(crate) fn unit(&self) -> Unit {
        self.ratio.divide(self.subject.unit())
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

    pub(crate) fn with_bound(&self, bound: Weight) -> Self {
        Self { bound: bound.clamp(0, LARGEST_BOUND), ..self.clone() }
    }

    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        self.subject.automaton().map(Arc::as_ref)
    }

    pub(crate) fn signed(&self, weight: Weight) -> Weight {
        self.subject.signed(weight)
    }

    pub(crate) fn voice(&self, arrows: Arrows) -> Voice<'_> {
        Voice {
            subject: &self.subject,
            bound: self.bound,
            ratio: self.ratio,
            algorithm: self.algorithm(),
            arrows,
        }
    }

    fn played_on<S: FromSubject>(&self) -> &Arc<S> {
        S::of(&self.subject).expect("a game is made only for a subject that suits it")
    }

    fn start_of<P: Rules>(&self) -> P {
        let mut start = P::start(self.played_on(), self.bound);
        if let Some(at_ratio) = start.clone().at_ratio(self.ratio) {
            start = at_ratio;
        }
        if let Some(algorithm) = self.algorithm()
            && let Some(following) = start.clone().against(algorithm)
        {
            start = following;
        }
        start
    }

    pub(crate) fn start(&self) -> Positions {
        with_game!(self.kind, P => vec![self.start_of::<P>()].into())
    }

    /// The least bound with which Eve wins from the start.
    pub(crate) fn least_bound(&self, budget: &Budget) -> Answer {
        with_game!(self.kind, P => self.start_of::<P>().least_bound(budget))
    }

    pub(crate) fn eve_wins(&self, budget: &Budget) -> Result<bool, Exhausted> {
        with_game!(self.kind, P => self.start_of::<P>().eve_wins(budget))
    }
}
