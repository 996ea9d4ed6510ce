//! How far the ratio solver reaches: the largest member of each online problem whose two ratios
//! are found in ten seconds, and the share of random automata that are settled.
//!
//! `cargo bench --bench ratios [-- settled|problems]`

#[path = "../tests/support/mod.rs"]
mod support;

use maxplay::lab::Shape;
use maxplay::*;
use support::Folder;

const SECONDS: f64 = 10.0;
const AUTOMATA: u64 = 1000;

/// The competitive and the strict ratio, with the processor time in seconds, if both are found.
fn solve(problem: &str) -> Option<(String, String, f64)> {
    let folder = Folder::new();
    folder.run(&format!("maxplay gen {problem} -o problem.ron")).exits(0);
    // The limit is on processor time, so other work on the machine does not count.
    let line = format!(
        "ulimit -t {SECONDS}; maxplay solve problem.ron --ratio --json --timeout inf >out && times"
    );
    let outcome = folder.run(&line);
    if outcome.code != 0 {
        return None;
    }
    let seconds = |time: &str| time.trim_start_matches("0m").trim_end_matches('s').parse::<f64>();
    let time = outcome.out.lines().last()?.split(' ').map(|time| seconds(time).unwrap()).sum();
    let json: serde_json::Value = serde_json::from_str(&folder.read("out")).unwrap();
    let value = |key: &str| json[key]["value"].as_str().unwrap_or("unbounded").to_owned();
    Some((value("ratio"), value("strict_ratio"), time))
}

/// Each member comes with its published competitive ratio.
fn largest(members: impl Iterator<Item = (String, Ratio)>) {
    let solved = members.map_while(|(problem, published)| {
        let (ratio, strict, seconds) = solve(&problem)?;
        assert_eq!(ratio, published.to_string(), "{problem}");
        Some(format!("{problem}: ratio {ratio}, strictly {strict}, in {seconds:.2} s"))
    });
    println!("{}", solved.last().unwrap());
}

fn problems() {
    let ratio = |above, below| Ratio::new(above, below).unwrap();
    let rounded = || (3..9).flat_map(|digits| [1, 2, 5].map(|first| first * 10u32.pow(digits)));
    largest([("paging 3 5".into(), ratio(3, 1))].into_iter());
    largest([("list-update 3".into(), ratio(3, 2))].into_iter());
    largest(rounded().map(|price| (format!("ski-rental {price}"), Ratio::ONE)));
    largest(rounded().map(|size| (format!("migration {size}"), ratio(3, 1))));
    largest((3..=8).map(|n| (format!("list-update {n}"), ratio(2 * n, n + 1))));
    for family in ["paging", "servers"] {
        for k in 2..=4 {
            largest((k + 1..=26).map(|n| (format!("{family} {k} {n}"), ratio(k, 1))));
        }
        largest((2..26).map(|k| (format!("{family} {k} {}", k + 1), ratio(k, 1))));
    }
}

fn settled() {
    for semiring in [Semiring::MinPlus, Semiring::MaxPlus] {
        let mut shape = Shape::default();
        shape.unsigned = Some(semiring);
        shape.max_weight = 3;
        shape.all_accepting = true;
        let mut finite = 0;
        let mut unbounded = 0;
        let mut open = Vec::new();
        for seed in 0..AUTOMATA {
            let budget = Budget::default().with_max_states(20_000);
            match competitive_ratio(&shape.generate(seed).unwrap(), &budget).unwrap().least {
                LeastRatio::Exact(_) => finite += 1,
                LeastRatio::Unbounded => unbounded += 1,
                unknown => open.push(format!("{seed}: {unknown}")),
            }
        }
        println!("{AUTOMATA} {semiring:?}: {finite} exact, {unbounded} unbounded, and {open:?}");
    }
}

fn main() {
    support::run_parts(&[("settled", settled), ("problems", problems)]);
}
