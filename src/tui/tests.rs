//! The screens driven by keys, with no terminal.

mod classroom;
mod climbing;
mod comparing;
mod course;
mod hands;
mod hiding;
mod mistakes;
mod proofs;
#[path = "../../tests/support/pty.rs"]
#[allow(dead_code, unsafe_code)]
mod pty;

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::events::Gesture;
use super::*;
use crate::access::Document;
use crate::budget::Budget;
use crate::course::syllabus;
use crate::energy::Player;
use crate::gallery;
use crate::games::Game;
use crate::games::GameKind;
use crate::session::Session;
use crate::session::side::Side;

struct Driver {
    app: App,
    events: Receiver<Event>,
}

impl Driver {
    /// As a kiosk, so that no key can write a file.
    fn new(launch: Launch) -> Self {
        let (sender, events) = mpsc::channel();
        let allowance = Allowance { time: Duration::from_secs(60), states: 20_000, megabytes: 100 };
        let context = Context::new(
            Access { kiosk: true, ..Access::default() },
            allowance,
            Memory::none(),
            sender,
        );
        let mut driver = Self { app: App::new(launch, context), events };
        driver.settle();
        driver
    }

    fn playing(name: &str, kind: GameKind, side: Side) -> Self {
        let game = Game::new(gallery::subject(name).unwrap(), kind, 0).unwrap();
        Self::new(Launch::Game {
            document: Document::in_memory(name, ""),
            game,
            side,
            find_bound: true,
        })
    }

    fn settle(&mut self) {
        self.app.update();
        while self.app.is_busy() {
            let _ = self.events.recv_timeout(Duration::from_millis(50));
            self.app.update();
        }
    }

    fn press(&mut self, key: impl Into<KeyEvent>) {
        self.app.handle(Event::Key(key.into()));
        self.settle();
    }

    fn point(&mut self, gesture: Gesture, at: (u16, u16)) {
        self.app.handle(Event::Mouse(gesture, at.into()));
        self.settle();
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        for c in keys.chars() {
            self.press(match c {
                '\r' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '↓' => KeyCode::Down,
                _ => KeyCode::Char(c),
            });
        }
        self
    }

    fn screen(&self, width: u16, height: u16) -> String {
        let mut buf = Buffer::empty(Rect::new(0, 0, width, height));
        self.app.draw(&mut buf);
        text(&buf)
    }
}

