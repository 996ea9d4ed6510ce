//! Each game as a safety game on its explicit positions.

use std::collections::HashMap;
use std::hash::Hash;

use super::model::{Runs, Small, SmallArena};

const MOST_POSITIONS: usize = 20_000;

/// Adam picks a challenge, Eve an answer to it, and Adam one of the positions that it allows.
/// A challenge with no answer wins for him.
type Challenges<P> = Vec<Vec<Vec<P>>>;

/// The starts from which Eve lasts for ever; `None` if there are too many positions.
fn safe<P: Clone + Eq + Hash>(
    starts: &[P],
    challenges: impl Fn(&P) -> Challenges<P>,
) -> Option<Vec<bool>> {
    let (mut positions, mut numbers, mut graph) =
        (Vec::new(), HashMap::new(), Vec::<Challenges<usize>>::new());
    let mut number = |position: P, positions: &mut Vec<P>| {
        *numbers.entry(position.clone()).or_insert_with(|| {
            positions.push(position);
            positions.len() - 1
        })
    };
    let starts: Vec<_> = starts.iter().map(|start| number(start.clone(), &mut positions)).collect();
    while let Some(position) = positions.get(graph.len()).cloned() {
        if positions.len() > MOST_POSITIONS {
            return None;
        }
        let mut numbered =
            |next: Vec<P>| next.into_iter().map(|p| number(p, &mut positions)).collect();
        graph.push(
            challenges(&position)
                .into_iter()
                .map(|answers| answers.into_iter().map(&mut numbered).collect())
                .collect(),
        );
    }
    let mut alive = vec![true; graph.len()];
    loop {
        let before = alive.clone();
        for at in (0..graph.len()).rev() {
            alive[at] = graph[at]
                .iter()
                .all(|answers| answers.iter().any(|next| next.iter().all(|&p| alive[p])));
        }
        if alive == before {
            return Some(starts.iter().map(|&start| alive[start]).collect());
        }
    }
}

fn lost<P>() -> Challenges<P> {
    vec![vec![]]
}

fn heaviest(n: &Small) -> i64 {
    n.rows.iter().map(|row| row.2.abs()).max().unwrap_or(0)
}

/// Whether Eve wins from each pair of a trim automaton.
pub fn joker_from(n: &Small, pairs: &[(usize, usize)], credit: i64) -> Vec<bool> {
    joker_at(n, &pairs.iter().map(|&(p, q)| (p, q, credit)).collect::<Vec<_>>(), credit)
}

/// The same from pairs with an energy.
pub fn joker_at(n: &Small, starts: &[(usize, usize, i64)], credit: i64) -> Vec<bool> {
    // More energy than one cycle-free stretch can use up makes no difference.
    let cap = credit + 2 * heaviest(n) * n.accepting.len().pow(2) as i64;

    let challenges = |&(p, q, energy): &(usize, usize, i64)| {
        if energy < 0 || (n.accepting[q] && !n.accepting[p]) {
            return lost();
        }
        let answers = |a| {
            let replies = |(gain, to): (i64, usize)| {
                let from = |state, energy: i64| {
                    n.on(state, a)
                        .into_iter()
                        .map(move |(w, his)| (to, his, (energy + gain - w).clamp(-1, cap)))
                };
                from(q, energy).chain(from(p, credit)).collect()
            };
            n.on(p, a).into_iter().map(replies).collect()
        };
        (0..2).filter(|&a| !n.on(p, a).is_empty() || !n.on(q, a).is_empty()).map(answers).collect()
    };
    safe(starts, challenges).expect("the Joker game is small")
}

pub fn joker(n: &Small, credit: i64) -> bool {
    let n = n.trim();
    let row = |&p: &usize| n.initial.iter().map(|&q| (p, q)).collect::<Vec<_>>();
    n.initial.is_empty()
        || n.initial.iter().any(|p| !joker_from(&n, &row(p), credit).contains(&false))
}

