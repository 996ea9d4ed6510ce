//! A class on `maxplay serve`, through real SSH clients.

use std::os::unix::fs::PermissionsExt;
use std::time::{Duration, SystemTime};

use rustix::process::Signal;

use crate::support::class::{CODE, Class};
use crate::support::pty::*;
use crate::support::{Folder, MAXPLAY, locate, run};

const END: &str = "\x1b[F";

/// With the lecturer in a game of ski rental as Adam, at r = 3.
fn teaching() -> Option<Class> {
    locate("ssh")?;
    let mut class = Class::start("ski-rental");
    class.lecturer.send(ENTER).see("You are Adam").see("The verdict is hidden");
    class.lecturer.send("v=3\r").see("Eve can force");
    Some(class)
}

#[test]
fn openssh_putty_and_dropbear_all_follow_the_game_in_box_characters() {
    let (Some(mut class), Some(_), Some(_)) = (teaching(), locate("plink"), locate("dbclient"))
    else {
        return;
    };
    let plink = format!(
        "plink -t -no-antispoof -hostkey {} -P {} bo@127.0.0.1",
        class.fingerprint, class.port
    );
    let mut students = [
        class.join("ann", (80, 24)),
        class.client(&plink, (140, 40), CODE),
        class.client(&format!("dbclient -y -y -p {} cy@127.0.0.1", class.port), (100, 30), CODE),
    ];
    for student in &mut students {
        student.see("● Live").see("╭ Automaton");
    }
    class.lecturer.send("ss");
    for student in &mut students {
        student.see("Runs on \"ss\"").see("Eve can force a win");
    }
    class.lecturer.send("q").see("3 are connected").send("q");
    assert_eq!(class.lecturer.exit_code(), 0);
    for student in &mut students {
        student.see("The class is over").exit_code();
        assert!(student.is_restored());
    }
}

#[test]
fn a_student_sees_what_the_lecturer_shows_and_can_go_their_own_way() {
    let Some(mut class) = teaching() else { return };
    let mut student = class.join("ann", (120, 36));
    class.lecturer.send("s!y");
    student.see("Eve's strategy").see("Eve wins").see("╭ Automaton");
    class.lecturer.send("z");
    student.see_no("╭ Automaton").see("Eve's strategy");
    class.lecturer.send("zyx").see("Why Eve loses");
    student.see("Why Eve loses");
    class.lecturer.send(ESC).see_no("Why Eve loses").send("v");
    student.see("The verdict is hidden").see_no("Eve wins").send("v").see("The lecturer hides");
    student.send("A").see("You are Adam").send("s").see("Runs on \"ss\"");
    class.lecturer.send("r");
    student.see("The lecturer has moved on").send(END).see("● Live").see("Runs on \"sr\"");
    student
        .resize((60000, 24))
        .send(ESC)
        .see("r resumes")
        .resize((90, 30))
        .send("r")
        .see("Runs on \"ss\"");
}

#[test]
fn the_room_plays_adam_by_vote_and_guesses_the_bound() {
    let Some(mut class) = teaching() else { return };
    let mut students = ["ann", "bo", "cy"].map(|name| class.join(name, (80, 24)));
    for student in &mut students {
        student.see("● Live");
    }
    class.lecturer.send("A").see("0 of 3 have answered").send(ENTER).see("Nobody has answered");
    for (student, vote) in students.iter_mut().zip(["r", "r", "s"]) {
        student.see("Which move should Adam make?").send(vote).see(&format!("Your vote: {vote}"));
    }
    students[1].send("s").see("Your vote: s");
    class
        .lecturer
        .see("3 of 3 have answered")
        .settle()
        .send(ENTER)
        .see("▶ s ████████████████ 2")
        .see("r ████████ 1");
    students[0].see("1 you");
    class.lecturer.send(ENTER).see("Runs on \"s\"").see("0 of 3 have answered");
    class.lecturer.send(ESC).see_no("The room is asked").send("B").see("The verdict is hidden");
    students[0]
        .see("What is the least r")
        .see("The verdict is hidden")
        .send("2\r")
        .see("Your vote: r = 2");
    class.lecturer.see("1 of 3").send(ENTER).see("▶ r = 2").send(ENTER).see("r = 2 (least is 3)");
    students[2].see("r = 2").see("Adam can force a win");
}

