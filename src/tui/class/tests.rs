//! A lecturer and students in one process, joined as the server joins them.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::feed::Inbox;
use super::{Feed, Hosting};
use crate::access::{Access, Document};
use crate::budget::Allowance;
use crate::classroom::attendance::{Attendance, Visitor, VisitorId};
use crate::classroom::link::Packet;
use crate::classroom::room::{Invitation, Room};
use crate::classroom::share::Share;
use crate::course::lesson::{Activity, LessonStep};
use crate::games::{GameKind, Subject};
use crate::session::side::Side;
use crate::tui::app::App;
use crate::tui::events::{Event, Gesture};
use crate::tui::memory::Memory;
use crate::tui::{Context, Launch};

const LECTURER: usize = 0;

/// Eve's least regret is 419, which is none of the weights. The description says so too.
const RARE: &str = r#"Automaton(
    description: "The regret is 419.",
    initial: ["i"], accepting: ["f"],
    transitions: [
        ("i", "a", 0, "l"), ("l", "a", 500, "f"), ("l", "b", 2, "f"),
        ("i", "a", 0, "r"), ("r", "a", 81, "f"), ("r", "b", 900, "f"),
    ],
)"#;

struct Terminal {
    app: App,
    events: Receiver<Event>,
}

impl Terminal {
    fn new(launch: Launch, join: impl FnOnce(&mut Context)) -> Self {
        let (sender, events) = mpsc::channel();
        let allowance = Allowance { time: Duration::from_secs(60), states: 20_000, megabytes: 100 };
        let access = Access { kiosk: true, ..Access::default() };
        let mut context = Context::new(access, allowance, Memory::none(), sender);
        join(&mut context);
        Self { app: App::new(launch, context), events }
    }

    fn settle(&mut self) {
        self.app.update();
        while self.app.is_busy() || self.events.try_recv().is_ok() {
            if self.app.is_busy() {
                let _ = self.events.recv_timeout(Duration::from_millis(20));
            }
            self.app.update();
        }
    }
}

#[derive(Default)]
struct Wires {
    inboxes: Vec<Inbox>,
    latest: Option<String>,
}

struct Class {
    room: Arc<Room>,
    wires: Rc<RefCell<Wires>>,
    terminals: Vec<Terminal>,
}

impl Class {
    fn new(launch: Launch, students: &[&str]) -> Self {
        let invitation = Invitation {
            hosts: vec![std::net::Ipv4Addr::LOCALHOST.into()],
            port: 2222,
            fingerprint: "SHA256:a".into(),
            ecdsa_fingerprint: "SHA256:b".into(),
            shortage: None,
        };
        let room =
            Arc::new(Room::new(invitation, Attendance::new("walnut47".parse().unwrap(), None)));
        let wires = Rc::new(RefCell::new(Wires::default()));
        let outlet = wires.clone();
        let share = Share::new(move |text| {
            let mut wires = outlet.borrow_mut();
            for inbox in &wires.inboxes {
                inbox.receive(Packet::Broadcast(text.clone()));
            }
            wires.latest = Some(text);
            Ok(())
        });
        let lecturer = Terminal::new(launch, |context| {
            context.share = Some(share);
            context.hosting = Some(Hosting::new(room.clone()));
        });
        let mut class = Self { room, wires, terminals: vec![lecturer] };
        class.keys(LECTURER, "\r");
        for name in students {
            class.join(name);
        }
        class
    }

    /// The game opens at its least bound, with the verdicts on show.
    fn playing(file: &str, kind: GameKind, side: Side, students: &[&str]) -> Self {
        let access = Access::default();
        let document = access.open(file.as_ref()).unwrap_or(Document::in_memory("rare.ron", file));
        let subject: Subject = document.subject(&access).unwrap().value;
        let game = subject.game(Some(kind));
        Self::new(Launch::Game { document, game, side, find_bound: true }, students)
    }

