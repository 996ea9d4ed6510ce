//! The gallery's key that climbs.

use super::*;

impl Driver {
    /// A climb does not count as busy, so `settle` does not wait for it.
    fn wait_for(&mut self, wanted: impl Fn(&str) -> bool) -> String {
        loop {
            let screen = self.screen(80, 24);
            if wanted(&screen) {
                return screen;
            }
            self.events.recv_timeout(Duration::from_secs(30)).expect(&screen);
            self.app.update();
        }
    }
}

fn record(screen: &str) -> Option<&str> {
    let (_, rest) = screen.split_once("The largest regret so far is ")?;
    rest.split([',', '.']).next()
}

#[test]
fn a_climb_raises_the_record_and_enter_plays_it() {
    let mut driver = Driver::new(Launch::Gallery);
    driver.keys("u");
    // Figure 3 has regret 1.
    driver.wait_for(|screen| record(screen).is_some_and(|value| value != "1"));
    let stopped = driver.keys(" ").screen(80, 24);
    assert!(stopped.contains("stopped") && stopped.contains("5 states"), "{stopped}");
    for (width, height) in [(40, 15), (70, 12), (140, 40)] {
        assert!(driver.screen(width, height).contains("Record for the regret"));
    }

    // The game solves the least regret for itself.
    let value = record(&stopped).unwrap();
    let game = driver.keys("\r\r").screen(100, 30);
    assert!(game.contains(&format!("(least is {value})")), "{value} {game}");
}

#[test]
fn a_record_is_kept_in_the_gallery_and_hidden_verdicts_allow_no_climb() {
    let mut driver = Driver::new(Launch::Gallery);
    driver.keys("u+").wait_for(|screen| screen.contains("6 states") && record(screen).is_some());
    driver.press(KeyCode::Esc);
    let gallery = driver.screen(80, 24);
    assert!(gallery.contains("▶ Record for regret") && gallery.contains("6 states"), "{gallery}");
    assert!(!driver.keys("vu").screen(80, 24).contains("A climb from"));
}
