//! Energy games, against the fast value iteration solver that comes with Oink.

use std::fmt::Write;
use std::time::Instant;

use maxplay::{Arena, Budget, Player, Subject, least_credits};

use crate::Bench;

/// The peer maximises the opposite sum and assumes that no cycle weighs 0, so each weight w
/// becomes -(n + 1)w - 1.
fn peer_input(arena: &Arena) -> String {
    let scale = arena.vertices().len() as i64 + 1;
    let mut text = format!("energy {}\n", scale - 1);
    for vertex in arena.vertices() {
        let edges: Vec<_> = arena
            .edges(vertex)
            .iter()
            .map(|edge| format!("{} {}", edge.to.index(), -scale * edge.weight - 1))
            .collect();
        writeln!(
            text,
            "{} {} {}",
            vertex.index(),
            u8::from(arena.owner(vertex) == Player::Eve),
            edges.join(",")
        )
        .unwrap();
    }
    text
}

/// Reads the lines `vertex V ... potential P` of the peer's log.
fn peer_credits(arena: &Arena, log: &str) -> Vec<Option<i64>> {
    let count = arena.vertices().len() as i128;
    let worst = arena
        .vertices()
        .flat_map(|v| arena.edges(v))
        .map(|edge| -(count + 1) * i128::from(edge.weight) - 1)
        .fold(0, i128::max);
    let potentials = log.lines().filter(|line| line.starts_with("vertex ")).filter_map(|line| {
        line.split("potential ").nth(1)?.split(' ').next()?.parse::<i128>().ok()
    });
    potentials
        .map(|potential| {
            (potential < worst * count).then(|| (potential + count).div_euclid(count + 1) as i64)
        })
        .collect()
}

pub fn compare(bench: &Bench, name: &str, file: &str) {
    let ours = bench.measure(&format!("maxplay solve '{file}' --json"));
    let Ok((Subject::Arena(arena), _)) = maxplay::read(&std::fs::read(file).unwrap()) else {
        panic!("{name} is no arena")
    };
    let start = Instant::now();
    let credits = least_credits(&arena, &Budget::default()).unwrap();
    let solving = start.elapsed().as_secs_f64();
    let won = credits.iter().flatten().count();
    let sum = credits.iter().flatten().sum::<i64>();
    println!(
        "solve {name}: {ours}, {solving:.3} s without parsing; Eve wins {won} vertices, credits sum to {sum}"
    );

    let Ok(peer) = std::env::var("ENERGY_PEER") else { return println!("  no peer was named") };
    let peer = std::fs::canonicalize(&peer).unwrap_or_else(|_| panic!("no {peer}"));
    bench.scratch.write("game", peer_input(&arena));
    let theirs = bench.measure(&format!("'{}' game", peer.display()));
    let log = bench.scratch.read("out");
    let agreement = match peer_credits(&arena, &log) {
        none if none.is_empty() => "NOT COMPARED: this build of the peer prints no potentials",
        answers => {
            assert!(answers == credits, "the peer disagrees on {name}");
            "every credit agrees"
        }
    };
    let alone = log.lines().find_map(|line| line.strip_prefix("solving: ")?.parse::<f64>().ok());
    let alone =
        alone.map_or_else(String::new, |ms| format!(", {:.3} s without parsing", ms / 1000.0));
    println!(
        "  peer: {theirs}{alone}; {:.1} times as fast, in {:.0}% of the memory; {agreement}",
        theirs.seconds / ours.seconds,
        100.0 * ours.megabytes / theirs.megabytes
    );
}