    fn join(&mut self, name: &str) -> usize {
        let who = self.terminals.len();
        let id = VisitorId(who as u64);
        let inbox = Inbox::default();
        if let Some(text) = &self.wires.borrow().latest {
            inbox.receive(Packet::Broadcast(text.clone()));
        }
        self.wires.borrow_mut().inboxes.push(inbox.clone());
        let told = inbox.clone();
        let tell = Box::new(move |news| _ = told.receive(Packet::Seat(news)));
        let visitor = Visitor { seat: None, process: 0, tell, dismiss: Box::new(|_| {}) };
        self.room.attendance().visitors.insert(id, visitor);
        self.room.attendance().claim(id, name, false);

        let room = self.room.clone();
        let feed = Feed::linked(inbox, move |report| room.attendance().hear(id, report));
        self.terminals.push(Terminal::new(Launch::Gallery, |context| context.feed = Some(feed)));
        self.settle();
        who
    }

    fn disconnect(&mut self, who: usize) {
        self.room.attendance().visitors.remove(&VisitorId(who as u64));
    }

    fn settle(&mut self) {
        for _ in 0..2 {
            for terminal in &mut self.terminals {
                terminal.settle();
            }
        }
    }

    fn keys(&mut self, who: usize, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\r' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '⎋' => KeyCode::Esc,
                '↓' => KeyCode::Down,
                '←' => KeyCode::Left,
                '→' => KeyCode::Right,
                '⇥' => KeyCode::End,
                other => KeyCode::Char(other),
            };
            self.terminals[who].app.handle(Event::Key(code.into()));
            self.settle();
        }
        self
    }

    fn screen_at(&self, who: usize, (width, height): (u16, u16)) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.terminals[who].app.draw(&mut buffer);
        crate::tui::tests::text(&buffer)
    }

    #[track_caller]
    fn sees(&mut self, who: usize, text: &str) -> &mut Self {
        let screen = self.screen_at(who, (100, 30));
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    /// Taps the last line that has `text`.
    fn tap(&mut self, who: usize, size: (u16, u16), text: &str) -> &mut Self {
        let screen = self.screen_at(who, size);
        let place = |(line, y): (&str, u16)| {
            Some(Position::new(line[..line.find(text)?].chars().count() as u16, y))
        };
        let at = screen.lines().zip(0..).filter_map(place).last().expect(&screen);
        self.terminals[who].app.handle(Event::Mouse(Gesture::Click, at));
        self.settle();
        self
    }

    fn shows(&self, who: usize, text: &str) -> bool {
        self.screen_at(who, (140, 40)).contains(text)
    }

    /// Fails if any of `secrets` shows while `who` presses random keys from `keys`.
    fn fumble(&mut self, who: usize, keys: &str, secrets: &[&str]) {
        let keys: Vec<_> = keys.chars().collect();
        let mut random = ChaCha8Rng::seed_from_u64(who as u64);
        let mut pressed = String::new();
        for _ in 0..120 {
            let key = keys[random.next_u32() as usize % keys.len()];
            pressed.push(key);
            self.keys(who, &key.to_string());
            let screen = self.screen_at(who, (140, 40));
            for secret in secrets {
                assert!(!screen.contains(secret), "{secret:?} after {pressed:?} in\n{screen}");
            }
        }
    }
}

const PEEKING: &str = "\r\r\t⎋⎋↓←→⇥!vyxwAEpgdzelrmf+-=>?:Hsab.";

#[test]
fn no_key_shows_the_least_bound_while_it_is_asked() {
    let mut class = Class::playing(RARE, GameKind::Regret, Side::Eve, &["ann"]);
    assert!(class.shows(LECTURER, "419") && class.shows(1, "419"));
    class.keys(1, "E").sees(1, "r = 419");
    class.keys(LECTURER, "B").sees(1, "What is the least r");
    class.fumble(1, PEEKING, &["419"]);
    // Enter and Esc would end the question.
    class.fumble(LECTURER, "\t↓←→⇥!vyxwAEpgdzelrmf+-=>HBQsab.", &["419"]);

    let bo = class.join("bo");
    class.keys(bo, "7\r").keys(LECTURER, "\r").sees(bo, "r = 7");
    assert!(!class.shows(LECTURER, "419") && !class.shows(bo, "419"));
    class.keys(LECTURER, "v").sees(bo, "Right: r = 419").sees(bo, "You were wrong");
}

#[test]
fn no_key_shows_who_wins_during_a_vote_or_a_task() {
    let secrets = ["Adam can force", "Adam wins", "(least"];
    for opening in ["A", "H"] {
        let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann"]);
        class.keys(LECTURER, "-!");
        for secret in secrets {
            assert!(class.shows(LECTURER, secret), "{secret}");
        }
        class.keys(LECTURER, opening).keys(1, "⇥");
        class.fumble(1, PEEKING, &secrets);
        class.fumble(LECTURER, "\t↓!vyxwEpgdzelm+-=>B", &secrets);
    }
}

