//! How far the solvers reach: the share of random automata whose determinizability is settled
//! in a second, and the largest member of each hard family that is solved in ten.
//!
//! `cargo bench --bench reach [-- settled|families]`

#[path = "../tests/support/mod.rs"]
mod support;

use std::collections::{BTreeMap, HashSet};
use std::time::{Duration, Instant};

use maxplay::*;
use support::Folder;

const AUTOMATA: usize = 5000;

/// Whether the subset construction with no pruning ends within 2,000 states.
fn classic_construction_ends(trim: &Automaton) -> bool {
    let start: BTreeMap<StateId, i64> = trim.initial().iter().map(|&state| (state, 0)).collect();
    let (mut seen, mut stack) = (HashSet::from([start.clone()]), vec![start]);
    while let Some(set) = stack.pop().filter(|_| seen.len() <= 2000) {
        for letter in trim.letters() {
            let mut next = BTreeMap::new();
            for t in trim.transitions().filter(|t| t.letter == letter && set.contains_key(&t.from))
            {
                let best = next.entry(t.to).or_insert(i64::MIN);
                *best = (set[&t.from] + t.weight).max(*best);
            }
            let top = next.values().copied().max().unwrap_or(0);
            next.values_mut().for_each(|sum| *sum -= top);
            stack.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    seen.len() <= 2000
}

fn settled() {
    ["", "--states 5 --all-accepting"].into_iter().for_each(settle);
}

fn settle(options: &str) {
    let folder = Folder::new();
    let generated = (0..).map(|seed| {
        (
            seed,
            folder
                .run(&format!("maxplay gen random --seed {seed} {options}"))
                .ok()
                .parse::<Automaton>()
                .unwrap()
                .trim(),
        )
    });
    let (mut classic, mut yes, mut no, mut open) = (0, 0, 0, Vec::new());
    // An empty language would be settled for free.
    for (seed, automaton) in generated.filter(|(_, trim)| !trim.initial().is_empty()).take(AUTOMATA)
    {
        classic += usize::from(classic_construction_ends(&automaton));
        match determinize(
            &automaton,
            Target::Exact,
            &Budget::default().with_timeout(Duration::from_secs(1)),
        ) {
            Ok(Determinization::Found(found)) => {
                assert_eq!(
                    verify(&automaton, &found, Claim::Exact, &Budget::default()),
                    Ok(None),
                    "seed {seed}"
                );
                yes += 1;
            }
            Ok(Determinization::Impossible(_)) => no += 1,
            Err(_) => open.push(seed),
        }
    }
    let percent = |count: usize| 100.0 * count as f64 / AUTOMATA as f64;
    println!(
        "{AUTOMATA} from `gen random {options}`: {:.2}% settled within a second ({yes} verified determinizers, {no} refutations)",
        percent(yes + no)
    );
    println!(
        "  the classic construction ends on {:.1}%; unsettled seeds: {open:?}",
        percent(classic)
    );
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
    answer.exhausted.is_none().then(|| assert_eq!(answer.least, Least::Exact(truth))).is_some()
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
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    for (name, part) in [("settled", settled as fn()), ("families", families)] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            part();
        }
    }
}
