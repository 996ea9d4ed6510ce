//! The explorer's response in a real pseudo-terminal, alone and for a class behind sshd.
//!
//! `cargo bench --bench explorer`, or with `-- alone`, `-- class` or `-- followers` for one part.

mod inputs;
#[path = "../tests/support/mod.rs"]
mod support;

use std::sync::Barrier;
use std::time::{Duration, Instant};

use support::pty::{DOWN, ENTER, LEFT, Pty, UP};
use support::sshd::Sshd;
use support::{Folder, MAXPLAY};

const PLAYERS: usize = 30;
const MOVES: usize = 50;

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

/// The resident and the proportional set size of each kiosk, in MB.
fn kiosk_memory(sshd: &Sshd) -> [Vec<f64>; 2] {
    let processes = sshd
        .folder
        .run(&format!("pgrep -f '^{MAXPLAY} --kiosk --folder {}'", sshd.folder.path().display()))
        .ok();
    ["Rss:", "Pss:"].map(|field| {
        let size = |pid: &str| {
            let rollup = std::fs::read_to_string(format!("/proc/{pid}/smaps_rollup")).unwrap();
            rollup
                .split(field)
                .nth(1)
                .unwrap()
                .split_whitespace()
                .next()
                .unwrap()
                .parse::<f64>()
                .unwrap()
                / 1024.0
        };
        processes.lines().map(size).collect()
    })
}

fn class() {
    let Some(sshd) = Sshd::start() else { return };
    let together = Barrier::new(PLAYERS + 1);
    let player = |number: usize| {
        let mut pty = Pty::shell(&sshd.client("-t"), sshd.folder.path(), (80, 24));
        pty.see("Gallery").send(DOWN).send(DOWN).send("\r\r").see("force a win").settle();
        together.wait();
        let one_move = |round: usize| {
            // Everyone moves about twice a second, each at a pace of their own.
            std::thread::sleep(Duration::from_millis(400 + 7 * number as u64));
            while pty.pump(Duration::ZERO) {}
            let (before, answered) = (pty.bytes.len(), format!("{round} Adam"));
            let shows_answer = |pty: &mut Pty| {
                pty.screen().split(&answered).nth(1).is_some_and(|rest| rest.contains("Eve "))
            };
            let time = milliseconds(|| {
                _ = pty.send(["a", "b", "c"][round % 3]).until("Eve's answer", shows_answer)
            });
            while pty.pump(Duration::from_millis(30)) {}
            (time, (pty.bytes.len() - before) as f64)
        };
        let samples: Vec<_> = (1..=MOVES).map(one_move).collect();
        together.wait();
        together.wait();
        samples
    };
    let (memory, samples) = std::thread::scope(|scope| {
        let players: Vec<_> =
            (0..PLAYERS).map(|number| scope.spawn(move || player(number))).collect();
        together.wait();
        together.wait();
        let memory = kiosk_memory(&sshd);
        together.wait();
        (memory, players.into_iter().flat_map(|player| player.join().unwrap()).collect::<Vec<_>>())
    });
    let ([resident, proportional], (times, bytes)) = (memory, samples.into_iter().unzip());
    println!("{PLAYERS} players at once through sshd, at 80x24:");
    println!("  key to Eve's answer on screen: {}", spread(times, "ms"));
    println!("  sent for each move: {}", spread(bytes, "bytes"));
    println!("  resident memory: {}", spread(resident, "MB"));
    println!("  with shared pages divided: {}", spread(proportional, "MB"));
}

/// The time from a lecturer's key to Eve's answer on each follower's screen.
fn followers() {
    let Some(sshd) = Sshd::start() else { return };
    let line = format!("exec '{MAXPLAY}' play paging --bound 999 --share class/live.ron");
    let mut lecturer = Pty::shell(&line, sshd.folder.path(), (100, 30));
    lecturer.see("force a win");
    let together = Barrier::new(PLAYERS + 1);
    let follower = || {
        let mut pty = Pty::shell(&sshd.client("-t"), sshd.folder.path(), (80, 24));
        pty.see("Gallery").send("o").see("live.ron").send(ENTER).see("Live");
        together.wait();
        let seen = |round: usize| {
            let answered = format!("{round} Adam");
            pty.until("the move", |pty| {
                pty.screen().split(&answered).nth(1).is_some_and(|rest| rest.contains("Eve "))
            });
            Instant::now()
        };
        (1..=MOVES).map(seen).collect::<Vec<_>>()
    };
    let times = std::thread::scope(|scope| {
        let followers: Vec<_> = (0..PLAYERS).map(|_| scope.spawn(follower)).collect();
        together.wait();
        let press = |round: usize| {
            std::thread::sleep(Duration::from_millis(500));
            while lecturer.pump(Duration::ZERO) {}
            let now = Instant::now();
            lecturer.send(["a", "b", "c"][round % 3]);
            now
        };
        let pressed: Vec<_> = (1..=MOVES).map(press).collect();
        let each = followers
            .into_iter()
            .flat_map(|follower| follower.join().unwrap().into_iter().zip(&pressed));
        each.map(|(seen, pressed)| (seen - *pressed).as_secs_f64() * 1000.0).collect()
    });
    println!("{PLAYERS} followers through sshd, from the lecturer's key: {}", spread(times, "ms"));
}

fn main() {
    support::run_parts(&[("alone", alone), ("class", class), ("followers", followers)]);
}
