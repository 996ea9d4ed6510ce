//! The lessons and the named puzzles, played against the computer by good and by lazy students.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::challenge::{Challenge, StepStatus};
use super::feasibility::{Feasibility, StepObstacle};
use super::lesson::Activity;
use super::puzzle::named;
use super::puzzle::setter::greedy_moves;
use super::syllabus::{self, read_lesson};
use crate::games::Arrows;
use crate::session::Session;
use crate::session::side::Side;
use crate::{Advisor, AutomatonBuilder, Budget, Game, GameKind, Move, Play, Player, gallery};

/// A student who has not met the goal after this many moves of the play is getting nowhere.
const LONGEST_PLAY: usize = 60;

fn named_puzzles() -> Vec<(&'static str, Challenge)> {
    let challenge = |text| read_lesson(text).unwrap().steps[0].challenge().unwrap().clone();
    named::files().map(|(name, text)| (name, challenge(text))).collect()
}

/// Each challenge of the course, with a name such as "3.1".
fn course_challenges() -> Vec<(String, Challenge)> {
    let mut challenges = Vec::new();
    for (lesson_number, lesson) in (1..).zip(syllabus::course().iter()) {
        for (number, step) in (1..).zip(&lesson.steps) {
            if let Some(challenge) = step.challenge() {
                challenges.push((format!("{lesson_number}.{number}"), challenge.clone()));
            }
        }
    }
    challenges
}

fn course_challenge(name: &str) -> Challenge {
    course_challenges().into_iter().find(|(known, _)| known == name).unwrap().1
}

/// Plays `session` again from its opening, and says whether `student` meets the goal.
fn passes(
    challenge: &Challenge,
    session: &mut Session,
    mut student: impl FnMut(&Session) -> Move,
) -> bool {
    session.restart();
    while session.play().moves().len() < LONGEST_PLAY {
        session.consult(&Budget::default());
        match challenge.progress(session, None, None) {
            StepStatus::Met => return true,
            StepStatus::Missed(_) => return false,
            StepStatus::Open => {}
        }
        if session.play().turn().is_none() {
            return false;
        }
        let next = session.computers_move().unwrap_or_else(|| student(session));
        session.push(next).unwrap();
    }
    false
}

/// How many of `tries` a student passes who picks each move at random.
fn random_passes(challenge: &Challenge, tries: usize) -> usize {
    let mut random = ChaCha8Rng::seed_from_u64(2017);
    let mut session = challenge.session();
    let mut passed = 0;
    for _ in 0..tries {
        let student = |session: &Session| {
            let moves = session.play().legal_moves();
            moves[random.next_u32() as usize % moves.len()]
        };
        if passes(challenge, &mut session, student) {
            passed += 1;
        }
    }
    passed
}

fn after(play: &Play, next: Move) -> Play {
    let mut play = play.clone();
    play.push(next).unwrap();
    play
}

/// The move with which the player to move wins at once.
fn winning_move(play: &Play) -> Option<Move> {
    play.legal_moves().into_iter().find(|&next| after(play, next).winner() == play.turn())
}

/// The moves that lose neither at once nor to the opponent's next move.
fn careful_moves(play: &Play) -> Vec<Move> {
    let is_safe = |&next: &Move| {
        let reply = after(play, next);
        match reply.turn() {
            None => reply.winner() == play.turn(),
            turn => turn == play.turn() || winning_move(&reply).is_none(),
        }
    };
    play.legal_moves().into_iter().filter(is_safe).collect()
}

/// A student who takes a win that is there to be taken, and otherwise one of the moves that `likes`.
fn lazy(likes: fn(&Play) -> Vec<Move>, takes_last: bool) -> impl FnMut(&Session) -> Move {
    move |session| {
        let play = session.play();
        let liked = likes(play);
        let pick = if takes_last { liked.last() } else { liked.first() };
        winning_move(play).or(pick.copied()).unwrap_or(play.legal_moves()[0])
    }
}

fn engine(session: &Session) -> Move {
    session.advice().unwrap().best.unwrap()
}

#[test]
fn each_named_puzzle_can_be_won_and_does_not_end_in_forced_moves() {
    for (name, puzzle) in named_puzzles() {
        let mut forced_at_the_end = 0;
        let student = |session: &Session| {
            let is_forced = session.play().legal_moves().len() == 1;
            forced_at_the_end = if is_forced { forced_at_the_end + 1 } else { 0 };
            engine(session)
        };
        assert!(passes(&puzzle, &mut puzzle.session(), student), "{name}");
        assert!(forced_at_the_end <= 1, "{name}");
    }
}

