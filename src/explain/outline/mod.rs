//! A strategy of Adam's as a tree of lines, each of which is a real play.
//!
//! A node is shown once, on a line that brings it just the leads that it claims. Every other arrow
//! into it refers to that line. So the numbers along a line are those of the proof.

mod tally;

use std::collections::{BTreeSet, VecDeque};

use hashbrown::HashMap;

pub use self::tally::Arrival;
use self::tally::Tally;
use crate::automaton::{LetterId, Transition};
use crate::games::Move;
use crate::play::Play;
use crate::prove::argument::Argument;
use crate::verify::proof::{AdamsMove, Contest};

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
    pub tally: Tally,
    /// The number by which other rows refer to it.
    pub mark: Option<usize>,
    pub end: Option<End>,
}

/// An arrow by its node and its position there. The starts belong to no node.
type Way = (Option<usize>, usize);

#[derive(Clone, Debug)]
pub struct Outline {
    pub argument: Argument,
    /// In preorder.
    pub rows: Vec<TreeLine>,
    /// For each node, the arrow on which it is shown.
    homes: Vec<Way>,
    /// The nodes whose arrows are shown.
    open: BTreeSet<usize>,
}

impl Outline {
    /// Shows about `size` rows, the nearest to the start first.
    pub fn new(argument: Argument, size: usize) -> Self {
        let mut homes = vec![None; argument.strategy.nodes.len()];
        let (mut tight, mut loose) = (VecDeque::new(), VecDeque::new());
        let (mut from, mut open, mut shown) =
            (None, BTreeSet::new(), argument.strategy.starts.len());
        loop {
            let source = from.as_ref().map(|(node, tally): &(usize, Tally)| (*node, tally));
            for (at, arrow) in argument.arrows(source.map(|s| s.0)).into_iter().enumerate() {
                let tally = argument.follow(source, arrow);
                let queue =
                    if argument.surplus(arrow.to, &tally) == 0 { &mut tight } else { &mut loose };
                queue.push_back(((source.map(|s| s.0), at), arrow.to, tally));
            }
            let mut waiting =
                std::iter::from_fn(|| tight.pop_front().or_else(|| loose.pop_front()));
            let Some((way, node, tally)) = waiting.find(|(_, node, _)| homes[*node].is_none())
            else {
                break;
            };
            homes[node] = Some(way);
            shown += argument.node(node).arrows.len();
            open.extend((shown <= size).then_some(node));
            from = Some((node, tally));
        }
        let homes = homes.into_iter().map(Option::unwrap_or_default).collect();
        let mut outline = Self { argument, rows: Vec::new(), homes, open };
        outline.lay_out();
        outline
    }

    /// Shows what lies behind the cut at `row`: about `size` more rows.
    pub fn open(&mut self, row: usize, size: usize) {
        let node = self.rows[row].node;
        self.open.extend(std::iter::successors(Some(node), |&node| self.homes[node].0));
        let (mut queue, mut shown) = (VecDeque::from([node]), 0);
        while let Some(node) = queue.pop_front().filter(|_| shown < size) {
            self.open.insert(node);
            let arrows = self.argument.node(node).arrows.iter().enumerate();
            shown += arrows.len();
            queue.extend(
                arrows.filter(|(at, a)| self.homes[a.to] == (Some(node), *at)).map(|(_, a)| a.to),
            );
        }
        self.lay_out();
    }

    fn lay_out(&mut self) {
        let (argument, mut rows) = (&self.argument, Vec::<TreeLine>::new());
        let (mut stack, mut places, mut from) = (Vec::new(), HashMap::new(), None);
        let mut expands = true;
        loop {
            let source = from.map(|row: usize| (rows[row].node, &rows[row].tally));
            let arrows = if expands { argument.arrows(source.map(|s| s.0)) } else { Vec::new() };
            let mut children: Vec<_> = (arrows.into_iter().enumerate())
                .map(|(at, arrow)| {
                    let is_home = self.homes[arrow.to] == (source.map(|s| s.0), at);
                    let end = match is_home && self.open.contains(&arrow.to) {
                        _ if argument.node(arrow.to).arrows.is_empty() => Some(End::Won),
                        true => None,
                        false if is_home => Some(End::Cut),
                        false => Some(End::Joins(0)),
                    };
                    TreeLine {
                        parent: from,
                        node: arrow.to,
                        tally: argument.follow(source, arrow),
                        mark: None,
                        end,
                    }
                })
                .collect();
            // Short branches come first, so that a long one can be read without looking back.
            children.sort_by_key(|row| (row.end.is_none(), row.end != Some(End::Won)));
            stack.extend(children.into_iter().rev());
            let Some(row) = stack.pop() else { break };
            (from, expands) = (Some(rows.len()), row.end.is_none());
            places.extend(expands.then_some((row.node, rows.len())));
            rows.push(row);
        }
        let mut targets = BTreeSet::new();
        for at in
            (0..rows.len()).filter(|&at| rows[at].end == Some(End::Joins(0))).collect::<Vec<_>>()
        {
            let mut above = std::iter::successors(Some(at), |&row| rows[row].parent);
            targets.extend(places.get(&rows[at].node));
            rows[at].end = Some(match places.get(&rows[at].node) {
                Some(&target) if above.any(|row| row == target) => End::Loops(target),
                Some(&target) => End::Joins(target),
                None => End::Cut,
            });
        }
        (1..).zip(targets).for_each(|(mark, row): (_, usize)| rows[row].mark = Some(mark));
        self.rows = rows;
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
        let points_elsewhere = matches!(row.end, Some(End::Loops(_) | End::Joins(_)));
        (!points_elsewhere).then(|| self.argument.node(row.node).action)
    }

    /// The play up to the end of a row. With a small bound it may be over sooner.
    pub fn play(&self, row: usize) -> Play {
        let (mut play, mut moves, mut total) =
            (self.argument.root.clone(), Vec::new(), self.argument.root.view().total);
        for row in self.path(row) {
            match row.tally.arrival {
                Arrival::Start(hers, his) => {
                    moves.extend(hers.into_iter().chain(his).map(Move::Start))
                }
                Arrival::Transitions { hers, his, restarts } => {
                    let reply = |his: Transition| {
                        if restarts { Move::Joker(his.to) } else { Move::Take(his.to) }
                    };
                    moves.push(Move::Take(hers.to));
                    moves
                        .extend(his.filter(|_| self.argument.contest == Contest::Joker).map(reply));
                }
                Arrival::Edge(_, edge) => moves.push(Move::Follow(edge)),
                Arrival::Output { .. } => {
                    moves.push(Move::Output(play.game().signed(row.tally.total - total)))
                }
            }
            total = row.tally.total;
            match self.action(row) {
                Some(AdamsMove::Letter(letter)) => moves.push(Move::Letter(letter)),
                Some(AdamsMove::Stop) => moves.push(Move::Stop),
                _ => {}
            }
        }
        let _ = moves.into_iter().try_for_each(|next| play.push(next));
        play
    }

    /// The letters that Eve has answered by the end of a row.
    pub fn word(&self, row: usize) -> Vec<LetterId> {
        let path = self.path(row);
        let letters = path[..path.len() - 1].iter().filter_map(|row| match self.action(row) {
            Some(AdamsMove::Letter(letter)) => Some(letter),
            _ => None,
        });
        self.argument.root.word().into_iter().chain(letters).collect()
    }
}