#[test]
fn a_handout_is_counted_and_nothing_about_students_is_stored() {
    let Some(_) = locate("ssh") else { return };
    let mut class = Class::start("");
    class
        .lecturer
        .send(ENTER)
        .see("Gallery")
        .send(ENTER)
        .see("r = 0")
        .send(ENTER)
        .see("Adam can force");
    let mut early = class.join("zebedee", (80, 24));
    early.see("● Live");
    class.lecturer.send("H").see("0 of 1 solved it");
    let mut late = class.join("bo", (80, 24));
    late.see("As Adam, win from this position");
    early.see("Your turn").send("aa.").see("Done.").send(ENTER).see("● Live");
    class.lecturer.see("1 of 2 solved it").send("H");
    late.see("● Live");
    class.lecturer.send(ESC).see("Gallery").send("pp").see("Puzzle 1");
    late.see("Puzzle 1").see("● Live").see("The verdict is hidden");
    class.lecturer.send("H");
    late.see("You are Eve").see("Your task");
    assert_eq!(class.home.run("grep -rl zebedee .").out, "");
}

#[test]
fn the_lecturer_drops_a_visitor_changes_the_code_and_closes_the_door() {
    let Some(_) = locate("ssh") else { return };
    let mut class = Class::start("");
    let mut rude = class.join("zebedee", (80, 24));
    rude.see("Gallery");
    assert!(!class.lecturer.see("1 joined").screen().contains("zebedee"));
    class
        .lecturer
        .send("n")
        .see("zebedee")
        .send(DOWN)
        .send("d")
        .see("0 joined")
        .send(ESC)
        .see_no("Who has");
    assert!(rude.see("The lecturer has ended your visit").exit_code() == 1 && rude.is_restored());
    class.lecturer.send("o").see("The door is closed");
    class.join("ann", (80, 24)).see("closed the door");
    let screen = class.lecturer.send("oc").see_no(CODE).settle().screen();
    let code = screen.split("Password").nth(1).unwrap().split_whitespace().next().unwrap();
    class.join("ann", (80, 24)).see("Permission denied").send(code).send(ENTER).see("Gallery");
}

#[test]
fn with_no_terminal_it_logs_each_visit_and_stops_on_sigterm() {
    let Some(_) = locate("ssh") else { return };
    let home = Folder::new();
    home.write(
        "class/open.ron",
        r#"Automaton(name: "For the class", initial: [0], transitions: [], accepting: [0])"#,
    );
    home.run("mkfifo log; maxplay convert figure-3 -o secret.ron").exits(0);
    let start = |home: Folder| {
        let mut class = Class::start_in(home, "--folder class > log");
        class.lecturer.see("Code: walnut47");
        class
    };
    let mut class = start(home);
    let mut student = class.join("ann", (80, 24));
    student
        .see("Gallery")
        .send("o")
        .see("open.ron")
        .send("../secret.ron\r")
        .see("this kiosk offers");
    student.send("o").see("open.ron").send(ENTER).see("For the class");
    class.lecturer.see("\"ann\" from 127.0.0.1 joined");
    let visit = class.visits().concat();
    assert_eq!(class.home.run(&format!("ps -o ni= -p {visit}")).ok().trim(), "19");
    class.client(&(class.ssh("ann") + " touch ran"), (80, 24), CODE).see("exec request failed");
    class.client(&(class.ssh("-T ann")), (80, 24), CODE).see("ssh -t");
    class.client(&class.ssh("-o SetEnv=LANG=C ann"), (80, 24), CODE).see("+ Gallery =");
    let taken = format!("maxplay serve --listen 127.0.0.1:{}", class.port);
    class.home.run(&taken).exits(2).says("is taken by another program");
    assert_eq!(class.lecturer.signal(Signal::TERM).exit_code(), 0);
    student.see("The class is over");
    class.home.run(&format!("kill -0 {visit}")).exits(1);

    let key = class.home.path().join(".local/state/maxplay/host-key");
    assert_eq!(key.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(start(class.home).fingerprint, class.fingerprint);
}

#[test]
fn no_visit_outlives_its_connection_or_a_killed_server() {
    let Some(_) = locate("ssh") else { return };
    let mut class = Class::start("");
    let (mut first, mut second) = (class.join("ann", (80, 24)), class.join("bo", (80, 24)));
    first.see("Gallery");
    second.see("Gallery");
    let visits = class.visits().join(",");
    let living = |home: &Folder| home.run(&format!("ps -o stat= -p {visits} | grep -vc Z")).out;
    assert_eq!(living(&class.home), "2\n");
    first.signal(Signal::KILL).until("one to end", |_| living(&class.home) == "1\n");
    class.lecturer.signal(Signal::KILL).until("both to end", |_| living(&class.home) == "0\n");
}

#[test]
fn a_frozen_student_takes_their_seat_back_and_the_record_has_each_answer() {
    let Some(_) = locate("ssh") else { return };
    let mut class = Class::start("figure-3 --record class.csv");
    let mut frozen = class.join("=ann", (80, 24));
    frozen.see("are recorded");
    class.lecturer.send(ENTER).send("B");
    frozen.see("What is the least r").send("5\r").see("Your vote: r = 5");
    class.lecturer.see("1 of 1 have answered");
    frozen.signal(Signal::STOP);

    let mut again = class.join("=ann", (80, 24));
    again.see("already connected").send("t").see("Welcome back").send(DOWN).see("Your vote: r = 5");
    again.send("1\r");
    let rows = |home: &Folder| home.read("class.csv").lines().count();
    class.lecturer.until("both rows", |_| rows(&class.home) == 3);
    class.lecturer.see("1 of 1 have answered").send("\rv").see("1 of 1 had it").send(ESC);
    class.lecturer.see_no("The room is asked").send("H");
    again.see("Your task").send("aa.").see("Done.");
    class.lecturer.see("1 of 1 solved it").send("qq").exit_code();
    let summary = class.lecturer.screen();
    assert!(summary.contains("1 student took part") && summary.contains("1 of 1 solved it"));
    assert!(!summary.contains("ann"), "{summary}");

    let record = class.home.read("class.csv");
    let rows: Vec<_> = record.lines().skip(1).collect();
    assert!(rows.iter().all(|row| row.contains("Z,\"'=ann\",")), "{record}");
    assert!(rows[0].ends_with("\"r = 5\",no") && rows[1].ends_with("\"r = 1\",yes"), "{record}");
    assert!(rows[2].contains(",task,") && rows.len() == 3, "{record}");
    let mode = class.home.path().join("class.csv").metadata().unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o600);
}

