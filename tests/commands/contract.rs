//! Exit codes, JSON and streams: what scripts rely on.

use serde_json::json;

use crate::support::{Folder, run};

#[test]
fn solve_has_one_key_for_each_question_asked() {
    let all = run("maxplay solve figure-2 --json").exits(0).json();
    assert_eq!(
        (&all["joker"]["status"], &all["regret"]["status"]),
        (&json!("unbounded"), &json!("unbounded"))
    );
    assert_eq!((&all["delay"]["status"], &all["delay"]["value"]), (&json!("exact"), &json!(4)));
    let one = run("maxplay solve figure-3 --regret --json").exits(0).json();
    assert_eq!(one.as_object().unwrap().keys().collect::<Vec<_>>(), ["regret"]);
    let pairs = run("maxplay solve figure-3 --pairs --json").exits(0).json();
    assert!(
        pairs["joker"]["pairs"]
            .as_array()
            .unwrap()
            .contains(&json!({"eve": "l", "adam": "r", "credit": 1}))
    );
}

#[test]
fn an_unknown_answer_says_what_is_known_and_exits_3() {
    let delay =
        &run("maxplay solve figure-2 --delay --max-delay 3 --json").exits(3).json()["delay"];
    assert_eq!((&delay["status"], &delay["at_least"]), (&json!("unknown"), &json!(4)));
    run("maxplay solve quadratic --max-states 2").exits(3).says("--max-states");
    run("maxplay decide quadratic --regret 4 --timeout 0").exits(3).says("unknown");
    run("maxplay solve energy-reset --timeout 0").exits(3).says("--timeout");
}

#[test]
fn max_count_is_not_determinizable_and_has_a_witness() {
    let delay = &run("maxplay solve max-count --delay --json").exits(0).json()["delay"];
    assert_eq!(delay["status"], "unbounded");
    let loops = &delay["witness"]["loops"];
    assert_eq!(
        (&loops[0]["loop"], &loops[1]["loop"], &delay["witness"]["joint_rate"]),
        (&json!(["a"]), &json!(["b"]), &json!("1"))
    );
    assert_eq!(run("maxplay determinize max-count").exits(1).says("(a)^n (b)^n").out, "");
}

#[test]
fn an_arena_gets_a_credit_for_each_vertex() {
    assert_eq!(
        run("maxplay solve energy-reset --json").exits(0).json(),
        json!({"credits": {"v0": 2, "v1": 2, "v2": 2}})
    );
    let mpg = "7;\n0 MAX 3:-2,7:0;\n3 MIN 0:2;\n7 MIN 7:-1;\n";
    assert_eq!(
        Folder::new().feed("maxplay solve - --json", mpg).exits(0).json(),
        json!({"credits": {"0": 2, "3": 0, "7": null}})
    );
    run("maxplay decide energy-reset --credit 2").exits(0);
    run("maxplay decide energy-reset --credit 1").exits(1).says("the energy fell to -1");
    run("maxplay decide energy-reset --regret 1").exits(2).says("only --credit");
}

#[test]
fn every_no_comes_with_a_strategy() {
    run("maxplay decide figure-3 --regret 1").exits(0).says("yes");
    run("maxplay decide figure-3 --regret 0")
        .exits(1)
        .says("Eve cannot read b from r")
        .says("regret 1 is more than r = 0");
    run("maxplay decide patience --credit 1").exits(1).says("the energy fell to -1");
    run("maxplay decide figure-2 --delay 3").exits(1).says("no run in the window can read");
    run("maxplay decide two-rates --delay 5").exits(1).says("No delay suffices");
    let leak = run("maxplay decide small-leak --regret 1000000000 --json").exits(1).json();
    assert_eq!(
        (leak["lasso"]["loop"].as_array().unwrap().len(), &leak["lasso"]["loss"]),
        (2, &json!(1))
    );
}

#[test]
fn eval_gives_a_value_and_a_best_run() {
    for word in ["aa", "'a a'", "a,a", "a a"] {
        let answer = run(&format!("maxplay eval figure-3 {word} --json")).exits(0).json();
        assert_eq!((&answer["value"], &answer["run"]), (&json!(1), &json!(["i", "r", "rf"])));
    }
    run("maxplay eval ski-rental ssssss").exits(0).says("Value: 4");
    run("maxplay eval ski-rental ''").exits(0).says("Value: 0");
    run("maxplay eval figure-3 a").exits(1).says("does not accept");
    run("maxplay eval figure-3 ax").exits(2).says("\"x\" is not a letter");
}

