//! `search --maximize`.

use std::process::{Command, Stdio};

use maxplay::{Automaton, Budget, Least, joker_credit, least_delay, least_regret};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::support::{Folder, MAXPLAY, has_proc, run};

/// Each record's number of states, its value and its automaton.
fn records(json: &Value) -> Vec<(usize, i64, Automaton)> {
    let read = |record: &Value| {
        let automaton = record["automaton"].as_str().unwrap().parse().unwrap();
        (record["states"].as_u64().unwrap() as usize, record["value"].as_i64().unwrap(), automaton)
    };
    json["records"].as_array().unwrap().iter().map(read).collect()
}

fn climb(options: &str) -> Value {
    run(&format!("maxplay search --json {options}")).exits(0).json()
}

#[test]
fn records_are_true_lie_within_the_shape_and_repeat_on_any_number_of_cores() {
    let options = "--maximize regret --states 3-4 --max-weight 1 --steps 2000 --seed 5";
    let json = climb(options);
    let alone = run(&format!("RAYON_NUM_THREADS=1 maxplay search --json {options}")).json();
    assert_eq!(json, alone);
    assert_eq!(json["candidates"], 4000);

    let found = records(&json);
    assert_eq!(found.iter().map(|record| record.0).collect::<Vec<_>>(), [3, 4]);
    assert!(3 <= found[0].1 && found[0].1 <= found[1].1, "{json}");
    for (states, value, automaton) in found {
        assert_eq!(least_regret(&automaton, &Budget::default()).least, Least::Exact(value));
        assert_eq!((automaton.states().len(), automaton.letters().len()), (states, 2));
        assert!(automaton.transitions().all(|transition| transition.weight.abs() <= 1));
    }
}

#[test]
fn a_difference_is_climbed_under_a_condition() {
    let json = climb("--maximize 'joker - regret' --where 'delay <= 2' --states 3 --steps 1000");
    let (_, value, automaton) = records(&json).remove(0);
    let budget = Budget::default();
    let joker = joker_credit(&automaton, &budget).least.exact().unwrap();
    let regret = least_regret(&automaton, &budget).least.exact().unwrap();
    assert!(value > 0 && value == joker - regret, "{json}");
    assert!(least_delay(&automaton, None, &budget).least.exact().unwrap() <= 2);

    run("maxplay search --maximize regret --where 'regret < 0' --steps 50")
        .exits(3)
        .says("no candidate");
    run("maxplay search --maximize regret/2 --steps 5").exits(2).says("there is no division");
    run("maxplay search --maximize regret --states 1 --steps 50")
        .exits(0)
        .says("without transitions");
    run("maxplay search --maximize states --steps 5").exits(2).says("expected joker");
    run("maxplay search --where 'regret = 1' --steps 5").exits(2).says("--maximize");
}

#[test]
fn a_ratio_is_climbed_among_weights_that_give_it_a_meaning() {
    let folder = Folder::new();
    let line =
        "maxplay search --maximize strict_ratio --costs --states 2 --steps 200 --json -o best.ron";
    let value = folder.run(line).exits(0).json()["records"][0]["value"].clone();
    assert_ne!(value, "1");
    assert_eq!(
        folder.run("maxplay solve best.ron --ratio --json").json()["strict_ratio"]["value"],
        value
    );
}

#[test]
fn a_climb_from_a_file_never_ends_below_it() {
    let found = records(&climb("--maximize delay --start figure-2 --steps 0"));
    assert_eq!((found[0].0, found[0].1), (4, 4));
    let found = records(&climb("--maximize delay --start figure-2 --states 4-5 --steps 100"));
    assert!(found.len() == 2 && found.iter().all(|record| record.1 >= 4));
    run("maxplay search --maximize delay --start figure-2 --states 3")
        .exits(2)
        .says("has 4 states");
    run("maxplay search --maximize delay --start figure-2 --max-weight 1").exits(2).says("weight");
}

#[test]
fn the_table_the_records_and_the_unknown_candidates_are_written() {
    let folder = Folder::new();
    let line = "maxplay search --maximize delay --states 2-3 --steps 60 --max-states 3 \
        --records best --unknown hard > out.ron";
    folder.run(line).exits(0).says("stayed unknown. A larger record may hide");
    assert!(folder.read("out.ron").starts_with("// states  delay"));
    folder.run("maxplay solve out.ron && maxplay solve best/record-2.ron").exits(0);
    folder.run("maxplay solve $(ls hard/* | head -1) --delay --max-states 3").says("Delay: ");

    let again = "maxplay search --maximize delay --start best/record-3.ron --records best";
    folder.run(again).exits(2).says("this is the input");
}

#[test]
fn a_timeout_or_an_interrupt_keeps_the_best_so_far() {
    let timed = climb("--maximize regret --start quadratic --timeout 1");
    assert!(timed["ended_by"] == "timeout" && records(&timed)[0].1 >= 4);
    if !has_proc() {
        return;
    }

    let arguments = "search --maximize regret --start quadratic --timeout 60 --json";
    let mut command = Command::new(MAXPLAY);
    command.args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null());
    let child = command.spawn().unwrap();
    let catches_the_signal = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.split("SigCgt:").nth(1).unwrap().split_whitespace().next().unwrap();
        u64::from_str_radix(mask, 16).unwrap() >> (Signal::TERM.as_raw() - 1) & 1 == 1
    };
    while !catches_the_signal() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    // A shell starts its background jobs with Ctrl-C ignored, and this signal is treated alike.
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let output = child.wait_with_output().unwrap();
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && json["ended_by"] == "interrupt" && records(&json)[0].1 >= 4);
}