#[test]
fn homework_is_recorded_and_goes_on_where_it_was_left() {
    let Some(_) = locate("ssh") else { return };
    let home = Folder::new();
    let automaton = home.run("maxplay convert figure-3 --to ron").ok();
    let step = |task: &str| {
        format!(
            "Step(text: \"Go.\", automaton: {automaton}, game: Regret, bound: 0, side: Adam, task: \"{task}\", goal: Win, after: \"Good.\")"
        )
    };
    let steps = [step("Win once."), step("Win twice.")].join(",");
    home.write("class/week.ron", format!("Lesson(title: \"Week 1\", steps: [{steps}])"));
    home.run("mkfifo log").exits(0);
    let mut class = Class::start_in(home, "class/week.ron --folder class --record r.csv > log");
    let mut student = class.join("ann", (100, 30));
    student.see("are recorded").send(DOWN).see("Win once.").send("aa.").see("Done.");
    student
        .until("the row", |_| class.home.read("r.csv").contains("\"ann\",task,\"Week 1, step 1\""));
    student.send("q").see("Leave the class?").send("q").exit_code();
    class.lecturer.see("left");
    class.join("ann", (100, 30)).see("Welcome back").send(DOWN).see("Win twice.");
    class.lecturer.signal(Signal::TERM).see("Week 1, step 1: 1 finished it");
}

#[test]
fn a_restart_within_the_hour_keeps_the_code() {
    let home = Folder::new();
    let code = || {
        let line = format!("exec '{MAXPLAY}' serve --listen 127.0.0.1:0");
        let mut server = Pty::shell(&line, home.path(), (100, 30));
        let screen = server.see("Only this machine").screen();
        screen.split("Password").nth(1).unwrap().split_whitespace().next().unwrap().to_owned()
    };
    let first = code();
    assert_eq!(code(), first);
    let kept = std::fs::File::open(home.path().join(".local/state/maxplay/code-0")).unwrap();
    kept.set_modified(SystemTime::now() - Duration::from_secs(61 * 60)).unwrap();
    assert_ne!(code(), first);
}

#[test]
fn bad_options_are_refused() {
    let serve = "maxplay serve --listen 127.0.0.1:0";
    run(&format!("echo notes > a; {serve} --record a")).exits(2).says("other than a record");
    run(&format!("{serve} --record a.csv > a.csv")).exits(2).says("own output goes there");
    run(&format!("{serve} --folder . --record a.csv")).exits(2).says("students can read");
    run("maxplay serve --listen 127.0.0.1:0 --code 1234").exits(2).says("too easy to guess");
    run("maxplay serve --listen 2222").exits(2).says("an IP address and a port");
    run("maxplay serve --listen 127.0.0.1:0 --kiosk").exits(2).says("a kiosk offers only");
    run("maxplay convert figure-3 -o a.ron; maxplay serve a.ron --listen 127.0.0.1:0")
        .exits(2)
        .says("--folder");
    run("maxplay list --folder .").exits(2).says("--kiosk");
}
