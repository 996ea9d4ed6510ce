//! Finds proofs of verdicts. `verify/proof` says what a proof is.

mod arena;
pub(crate) mod argument;
pub(crate) mod credits;
mod delay;
mod merge;
mod pursuit;
mod runs;
mod table;

use self::arena::SolvedArena;
use self::argument::{Defeat, contest_of};
use crate::automaton::{LimitError, Ratio};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::{Game, GameKind, Subject};
use crate::play::Play;
use crate::solve::{Answer, Determinized, Least, Target, find_determinizer};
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

    pub(crate) fn of(subject: &Subject, theorems: Vec<Theorem>) -> Self {
        Self { subject: subject.clone(), theorems }
    }

    /// What it proves, in a sentence for each claim.
    pub fn claims(&self) -> Vec<String> {
        self.theorems.iter().map(|theorem| claim(&self.subject, theorem)).collect()
    }
}

pub(crate) fn claim(subject: &Subject, theorem: &Theorem) -> String {
    let (player, contest, bound) = match *theorem {
        Theorem::AdamWins(contest, bound, _) => ("Adam", contest, bound),
        Theorem::EveWins(contest, bound, _) => ("Eve", contest, Some(bound)),
        Theorem::NotDeterminizable(_) => {
            return "The automaton is not determinizable, so Adam wins the delay game with every k.".into();
        }
    };
    let (game, symbol, unit) = match contest {
        Contest::Regret(ratio) if ratio == Ratio::ONE => {
            ("regret game".into(), "r", subject.unit())
        }
        Contest::Regret(ratio) => {
            (format!("regret game at ratio {ratio}"), "r", ratio.divide(subject.unit()))
        }
        Contest::Joker => ("Joker game".into(), "c", subject.unit()),
        Contest::Delay => ("delay game".into(), "k", subject.unit()),
        Contest::Energy(start) => {
            (format!("energy game from {}", subject.label(start)), "c", subject.unit())
        }
    };
    let bound =
        bound.map_or(format!("every {symbol}"), |bound| format!("{symbol} = {}", unit.show(bound)));
    format!("{player} wins the {game} with {bound}.")
}

/// That `winner` wins the game with its bound.
pub(crate) fn win(game: &Game, winner: Player, budget: &Budget) -> Result<Theorem, ProofError> {
    if winner == Player::Adam {
        return Ok(Defeat::find(&Play::new(game.clone()), budget)?.into_theorem());
    }
    let (contest, bound) = (contest_of(game)?, game.bound());
    let determinizer = |automaton, target| match find_determinizer(automaton, target, budget)? {
        Determinized::Found(found) => Ok(Defence::Determinizer(found)),
        _ => Err(ProofError::NotFound),
    };
    let defence = match (game.subject().borrowed(), contest) {
        (SubjectRef::Arena(arena), _) => Defence::Table(
            SolvedArena::new(arena, Some(bound), budget)?.eves_win(arena.start(), budget)?,
        ),
        (SubjectRef::Automaton(automaton), Contest::Regret(ratio)) => {
            determinizer(automaton, Target::RegretAt(ratio, bound))?
        }
        (SubjectRef::Automaton(automaton), Contest::Delay) => {
            determinizer(automaton, Target::Delay(bound))?
        }
        (SubjectRef::Automaton(automaton), _) => Defence::Table(
            table::for_joker_game(automaton, bound, budget)?.ok_or(ProofError::NotFound)?,
        ),
    };
    Ok(Theorem::EveWins(contest, bound, defence))
}

/// That `answer` is the least bound of the game.
pub(crate) fn least(
    game: &Game,
    answer: &Answer,
    budget: &Budget,
) -> Result<Vec<Theorem>, ProofError> {
    match (answer.least, answer.refutation()) {
        (_, Some(refutation)) => Ok(vec![Theorem::NotDeterminizable(refutation.word())]),
        (Least::Exact(bound), _) => {
            let mut theorems = vec![win(&game.with_bound(bound), Player::Eve, budget)?];
            if bound > 0 {
                let (below, contest) = (Play::new(game.with_bound(bound - 1)), contest_of(game)?);
                let found = argument::strategy(&below, Some(bound - 1), budget)?;
                theorems.push(Theorem::AdamWins(
                    contest,
                    Some(bound - 1),
                    found.ok_or(ProofError::NotFound)?,
                ));
            }
            Ok(theorems)
        }
        (Least::Unbounded, _) if game.kind() != GameKind::Delay => {
            let found = argument::strategy(&Play::new(game.clone()), None, budget)?;
            Ok(vec![Theorem::AdamWins(contest_of(game)?, None, found.ok_or(ProofError::NotFound)?)])
        }
        _ => Err(answer.exhausted.map_or(ProofError::NotFound, ProofError::from)),
    }
}
