//! How many settled answers get a checked proof, how many automata stay unknown, and how long it
//! takes to find a planted bug.
//!
//! `cargo bench --bench proofs [-- gallery | cases | random | small | ratios | repairs]`

#[path = "../tests/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use maxplay::lab::{Comparison, Shape, compare};
use maxplay::{
    Automaton, AutomatonBuilder, Budget, Claim, Game, GameKind, Proof, Semiring, Subject, Target,
    competitive_ratio, find_determinizer, gallery, joker_credit, least_delay, least_regret,
    strict_ratio,
};

fn main() {
    support::run_parts(&[
        ("gallery", in_gallery),
        ("cases", cases),
        ("random", random),
        ("small", small),
        ("ratios", ratios),
        ("repairs", repairs),
    ]);
}

fn budget() -> Budget {
    Budget::default().with_timeout(Duration::from_secs(10))
}

/// The median, the 99th percentile and the largest.
fn spread(mut values: Vec<f64>) -> String {
    values.sort_by(f64::total_cmp);
    let at = |percent: usize| values[(values.len() - 1) * percent / 100];
    format!("{:.2} / {:.2} / {:.2}", at(50), at(99), at(100))
}

fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1e3
}

fn is_settled(game: &Game) -> bool {
    let Subject::Automaton(automaton) = game.subject() else { return true };
    let answer = match game.kind() {
        GameKind::Joker => joker_credit(automaton, &budget()),
        GameKind::Regret => least_regret(automaton, &budget()),
        _ => least_delay(automaton, None, &budget()),
    };
    answer.exhausted.is_none()
}

fn prove_all(title: &str, subjects: impl Iterator<Item = (String, Subject)>) {
    let mut sizes = vec![];
    let mut finding = vec![];
    let mut checking = vec![];
    let mut unknown = 0;
    let mut missed = vec![];
    for (name, subject) in subjects {
        let kinds = [GameKind::Joker, GameKind::Regret, GameKind::Delay, GameKind::Energy];
        for game in kinds.into_iter().flat_map(|kind| Game::new(subject.clone(), kind, 0)) {
            let began = Instant::now();
            match Proof::of_least_bound(&game, &budget()).and_then(|proof| proof.to_ron()) {
                Ok(text) => {
                    finding.push(milliseconds(began));
                    let began = Instant::now();
                    Proof::check(&subject, &text, &budget())
                        .unwrap_or_else(|why| panic!("{name}: {why}"));
                    checking.push(milliseconds(began));
                    sizes.push(text.len() as f64 / 1e3);
                }
                Err(why) if is_settled(&game) => {
                    missed.push(format!("{name}, {:?}: {why}", game.kind()));
                }
                Err(_) => unknown += 1,
            }
        }
    }
    println!(
        "{title}: {} of {} settled answers have a checked proof; {unknown} are unknown",
        sizes.len(),
        sizes.len() + missed.len()
    );
    println!(
        "  median / 99% / most: {} kB, {} ms to solve and prove, {} ms to check",
        spread(sizes),
        spread(finding),
        spread(checking)
    );
    for line in &missed {
        println!("  no proof: {line}");
    }
}

fn in_gallery() {
    prove_all(
        "The gallery",
        gallery::names().map(|name| (name.into(), gallery::subject(name).unwrap())),
    );
}

