//! `lesson --check`, the files that a lesson names, and the names of puzzles.

use crate::support::{Folder, in_project, run};

const CROPS: &str = r#"Automaton(initial: [0], accepting: [0], transitions: [(0, a, 2, 0)])"#;

fn lesson(automaton: &str, goal: &str) -> String {
    format!(
        r#"Lesson(title: "T", steps: [Step(text: "Read me."),
            Step(text: "Play.", automaton: "{automaton}", game: Regret, side: Adam, bound: 9, task: "Do it.", goal: {goal})])"#
    )
}

#[test]
fn a_step_that_cannot_be_met_is_named() {
    let folder = Folder::new();
    folder.write("yes.ron", lesson("ski-rental", "Regret(3)"));
    folder.write("no.ron", lesson("ski-rental", "Regret(5)"));
    folder.run("maxplay lesson --check yes.ron").exits(0).says("every step can be met");
    folder
        .run("maxplay lesson --check no.ron")
        .exits(1)
        .says(r#"step 2 ("Do it.") cannot be met: the most regret that Adam can force is 3"#);
}

#[test]
fn a_goal_that_is_too_far_off_to_find_is_unknown() {
    let folder = Folder::new();
    folder.write("crops.ron", CROPS).write("far.ron", lesson("crops.ron", "Value(1000000)"));
    folder.run("maxplay lesson --check far.ron --timeout 0.2").exits(3).says("unknown: step 2");
}

#[test]
fn a_lesson_names_a_file_beside_it() {
    let folder = Folder::new();
    folder.write("week/crops.ron", CROPS).write("week/l.ron", lesson("crops.ron", "Value(4)"));
    folder.run("maxplay lesson --check week/l.ron").exits(0);
    folder.run("cd week && maxplay lesson --check l.ron").exits(0);
    folder.run("cd week && maxplay lesson --check - < l.ron").exits(2).says("in a file");

    folder.write("week/crops.ron", CROPS.replace("initial", "initail"));
    folder
        .run("maxplay lesson --check week/l.ron")
        .exits(2)
        .says("l.ron:2:")
        .says("crops.ron:1:11");
    folder.write("week/l.ron", lesson("figur-3", "Win"));
    folder.run("maxplay lesson --check week/l.ron").exits(2).says("figure-3");
}

#[test]
fn a_kiosks_lesson_reads_nothing_outside_its_folder() {
    let folder = Folder::new();
    folder
        .write("outside.ron", CROPS)
        .write("kiosk/.hidden.ron", CROPS)
        .write("kiosk/crops.ron", CROPS);
    folder.run("ln -s ../outside.ron kiosk/link.ron").exits(0);
    let check = |name: &str| {
        folder.write("kiosk/l.ron", lesson(name, "Value(4)"));
        folder.run("maxplay --kiosk --folder kiosk lesson --check l.ron")
    };
    check("crops.ron").exits(0);
    let absolute = folder.path().join("outside.ron");
    for name in
        ["../outside.ron", "../none.ron", "link.ron", ".hidden.ron", absolute.to_str().unwrap()]
    {
        check(name).exits(2).says("not among the files that this kiosk offers");
    }
}

#[test]
fn the_manuals_lesson_and_an_old_one_pass_the_check() {
    let manual = std::fs::read_to_string(in_project("docs/classroom.md")).unwrap();
    let (_, rest) = manual.split_once("```ron\n").unwrap();
    let (example, _) = rest.split_once("```").unwrap();
    Folder::new()
        .write("l.ron", example)
        .run("maxplay lesson --check l.ron")
        .exits(0)
        .says("3 steps");
    run(&format!("maxplay lesson --check '{}'", in_project("tests/saved/lesson-1.ron"))).exits(0);
}

#[test]
fn list_names_every_file_of_puzzles() {
    let list = run("maxplay list").ok();
    let (_, puzzles) = list.split_once("Puzzles:\n").unwrap();
    let mut names: Vec<_> =
        puzzles.lines().map(|line| line.split_whitespace().next().unwrap()).collect();
    names.sort_unstable();
    let files = run(&format!("ls '{}'", in_project("assets/puzzles"))).ok();
    assert_eq!(names, files.lines().map(|file| file.trim_end_matches(".ron")).collect::<Vec<_>>());
    run("maxplay puzzle harvst").exits(2).says("harvest");
    run("maxplay puzzle 0").exits(2).says("numbered from 1");
}
