//! Finds proofs of verdicts. `verify/proof` says what a proof is.

mod arena;
pub(crate) mod argument;
pub(crate) mod claims;
pub(crate) mod credits;
mod delay;
mod itinerary;
mod merge;
mod pursuit;
pub(crate) mod ratios;
mod runs;
mod table;

use self::arena::SolvedArena;
use self::argument::{Defeat, contest_of};
use crate::automaton::{Automaton, LimitError, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::{Game, GameKind, Subject};
use crate::play::Play;
use crate::solve::{
    Algorithm, Answer, Determinized, Least, RatioAnswer, Target, find_determinizer,
};
use crate::verify::proof::{Contest, Defence, Flaw, Rejection, SubjectRef, Theorem};

/// Claims about one automaton or arena, each with evidence that can be checked step by step.
///
/// ```
/// use maxplay::{Budget, Game, GameKind, Proof, gallery};
///
/// let (figure, budget) = (gallery::subject("figure-3").unwrap(), Budget::default());
/// let game = Game::new(figure.clone(), GameKind::Regret, 0)?;
/// let text = Proof::of_winner(&game, &budget)?.to_ron()?;
/// let checked = Proof::check(&figure, &text, &budget)?;
/// assert_eq!(checked.claims(), ["Adam wins the regret game with r = 0."]);
/// assert!(Proof::check(&figure, &text.replace("bound: 0", "bound: 1"), &budget).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) subject: Subject,
    pub(crate) theorems: Vec<Theorem>,
}

/// Why there is no proof, or why one is not accepted.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The budget ran out.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    /// A step does not hold.
    #[error("{0}")]
    Flawed(Flaw),
    /// The text is no proof file.
    #[error(transparent)]
    Unreadable(#[from] crate::format::FormatError),
    /// A file could not hold the proof.
    #[error("the proof is larger than a proof file may be")]
    TooLarge,
    /// The search ended without one, or the game has no kind of proof.
    #[error("no proof was found")]
    NotFound,
}

impl From<Rejection> for ProofError {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Flawed(flaw) => Self::Flawed(flaw),
            Rejection::Undecided(cause) => Self::Exhausted(cause),
        }
    }
}

impl From<LimitError> for ProofError {
    fn from(_: LimitError) -> Self {
        Self::TooLarge
    }
}

impl Subject {
    pub(crate) fn borrowed(&self) -> SubjectRef<'_> {
        match self {
            Self::Automaton(automaton) => SubjectRef::Automaton(automaton),
            Self::Arena(arena) => SubjectRef::Arena(arena),
        }
    }
}

impl Proof {
    /// Decides the game with its bound, and proves the answer.
    pub fn of_winner(game: &Game, budget: &Budget) -> Result<Self, ProofError> {
        let winner = if game.eve_wins(budget)? { Player::Eve } else { Player::Adam };
        Ok(Self::of(game.subject(), vec![win(game, winner, budget)?]))
    }

    /// Finds the least bound of the game, and proves that it is the least or that there is none.
    pub fn of_least_bound(game: &Game, budget: &Budget) -> Result<Self, ProofError> {
        Ok(Self::of(game.subject(), least(game, &game.least_bound(budget), budget)?))
    }

