//! Competitive ratios on the command line.

use serde_json::json;

use crate::support::{Folder, run};
use crate::workbench::follow;

#[test]
fn the_page_on_ratios_shows_what_the_commands_print() {
    assert!(follow("docs/ratios.md") >= 6);
}

#[test]
fn solve_gives_both_ratios_only_when_asked() {
    let mut json = run("maxplay solve ski-rental --ratio --json").exits(0).json();
    for answer in json.as_object_mut().unwrap().values_mut() {
        assert!(answer.as_object_mut().unwrap().remove("reason").is_some());
    }
    assert_eq!(
        json,
        json!({"ratio": {"status": "exact", "value": "1", "regret": "3"}, "strict_ratio": {"status": "exact", "value": "7/4"}})
    );
    assert!(run("maxplay solve ski-rental --json").json().get("ratio").is_none());
    run("maxplay solve paging --ratio --regret")
        .exits(0)
        .says("Regret: unbounded")
        .says("ratio: 2");
}

#[test]
fn each_family_is_generated_and_solved() {
    for (family, ratio, strict) in [
        ("ski-rental 7", "1", "13/7"),
        ("paging 3 5", "3", "3"),
        ("servers 2 3", "2", "2"),
        ("migration 3", "3", "3"),
        ("list-update 3", "3/2", "3/2"),
    ] {
        let json = run(&format!("maxplay gen {family} | maxplay solve - --ratio --json")).json();
        assert_eq!(json["ratio"]["value"], ratio, "{family}");
        let found: maxplay::Ratio =
            json["strict_ratio"]["value"].as_str().unwrap().parse().unwrap();
        assert!(found >= strict.parse().unwrap(), "{family}");
    }
    run("maxplay gen paging 4 3").exits(2).says("slots takes a number from 1 to 3");
    run("maxplay gen paging 13 26").exits(2).says("limit");
    run("maxplay gen list-update 0").exits(2);
}

#[test]
fn what_has_no_ratio_is_told_why() {
    for command in [
        "solve figure-1 --ratio",
        "decide figure-1 --ratio 2",
        "determinize figure-1 --ratio 2",
        "verify figure-1 figure-1 --ratio 2",
        "shrink figure-1 --where 'ratio > 1'",
    ] {
        run(&format!("maxplay {command}")).exits(2).says("no meaning with negative weights");
    }
    run("maxplay solve max-count --ratio")
        .exits(0)
        .says("ratio: unbounded")
        .says("no multiple of 0");
    run("maxplay solve energy-reset --ratio").exits(2);
    run("maxplay decide energy-reset --ratio 2").exits(2);
    run("maxplay decide paging --ratio 0.5").exits(2).says("at least 1");
    run("maxplay decide paging --ratio 2 --delay 1").exits(2);
    run("maxplay decide paging --ratio 3/2 --regret 1/3").exits(2).says("a multiple of 1/2");
}

#[test]
fn a_small_budget_gives_bounds_and_exits_3() {
    let json = run("maxplay gen paging 3 5 | maxplay solve - --ratio --json --max-states 120")
        .exits(3)
        .json();
    assert_eq!(
        (&json["ratio"]["status"], &json["ratio"]["at_least"]),
        (&json!("unknown"), &json!("2"))
    );
    run("maxplay decide paging --ratio 2 --timeout 0").exits(3);
}

#[test]
fn decide_determinize_and_verify_agree_on_a_fractional_regret() {
    let folder = Folder::new();
    let verdict =
        folder.run("maxplay decide ski-rental --ratio 1.5 --regret 1 --json").exits(0).json();
    assert_eq!((&verdict["ratio"], &verdict["bound"]), (&json!("3/2"), &json!(1)));
    let verdict =
        folder.run("maxplay decide ski-rental --ratio 3/2 --regret 0.5 --json").exits(1).json();
    assert!(verdict["bound"] == "1/2" && verdict["strategy"].is_array(), "{verdict}");
    folder
        .run("maxplay determinize ski-rental --ratio 3/2 --regret 1/2")
        .exits(1)
        .says("bound 1/2. Eve wins with --regret 1.");
    folder.run("maxplay determinize ski-rental --ratio 7/4 -o d.ron").exits(0);
    folder.run("maxplay verify ski-rental d.ron --ratio 7/4").exits(0);
    let refusal = folder.run("maxplay verify ski-rental d.ron --ratio 5/3 --json").exits(1);
    assert_eq!(refusal.says("its regret is 1/3").json()["word"], json!(["s", "s", "s", "s"]));
}

#[test]
fn an_algorithm_that_cheats_is_refused() {
    let free = r#"Automaton(semiring: MinPlus, initial: ["p"], accepting: ["p"], transitions: [("p", ["a", "b", "c"], 0, "p")])"#;
    let refusal =
        Folder::new().feed("maxplay verify paging - --ratio 2 --json", free).exits(1).json();
    assert_eq!((&refusal["fault"], &refusal["word"]), (&json!("homomorphism"), &json!(["c"])));
}

#[test]
fn a_search_finds_a_ratio_by_its_fraction() {
    let found = run(
        "maxplay search --costs --where 'ratio = 3/2 and strict_ratio > 1.5' | maxplay solve - --ratio --json",
    );
    let json = found.exits(0).json();
    assert!(json["ratio"]["value"] == "3/2" && json["strict_ratio"]["value"] != "3/2", "{json}");
}

