//! Why Eve loses: Adam's winning strategy as a tree, and the loop that drains her.

use std::collections::VecDeque;

use super::cycles::Lasso;
use super::{Advisor, Game, GameKind, Move, Play};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Player};
use crate::solve::{Pumping, quick_refutation};

/// A branch that runs this long without repeating itself is left to be played.
const LONGEST_STRETCH: usize = 400;

/// One move of Eve's with Adam's answers to it.
#[derive(Clone, Debug)]
pub struct Branch {
    pub parent: Option<usize>,
    /// The lines of the tree that lead to it, and those that go on beneath it, in ASCII.
    pub lead: String,
    pub under: String,
    /// The whole line from the start of the game.
    pub moves: Vec<Move>,
    pub text: String,
    pub end: Option<BranchEnd>,
}

#[derive(Clone, Debug)]
pub enum BranchEnd {
    Won(String),
    Loops(Lasso),
    /// The tree is full; the strategy goes on.
    Cut,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    /// Parents come before their children, and siblings' subtrees do not mix.
    pub branches: Vec<Branch>,
    /// A loop that beats every bound, against Eve's best defence.
    pub lasso: Option<Lasso>,
    pub pumping: Option<Pumping>,
}

impl Explanation {
    /// Explains Adam's win from the end of `play` in at most about `size` branches.
    /// It is `None` if he cannot force one.
    pub fn new(
        play: &Play,
        size: usize,
        advisor: &mut Advisor,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let advice = advisor.advise(play, budget)?;
        if advice.winner != Some(Player::Adam) {
            return Ok(None);
        }
        let branches = grow_tree(play, size, advisor, budget)?;
        let lasso =
            if advice.shortfall == Some(INFINITE) { find_lasso(play, budget)? } else { None };
        let automaton = play.game.automaton().filter(|_| play.game.kind == GameKind::Delay);
        Ok(Some(Self {
            branches,
            lasso,
            pumping: automaton.and_then(|a| quick_refutation(a, budget)),
        }))
    }

    /// What holds for every bound, if anything is known to.
    pub fn summary(&self, game: &Game) -> Vec<String> {
        match (&self.lasso, &self.pumping, game.automaton()) {
            (_, Some(pumping), Some(automaton)) => [
                vec!["No delay suffices: the automaton is not determinizable.".into()],
                pumping.explain(automaton),
            ]
            .concat(),
            (Some(Lasso { prefix, word, loss, .. }), _, Some(automaton)) => vec![format!(
                "The loss grows without bound. Against Eve's best defence, Adam {}repeats the loop {}, which costs her {loss} each time.",
                if prefix.is_empty() {
                    "needs no prefix and ".into()
                } else {
                    format!("plays the prefix {} and ", automaton.quote(prefix))
                },
                automaton.quote(word),
            )],
            (Some(Lasso { round, loss, .. }), ..) => vec![format!(
                "The loss grows without bound. Against Eve's best defence, a cycle starts after {round} moves that costs her {loss} each time."
            )],
            _ => Vec::new(),
        }
    }
}

impl BranchEnd {
    pub fn tag(&self) -> &'static str {
        match self {
            Self::Won(_) => "Adam wins",
            Self::Loops(_) => "Adam loops",
            Self::Cut => "goes on",
        }
    }

    pub fn describe(&self, game: &Game) -> String {
        match self {
            Self::Won(outcome) => outcome.clone(),
            Self::Loops(Lasso { word, loss, .. }) => {
                let stretch =
                    game.automaton().map_or_else(|| "the last cycle".into(), |a| a.quote(word));
                format!("Adam repeats {stretch}, and Eve loses {loss} each time.")
            }
            Self::Cut => "The strategy goes on; this branch is not shown further.".into(),
        }
    }
}

