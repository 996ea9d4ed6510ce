//! The explorer's response in a real pseudo-terminal, alone and for a class of SSH clients.
//!
//! `cargo bench --bench explorer`, or with `-- alone` or `-- class` for one part.

mod inputs;
#[path = "../tests/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use support::class::Class;
use support::pty::{DOWN, ENTER, ESC, LEFT, Pty, UP};
use support::{Folder, MAXPLAY};

const FOLLOWERS: usize = 100;
const ROUNDS: usize = 30;

fn spread(mut samples: Vec<f64>, unit: &str) -> String {
    samples.sort_by(f64::total_cmp);
    let at = |share: f64| samples[((samples.len() - 1) as f64 * share).round() as usize];
    format!(
        "median {:.1}, 99th percentile {:.1}, most {:.1} {unit} ({} samples)",
        at(0.5),
        at(0.99),
        at(1.0),
        samples.len()
    )
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

/// For each key, the time until the screen changes below its status line, which ticks by itself.
fn key_to_frame(pty: &mut Pty, keys: &[&str]) -> String {
    let body = |pty: &Pty| pty.screen().lines().skip(2).collect::<String>();
    let time = |key: &&str| {
        while pty.pump(Duration::from_millis(15)) {}
        let before = body(pty);
        milliseconds(|| _ = pty.send(key).until("a frame", |pty| body(pty) != before))
    };
    spread(keys.iter().cycle().take(300).map(time).collect(), "ms")
}

fn alone() {
    let home = Folder::new();
    let start = |arguments: &str| {
        Pty::shell(&format!("exec '{MAXPLAY}' {arguments}"), home.path(), (100, 30))
    };
    let first_frame = |arguments: &str| {
        spread((0..20).map(|_| milliseconds(|| _ = start(arguments).see("help"))).collect(), "ms")
    };
    println!("first frame, gallery: {}", first_frame(""));
    let browsing = [[DOWN; 15], [UP; 15]].concat();
    println!(
        "key to frame, browsing the gallery: {}",
        key_to_frame(start("").see("help"), &browsing)
    );
    println!(
        "key to frame, playing paging: {}",
        key_to_frame(start("play paging").see("force a win"), &["a", "c", "b", LEFT])
    );
    let copies = format!("play '{}'", inputs::file("copies-1000.ron"));
    println!("first frame, copies-1000: {}", first_frame(&copies));
    println!(
        "key to frame, playing copies-1000: {}",
        key_to_frame(start(&copies).see("force a win"), &["a", "c", "b", LEFT])
    );
    // Its solves are short, so each change of the bound starts another.
    let mut solving = start(&format!("{copies} --game delay --as both --bound 9"));
    let keys = ["+", DOWN, DOWN, ENTER, LEFT, "-", DOWN, DOWN, ENTER, LEFT];
    println!(
        "key to frame, copies-1000 during solves: {}",
        key_to_frame(solving.see("k = 9"), &keys)
    );
    let tangle = inputs::file("tangle-1000.ron");
    let mut solving = start(&format!("play '{tangle}' --game joker --as both --bound 9"));
    let during = key_to_frame(
        solving.see("Esc cancels").send("a").see("pick a transition"),
        &[ENTER, DOWN, LEFT, DOWN],
    );
    assert!(solving.screen().contains("Esc cancels"), "the solve ended before the measurement did");
    println!("key to frame, tangle-1000 during one long solve: {during}");
}

/// The proportional set size of a process in MB, which divides shared pages among their users.
fn megabytes(process: &str) -> f64 {
    let rollup = std::fs::read_to_string(format!("/proc/{process}/smaps_rollup")).unwrap();
    let kilobytes = rollup.split("Pss:").nth(1).unwrap().split_whitespace().next().unwrap();
    kilobytes.parse::<f64>().unwrap() / 1024.0
}

/// When `wanted` first shows on each screen. One thread reads them all, so as to leave the cores to
/// the server and its clients.
fn arrivals(screens: &mut [&mut Pty], wanted: impl Fn(&str) -> bool) -> Vec<Instant> {
    let start = Instant::now();
    let mut seen = vec![None; screens.len()];
    while seen.contains(&None) {
        assert!(start.elapsed().as_secs() < 60, "no change on\n{}", screens[0].screen());
        let waiting = screens.iter_mut().zip(&mut seen).filter(|(_, seen)| seen.is_none());
        for (screen, seen) in waiting {
            if screen.pump(Duration::ZERO) && wanted(&screen.screen()) {
                *seen = Some(Instant::now());
            }
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    seen.into_iter().flatten().collect()
}

/// The lecturer plays Adam with `letters`, first alone and then by the room's votes.
fn class_on(name: &str, making: &str, letters: [&str; 2]) {
    let home = Folder::new();
    home.run(&format!("maxplay {making} -o n.ron")).exits(0);
    let mut class = Class::start_in(home, "n.ron");
    class.lecturer.send(ENTER).see("The verdict is hidden").send("v").send(ESC).see("Gallery");
    class.lecturer.send(ENTER).see("Bound").send(DOWN).settle();
    if !class.lecturer.screen().contains("[Adam]") {
        class.lecturer.send(LEFT).see("[Adam]");
    }
    class.lecturer.send("999\r").see("You are Adam").see("force a win");
    let join = |number| {
        let mut student = class.join(&format!("s{number}"), (80, 24));
        student.see("● Live");
        student
    };
    let mut students: Vec<_> = (0..FOLLOWERS).map(join).collect();
    let mut screens: Vec<_> = students.iter_mut().collect();
    let since = |start: Instant| move |end: Instant| (end - start).as_secs_f64() * 1000.0;
    let mut moves = Vec::new();
    let mut votes = Vec::new();
    for round in 1..=ROUNDS {
        class.lecturer.settle();
        let start = Instant::now();
        let answered = format!("{round} Adam");
        class.lecturer.send(letters[round % 2]);
        let shows =
            |screen: &str| screen.split(&answered).nth(1).is_some_and(|rest| rest.contains("Eve "));
        moves.extend(arrivals(&mut screens, shows).into_iter().map(since(start)));
    }
    for _ in 0..3 {
        class.lecturer.send("A").see(&format!(" 0 of {FOLLOWERS}"));
        arrivals(&mut screens, |screen| screen.contains("Enter to vote"));
        for (student, count) in screens.iter_mut().zip(1..) {
            let counted = format!(" {count} of {FOLLOWERS}");
            votes.push(milliseconds(|| {
                student.send(ENTER);
                class.lecturer.see(&counted);
            }));
        }
        class.lecturer.send(ESC).see_no("The room is asked");
        arrivals(&mut screens, |screen| !screen.contains("The room is asked"));
    }
    class.lecturer.send("A").see(&format!(" 0 of {FOLLOWERS}"));
    arrivals(&mut screens, |screen| screen.contains("Enter to vote"));
    let everyone = format!("{FOLLOWERS} of {FOLLOWERS}");
    class.lecturer.see_no(&everyone);
    let all_at_once = milliseconds(|| {
        for student in &mut screens {
            student.send(ENTER);
        }
        class.lecturer.see(&everyone);
    });
    let visits: Vec<_> = class.visits().iter().map(|visit| megabytes(visit)).collect();
    println!("{FOLLOWERS} followers of {name}, at 80x24:");
    println!("  the lecturer's key to Eve's answer on a screen: {}", spread(moves, "ms"));
    println!("  a vote to the lecturer's count: {}", spread(votes, "ms"));
    println!("  all votes at once, to the last in the count: {all_at_once:.0} ms");
    println!("  a visitor's memory: {}", spread(visits, "MB"));
    println!("  the server's memory: {:.1} MB", megabytes(&class.lecturer.pid().to_string()));
}

fn class() {
    class_on("paging", "convert paging", ["a", "c"]);
    class_on("tangle-40", &format!("convert {}", inputs::file("tangle-40.ron")), ["a", "c"]);
}

fn main() {
    support::run_parts(&[("alone", alone), ("class", class)]);
}
