//! The synthetic inputs of the benchmarks. A name stands for the same file on every machine.

// Each benchmark uses its own part of this.
#![allow(dead_code)]

use std::fmt::Write;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const HEAVY: i64 = 1_000_000;

/// Writes an input such as `tangle-300.ron` into `target/tmp/inputs`, and returns its path.
/// `MAXPLAY_SEED` picks other random choices.
pub fn file(name: &str) -> String {
    let seed = std::env::var("MAXPLAY_SEED").map_or(1, |seed| seed.parse().expect("a seed"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("inputs");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), text(name, seed)).unwrap();
    folder.join(name).display().to_string()
}

pub fn text(name: &str, seed: u64) -> String {
    let (stem, extension) = name.rsplit_once('.').expect("an extension");
    let (stem, scale) = stem.strip_suffix("-heavy").map_or((stem, 1), |light| (light, HEAVY));
    let (family, size) = stem.rsplit_once('-').expect("a size");
    let size = size.replace('k', "000").replace('m', "000000").parse().expect("a size");
    let dice = &mut Dice::new(seed);
    let table = match family {
        "arena" => return arena(dice, size),
        "copies" => copies(dice, size, scale),
        "tangle" => tangle(dice, size, scale),
        "from-last" => from_last(dice, size),
        "lattice" => lattice(dice, size),
        _ => panic!("{name} is no input"),
    };
    if extension == "att" { table.to_att() } else { table.to_ron() }
}

/// The automata of `hard.txt`, whose first lines describe its form.
pub fn hard_automata() -> Vec<maxplay::Automaton> {
    let read = |line: &str| {
        let fields: Vec<_> = line.split(' ').collect();
        let mut builder = maxplay::AutomatonBuilder::default();
        for state in fields[1].chars() {
            builder.initial(&state.to_string());
        }
        for state in fields[2].chars() {
            builder.accepting(&state.to_string());
        }
        for arrow in &fields[3..] {
            builder.transition(
                &arrow[..1],
                &arrow[1..2],
                arrow[3..].parse().unwrap(),
                &arrow[2..3],
            );
        }
        builder.build().unwrap()
    };
    include_str!("hard.txt").lines().filter(|line| !line.starts_with('#')).map(read).collect()
}

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    fn among(&mut self, range: RangeInclusive<i64>) -> i64 {
        range.start() + self.below((range.end() - range.start() + 1) as usize) as i64
    }

    fn distinct(&mut self, count: usize, bound: usize) -> Vec<usize> {
        let mut picked = Vec::new();
        while picked.len() < count {
            let next = self.below(bound);
            if !picked.contains(&next) {
                picked.push(next);
            }
        }
        picked
    }
}

/// A max-plus automaton that starts in state 0.
struct Table {
    accepting: Range<usize>,
    /// Source, letter, weight and target.
    rows: Vec<(usize, u8, i64, usize)>,
}

impl Table {
    fn to_ron(&self) -> String {
        let accepting: Vec<_> = self.accepting.clone().map(|q| format!("\"s{q}\"")).collect();
        let mut text = format!(
            "Automaton(\n    initial: [\"s0\"],\n    accepting: [{}],\n    transitions: [\n",
            accepting.join(", ")
        );
        for &(from, letter, weight, to) in &self.rows {
            let letter = char::from(b'a' + letter);
            writeln!(text, "        (\"s{from}\", \"{letter}\", {weight}, \"s{to}\"),").unwrap();
        }
        text + "    ],\n)\n"
    }

    /// OpenFst minimizes, and keeps label 0 for epsilon.
    fn to_att(&self) -> String {
        let arc = |&(from, letter, weight, to): &(_, u8, i64, _)| {
            format!("{from} {to} {} {}\n", letter + 1, -weight)
        };
        self.rows.iter().map(arc).chain(self.accepting.clone().map(|q| format!("{q}\n"))).collect()
    }
}

/// A deterministic automaton with four copies of each state. Each copy is paid a little in advance,
/// and steps to one copy of the next state at the true weight and to another at a loss.
fn copies(dice: &mut Dice, states: usize, scale: i64) -> Table {
    let originals = states / 4;
    let mut advance: Vec<_> = (0..states).map(|_| dice.among(0..=3 * scale)).collect();
    advance[0] = 0;
    let mut rows = Vec::new();
    for (original, letter) in (0..originals).flat_map(|at| (0..4).map(move |a| (at, a))) {
        // The first letter visits every original in turn.
        let next = if letter == 0 { (original + 1) % originals } else { dice.below(originals) };
        let true_weight = dice.among(-5 * scale..=5 * scale);
        for from in 4 * original..4 * original + 4 {
            let losses = [0, dice.among(1..=2 * scale)];
            for (copy, loss) in dice.distinct(2, 4).into_iter().zip(losses) {
                let to = 4 * next + copy;
                rows.push((from, letter, true_weight + advance[to] - advance[from] - loss, to));
            }
        }
    }
    Table { accepting: 0..states, rows }
}

/// Every state accepts, and has two random successors for each of four letters.
fn tangle(dice: &mut Dice, states: usize, scale: i64) -> Table {
    let mut rows = Vec::new();
    for (from, letter) in (0..states).flat_map(|at| (0..4).map(move |a| (at, a))) {
        for to in dice.distinct(2, states) {
            rows.push((from, letter, dice.among(-5 * scale..=5 * scale), to));
        }
    }
    Table { accepting: 0..states, rows }
}

/// Words whose `n`th letter from the end is `a`, which take 2ⁿ deterministic states.
fn from_last(dice: &mut Dice, n: usize) -> Table {
    let mut rows = vec![(0, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 1)];
    for from in 1..n {
        for letter in [0, 1] {
            rows.push((from, letter, dice.among(0..=3), from + 1));
        }
    }
    Table { accepting: n..n + 1, rows }
}

/// Layers of four states. Each state reaches each of the next layer on one of eight letters.
fn lattice(dice: &mut Dice, layers: usize) -> Table {
    let mut rows = Vec::new();
    for from in (0..1).chain(4..4 * layers) {
        let next_layer = (from / 4 + 1) * 4;
        for to in next_layer..next_layer + 4 {
            rows.push((from, dice.below(8) as u8, dice.among(-9..=0), to));
        }
    }
    Table { accepting: 4 * layers..4 * layers + 4, rows }
}

/// Random owners and three edges from each vertex, with weights up to a hundredth of the size.
fn arena(dice: &mut Dice, vertices: usize) -> String {
    let heaviest = vertices as i64 / 100;
    let mut text = String::new();
    for vertex in 0..vertices {
        let owner = ["MAX", "MIN"][dice.below(2)];
        let targets = dice.distinct(3, vertices);
        let edge = |to| format!("{to}:{}", dice.among(-heaviest..=heaviest));
        let edges: Vec<_> = targets.into_iter().map(edge).collect();
        writeln!(text, "{vertex} {owner} {};", edges.join(",")).unwrap();
    }
    text
}
