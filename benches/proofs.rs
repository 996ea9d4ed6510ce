//! How many settled answers get a checked proof, and how many automata stay unknown.
//!
//! `cargo bench --bench proofs [-- gallery | cases | random | small]`

#[path = "../tests/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use maxplay::lab::Shape;
use maxplay::{
    Budget, Game, GameKind, Proof, Semiring, Subject, Target, find_determinizer, gallery,
    joker_credit, least_delay, least_regret,
};

fn main() {
    support::run_parts(&[
        ("gallery", in_gallery),
        ("cases", cases),
        ("random", random),
        ("small", small),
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
        open.extend((answer.exhausted.is_some() || outcome.is_err()).then_some(seed));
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
