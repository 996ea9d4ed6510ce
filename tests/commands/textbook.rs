//! Initial and final weights and decimals, in the commands that report.

use serde_json::json;

use crate::support::Folder;

/// Figure 3 in quarters, with an initial and a final weight.
const QUARTERS: &str = r#"Automaton(initial: {"i": 0.5}, accepting: {"f": -0.1}, transitions: [
    ("i", "a", 0, "l"), ("l", ["a", "b"], 0, "f"), ("i", "a", 0, "r"), ("r", "a", 0.25, "f"),
])"#;

const FINAL_WEIGHT: &str = r#"Automaton(semiring: MinPlus, initial: ["0"], accepting: {"1": 3},
    transitions: [("0", "1", 2, "1"), ("1", "2", 1, "1")])"#;

/// How an earlier release wrote it, and each of its determinizers.
const WITH_DOLLAR: &str = r#"Automaton(semiring: MinPlus, initial: ["0"], accepting: ["end"],
    transitions: [("0", "1", 2, "1"), ("1", "2", 1, "1"), ("1", "$", 3, "end")])"#;

fn with(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("n.ron", text);
    folder
}

#[test]
fn answers_and_bounds_are_in_the_files_own_units() {
    let folder = with(QUARTERS);
    let all = folder.run("maxplay solve n.ron --regret --pairs --json").exits(0).json();
    assert_eq!((&all["regret"]["value"], &all["joker"]["value"]), (&json!(0.25), &json!(0.25)));
    let pairs = all["joker"]["pairs"].as_array().unwrap();
    assert!(pairs.contains(&json!({"eve": "l", "adam": "r", "credit": 0.25})));
    folder.run("maxplay solve n.ron --pairs").says("Joker credit: 0.25").says("l\tr\t0.25");
    folder.run("maxplay decide n.ron --regret 1/4").exits(0);
    assert_eq!(
        folder.run("maxplay decide n.ron --regret 0.24 --json").exits(1).json()["bound"],
        0.24
    );
    folder.run("maxplay decide n.ron --credit 0.245").exits(2).says("a multiple of 0.01");
    folder.run("maxplay decide figure-3 --regret 0.5").exits(2).says("whole number");
    folder.run("maxplay determinize n.ron --regret 0.24").exits(1).says("bound 0.24");
    folder.run("maxplay determinize n.ron --regret 0.25 -o d.ron").exits(0);
    folder.run("maxplay verify n.ron d.ron --regret 0.25").exits(0).says("at most 0.25");
    folder
        .run("maxplay verify n.ron d.ron --regret 0.2")
        .exits(1)
        .says("On \"aa\", the automaton gives 0.65 but the determinizer gives 0.4.");
    for (goal, claim) in [("", ""), ("--minimize", ""), ("--delay 0.1", "--delay 0.1")] {
        folder
            .run(&format!("maxplay determinize n.ron {goal} | maxplay verify n.ron - {claim}"))
            .exits(0);
    }
}

#[test]
fn an_arenas_credits_and_a_lassos_loss_have_decimals() {
    let arena = with(
        r#"Arena(eve: ["v"], adam: ["w"], start: "v", edges: [("v", -1.5, "w"), ("w", 1.5, "v")])"#,
    );
    assert_eq!(
        arena.run("maxplay solve n.ron --json").json(),
        json!({"credits": {"v": 1.5, "w": 0}})
    );
    arena.run("maxplay solve n.ron").says("v\t1.5");
    arena.run("maxplay decide n.ron --credit 1.4").exits(1);
    let leak = with(
        r#"Automaton(initial: ["x", "y"], accepting: ["x", "y"], transitions: [
        ("x", "a", 0.5, "x"), ("x", "b", 0, "x"), ("y", "a", 0, "y"), ("y", "b", 0.5, "y")])"#,
    );
    assert_eq!(
        leak.run("maxplay decide n.ron --regret 9 --json").exits(1).json()["lasso"]["loss"],
        0.5
    );
}

#[test]
fn eval_counts_the_initial_and_the_final_weight() {
    assert_eq!(
        with(QUARTERS).run("maxplay eval n.ron aa --json").exits(0).json(),
        json!({"word": ["a", "a"], "accepted": true, "value": 0.65, "run": ["i", "r", "f"],
            "weights": [0, 0.25], "initial_weight": 0.5, "final_weight": -0.1})
    );
    with(QUARTERS).run("maxplay eval n.ron 'aa$'").exits(0).says("Value: 0.65");
}

#[test]
fn a_word_typed_with_a_dollar_gives_what_it_gave_as_a_letter() {
    for word in ["'1 2 $'", "'12$' --json", "'$'", "'1$2'", "'1$$' --json"] {
        let [now, then] = [FINAL_WEIGHT, WITH_DOLLAR]
            .map(|text| with(text).run(&format!("maxplay eval n.ron {word}")));
        assert_eq!((now.code, now.out), (then.code, then.out));
    }
}

#[test]
fn a_determinizer_with_the_letter_dollar_verifies() {
    let folder = with(FINAL_WEIGHT);
    folder.write("old.ron", WITH_DOLLAR).write("wrong.ron", WITH_DOLLAR.replace('3', "4"));
    for claim in ["", "--delay 0", "--regret 0"] {
        folder.run(&format!("maxplay verify n.ron old.ron {claim}")).exits(0);
        folder.run(&format!("maxplay verify old.ron n.ron {claim}")).exits(0);
        folder.run(&format!("maxplay verify n.ron wrong.ron {claim}")).exits(1);
    }
}

#[test]
fn shrinking_lowers_every_weight_and_conditions_read_decimals() {
    let folder = with(QUARTERS);
    folder.run("maxplay shrink n.ron --where 'regret = 25'").exits(1);
    let small =
        folder.run("maxplay shrink n.ron --where 'regret = 0.25 and joker + joker = 1/2'").ok();
    assert!(
        small.contains("0.25") && !small.contains("0.1") && !small.contains(": 0.5"),
        "{small}"
    );
}

#[test]
fn a_constructions_bound_is_in_the_files_own_units() {
    let text = r#"(initial: ["p"], accepting: ["p"], transitions: [("p", "a", 0.5, "p")])"#;
    let built = Folder::new().feed("maxplay construct delay - -k 0.1", text).ok();
    assert!(
        built.contains("0.1-delay") && built.contains("p[-0.1]") && !built.contains("p[0.2]"),
        "{built}"
    );
}
