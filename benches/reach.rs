//! How far the solvers reach: the share of random automata whose determinizability is settled
//! in a second, the same for hard automata from climbs, the tangles that are refuted in ten, and the
//! largest member of each hard family that is solved in ten.
//!
//! `cargo bench --bench reach [-- settled|hard|tangles|families]`

mod inputs;
#[path = "../tests/support/mod.rs"]
mod support;

use std::collections::{BTreeMap, HashSet};
use std::time::{Duration, Instant};

use maxplay::*;

const FIRST_SEED: u64 = 10_000;

/// Whether the subset construction with no pruning ends within 2,000 states.
fn classic_construction_ends(trim: &Automaton) -> bool {
    let start: BTreeMap<StateId, i64> = trim.initial().iter().map(|&state| (state, 0)).collect();
    let mut seen = HashSet::from([start.clone()]);
    let mut stack = vec![start];
    while seen.len() <= 2000
        && let Some(set) = stack.pop()
    {
        for letter in trim.letters() {
            let mut next = BTreeMap::new();
            for t in trim.transitions().filter(|t| t.letter == letter && set.contains_key(&t.from))
            {
                let best = next.entry(t.to).or_insert(i64::MIN);
                *best = (set[&t.from] + t.weight).max(*best);
            }
            let top = next.values().copied().max().unwrap_or(0);
            for sum in next.values_mut() {
                *sum -= top;
            }
            if seen.insert(next.clone()) {
                stack.push(next);
            }
        }
    }
    seen.len() <= 2000
}

fn settled() {
    for (states, max_weight, count) in [
        ((3, 5), 2, 2000),
        ((12, 12), 2, 1000),
        ((20, 20), 2, 500),
        ((50, 50), 2, 500),
        ((12, 12), 10, 500),
        ((20, 20), 10, 500),
    ] {
        let mut shape = lab::Shape::default();
        shape.states = states;
        shape.max_weight = max_weight;
        settle(shape, count);
    }
}

/// Odd seeds are all-accepting.
fn settle(mut shape: lab::Shape, count: usize) {
    println!("{count} automata of {:?} states, weights up to {}", shape.states, shape.max_weight);
    let generated = (FIRST_SEED..).map(|seed| {
        shape.all_accepting = seed % 2 == 1;
        (seed, shape.generate(seed).unwrap().trim())
    });
    let second = || Budget::default().with_timeout(Duration::from_secs(1));
    let mut classic = 0;
    let mut yes = 0;
    let mut with_delay = 0;
    let mut by_limits = 0;
    let mut witnesses = Vec::new();
    let mut open = Vec::new();
    // An empty language would be settled for free.
    for (seed, automaton) in generated.filter(|(_, trim)| !trim.initial().is_empty()).take(count) {
        classic += usize::from(classic_construction_ends(&automaton));
        let refuted = match find_determinizer(&automaton, Target::Exact, &second()) {
            Ok(Determinized::Found(found)) => {
                let fault = verify(&automaton, &found, Claim::Exact, &Budget::default());
                assert_eq!(fault, Ok(None), "seed {seed}");
                yes += 1;
                Some(false)
            }
            Ok(Determinized::NotDeterminizable(witness)) => {
                let loops = witness.loops.iter().map(|l| l.prefix.len() + l.word.len());
                witnesses.push(loops.sum::<usize>() + witness.suffix.len());
                Some(true)
            }
            Ok(Determinized::RefutedByLimits(_)) => {
                by_limits += 1;
                Some(true)
            }
            _ => {
                open.push(seed);
                None
            }
        };
        let delay = least_delay(&automaton, None, &second());
        if delay.exhausted.is_none() {
            assert_ne!(refuted, Some(delay.least.exact().is_some()), "seed {seed}");
            with_delay += 1;
        }
    }
    let percent = |some: usize| 100.0 * some as f64 / count as f64;
    witnesses.sort_unstable();
    println!(
        "  {:.2}% settled: {yes} verified determinizers, {} refutations and {by_limits} with a limit; open seeds: {open:?}",
        percent(count - open.len()),
        witnesses.len()
    );
    println!(
        "  least delay known for {:.2}%; the classic construction ends on {:.1}%",
        percent(with_delay),
        percent(classic)
    );
    if let Some(most) = witnesses.last() {
        println!("  letters in a witness: median {}, most {most}", witnesses[witnesses.len() / 2]);
    }
}

