//! maxplay beside its peers in one run, with a check that the answers agree.
//!
//! `cargo bench --bench peers -- INPUTS [ENERGY_PEER]`; docs/performance.md describes both.

mod energy;
mod joker;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::time::Instant;

use support::{Folder, MAXPLAY};

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.3} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

struct Bench {
    inputs: String,
    scratch: Folder,
}

impl Bench {
    /// The median of three runs of a shell line, or one run if that is slow. The memory is the
    /// peak of its largest process, and its output is left in the file `out`.
    fn measure(&self, line: &str) -> Cost {
        self.scratch.write("line.sh", line.replace("maxplay ", &format!("'{MAXPLAY}' ")));
        let mut costs: Vec<Cost> = Vec::new();
        while costs.len() < 3 && costs.iter().all(|cost| cost.seconds < 10.0) {
            self.scratch.run("rm -f out");
            let start = Instant::now();
            self.scratch.run("/usr/bin/time -f %M -o peak sh line.sh > out").exits(0);
            let seconds = start.elapsed().as_secs_f64();
            costs.push(Cost {
                seconds,
                megabytes: self.scratch.read("peak").trim().parse::<f64>().unwrap() / 1024.0,
            });
        }
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        costs[costs.len() / 2]
    }

    fn input(&self, name: &str) -> String {
        format!("{}/{name}", self.inputs)
    }

    fn determinize(&self) {
        let verify = |original: &str, file: &str| {
            self.scratch.run(&format!("maxplay verify '{original}' {file} --timeout inf")).exits(0)
        };
        for name in ["from-last-18", "lattice-3000"] {
            let (ron, att) =
                (self.input(&format!("{name}.ron")), self.input(&format!("{name}.att")));
            let ours = self.measure(&format!("maxplay determinize '{ron}'"));
            verify(&ron, "out");
            let theirs = self.measure(&format!(
                "fstcompile --acceptor '{att}' | fstdeterminize | fstprint --acceptor"
            ));
            verify(&att, "out");
            println!(
                "determinize {name}: {ours}; OpenFst {theirs}; {:.1} times as fast; both verify",
                theirs.seconds / ours.seconds
            );
        }
        let copies = self.input("copies-1000.ron");
        let ours = self.measure(&format!("maxplay determinize '{copies}'"));
        verify(&copies, "out");
        println!("determinize copies-1000: {ours}; it verifies");
    }

    fn least_bounds(&self) {
        for name in [
            "copies-300",
            "copies-1000",
            "copies-300-heavy",
            "tangle-300",
            "tangle-300-heavy",
            "tangle-1000",
        ] {
            for question in ["joker", "regret"] {
                let cost = self.measure(&format!(
                    "maxplay solve '{}.ron' --{question} || true",
                    self.input(name)
                ));
                println!("{name}: {cost}; {}", self.scratch.read("out").lines().next().unwrap());
            }
        }
    }
}

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let absolute = |path: String| {
        std::fs::canonicalize(&path).unwrap_or_else(|_| panic!("no {path}")).display().to_string()
    };
    let Some(inputs) = arguments.next().map(absolute) else {
        return println!(
            "Nothing measured. Usage: cargo bench --bench peers -- INPUTS [ENERGY_PEER]"
        );
    };
    let (bench, peer) = (Bench { inputs, scratch: Folder::new() }, arguments.next().map(absolute));
    bench.determinize();
    ["arena-100k", "ieee1394", "arena-1m"]
        .into_iter()
        .for_each(|name| energy::compare(&bench, name, peer.as_deref()));
    joker::compare(&bench);
    bench.least_bounds();
}
