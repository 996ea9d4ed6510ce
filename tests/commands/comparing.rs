//! `compare` in plain text and as JSON, and the same sentences in `verify`.

use serde_json::json;

use crate::support::{Folder, in_faults, run};

/// Every second a earns 1, so a determinizer has to count them.
const PAIRS: &str = "Automaton(initial: [even], accepting: [even, odd, guess], transitions: [
    (even, a, 0, odd), (odd, a, 1, even), (even, a, -1, guess), (guess, a, 0, even)])";
const WRONG_TARGET: &str = "Automaton(initial: [d0], accepting: [d0, d1], transitions: [
    (d0, a, 0, d1), (d1, a, 1, d1)])";

fn with_wrong_target() -> Folder {
    let folder = Folder::new();
    folder.write("n.ron", PAIRS).write("d.ron", WRONG_TARGET);
    folder
}

#[test]
fn the_manual_shows_a_real_comparison() {
    assert!(crate::workbench::follow("docs/comparing.md") >= 4);
}

#[test]
fn a_wrong_target_gets_its_word_its_state_and_its_repair() {
    let folder = with_wrong_target();
    let json = folder.run("maxplay compare n.ron d.ron --json").exits(1).json();
    assert_eq!((&json["status"], &json["word"]), (&json!("no"), &json!(["a", "a", "a"])));
    assert_eq!(json["values"], json!([1, 2]));
    assert_eq!(json["repair"], json!({"from": "d1", "letter": "a", "weight": 1, "to": "d0"}));
    let reason = json["reason"].as_str().unwrap();
    assert!(reason.contains(r#""d1" stands for both "a" and "aa""#), "{reason}");
    assert!(reason.contains(r#"The ending "a" parts them"#), "{reason}");

    folder.run("maxplay verify n.ron d.ron").exits(1).says(reason);
    folder
        .run("maxplay compare n.ron d.ron --plain")
        .exits(1)
        .says(reason)
        .says("a        odd        1    d1       2    +1");
    folder.write("d.ron", WRONG_TARGET.replace("1, d1)", "1, d0)"));
    folder.run("maxplay compare n.ron d.ron --plain").exits(0).says("yes: It is deterministic");
}

#[test]
fn a_word_that_one_side_refuses_has_no_value_there() {
    let folder = with_wrong_target();
    folder.write("d.ron", WRONG_TARGET.replace(", (d1, a, 1, d1)", ""));
    let json = folder.run("maxplay compare n.ron d.ron --json").exits(1).json();
    assert_eq!((&json["values"], json.get("repair")), (&json!([1, null]), None));
    assert!(
        json["reason"].as_str().unwrap().contains(r#""d1" has no transition on "a""#),
        "{json}"
    );
}

#[test]
fn an_algorithm_that_cheats_is_opened_and_mended() {
    let json =
        in_faults("compare power.ron power-cheat.ron --ratio 3 --regret 9 --json").exits(1).json();
    assert_eq!(json["repair"], json!({"from": "n3", "letter": "w", "weight": 2, "to": "on"}));
}

#[test]
fn a_nondeterministic_construction_is_compared_but_not_verified() {
    run("maxplay compare figure-3 figure-3 --plain").exits(0);
    run("maxplay verify figure-3 figure-3").exits(1).says("not deterministic");
    run("maxplay compare figure-3 figure-3 --regret 1 --plain").exits(1).says("not deterministic");
    let json = run("maxplay compare max-count max-count --max-states 300 --json").exits(3).json();
    assert!(json["status"] == "unknown" && json["length"].as_u64() > Some(50), "{json}");
    let json = run("maxplay compare max-count two-rates --json").exits(1).json();
    assert_ne!(json["values"][0], json["values"][1]);
}

#[test]
fn options_that_do_not_fit_are_refused() {
    run("maxplay compare figure-3 figure-3 --regret 1 --delay 1 --plain").exits(2);
    run("maxplay compare figure-3 energy-reset --plain").exits(2).says("an arena");
    run("maxplay compare figure-2 figure-2 --ratio 2 --plain").exits(2).says("negative weights");
}
