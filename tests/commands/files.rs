//! Files as people write them, and the messages for those that are wrong.

use crate::support::{Folder, Outcome, in_faults};

const CLEAN: &str = r#"Automaton(
    initial: ["é"],
    accepting: ["3"],
    transitions: [
        ("é", "a", 0, "1"),
        ("é", "a", 0, "01"),
        ("1", ["a", "b"], 0, "3"),
        ("01", "a", 1, "3"),
    ],
)
"#;

fn on_file(name: &str, contents: impl AsRef<[u8]>, command: &str) -> Outcome {
    Folder::new().write(name, contents).run(&format!("maxplay {command} {name}"))
}

#[test]
fn every_spelling_gives_the_same_automaton() {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(bytes).collect()
    };
    let variants: Vec<Vec<u8>> = vec![
        format!("\u{feff}{CLEAN}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', " // note\r").into(),
        format!("// first\n/* second */ {}// last", CLEAN.replace(", ", " /* a, b */ , /* c */ "))
            .into(),
        CLEAN.replace("Automaton", "").into(),
        CLEAN.replace("\"a\"", "'a'").into(),
        CLEAN.replace("\"a\"", "a").replace("\"b\"", "b").into(),
        CLEAN.replace("\"1\"", "1").replace("\"01\"", "01").replace("\"3\"", "3").into(),
        CLEAN.replace(" 1,", " +1,").into(),
        CLEAN.replace(" 1,", " 1.0,").replace(" 0,", " -0.0,").into(),
        CLEAN.replace("accepting", "final").into(),
        CLEAN.replace("accepting", "r#final").replace("\"a\"", "r#a").into(),
        CLEAN.replace("[\"3\"]", "Some({3: 0})").replace("[\"é\"]", "[(\"é\", 0.0f64)]").into(),
        CLEAN.replace("    (", "    Row(").replace(" 1,", " 1i64,").replace("\"3\"", "3u8").into(),
        CLEAN
            .replace("(\"01\", \"a\", 1, ", "(weight: 1, from: \"01\", letter: Some('a'), to: ")
            .into(),
        CLEAN
            .replace("initial", "name: None, semiring: Some(MaxPlus), states: None, initial")
            .into(),
        CLEAN.replace("[\"é\"]", "\"\\u{e9}\"").into(),
    ];
    let expected = on_file("n.ron", CLEAN, "convert --to ron").ok();
    for variant in variants {
        let outcome = on_file("n.ron", &variant, "convert --to ron");
        assert_eq!(outcome.out, expected, "{}\n{}", String::from_utf8_lossy(&variant), outcome.err);
    }
}

#[test]
fn names_may_be_in_any_script() {
    let text =
        CLEAN.replace('é', "начало").replace("\"a\"", "\"字\"").replace("\"3\"", "\"نهاية\"");
    Folder::new()
        .write("n.ron", text)
        .run("maxplay eval n.ron 字字")
        .exits(0)
        .says("Value: 1")
        .says("نهاية");
}

