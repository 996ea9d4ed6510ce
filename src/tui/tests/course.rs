//! The course and the puzzles on the screen.

use super::*;
use crate::course::challenge::{Challenge, StepGoal, StepStatus};
use crate::course::lesson::{Activity, Lesson};
use crate::course::puzzle::{self, named};
use crate::games::Move;
use crate::solve::Determinization;

const PHONES: [(u16, u16); 3] = [(40, 20), (46, 19), (90, 12)];

/// Makes the student's moves of a line that meets the goal.
fn play_out(driver: &mut Driver, challenge: &Challenge, line: &[Move]) {
    let mut session = challenge.session();
    for &next in &line[session.play().moves().len()..] {
        let play = session.play();
        match next {
            _ if !session.persons_turn() => {}
            Move::Output(output) => {
                driver.keys(&format!("{output}\r"));
            }
            Move::Stop => {
                driver.keys(".");
            }
            Move::Letter(letter) => {
                driver.keys(play.game().automaton().unwrap().letter_name(letter));
            }
            _ => {
                let at = play.legal_moves().iter().position(|&legal| legal == next).unwrap();
                driver.keys(&"↓".repeat(at)).keys("\r");
            }
        }
        session.push(next).unwrap();
    }
}

fn engines_line(challenge: &Challenge) -> Vec<Move> {
    let mut session = challenge.session();
    loop {
        session.consult(&Budget::default());
        match challenge.progress(&session, None, None) {
            StepStatus::Open => session.push(session.advice().unwrap().best.unwrap()).unwrap(),
            StepStatus::Met => return session.play().moves().to_vec(),
            StepStatus::Missed(miss) => panic!("{miss:?}"),
        }
    }
}

/// Whether the whole automaton, the story and the task are on the screen.
fn shows_all(screen: &str, challenge: &Challenge) -> bool {
    let last_word = challenge.task.rsplit(' ').next().unwrap();
    let is_cut = screen.contains(" states ╯") || screen.contains(" arrows ─");
    screen.contains("Your task") && screen.contains(last_word) && !is_cut
}

#[test]
fn every_lesson_can_be_completed_and_none_completes_itself() {
    for lesson in syllabus::course().iter() {
        let mut driver = Driver::new(Launch::Lesson(lesson.clone()));
        for (at, step) in lesson.steps.iter().enumerate() {
            let screen = driver.screen(80, 24);
            assert!(!driver.app.context.memory.is_done(lesson, at), "{screen}");
            assert!(!screen.contains("▼│\n") && !screen.contains("▼┃\n"), "{screen}");
            match &step.activity {
                Activity::Challenge(challenge) if challenge.goal == StepGoal::Guess => {
                    assert!(shows_all(&screen, challenge), "{screen}");
                    let game = challenge.opening.game();
                    let least = game.least_bound(&Budget::default()).least.exact().unwrap();
                    driver.keys(&format!("{}\r", least + 1));
                    assert!(driver.screen(80, 24).contains("Not yet."));
                    driver.keys(&format!("{least}\r"));
                }
                Activity::Challenge(challenge) if challenge.exercise_claim().is_some() => {
                    assert!(shows_all(&screen, challenge), "{screen}");
                    let answer = challenge.model_answer(&Budget::default());
                    let Some(Ok(Determinization::Found(answer))) = answer else { panic!() };
                    driver.keys("\r").rewrite(&answer.to_ron().unwrap()).press(KeyCode::Esc);
                }
                Activity::Challenge(challenge) => {
                    assert!(shows_all(&screen, challenge), "{screen}");
                    let line = challenge.solution(&Budget::default()).unwrap().unwrap();
                    play_out(&mut driver, challenge, &line);
                }
                Activity::Page(page) => {
                    if let Some(quiz) = &page.quiz {
                        let right = quiz.options.iter().position(|option| option.is_right).unwrap();
                        driver.keys(&format!("{}", right + 1));
                    }
                }
            }
            let screen = driver.screen(80, 24);
            assert!(screen.contains("Press Enter to go on."), "{screen}");
            driver.keys("\r");
            assert!(driver.app.context.memory.is_done(lesson, at), "{screen}");
        }
        assert!(driver.screen(80, 24).contains("That was the last challenge"), "{}", lesson.title);
    }
}

#[test]
fn every_named_puzzle_is_solved_from_the_list_and_ticked() {
    let mut driver = Driver::new(Launch::Gallery);
    let list = driver.keys("p").screen(80, 24);
    assert!(list.contains("0 of 30 solved") && list.contains("Centre the window"), "{list}");
    driver.keys("\r");
    for puzzle in named::all().iter() {
        let challenge = puzzle.steps[0].challenge().unwrap();
        let screen = driver.screen(80, 24);
        assert!(shows_all(&screen, challenge) && screen.contains("verdict is hidden"), "{screen}");
        play_out(&mut driver, challenge, &engines_line(challenge));
        let screen = driver.screen(80, 24);
        assert!(screen.contains("Done.") && screen.contains("Press Enter to go on."), "{screen}");
        driver.keys("\r");
    }
    let list = driver.screen(80, 24);
    assert!(list.contains("30 of 30 solved") && list.contains("✓ The relay"), "{list}");
    assert!(driver.keys("\r").screen(80, 24).contains("Puzzle 1"));
}