#[test]
fn a_lesson_does_not_answer_the_question_on_it() {
    let access = Access::default();
    let lesson = crate::course::syllabus::LESSONS[2].0;
    let launch = Launch::open(access.open(lesson.as_ref()).unwrap(), &access).unwrap();
    let mut class = Class::new(launch, &["ann"]);
    while !class.terminals[LECTURER]
        .app
        .commands()
        .iter()
        .any(|command| command.label == "ask bound")
    {
        class.keys(LECTURER, "n");
    }
    class.keys(LECTURER, "B").keys(1, "E").sees(1, "The room is asked");
    class
        .keys(1, "⎋")
        .sees(1, "Gallery")
        .keys(1, "l\r")
        .sees(1, "waits until the question is over");
}

#[test]
fn two_rounds_stand_side_by_side_and_are_marked() {
    let mut class = Class::playing("max-count", GameKind::Regret, Side::Adam, &["ann", "bo"]);
    class.keys(LECTURER, "B").keys(1, "n").keys(2, "2\r").keys(LECTURER, "\r");
    class.keys(LECTURER, "A").sees(1, "Again: What is").sees(LECTURER, "0 of 2 have");
    class.keys(1, "n").keys(2, "\rnone\r").keys(LECTURER, "\rv").sees(LECTURER, "before");
    class.sees(2, "Right: none is enough. 2 of 2 had it, and 1 of 2 before. You were right.");
    class.keys(LECTURER, "\r");
    let summary = class.room.attendance().summary().join("\n");
    assert!(summary.contains("1 for r = 2") && summary.contains("2 of 2 had it"), "{summary}");
    assert!(!summary.contains("ann"), "{summary}");
}

#[test]
fn the_room_is_asked_who_wins_and_for_the_ratio() {
    let mut class = Class::playing("ski-rental", GameKind::Regret, Side::Adam, &["ann"]);
    class.keys(LECTURER, "Q1").sees(1, "Who can force a win from here?").keys(1, "↓\r");
    class.keys(LECTURER, "\r\r").sees(1, "Right: Eve. 0 of 1 had it. You were wrong.");
    class.keys(LECTURER, "\rQ2").keys(1, "1.75\r").sees(1, "Your vote: ratio 7/4");
    class
        .keys(LECTURER, "\rv")
        .sees(1, "any constant may be added")
        .sees(1, "Right: ratio 1. 0 of 1");
    class.keys(LECTURER, "⎋Q3").keys(1, "7/4\r").keys(LECTURER, "\rv").sees(1, "You were right.");
}

#[test]
fn a_vote_stays_on_show_and_a_forced_move_is_played() {
    let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann"]);
    class.keys(LECTURER, "A").sees(1, "Runs on \"a\"").keys(LECTURER, "z");
    class.sees(LECTURER, "0 of 1 have answered").keys(1, "b").keys(LECTURER, "\r");
    for size in [(80, 24), (40, 15), (70, 12), (140, 40)] {
        assert!(class.screen_at(LECTURER, size).contains("▶ b █"), "{size:?}");
        assert!(class.screen_at(1, size).contains("1 you"), "{size:?}");
    }
}

#[test]
fn a_popular_wrong_move_is_marked_and_refuted() {
    let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann", "bo"]);
    class.keys(LECTURER, "-vA").keys(1, "b").keys(2, "a").keys(LECTURER, "←r");
    class.sees(LECTURER, "2 of 2 have answered").keys(LECTURER, "\rv");
    class.sees(1, "Right: a. 1 of 2 had it. You were wrong.").sees(2, "You were right.");
    class.keys(LECTURER, "x").sees(1, "Adam could still force a win here, but played");
    class
        .keys(LECTURER, "⎋")
        .sees(LECTURER, "The verdict is hidden")
        .sees(1, "The verdict is hidden");
}