#[test]
fn the_greedy_and_the_careful_player_lose_each_named_puzzle() {
    let mut winners = Vec::new();
    for (name, puzzle) in named_puzzles() {
        let mut session = puzzle.session();
        for takes_last in [false, true] {
            if passes(&puzzle, &mut session, lazy(greedy_moves, takes_last)) {
                winners.push((name, "greedy", takes_last));
            }
            if passes(&puzzle, &mut session, lazy(careful_moves, takes_last)) {
                winners.push((name, "careful", takes_last));
            }
        }
    }
    assert_eq!(winners, []);
}

#[test]
fn a_random_player_loses_each_named_puzzle_nine_times_in_ten() {
    let passed =
        named_puzzles().into_iter().map(|(name, puzzle)| (name, random_passes(&puzzle, 200)));
    assert_eq!(passed.filter(|&(_, times)| times > 20).collect::<Vec<_>>(), []);
}

/// Whether Eve would win `play` if every weight were 0, so that only missing arrows could beat her.
fn eve_wins_without_weights(play: &Play) -> bool {
    let automaton = play.game().automaton().unwrap();
    let mut builder = AutomatonBuilder::new(automaton.semiring());
    for state in automaton.states() {
        let name = automaton.state_name(state);
        builder.state(name);
        if automaton.initial().contains(&state) {
            builder.initial(name);
        }
        if automaton.is_accepting(state) {
            builder.accepting(name);
        }
    }
    for letter in automaton.letters() {
        builder.letter(automaton.letter_name(letter));
    }
    for step in automaton.transitions() {
        let letter = automaton.letter_name(step.letter);
        builder.transition(
            automaton.state_name(step.from),
            letter,
            0,
            automaton.state_name(step.to),
        );
    }

    let mut weightless =
        Play::new(Game::new(builder.build().unwrap(), play.game().kind(), 0).unwrap());
    for &played in play.moves() {
        let played = if let Move::Output(_) = played { Move::Output(0) } else { played };
        weightless.push(played).unwrap();
    }
    Advisor::default().advise(&weightless, &Budget::default()).unwrap().winner == Some(Player::Eve)
}

#[test]
fn most_traps_are_in_the_weights() {
    let mut in_the_arrows = Vec::new();
    for (name, puzzle) in named_puzzles() {
        // For Adam the win must come from the weights, and for Eve the greedy player's loss.
        let mut session = puzzle.session();
        if puzzle.side == Side::Eve {
            assert!(!passes(&puzzle, &mut session, lazy(greedy_moves, false)), "{name}");
        }
        if !eve_wins_without_weights(session.play()) {
            in_the_arrows.push(name);
        }
    }
    assert_eq!(in_the_arrows, ["tenure"]);
}

#[test]
fn the_named_puzzles_cover_each_game_from_both_sides_and_clash_with_no_name() {
    let puzzles = named_puzzles();
    assert_eq!(puzzles.len(), 30);
    for kind in [GameKind::Regret, GameKind::Joker, GameKind::Delay] {
        for side in [Side::Adam, Side::Eve] {
            let fits =
                |puzzle: &Challenge| puzzle.opening.game().kind() == kind && puzzle.side == side;
            assert!(puzzles.iter().filter(|(_, puzzle)| fits(puzzle)).count() >= 4);
        }
    }

    let files = named::files().chain(syllabus::LESSONS);
    let mut names: Vec<_> = files.clone().map(|(name, _)| name.to_owned()).collect();
    names.extend(gallery::names().map(String::from));
    // Saved progress goes by the title.
    names.extend(files.map(|(_, text)| read_lesson(text).unwrap().title));
    names.sort();
    assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
}

#[test]
fn mashing_keys_passes_no_step() {
    let mut passed = Vec::new();
    for (name, challenge) in course_challenges() {
        if challenge.exercise_claim().is_some() {
            continue;
        }
        let mut session = challenge.session();
        let enter = |session: &Session| session.play().default_move().unwrap();
        if passes(&challenge, &mut session, enter) {
            passed.push(format!("{name} by Enter"));
        }
        // Holding one letter down, or drumming on the letters in turn, with Enter in between.
        for (first, stride) in [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (2, 1)] {
            let drum = |session: &Session| {
                let play = session.play();
                let Some(automaton) = play.game().automaton() else { return enter(session) };
                let letters: Vec<_> = automaton.letters().collect();
                let typed =
                    Move::Letter(letters[(first + stride * play.word().len()) % letters.len()]);
                if play.legal_moves().contains(&typed) { typed } else { enter(session) }
            };
            if passes(&challenge, &mut session, drum) {
                passed.push(format!("{name} by letters from {first} in steps of {stride}"));
            }
        }
        // The first steps have few choices, so blind play is only held to failing two tries in three.
        let times = random_passes(&challenge, 100);
        if times > 33 {
            passed.push(format!("{name} at random, {times} times in 100"));
        }
    }
    assert_eq!(passed, [""; 0]);
}

