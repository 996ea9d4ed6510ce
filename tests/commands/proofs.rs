//! `--proof`, `check`, `--figure`, witnesses as they are printed, and words with powers.

use serde_json::json;

use crate::support::{Folder, in_faults, in_project, locate, run};

#[test]
fn the_manual_shows_real_proofs() {
    assert!(crate::workbench::follow("docs/proofs.md") >= 4);
}

#[test]
fn ski_rental_is_proved_on_both_sides_of_its_ratio() {
    let folder = Folder::new();
    folder
        .run("maxplay decide ski-rental --ratio 1.74 --proof no.ron")
        .exits(1)
        .says("on \"ssss\" Eve pays 7 against 4")
        .says("the run to own is 1 further ahead");
    folder.run("maxplay decide ski-rental --ratio 7/4 --proof yes.ron").exits(0);
    folder
        .run("maxplay check ski-rental yes.ron")
        .exits(0)
        .says("Eve wins the regret game at ratio 7/4");
    let claim = &folder.run("maxplay check ski-rental no.ron --json").exits(0).json()["claims"][0];
    assert_eq!(
        (&claim["eve_wins"], &claim["ratio"], &claim["bound"]),
        (&json!(false), &json!("87/50"), &json!(0))
    );
    let refused =
        folder.run("maxplay gen ski-rental 3 | maxplay check - no.ron --json").exits(1).json();
    assert!(
        refused["valid"] == false
            && refused["step"].as_str().unwrap().starts_with("claim 1, step ")
    );
}

#[test]
fn solve_proves_each_value_from_both_sides() {
    let folder = Folder::new();
    let proved = |file: &str| {
        let text = folder
            .run(&format!(
                "maxplay solve {file} --proof p.ron > /dev/null && maxplay check {file} p.ron"
            ))
            .ok();
        text.lines().skip(1).map(|line| line.trim().to_owned()).collect::<Vec<_>>()
    };
    let figure = [
        "Eve wins the Joker game with c = 1.",
        "Adam wins the Joker game with c = 0.",
        "Eve wins the regret game with r = 1.",
        "Adam wins the regret game with r = 0.",
        "Eve wins the delay game with k = 0.",
    ];
    assert_eq!(proved("figure-3"), figure);
    assert!(
        proved("max-count")[1].ends_with("every r.")
            && proved("max-count")[2].contains("not determinizable")
    );
    let arena = proved("energy-reset");
    assert!(
        arena.len() == 6 && arena.contains(&"Adam wins the energy game from v2 with c = 1.".into())
    );
    folder.run("maxplay check figure-3 p.ron").exits(1).says("no state or vertex \"v0\"");
}

#[test]
fn the_saved_proofs_still_check() {
    for (file, saved, claims) in
        [("detour", "proof-1.ron", 6), ("energy-reset", "proof-1-arena.ron", 6)]
    {
        let line = format!(
            "maxplay check {file} '{}' --json",
            in_project(&format!("tests/saved/{saved}"))
        );
        assert_eq!(run(&line).exits(0).json()["claims"].as_array().unwrap().len(), claims);
    }
    in_faults("check nested-ending.ron ../saved/proof-1-limit.ron")
        .exits(0)
        .says("not determinizable");
}

#[test]
fn a_proof_beyond_the_budget_is_not_written() {
    let folder = Folder::new();
    folder.write("p.ron", "mine");
    folder
        .run("maxplay decide detour --regret 2 --timeout 0 --proof p.ron")
        .exits(3)
        .says("p.ron was not written");
    let chain = (0..30).map(|at| format!("({at}, -1, {})", at + 1)).collect::<Vec<_>>().join(", ");
    let arena = format!(
        "Arena(eve: {:?}, adam: [], start: 0, edges: [{chain}, (30, 0, 30)])",
        Vec::from_iter(0..=30)
    );
    folder
        .write("arena.ron", arena)
        .run("maxplay solve arena.ron --max-states 100 --proof p.ron")
        .exits(3)
        .says("Eve wins from 31 of 31")
        .says("--max-states");
    assert_eq!(folder.read("p.ron"), "mine");
}

