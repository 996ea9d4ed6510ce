//! The worst quotient on a path or a cycle, in the product of a problem and an algorithm.
//!
//! The algorithm has one run on a word, so a path of the product is a word with a rival run, and
//! each edge adds to both terms of a quotient. A ratio p/q is too small for just those paths and
//! cycles that gain when an edge weighs q times its upper term less p times its lower. So the
//! longest paths either confirm a ratio, or show a path or a cycle whose quotient is the next to
//! try. This is Newton's method for fractions. Each quotient is larger than the last, so it ends.

use std::collections::VecDeque;

use super::algorithm::Algorithm;
use crate::automaton::constructions::Numbering;
use crate::automaton::{Grouped, LetterId, Semiring, Weight};
use crate::budget::{Budget, Exhausted, Meter};

/// With costs the algorithm's sum over the rival's, and with gains the other way round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quotient {
    pub above: i128,
    pub below: i128,
}

impl Quotient {
    pub const ONE: Self = Self { above: 1, below: 1 };

    pub fn along(edges: &[ProductEdge]) -> Self {
        let sum =
            |term: fn(&ProductEdge) -> Weight| edges.iter().map(|e| i128::from(term(e))).sum();
        Self { above: sum(|edge| edge.above), below: sum(|edge| edge.below) }
    }

    pub fn is_infinite(self) -> bool {
        self.below == 0
    }