#[test]
fn the_joker_step_needs_a_joker() {
    let challenge = course_challenge("4.5");
    let mut open = vec![challenge.session()];
    let mut tried = 0;
    while let Some(mut session) = open.pop() {
        session.consult(&Budget::default());
        let status = challenge.progress(&session, None, None);
        assert_ne!(status, StepStatus::Met);
        if status != StepStatus::Open {
            tried += 1;
            continue;
        }
        let moves =
            session.computers_move().map_or(session.play().legal_moves(), |best| vec![best]);
        for next in moves.into_iter().filter(|next| !next.resets()) {
            let mut session = session.clone();
            session.push(next).unwrap();
            open.push(session);
        }
    }
    assert!(tried > 1, "{tried}");
    assert_eq!(challenge.feasibility(&Budget::default()), Feasibility::CanBeMet);
}

#[test]
fn the_advice_is_about_the_mistake_that_was_made() {
    let challenge = course_challenge("5.1");
    let advice_after = |outputs: &[i64]| {
        let mut outputs = outputs.iter();
        let mut session = challenge.session();
        assert!(!passes(&challenge, &mut session, |_| Move::Output(*outputs.next().unwrap())));
        let StepStatus::Missed(miss) = challenge.progress(&session, None, None) else { panic!() };
        challenge.advise(miss, &session, &session.game().voice(Arrows::Ascii))
    };
    assert_eq!(advice_after(&[1]), challenge.hint);
    assert!(advice_after(&[9]).starts_with("No run was within 2 of your total."));
    assert!(
        advice_after(&[3, 0])
            .ends_with("the word's value, 1. Outputs add up, and you had 3 already.")
    );
}

#[test]
fn a_result_shows_the_sums_since_the_last_joker() {
    let challenge = course_challenge("4.5");
    let mut play = Play::new(challenge.opening.game().clone());
    for played in challenge.solution(&Budget::default()).unwrap().unwrap() {
        play.push(played).unwrap();
    }
    let voice = play.game().voice(Arrows::Ascii);
    let lines: Vec<_> = play.evidence().iter().map(|exhibit| exhibit.line(&voice)).collect();
    assert!(lines[1].ends_with("= 0, from the joker in round 3"), "{lines:?}");
    assert!(lines[2].ends_with("= 1, from his joker in round 3"), "{lines:?}");
    assert_eq!(lines[3], "Energy: credit 0 + Eve's 0 - Adam's 1 = -1");
    assert!(lines[4].starts_with("Earlier: Eve went i --a:0--> on a --a:1--> i = 1"), "{lines:?}");
}

#[test]
fn of_two_best_runs_a_result_shows_the_one_that_eve_kept() {
    let (_, twins) = named_puzzles().into_iter().find(|&(name, _)| name == "twins").unwrap();
    let mut session = twins.session();
    assert!(passes(&twins, &mut session, engine));
    let voice = session.game().voice(Arrows::Ascii);
    let lines: Vec<_> = session.play().evidence().iter().map(|fact| fact.line(&voice)).collect();
    assert!(lines[2].starts_with("Best run: deal --s:0--> late --w:0-->"), "{lines:?}");
    assert!(!lines[3].contains("lost"), "{lines:?}");
}

#[test]
fn an_attempt_fails_as_soon_as_its_last_round_is_over() {
    let challenge = course_challenge("6.1");
    let mut session = challenge.session();
    assert!(!passes(&challenge, &mut session, |session| session.play().legal_moves()[0]));
    assert_eq!(session.play().word().len(), 6);
}

#[test]
fn the_steps_of_earlier_releases_keep_their_ids() {
    let joker = read_lesson(syllabus::LESSONS[3].1).unwrap();
    let automaton_of = |id: &str| {
        let step = joker.steps.iter().find(|step| step.id == id).unwrap();
        step.challenge().unwrap().opening.game().subject().blurb().0
    };
    let names = ["Patience pays", "The pit", "Early or late", "Rich or safe"];
    for (id, name) in (1..).zip(names) {
        assert_eq!(automaton_of(&format!("{id}")), name);
    }
    for lesson in syllabus::course().iter().filter(|lesson| lesson.title != joker.title) {
        assert!((1..).zip(&lesson.steps).all(|(number, step)| step.id == format!("{number}")));
    }
}

