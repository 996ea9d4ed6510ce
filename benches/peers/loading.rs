//! How long a file takes to load, and a drawing that is too large to be refused.

use crate::{Bench, Cost, inputs};

/// The whole process, which also looks at the empty word.
pub fn cost(bench: &Bench, file: &str) -> Cost {
    bench.measure(&format!("maxplay eval '{file}' '' || test $? = 1"))
}

/// Prints that cost beside Graphviz's for counting the nodes and edges.
pub fn compare_drawing(bench: &Bench, name: &str, file: &str) {
    let ours = cost(bench, file);
    let theirs = bench.measure(&format!("gc -e '{file}'"));
    let edges: f64 = bench.scratch.read("out").split_whitespace().next().unwrap().parse().unwrap();
    println!(
        "loading {name}: {ours}, {:.2} µs of processor for each of {edges} edges; gc: {}",
        1e6 * ours.processor_seconds / edges,
        theirs.beside(ours)
    );
}

pub fn measure(bench: &Bench) {
    let ron = inputs::file("lattice-60k.ron");
    let automaton: maxplay::Automaton = std::fs::read_to_string(&ron).unwrap().parse().unwrap();
    let transitions = automaton.transitions().count() as f64;
    for file in [ron, inputs::file("lattice-60k.att")] {
        let ours = cost(bench, &file);
        let name = file.rsplit('/').next().unwrap();
        let each = 1e6 * ours.processor_seconds / transitions;
        println!(
            "loading {name}: {ours}, {each:.2} µs of processor for each of {transitions} transitions"
        );
    }
    bench.scratch.write("drawn.dot", maxplay::Subject::from(automaton).to_dot());
    compare_drawing(bench, "lattice-60k.dot", "drawn.dot");

    let edges = (0..5_000_000).map(|at| format!("{} -> {} [label=a]\n", at / 4, at / 4 + 1));
    bench.scratch.write("huge.dot", format!("digraph {{\n{}}}", edges.collect::<String>()));
    let refusal = bench.measure("maxplay eval huge.dot '' 2>&1 | grep 'too many'");
    println!("refusing a drawing of five million edges: {refusal}");
}