    fn gain(self, edge: &ProductEdge) -> i128 {
        self.below * i128::from(edge.above) - self.above * i128::from(edge.below)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ProductEdge {
    pub from: usize,
    pub to: usize,
    pub letter: LetterId,
    above: Weight,
    below: Weight,
}

/// For each pair, the most that a path from it to an accepting pair gains at one ratio.
pub struct QuotientHeights {
    ratio: Quotient,
    of: Vec<i128>,
}

impl QuotientHeights {
    /// Whether a longest path can take this edge. Every edge of a cycle that gains 0 is tight.
    pub fn is_tight(&self, edge: &ProductEdge) -> bool {
        self.of[edge.from] == self.ratio.gain(edge) + self.of[edge.to]
    }

    pub fn at(&self, pair: usize) -> i128 {
        self.of[pair]
    }
}

/// Pairs are numbered breadth first. The two automata have one language, so all pairs are useful.
pub struct AlgorithmProduct {
    pub starts: Vec<usize>,
    pub accepts: Vec<bool>,
    leaving: Grouped<ProductEdge>,
    entering: Grouped<ProductEdge>,
    meter: Meter,
}

impl AlgorithmProduct {
    pub fn new(algorithm: &Algorithm, budget: &Budget) -> Result<Self, Exhausted> {
        let problem = algorithm.problem();
        let source = problem.useful_part();
        let strategy = algorithm.marked();
        let mut meter = budget.meter("judging the algorithm");
        let mut pairs = Numbering::new();
        let mut starts = Vec::new();
        for &d in &strategy.initial {
            for &q in &source.initial {
                starts.push(pairs.number((d, q)).index());
            }
        }

        let mut leaving = Grouped::empty();
        let mut accepts = Vec::new();
        let mut edges = 0;
        while let Some(&(d, q)) = pairs.keys.get(accepts.len()) {
            for his in source.from(q) {
                for hers in strategy.on(d, his.letter) {
                    let (above, below) = match problem.semiring {
                        Semiring::MinPlus => (-hers.weight, -his.weight),
                        Semiring::MaxPlus => (his.weight, hers.weight),
                    };
                    let from = accepts.len();
                    let to = pairs.number((hers.to, his.to)).index();
                    leaving.push(ProductEdge { from, to, letter: his.letter, above, below });
                }
            }
            leaving.close_group();
            accepts.push(source.accepts(q));
            edges += source.from(q).len();
            meter.hold(
                pairs.keys.len(),
                2 * size_of::<ProductEdge>() * edges + 250 * pairs.keys.len(),
            )?;
        }
        let entering = Grouped::new(accepts.len(), || {
            (0..accepts.len()).flat_map(|pair| leaving.get(pair)).map(|&edge| (edge.to, edge))
        });
        Ok(Self { starts, accepts, leaving, entering, meter })
    }

    /// The longest paths at `ratio`, or a cycle that gains there, from its earliest pair on.
    pub fn heights(
        &mut self,
        ratio: Quotient,
    ) -> Result<Result<QuotientHeights, Vec<ProductEdge>>, Exhausted> {
        let size = self.accepts.len();
        let mut of: Vec<_> =
            self.accepts.iter().map(|&ends| if ends { 0 } else { i128::MIN }).collect();
        let mut queue: VecDeque<_> = (0..size).rev().filter(|&pair| self.accepts[pair]).collect();
        let mut queued = self.accepts.clone();
        let mut onward = vec![None; size];
        let mut raised = 0;
        while let Some(pair) = queue.pop_front() {
            queued[pair] = false;
            self.meter.work(self.entering.get(pair).len())?;
            for edge in self.entering.get(pair) {
                let height = of[pair].checked_add(ratio.gain(edge)).ok_or(Exhausted::Overflow)?;
                if height > of[edge.from] {
                    of[edge.from] = height;
                    onward[edge.from] = Some(edge);
                    raised += 1;
                    if !queued[edge.from] {
                        queued[edge.from] = true;
                        queue.push_back(edge.from);
                    }
                }
            }
            // An edge enters `onward` only by raising a height, so a cycle of them gains.
            if raised >= size {
                raised = 0;
                if let Some(cycle) = steepest_cycle(&onward) {
                    return Ok(Err(cycle));
                }
            }
        }
        Ok(Ok(QuotientHeights { ratio, of }))
    }

    /// A shortest path over `allowed` edges from one of `starts` to an end. If `must_count`, its
    /// upper term is not 0.
    pub fn shortest_path(
        &self,
        starts: impl IntoIterator<Item = usize>,
        is_end: impl Fn(usize) -> bool,
        allowed: impl Fn(&ProductEdge) -> bool,
        must_count: bool,
    ) -> Option<Vec<ProductEdge>> {
        // Each pair is met once before the path counts, and once after.
        let mut seen_before = vec![false; self.accepts.len()];
        let mut seen_after = vec![false; self.accepts.len()];
        let mut met: Vec<_> = starts
            .into_iter()
            .map(|pair| (pair, !must_count, None::<(usize, ProductEdge)>))
            .collect();
        for at in 0.. {
            let &(pair, counts, last) = met.get(at)?;
            if counts && is_end(pair) {
                let back = std::iter::successors(last, |&(before, _)| met[before].2);
                let mut path: Vec<_> = back.map(|(_, edge)| edge).collect();
                path.reverse();
                return Some(path);
            }
            for &edge in self.leaving.get(pair).iter().filter(|edge| allowed(edge)) {
                let counts = counts || edge.above > 0;
                let seen = if counts { &mut seen_after } else { &mut seen_before };
                if !seen[edge.to] {
                    seen[edge.to] = true;
                    met.push((edge.to, counts, Some((at, edge))));
                }
            }
        }
        None
    }

    /// The most that an accepted word gains, and a shortest one that does. That one is missing if
    /// only words on which both sums are 0 gain so much.
    pub fn longest_path(&self, heights: &QuotientHeights) -> (i128, Option<Vec<ProductEdge>>) {
        let most = self.starts.iter().map(|&pair| heights.at(pair)).max().unwrap_or(0);
        let starts = self.starts.iter().copied().filter(|&pair| heights.at(pair) == most);
        let is_end = |pair: usize| self.accepts[pair] && heights.at(pair) == 0;
        (most, self.shortest_path(starts, is_end, |edge| heights.is_tight(edge), true))
    }
}

/// Of the cycles that `onward` forms, the one with the largest quotient.
fn steepest_cycle(onward: &[Option<&ProductEdge>]) -> Option<Vec<ProductEdge>> {
    let mut reached_from = vec![None; onward.len()];
    let mut cycles = Vec::new();
    for origin in 0..onward.len() {
        let mut pair = origin;
        while let (None, Some(edge)) = (reached_from[pair], onward[pair]) {
            reached_from[pair] = Some(origin);
            pair = edge.to;
        }
        if reached_from[pair] == Some(origin) {
            let next = |edge: &&ProductEdge| if edge.to == pair { None } else { onward[edge.to] };
            let lap = std::iter::successors(onward[pair], next);
            let mut cycle: Vec<ProductEdge> = lap.copied().collect();
            let earliest = (0..cycle.len()).min_by_key(|&at| cycle[at].from)?;
            cycle.rotate_left(earliest);
            cycles.push((Quotient::along(&cycle), cycle));
        }
    }
    let steepest =
        cycles.into_iter().max_by(|(a, _), (b, _)| (a.above * b.below).cmp(&(b.above * a.below)));
    steepest.map(|(_, cycle)| cycle)
}