fn lesson_with(step: &str) -> String {
    format!(r#"Lesson(title: "T", steps: [Step(text: "First."), Step(text: "Text.", {step})])"#)
}

#[test]
fn a_goal_that_cannot_be_met_is_told_from_one_that_can() {
    let cannot = Feasibility::CannotBeMet;
    let even = r#"Automaton(initial: [0], accepting: [0], transitions: [(0, a, 2, 0)])"#;
    let cases = [
        (
            r#""ski-rental", game: Regret, side: Adam, bound: 9, goal: Regret(3)"#,
            Feasibility::CanBeMet,
        ),
        (
            r#""ski-rental", game: Regret, side: Adam, bound: 9, goal: Regret(5)"#,
            cannot(StepObstacle::MostRegret(3)),
        ),
        (
            r#""max-count", game: Regret, side: Adam, bound: 0, goal: Regret(5)"#,
            Feasibility::CanBeMet,
        ),
        (
            r#""ski-rental", game: Regret, side: Eve, bound: 2, goal: Win"#,
            cannot(StepObstacle::ComputerWins(Player::Adam)),
        ),
        (
            r#""ski-rental", game: Regret, side: Adam, bound: 3, goal: Win"#,
            cannot(StepObstacle::ComputerWins(Player::Eve)),
        ),
        (r#""ski-rental", game: Regret, side: Both, bound: 3, goal: Win"#, Feasibility::CanBeMet),
        (
            r#""energy-toll", game: Energy, side: Eve, bound: 3, goal: Survive(2)"#,
            cannot(StepObstacle::ComputerWins(Player::Adam)),
        ),
        (
            r#""max-count", game: Regret, side: Eve, bound: 0, goal: Guess"#,
            cannot(StepObstacle::NoBoundSuffices),
        ),
        (
            r#""figure-2", game: Delay, side: Adam, bound: 4, goal: Windows(9)"#,
            cannot(StepObstacle::NoPlayMeetsIt),
        ),
        (
            r#""figure-3", game: Regret, side: Adam, bound: 0, goal: Win, rounds: 2"#,
            Feasibility::CanBeMet,
        ),
        (
            r#""figure-3", game: Regret, side: Adam, bound: 0, goal: Win, rounds: 1"#,
            cannot(StepObstacle::NoPlayMeetsIt),
        ),
        (
            &format!("{even}, game: Regret, side: Adam, bound: 0, goal: Value(6)"),
            Feasibility::CanBeMet,
        ),
        (
            &format!("{even}, game: Regret, side: Adam, bound: 0, goal: Value(7)"),
            cannot(StepObstacle::NoPlayMeetsIt),
        ),
    ];
    for (step, wanted) in cases {
        let lesson =
            read_lesson(&lesson_with(&format!(r#"task: "Do.", automaton: {step}"#))).unwrap();
        assert_eq!(
            lesson.steps[1].challenge().unwrap().feasibility(&Budget::default()),
            wanted,
            "{step}"
        );
    }
    for (name, challenge) in course_challenges() {
        assert_eq!(challenge.feasibility(&Budget::default()), Feasibility::CanBeMet, "{name}");
        let is_played = challenge.goal.is_played();
        assert!(!is_played || challenge.solution(&Budget::default()).unwrap().is_some(), "{name}");
    }
}

#[test]
fn a_page_is_read_and_a_step_that_is_neither_page_nor_game_is_refused() {
    let quiz = r#"task: "Which?", choices: [Wrong("x", "Not x."), Right("y")], hint: "Think.", after: "So y.""#;
    let lesson = read_lesson(&lesson_with(quiz)).unwrap();
    let Activity::Page(page) = &lesson.steps[1].activity else { panic!() };
    let options = page.quiz.iter().flat_map(|quiz| &quiz.options);
    let read: Vec<_> = options.map(|option| (option.is_right, option.remark.as_str())).collect();
    assert_eq!(read, [(false, "Not x. Think."), (true, "So y.")]);

    for (step, message) in [
        (r#"task: "Which?", choices: [Wrong("x"), Wrong("y")]"#, "exactly one"),
        (r#"task: "Which?", choices: [Right("x"), Right("y")]"#, "exactly one"),
        (r#"task: "Which?", choices: [Right("x")]"#, "2 to 9 choices"),
        (r#"choices: [Right("x"), Wrong("y")]"#, r#""task" is missing"#),
        (r#"task: "Which?", choices: [Right("x"), Wrong("y")], bound: 3"#, r#"no "bound""#),
        (r#"task: "Do.""#, r#"needs a "goal" or "choices""#),
        (r#"task: "Do.", goal: Win"#, r#""automaton" is missing"#),
        (
            r#"automaton: "figure-3", task: "Do.", game: Regret, side: Eve, bound: 1"#,
            r#""goal" is missing"#,
        ),
        ("id: 1", r#"two steps have the id "1""#),
    ] {
        let error = read_lesson(&lesson_with(step)).unwrap_err();
        assert!(error.message().contains(message), "{step}: {error}");
    }
}