pub fn text(buf: &Buffer) -> String {
    let row = |cells: &[ratatui::buffer::Cell]| {
        cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned()
    };
    buf.content.chunks(buf.area.width.into()).map(row).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_main_screens_look_as_they_did() {
    insta::assert_snapshot!("gallery", Driver::new(Launch::Gallery).screen(80, 24));
    insta::assert_snapshot!(
        "regret",
        Driver::playing("figure-3", GameKind::Regret, Side::Adam).keys("-a!").screen(80, 24)
    );
    insta::assert_snapshot!(
        "delay",
        Driver::playing("figure-2", GameKind::Delay, Side::Adam).keys("-a").screen(120, 34)
    );
}

#[test]
fn every_gallery_diagram_is_drawn_whole_at_100x30() {
    for name in gallery::names() {
        for kind in gallery::subject(name).unwrap().games() {
            let screen = Driver::playing(name, kind, Side::Both).screen(100, 30);
            assert!(!screen.contains("─ Also") && !screen.contains(" states ╯"), "{screen}");
        }
    }
}

#[test]
fn no_size_panics() {
    let drivers = [
        Driver::new(Launch::Gallery),
        Driver::new(Launch::Course),
        Driver::playing("paging", GameKind::Joker, Side::Adam),
        Driver::playing("j-pair", GameKind::Delay, Side::Eve),
        Driver::new(Launch::Lesson(syllabus::read_lesson(syllabus::LESSONS[5].1).unwrap())),
    ];
    for (mut driver, tour) in drivers.into_iter().zip(["xe", "\r", "c\rd\tz", "\r?", "\r\r"]) {
        for key in tour.chars().map(String::from).chain([String::new()]) {
            for (width, height) in [1, 2, 9, 39, 40, 49, 50, 69, 70, 72, 100, 250]
                .into_iter()
                .flat_map(|w| [1, 2, 11, 12, 14, 15, 16, 29, 70].map(|h| (w, h)))
            {
                let screen = driver.screen(width, height);
                assert_eq!(
                    screen.contains("Too"),
                    (width < 40 || height < 15) && (width < 70 || height < 12) && width > 3,
                    "{width}x{height}"
                );
            }
            driver.keys(&key);
        }
    }
}

fn any_key() -> impl Strategy<Value = KeyEvent> {
    use KeyCode::*;
    let plain = "aaabbbcsr12.+-=!?dzvxwgpenNlsSo []ff:y".chars().map(Char);
    let special = [
        Enter, Enter, Enter, Enter, Enter, Down, Down, Up, Left, Right, Tab, Tab, BackTab, Esc,
        Home, End, PageUp, PageDown, Backspace,
    ];
    let control = "surpgoy".chars().map(|c| KeyEvent::new(Char(c), KeyModifiers::CONTROL));
    prop::sample::select(
        plain.chain(special).map(KeyEvent::from).chain(control).collect::<Vec<_>>(),
    )
}

proptest! {
    #![proptest_config(Config {
        cases: 60 * std::env::var("MAXPLAY_CASES_TIMES").map_or(1, |times| times.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2017), failure_persistence: None, max_shrink_iters: 200, ..Config::default()
    })]

    #[test]
    fn no_keys_panic_or_blank_the_screen(
        entry in 0..gallery::ENTRIES.len(), kind in 0..3usize, side in 0..4usize, size in prop_oneof![3 => (50..130u16, 15..45u16), 1 => (40..50u16, 15..24u16), 1 => (70..100u16, 12..15u16)],
        keys in prop::collection::vec((any_key(), 0..12u8, 0..130u16, 0..45u16), 40),
    ) {
        let name = gallery::ENTRIES[entry].name;
        let kinds = gallery::subject(name).unwrap().games();
        let mut driver = Driver::playing(name, kinds[kind % kinds.len()], Side::ALL[side]);
        for (key, chance, x, y) in keys {
            match chance {
                0 | 1 => driver.point(Gesture::Click, (x % size.0, y % size.1)),
                2 => driver.point(Gesture::Wheel(1), (x % size.0, y % size.1)),
                _ => driver.press(key),
            }
            let screen = driver.screen(size.0, size.1);
            // A reason without a proof is only a few sentences beneath the title.
            let is_a_sentence = screen.starts_with(" Why Eve loses")
                && screen.lines().nth(1).is_some_and(|line| !line.trim().is_empty());
            prop_assert!(screen.contains(['╭', '┏']) || is_a_sentence, "{screen}");
        }
    }
}