#[test]
fn a_file_that_is_no_proof_gets_an_error() {
    let (folder, saved) = (Folder::new(), include_str!("../saved/proof-1.ron"));
    let check = |text: &str| folder.write("p.ron", text).run("maxplay check detour p.ron").exits(2);
    check(&saved.replace("version: 1", "version: 2")).says("p.ron:2:").says("newer maxplay");
    check(&saved[..saved.len() / 2]).says("p.ron:");
    check(&saved.replace("step: 1,", "step: 7,")).says("this is step 1");
    check(&saved.replace("then:", "than:")).says("did you mean \"then\"");
    check("Proof(version: 1, claims: [])").says("no claim");
    check(&format!("{saved}{}", " ".repeat(64 << 20))).says("at most 64 MiB");
    let deep = format!("{}\"a\"{}", "Limit([".repeat(50_000), "])".repeat(50_000));
    check(&format!("Proof(version: 1, claims: [NotDeterminizable(word: [{deep}])])"));
    folder.run("maxplay check detour detour").exits(2).says("expected Proof(...), found Automaton");
    folder.write("n.ron", include_str!("../../automata/detour.ron"));
    folder.run("maxplay solve n.ron --proof ./n.ron").exits(2).says("this is the input");
}

#[test]
fn a_cut_says_that_it_is_one() {
    run("maxplay decide detour --regret 2 --branches 4")
        .exits(1)
        .says("is cut here")
        .says("A larger --branches");
    let json = run("maxplay decide two-rates --delay 1 --json").exits(1).json();
    assert!(
        json["witness"].is_object() && !json["strategy"].as_array().unwrap().is_empty(),
        "{json}"
    );
}

/// The word and the listed values of each family in a printed witness.
fn families(text: &str) -> Vec<(&str, Vec<&str>)> {
    let family = |line| {
        let (word, rest) = str::trim(line).split_once(" is worth ")?;
        Some((word, rest.split_once(", ...")?.0.split(", ").collect()))
    };
    text.lines().filter_map(family).collect()
}

#[test]
fn a_witness_says_from_which_n_its_rate_holds() {
    run("maxplay gen random --states 12 --seed 3 | maxplay solve - --delay").exits(0).says(
        "bb (aab)^n a is worth 5, 4, 8, 12, 16, 20, ... From n = 2 on it changes by 4 for each n.",
    );
    let late = r#"Automaton(initial: {"x": 0, "y": 100, "z": 0}, accepting: ["f"], transitions: [
        ("x", "a", 1, "w"), ("w", "a", 2, "x"), ("x", "b", 0, "f"), ("w", "b", 0, "f"), ("y", "a", 0, "y"), ("y", "b", 0, "f"),
        ("z", "a", 0, "z"), ("z", "c", 0, "f")])"#;
    let text = Folder::new().write("n.ron", late).run("maxplay solve n.ron --delay").ok();
    assert!(text.contains("From n = 34 on it changes by 3 for each n."), "{text}");
    assert!(text.contains("It gives 102 at n = 34, 105 at n = 35, 108 at n = 36."), "{text}");
}

#[test]
fn eval_gives_the_values_that_a_witness_lists() {
    for file in ["nested-ending.ron", "nested-loop.ron", "two-rates", "max-count"] {
        let text = in_faults(&format!("solve {file} --delay")).ok();
        assert!(families(&text).len() >= 2, "{text}");
        let count = text.split_once(" at m = ").and_then(|(_, rest)| rest.split('.').next());
        for (word, values) in families(&text) {
            let word = word.replace("^m", &format!("^{}", count.unwrap_or("m")));
            for n in [1, 6] {
                let line = format!("eval {file} '{}' --json", word.replace("^n", &format!("^{n}")));
                assert_eq!(in_faults(&line).json()["value"].to_string(), values[n - 1], "{line}");
            }
        }
    }
}