/// Eve's moves, with outputs that have the same effect taken together.
fn choices(play: &Play) -> Vec<(Move, String)> {
    let (game, position) = (&play.game, play.position());
    let effect = |&candidate: &Move| {
        let next = game.apply(position, candidate);
        let exact = game
            .automaton()
            .and_then(|a| a.useful_part().best_accepting(&next.runs))
            .map(|value| value == next.total);
        (
            exact,
            next.window
                .iter()
                .map(|run| run.state)
                .filter(|_| exact != Some(false))
                .collect::<Vec<_>>(),
        )
    };
    let moves = play.legal_moves();
    let alike = moves.chunk_by(|a, b| game.kind == GameKind::Delay && effect(a) == effect(b));
    let choice = |group: &[Move]| match *group {
        [Move::Output(low), .., Move::Output(high)] => {
            let output = 0.clamp(low, high);
            let plainest = Move::Output(output);
            let text = format!("output {low}..{high}");
            // Where the line goes on, its later outputs follow from the one that was taken.
            let ends = effect(&plainest).0 == Some(false);
            (plainest, if ends { text } else { format!("{text} (say {output})") })
        }
        _ => (group[0], game.describe(position, group[0])),
    };
    alike.map(choice).collect()
}

fn grow_tree(
    root: &Play,
    size: usize,
    advisor: &mut Advisor,
    budget: &Budget,
) -> Result<Vec<Branch>, Exhausted> {
    let mut branches: Vec<Branch> = Vec::new();
    let mut queue = VecDeque::from([(None, root.clone(), Vec::new())]);
    while let Some((parent, mut play, mut said)) = queue.pop_front() {
        play.skip_formalities();
        let mut end = None;
        while end.is_none() {
            let lasso = play.lasso().filter(|_| play.moves().len() > root.moves().len());
            if let Some(outcome) = play.outcome() {
                end = Some(BranchEnd::Won(outcome));
            } else if let Some(lasso) = lasso {
                end = Some(BranchEnd::Loops(lasso));
            } else if play.turn() == Some(Player::Eve) {
                break;
            } else if let Some(best) =
                advisor.advise(&play, budget)?.best.filter(|_| said.len() < LONGEST_STRETCH)
            {
                said.push(format!("Adam: {}", play.game.describe(play.position(), best)));
                let _ = play.push(best);
            } else {
                end = Some(BranchEnd::Cut);
            }
        }
        let own = (!said.is_empty() || end.is_some()).then_some(branches.len());
        let options = if end.is_none() { choices(&play) } else { Vec::new() };
        if own.is_some()
            && !options.is_empty()
            && branches.len() + queue.len() + options.len() >= size
        {
            end = Some(BranchEnd::Cut);
        } else {
            for (choice, text) in options {
                let mut next = play.clone();
                let _ = next.push(choice);
                queue.push_back((own, next, vec![format!("Eve: {text}")]));
            }
        }
        if own.is_some() {
            let (lead, under) = Default::default();
            branches.push(Branch {
                parent,
                lead,
                under,
                moves: play.moves().to_vec(),
                text: said.join(", "),
                end,
            });
        }
    }
    Ok(in_preorder(branches))
}

/// Only a real choice forks the tree; a forced line stays in its column.
fn in_preorder(branches: Vec<Branch>) -> Vec<Branch> {
    let (mut stack, mut ordered) = (Vec::new(), Vec::new());
    let push_children = |stack: &mut Vec<(usize, Branch)>,
                         of: Option<usize>,
                         parent: Option<usize>,
                         indent: &str| {
        let children: Vec<_> =
            (0..branches.len()).filter(|&at| branches[at].parent == of).collect();
        for (place, &at) in children.iter().rev().enumerate() {
            let (lead, under) = match (children.len(), place) {
                (1, _) => ("", ""),
                (_, 0) => ("`- ", "   "),
                _ => ("+- ", "|  "),
            };
            let (lead, under) = (format!("{indent}{lead}"), format!("{indent}{under}"));
            stack.push((at, Branch { parent, lead, under, ..branches[at].clone() }));
        }
    };
    push_children(&mut stack, None, None, "");
    while let Some((at, branch)) = stack.pop() {
        push_children(&mut stack, Some(at), Some(ordered.len()), &branch.under);
        ordered.push(branch);
    }
    ordered
}

/// Lets the computers play on with so large a bound that Adam has to loop.
fn find_lasso(play: &Play, budget: &Budget) -> Result<Option<Lasso>, Exhausted> {
    let (mut play, mut advisor) = (play.with_bound(i64::MAX), Advisor::default());
    for _ in 0..LONGEST_STRETCH {
        let advice = advisor.advise(&play, budget)?;
        let Some(best) = advice.best.filter(|_| advice.winner == Some(Player::Adam)) else { break };
        let _ = play.push(best);
        if let Some(lasso) = play.lasso() {
            return Ok(Some(lasso));
        }
    }
    Ok(None)
}
