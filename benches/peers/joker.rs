//! The Joker credit, against plain value iteration on the paper's explicit arena.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use maxplay::{Automaton, Budget, Least, joker_credit};

use crate::inputs;

const PATIENCE: Duration = Duration::from_secs(30);

/// Every pair of states, with the vertices for Eve's and Adam's moves that an edge enters.
/// The automaton must be complete and all-accepting, so that no vertex is lost outright.
struct ExplicitArena {
    is_eves: Vec<bool>,
    /// Target, weight, and whether it is a reset.
    edges: Vec<Vec<(usize, i64, bool)>>,
    sources: Vec<Vec<usize>>,
    start: usize,
}

impl ExplicitArena {
    fn new(automaton: &Automaton) -> Self {
        let states = automaton.states().len();
        let letters = automaton.letters().len();
        let mut on = vec![vec![Vec::new(); letters]; states];
        for t in automaton.transitions() {
            on[t.from.index()][t.letter.index()].push((t.to.index(), t.weight));
        }
        assert!(
            automaton.states().all(|q| automaton.is_accepting(q))
                && on.iter().flatten().all(|steps| !steps.is_empty())
        );
        let mut is_eves = vec![false; states * states];
        let mut edges = vec![Vec::new(); states * states];
        for (pair, a) in (0..states * states).flat_map(|pair| (0..letters).map(move |a| (pair, a)))
        {
            let p = pair / states;
            let q = pair % states;
            let choice = edges.len();
            edges[pair].push((choice, 0, false));
            edges.push((1..=on[p][a].len()).map(|at| (choice + at, 0, false)).collect());
            is_eves.push(true);
            for &(to, gain) in &on[p][a] {
                let replies = |from: usize, reset| {
                    on[from][a]
                        .iter()
                        .map(move |&(his, weight)| (to * states + his, gain - weight, reset))
                };
                edges.push(replies(q, false).chain(replies(p, true)).collect());
                is_eves.push(false);
            }
        }
        let mut sources = vec![Vec::new(); edges.len()];
        for (from, out) in edges.iter().enumerate() {
            for &(to, ..) in out {
                sources[to].push(from);
            }
        }
        Self { is_eves, edges, sources, start: automaton.initial()[0].index() * (states + 1) }
    }

    fn heaviest(&self) -> i64 {
        self.edges.iter().flatten().map(|edge| edge.1.abs()).max().unwrap()
    }

    /// The least credit, taking a need of `lost` for infinite; `None` if the time runs out.
    fn least_credit(&self, lost: i64, deadline: Instant) -> Option<i64> {
        let mut credit = 0;
        while !self.eve_wins(credit, lost, deadline)? {
            credit += 1;
        }
        Some(credit)
    }

    /// Raises needs from 0 with a work list.
    fn eve_wins(&self, credit: i64, lost: i64, deadline: Instant) -> Option<bool> {
        let mut needs = vec![0; self.edges.len()];
        let mut queued = vec![true; self.edges.len()];
        let mut queue: VecDeque<usize> = (0..self.edges.len()).collect();
        while let Some(vertex) = queue.pop_front() {
            queued[vertex] = false;
            let through = |&(to, weight, reset): &(usize, i64, bool)| match needs[to] - weight {
                need if needs[to] == lost || (reset && need > credit) => lost,
                need => {
                    if reset {
                        0
                    } else {
                        need.clamp(0, lost)
                    }
                }
            };
            let each = self.edges[vertex].iter().map(through);
            let need = if self.is_eves[vertex] { each.min() } else { each.max() }.unwrap();
            if need > needs[vertex] {
                needs[vertex] = need;
                for &source in &self.sources[vertex] {
                    if !queued[source] {
                        queued[source] = true;
                        queue.push_back(source);
                    }
                }
            }
            // Stopping as soon as the start is lost only favours this baseline.
            if needs[self.start] > credit {
                return Some(false);
            } else if vertex % 4096 == 0 && Instant::now() > deadline {
                return None;
            }
        }
        Some(true)
    }
}

pub fn compare() {
    let automaton = std::fs::read_to_string(inputs::file("copies-100.ron"))
        .unwrap()
        .parse::<Automaton>()
        .unwrap()
        .trim();
    let start = Instant::now();
    let least = joker_credit(&automaton, &Budget::default()).least;
    let ours = start.elapsed().as_secs_f64();
    println!("Joker credit of copies-100: {least}, in {ours:.4} s");
    let arena = ExplicitArena::new(&automaton);
    let caps = [
        ("the paper's cap", arena.edges.len() as i64),
        ("a guessed cap, which proves no loss", 10),
    ];
    for (what, factor) in caps {
        let start = Instant::now();
        let credit = arena.least_credit(factor * arena.heaviest() + 1, start + PATIENCE);
        let theirs = start.elapsed().as_secs_f64();
        assert!(credit.is_none_or(|credit| least == Least::Exact(credit)));
        let outcome = if credit.is_some() { "agrees after" } else { "was stopped after" };
        println!(
            "  value iteration with {what} {outcome} {theirs:.2} s, {:.0} times as long",
            theirs / ours
        );
    }
}
