//! Adam's winning strategy as a tree.

use std::collections::VecDeque;

use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{AlikeMoves, Fact, Facts, Judged, Loss, Rules};
use crate::games::{Arrows, Game, Move, Said, View, Voice};
use crate::play::computer::advisor::Advisor;
use crate::play::computer::choosing::Style;
use crate::play::history::{Play, with_line};

/// A branch that runs this long without repeating itself is left to be played.
pub(super) const LONGEST_STRETCH: usize = 400;

/// How the computer's Adam answers each choice of Eve's.
///
/// A branch ends at its first loop, and does not follow what Eve could do after going round it. So
/// the tree shows the plays, and [`Proof`](crate::Proof) is what shows that he wins them all.
///
/// ```
/// use maxplay::{AdamsStrategy, BranchEnd, Budget, Game, GameKind, Play, gallery};
///
/// let play = Play::new(Game::new(gallery::automaton("figure-3").unwrap(), GameKind::Regret, 0)?);
/// let strategy = AdamsStrategy::find(&play, 100, &Budget::default())?.unwrap();
/// let ends: Vec<_> = strategy.branches.iter().filter_map(|branch| branch.end.clone()).collect();
/// assert_eq!(ends, [BranchEnd::Won, BranchEnd::Won]);
/// assert_eq!(strategy.branches[0].describe(play.game()), "Adam: a.");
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

impl Branch {
    /// Its own moves and how it ends, in words. `game` is the one that it was found for.
    pub fn describe(&self, game: &Game) -> String {
        let voice = game.voice(Arrows::Ascii);
        let moves =
            self.said.iter().map(|(player, played)| format!("{player}: {}", played.words(&voice)));
        let end = match &self.end {
            Some(BranchEnd::Won) => self.outcome.as_ref().map(|outcome| outcome.words(&voice)),
            Some(BranchEnd::Loops(lasso)) => Some(lasso.words(&voice)),
            Some(BranchEnd::Joins(at)) => Some(format!("Adam goes on as in branch {at}.")),
            Some(BranchEnd::Cut) => Some("The strategy goes on, and is cut here.".into()),
            None => None,
        };
        let moves = moves.collect::<Vec<_>>().join(", ");
        end.into_iter().fold(moves + ".", |text, end| format!("{text} {end}"))
    }
}

/// Why no branch continues this one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BranchEnd {
    /// The play is over.
    Won,
    /// The play has come round, at a cost to Eve.
    Loops(Lasso),
    /// Eve stands no better than she did before Adam's moves in the branch at this position, so he
    /// goes on as he does there.
    Joins(usize),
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
    /// The state of the run that she loses it to, if that run is not yet the best.
    pub(crate) laggard: Option<StateId>,
}

impl Play {
    pub(crate) fn choices(&self) -> Vec<AlikeMoves> {
        with_line!(self, line => line.last().choices())
    }
    /// Whether whatever wins for Adam from `other` wins from here too. Both begin a round.
    fn is_no_better_than(&self, other: &Self) -> bool {
        let (now, then) = (self.view(), other.view());
        let (eve, adam) = self
            .game()
            .automaton()
            .map_or((1, 1), |automaton| self.game().ratio().factors(automaton));
        let lead = |view: &View<'_>, state| {
            runs::find(view.runs, state).map(|sum| adam * sum - eve * view.total)
        };
        let compare = |run: &Run| lead(&now, run.state).cmp(&lead(&then, run.state));
        now.place() == then.place()
            && match now.energy {
                Some(_) => {
                    now.energy <= then.energy && then.runs.iter().all(|run| compare(run).is_ge())
                }
                None => now.runs.iter().chain(then.runs).all(|run| compare(run).is_eq()),
            }
    }

    pub(crate) fn lasso(&self) -> Option<Lasso> {
        with_line!(self, line => line.returns().take(64).find_map(|stretch| {
            let Loss { amount: loss, laggard } = Facts::loss_around(stretch).filter(|loss| loss.amount > 0)?;
            let (mut prefix, word) = (line.word(), stretch.word());
            prefix.truncate(prefix.len() - word.len());
            Some(Lasso { prefix, word, round: stretch.first().view().round, loss, laggard })
        }))
    }
}

impl Fact for Lasso {
    fn words(&self, voice: &Voice<'_>) -> String {
        let stretch =
            if self.word.is_empty() { "the last cycle".into() } else { voice.word(&self.word) };
        let laggard = self.laggard.map(|state| {
            format!(
                " She loses it to the run in {}, which has yet to catch up.",
                voice.state(state)
            )
        });
        format!(
            "Adam repeats {stretch}, and Eve loses {} each time.{}",
            voice.amount(self.loss),
            laggard.unwrap_or_default()
        )
    }
}

impl AdamsStrategy {
    /// Adam's strategy from the end of `root`, in at most about `size` branches.
    /// It is `None` unless he is proved to have one.
    pub fn find(root: &Play, size: usize, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        let mut advisor = Advisor::with_style(Style::Brisk);
        if advisor.advise(root, budget)?.winner != Some(Player::Adam) {
            return Ok(None);
        }
        let mut branches: Vec<Branch> = Vec::new();
        let mut met: Vec<(usize, Play)> = Vec::new();
        let mut queue = VecDeque::from([(None, root.clone(), Vec::new())]);
        while let Some((parent, mut play, mut said)) = queue.pop_front() {
            play.skip_formalities();
            let mut is_new = true;
            let mut end = loop {
                let lasso = play.lasso().filter(|_| play.moves().len() > root.moves().len());
                if play.winner().is_some() {
                    break Some(BranchEnd::Won);
                } else if let Some(lasso) = lasso {
                    break Some(BranchEnd::Loops(lasso));
                } else if play.view().begins_round()
                    && !said.is_empty()
                    && std::mem::take(&mut is_new)
                {
                    let serves = |(at, then): &&(usize, Play)| {
                        play.is_no_better_than(then) && !leads_to(&branches, *at, parent)
                    };
                    if let Some(&(at, _)) = met.iter().find(serves) {
                        break Some(BranchEnd::Joins(at));
                    }
                    met.push((branches.len(), play.clone()));
                }
                if play.turn() == Some(Player::Eve) {
                    break None;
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

/// Whether the strategy can get from one branch to the other. A join must not close a circle.
fn leads_to(branches: &[Branch], from: usize, to: Option<usize>) -> bool {
    let (mut stack, mut seen) = (vec![from], vec![false; branches.len()]);
    while let Some(at) = stack.pop() {
        if !std::mem::replace(&mut seen[at], true) {
            stack.extend((at..branches.len()).filter(|&child| branches[child].parent == Some(at)));
            if let Some(BranchEnd::Joins(next)) = branches[at].end {
                stack.push(next);
            }
        }
    }
    to.is_some_and(|to| seen[to])
}

fn in_preorder(branches: &[Branch]) -> Vec<Branch> {
    let children =
        |of: Option<usize>| (0..branches.len()).rev().filter(move |&at| branches[at].parent == of);
    let (mut stack, mut order, mut places) =
        (Vec::from_iter(children(None)), Vec::new(), vec![0; branches.len()]);
    while let Some(at) = stack.pop() {
        stack.extend(children(Some(at)));
        places[at] = order.len();
        order.push(at);
    }
    let moved = |at: usize| {
        let mut branch = Branch {
            parent: branches[at].parent.map(|parent| places[parent]),
            ..branches[at].clone()
        };
        if let Some(BranchEnd::Joins(next)) = &mut branch.end {
            *next = places[*next];
        }
        branch
    };
    order.into_iter().map(moved).collect()
}