#[test]
fn a_puzzles_hint_is_shown_on_request_and_rates_no_move() {
    let mut driver = Driver::new(Launch::NamedPuzzle(0));
    assert!(!driver.screen(80, 24).contains("part of the trip"));
    let screen = driver.keys("!").screen(80, 24);
    assert!(screen.contains("Hint: The taxi is part of the trip."), "{screen}");
    assert!(screen.contains("verdict is hidden") && !screen.contains("Eve wins"), "{screen}");
    assert!(driver.keys("!").screen(80, 24).contains("Adam sends you"));
}

#[test]
fn a_question_is_answered_only_by_picking_a_choice() {
    let mut driver = Driver::new(Launch::Lesson(syllabus::course()[3].clone()));
    driver.keys("nnnnnn\r\r\r");
    assert!(!driver.app.context.memory.has_done_any());
    for (width, height) in PHONES {
        let screen = driver.screen(width, height);
        assert!(screen.contains("Question:") && screen.contains("1. Her regret"), "{screen}");
    }
    let screen = driver.keys("↓\r").screen(80, 24);
    assert!(screen.contains("Not yet. Adam need not stop") && screen.contains("× 1."), "{screen}");
    assert!(!driver.app.context.memory.has_done_any());
    let screen = driver.keys("↓↓\r").screen(80, 24);
    assert!(screen.contains("Done.") && driver.app.context.memory.has_done_any(), "{screen}");
}

#[test]
fn pages_and_the_list_of_puzzles_can_be_drawn_at_any_size() {
    let joker = || Driver::new(Launch::Lesson(syllabus::course()[3].clone()));
    let tours = [
        (joker(), ""),
        (joker(), "nnnnnn1"),
        (joker(), "nnnnnn\t"),
        (Driver::new(Launch::Gallery), "p"),
    ];
    for (mut driver, keys) in tours {
        driver.keys(keys);
        for (width, height) in PHONES.into_iter().chain([(40, 15), (70, 12), (250, 70)]) {
            assert!(driver.screen(width, height).contains('┏'), "{keys:?} at {width}x{height}");
        }
    }
}

#[test]
fn no_step_or_puzzle_is_passed_by_default_moves_alone() {
    let numbered: Vec<_> = (1..=12).map(puzzle::lesson).collect();
    for lesson in syllabus::course().iter().chain(&numbered) {
        for step in lesson.steps.iter().filter(|step| step.challenge().is_some()) {
            for key in ["\r", "+"] {
                let steps = vec![step.clone()];
                let mut driver = Driver::new(Launch::Lesson(Lesson { steps, ..lesson.clone() }));
                driver.keys(&key.repeat(30));
                assert!(!driver.app.context.memory.has_done_any(), "{} {}", lesson.title, step.id);
            }
        }
    }
}

#[test]
fn a_failed_attempt_says_why_and_a_finished_step_is_ticked() {
    let mut driver = Driver::new(Launch::Gallery);
    assert!(driver.screen(80, 24).contains("New here?"));
    let screen = driver.keys("l↓\r\r").screen(80, 24);
    assert!(
        screen.contains("Not yet. After home → free (0)") && screen.contains("Enter tries again"),
        "{screen}"
    );
    assert!(driver.keys("\r↓\r↓\r↓\r").screen(80, 24).contains("Done."));
    driver.press(KeyCode::Esc);
    assert!(
        !driver.screen(80, 24).contains("New here?")
            && driver.keys("l").screen(80, 24).contains("✓ ○ ○")
    );
}

/// These may never change: teachers set puzzles by number.
#[test]
fn puzzles_stay_the_same() {
    let describe = |number| {
        let lesson = puzzle::lesson(number);
        let step = lesson.steps[0].challenge().unwrap();
        let words: Vec<_> =
            step.opening.to_ron().unwrap().split_whitespace().map(String::from).collect();
        format!("{number} {:?} {}", step.side, words.concat())
    };
    let numbers = (1..=12).chain([13, 20, 27, 28, 1000]);
    assert_eq!(
        numbers.map(describe).collect::<Vec<_>>(),
        include_str!("../../../tests/saved/puzzles.txt").lines().collect::<Vec<_>>()
    );
}

#[test]
fn puzzles_can_just_be_won_and_fit_the_screen() {
    for number in 1..=36 {
        let lesson = puzzle::lesson(number);
        let step = lesson.steps[0].challenge().unwrap();
        let screen = Driver::new(Launch::Lesson(lesson.clone())).screen(80, 24);
        assert!(shows_all(&screen, step), "{screen}");
        let game = step.opening.game();
        let least = game.least_bound(&Budget::default()).least.exact().unwrap();
        assert_eq!(game.bound(), if step.side == Side::Eve { least } else { least - 1 });
        assert!(engines_line(step).len() > step.opening.moves().len(), "{number}");
    }
}

#[test]
fn later_puzzles_take_more_decisions() {
    // The moves of the computer's own solution at which some other move loses.
    let decisions = |number| {
        let lesson = puzzle::lesson(number);
        let step = lesson.steps[0].challenge().unwrap();
        let mut session = step.session();
        let mut count = 0;
        for &next in &engines_line(step)[session.play().moves().len()..] {
            session.consult(&Budget::default());
            let advice = session.advice().unwrap();
            if session.persons_turn()
                && advice.ratings.iter().any(|rating| rating.winner != advice.winner)
            {
                count += 1;
            }
            session.push(next).unwrap();
        }
        count
    };
    let [early, late] = [1..=12, 25..=36].map(|numbers| numbers.map(decisions).collect::<Vec<_>>());
    assert!(2 * late.iter().sum::<usize>() > 3 * early.iter().sum::<usize>(), "{early:?} {late:?}");
}
