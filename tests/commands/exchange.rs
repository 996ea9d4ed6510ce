//! AT&T text, DOT and TikZ, against the real OpenFst and Graphviz.

use crate::support::{Folder, locate, run};

const AWKWARD: &str = r#"Automaton(
    name: "a \"quoted\" \\N & <title>",
    initial: ["a\"];x->y;//"],
    accepting: ["$5_{%}#~^\\"],
    transitions: [("a\"];x->y;//", ["two words", "0", "&lt;"], 1, "$5_{%}#~^\\")],
)"#;

fn att(text: &str, command: &str) -> crate::support::Outcome {
    Folder::new()
        .write("n.att", text)
        .write("table", "<eps> 0\nx 1\ny\t2\n")
        .run(&format!("maxplay {command}"))
}

#[test]
fn att_text_is_min_plus_with_optional_weights() {
    att("0 1 a 3\n0\t2\ta\t1\n1 3 b\n2 3  b 1e+00\n\n3\n", "eval n.att ab")
        .exits(0)
        .says("Value: 2");
    att("5 1 1 3\n1 1 2\n1 0\n", "eval n.att xyy --symbols table").exits(0).says("Value: 3");
    att("5 1 x 3\n1\n", "eval n.att x --symbols table").exits(0).says("Value: 3");
}

#[test]
fn final_weights_move_to_an_end_marker() {
    att("0 1 a 3\n1 4\n0\n", "eval n.att 'a$'")
        .exits(0)
        .says("Value: 7")
        .says("end-marker letter \"$\"");
}

#[test]
fn what_cannot_be_read_gets_a_remedy() {
    att("0 1 <eps>\n1\n", "solve n.att").exits(2).says("n.att:1:5").says("fstrmepsilon");
    att("0 1 0 2\n1\n", "solve n.att").exits(2).says("fstrmepsilon");
    att("0 1 a b 2\n1\n", "solve n.att").exits(2).says("fstproject");
    att("0 1 a b\n1\n", "solve n.att").exits(2).says("fstproject");
    att("0 1 a 0.5\n1\n", "solve n.att").exits(2).says("multiply all weights");
    att("0 1 z\n1\n", "solve n.att --symbols table").exits(2).says("not in the symbol table");
}

#[test]
fn several_initial_states_become_one_with_a_notice() {
    let folder = Folder::new();
    folder
        .run("maxplay convert max-count --to att -o n.att")
        .exits(0)
        .says("the regret can change")
        .says("negated");
    for (word, value) in [("''", 0), ("abb", -2), ("aaab", -3)] {
        folder
            .run(&format!("maxplay eval n.att {word}"))
            .exits(0)
            .says(&format!("Value: {value}\n"));
    }
}

#[test]
fn openfst_reads_what_we_write_and_we_read_what_it_writes() {
    let Some(_) = locate("fstcompile").and(locate("fstprint")) else { return };
    let folder = Folder::new();
    folder
        .write("awkward.ron", AWKWARD)
        .write("empty.ron", "(initial: [0], accepting: [1], transitions: [(1, a, 0, 1)])");
    for name in ["ski-rental", "figure-2", "j-pair", "paging", "awkward.ron", "empty.ron"] {
        folder
            .run(&format!("maxplay convert {name} --to att --write-symbols table -o ours.att"))
            .exits(0);
        folder.run("fstcompile --acceptor --isymbols=table ours.att n.fst").exits(0);
        folder.run("fstprint --acceptor --isymbols=table n.fst > named.att && fstprint --acceptor n.fst > numbered.att").exits(0);
        folder
            .run("maxplay determinize ours.att -o d.ron && maxplay verify named.att d.ron")
            .exits(0);
        folder.run("maxplay verify numbered.att d.ron --symbols table").exits(0);
    }
    folder.run("maxplay solve n.fst").exits(2).says("fstprint --acceptor");
}

#[test]
fn verify_accepts_a_determinizer_from_openfst() {
    let Some(_) = locate("fstdeterminize") else { return };
    let theirs = "fstcompile --acceptor --isymbols=table n.att | fstdeterminize | fstprint --acceptor --isymbols=table > d.att";
    run(&format!("maxplay convert figure-1 --to att --write-symbols table -o n.att && {theirs} && maxplay verify figure-1 d.att")).exits(0);
}

#[test]
fn graphviz_shows_every_name_as_it_is() {
    let Some(_) = locate("dot") else { return };
    let folder = Folder::new();
    let svg = folder
        .write("n.ron", AWKWARD)
        .run("maxplay convert n.ron --to dot | dot -Tsvg")
        .ok()
        .replace("&#45;", "-");
    for text in [
        ">a&quot;];x-&gt;y;//<",
        ">$5_{%}#~^\\<",
        ">two words,0,&amp;lt;:1<",
        ">a &quot;quoted&quot; \\N &amp; &lt;title&gt;<",
    ] {
        assert!(svg.contains(text), "no {text} in {svg}");
    }
    assert_eq!(svg.matches("class=\"edge\"").count(), 2);
    for name in maxplay::gallery::names() {
        assert_eq!(
            folder.run(&format!("maxplay convert {name} --to dot | dot -Tplain")).exits(0).err,
            ""
        );
    }
}

#[test]
fn tikz_escapes_every_special_character() {
    let picture =
        Folder::new().write("n.ron", AWKWARD).run("maxplay convert n.ron --to tikz").exits(0);
    picture
        .says(r"{\$5\_\{\%\}\#\textasciitilde{}\textasciicircum{}\textbackslash{}};")
        .says(r"node {two words,0,\&lt;:1}");
}