/// Runs only inside the terminal that the next test gives it.
#[test]
#[ignore = "a part of a_panic_restores_the_terminal_and_keeps_unsaved_text"]
fn explorer_with_a_panicking_thread() {
    let (sender, events) = mpsc::channel();
    let allowance = Allowance { time: Duration::from_secs(60), states: 20_000, megabytes: 100 };
    let app = App::new(
        Launch::Gallery,
        Context::new(Access::default(), allowance, Memory::of_user(), sender),
    );
    std::thread::spawn(|| {
        while !std::path::Path::new("now").exists() {
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("on purpose");
    });
    let farewell = host(app, &events).unwrap();
    println!("{}", farewell.message.unwrap());
    assert_eq!(farewell.code, Some(101));
}

#[test]
fn a_panic_restores_the_terminal_and_keeps_unsaved_text() {
    let home = tempfile::tempdir().unwrap();
    let line = format!(
        "exec '{}' --ignored --nocapture explorer_with_a_panicking_thread",
        std::env::current_exe().unwrap().display()
    );
    let mut pty = pty::Pty::shell(&line, home.path(), (200, 40));
    pty.see("Gallery").send("n// mine").see("// mine");
    std::fs::write(home.path().join("now"), "").unwrap();
    assert_eq!(pty.exit_code(), 0);
    assert!(pty.see("on purpose").is_restored());
    assert!(
        Memory::at(home.path().join(".local/state/maxplay")).rescued()[0]
            .text
            .starts_with("// mine")
    );
}

#[test]
fn a_lost_play_is_not_said_to_favour_eve() {
    let mut driver = Driver::playing("energy-reset", GameKind::Energy, Side::Eve);
    let screen = driver.keys("-\r\r").screen(140, 40);
    assert!(screen.contains("Adam wins") && !screen.contains("favour"), "{screen}");
    assert!(screen.contains("too little energy"), "{screen}");
    assert!(driver.keys("x").screen(80, 24).contains("(-2)  Adam wins"));
}

#[test]
fn hiding_the_verdict_hides_what_would_give_it_away() {
    let mut gallery = Driver::new(Launch::Gallery);
    assert!(gallery.screen(80, 24).contains("regrets"));
    assert!(!gallery.keys("v").screen(80, 24).contains("regrets"));
    let mut game = Driver::playing("figure-2", GameKind::Delay, Side::Adam);
    assert!(game.keys("-a").screen(140, 40).contains("needs it"));
    assert!(!game.keys("v").screen(140, 40).contains("needs it"));
}

#[test]
fn moves_to_states_with_long_names_can_be_told_apart() {
    let text = r#"(initial: ["waiting_at_the_loading_dock"], accepting: ["f"], transitions: [
        ("waiting_at_the_loading_dock", "go", 1, "carrying_the_parcel_all_the_way_by_road"),
        ("waiting_at_the_loading_dock", "go", 3, "carrying_the_parcel_all_the_way_by_rail"),
        ("carrying_the_parcel_all_the_way_by_road", "go", 0, "f"),
        ("carrying_the_parcel_all_the_way_by_rail", "go", 0, "f")])"#;
    let game = Game::new(text.parse::<crate::Automaton>().unwrap(), GameKind::Regret, 0).unwrap();
    let document = Document::in_memory("long", text);
    let mut driver =
        Driver::new(Launch::Game { document, game, side: Side::Eve, find_bound: false });
    for (keys, more) in [("", "go"), ("!", "Adam wins, regret 2")] {
        let screen = driver.keys(keys).screen(80, 24);
        assert!(
            ["road (1)", "rail (3)", more].iter().all(|text| screen.contains(text)),
            "{screen}"
        );
    }
}

#[test]
fn line_numbers_stay_when_the_editor_scrolls_sideways() {
    let screen = Driver::new(Launch::Gallery).keys("n↓").keys(&" ".repeat(60)).screen(80, 24);
    assert!(screen.contains("┃  2 ") && !screen.contains("Automaton("), "{screen}");
    assert!(screen.contains("^S keep") && !screen.contains("save as"), "{screen}");
}

#[test]
fn a_cycle_is_still_named_after_the_computer_has_replied() {
    let mut arena = Driver::playing("energy-reset", GameKind::Energy, Side::Adam);
    let screen = arena.keys("\r").screen(140, 40);
    assert!(screen.contains("The cycle v0 → v1 → v0 sums to 0, so it favours Eve."), "{screen}");
    let mut joker = Driver::playing("ski-rental", GameKind::Joker, Side::Eve);
    let said = (0..12).any(|_| joker.keys("↓\r").screen(140, 40).contains("no less energy ("));
    assert!(said, "{}", joker.screen(140, 40));
}

fn lesson(name: &str) -> Driver {
    let text = syllabus::LESSONS.iter().find(|lesson| lesson.0 == name).unwrap().1;
    Driver::new(Launch::Lesson(syllabus::read_lesson(text).unwrap()))
}

/// What Eve has and needs, from the chart's lower edge.
fn level(driver: &Driver) -> (i64, Option<i64>) {
    let screen = driver.screen(80, 24);
    let after =
        |word: &str| screen.split(word).nth(1).unwrap().split(' ').next().unwrap().parse().ok();
    (after("━ has ").unwrap(), after(" needs "))
}

#[test]
fn what_eve_needs_does_not_depend_on_what_she_has() {
    let mut toll = Driver::playing("energy-toll", GameKind::Energy, Side::Eve);
    assert!(!toll.screen(80, 24).contains('░'));
    assert_eq!(level(toll.keys("\r\r")), (2, Some(4)));
    assert!(toll.screen(80, 24).contains("× Eve lost in round 1"), "{}", toll.screen(80, 24));
    let mut ski = Driver::playing("ski-rental", GameKind::Joker, Side::Eve);
    let short = |(has, needs): (i64, Option<i64>)| needs.map_or(i64::MAX, |needs| needs - has);
    let shortfalls: Vec<_> = (0..10).map(|_| short(level(ski.keys("\r")))).collect();
    assert!(shortfalls.is_sorted() && shortfalls[9] > 0, "{shortfalls:?}");
}