#[test]
fn an_error_names_its_place_and_its_cause() {
    let declared =
        "Automaton(\n    states: [\"start\", \"1\", \"01\", \"3\"], alphabet: [\"a\", \"b\"],";
    let declared = CLEAN.replace('é', "start").replace("Automaton(", declared);
    let cases = [
        (
            CLEAN.replace("initial", "inital"),
            "n.ron:2:5: unknown field \"inital\"; did you mean \"initial\"?",
        ),
        (
            CLEAN.replace("Automaton", "Automata"),
            "n.ron:1:1: unknown name \"Automata\"; did you mean \"Automaton\"?",
        ),
        (
            CLEAN.replace("    initial", "    semiring: Minplus, initial"),
            "n.ron:2:15: unknown value \"Minplus\"; did you mean \"MinPlus\"?",
        ),
        (
            declared.replacen("(\"start", "(\"strat", 1),
            "n.ron:6:10: state \"strat\" is not declared in `states`; did you mean \"start\"?",
        ),
        (
            declared.replace("\"a\", 1", "\"cd\", 1"),
            "n.ron:9:16: letter \"cd\" is not declared in `alphabet`",
        ),
        (CLEAN.replace(" 1,", " 1e-19,"), "n.ron:8:21: 1e-19 has more than 18 decimal places"),
        (
            CLEAN.replace(" 1,", " 20000000.25,"),
            "n.ron:8:21: 20000000.25 is beyond the limit: where a weight has 2 decimal places",
        ),
        (CLEAN.replace("[\"3\"]", "{3: 1, 3: 2}"), "n.ron:3:23: state \"3\" is given two weights"),
        // The weight is refused before the rest of the file is read.
        (CLEAN.replace(" 1,", " x,") + "(((", "n.ron:8:21: expected a number, found x"),
        (CLEAN.replace(" 1,", " 1000000001,"), "n.ron:8:21: weight 1000000001 is beyond the limit"),
        (CLEAN.replace(" 1,", " 1e99,"), "n.ron:8:21: 1e99 is beyond the limit"),
        (
            CLEAN.replace("\"a\", 1", "1, \"a\""),
            "n.ron:8:19: expected a number, found \"a\"; a row is (from, letter, weight, to)",
        ),
        (
            CLEAN.replace(" 1,", ""),
            "n.ron:8:9: this has 3 parts; expected (from, letter, weight, to)",
        ),
        (CLEAN.replace("\"1\"),", "\"1\")"), "n.ron:6:9: expected a comma"),
        (CLEAN.replace("\"a\", 1", "“a”, 1"), "n.ron:8:16: these are curly quotes"),
        (CLEAN.replace("(\"01\", ", "(\"\", "), "n.ron:8:10: a name cannot be empty"),
        (
            CLEAN.replace("    accepting: [\"3\"],\n", ""),
            "n.ron:9:1: the field \"accepting\" is missing",
        ),
        (CLEAN.trim_end().trim_end_matches(')').into(), "n.ron:10:1: the file ends too early"),
        (
            CLEAN.replace("initial: ", "initial:\u{a0}"),
            "n.ron:2:13: here is an invisible character, U+00A0",
        ),
        (String::new(), "n.ron:1:1: the file is empty"),
        ("Countdown(target: 1, start: \"s\", moves: [])".into(), "maxplay construct countdown"),
        (
            "Arena(eve: [1], start: 1, edges: [(1, 0, 2)])".into(),
            "n.ron:1:42: vertex \"2\" is not declared",
        ),
        (
            "Arena(eve: [1], adam: [1], start: 1, edges: [])".into(),
            "n.ron:1:24: vertex \"1\" belongs to both",
        ),
        ("(eve: [1], start: 1, edges: [])".into(), "n.ron:1:8: vertex \"1\" has no edge"),
        (
            "Arena(eve: [1], start: 1, edges: [], resets: [(1, 0, 1)])".into(),
            "a reset must leave a vertex of Adam's",
        ),
    ];
    for (text, message) in cases {
        on_file("n.ron", text, "solve").exits(2).says(message);
    }
}

#[test]
fn an_error_in_a_file_of_unknown_encoding_says_how_it_was_read() {
    on_file("n.ron", b"Automaton(name: \"\x95\\\")", "solve").exits(2).says("read as Windows-1252");
}

#[test]
fn a_bad_mpg_file_names_its_place_and_its_cause() {
    let cases = [
        ("0 MAX 1:0;\n", "g.mpg:1:7: vertex 1 is never listed"),
        ("0 MAX 0:0;\n0 MIN 0:0;", "g.mpg:2:1: vertex 0 is listed twice"),
        ("0 EVE 0:0;", "g.mpg:1:3: expected MAX or MIN"),
        ("0 MAX 0:x;", "g.mpg:1:9: expected a number, found x"),
        ("0 MAX 0:1 \"a\",0:2;", "g.mpg:1:11: expected a name only after the last edge"),
        ("5;\n0 MAX 0:0;", "is the file complete?"),
        ("99999999999;\n0 MAX 0:0;", "ten million vertices"),
    ];
    for (text, message) in cases {
        on_file("g.mpg", text, "solve").exits(2).says(message);
    }
}

#[test]
fn duplicates_and_useless_states_get_warnings() {
    let text = CLEAN.replace("    ],", "(\"01\", \"a\", 5, \"3\"), (\"3\", \"a\", 0, \"lost\")],");
    let outcome = on_file("n.ron", text, "solve --regret").exits(0).says("Regret: 5");
    outcome
        .says("n.ron:8:10: duplicate transition")
        .says("state \"lost\" is useless: it leads to no accepting state");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::new();
    let hostile = CLEAN
        .replace("01", "\x1b]0;x\x07\u{9b}2J\u{202e}")
        .replace("\"b\"", "\"\x1b[5m\"")
        .replace("initial", "name: \"\x1b[1m\", initial");
    folder.write("n.ron", &hostile).write("bad.ron", hostile.replace(" 1,", " 1.x,"));
    let commands = [
        "eval n.ron aa",
        "eval n.ron aa --json",
        "eval n.ron z",
        "solve n.ron --pairs",
        "decide n.ron --regret 0",
        "decide n.ron --regret 0 --json",
        "determinize n.ron",
        "convert n.ron --to att",
        "convert n.ron --to dot",
        "convert n.ron --to tikz",
        "play n.ron --as watch --bound 0 --plain",
        "solve bad.ron",
    ];
    for command in commands {
        let Outcome { out, err, .. } = folder.run(&format!("maxplay {command}"));
        let printed = out + &err;
        assert!(
            !printed.is_empty() && !printed.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{command}"
        );
    }
    let (original, copy): (maxplay::Automaton, maxplay::Automaton) = (
        hostile.parse().unwrap(),
        folder.run("maxplay convert n.ron --to ron").ok().parse().unwrap(),
    );
    assert!(original.states().all(|state| copy.state(original.state_name(state)).is_some()));
}

