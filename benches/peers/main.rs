//! maxplay beside its peers in one run, with a check that the answers agree.
//!
//! `cargo bench --bench peers [-- determinize|loading|outside|arenas|games]`. `MAXPLAY_INPUTS` may name
//! a folder of outside files, and `ENERGY_PEER` the program that docs/performance.md describes.

mod energy;
#[path = "../inputs/mod.rs"]
mod inputs;
mod joker;
mod loading;
mod outside;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::time::Instant;

use support::{Folder, MAXPLAY};

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// Of all its processes. It depends far less on what else the machine is doing.
    processor_seconds: f64,
    megabytes: f64,
}

impl Cost {
    fn beside(self, ours: Self) -> String {
        let by_clock = self.seconds / ours.seconds;
        let by_processor = self.processor_seconds / ours.processor_seconds;
        format!("{self}, {by_clock:.1} times as long ({by_processor:.1} in processor time)")
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{:.3} s ({:.2} s of processor), {:.0} MB",
            self.seconds, self.processor_seconds, self.megabytes
        )
    }
}

struct Bench {
    scratch: Folder,
}

impl Bench {
    fn new() -> Self {
        Self { scratch: Folder::new() }
    }

    /// The median of nine runs of a shell line, or one run if that is slow. The memory is the
    /// peak of its largest process, and its output is left in the file `out`.
    fn measure(&self, line: &str) -> Cost {
        self.scratch.write("line.sh", line.replace("maxplay ", &format!("'{MAXPLAY}' ")));
        let mut costs: Vec<Cost> = Vec::new();
        while costs.len() < 9 && costs.iter().all(|cost| cost.seconds < 10.0) {
            self.scratch.run("rm -f out");
            let start = Instant::now();
            self.scratch.run("/usr/bin/time -f '%U %S %M' -o usage sh line.sh > out").exits(0);
            let seconds = start.elapsed().as_secs_f64();
            let usage = self.scratch.read("usage");
            let usage: Vec<f64> =
                usage.split_whitespace().map(|part| part.parse().unwrap()).collect();
            costs.push(Cost {
                seconds,
                processor_seconds: usage[0] + usage[1],
                megabytes: usage[2] / 1024.0,
            });
        }
        let median = |part: fn(&Cost) -> f64| {
            let mut all: Vec<_> = costs.iter().map(part).collect();
            all.sort_by(f64::total_cmp);
            all[all.len() / 2]
        };
        Cost {
            seconds: median(|cost| cost.seconds),
            processor_seconds: median(|cost| cost.processor_seconds),
            megabytes: median(|cost| cost.megabytes),
        }
    }

    fn determinize(&self) {
        let verify = |original: &str| {
            self.scratch.run(&format!("maxplay verify '{original}' out --timeout inf")).exits(0)
        };
        for name in ["from-last-18", "lattice-3000"] {
            let ron = inputs::file(&format!("{name}.ron"));
            let att = inputs::file(&format!("{name}.att"));
            let ours = self.measure(&format!("maxplay determinize '{ron}'"));
            verify(&ron);
            let compile = format!("fstcompile --acceptor '{att}'");
            let piped = self.measure(&format!("{compile} | fstdeterminize | fstprint --acceptor"));
            verify(&att);
            self.scratch.run(&format!("{compile} > compiled.fst")).exits(0);
            let alone = self.measure("fstdeterminize compiled.fst");
            println!("determinize {name}: {ours}; both results verify");
            for (what, theirs) in
                [("OpenFst, text to text", piped), ("fstdeterminize alone", alone)]
            {
                println!("  {what}: {}", theirs.beside(ours));
            }
        }
        let copies = inputs::file("copies-1000.ron");
        let ours = self.measure(&format!("maxplay determinize '{copies}'"));
        verify(&copies);
        println!("determinize copies-1000: {ours}; it verifies");
    }

    fn arenas(&self) {
        for name in ["arena-100k", "arena-1m"] {
            energy::compare(self, name, &inputs::file(&format!("{name}.mpg")));
        }
    }

    fn games(&self) {
        joker::compare();
        let copies = ["copies-300", "copies-1000", "copies-300-heavy"];
        for name in copies.into_iter().chain(["tangle-300", "tangle-300-heavy", "tangle-1000"]) {
            let file = inputs::file(&format!("{name}.ron"));
            let delay = copies.contains(&name).then_some("delay");
            for question in ["joker", "regret"].into_iter().chain(delay) {
                let cost = self
                    .measure(&format!("maxplay solve '{file}' --{question} --timeout 10 || true"));
                println!("{name}: {cost}; {}", self.scratch.read("out").lines().next().unwrap());
            }
        }
    }
}

fn main() {
    support::run_parts(&[
        ("determinize", || Bench::new().determinize()),
        ("loading", || loading::measure(&Bench::new())),
        ("outside", || outside::compare(&Bench::new())),
        ("arenas", || Bench::new().arenas()),
        ("games", || Bench::new().games()),
    ]);
}
