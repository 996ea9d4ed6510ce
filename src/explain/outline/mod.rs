//! A strategy of Adam's as a tree of lines, each of which is a real play.
//!
//! A node is shown once, on a line that brings it just the leads that it claims. Every other arrow
//! into it refers to that line. So the numbers along a line are those of the proof.

mod tally;

use std::collections::{BTreeSet, VecDeque};

use hashbrown::HashMap;

pub use self::tally::Arrival;
use self::tally::LineSums;
use crate::automaton::{LetterId, Weight};
use crate::games::Move;
use crate::play::Play;
use crate::prove::argument::Argument;
use crate::verify::proof::{AdamsMove, Contest};

/// Why no row follows a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Won,
    /// The play has come round to the row at this position, which lies above it.
    Loops(usize),
    /// It goes on as in the row at this position.
    Joins(usize),
    /// The rest is not shown.
    Cut,
}

#[derive(Clone, Debug)]
pub struct TreeLine {
    pub parent: Option<usize>,
    pub node: usize,
    pub tally: LineSums,
    /// The number by which other rows refer to it.
    pub mark: Option<usize>,
    pub end: Option<End>,
}

/// An arrow, by the node that it leaves and its position there. The starts leave no node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct ArrowId {
    from: Option<usize>,
    position: usize,
}

#[derive(Clone, Debug)]
pub struct Outline {
    pub argument: Argument,
    /// In preorder.
    pub rows: Vec<TreeLine>,
    /// For each node, the arrow on which it is shown.
    homes: Vec<ArrowId>,
    /// The nodes whose arrows are shown.
    open: BTreeSet<usize>,
}

/// For each node, the arrow on which it is shown, and the nodes in the order in which they got one.
fn find_homes(argument: &Argument) -> (Vec<ArrowId>, Vec<usize>) {
    let mut homes = vec![None; argument.strategy.nodes.len()];
    let mut order = Vec::new();
    // Arrows without surplus go first, since their numbers are those that the node claims.
    let mut tight = VecDeque::new();
    let mut loose = VecDeque::new();

    let mut last: Option<(usize, LineSums)> = None;
    loop {
        let source = last.as_ref().map(|(node, tally)| (*node, tally));
        let from = source.map(|(node, _)| node);
        for (position, arrow) in argument.arrows(from).into_iter().enumerate() {
            let tally = argument.follow(source, arrow);
            let queue =
                if argument.surplus(arrow.to, &tally) == 0 { &mut tight } else { &mut loose };
            queue.push_back((ArrowId { from, position }, arrow.to, tally));
        }

        last = None;
        while last.is_none() {
            let queue = if tight.is_empty() { &mut loose } else { &mut tight };
            let Some((arrow, node, tally)) = queue.pop_front() else {
                return (homes.into_iter().map(Option::unwrap_or_default).collect(), order);
            };
            if homes[node].is_none() {
                homes[node] = Some(arrow);
                order.push(node);
                last = Some((node, tally));
            }
        }
    }
}

impl Outline {
    /// Shows about `size` rows, the nearest to the start first.
    pub fn new(argument: Argument, size: usize) -> Self {
        let (homes, order) = find_homes(&argument);
        let mut open = BTreeSet::new();
        let mut shown = argument.strategy.starts.len();
        for node in order {
            shown += argument.node(node).arrows.len();
            if shown <= size {
                open.insert(node);
            }
        }
        let mut outline = Self { argument, rows: Vec::new(), homes, open };
        outline.lay_out();
        outline
    }

    /// Shows what lies behind the cut at `row`: about `size` more rows.
    pub fn open(&mut self, row: usize, size: usize) {
        let first = self.rows[row].node;
        let ancestors = std::iter::successors(Some(first), |&node| self.homes[node].from);
        self.open.extend(ancestors);

        let mut queue = VecDeque::from([first]);
        let mut shown = 0;
        while shown < size
            && let Some(node) = queue.pop_front()
        {
            self.open.insert(node);
            let arrows = &self.argument.node(node).arrows;
            shown += arrows.len();
            for (position, arrow) in arrows.iter().enumerate() {
                if self.homes[arrow.to] == (ArrowId { from: Some(node), position }) {
                    queue.push_back(arrow.to);
                }
            }
        }
        self.lay_out();
    }