#[test]
fn a_half_typed_vote_and_a_notice_end_with_their_question() {
    let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann"]);
    class.keys(LECTURER, "B").keys(1, "2").sees(1, "[Vote]").keys(LECTURER, "⎋A");
    assert!(!class.shows(1, "[Vote]"));
    class.keys(1, "a").disconnect(1);
    let again = class.join("ann");
    class.sees(again, "Welcome back").keys(LECTURER, "\r");
    assert!(!class.shows(again, "Welcome back"));
}

#[test]
fn a_wrong_bound_is_shown_on_its_own_board() {
    let access = Access::default();
    let document = access.open(crate::course::syllabus::LESSONS[2].0.as_ref()).unwrap();
    let mut class = Class::new(Launch::open(document, &access).unwrap(), &["ann"]);
    class.keys(LECTURER, "nnH").keys(1, "2\r").sees(LECTURER, "by 1 student: r = 2");
    class.keys(LECTURER, "x").sees(LECTURER, "Regret game, r = 2");
    class.keys(LECTURER, "f").sees(LECTURER, "r = 2 (least is 3)").sees(1, "Adam can force a win");
    assert!(class.room.attendance().summary().concat().contains("3 of 3"));
}

#[test]
fn a_lessons_question_is_asked_and_marked() {
    let access = Access::default();
    let document = access.open(crate::course::syllabus::LESSONS[3].0.as_ref()).unwrap();
    let Ok(Launch::Lesson(lesson)) = Launch::open(document, &access) else { panic!() };
    let quiz_of = |step: &LessonStep| match &step.activity {
        Activity::Page(page) => page.quiz.clone(),
        _ => None,
    };
    let at = lesson.steps.iter().position(|step| quiz_of(step).is_some()).unwrap();
    let quiz = quiz_of(&lesson.steps[at]).unwrap();
    let right = quiz.options.iter().position(|option| option.is_right).unwrap();
    let wrong = (right + 1) % quiz.options.len();

    let mut class = Class::new(Launch::Lesson(lesson), &["ann", "bo"]);
    class.keys(LECTURER, &"n".repeat(at)).sees(1, "Question: ");
    class.keys(LECTURER, &format!("{}A", right + 1));
    assert!(!class.shows(LECTURER, "✓") && !class.shows(1, "✓"));
    class.keys(1, &(right + 1).to_string()).keys(2, &(wrong + 1).to_string());
    class.keys(LECTURER, "\r\r").sees(1, "You were right.").sees(2, "You were wrong.");
    class.keys(LECTURER, "\r").sees(1, "✓").sees(LECTURER, "✓ Done.");
}

#[test]
fn a_phone_votes_by_tapping() {
    for size in [(40, 20), (40, 15), (90, 12)] {
        let mut class = Class::playing("ski-rental", GameKind::Regret, Side::Adam, &["ann"]);
        for (question, option, bar) in
            [("A", "stop", "▶ stop █"), ("Q1", "2 Adam", "▶ Adam █"), ("B", "None is", "▶ none is")]
        {
            class.keys(LECTURER, question).tap(1, size, option).keys(LECTURER, "\r");
            let screen = class.screen_at(1, size);
            assert!(screen.contains(bar) && screen.contains("1 you"), "{screen}");
            class.keys(LECTURER, "⎋");
        }
        class.keys(LECTURER, "B");
        for button in ["Type a number", "[ 1 ]", "[ 7 ]", "[Erase]", "[ 2 ]", "[Vote]"] {
            class.tap(1, size, button);
        }
        class.sees(1, "Your vote: r = 12");
    }
}

#[test]
fn a_name_has_one_vote_however_often_it_joins() {
    let mut class = Class::playing("ski-rental", GameKind::Regret, Side::Adam, &["ann", "bo"]);
    class.keys(LECTURER, "A").keys(1, "s").sees(LECTURER, "1 of 2 have");
    let again = class.join("Ann");
    class.sees(again, "Regret       hidden").keys(again, "n").sees(again, "Regret       hidden");
    class.keys(again, "⎋");
    class.sees(again, "is already connected").sees(LECTURER, "1 of 2 have");
    class
        .keys(again, "t↓")
        .sees(again, "Your vote: s")
        .keys(again, "r")
        .sees(LECTURER, "1 of 2 have");
    class.disconnect(again);
    class.sees(LECTURER, "1 of 2 have");

    let namesake = class.join("bo");
    class.keys(namesake, "nBo\r").sees(namesake, "is already connected");
    class.keys(namesake, "nbo2\r").keys(namesake, "s").sees(LECTURER, "2 of 3 have");
    class.keys(namesake, "q").sees(namesake, "Leave the class?");
    assert!(class.keys(namesake, "q").terminals[namesake].app.has_quit);
}

