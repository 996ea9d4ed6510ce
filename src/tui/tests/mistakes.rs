//! Seeing why a move loses, and the runs that the panes must not hide.

use super::*;
use crate::automaton::runs;
use crate::games::Move;
use crate::lab::Shape;
use crate::play::{Advisor, Play};
use crate::session::rebuttal::{Conclusion, Dropout, Rebuttal};

fn subjects() -> impl Iterator<Item = crate::Subject> {
    let random = (0..25).map(|seed| Shape::default().generate(seed).unwrap().into());
    // In the gallery's arenas Adam has no choice that matters.
    let mut arena = crate::ArenaBuilder::new("fork");
    arena.vertex("fork", Player::Adam).vertex("pit", Player::Eve).vertex("well", Player::Eve);
    arena.edge("fork", -2, "pit").edge("fork", 0, "well");
    arena.edge("pit", 0, "pit").edge("well", 1, "well");
    arena.edge("pit", 0, "cliff").edge("well", 0, "cliff");
    arena.vertex("cliff", Player::Adam).reset("cliff", -9, "cliff");
    let built_in = gallery::names().map(|name| gallery::subject(name).unwrap());
    built_in.chain(random).chain([arena.build().unwrap().into()])
}

/// Plays that end in a mistake, found along the computer's own play.
fn mistakes(game: Game, budget: &Budget) -> Vec<Play> {
    let mut play = Play::new(game);
    let mut advisor = Advisor::default();
    let mut found = Vec::new();
    while play.moves().len() < 8 {
        let Ok(advice) = advisor.advise(&play, budget) else { break };
        let Some(best) = advice.best else { break };
        let loses = |rating: &&crate::Rating| rating.winner.is_some_and(|w| Some(w) != play.turn());
        if advice.winner == play.turn()
            && let Some(mistake) = advice.ratings.iter().find(loses)
        {
            let mut mistaken = play.clone();
            mistaken.push(mistake.candidate).unwrap();
            found.push(mistaken);
        }
        play.push(best).unwrap();
    }
    found
}

fn check_fall(Dropout { state, round, away }: &Dropout, line: &Play) {
    let mut views = (0..=line.moves().len()).map(|at| line.view_at(at));
    let then = views.find(|view| view.round == *round).unwrap();
    assert_eq!((runs::find(then.runs, *state).unwrap() - then.total).abs(), *away);
    assert!(*away > line.game().bound());
}

/// Checks the conclusion's numbers against the rules, and returns the name of its kind.
fn check_conclusion(Rebuttal { line, conclusion, .. }: &Rebuttal, before: &Play) -> &'static str {
    let value = line.game().automaton().and_then(|automaton| automaton.value(&line.word()));
    match conclusion {
        Conclusion::Stopped { word, value: said, total, .. } => {
            assert_eq!((word, Some(*said), *total), (&line.word(), value, line.total()));
            "stopped"
        }
        Conclusion::BestRunLost { value: said, fall, .. } => {
            assert_eq!(Some(*said), value);
            check_fall(fall, line);
            "lost"
        }
        Conclusion::ReaderLost { letter, fall } => {
            assert_eq!(line.moves().last(), Some(&Move::Letter(*letter)));
            check_fall(fall, line);
            "unread"
        }
        Conclusion::Drained { had, has, reset, lap } => {
            let resets = line.moves()[before.moves().len()..].iter().any(|played| played.resets());
            let start = if resets { Some(line.game().bound()) } else { before.energy() };
            assert_eq!((Some(*had), Some(*has), reset.is_some()), (start, line.energy(), resets));
            let Some(lap) = lap else { return if resets { "reset" } else { "drained" } };
            let after = |round: usize| {
                let mut views = (0..=line.moves().len()).map(|at| line.view_at(at));
                views.find(|view| view.round == round && view.begins_round()).unwrap()
            };
            let (then, now) = (after(lap.first - 1), after(lap.last));
            assert_eq!(
                (then.tokens(), then.energy),
                (now.tokens(), now.energy.map(|e| e + lap.loss))
            );
            "lap"
        }
        Conclusion::Ended { word, .. } => {
            assert_eq!(word, &line.word());
            "ended"
        }
        Conclusion::Lasts { energy, .. } => {
            assert!(line.energy() == Some(*energy) && *energy >= 0);
            "lasts"
        }
        Conclusion::Cut { .. } => "cut",
    }
}