#[test]
fn an_infinite_need_is_explained_and_sentences_are_not_cut() {
    let screen =
        Driver::playing("energy-reset", GameKind::Energy, Side::Adam).keys("-").screen(140, 40);
    assert!(screen.contains("no energy helps while") && screen.contains("only 1."), "{screen}");
    let screen = Driver::playing("figure-1", GameKind::Delay, Side::Eve).keys("\r").screen(140, 40);
    assert!(!screen.contains("cannot read") && screen.contains("leads to a useless"), "{screen}");
    for (name, _) in syllabus::LESSONS {
        let mut driver = lesson(name);
        for key in "\r\r\rn\r\r\r".chars() {
            let screen = driver.keys(&key.to_string()).screen(80, 24);
            assert!(!screen.lines().take(4).any(|line| line.ends_with('…')), "{screen}");
        }
    }
}

#[test]
fn the_log_does_not_repeat_itself() {
    let screen = Driver::playing("paging", GameKind::Joker, Side::Adam)
        .keys("=30\rc\rb\ra\rc\rb\r")
        .screen(200, 60);
    assert_eq!(
        (screen.matches("only move").count(), screen.matches("Eve ").count() > 2),
        (0, true)
    );
    assert!(screen.matches("Every move loses").count() <= 1, "{screen}");
}

#[test]
fn adam_concedes_and_the_person_may_play_on() {
    let mut driver = Driver::playing("energy-toll", GameKind::Energy, Side::Eve);
    let screen = (0..20)
        .map(|_| driver.keys("↓\r").screen(80, 24))
        .find(|screen| screen.contains("Result"))
        .unwrap();
    assert!(
        screen.contains("You win. Adam concedes") && screen.contains("home → toll →"),
        "{screen}"
    );
    assert!(driver.keys("\r↓\r").screen(80, 24).contains("You: pick an edge"));
}

#[test]
fn the_dialog_proposes_the_hardest_bound_that_the_person_can_win() {
    let mut driver = Driver::new(Launch::Gallery);
    assert!(driver.keys("↓\r").screen(80, 24).contains("[r = 2]  The hardest r"));
    driver.keys("↓").press(KeyCode::Right);
    assert!(driver.screen(80, 24).contains("[r = 3]  The hardest r"));
    assert!(driver.keys("-").screen(80, 24).contains("[r = 2]  With this r, Adam will win."));
    assert!(driver.keys("12\r").screen(80, 24).contains("r = 12 (least is 3)   You are Eve"));
}

#[test]
fn end_weights_and_decimals_are_shown_as_they_are_written() {
    let text = r#"(initial: {"i": 2, "j": 0}, accepting: {"f": -0.5}, transitions: [("i", "a", 1.25, "f"), ("j", "a", 3, "f")])"#;
    for (kind, keys, result) in [
        (GameKind::Regret, "\r\r", "start 2 → i ─a:1.25→ f → final -0.5 = 2.75"),
        (GameKind::Joker, "\r\r", "the word has ended"),
        (GameKind::Delay, "o1.5\ro1.75\r", "her total is the word's value, 2.75"),
    ] {
        let game = Game::new(text.parse::<crate::Automaton>().unwrap(), kind, 150).unwrap();
        let document = Document::in_memory("ends", text);
        let mut driver =
            Driver::new(Launch::Game { document, game, side: Side::Eve, find_bound: false });
        let screen = driver.screen(140, 40);
        assert!(
            ["= 1.5", "i start:2", "f end:-0.5", "a:1.25"].iter().all(|part| screen.contains(part)),
            "{screen}"
        );
        let screen = driver.keys(keys).screen(140, 40);
        assert!(screen.contains(result) && screen.contains("Eve wins"), "{screen}");
        for key in ["d", "y", "y", "\t", "x", "w"] {
            assert!(!driver.keys(key).screen(140, 40).contains('$'));
        }
    }
}
