//! Adam's winning strategy as a tree.

use std::collections::VecDeque;

use super::advisor::Advisor;
use super::choosing::Style;
use super::history::{Play, with_line};
use crate::automaton::{LetterId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{Alike, Fact, Facts, Judged, Rules};
use crate::games::{Move, Said};

/// A branch that runs this long without repeating itself is left to be played.
pub(super) const LONGEST_STRETCH: usize = 400;

/// How Adam wins against every choice of Eve's.
///
/// ```
/// use maxplay::{AdamsStrategy, BranchEnd, Budget, Game, GameKind, Play, gallery};
///
/// let play = Play::new(Game::new(gallery::automaton("figure-3").unwrap(), GameKind::Regret, 0)?);
/// let strategy = AdamsStrategy::find(&play, 100, &Budget::default())?.unwrap();
/// let ends: Vec<_> = strategy.branches.iter().filter_map(|branch| branch.end.clone()).collect();
/// assert_eq!(ends, [BranchEnd::Won, BranchEnd::Won]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdamsStrategy {
    /// In preorder: each branch is followed by all that are beneath it.
    pub branches: Vec<Branch>,
}

/// One move of Eve's with Adam's answers to it, or his opening moves.
/// One output stands for all that have the same effect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// The position of the branch that it continues.
    pub parent: Option<usize>,
    /// The whole line, from the start of the game to the end of this branch.
    pub moves: Vec<Move>,
    /// `None` if other branches continue it.
    pub end: Option<BranchEnd>,
    /// Its own moves.
    pub(crate) said: Vec<(Player, Said)>,
    pub(crate) outcome: Option<Said>,
}

/// Why no branch continues this one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BranchEnd {
    /// The play is over.
    Won,
    /// The play has come round, at a cost to Eve.
    Loops(Lasso),
    /// The tree is full; the strategy goes on.
    Cut,
}

/// A stretch at the end of a play that Adam can repeat, at a cost to Eve each time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lasso {
    /// The letters before it; none on an arena.
    pub prefix: Vec<LetterId>,
    /// Its own letters; none on an arena.
    pub word: Vec<LetterId>,
    /// It starts after this round.
    pub round: usize,
    /// What Eve loses each time.
    pub loss: Weight,
}

impl Play {
    pub(crate) fn choices(&self) -> Vec<Alike> {
        with_line!(self, line => line.last().choices())
    }
    pub(crate) fn lasso(&self) -> Option<Lasso> {
        with_line!(self, line => line.returns().take(64).find_map(|stretch| {
            let loss = Facts::loss_around(stretch).filter(|&loss| loss > 0)?;
            let (mut prefix, word) = (line.word(), stretch.word());
            prefix.truncate(prefix.len() - word.len());
            Some(Lasso { prefix, word, round: stretch.first().view().round, loss })
        }))
    }
}

impl AdamsStrategy {
    /// Adam's strategy from the end of `play`, in at most about `size` branches.
    /// It is `None` unless he is proved to have one.
    pub fn find(play: &Play, size: usize, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        Self::find_with(&mut Advisor::with_style(Style::Brisk), play, size, budget)
    }

    pub(super) fn find_with(
        advisor: &mut Advisor,
        root: &Play,
        size: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        if advisor.advise(root, budget)?.winner != Some(Player::Adam) {
            return Ok(None);
        }
        let mut branches: Vec<Branch> = Vec::new();
        let mut queue = VecDeque::from([(None, root.clone(), Vec::new())]);
        while let Some((parent, mut play, mut said)) = queue.pop_front() {
            play.skip_formalities();
            let mut end = loop {
                let lasso = play.lasso().filter(|_| play.moves().len() > root.moves().len());
                if play.winner().is_some() {
                    break Some(BranchEnd::Won);
                } else if lasso.is_some() || play.turn() == Some(Player::Eve) {
                    break lasso.map(BranchEnd::Loops);
                }
                let best = advisor.advise(&play, budget)?.best;
                let Some(best) = best.filter(|_| said.len() < LONGEST_STRETCH) else {
                    break Some(BranchEnd::Cut);
                };
                said.push((Player::Adam, play.step(best).said()));
                let _ = play.push(best);
            };
            let own = (!said.is_empty() || end.is_some()).then_some(branches.len());
            let options = if end.is_none() { play.choices() } else { Vec::new() };
            if own.is_some()
                && !options.is_empty()
                && branches.len() + queue.len() + options.len() >= size
            {
                end = Some(BranchEnd::Cut);
            } else {
                for choice in options {
                    let mut next = play.clone();
                    let _ = next.push(choice.played);
                    queue.push_back((own, next, vec![(Player::Eve, choice.said)]));
                }
            }
            if own.is_some() {
                branches.push(Branch {
                    parent,
                    moves: play.moves().to_vec(),
                    end,
                    said,
                    outcome: play.outcome(),
                });
            }
        }
        Ok(Some(Self { branches: in_preorder(&branches) }))
    }
}

fn in_preorder(branches: &[Branch]) -> Vec<Branch> {
    let children =
        |of: Option<usize>| (0..branches.len()).rev().filter(move |&at| branches[at].parent == of);
    let (mut stack, mut ordered): (Vec<_>, Vec<_>) =
        (children(None).map(|at| (at, None)).collect(), Vec::new());
    while let Some((at, parent)) = stack.pop() {
        stack.extend(children(Some(at)).map(|child| (child, Some(ordered.len()))));
        ordered.push(Branch { parent, ..branches[at].clone() });
    }
    ordered
}