/// Runs can fall behind without limit, so the game is solved twice: with those far behind kept
/// at a floor, which can only hurt Eve, and with them never counting again, which can only help.
fn sandwich(
    n: &Small,
    bound: i64,
    solve: impl Fn(&dyn Fn(Runs, i64) -> Option<Runs>) -> Option<bool>,
) -> Option<bool> {
    // Eve's own run, and each run in her window, must stay above the floor.
    let floor = -8 - bound;
    // A run that is this far ahead still is after its shortest accepting suffix.
    let ceiling = bound + 2 * heaviest(n) * n.accepting.len() as i64;
    let with = |below_floor: i64| {
        solve(&|runs: Runs, output: i64| {
            let lowered = runs.into_iter().map(|(q, sum)| (q, sum.saturating_sub(output)));
            let runs: Runs = lowered
                .map(|(q, lead)| (q, if lead < floor { below_floor } else { lead }))
                .collect();
            runs.values().all(|&lead| lead <= ceiling).then_some(runs)
        })
    };
    if with(i64::MIN)? { with(floor)?.then_some(true) } else { Some(false) }
}

pub fn regret(n: &Small, bound: i64) -> Option<bool> {
    let n = n.trim();
    if n.initial.is_empty() { Some(true) } else { regret_at(&n, &n.initial, &n.start(), bound) }
}

/// Whether Eve wins from one of these states of a trim automaton, with the runs this far ahead.
pub fn regret_at(n: &Small, states: &[usize], leads: &Runs, bound: i64) -> Option<bool> {
    sandwich(n, bound, |rebase| {
        let Some(leads) = rebase(leads.clone(), 0) else { return Some(false) };
        let starts: Vec<_> = states.iter().map(|&p| (p, leads.clone())).collect();
        let challenges = |(p, leads): &(usize, Runs)| {
            if n.best(leads).is_some_and(|lead| lead > bound || !n.accepting[*p]) {
                return lost();
            }
            let answers = |a| {
                n.on(*p, a)
                    .into_iter()
                    .filter_map(|(w, to)| Some(vec![(to, rebase(n.step(leads, a), w)?)]))
                    .collect()
            };
            (0..2).filter(|&a| !n.step(leads, a).is_empty()).map(answers).collect()
        };
        Some(safe(&starts, challenges)?.contains(&true))
    })
}

pub fn delay(n: &Small, k: i64) -> Option<bool> {
    let n = n.trim();
    delay_at(&n, &n.start(), &n.start(), k)
}

/// Whether Eve wins from a window of a trim automaton, with the best runs at these delays.
pub fn delay_at(n: &Small, window: &Runs, delays: &Runs, k: i64) -> Option<bool> {
    let reach = 2 * k + heaviest(n);
    sandwich(n, k, |rebase| {
        let Some(delays) = rebase(delays.clone(), 0) else { return Some(false) };
        let challenges = |(window, delays): &(Runs, Runs)| {
            let on_time = window.iter().any(|(&q, &delay)| n.accepting[q] && delay == 0);
            if n.best(delays).is_some_and(|value| value != 0 || !on_time) {
                return lost();
            }
            let answers = |a| {
                let answer = |output: i64| {
                    let moved = n.step(window, a).into_iter().map(|(q, delay)| (q, delay - output));
                    let kept: Runs = moved.filter(|(_, delay)| delay.abs() <= k).collect();
                    (!kept.is_empty()).then_some(vec![(kept, rebase(n.step(delays, a), output)?)])
                };
                (-reach..=reach).filter_map(answer).collect()
            };
            (0..2).filter(|&a| !n.step(delays, a).is_empty()).map(answers).collect()
        };
        Some(safe(&[(window.clone(), delays)], challenges)?[0])
    })
}

/// More than any finite least credit.
pub fn ample_credit(arena: &SmallArena) -> i64 {
    let heaviest =
        arena.0.iter().flat_map(|(_, edges)| edges).map(|edge| edge.0.abs()).max().unwrap();
    heaviest * (arena.0.len() as i64 + 1)
}

pub fn energy(arena: &SmallArena, credit: i64) -> Vec<bool> {
    energy_at(arena, &(0..arena.0.len()).map(|vertex| (vertex, credit)).collect::<Vec<_>>(), credit)
}

/// Whether Eve wins from each vertex with an energy.
pub fn energy_at(arena: &SmallArena, starts: &[(usize, i64)], credit: i64) -> Vec<bool> {
    let cap = credit + ample_credit(arena);
    let challenges = |&(vertex, energy): &(usize, i64)| {
        let (eve, edges) = &arena.0[vertex];
        let next = edges
            .iter()
            .map(|&(w, to, reset)| (to, (if reset { credit } else { energy } + w).clamp(-1, cap)));
        match (energy < 0, eve) {
            (true, _) => lost(),
            (_, true) => vec![next.map(|position| vec![position]).collect()],
            (_, false) => vec![vec![next.collect()]],
        }
    };
    safe(starts, challenges).expect("the energy game is small")
}
