//! Files of other tools that look like ours get their own meaning, or a message that names the cause.

use crate::att::have_values;
use crate::support::{Folder, Outcome, in_faults};

fn on(name: &str, text: &str, arguments: &str) -> Outcome {
    Folder::new().write(name, text).run(&format!("maxplay eval {name} {arguments}"))
}

/// A drawing that starts in p and accepts in q.
fn drawn(statements: &str, arguments: &str) -> Outcome {
    let text =
        format!("digraph {{ s [shape=point] s -> p; q [shape=doublecircle]; {statements} }}");
    on("a.dot", &text, arguments)
}

#[track_caller]
fn is_silent(outcome: Outcome) {
    assert_eq!(outcome.exits(0).err, "");
}

#[test]
fn drawings_have_the_values_that_they_show() {
    have_values(&[
        ("gtn.dot y z", "7", "gtn's drawing"),
        ("gtn.dot y z --initial 0", "7", "gtn's drawing"),
        ("rows.dot x --initial 0", "2", "gtn's drawing"),
        ("exit-arrow.dot xy", "0", ""),
        ("colour.dot xy --initial p --accepting q", "0", ""),
    ]);
    let rows =
        r#"digraph FST { ranksep=1 0 [style=bold, shape=doublecircle] 0 -> 0 [label="x/2\ny/5"] }"#;
    assert!(on("a.dot", rows, "y").ok().starts_with("Value: 5\n"));
    drawn("q [peripheries=1] r [peripheries=2] p -> {q r} [label=a]; q -> q [label=b]", "a b")
        .exits(1)
        .says("draws no double circle");
    drawn(r#"p -> q [label="\T"]"#, "''").says("a name in the place of \\T");
    is_silent(drawn(r#"p -> q [label="a, \\T"]"#, "a"));
}

#[test]
fn accepting_states_can_be_named() {
    in_faults("eval colour.dot xy").exits(2).says("--initial p --accepting q");
    in_faults("eval colour.dot xy --initial p").exits(2).says("as with --accepting q");
    in_faults("eval colour.dot xy --accepting q").exits(2).says("--initial p");
    in_faults("eval colour.dot '' --initial p --accepting q --accepting p").exits(0);
    in_faults("eval colour.dot x --initial p --accepting z").exits(2).says("are \"p\", \"q\"");
    drawn("p -> q [label=a]", "a --accepting p").exits(1).says("takes the place");
    in_faults("eval final-weight.att '' --accepting 0").says("is for drawings");
}

#[test]
fn a_heading_before_the_arcs_is_named() {
    in_faults("eval gtn.txt 1 2").exits(2).says("gtn's text");
    assert!(in_faults("eval gtn.txt 1 2 --from att").ok().starts_with("Value: 3\n"));
    on("a.txt", "0 1 4\n2 3\n0 2 1 1 0.5\n", "1").exits(2).says("gtn's text");
    on("a.txt", "0\n1\n0 1 5\n", "5").says("gtn's text begins like this");
    in_faults("eval table.txt x").says("table.txt:1:1: no transition can be reached");
    on("a.txt", "3\n1 2 a\n2 3 b\n3 1 a\n2\n", "a").says("1:1: this line is read as a final");
    is_silent(on("a.txt", "0\n0 1 1 1 4\n1 0 2 2 3\n", "1 2"));
    let stuck = r#"(initial: ["s"], accepting: ["q"], transitions: [("p", "a", 0, "q")])"#;
    on("a.ron", stuck, "a").says("none leaves the initial state \"s\"");
}

#[test]
fn the_triples_of_a_pushdown_automaton_are_no_lists() {
    in_faults("eval stack.dot xxy").exits(2).says("triples such as");
    for label in ["a,Z→AZ", "a, ε -> A", "a,A,A"] {
        drawn(&format!("p -> q [label=\"{label}\"]"), "a").exits(2).says("pushdown");
    }
    for label in ["a,Z,AZ", "0,1,R"] {
        drawn(&format!("p -> q [label=\"{label}\"]"), "''").says("read as three letters");
    }
    is_silent(drawn(r#"p -> q [label="a,b,c"] q -> q [label="a,b,c"]"#, "c"));
    is_silent(drawn(r#"p -> q [label="0,1,2"]"#, "2"));
}

#[test]
fn an_archive_has_two_label_columns() {
    in_faults("eval kaldi-unweighted.txt 3 4").exits(2).says("this is a transducer");
    assert!(
        in_faults("eval kaldi-unweighted.txt 3 4 --columns weight").ok().starts_with("Value: 11\n")
    );
    assert!(on("a.txt", "talk \n0\t1\t3\t3\n1\n\n", "3").ok().starts_with("Value: 0\n"));
}

#[test]
fn letters_that_look_like_others_get_a_warning() {
    on("a.att", "0 1 1 5\n0 1 01 2\n1\n", "1").says("1 and 01 are read as two letters");
    is_silent(on("a.att", "0 1 01 5\n0 1 10 2\n1\n", "01"));

    let folder = Folder::new();
    folder.write(
        "a.ron",
        r#"(initial: ["p"], accepting: ["q"], transitions: [("p", "a,b", 1, "q")])"#,
    );
    folder.run("maxplay convert a.ron --to dot").says("one letter").says(r#"label="\"a,b\":1""#);
    folder.run("maxplay convert a.ron -o b.dot; maxplay convert b.dot -o c.ron").exits(0);
    is_silent(folder.run("maxplay convert c.ron --to ron").says(r#"("p", "a,b", 1, "q")"#));
}