#[test]
fn all_that_determinize_writes_for_the_gallery_verifies() {
    let folder = Folder::new();
    let mut written = 0;
    for name in maxplay::gallery::names().filter(|name| !name.starts_with("energy")) {
        for (goal, claim) in
            [("", ""), ("--minimize", ""), ("--delay 4", "--delay 4"), ("--regret 4", "--regret 4")]
        {
            let outcome = folder.run(&format!("maxplay determinize {name} {goal} -o d.ron"));
            if outcome.code == 0 {
                folder.run(&format!("maxplay verify {name} d.ron {claim} && rm d.ron")).exits(0);
                written += 1;
            } else {
                outcome.exits(1);
                assert!(!folder.has("d.ron"));
            }
        }
    }
    assert!(written > 35);
}

#[test]
fn a_regret_determinizer_names_the_states_that_it_maps_to() {
    let strategy: maxplay::Automaton =
        run("maxplay determinize detour --regret 3").ok().parse().unwrap();
    let original = maxplay::gallery::automaton("detour").unwrap();
    assert!(strategy.states().all(|state| {
        original.state(strategy.state_name(state).split('@').next().unwrap()).is_some()
    }));
}

#[test]
fn determinize_leaves_the_output_alone_when_it_fails() {
    let folder = Folder::new();
    folder.write("out.ron", "precious");
    folder.run("maxplay determinize j-pair --max-states 3 -o out.ron").exits(3);
    folder.run("maxplay determinize figure-3 --regret 0 -o out.ron").exits(1);
    folder
        .run("maxplay gen early-accept 1000000000 | maxplay determinize - -o out.ron")
        .exits(3)
        .says("beyond the limit");
    assert_eq!(folder.run("cat out.ron; ls -A").ok(), "preciousout.ron\n");
}

#[test]
fn verify_refuses_with_a_word() {
    let folder = Folder::new();
    let refusal = folder
        .run("maxplay determinize figure-3 --regret 1 | maxplay verify figure-3 - --json")
        .exits(1)
        .json();
    assert_eq!((&refusal["fault"], &refusal["word"]), (&json!("value"), &json!(["a", "a"])));
    folder.run("maxplay verify figure-3 figure-3").exits(1).says("not deterministic");
    folder
        .run("maxplay determinize figure-3 | maxplay verify figure-3 - --regret 5")
        .exits(1)
        .says("no homomorphism");
}

#[test]
fn bad_usage_exits_2() {
    for line in [
        "decide figure-3",
        "decide figure-3 --regret -1",
        "solve figure-3 --timeout soon",
        "determinize figure-3 --minimize --delay 1",
        "gen j-pair 0",
        "play figure-3 --game energy",
        "eval energy-reset a",
    ] {
        run(&format!("maxplay {line}")).exits(2);
    }
    run("maxplay solve figur-3").exits(2).says("did you mean \"figure-3\"?");
    run("maxplay slove").exits(2).says("did you mean \"solve\"?");
}

#[test]
fn with_no_terminal_the_explorer_says_what_to_use() {
    run("maxplay").exits(2).says("--plain");
    run("maxplay play figure-3").exits(2).says("--plain");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for command in [
        "gen quadratic 20000",
        "gen j-pair 5 | maxplay determinize -",
        "man",
        "play max-count --as watch --bound 999 --plain",
    ] {
        assert_eq!(run(&format!("maxplay {command} | head -c 1")).exits(0).err, "", "{command}");
    }
}

#[test]
fn completions_and_the_man_page_cover_the_commands() {
    run("maxplay completions bash > script && bash -n script && cat script")
        .exits(0)
        .says("--max-delay");
    run("maxplay man")
        .exits(0)
        .says(".TH maxplay")
        .says("MAXPLAY CONSTRUCT COUNTDOWN")
        .says("max\\-delay");
    assert!(!run("maxplay man").ok().contains("MAXPLAY VISIT"));
    assert!(!run("maxplay completions bash").ok().contains("visit"));
}

#[test]
fn an_enormous_ratio_is_refused_for_its_size() {
    for ratio in ["1000000000000000000", "1.0000000000000001", &"9".repeat(50)] {
        run(&format!("maxplay decide ski-rental --ratio {ratio}")).exits(2).says("too large");
    }
    run("maxplay decide ski-rental --ratio 1/2").exits(2).says("at least 1");
}

#[test]
fn forty_letters_are_settled_in_little_memory() {
    crate::support::in_faults("solve wide.att --delay --max-memory 5").exits(0).says("7 21 33 12");
}