#[test]
fn adam_finishes_a_game_just_below_the_ratio() {
    // Playing a dips her energy for a round, and raises it in the long run.
    let text = r#"(semiring: MinPlus, initial: [p], accepting: [p, q], transitions: [(q, a, 1, p), (q, b, 1, q), (q, b, 1, p), (p, a, 5, q), (p, b, 2, p)])"#;
    let folder = Folder::new();
    let out = folder
        .write("n.ron", text)
        .run("maxplay play n.ron --ratio 19/10 --bound 1 --as watch --plain")
        .out;
    let letters = out.lines().filter(|line| line.starts_with("Adam: ")).count();
    assert!(out.contains("Adam wins: regret") && letters < 150, "{letters}");
}

#[test]
fn solve_gives_an_algorithms_own_ratios_and_its_worst_case() {
    let folder = Folder::new();
    folder.run("maxplay gen ski-rental 4 --algorithm buy-on-day-2 -o d.ron").exits(0);
    let mut json =
        folder.run("maxplay solve ski-rental --ratio --against d.ron --json").exits(0).json();
    let reason = json["strict_ratio"].as_object_mut().unwrap().remove("reason").unwrap();
    assert!(reason.as_str().unwrap().contains(r#""ss", where it pays 5 and a best run pays 2"#));
    assert_eq!(json["strict_ratio"], json!({"status": "exact", "value": "5/2"}));
    assert_eq!((&json["ratio"]["value"], &json["ratio"]["regret"]), (&json!("1"), &json!("3")));
    run("maxplay gen paging 2 3 --algorithm lifo | maxplay solve paging --ratio --against -")
        .exits(0)
        .says("Competitive ratio: unbounded")
        .says("each time it pays 2, and another run pays 0");
    folder.run("maxplay solve ski-rental --against d.ron").exits(2).says("--ratio");
    folder.run("maxplay solve ski-rental --ratio --against d.ron --timeout 0").exits(3);
}

#[test]
fn solve_refuses_a_cheat_as_verify_does() {
    let free = r#"Automaton(semiring: MinPlus, initial: ["p"], accepting: ["p"], transitions: [("p", ["a", "b", "c"], 0, "p")])"#;
    let folder = Folder::new();
    folder.write("free.ron", free).write("deaf.ron", free.replace(r#", "c""#, ""));
    for cheat in ["free.ron", "deaf.ron", "paging"] {
        let refusal =
            folder.run(&format!("maxplay verify paging {cheat} --ratio 2 --json")).exits(1);
        let solved = folder.run(&format!("maxplay solve paging --ratio --against {cheat} --json"));
        assert_eq!(solved.exits(1).json(), refusal.json());
    }
}

#[test]
fn gen_names_the_algorithms_that_a_problem_has() {
    run("maxplay gen paging 2 3 --algorithm mru").exits(2).says("lru, fifo, lifo");
    run("maxplay gen ski-rental 4 --algorithm lru").exits(2).says("buy-on-day-4");
    run("maxplay gen ski-rental 4 --algorithm buy-on-day-0").exits(2).says("from 1");
    run("maxplay gen quadratic 2 --algorithm lru").exits(2).says("online problems");
    run("maxplay gen paging 9 14 --algorithm lru").exits(2).says("limit");
}

#[test]
fn solve_says_when_it_takes_weights_as_gains() {
    let text = r#"Automaton(initial: ["p"], accepting: ["p"], transitions: [("p", "a", 1, "p")])"#;
    Folder::new().feed("maxplay solve - --ratio", text).exits(0).says("names no semiring");
    let stated = text.replace("initial", "semiring: MaxPlus, initial");
    assert_eq!(Folder::new().feed("maxplay solve - --ratio", &stated).exits(0).err, "");
}

#[test]
fn where_no_ratio_is_least_more_time_is_not_promised_to_help() {
    let text = include_str!("../faults/no-least-ratio.ron");
    let outcome = Folder::new().feed("maxplay solve - --ratio --max-states 2000", text).exits(3);
    let out = outcome.says("unknown, at least 2 and at most").says("need not meet").out;
    assert!(!out.lines().nth(1).unwrap().contains("try a larger"), "{out}");
}

#[test]
fn a_lost_eve_plays_the_best_algorithm_and_narrowly_fails() {
    let command = "maxplay play ski-rental --ratio 5/3 --bound 0 --plain";
    let out = Folder::new().feed(command, &("s\n".repeat(8) + "stop\n")).out;
    assert!(out.contains("7 - 5/3 * 4 = 1/3"), "{out}");
}

#[test]
fn a_person_attacks_an_algorithm_and_the_replay_keeps_it() {
    let folder = Folder::new();
    folder.run("maxplay gen paging 2 3 --algorithm lru -o lru.ron").exits(0);
    let attack = "maxplay play paging --against lru.ron --plain";
    folder
        .feed(&format!("{attack} --ratio 3/2 --bound 0 --share r.ron"), "c\nhint\nb\nstop\n")
        .says("Eve: ab to ac (1). The algorithm's own state is now ca.")
        .says("Adam wins: regret 1/2");
    assert!(folder.read("r.ron").contains("version: 3,"));
    folder.run("maxplay replay r.ron").exits(0).says("Against LRU at ratio 3/2");
    folder
        .run(&format!("{attack} --as watch"))
        .says("Against LRU at ratio 2, r = 0")
        .says("Eve wins");
    folder.run(&format!("{attack} --as eve")).exits(2).says("--as adam");
    folder.run(&format!("{attack} --game joker")).exits(2).says("only the regret game");
    folder.run("maxplay play paging --against paging --plain").exits(1).says("not deterministic");

    let saved = include_str!("../saved/replay-3.ron");
    folder.write("saved.ron", saved).run("maxplay replay saved.ron").exits(0).says("Adam wins");
    let strayed = saved.replacen(r#"Take("ac")"#, r#"Take("bc")"#, 1);
    folder.write("strayed.ron", strayed).run("maxplay replay strayed.ron").exits(2).says("illegal");
}
