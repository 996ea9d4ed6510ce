//! Searching and shrinking, and the manual's own commands.

use crate::support::{Folder, in_project, run};

/// Runs each `$ command` of a page's console blocks, and compares what it prints.
/// A file that the page shows with `cat` before anything has made it is the reader's own.
pub fn follow(page: &str) -> usize {
    let (text, folder) = (std::fs::read_to_string(in_project(page)).unwrap(), Folder::new());
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let exchanges: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    for exchange in &exchanges {
        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
        if let Some(name) = command.strip_prefix("cat ").filter(|name| !folder.has(name)) {
            folder.write(name, shown);
        }
        assert_eq!(
            folder.run(&format!("{{ {command}; }} 2>&1")).out.trim_end(),
            shown.trim_end(),
            "{page}: {command}"
        );
    }
    exchanges.len()
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    assert!(follow("docs/walkthrough.md") >= 8);
    assert!(follow("docs/records.md") >= 2);
    assert!(follow("README.md") + follow("docs/commands.md") >= 3);
}

#[test]
fn shrinking_keeps_the_condition_and_cannot_go_further() {
    let folder = Folder::new();
    let condition = "--where 'delay >= 3 and regret = unbounded'";
    let first = folder
        .run(&format!(
            "maxplay gen late-choice 900 | maxplay shrink - {condition} --json -o small.ron"
        ))
        .exits(0)
        .json();
    assert!(first["transitions"].as_u64().unwrap() <= 4);
    let verdicts = folder.run("maxplay solve small.ron --json").json();
    assert_eq!(
        (verdicts["delay"]["value"].as_i64(), verdicts["regret"]["status"].as_str()),
        (Some(3), Some("unbounded"))
    );
    assert_eq!(
        folder.run(&format!("maxplay shrink small.ron {condition}")).ok(),
        folder.read("small.ron")
    );
}

#[test]
fn an_unknown_answer_never_satisfies_a_condition() {
    for condition in ["delay >= 0", "not delay < 0", "delay != 99"] {
        assert_eq!(
            run(&format!("maxplay shrink j-pair --where '{condition}' --max-states 2"))
                .exits(3)
                .out,
            ""
        );
    }
    run("maxplay shrink figure-3 --where 'regret > joker'").exits(1).says("does not hold");
    run("maxplay search --where 'regret >= 0' --seeds 0..20 --all-accepting --max-states 0")
        .exits(3)
        .says("20 were undecided");
}

#[test]
fn conditions_follow_the_usual_precedence() {
    let cases = [
        ("regret = 1 or joker = 9 and delay = 9", 0),
        ("(regret = 1 or joker = 9) and delay = 9", 1),
        ("not regret = 0 and regret + joker == 2", 0),
        ("states < unbounded", 0),
    ];
    for (condition, code) in cases {
        run(&format!("maxplay shrink figure-3 --where '{condition}'")).exits(code);
    }
    run("maxplay shrink figure-3 --where 'regert > 1'")
        .exits(2)
        .says("column 1")
        .says("did you mean \"regret\"?");
    run("maxplay shrink figure-3 --where 'regret >'").exits(2).says("at the end");
}

#[test]
fn a_search_repeats_and_can_be_split() {
    let search = |threads, seeds: &str| {
        run(&format!(
            "RAYON_NUM_THREADS={threads} maxplay search --where 'joker > regret + 2' --seeds {seeds} --json"
        ))
    };
    let found = search(1, "0..5000").exits(0).json();
    let seed = found["seed"].as_u64().unwrap();
    assert_eq!(search(3, "0..5000").json(), found);
    assert_eq!(search(2, &format!("0..{seed}")).exits(1).json()["status"], "none");
    assert_eq!(search(2, &format!("{seed}..5000")).json()["automaton"], found["automaton"]);
}

#[test]
fn conditions_have_products_differences_and_brackets() {
    // Figure 3 has 5 states, and its regret and Joker credit are 1.
    let cases = [
        ("regret + 2 * states = 11", 0),
        ("(regret + 2) * states = 15", 0),
        ("((regret + 2) * states = 15 or delay = 9) and (states - 1 - 1 = 3)", 0),
        ("regret > states * states", 1),
        ("regret - joker * 3/2 = -0.5", 0),
        ("regret * unbounded = unbounded and 0 * unbounded = 0", 0),
        ("unbounded - unbounded = 0", 3),
        ("regret * > 2", 2),
        ("delay < unknown", 2),
        ("states = unknown", 2),
    ];
    for (condition, code) in cases {
        run(&format!("maxplay shrink figure-3 --where '{condition}'")).exits(code);
    }
}

#[test]
fn proved_bounds_decide_a_condition() {
    // With so few states, the delay of 31 is only known to be large.
    let shrink = |condition: &str| {
        run(&format!(
            "maxplay gen j-pair 5 | maxplay shrink - --max-states 400 --where '{condition}'"
        ))
    };
    run("maxplay gen j-pair 5 | maxplay solve - --delay --max-states 400").exits(3);
    shrink("delay > 1").exits(0);
    shrink("delay <= 1").exits(1);
    shrink("delay = 31").exits(3);
    shrink("delay != unknown").exits(1);
}

#[test]
fn a_hard_case_is_shrunk_while_it_stays_unknown() {
    let folder = Folder::new();
    folder.run("maxplay gen j-pair 3 -o n.ron").exits(0);
    folder
        .run("maxplay shrink n.ron --where 'delay = unknown' --max-states 4 -o small.ron")
        .exits(0);
    folder.run("maxplay solve small.ron --delay --max-states 4").exits(3);
    assert!(folder.read("small.ron").len() < folder.read("n.ron").len() / 2);
    folder.run("maxplay shrink n.ron --where unknown").exits(1);
    // A clock that runs out does not make a case hard.
    folder
        .run("maxplay shrink n.ron --where 'delay = unknown' --timeout 0")
        .exits(3)
        .says("--max-states");
}

#[test]
fn a_search_reports_the_values_that_met_its_condition() {
    let found = run("maxplay search --where 'regret >= 12' --seeds 0..50 --json").exits(0);
    assert_eq!(found.json()["values"]["regret"]["status"], "unbounded");
    found.says("regret unbounded");
    let found = run("maxplay search --where 'joker = 2' --seeds 0..500 --no-shrink --json").json();
    assert_eq!(found["values"]["joker"]["value"], 2);
}
