//! The compare screen, its editor, and the exercises of lessons.

use std::sync::Arc;

use super::*;
use crate::automaton::Automaton;
use crate::course::challenge::StepGoal;
use crate::verify::Claim;

const PAIRS: &str = "Automaton(initial: [even], accepting: [even, odd, guess], transitions: [
    (even, a, 0, odd), (odd, a, 1, even), (even, a, -1, guess), (guess, a, 0, even)])";
const WRONG_TARGET: &str = "Automaton(initial: [d0], accepting: [d0, d1], transitions: [
    (d0, a, 0, d1), (d1, a, 1, d1)])";

fn comparing(original: &str, other: &str) -> Driver {
    let side = |name, text: &str| {
        (Document::in_memory(name, text), Arc::new(text.parse::<Automaton>().unwrap()))
    };
    Driver::new(Launch::Compare {
        original: side("n.ron", original),
        other: side("d.ron", other),
        claim: Claim::Exact,
    })
}

impl Driver {
    fn control(&mut self, letter: char) -> &mut Self {
        self.press(KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL));
        self
    }

    /// Puts `text` in the place of the first lines of the editor's text, whose cursor is at the start.
    pub(super) fn rewrite(&mut self, text: &str) -> &mut Self {
        for _ in 0..40 {
            self.app.handle(Event::Key(KeyEvent::new(KeyCode::Down, KeyModifiers::SHIFT)));
        }
        self.app.handle(Event::Key(KeyEvent::new(KeyCode::End, KeyModifiers::SHIFT)));
        self.app.handle(Event::Paste(text.into()));
        self.settle();
        self
    }

    /// The screen's words, without its line breaks and borders.
    fn prose(&self) -> String {
        let screen = self.screen(100, 30).replace(['│', '┃'], " ");
        screen.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn the_failing_word_is_stepped_through_and_any_other_can_be_typed() {
    let mut driver = comparing(PAIRS, WRONG_TARGET);
    let screen = driver.prose();
    for said in [
        "It fails. On \"aaa\"",
        "\"d1\" stands for both \"a\" and \"aa\"",
        "should go to \"d0\"",
        "A shortest failing word: aaa",
        "original even 0 odd 0 even 1 odd 1 1",
        "gap 0 0 0 +1 +1",
        "letter 0 of 3",
    ] {
        assert!(screen.contains(said), "no {said} in {screen}");
    }
    driver.press(KeyCode::Right);
    assert!(driver.prose().contains("letter 1 of 3"));

    let screen = driver.control('u').keys("a^5").prose();
    assert!(screen.contains("letter 5 of 5") && screen.contains("+2 +2"), "{screen}");
    assert!(driver.keys("z").prose().contains("not a letter"));
    assert!(driver.control('r').prose().contains("A shortest failing word: aaa"));
}

#[test]
fn the_verdict_follows_an_edit_of_either_side_and_a_new_claim() {
    let mut driver = comparing(PAIRS, WRONG_TARGET);
    assert!(driver.control('e').prose().contains("It fails."));
    let screen = driver.rewrite(&WRONG_TARGET.replace("1, d1)", "1, d0)")).prose();
    assert!(screen.contains("It holds."), "{screen}");
    driver.control('s').press(KeyCode::Esc);
    assert!(driver.prose().contains("Compare") && driver.prose().contains("It holds."));

    let screen = driver.keys("\t").control('e').rewrite(&PAIRS.replace("-1", "1")).prose();
    assert!(screen.contains("On \"a\", the automaton gives 1"), "{screen}");
    driver.press(KeyCode::Esc);
    driver.keys("d").press(KeyCode::F(7));
    assert!(driver.control('u').keys("ratio 2\r").prose().contains("negative"));
    assert!(driver.control('u').keys("regret 0\r").prose().contains("with regret at most 0"));
}

#[test]
fn a_hidden_verdict_takes_its_word_with_it() {
    let mut driver = comparing(PAIRS, WRONG_TARGET);
    assert!(driver.prose().contains("aaa") && driver.prose().contains("at fault"));
    driver.press(KeyCode::F(8));
    let screen = driver.prose();
    assert!(
        screen.contains("hidden") && !screen.contains("aaa") && !screen.contains("at fault"),
        "{screen}"
    );
}

#[test]
fn the_gallery_opens_it_and_no_size_panics() {
    let mut driver = Driver::new(Launch::Gallery);
    assert!(driver.keys("c").prose().contains("Open a file"));
    driver.press(KeyCode::Esc);
    assert!(driver.prose().contains("It holds."));

    let mut driver = comparing(PAIRS, WRONG_TARGET);
    for key in ['a', 'e', 't'] {
        for (width, height) in [(40, 15), (50, 15), (70, 12), (59, 24), (250, 70)] {
            assert!(!driver.screen(width, height).is_empty());
        }
        driver.control(key);
    }
    assert!(driver.screen(50, 15).contains("Compare"));
}

#[test]
fn an_exercise_shows_the_failing_word_but_not_the_repair() {
    let mut lesson = syllabus::course()[5].clone();
    lesson
        .steps
        .retain(|step| step.challenge().is_some_and(|step| step.goal == StepGoal::Determinizer));
    let right = "Automaton(initial: [l], accepting: [l, x, y], transitions: [
        (l, a, 1, x), (l, b, 1, y), (x, a, 1, x), (x, b, 0, l), (y, b, 1, y), (y, a, 0, l)])";
    let wrong = right.replace("(y, a, 0, l)", "(y, a, 1, l)");
    let step = lesson.steps[0].challenge().unwrap();
    let original = step.opening.game().automaton().unwrap().to_ron().unwrap();
    assert!(comparing(&original, &wrong).prose().contains("mends it"));

    let mut driver = Driver::new(Launch::Lesson(lesson));
    let opening = driver.keys("ab").prose();
    assert!(opening.contains("You build an automaton") && !opening.contains("Regret"), "{opening}");
    assert!(driver.keys("\r").prose().contains("accepts \"b\", but the determinizer does not"));
    let screen = driver.rewrite(&wrong).prose();
    assert!(screen.contains("On \"ba\"") && !screen.contains("mends it"), "{screen}");
    let screen = driver.control('t').prose();
    assert!(screen.contains("failing word: ba") && !screen.contains("mends it"), "{screen}");
    driver.press(KeyCode::Esc);
    driver.press(KeyCode::Esc);
    assert!(driver.prose().contains("Your task"));

    // The text is kept, and the original itself is no answer.
    assert!(driver.keys("\r").prose().contains("On \"ba\""));
    assert!(driver.rewrite(&original).prose().contains("not deterministic"));
    driver.press(KeyCode::Esc);
    assert!(driver.keys("\r").rewrite(right).prose().contains("Well done."));
    driver.press(KeyCode::Esc);
    assert!(driver.prose().contains("Done."));
}
