//! Every command keeps `--timeout` and `--max-memory` on large inputs.

use std::collections::BTreeSet;

use crate::support::{Folder, MAXPLAY, Outcome, locate, run};

const MEGABYTES: usize = 24;
/// What the watchdog allows beyond the limit, and what can be touched between two of its looks.
const SLACK_MEGABYTES: usize = MEGABYTES / 8 + 12 + 16;
const STOPPED: &str = "the command was stopped";

/// These must stop by their own meters, so a table that has none fails the test.
const METERED: [&str; 22] = [
    "solve quadratic.ron",
    "solve random.ron",
    "solve hard.ron --delay",
    "solve random.ron --pairs",
    "solve chain.ron --pairs --json",
    "solve paging.ron --ratio",
    "decide quadratic.ron --delay 5",
    "decide quadratic.ron --regret 5 --figure f.dot",
    "decide random.ron --credit 3 --proof p.ron",
    "determinize j-pair.ron",
    "determinize quadratic.ron --regret 1000000",
    "verify j-pair.ron any.ron",
    "compare hard.ron hard.ron --plain",
    "eval random.ron $(yes abba | head -10000 | tr -d '\\n')",
    "eval random.ron '(ab)^1000000000'",
    "construct delay random.ron -k 300",
    "construct subset random.ron",
    "construct joker-arena random.ron",
    "construct bounded random.ron --bound 1000",
    "search --where 'delay < 0' --states 300 --all-accepting --max-states 9999999",
    "shrink random.ron --where 'delay > 0'",
    "play quadratic.ron --game delay --bound 5 --as watch --plain",
];

/// These only read, generate or format, and are left to the watchdog.
const WATCHED: [&str; 7] = [
    "gen quadratic 1000000 -o out.ron",
    "gen paging 8 20 -o out.ron",
    "convert large.att -o out.ron",
    "solve large.att --json",
    "check figure-3 large.att",
    "replay large.att --plain",
    "lesson large.att --check",
];

/// These take no input that could be large, or need a terminal and solve as `play` does.
const OTHERS: [&str; 6] = ["puzzle", "serve", "list", "completions", "man", "help"];

fn large_inputs() -> Folder {
    let folder = Folder::new();
    let script = "maxplay gen quadratic 1000 -o quadratic.ron
        maxplay gen random --states 4500 --all-accepting --successors 3 --seed 1 -o random.ron
        maxplay gen random --states 40 --all-accepting --max-weight 1000 --seed 3 -o hard.ron
        maxplay gen quadratic 150 -o chain.ron
        maxplay gen j-pair 22 -o j-pair.ron
        maxplay gen paging 5 10 -o paging.ron";
    folder.run(&format!("set -e; {script}")).exits(0);
    let loops: Vec<_> = (1..=22).map(|letter| format!("(0, \"{letter}\", 0, 0)")).collect();
    let loops = loops.join(", ");
    folder.write(
        "any.ron",
        format!("Automaton(initial: [0], accepting: [0], transitions: [{loops}])"),
    );
    let arcs: String = (0..2_000_000).map(|at| format!("{at} {} 1 1 3\n", at + 1)).collect();
    folder.write("large.att", arcs + "2000000\n");
    folder
}

/// Its outcome, its peak in megabytes, and its processor time in seconds.
fn measured(folder: &Folder, time: &str, command: &str) -> (Outcome, usize, f64) {
    let line = format!("'{time}' -o usage -f '%M %U %S' '{MAXPLAY}' {command} > out");
    let outcome = folder.run(&line);
    let usage = folder.read("usage");
    let figures: Vec<f64> =
        usage.lines().last().unwrap().split(' ').map(|figure| figure.parse().unwrap()).collect();
    (outcome, figures[0] as usize >> 10, figures[1] + figures[2])
}

#[test]
fn every_command_keeps_its_budget() {
    let Some(time) = locate("time") else { return };
    let time = time.to_str().unwrap();
    let folder = large_inputs();
    let (_, baseline, _) = measured(&folder, time, "solve figure-3");

    let mut faults = Vec::new();
    for command in METERED.into_iter().chain(WATCHED) {
        let limited = format!("{command} --timeout 0.5 --max-memory {MEGABYTES}");
        let (outcome, peak, seconds) = measured(&folder, time, &limited);
        let is_metered = METERED.contains(&command);
        let was_stopped = outcome.err.contains(STOPPED) && outcome.err.contains("--max-memory");
        // `decide` has the timeout once more for each part of its explanation.
        if peak > baseline + MEGABYTES + SLACK_MEGABYTES
            || seconds > 5.0
            || (is_metered && was_stopped)
            || ![0, 1, 3].contains(&outcome.code)
        {
            faults.push(format!("{command}: {peak} MB, {seconds} s, {outcome:?}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(!folder.has("out.ron"));
}

#[test]
fn the_test_of_budgets_names_every_command() {
    let help = run("maxplay --help").ok();
    let listing = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let first_word = |line: &'_ str| line.split_whitespace().next().unwrap().to_owned();
    let commands: BTreeSet<_> =
        listing.lines().filter(|line| !line.starts_with("   ")).map(first_word).collect();
    let tested: BTreeSet<_> =
        METERED.into_iter().chain(WATCHED).chain(OTHERS).map(first_word).collect();
    assert!(commands.len() > 15 && commands.is_subset(&tested), "{commands:?} {tested:?}");
}

#[test]
fn work_without_a_meter_is_stopped_and_reports_it() {
    run("maxplay gen paging 8 20 --timeout 0 -o big.ron; echo $?; ls").says("3\n").says(STOPPED);
    let stopped = run("yes '0 1 1 1 3' | maxplay solve - --max-memory 5 --json").exits(3);
    assert_eq!(stopped.json()["status"], "unknown");
}

#[test]
fn waiting_for_a_slow_reader_is_no_overrun() {
    let slow = run("maxplay gen quadratic 2000 --timeout 0.1 | { sleep 0.8; tail -1; }");
    assert_eq!((slow.out.as_str(), slow.err.as_str()), (")\n", ""));
}