/// The least delay of each hard automaton, and a proof of it that is checked from its text.
fn hard() {
    let automata = inputs::hard_automata();
    let mut times = Vec::new();
    let mut finite = 0;
    let mut proved = 0;
    for automaton in &automata {
        let start = Instant::now();
        let second = Budget::default().with_timeout(Duration::from_secs(1));
        let answer = least_delay(automaton, None, &second);
        if answer.exhausted.is_some() {
            continue;
        }
        times.push(start.elapsed());
        finite += usize::from(answer.least.exact().is_some());

        let subject = Subject::from(automaton.clone());
        let game = Game::new(subject.clone(), GameKind::Delay, 0).unwrap();
        let budget = Budget::default().with_timeout(Duration::from_secs(10));
        if let Ok(proof) = Proof::of_least_bound(&game, &budget) {
            Proof::check(&subject, &proof.to_ron().unwrap(), &Budget::default()).unwrap();
            proved += 1;
        }
    }
    times.sort_unstable();
    println!(
        "{} hard automata: {} settled in a second, {finite} of them with a finite delay; {proved} checked proofs; median {:.1?}",
        automata.len(),
        times.len(),
        times[times.len() / 2]
    );
}

fn tangles() {
    for seed in 1..=10 {
        let tangle: Automaton = inputs::text("tangle-300.ron", seed).parse().unwrap();
        let start = Instant::now();
        let patience = Duration::from_secs(10);
        let delay = least_delay(&tangle, None, &Budget::default().with_timeout(patience)).least;
        println!(
            "delay of tangle-300, seed {seed}: {delay}, {:.1} s",
            start.elapsed().as_secs_f64()
        );
    }
}

fn largest(
    what: &str,
    sizes: impl Iterator<Item = i64>,
    make: impl Fn(i64) -> String,
    solve: impl Fn(&Automaton, i64, &Budget) -> bool,
) {
    let mut best = None;
    for size in sizes {
        let automaton: Automaton = support::run(&make(size)).ok().parse().unwrap();
        let start = Instant::now();
        if !solve(&automaton, size, &Budget::default().with_timeout(Duration::from_secs(10))) {
            break;
        }
        best = Some(format!(
            "{size} ({} states, {:.1} s)",
            automaton.states().len(),
            start.elapsed().as_secs_f64()
        ));
    }
    println!("{what}: {}", best.unwrap());
}

fn is_known(answer: Answer, truth: i64) -> bool {
    if answer.exhausted.is_some() {
        return false;
    }
    assert_eq!(answer.least, Least::Exact(truth));
    true
}

fn families() {
    largest(
        "least delay of j-pair, n",
        1..,
        |n| format!("maxplay gen j-pair {n}"),
        |automaton, n, budget| is_known(least_delay(automaton, None, budget), (1 << n) - 1),
    );
    let growing = std::iter::successors(Some(1000), |k| Some(k + 200));
    largest(
        "regret of quadratic, k",
        growing,
        |k| format!("maxplay gen quadratic {k}"),
        |automaton, k, budget| is_known(least_regret(automaton, budget), k * k),
    );
    let example = support::in_project("assets/examples/countdown.ron");
    let game = |target| {
        format!("sed 's/target: 5/target: {target}/' '{example}' | maxplay construct countdown -")
    };
    largest(
        "regret of the countdown example, target",
        (4..30).map(|bits| (1 << bits) - 1),
        game,
        |automaton, _, budget| is_known(least_regret(automaton, budget), 1),
    );
}

fn main() {
    support::run_parts(&[
        ("settled", settled),
        ("hard", hard),
        ("tangles", tangles),
        ("families", families),
    ]);
}
