//! Real inputs, which stay outside the project. `MAXPLAY_INPUTS` names their folder.

use std::fs;

use maxplay::{Automaton, LetterId, Subject};

use crate::{Bench, energy, loading};

const SAMPLES: usize = 2000;
/// `fstdeterminize` rounds what a run still owes to a multiple of this, on each letter.
const OPENFSTS_DELTA: f64 = 1.0 / 1024.0;

pub fn compare(bench: &Bench) {
    let Ok(folder) = std::env::var("MAXPLAY_INPUTS") else {
        return println!("no outside files were measured; MAXPLAY_INPUTS names their folder");
    };
    let entries = fs::read_dir(&folder).unwrap_or_else(|error| panic!("{folder}: {error}"));
    let mut paths: Vec<_> =
        entries.map(|entry| entry.unwrap().path().canonicalize().unwrap()).collect();
    paths.sort();
    for path in paths {
        let name = path.file_name().unwrap().to_string_lossy();
        let file = path.to_string_lossy();
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("att") => determinize(bench, &name, &file),
            Some("mpg") => energy::compare(bench, &name, &file),
            Some("dot" | "gv") => loading::compare_drawing(bench, &name, &file),
            Some("ron") => println!("loading {name}: {}", loading::cost(bench, &file)),
            _ => println!("{name} is passed over, as it is no .att, .mpg, .dot or .ron file"),
        }
    }
}

fn automaton(text: &str) -> Automaton {
    match maxplay::read(text.as_bytes()).unwrap().0 {
        Subject::Automaton(automaton) => Automaton::clone(&automaton),
        Subject::Arena(_) => panic!("AT&T text holds no arena"),
    }
}

/// `file` is an acceptor with numbers for labels.
fn determinize(bench: &Bench, name: &str, file: &str) {
    let ours = bench.measure(&format!("maxplay determinize '{file}' --to att --timeout inf"));
    let our_result = automaton(&bench.scratch.read("out"));
    let verified = bench.scratch.run(&format!("maxplay verify '{file}' out --timeout inf"));
    // Sums can be too large for all their decimal places, and are then rounded on reading.
    let is_rounded = verified.err.contains("out: weights are rounded");
    let verdict = if is_rounded { "is rounded on reading" } else { "verifies" };
    assert!(is_rounded || verified.code == 0, "{verified:?}");

    let text = fs::read_to_string(file).unwrap();
    let has_epsilon = text.lines().any(|line| line.split_whitespace().nth(2) == Some("0"));
    let removal = if has_epsilon { "fstrmepsilon | " } else { "" };
    let theirs = bench.measure(&format!(
        "fstcompile --acceptor '{file}' | {removal}fstdeterminize | fstprint --acceptor"
    ));
    let their_result = automaton(&bench.scratch.read("out"));
    agree(&our_result, &their_result);
    agree(&their_result, &our_result);
    println!(
        "determinize {name}: {ours}, {} states; the result {verdict}",
        our_result.states().len()
    );
    println!("  of which loading: {}", loading::cost(bench, file));
    println!(
        "  OpenFst, text to text: {}, {} states; the two agree on the words of {SAMPLES} walks in each",
        theirs.beside(ours),
        their_result.states().len()
    );
}

/// OpenFst works in floats, so its result is compared on sampled words, and only up to its rounding.
fn agree(one: &Automaton, other: &Automaton) {
    let mut onward = vec![Vec::new(); one.states().len()];
    for t in one.transitions() {
        onward[t.from.index()].push((t.letter, t.to));
    }
    let value = |n: &Automaton, word: &[LetterId]| {
        let word: Option<Vec<_>> = word.iter().map(|&a| n.letter(one.letter_name(a))).collect();
        Some(n.value(&word?)? as f64 / 10f64.powi(n.decimal_places() as i32))
    };
    let mut dice = crate::inputs::Dice::new(1);
    for _ in 0..SAMPLES {
        let mut state = one.initial()[0];
        let mut word = Vec::new();
        while !onward[state.index()].is_empty() && (!one.is_accepting(state) || dice.below(2) == 0)
        {
            let (letter, to) = onward[state.index()][dice.below(onward[state.index()].len())];
            word.push(letter);
            state = to;
        }
        let mine = value(one, &word).unwrap();
        let theirs = value(other, &word).expect("a shared word");
        assert!(
            (mine - theirs).abs() <= OPENFSTS_DELTA * (word.len() + 1) as f64,
            "{mine} against {theirs}"
        );
    }
}