#[test]
fn an_oversized_file_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path().join("big.ron")).unwrap().set_len((256 << 20) + 1).unwrap();
    folder.run("maxplay solve big.ron").exits(2).says("256 MiB");
}

#[test]
fn ron_has_end_weights_decimals_and_epsilons() {
    let text = r#"(initial: {"i": 2, "j": 0}, accepting: {"f": -0.5},
        transitions: [("i", "a", 1.25, "f"), ("j", "", 1, "k"), ("k", "b", 3, "f")])"#;
    let automaton: maxplay::Automaton = text.parse().unwrap();
    for n in [&automaton, &automaton.to_ron().unwrap().parse().unwrap()] {
        let value = |word| n.value(&n.parse_word(word).unwrap());
        assert_eq!((n.decimal_places(), value("a"), value("b")), (2, Some(275), Some(350)));
    }
    let arena = "Arena(eve: [v], adam: None, start: v, edges: [(v, -0.25, v)], resets: None)";
    on_file("g.ron", arena, "convert --to ron").exits(0).says(r#"("v", -0.25, "v")"#);
}

#[test]
fn ron_opens_as_serde_writes_it() {
    in_faults("eval optional-fields.ron a").exits(0).says("Value: 3\n");
    let states = |text: &str| text.parse::<maxplay::Automaton>().unwrap().states().len();
    assert_eq!(states("(initial: [p], accepting: None, transitions: [(p, a, 0, p)])"), 1);
    let named_none: maxplay::Automaton =
        "(initial: p, accepting: None, transitions: [(p, None, 4, None)])".parse().unwrap();
    assert_eq!(named_none.value(&named_none.parse_word("None").unwrap()), Some(4));
}

#[test]
fn mpg_has_names_headers_and_comments() {
    in_faults("solve named-vertices.mpg").exits(0).says("work\t2\nrest\t0");
    for header in ["", "1;", "arena 1;", "1 2;", "arena 1 0 ; % note", "% note\n2"] {
        let text = format!("{header}\n0 MAX 1:-2 \"a; #\\\"b\";\n1 MIN 0:2 % note\n;");
        on_file("game", text, "solve").exits(0).says("a; #\"b\t2\n1\t0");
    }
    let twins = "0 MAX 1:-0.5 \"v\"; 1 MIN 0:2 \"v\";";
    on_file("g.mpg", twins, "convert --to ron").exits(0).says(r#"("v", -0.5, "v#1")"#);
}

#[test]
fn a_format_that_is_not_read_is_named_whatever_the_file_is_called() {
    let cases = [
        ("<?xml version=\"1.0\"?><structure><type>fa</type></structure>", "JFLAP"),
        ("parity 1;\n0 2 0 1 \"v\";\n1 1 1 0;", "PGSolver"),
        ("0 2 0 0,1;\n1 1 1 0;", "PGSolver"),
        ("a : 4, p -> q\n", "QuAK"),
        ("a:4,p->q\n", "QuAK"),
        ("0 -- 1\n0 : 1, p -> q\n", "QuAK"),
        ("digraph { a [shape=box]; s [shape=point]; s -> a -> b -> a [label=1] }", "a game in DOT"),
        ("{\"states\": []}", "JSON"),
    ];
    for (text, name) in cases {
        for file in ["f", "f.ron", "f.att", "f.mpg"] {
            on_file(file, text, "solve").exits(2).says(name).says("maxplay reads RON, AT&T text");
        }
    }
    on_file("notes", "Dear reader,\n", "solve").exits(2).says("is not known").says("maxplay reads");
}

#[test]
fn none_is_epsilon_where_some_is_implied_and_is_doubted_elsewhere() {
    let text = r#"(initial: ["i"], accepting: ["f"], transitions: [("i", None, 2, "m"), ("m", "a", 3, "f")])"#;
    let implied = format!("#![enable(implicit_some)]\n{text}");
    Folder::new().feed("maxplay eval - a", &implied).says("Value: 5");
    Folder::new()
        .feed("maxplay eval - None a", text)
        .says("Value: 5")
        .says("None is read as a letter");
}