    /// Proves those of the two answers that are exact or unbounded: the competitive ratio of
    /// `problem`, and then its strict ratio.
    ///
    /// ```
    /// use maxplay::{Budget, Proof, competitive_ratio, gallery, strict_ratio};
    ///
    /// let (skiing, budget) = (gallery::automaton("ski-rental").unwrap(), Budget::default());
    /// let answers = [competitive_ratio(&skiing, &budget)?, strict_ratio(&skiing, &budget)?];
    /// let text = Proof::of_ratios(&skiing, &answers, &budget)?.to_ron()?;
    /// let claims = Proof::check(&skiing.into(), &text, &budget)?.claims();
    /// assert!(claims.last().unwrap().starts_with("The strict ratio is at least 7/4"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_ratios(
        problem: &Automaton,
        answers: &[RatioAnswer; 2],
        budget: &Budget,
    ) -> Result<Self, ProofError> {
        let theorems = ratios::of_problem(problem, answers, budget)?;
        let causes = answers.iter().filter_map(|answer| answer.exhausted);
        Ok(Self::of(&problem.clone().into(), at_least_one(theorems, causes)?))
    }

    /// The same for the answers of [`Algorithm::ratios`]. The proof holds the algorithm.
    pub fn of_algorithm(
        algorithm: &Algorithm,
        answers: &[RatioAnswer; 2],
        budget: &Budget,
    ) -> Result<Self, ProofError> {
        let theorems = ratios::of_algorithm(algorithm, answers, budget)?;
        let causes = answers.iter().filter_map(|answer| answer.exhausted);
        let subject = Subject::Automaton(algorithm.problem().clone());
        Ok(Self::of(&subject, at_least_one(theorems, causes)?))
    }

    /// The algorithm that its claims are about, if there is one.
    pub fn algorithm(&self) -> Option<&Automaton> {
        self.theorems.iter().find_map(|theorem| match theorem {
            Theorem::AlgorithmKeeps(algorithm, ..) | Theorem::AlgorithmFails(algorithm, ..) => {
                Some(&**algorithm)
            }
            _ => None,
        })
    }

    pub(crate) fn of(subject: &Subject, theorems: Vec<Theorem>) -> Self {
        Self { subject: subject.clone(), theorems }
    }

    /// What it proves, in a sentence for each claim.
    pub fn claims(&self) -> Vec<String> {
        self.theorems.iter().map(|theorem| claims::sentence(&self.subject, theorem)).collect()
    }
}

/// That `winner` wins the game with its bound.
pub(crate) fn win(game: &Game, winner: Player, budget: &Budget) -> Result<Theorem, ProofError> {
    match winner {
        Player::Adam => Ok(Defeat::find(&Play::new(game.clone()), budget)?.into_theorem()),
        Player::Eve => {
            Ok(Theorem::EveWins(contest_of(game)?, game.bound(), defence(game, budget)?))
        }
    }
}

/// How Eve wins the game with its bound.
fn defence(game: &Game, budget: &Budget) -> Result<Defence, ProofError> {
    let bound = game.bound();
    let automaton = match game.subject().borrowed() {
        SubjectRef::Automaton(automaton) => automaton,
        SubjectRef::Arena(arena) => {
            let solved = SolvedArena::new(arena, Some(bound), budget)?;
            return Ok(Defence::Table(solved.eves_win(arena.start(), budget)?));
        }
    };
    let target = match contest_of(game)? {
        Contest::Regret(ratio) => Target::RegretAt(ratio, bound),
        Contest::Delay => Target::Delay(bound),
        Contest::Joker | Contest::Energy(_) => {
            let table = table::for_joker_game(automaton, bound, budget)?;
            return Ok(Defence::Table(table.ok_or(ProofError::NotFound)?));
        }
    };
    match find_determinizer(automaton, target, budget)? {
        Determinized::Found(found) => Ok(Defence::Determinizer(found)),
        _ => Err(ProofError::NotFound),
    }
}

/// That `answer` is the least bound of the game.
pub(crate) fn least(
    game: &Game,
    answer: &Answer,
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    if let Some(refutation) = answer.refutation() {
        return Ok(vec![Theorem::NotDeterminizable(refutation.word())]);
    }
    let adams_win = |game: Game, bound: Option<Weight>| -> Result<Theorem, ProofError> {
        let contest = contest_of(&game)?;
        let found = argument::strategy(&Play::new(game), bound, budget)?;
        Ok(Theorem::AdamWins(contest, bound, found.ok_or(ProofError::NotFound)?))
    };
    match answer.least {
        Least::Exact(bound) => {
            let mut theorems = vec![win(&game.with_bound(bound), Player::Eve, budget)?];
            if bound > 0 {
                theorems.push(adams_win(game.with_bound(bound - 1), Some(bound - 1))?);
            }
            Ok(theorems)
        }
        Least::Unbounded if game.kind() != GameKind::Delay => {
            Ok(vec![adams_win(game.clone(), None)?])
        }
        _ => Err(answer.exhausted.map_or(ProofError::NotFound, ProofError::from)),
    }
}

/// A file must make a claim, so there is none if every answer is unknown.
pub(crate) fn at_least_one(
    theorems: Vec<Theorem>,
    mut causes: impl Iterator<Item = Exhausted>,
) -> Result<Vec<Theorem>, ProofError> {
    if theorems.is_empty() {
        return Err(causes.next().map_or(ProofError::NotFound, ProofError::from));
    }
    Ok(theorems)
}
