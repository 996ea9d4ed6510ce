//! Plain mode, and the replays that it saves.

use crate::support::{Folder, Outcome, in_project, run};

fn play(options: &str, input: &str) -> Outcome {
    Folder::new().feed(&format!("maxplay play {options} --plain"), input).exits(0)
}

#[test]
fn each_game_can_be_played_line_by_line() {
    play("figure-3 --bound 0", "a\na\nstop\n")
        .says("She avoids r, which cannot read b.")
        .says("Adam wins: regret 1");
    play("figure-3 --as eve", "r\n")
        .says("That move threw away a win.")
        .says("Eve cannot read b from r");
    play("patience --game joker --bound 1", &"a\nslow\nb\ni\n".repeat(2))
        .says("Adam wins: the energy fell to -1");
    play("ski-rental --game joker", "r\njoker rent\n").says("with no less energy");
    play("figure-1 --game delay --as both", "a\n0\nb\n1\nstop\n")
        .says("i to d: 0 + 3 - 0 = 3")
        .says("Eve wins");
    play("figure-1 --game delay --as both", "a\n99\n").says("every run fell out");
    play("energy-reset --as both", "v1\nv2\nv0\n")
        .says("The cycle v0 to v1 to v2 to v0 has a reset, so it favours Eve.");
    play("energy-toll --as eve", "free\n").says("sums to -1, so it favours Adam");
}

#[test]
fn watching_ends_by_itself() {
    for name in maxplay::gallery::names() {
        for game in
            if name.starts_with("energy") { &["energy"][..] } else { &["regret", "joker", "delay"] }
        {
            let out = play(&format!("{name} --game {game} --as watch"), "").out;
            assert!(out.contains(" wins: ") || out.ends_with("Eve can force a win.\n"), "{out}");
        }
    }
}

#[test]
fn commands_work_and_mistakes_cost_nothing() {
    let outcome =
        play("figure-3", "z\nstop\na\nhint\nundo\nundo\nredo\nbound 0\n#1\nstop\nquit\nhelp\n");
    let outcome = outcome
        .says("\"z\" is not a move")
        .says("only on an accepted word")
        .says("b: Eve wins, regret 0.")
        .says("nothing to undo");
    assert!(!outcome.says("Adam wins: regret 1").out.contains("Commands:"));
}

#[test]
fn a_saved_play_replays() {
    let folder = Folder::new();
    for (options, moves) in [
        ("figure-3 --bound 0", "a\na\nstop"),
        ("ski-rental --game delay", "s\ns\nstop"),
        ("energy-reset --bound 1", "v2"),
    ] {
        let played = folder
            .feed(
                &format!("rm -f r.ron; maxplay play {options} --plain"),
                &format!("{moves}\nsave r.ron\nsave r.ron\n"),
            )
            .says("left alone");
        let outcome = played.out.lines().find(|line| line.contains(" wins: ")).unwrap();
        folder.run("maxplay replay r.ron").exits(0).says(outcome);
    }
}

#[test]
fn a_replay_of_version_1_opens_whole() {
    let replay =
        run(&format!("maxplay replay '{}' --json", in_project("tests/saved/replay-1.ron")))
            .exits(0)
            .json();
    assert_eq!(
        (replay["winner"].as_str(), replay["moves"].as_array().unwrap().len()),
        (Some("Adam"), 9)
    );
}

#[test]
fn a_replay_is_checked_move_by_move() {
    let cases = [
        (
            "Take(\"slow\")",
            "Take(\"i\")",
            "move 4 is illegal: Eve is to move, with Take(\"quick\") or Take(\"slow\")",
        ),
        ("winner: Adam", "winner: Eve", "do not make Eve the winner"),
        ("version: 1,", "version: 3, novelty: true,", "a newer maxplay"),
    ];
    for (right, wrong, message) in cases {
        Folder::new()
            .write("r.ron", include_str!("../saved/replay-1.ron").replacen(right, wrong, 1))
            .run("maxplay replay r.ron")
            .exits(2)
            .says(message);
    }
}

#[test]
fn a_name_with_an_arrow_is_shown_and_typed_as_it_is() {
    let file = in_project("tests/faults/arrow-in-name.ron");
    let out = play(&format!("'{file}' --as eve"), "x -> y\n").says("x -> y [").out;
    assert!(out.contains("Eve: i to x -> y") && !out.contains("is not a move"), "{out}");
}

#[test]
fn a_restart_tries_a_failed_solve_again() {
    let out = play("ski-rental --bound 1 --max-states 1", "s\nrestart\n").out;
    assert_eq!(out.matches("The solver gave up").count(), 2, "{out}");
}

fn watch(file: &str, options: &str) -> String {
    play(&format!("'{}' {options} --as watch", in_project(&format!("tests/faults/{file}.ron"))), "")
        .out
}

#[test]
fn adam_takes_the_shortest_way_and_eve_the_longest() {
    for (file, options, letters) in [
        ("slow-adam-regret", "--game regret --bound 15000", 4),
        ("slow-adam-joker", "--game joker --bound 9999", 4),
        ("holds-out", "--game joker --bound 9", 9),
    ] {
        let out = watch(file, options);
        let word = out.lines().find_map(|line| line.strip_prefix("Word: ")).unwrap();
        assert!(
            out.contains("Adam wins: ") && word.split('"').nth(1).unwrap().len() == letters,
            "{out}"
        );
    }
}

#[test]
fn a_move_that_loses_at_once_counts_what_follows_it() {
    play("energy-toll --as eve", "free\nfree\nhint\n")
        .says("Energy 2.")
        .says("toll: Adam wins, Eve is 2 short.");
}

#[test]
fn adam_says_why_he_takes_less_than_he_could() {
    let out = play("ski-rental --as eve", &"#1\n".repeat(9)).says("Adam wins: regret 4").out;
    // She has paid 8 and would pay 4 more to buy, where a best run pays 4.
    assert!(out.contains("He could force 8 by playing on, but regret 4 wins at once."), "{out}");
}

#[test]
fn adam_concedes_in_one_line_and_later_moves_are_taken() {
    let out = play("energy-toll --as eve", &"toll\n".repeat(12)).out;
    assert_eq!(
        (out.matches("concedes").count(), out.matches("Eve: home to toll").count()),
        (1, 12)
    );
    assert!(
        out.lines().any(|line| line.contains("concedes") && line.contains("home to toll to")),
        "{out}"
    );
    for options in ["energy-toll --as eve --bound 3", "energy-toll --as both", "energy-toll"] {
        assert!(!play(options, &"#2\n".repeat(30)).out.contains("concedes"));
    }
}

#[test]
fn a_move_to_a_useless_state_is_not_called_missing() {
    let out = play("figure-1 --as both --bound 0", "a\nd\na\n").out;
    assert!(out.contains("Eve is at d, whose only move on a leads to a useless state"), "{out}");
}

#[test]
fn a_cycle_that_eve_cannot_repeat_does_not_favour_her() {
    let folder = Folder::new();
    folder.write("n.ron", "Arena(eve: [a], adam: [b], start: a, edges: [(a, -3, b), (b, 3, a)], resets: [(b, -1, a)])");
    let out = folder.run("echo b | maxplay play n.ron --bound 3 --as eve --plain").out;
    assert!(
        out.contains("has a reset, but Eve has too little energy to keep going round it"),
        "{out}"
    );
}
