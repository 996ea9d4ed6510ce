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

const DISK: &str =
    "Automaton(semiring: MinPlus, initial: [on], accepting: [on, off], transitions: [
    (on, w, 0, on), (on, i, 1, on), (on, i, 0, off), (off, i, 0, off), (off, w, 3, on)])";
const SPINS_TWICE: &str = "Automaton(semiring: MinPlus, initial: [a], accepting: [a, b, c, d],
    transitions: [(a, w, 0, a), (a, i, 1, b), (b, w, 0, a), (b, i, 1, c), (c, w, 0, a), (c, i, 0, d),
    (d, i, 0, d), (d, w, 3, a)])";

fn compare_with_disk(other: String, options: &str) -> crate::support::Outcome {
    let folder = Folder::new();
    folder.write("n.ron", DISK).write("d.ron", other);
    folder.run(&format!("maxplay compare n.ron d.ron --plain {options}"))
}

#[test]
fn a_foreign_letter_and_the_other_semiring_are_named() {
    compare_with_disk(SPINS_TWICE.replace("(b, w", "(b, W"), "--ratio 2 --regret 2")
        .says("but the algorithm does not")
        .says(r#""b" reads "W", which is no letter"#);
    compare_with_disk(DISK.replace("MinPlus", "MaxPlus"), "").says("the other is max-plus");
}

#[test]
fn the_table_marks_a_cheat_and_counts_regret_at_the_ratio() {
    compare_with_disk(SPINS_TWICE.replace("w, 3", "w, 2"), "--ratio 5/3 --regret 2")
        .says("w        on         5    a        4    -1   <- at fault");
    compare_with_disk(SPINS_TWICE.into(), "--ratio 3/2 --regret 20")
        .says("(iiiw)^")
        .says("regret at 3/2")
        .says("41/2");
}

#[test]
fn a_repair_does_not_cut_off_the_states_that_cheat() {
    let json = in_faults("verify power.ron power-cheat.ron --ratio 2 --json").exits(1).json();
    assert_eq!(json.get("repair"), None);
    assert_eq!((&json["fault"], &json["word"]), (&json!("value"), &json!(["i"])));
}

#[test]
fn a_useless_weight_that_makes_the_steps_finer_gets_a_warning() {
    let folder = Folder::new();
    folder.write("n.ron", PAIRS.replace("(even, a, 0,", "(junk, a, 0.1, odd), (even, a, 0,"));
    folder.run("maxplay solve n.ron").exits(0).says("only the weights of useless states");
}
