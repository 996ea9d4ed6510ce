//! The mouse, the list of commands, Home and End, and small screens.

use super::*;

const SIZE: (u16, u16) = (80, 24);

impl Driver {
    fn find(&self, text: &str, (width, height): (u16, u16)) -> (u16, u16) {
        let screen = self.screen(width, height);
        let in_line = |(y, line): (usize, &str)| {
            Some((line[..line.find(text)?].chars().count() as u16, y as u16))
        };
        screen
            .lines()
            .enumerate()
            .find_map(in_line)
            .unwrap_or_else(|| panic!("no {text} in\n{screen}"))
    }

    /// Clicks on the first place where the text is drawn, and returns the next screen.
    fn click(&mut self, text: &str, size: (u16, u16)) -> String {
        self.point(Gesture::Click, self.find(text, size));
        self.screen(size.0, size.1)
    }
}

#[track_caller]
fn has(screen: &str, text: &str) {
    assert!(screen.contains(text), "no {text} in\n{screen}");
}

#[test]
fn a_game_is_opened_and_played_by_clicks_alone() {
    let mut driver = Driver::new(Launch::Gallery);
    has(&driver.click("Ski rental", SIZE), "▶ Ski rental");
    has(&driver.click("▶ Ski rental", SIZE), "[Regret]");
    has(&driver.click("Eve  ", SIZE), "[Eve]");
    has(&driver.click("Enter start", SIZE), "You are Eve");
    has(&driver.click("rent → own", SIZE), "E own");
    has(&driver.click("← undo", SIZE), "E rent");
    has(&driver.click("own   ║", SIZE), "E own");
    has(&driver.click("/- bound", SIZE), "r = 2");
    has(&driver.click("• rent", SIZE), "rent accepts. Its arrows:");
    has(&driver.click("Runs on", SIZE), "┏ Runs on");
}

#[test]
fn arrows_typed_ahead_of_the_computer_select_the_move_that_was_meant() {
    let mut driver = Driver::playing("max-count", GameKind::Regret, Side::Adam);
    for key in [KeyCode::Char('a'), KeyCode::Down, KeyCode::Enter, KeyCode::Up, KeyCode::Enter] {
        driver.app.handle(Event::Key(key.into()));
    }
    driver.settle();
    has(&driver.screen(80, 24), "Word       \"ab\"");
}

#[test]
fn a_task_is_on_show_on_a_small_screen() {
    for (width, height) in [(40, 20), (46, 19), (90, 12)] {
        has(&lesson("delay").screen(width, height), "Your task");
    }
}

#[test]
fn a_click_beside_a_dialog_reaches_nothing_beneath() {
    let mut driver = Driver::playing("ski-rental", GameKind::Regret, Side::Adam);
    let before = driver.screen(80, 24);
    let on_a_move = driver.find("▶ s", SIZE);
    driver.keys("=").point(Gesture::Click, on_a_move);
    driver.press(KeyCode::Esc);
    assert_eq!(driver.screen(80, 24), before);
}

#[test]
fn a_line_of_a_proof_is_selected_by_a_click() {
    let mut driver = Driver::playing("small-leak", GameKind::Regret, Side::Adam);
    let (x, y) = driver.keys("x").find("┃▶ ", SIZE);
    driver.point(Gesture::Click, (x + 4, y + 2));
    assert_eq!(driver.find("┃▶ ", SIZE), (x, y + 2));
}

#[test]
fn the_wheel_scrolls_the_pane_under_it_and_leaves_the_focus() {
    let mut driver = Driver::playing("max-count", GameKind::Delay, Side::Adam);
    let log = driver.keys("aaaaaa").find("Play so far", SIZE);
    assert!(!driver.screen(80, 24).contains("1 Adam a"));
    for _ in 0..30 {
        driver.point(Gesture::Wheel(-1), log);
    }
    has(&driver.screen(80, 24), "1 Adam a");
    has(&driver.screen(80, 24), "┏ You: pick");
    driver.point(Gesture::Wheel(1), driver.find("▶ a", SIZE));
    has(&driver.screen(80, 24), "▶ b");
}

#[test]
fn the_list_of_commands_narrows_and_runs_one() {
    let mut driver = Driver::playing("figure-2", GameKind::Delay, Side::Adam);
    let screen = driver.keys(":determ").screen(80, 24);
    assert!(
        screen.contains("y      Show Eve's strategy") && !screen.contains("Restart"),
        "{screen}"
    );
    has(&driver.keys("\r:whole\r").screen(140, 40), "The whole determinizer");
    has(&driver.keys(":stop").screen(80, 24), "▶ .      Stop on this word");
    has(&driver.keys("xyz\r").screen(80, 24), "No command here");
}

#[test]
fn home_and_end_reach_the_ends_of_lists() {
    let mut gallery = Driver::new(Launch::Gallery);
    gallery.press(KeyCode::End);
    let at_the_end = gallery.screen(80, 24);
    assert!(!at_the_end.contains("Figure 3"), "{at_the_end}");
    assert_eq!(gallery.keys("↓").screen(80, 24), at_the_end);
    gallery.press(KeyCode::Home);
    has(&gallery.screen(80, 24), "▶ Figure 3");

    let mut game = Driver::playing("max-count", GameKind::Delay, Side::Adam);
    game.keys("aaaaaa").click("Play so far", SIZE);
    game.press(KeyCode::Home);
    has(&game.screen(80, 24), "1 Adam a");
    game.press(KeyCode::End);
    has(&game.screen(80, 24), "6 Adam a");
}

#[test]
fn a_small_screen_shows_the_moves_and_each_pane_in_turn() {
    for size @ (width, height) in [(40, 20), (46, 19), (90, 12)] {
        let mut driver = Driver::playing("ski-rental", GameKind::Regret, Side::Eve);
        has(&driver.screen(width, height), "E rent");
        has(&driver.click("Energy", size), "━ has 3");
        has(&driver.click("rent → own", size), "━ has 0");
        has(&driver.click("Runs", size), "Eve's sum 4");
        for _ in 0..6 {
            let screen = driver.keys("\t").screen(width, height);
            assert!(screen.contains("You: ") || screen.contains("Result"), "{screen}");
        }
    }
}
