//! AT&T text, DOT and TikZ, against the real OpenFst, Graphviz and LaTeX.

use proptest::prelude::*;

use crate::support::{Folder, in_project, locate, run, seeded};

const AWKWARD: &str = r#"Automaton(
    name: "a \"quoted\" \\N & <title>",
    initial: ["a\"];x->y;//"],
    accepting: ["$5_{%}#~^\\"],
    transitions: [("a\"];x->y;//", ["two words", "0", "&lt;"], 1, "$5_{%}#~^\\")],
)"#;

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
fn ron_rows_escape_an_awkward_letter_or_state() {
    for (state, letter) in [(r#""p\"\\""#, r#""a""#), (r#""p""#, r#""a\"\u{1b}""#)] {
        let row = format!("({state}, {letter}, 1, {state})");
        let text = format!("(initial: [{state}], accepting: [{state}], transitions: [{row}])");
        Folder::new()
            .write("n.ron", text)
            .run("maxplay convert n.ron --to ron")
            .exits(0)
            .says(&row);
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

#[test]
fn pdflatex_sets_every_name() {
    let Some(_) = locate("pdflatex") else { return };
    let blocks = [0x20..0x180, 0x370..0x400, 0x2010..0x20a0, 0x2110..0x2320, 0x25b0..0x2670];
    let symbols: Vec<char> = blocks.into_iter().flatten().filter_map(char::from_u32).collect();
    let mut builder = maxplay::AutomatonBuilder::new(maxplay::Semiring::MaxPlus);
    builder.decimal_places(1).initial_with("q_0", 15).accepting_with("≤", -5);
    builder.transition("q_0", "α", 1, "≤").transition("≤", "字", 0, "≤");
    for name in symbols.chunks(30) {
        builder.state(&String::from_iter(name));
    }
    let mut pictures = maxplay::Subject::from(builder.build().unwrap()).to_tikz();
    for shown in
        [r"{${\alpha}$:0.1}", r"{${\leq}$}", "initial text={$1.5$}", "accepting text={$-0.5$}"]
    {
        assert!(pictures.contains(shown), "no {shown} in {pictures}");
    }
    pictures += &run("maxplay gen quadratic 100 --to tikz").ok();
    pictures.extend(
        maxplay::gallery::names().map(|name| maxplay::gallery::subject(name).unwrap().to_tikz()),
    );
    let preamble =
        r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{automata}\begin{document}";
    let folder = Folder::new();
    folder.write(
        "p.tex",
        format!("{preamble}\n{}\\end{{document}}\n", pictures.replace("% Needs", "\\newpage %")),
    );
    folder.run("pdflatex -halt-on-error -interaction=batchmode p.tex > /dev/null || { grep -a -A3 '^!' p.log; false; }").exits(0);
}

#[test]
fn a_determinizer_keeps_final_weights_and_numeric_labels() {
    let Some(_) = locate("fstcompile") else { return };
    let (folder, faults) = (Folder::new(), in_project("tests/faults"));
    let printed = "fstcompile --acceptor d.att | fstprint --acceptor";
    folder
        .run(&format!("maxplay determinize '{faults}/final-weight.att' -o d.att && {printed}"))
        .exits(0)
        .says("0\t1\t1\t2\n1\t1\t2\t1\n1\t3\n");
    folder
        .run(&format!("maxplay convert '{faults}/numeric-labels.att' -o d.att --write-symbols s"))
        .exits(0);
    folder
        .run("fstcompile --acceptor --isymbols=s d.att | fstprint --acceptor")
        .exits(0)
        .says("0\t1\t20\t1\n1\t2\t10\t2\n");
}

#[test]
fn what_fstdraw_draws_has_the_same_values() {
    let Some(_) = locate("fstdraw") else { return };
    let folder = Folder::new();
    folder
        .write("n.att", "0 1 1 2\n0 1 0 7\n1 1 2 0.1\n1 3.5\n")
        .run("fstcompile --acceptor n.att n.fst")
        .exits(0);
    let expected = folder.run("maxplay convert n.att --to att").ok();
    for flag in ["", "--acceptor"] {
        assert_eq!(
            folder.run(&format!("fstdraw {flag} n.fst | maxplay convert - --to att")).ok(),
            expected
        );
    }
}

#[test]
fn the_remedy_for_a_transducer_works() {
    let Some(_) = locate("fstproject").and(locate("hfst-project")) else { return };
    let cases = [
        ("0\t1\t1\t2\t3\n1\n", "1"),
        ("0\t1\ta\t@0@\t3.0\n1\t0.0\n", "a"),
        ("0\t1\ta\tb\t3\n1\n", "a"),
    ];
    for (text, word) in cases {
        let folder = Folder::new();
        let refusal =
            folder.write("FILE", text).run("maxplay solve FILE").exits(2).says("transducer").err;
        let remedy = refusal
            .split('`')
            .find(|part| part.contains(" FILE") && !part.starts_with("error"))
            .unwrap();
        folder.run(&format!("{remedy} | maxplay eval - {word}")).exits(0).says("Value: 3\n");
    }
}

/// Arcs of from, to, label and weight in quarters, which floats hold exactly; then final weights.
type Acceptor = (Vec<(u8, u8, u8, i8)>, Vec<(u8, i8)>);

/// Arcs lead forward, or else loop with weight 1, so that OpenFst's determinization ends too.
fn acceptors() -> impl Strategy<Value = Acceptor> {
    let arc = (0..4u8, 1..3u8, prop::sample::select(vec![0, 3, 10, 20]), -9..20i8)
        .prop_map(|(from, ahead, label, weight)| (from, from + ahead, label, weight));
    (prop::collection::vec(arc, 3..10), prop::collection::vec((0..6u8, -9..9i8), 1..4))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn openfst_finds_our_determinizer_equivalent((arcs, finals) in acceptors(), plain: bool) {
        let Some(_) = locate("fstequivalent") else { return Ok(()) };
        let quarters = |weight: i8| f64::from(weight) / 4.0;
        let mut text = String::from("0 1 3 1\n");
        text.extend(arcs.iter().map(|&(from, to, label, w)| format!("{from} {to} {label} {}\n", quarters(w))));
        text.extend((0..6).map(|state| format!("{state} {state} 7 1\n")));
        text.extend(finals.iter().map(|&(state, w)| format!("{state} {}\n", quarters(w))));
        let print = if plain { "fstprint" } else { "fstprint --acceptor" };
        let script = format!(
            "set -e
            fstcompile --acceptor n.att n.fst
            {print} n.fst | maxplay determinize - -o d.att
            fstcompile --acceptor d.att ours.fst
            fstrmepsilon n.fst | fstdeterminize > theirs.fst
            # fstequivalent is wrong where a cycle passes the start, so both get a new one.
            printf '0 1 9\\n1\\n' | fstcompile --acceptor > start.fst
            for side in ours theirs; do fstconcat start.fst $side.fst | fstrmepsilon > $side; done
            fstequivalent ours theirs
            fstprint --acceptor theirs.fst > theirs.att
            maxplay verify n.att theirs.att"
        );
        Folder::new().write("n.att", text + "1 5\n").run(&script).exits(0);
    }
}