fn cases() {
    let files = std::fs::read_dir(support::in_project("tests/cases"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.extension().is_some_and(|ending| ending == "ron"));
    let read = |path: std::path::PathBuf| {
        (
            path.file_stem().unwrap().to_string_lossy().into(),
            maxplay::read(&std::fs::read(&path).unwrap()).unwrap().0,
        )
    };
    prove_all("The cases", files.map(read));
}

/// Every other one accepts in all states, and every third has costs from 0 up.
fn generated(states: (u32, u32), seed: u64) -> maxplay::Automaton {
    let mut shape = Shape::default();
    shape.states = states;
    shape.max_weight = 3;
    shape.all_accepting = seed % 2 == 1;
    shape.unsigned = seed.is_multiple_of(3).then_some(Semiring::MinPlus);
    shape.generate(seed).unwrap()
}

fn random() {
    let automata = (0..1000).map(|seed| (format!("seed {seed}"), generated((2, 12), seed).into()));
    prove_all("1,000 random automata of 2 to 12 states", automata);
}

fn small() {
    let states = (2, 4);
    let count = 20_000;
    let mut times = Vec::new();
    let mut determinizing = Vec::new();
    let mut by_limits = 0;
    let mut open = Vec::new();
    for seed in 0..count {
        let automaton = generated(states, seed);
        let began = Instant::now();
        let answer = least_delay(&automaton, None, &budget());
        times.push(milliseconds(began));
        let began = Instant::now();
        let outcome = find_determinizer(&automaton, Target::Exact, &budget());
        determinizing.push(milliseconds(began));
        if answer.limit_witness.is_some() {
            let game = Game::new(automaton, GameKind::Delay, 0).unwrap();
            let text = Proof::of_least_bound(&game, &budget()).unwrap().to_ron().unwrap();
            Proof::check(game.subject(), &text, &budget()).unwrap();
            by_limits += 1;
        }
        if answer.exhausted.is_some() || outcome.is_err() {
            open.push(seed);
        }
    }
    println!(
        "{count} automata of {states:?} states: {by_limits} need a limit letter; unknown seeds: {open:?}"
    );
    println!(
        "  median / 99% / most: {} ms for the least delay, {} ms to determinize",
        spread(times),
        spread(determinizing)
    );
}

fn ratios() {
    let mut times = Vec::new();
    let mut settled = 0;
    for seed in 0..300u64 {
        let mut shape = Shape::default();
        shape.states = (2, 6);
        shape.max_weight = 5;
        shape.all_accepting = true;
        shape.unsigned = Some(if seed % 2 == 0 { Semiring::MinPlus } else { Semiring::MaxPlus });
        let automaton = shape.generate(seed).unwrap();
        let brief = budget().with_max_states(20_000);
        let answers = [
            competitive_ratio(&automaton, &brief).unwrap(),
            strict_ratio(&automaton, &brief).unwrap(),
        ];
        if answers.iter().any(|answer| answer.exhausted.is_some()) {
            continue;
        }
        settled += 1;
        let began = Instant::now();
        match Proof::of_ratios(&automaton, &answers, &budget()).and_then(|proof| proof.to_ron()) {
            Ok(text) => {
                Proof::check(&automaton.into(), &text, &budget()).unwrap();
                times.push(milliseconds(began));
            }
            Err(why) => println!("  no proof: seed {seed}: {why}"),
        }
    }
    println!("Both ratios: {} of {settled} settled automata have a checked proof", times.len());
    println!("  median / 99% / most: {} ms to prove and check", spread(times));
}

const SIDE: usize = 50;
const LETTERS: [&str; 3] = ["a", "b", "c"];

/// From, letter, weight, to.
type Rows = Vec<(usize, usize, i64, usize)>;

fn built(prefix: &str, rows: &Rows) -> Automaton {
    let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
    builder.initial(&format!("{prefix}0"));
    for &(from, letter, weight, to) in rows {
        let from = format!("{prefix}{from}");
        builder.transition(&from, LETTERS[letter], weight, &format!("{prefix}{to}"));
        builder.accepting(&from);
    }
    builder.build().unwrap()
}

/// A deterministic automaton with 50 states is held against the same with further transitions, each
/// too dear to be worth taking. One of its own transitions is then changed.
fn repairs() {
    let mut random = 2017u64;
    let mut below = |bound: usize| {
        random = random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (random >> 33) as usize % bound
    };
    let claims = [Claim::Exact, Claim::Delay(50), Claim::RegretAt("3/2".parse().unwrap(), 0)];
    for claim in claims {
        let mut times = Vec::new();
        let mut repaired = 0;
        let mut shortest = 0;
        for round in 0..60 {
            // The letter a goes round all states. A run from any of them costs about as much.
            let height: Vec<_> = (0..SIDE).map(|_| below(9) as i64).collect();
            let mut rows = Rows::new();
            let mut choices = Rows::new();
            for (from, letter) in (0..SIDE * 3).map(|at| (at / 3, at % 3)) {
                let cost = |to: usize| 10 + letter as i64 + height[to] - height[from];
                let to = if letter == 0 { (from + 1) % SIDE } else { below(SIDE) };
                rows.push((from, letter, cost(to), to));
                let elsewhere = (to + 1 + below(SIDE - 1)) % SIDE;
                choices.push((from, letter, cost(elsewhere) + 9 + below(5) as i64, elsewhere));
            }
            let original = built("q", &[rows.clone(), choices].concat());

            let bug = &mut rows[below(SIDE * 3)];
            if round % 3 != 0 {
                bug.3 = (bug.3 + 1 + below(SIDE - 1)) % SIDE;
            }
            if round % 3 != 1 {
                bug.2 += 1 + below(3) as i64;
            }
            let other = built("d", &rows);
            let began = Instant::now();
            if let Comparison::Fails(mismatch) = compare(&original, &other, claim, &budget()) {
                times.push(milliseconds(began));
                repaired += usize::from(mismatch.repair.is_some());
                shortest += usize::from(mismatch.is_shortest);
            }
        }
        println!(
            "{claim:?}: of {} harmful bugs, {repaired} are repaired and {shortest} get a shortest word",
            times.len()
        );
        println!("  median / 99% / most: {} ms for the verdict and the repair", spread(times));
    }
}