    fn lay_out(&mut self) {
        self.rows.clear();
        // The row that shows the arrows of each node.
        let mut places = HashMap::new();
        let mut stack = self.children(None);
        while let Some(row) = stack.pop() {
            let at = self.rows.len();
            self.rows.push(row);
            if self.rows[at].end.is_none() {
                places.insert(self.rows[at].node, at);
                stack.extend(self.children(Some(at)));
            }
        }

        // A row that is cut can refer to another, if that one shows its node.
        let mut targets = BTreeSet::new();
        for at in 0..self.rows.len() {
            if self.rows[at].end == Some(End::Cut)
                && let Some(&target) = places.get(&self.rows[at].node)
            {
                let mut above = std::iter::successors(Some(at), |&row| self.rows[row].parent);
                let is_above = above.any(|row| row == target);
                self.rows[at].end =
                    Some(if is_above { End::Loops(target) } else { End::Joins(target) });
                targets.insert(target);
            }
        }
        for (row, mark) in targets.into_iter().zip(1..) {
            self.rows[row].mark = Some(mark);
        }
    }

    /// The rows beneath `parent`, the last first.
    fn children(&self, parent: Option<usize>) -> Vec<TreeLine> {
        let source = parent.map(|row| (self.rows[row].node, &self.rows[row].tally));
        let from = source.map(|(node, _)| node);
        let mut children = Vec::new();
        for (position, arrow) in self.argument.arrows(from).into_iter().enumerate() {
            let is_home = self.homes[arrow.to] == ArrowId { from, position };
            let end = if self.argument.node(arrow.to).arrows.is_empty() {
                Some(End::Won)
            } else if is_home && self.open.contains(&arrow.to) {
                None
            } else {
                Some(End::Cut)
            };
            let tally = self.argument.follow(source, arrow);
            children.push(TreeLine { parent, node: arrow.to, tally, mark: None, end });
        }

        // Short branches come first, so that a long one can be read without looking back.
        children.sort_by_key(|row| match row.end {
            Some(End::Won) => 0,
            Some(_) => 1,
            None => 2,
        });
        children.reverse();
        children
    }

    /// The rows beneath each row, in order. Those beneath `None` are the starts.
    pub fn children_by_parent(&self) -> HashMap<Option<usize>, Vec<usize>> {
        let mut children: HashMap<_, Vec<_>> = HashMap::new();
        for (at, row) in self.rows.iter().enumerate() {
            children.entry(row.parent).or_default().push(at);
        }
        children
    }

    /// The rows from the first down to `row`.
    pub fn path(&self, row: usize) -> Vec<&TreeLine> {
        let up = std::iter::successors(Some(&self.rows[row]), |row| Some(&self.rows[row.parent?]));
        let mut path: Vec<_> = up.collect();
        path.reverse();
        path
    }

    /// Adam's move in a row, unless the row only points elsewhere.
    pub fn action(&self, row: &TreeLine) -> Option<AdamsMove> {
        match row.end {
            Some(End::Loops(_) | End::Joins(_)) => None,
            _ => Some(self.argument.node(row.node).action),
        }
    }

    /// The play up to the end of a row. With a small bound it may be over sooner.
    pub fn play(&self, row: usize) -> Play {
        let mut play = self.argument.root.clone();
        let mut total = play.view().total;
        for row in self.path(row) {
            for next in self.moves(row, total) {
                if play.push(next).is_err() {
                    return play;
                }
            }
            total = row.tally.total;
        }
        play
    }

    /// The moves that a row stands for, given Eve's total before it.
    fn moves(&self, row: &TreeLine, total: Weight) -> Vec<Move> {
        let mut moves = Vec::new();
        match row.tally.arrival {
            Arrival::Start(hers, his) => moves.extend(hers.into_iter().chain(his).map(Move::Start)),
            Arrival::Transitions { hers, his, restarts } => {
                moves.push(Move::Take(hers.to));
                if let (Contest::Joker, Some(his)) = (self.argument.contest, his) {
                    moves.push(if restarts { Move::Joker(his.to) } else { Move::Take(his.to) });
                }
            }
            Arrival::Edge(_, edge) => moves.push(Move::Follow(edge)),
            Arrival::Output { .. } => {
                moves.push(Move::Output(self.argument.root.game().signed(row.tally.total - total)));
            }
        }
        match self.action(row) {
            Some(AdamsMove::Letter(letter)) => moves.push(Move::Letter(letter)),
            Some(AdamsMove::Stop) => moves.push(Move::Stop),
            _ => {}
        }
        moves
    }

    /// The letters that Eve has answered by the end of a row.
    pub fn word(&self, row: usize) -> Vec<LetterId> {
        let mut word = self.argument.root.word();
        let Some(parent) = self.rows[row].parent else { return word };
        for row in self.path(parent) {
            if let Some(AdamsMove::Letter(letter)) = self.action(row) {
                word.push(letter);
            }
        }
        word
    }
}