#[test]
fn a_limit_witness_is_not_mistaken_for_a_flat_one() {
    let delay = &in_faults("solve nested-ending.ron --delay --json").exits(0).json()["delay"];
    assert!(delay["status"] == "unbounded" && delay.get("witness").is_none());
    assert!(delay["limit_witness"]["word"].to_string().contains(r#"{"limit":["a"]}"#), "{delay}");
    in_faults("determinize nested-loop.ron").exits(1).says("not determinizable");
}

#[test]
fn words_take_powers() {
    let value = |word: &str| {
        run(&format!("maxplay eval max-count {word} --json")).exits(0).json()["value"].clone()
    };
    assert_eq!(value("'aaaa (baab)^3 bb'"), 10);
    assert_eq!(value("a '(b' 'a^2)^3' 'b^0'"), 7);
    assert_eq!(value("'(a (b)^1000000)^1000000'"), 1_000_000_000_000u64);
    assert_eq!(value("'((ab)^1000000000 a)^1000000000000'"), "1000000001000000000000");
    run("maxplay eval figure-3 'a^1000000000'").exits(1).says("does not accept a^1000000000");
    for (word, error) in [
        ("(ab", "never closed"),
        ("ab)", "not opened"),
        ("a^n", "whole number"),
        ("^2", "straight after"),
        ("(ac)^2", "\"c\" is not a letter"),
    ] {
        run(&format!("maxplay eval max-count '{word}'")).exits(2).says(error);
    }
    let folder = Folder::new();
    folder.write("n.ron", r#"Automaton(initial: [0], accepting: [0], transitions: [
        (0, "(", 1, 0), (0, ")", 10, 0), (0, "x^2", 100, 0), (0, "f(x)", 1000, 0), (0, "go", 10000, 0)])"#);
    for (word, value) in
        [("(()", 12), ("x^2", 100), ("(f(x) go)^2", 22000), ("x^2^3", 300), ("(\"(\" go)^3", 30003)]
    {
        folder.run(&format!("maxplay eval n.ron '{word}'")).says(&format!("Value: {value}\n"));
    }
}

#[test]
fn reasons_compile() {
    let folder = Folder::new();
    let hostile = include_str!("../../automata/two-rates.ron")
        .replace("\"one\"", r#""\\end{x} $%&_ [é""#)
        .replace("\"a\"", "\"#^\"");
    folder.write("n.ron", hostile).write("nested.ron", include_str!("../faults/nested-loop.ron"));
    let games = [
        "ski-rental --ratio 1.74",
        "figure-2 --delay 3",
        "energy-reset --credit 1",
        "n.ron --credit 1",
        "n.ron --delay 1",
        "nested.ron --delay 0",
    ];
    for (program, file, options) in [
        ("pdflatex", "f.tex", "-halt-on-error -interaction=nonstopmode"),
        ("dot", "f.dot", "-Tsvg"),
    ] {
        for game in games.iter().filter(|_| locate(program).is_some()) {
            folder.run(&format!("rm -f {file}; maxplay decide {game} --figure {file}")).exits(1);
            folder.run(&format!("{program} {options} {file}")).exits(0);
        }
    }
    folder.run("maxplay decide figure-3 --regret 0 --figure f.png").exits(2).says(".tex or .dot");
}

#[test]
fn a_useless_final_weight_lets_no_false_claim_in() {
    in_faults("check useless-final.ron both-win.ron").exits(1).says("fails at claim 1");
    in_faults("verify useless-final.ron useless-final-eve.ron --delay 2").exits(1);
    in_faults("solve useless-final.ron --delay").says("Delay: 4");
}

#[test]
fn a_limit_has_a_letter_for_its_count() {
    in_faults("solve nested-ending.ron --delay")
        .says("b a^n (b a^m)^n is worth")
        .says("take s first, then n");
    in_faults("solve nested-loop.ron --delay").says("m as a large enough multiple of 2");
    let json = in_faults("solve nested-ending.ron --delay --json").json();
    let families = json["delay"]["limit_witness"]["families"].to_string();
    assert!(families.contains("b a^n (b a^32)^n"), "{families}");

    // Each b a^m costs 3m + 1 more than before, so the rates depend on m.
    let dearer = include_str!("../faults/nested-ending.ron")
        .replace("\"a\", 1", "\"a\", 4")
        .replace("\"a\", 0", "\"a\", 3");
    Folder::new()
        .write("n.ron", dearer)
        .run("maxplay solve n.ron --delay")
        .says("4 + 3m for each n");
}

#[test]
fn the_sentences_of_a_proof_claim_no_more_than_is_true() {
    in_faults("decide understated.ron --regret 0").exits(1).says("her regret is at least 1,");
    let stranded = in_faults("decide into-useless.ron --regret 0").exits(1);
    assert!(!stranded.says("leads to a useless state").out.contains("cannot read a from s0"));
    in_faults("decide joker-start.ron --credit 9").exits(1).says("accepts the empty word");
}

#[test]
fn an_algorithm_that_cheats_is_given_no_regret() {
    for options in ["--ratio 2", "--ratio 2 --regret 4", "--regret 0"] {
        let refusal = in_faults(&format!("verify power.ron power-cheat.ron {options}"))
            .exits(1)
            .says(r#"It cheats: its transition from "n3" on "w" to "on" pays 0"#)
            .says("costs 2");
        assert!(!refusal.out.contains("regret is"), "{refusal:?}");
    }
}

#[test]
fn check_keeps_its_budget() {
    let folder = Folder::new();
    let runs = "(\"x\", 0), ".repeat(40_000);
    let step = format!("(step: 0, eve: \"x\", runs: [{runs}], play: Letter(\"a\"), then: [0])");
    let proof = format!(
        "Proof(version: 1, claims: [AdamWins(game: Regret, bound: 0, start: [0], steps: [{step}])])"
    );
    folder.write("p.ron", proof);
    folder.run("maxplay check max-count p.ron").exits(1).says("lose nothing");
    folder.run("maxplay check max-count p.ron --max-memory 2").exits(3).says("--max-memory");
    folder.run("maxplay check max-count p.ron --timeout 0").exits(3).says("--timeout");
}

#[test]
fn limits_on_size_are_named() {
    let deep = format!("{}\"a\"{}", "Limit([".repeat(60), "])".repeat(60));
    Folder::new()
        .write("p.ron", format!("Proof(version: 1, claims: [NotDeterminizable(word: [{deep}])])"))
        .run("maxplay check max-count p.ron")
        .exits(2)
        .says("nested too deeply");
}

#[test]
fn solve_proves_ratios_also_of_one_algorithm() {
    let folder = Folder::new();
    folder
        .run("maxplay solve ski-rental --ratio --regret --proof p.ron > /dev/null && maxplay check ski-rental p.ron")
        .exits(0)
        .says("Adam wins the regret game with r = 2.")
        .says("Eve wins the regret game at ratio 7/4 with r = 0.")
        .says("The strict ratio is at least 7/4");
    folder
        .run("sed 's|below: \"7/4\"|below: \"9/4\"|' p.ron | maxplay check ski-rental -")
        .exits(1);

    let script = "set -e; maxplay gen paging 2 3 -o n.ron
        maxplay gen paging 2 3 --algorithm lru -o lru.ron
        maxplay gen paging 2 3 --algorithm fifo -o fifo.ron
        maxplay solve n.ron --ratio --against lru.ron --proof p.ron";
    folder.run(script).exits(0);
    let json = folder.run("maxplay check n.ron p.ron --against lru.ron --json").exits(0).json();
    assert_eq!(
        (&json["claims"][0]["ratio"], &json["claims"][0]["algorithm"]),
        (&json!("2"), &json!(true))
    );
    assert_eq!(json["claims"][1]["ratios_below"], "2");
    folder.run("maxplay check n.ron p.ron --against fifo.ron").exits(1).says("other values");
}

/// Three states, with an arrow on several letters between each two.
fn crowded() -> String {
    let mut rows = Vec::new();
    for (from, to) in (0..9).map(|pair| (pair / 3, pair % 3)) {
        for (letter, weight) in ["a", "b", "c"].into_iter().zip(from - to..) {
            rows.push(format!("(q{from}, {letter}, {weight}, q{to})"));
        }
    }
    format!("Automaton(initial: [q0], accepting: [q0, q1, q2], transitions: [{}])", rows.join(", "))
}

#[test]
fn a_figure_shows_its_automaton_and_fits_the_page_unscaled() {
    let Some(_) = locate("pdflatex") else { return };
    let folder = Folder::new();
    folder.write("crowded.ron", crowded());
    folder.run("maxplay gen quadratic 6 -o chain.ron").exits(0);
    for (game, expected) in [
        ("crowded.ron --credit 99", "\\node[state"),
        ("chain.ron --regret 35", "Move & Position"),
        ("detour --regret 2", "Part 2"),
        ("paging --ratio 2", "Eve follows the deterministic automaton"),
        ("figure-2 --delay 4", "Eve outputs the weights"),
        ("energy-reset --credit 2", "Eve needs"),
    ] {
        folder.run(&format!("rm -f f.tex f.dot; maxplay decide {game} --figure f.tex"));
        let tex = folder.read("f.tex");
        assert!(tex.contains(expected) && tex.contains(" below."), "{game}: {tex}");
        assert!(!["resizebox", "scale", "scriptsize", "tiny"].iter().any(|way| tex.contains(way)));
        let log = folder.run("pdflatex -halt-on-error -interaction=nonstopmode f.tex").ok();
        assert!(!log.contains("Overfull"), "{game}: {log}");
        if locate("dot").is_some() {
            folder.run(&format!("maxplay decide {game} --figure f.dot; dot -Tsvg f.dot")).exits(0);
        }
    }
}