#[test]
fn work_on_a_handout_is_kept_and_its_commonest_mistake_is_shown() {
    let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann", "bo", "cy"]);
    class.keys(LECTURER, "-H").sees(LECTURER, "0 solved, 3 trying, 0 stuck");
    class.keys(1, "aa.").sees(1, "Done.");
    class.disconnect(1);
    class.sees(LECTURER, "1 of 3 solved it");
    let again = class.join("ann");
    class.sees(again, "Welcome back").keys(again, "\t").sees(again, "Done.");

    class.keys(2, "a⇥").sees(2, "● Live").keys(2, "H").sees(2, "Runs on \"a\"");
    class.keys(2, "b").sees(2, "Not yet").keys(2, "\rab").keys(3, "ab");
    class.sees(LECTURER, "1 solved, 1 trying, 1 stuck");
    class.sees(LECTURER, "The commonest mistake, by 2 students: b in round 2.");
    class.keys(LECTURER, "x").sees(LECTURER, "2 Adam b").sees(LECTURER, "2 students tried");
    class.keys(LECTURER, "f").sees(3, "● Live").sees(3, "The mistake in round 2");
}

#[test]
fn an_exercise_is_handed_out_built_and_counted() {
    let lesson = crate::course::syllabus::course()[5].clone();
    let mut class = Class::new(Launch::Lesson(lesson), &["ann", "bo"]);
    class.keys(LECTURER, "nnH").sees(LECTURER, "0 solved, 2 trying.");
    assert!(!class.shows(LECTURER, "Who can force a win?"));

    class.keys(1, "\r").sees(1, "exercise.ron");
    let step_through = KeyEvent::new(KeyCode::Char('t'), KeyModifiers::CONTROL);
    class.terminals[1].app.handle(Event::Key(step_through));
    class.settle();
    class.sees(1, "failing word: b").keys(1, "⎋");

    let right = "Automaton(initial: [l], accepting: [l, x, y], transitions: [
        (l, a, 1, x), (l, b, 1, y), (x, a, 1, x), (x, b, 0, l), (y, b, 1, y), (y, a, 0, l)])";
    let app = &mut class.terminals[1].app;
    for _ in 0..40 {
        app.handle(Event::Key(KeyEvent::new(KeyCode::Down, KeyModifiers::SHIFT)));
    }
    app.handle(Event::Key(KeyEvent::new(KeyCode::End, KeyModifiers::SHIFT)));
    app.handle(Event::Paste(right.into()));
    class.settle();
    class.sees(1, "Well done.").keys(1, "⎋").sees(LECTURER, "1 solved, 1 trying");

    class.keys(2, "\r").sees(2, "exercise.ron");
    class.keys(LECTURER, "H").sees(2, "● Live");
}

#[test]
fn students_see_a_comparison_and_its_editor() {
    let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann"]);
    class.keys(LECTURER, "⎋c⎋ab←");
    let body = |class: &Class, who| {
        class.screen_at(who, (100, 30)).lines().take(29).collect::<Vec<_>>().join("\n")
    };
    assert!(body(&class, LECTURER).contains("Yours"), "{}", body(&class, LECTURER));
    assert_eq!(body(&class, 1), body(&class, LECTURER));

    let edit = KeyEvent::new(KeyCode::Char('e'), KeyModifiers::CONTROL);
    class.terminals[LECTURER].app.handle(Event::Key(edit));
    class.settle();
    class.sees(1, "Claim: ");
    assert_eq!(body(&class, 1), body(&class, LECTURER));
}

#[test]
fn students_see_the_word_and_the_editor() {
    let mut class = Class::playing("figure-3", GameKind::Regret, Side::Adam, &["ann"]);
    class.keys(LECTURER, "wab").sees(1, "Eve moves as in the regret game").sees(1, " ab");
    class.keys(LECTURER, "⎋").sees(1, "● Live");
    class.keys(LECTURER, "⎋e").sees(1, "No errors");
    class.keys(LECTURER, "oops").sees(1, "oops").sees(1, "Error:");
}
