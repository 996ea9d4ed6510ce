//! Adam's winning strategy as a tree.

use std::collections::VecDeque;

use crate::automaton::runs::{self, Run};
use crate::automaton::{LetterId, StateId, Weight};
use crate::budget::{Budget, Exhausted};
use crate::energy::Player;
use crate::games::common::{AlikeMoves, Fact, Facts, Judged, Line, Loss};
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
        match end {
            Some(end) => format!("{moves}. {end}"),
            None => format!("{moves}."),
        }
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
        let now = self.view();
        let then = other.view();
        if now.place() != then.place() {
            return false;
        }
        let (eve, adam) = self
            .game()
            .automaton()
            .map_or((1, 1), |automaton| self.game().ratio().factors(automaton));
        let lead = |view: &View<'_>, state| {
            runs::find(view.runs, state).map(|sum| adam * sum - eve * view.total)
        };
        let compare = |run: &Run| lead(&now, run.state).cmp(&lead(&then, run.state));
        if now.energy.is_some() {
            now.energy <= then.energy && then.runs.iter().all(|run| compare(run).is_ge())
        } else {
            now.runs.iter().chain(then.runs).all(|run| compare(run).is_eq())
        }
    }

    pub(crate) fn lasso(&self) -> Option<Lasso> {
        with_line!(self, line => Lasso::at_end_of(line))
    }
}

impl Lasso {
    /// The shortest stretch at the end of `line` that comes round at a cost to Eve.
    fn at_end_of<P: Facts>(line: Line<'_, P>) -> Option<Self> {
        for stretch in line.returns().take(64) {
            let Some(Loss { amount: loss, laggard }) = P::loss_around(stretch) else { continue };
            if loss > 0 {
                let word = stretch.word();
                let mut prefix = line.word();
                prefix.truncate(prefix.len() - word.len());
                return Some(Self {
                    prefix,
                    word,
                    round: stretch.first().view().round,
                    loss,
                    laggard,
                });
            }
        }
        None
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

        let mut tree = GrowingTree {
            advisor,
            budget,
            root_length: root.moves().len(),
            branches: Vec::new(),
            met: Vec::new(),
        };
        let mut queue =
            VecDeque::from([Shoot { parent: None, play: root.clone(), said: Vec::new() }]);
        while let Some(mut shoot) = queue.pop_front() {
            let mut end = tree.extend(&mut shoot)?;
            let Shoot { parent, play, said } = shoot;
            // If Eve moves first, the root has nothing to show, and her moves become the roots.
            let is_shown = !said.is_empty() || end.is_some();
            let number = is_shown.then_some(tree.branches.len());

            let choices = if end.is_none() { play.choices() } else { Vec::new() };
            let is_full = tree.branches.len() + queue.len() + choices.len() >= size;
            if is_shown && is_full && !choices.is_empty() {
                end = Some(BranchEnd::Cut);
            } else {
                for choice in choices {
                    let mut next = play.clone();
                    let _ = next.push(choice.played);
                    queue.push_back(Shoot {
                        parent: number,
                        play: next,
                        said: vec![(Player::Eve, choice.said)],
                    });
                }
            }

            if is_shown {
                let moves = play.moves().to_vec();
                tree.branches.push(Branch { parent, moves, end, said, outcome: play.outcome() });
            }
        }
        Ok(Some(Self { branches: in_preorder(&tree.branches) }))
    }
}

/// A branch to which Adam's moves have yet to be added.
struct Shoot {
    parent: Option<usize>,
    play: Play,
    said: Vec<(Player, Said)>,
}

struct GrowingTree<'a> {
    advisor: Advisor,
    budget: &'a Budget,
    /// The moves that were made before the tree begins.
    root_length: usize,
    branches: Vec<Branch>,
    /// The branches that a later one may join, each with the play at its first new round.
    met: Vec<(usize, Play)>,
}

impl GrowingTree<'_> {
    /// Adds Adam's moves until the branch ends. It is `None` if Eve's turn comes first.
    fn extend(&mut self, shoot: &mut Shoot) -> Result<Option<BranchEnd>, Exhausted> {
        let Shoot { parent, play, said } = shoot;
        play.skip_formalities();
        let mut may_join = true;
        loop {
            if play.winner().is_some() {
                return Ok(Some(BranchEnd::Won));
            }
            if play.moves().len() > self.root_length
                && let Some(lasso) = play.lasso()
            {
                return Ok(Some(BranchEnd::Loops(lasso)));
            }
            if may_join && play.view().begins_round() && !said.is_empty() {
                if let Some(at) = self.branch_to_join(play, *parent) {
                    return Ok(Some(BranchEnd::Joins(at)));
                }
                self.met.push((self.branches.len(), play.clone()));
                may_join = false;
            }
            if play.turn() == Some(Player::Eve) {
                return Ok(None);
            }

            match self.advisor.advise(play, self.budget)?.best {
                Some(best) if said.len() < LONGEST_STRETCH => {
                    said.push((Player::Adam, play.step(best).said()));
                    let _ = play.push(best);
                }
                _ => return Ok(Some(BranchEnd::Cut)),
            }
        }
    }

    fn branch_to_join(&self, play: &Play, parent: Option<usize>) -> Option<usize> {
        let serves = |(at, then): &&(usize, Play)| {
            play.is_no_better_than(then) && !leads_to(&self.branches, *at, parent)
        };
        self.met.iter().find(serves).map(|&(at, _)| at)
    }
}

/// Whether the strategy can get from one branch to the other. A join must not close a circle.
fn leads_to(branches: &[Branch], from: usize, to: Option<usize>) -> bool {
    let mut stack = vec![from];
    let mut seen = vec![false; branches.len()];
    while let Some(at) = stack.pop() {
        if !seen[at] {
            seen[at] = true;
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
    let mut stack = Vec::from_iter(children(None));
    let mut order = Vec::new();
    let mut places = vec![0; branches.len()];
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
