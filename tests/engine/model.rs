//! Small automata and arenas that owe nothing to the library.

use std::collections::BTreeMap;

use maxplay::{Arena, Automaton, AutomatonBuilder, Budget, Determinization, Semiring, Target};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub const LETTERS: [&str; 2] = ["a", "b"];

/// Fixed seeds keep CI repeatable. `MAXPLAY_SEED` and `MAXPLAY_CASES_TIMES` widen a local run.
pub fn seeded(cases: u32) -> Config {
    let setting = |name, default| std::env::var(name).map_or(default, |v| v.parse().unwrap());
    Config {
        cases: cases * setting("MAXPLAY_CASES_TIMES", 1) as u32,
        rng_seed: RngSeed::Fixed(setting("MAXPLAY_SEED", 2017)),
        failure_persistence: None,
        max_global_rejects: u32::MAX,
        ..Config::default()
    }
}

pub fn budget() -> Budget {
    Budget::default().with_max_states(30_000)
}

pub fn determinizer(automaton: &Automaton, target: Target) -> Option<Automaton> {
    match maxplay::determinize(automaton, target, &budget()) {
        Ok(Determinization::Found(found)) => Some(*found),
        _ => None,
    }
}

#[derive(Clone, Debug)]
pub struct Small {
    pub initial: Vec<usize>,
    pub accepting: Vec<bool>,
    /// From, letter, weight, to.
    pub rows: Vec<(usize, usize, i64, usize)>,
}

pub type Runs = BTreeMap<usize, i64>;

pub fn small(most_states: usize, weight: i64) -> impl Strategy<Value = Small> {
    (2..=most_states).prop_flat_map(move |n| {
        let rows = prop::collection::vec((0..n, 0..2usize, -weight..=weight, 0..n), n..=4 * n);
        let accepting = prop::collection::vec(prop::bool::weighted(0.7), n);
        (prop::collection::vec(0..n, 1..=2), accepting, rows)
            .prop_map(|(initial, accepting, rows)| Small { initial, accepting, rows })
    })
}

impl Small {
    pub fn build(&self, semiring: Semiring) -> Automaton {
        let sign = if semiring == Semiring::MinPlus { -1 } else { 1 };
        let mut builder = AutomatonBuilder::new(semiring);
        for letter in LETTERS {
            builder.letter(letter);
        }
        for (state, &accepts) in self.accepting.iter().enumerate() {
            builder.state(&state.to_string());
            if accepts {
                builder.accepting(&state.to_string());
            }
        }
        for state in &self.initial {
            builder.initial(&state.to_string());
        }
        for &(from, letter, weight, to) in &self.rows {
            builder.transition(&from.to_string(), LETTERS[letter], sign * weight, &to.to_string());
        }
        builder.build().unwrap()
    }

    pub fn automaton(&self) -> Automaton {
        self.build(Semiring::MaxPlus)
    }

    /// Reads back an automaton over `LETTERS`.
    pub fn of(automaton: &Automaton) -> Self {
        let letter = |a| LETTERS.iter().position(|&name| name == automaton.letter_name(a)).unwrap();
        let rows = automaton
            .transitions()
            .map(|t| (t.from.index(), letter(t.letter), t.weight, t.to.index()));
        Self {
            initial: automaton.initial().iter().map(|state| state.index()).collect(),
            accepting: automaton.states().map(|state| automaton.is_accepting(state)).collect(),
            rows: rows.collect(),
        }
    }

    /// The trim part, less each transition that has a better twin.
    pub fn trim(&self) -> Self {
        let n = self.accepting.len();
        let mut reached: Vec<_> = (0..n).map(|q| self.initial.contains(&q)).collect();
        let mut live = self.accepting.clone();
        for &(from, _, _, to) in self.rows.iter().cycle().take(n * self.rows.len()) {
            reached[to] |= reached[from];
            live[from] |= live[to];
        }
        let useful = |q: usize| reached[q] && live[q];
        let beaten = |p, a, w, q| self.rows.iter().any(|r| (r.0, r.1, r.3) == (p, a, q) && r.2 > w);
        Self {
            initial: self.initial.iter().copied().filter(|&q| useful(q)).collect(),
            accepting: (0..n).map(|q| self.accepting[q] && useful(q)).collect(),
            rows: self
                .rows
                .iter()
                .copied()
                .filter(|&(p, a, w, q)| useful(p) && useful(q) && !beaten(p, a, w, q))
                .collect(),
        }
    }

    pub fn on(&self, from: usize, letter: usize) -> Vec<(i64, usize)> {
        self.rows.iter().filter(|r| (r.0, r.1) == (from, letter)).map(|r| (r.2, r.3)).collect()
    }

    pub fn start(&self) -> Runs {
        self.initial.iter().map(|&q| (q, 0)).collect()
    }

    pub fn step(&self, runs: &Runs, letter: usize) -> Runs {
        let mut next = Runs::new();
        for (&from, &sum) in runs {
            for (weight, to) in self.on(from, letter) {
                let best = next.entry(to).or_insert(i64::MIN);
                *best = (*best).max(sum.saturating_add(weight));
            }
        }
        next
    }

    pub fn best(&self, runs: &Runs) -> Option<i64> {
        runs.iter().filter(|(q, _)| self.accepting[**q]).map(|(_, &sum)| sum).max()
    }

    pub fn value(&self, word: &[usize]) -> Option<i64> {
        self.best(&word.iter().fold(self.start(), |runs, &letter| self.step(&runs, letter)))
    }
}

pub fn words(longest: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..=longest).flat_map(|length| {
        (0..1usize << length).map(move |bits| (0..length).map(|at| bits >> at & 1).collect())
    })
}

/// For each vertex: whether it is Eve's, and its edges as weight, target and reset.
#[derive(Clone, Debug)]
pub struct SmallArena(pub Vec<(bool, Vec<SmallEdge>)>);
pub type SmallEdge = (i64, usize, bool);

pub fn small_arena(most_vertices: usize, weight: i64) -> impl Strategy<Value = SmallArena> {
    (1..=most_vertices).prop_flat_map(move |n| {
        let edges =
            prop::collection::vec((-weight..=weight, 0..n, prop::bool::weighted(0.25)), 1..=3);
        let vertex = (any::<bool>(), edges).prop_map(|(eve, edges)| {
            (eve, edges.into_iter().map(|(w, to, reset)| (w, to, reset && !eve)).collect())
        });
        prop::collection::vec(vertex, n).prop_map(SmallArena)
    })
}

impl SmallArena {
    /// Vertex `v` is named `v`.
    pub fn build(&self, scale: i64) -> Arena {
        let owned = |eve| (0..self.0.len()).filter(|&v| self.0[v].0 == eve).collect::<Vec<_>>();
        let all = || {
            self.0
                .iter()
                .enumerate()
                .flat_map(|(from, (_, edges))| edges.iter().map(move |edge| (from, edge)))
        };
        let rows = |reset| {
            all()
                .filter(|(_, e)| e.2 == reset)
                .map(|(from, e)| (from, e.0 * scale, e.1))
                .collect::<Vec<_>>()
        };
        let (eve, adam, edges, resets) = (owned(true), owned(false), rows(false), rows(true));
        format!(
            "Arena(eve: {eve:?}, adam: {adam:?}, start: 0, edges: {edges:?}, resets: {resets:?})"
        )
        .parse()
        .unwrap()
    }
}