#[test]
fn every_mistake_of_either_side_is_played_out_to_its_loss() {
    let budget = Budget::default().with_max_states(2000);
    let mut seen = std::collections::BTreeSet::new();
    for subject in subjects() {
        for kind in subject.games() {
            let game = subject.game(Some(kind));
            let Some(least) = game.least_bound(&budget).least.exact() else { continue };
            let both_sides =
                [least, (least - 1).max(0)].map(|bound| mistakes(game.with_bound(bound), &budget));
            for mistaken in both_sides.concat() {
                let before = mistaken.prefix(mistaken.moves().len() - 1);
                let loser = before.turn().unwrap();
                let rebuttal = Rebuttal::find(&mistaken, &budget).unwrap();
                let ending = check_conclusion(&rebuttal, &before);
                assert!(rebuttal.line.moves().starts_with(mistaken.moves()));
                let winner = rebuttal.line.winner().or((ending == "lasts").then_some(Player::Eve));
                assert!(winner.is_some_and(|winner| winner != loser), "{rebuttal:?}");

                let mut better = before.clone();
                better.push(rebuttal.better.unwrap().0.played).unwrap();
                assert_eq!(
                    Advisor::default().advise(&better, &budget).unwrap().winner,
                    Some(loser)
                );
                seen.insert(format!("{kind:?} {loser}"));
                seen.insert(ending.into());
            }
        }
    }
    let sides = ["Regret", "Joker", "Delay", "Energy"]
        .map(|game| [format!("{game} Adam"), format!("{game} Eve")]);
    let endings = ["stopped", "lost", "unread", "drained", "reset", "lap", "ended", "lasts"]
        .map(String::from);
    let missing: Vec<_> =
        sides.concat().into_iter().chain(endings).filter(|case| !seen.contains(case)).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn a_player_sees_why_asks_for_the_better_move_and_tries_again() {
    let mut driver = Driver::playing("patience", GameKind::Regret, Side::Eve);
    let lost = driver.keys("\r\r").screen(80, 24);
    assert!(lost.contains("Adam wins") && lost.contains("f see why"), "{lost}");
    for (keys, text) in [
        ("f", "Your mistake in round 1"),
        ("\r", "That is the mistake."),
        ("\r\r", "The energy goes from 0 to -1."),
        ("\r", "The word \"ab\" is worth 3 and Eve's sum is 2"),
        ("!", "Better is i → slow (0)."),
        ("\r", "You: pick a transition on a"),
        ("↓\r\r", "Eve wins: regret 0"),
    ] {
        let screen = driver.keys(keys).screen(140, 40);
        assert!(screen.contains(text), "{screen}");
    }
}

#[test]
fn a_play_stops_where_eve_can_circle_without_adam_and_his_mistake_can_be_reviewed() {
    let mut arena = crate::ArenaBuilder::new("fork");
    arena.vertex("fork", Player::Adam).vertex("well", Player::Eve).vertex("pit", Player::Eve);
    arena.edge("fork", 0, "well").edge("well", 1, "well");
    arena.edge("fork", 0, "pit").edge("pit", -1, "pit");
    let game = Game::new(arena.build().unwrap(), GameKind::Energy, 2).unwrap();
    let document = Document::in_memory("fork", "");
    let mut driver =
        Driver::new(Launch::Game { document, game, side: Side::Adam, find_bound: false });
    let screen = driver.keys("\r").screen(140, 40);
    assert!(screen.contains("Adam has no move in it") && screen.contains("has 6"), "{screen}");
    driver.keys("f").press(KeyCode::End);
    assert!(driver.screen(140, 40).contains("can last for ever"), "{}", driver.screen(140, 40));
}

#[test]
fn a_game_that_was_lost_from_the_start_has_no_mistake_to_show() {
    let mut driver = Driver::playing("ski-rental", GameKind::Regret, Side::Eve);
    let screen = driver.keys("-\rf").screen(140, 40);
    assert!(screen.contains("with r = 2, Adam could force a win from the start"), "{screen}");
}

#[test]
fn a_puzzle_plays_adams_line_out_and_hides_its_verdict_again_for_the_next_try() {
    let mut driver = Driver::new(Launch::Puzzle(Some(13)));
    assert!(!driver.keys("f").screen(80, 24).contains("mistake"));
    assert!(driver.keys("\r").screen(80, 24).contains("f plays out why"));
    driver.keys("f").press(KeyCode::End);
    assert!(driver.screen(80, 24).contains("Adam wins: regret 3"), "{}", driver.screen(80, 24));
    let screen = driver.keys("\r").screen(80, 24);
    assert!(screen.contains("Your task") && screen.contains("verdict is hidden"), "{screen}");
}

#[test]
fn a_lost_run_stays_on_show_and_is_seen_to_catch_up() {
    let mut driver = Driver::playing("max-count", GameKind::Delay, Side::Adam);
    assert!(driver.keys("=1\raaaa").screen(140, 40).contains("-4 lost"));
    let screen = driver.keys("bbbb").screen(140, 40);
    for text in [" 0 lost", "× y", "-4 ┤", "·×y", "x accepts"] {
        assert!(screen.contains(text), "{text}\n{screen}");
    }
    let screen = driver.keys("b").screen(140, 40);
    assert!(screen.contains("The best run, in y, is lost"), "{screen}");
}

#[test]
fn the_window_and_the_lost_runs_together_hold_the_best_run_to_each_state() {
    let mut lost = 0;
    for (seed, subject) in subjects().filter(|subject| subject.automaton().is_some()).enumerate() {
        let mut play = Play::new(Game::new(subject, GameKind::Delay, 1).unwrap());
        while play.moves().len() < 16 {
            let mut moves = play.legal_moves();
            moves.retain(|&next| next != Move::Stop);
            let Some(&next) = moves.get((seed + play.moves().len() / 2) % moves.len().max(1))
            else {
                break;
            };
            play.push(next).unwrap();
            let (trace, view) = (play.trace(1), play.view());
            let shown = trace.shifts(trace.rounds.len());
            for run in view.runs {
                let delays =
                    shown.iter().filter(|shift| shift.to == run.state).map(|shift| shift.delay);
                assert_eq!(delays.max(), Some(run.weight() - view.total));
            }
            assert_eq!(shown.iter().filter(|shift| shift.kept).count(), view.window.unwrap().len());
            lost += trace.lost().len();
        }
    }
    assert!(lost > 100, "{lost}");
}

#[test]
fn adams_run_in_the_joker_game_has_its_own_sum_also_across_a_joker() {
    let mut driver = Driver::playing("patience", GameKind::Joker, Side::Both);
    let rows =
        |driver: &Driver| driver.screen(140, 40).split_whitespace().collect::<Vec<_>>().join(" ");
    // Eve is patient and Adam is not. He then takes a joker from her state.
    assert!(rows(driver.keys("a↓\r\rb\r\r")).contains("i 2 -1 ═ A"), "{}", driver.screen(140, 40));
    assert!(!rows(driver.keys("a\r")).contains(" A │"), "{}", driver.screen(140, 40));
    assert!(rows(driver.keys("↓↓\r")).contains("quick 5 0 EA"), "{}", driver.screen(140, 40));
}

#[test]
fn eves_own_run_is_listed_apart_from_a_better_one_to_her_state() {
    let screen =
        Driver::playing("patience", GameKind::Regret, Side::Both).keys("a\rb\ra\r").screen(140, 40);
    let rows = screen.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(rows.contains("quick 5 +1 │") && rows.contains("quick 4 0 E"), "{screen}");
}
