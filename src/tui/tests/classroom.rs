//! Strategies on the screen, and hidden verdicts.

use super::*;
use crate::play::strategy::eve::EvesStrategy;
use crate::play::{AdamsStrategy, BranchEnd, Play};
use crate::{Claim, verify};

#[test]
fn a_replay_is_rated_in_full_and_searched_only_once_the_computer_has_a_side() {
    let game = Game::new(gallery::subject("ski-rental").unwrap(), GameKind::Regret, 1).unwrap();
    let mut watched = Session::new(Play::new(game), Side::Watch);
    while {
        watched.consult(&Budget::default());
        watched.let_computer_move()
    } {}
    let end = watched.play().moves().len();
    let mut replay = Session::resuming(watched.play(), Side::Both);
    let each = |session: &Session, part: fn(&crate::Advice) -> String| {
        (0..=end).map(|at| part(session.advice_at(at).unwrap())).collect::<Vec<_>>()
    };
    let rated = |advice: &crate::Advice| {
        format!("{:?}", (advice.winner, advice.shortfall, &advice.ratings))
    };
    let chosen = |advice: &crate::Advice| format!("{:?}", advice.best);
    replay.consult(&Budget::default());
    assert!(end > 4, "{end}");
    assert_eq!(each(&replay, rated), each(&watched, rated));
    assert_eq!(each(&replay, chosen), vec!["None"; end + 1]);
    replay.side = Side::Watch;
    replay.consult(&Budget::default());
    assert_eq!(each(&replay, chosen), each(&watched, chosen));
}

#[test]
fn a_drawn_strategy_is_a_determinizer_and_is_what_the_computer_plays() {
    let mut checked = 0;
    let random = (0..150).map(|seed| crate::lab::Shape::default().generate(seed).unwrap());
    let weighted = r#"(initial: {"i": 2, "j": 0}, accepting: {"f": -1, "i": 3}, transitions: [("i", "a", 1, "f"), ("j", "a", 5, "f")])"#;
    for automaton in gallery::names()
        .filter_map(gallery::automaton)
        .chain(random)
        .chain([weighted.parse().unwrap()])
    {
        for (kind, claim) in
            [(GameKind::Regret, Claim::Regret as fn(i64) -> Claim), (GameKind::Delay, Claim::Delay)]
        {
            let (game, budget) =
                (Game::new(automaton.clone(), kind, 4).unwrap(), Budget::default());
            let Ok(EvesStrategy::Drawn(drawn)) = EvesStrategy::find(&game, &budget) else {
                continue;
            };
            if drawn.memories.is_empty() {
                continue;
            }
            assert_eq!(
                verify(&automaton, &drawn.automaton, claim(4), &budget),
                Ok(None),
                "{}",
                automaton.name()
            );
            let mut session = Session::new(Play::new(game), Side::Adam);
            for turn in 0..8 {
                while {
                    session.consult(&budget);
                    session.let_computer_move()
                } {}
                assert!(drawn.path(session.play()).is_some(), "{}", automaton.name());
                let moves = session.play().legal_moves();
                if let Some(&next) = moves.get(turn * turn / 2 % moves.len().max(1)) {
                    session.push(next).unwrap();
                }
            }
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn strategies_are_shown_beside_the_automaton() {
    let screen =
        Driver::playing("energy-toll", GameKind::Energy, Side::Eve).keys("y").screen(80, 24);
    assert!(
        screen.contains("▶ home   4     → toll (-3)") && screen.contains("free   5"),
        "{screen}"
    );
    let screen = Driver::playing("patience", GameKind::Joker, Side::Adam).keys("y").screen(80, 24);
    assert!(screen.contains("2     a → slow (0)"), "{screen}");
    let mut delay = Driver::playing("left-behind", GameKind::Delay, Side::Adam);
    assert!(!delay.keys("y").screen(140, 40).contains("w1"));
    assert!(delay.keys("a").screen(140, 40).contains("E w1"));
    assert!(
        !delay.screen(140, 40).contains("w3") && delay.keys("y").screen(140, 40).contains("w3")
    );
    assert!(delay.keys("X").screen(80, 24).contains("A kiosk saves no files"));
}

#[test]
fn adams_strategy_shows_no_position_twice_and_never_goes_in_a_circle() {
    let mut joins = 0;
    for name in gallery::names() {
        for (kind, bound) in gallery::subject(name)
            .unwrap()
            .games()
            .into_iter()
            .flat_map(|kind| [(kind, 0), (kind, 1), (kind, 3)])
        {
            let root = Play::new(Game::new(gallery::subject(name).unwrap(), kind, bound).unwrap());
            let Some(AdamsStrategy { branches }) =
                AdamsStrategy::find(&root, 200, &Budget::default()).unwrap()
            else {
                continue;
            };
            let mut ends_well = vec![false; branches.len()];
            for at in (0..branches.len()).rev().cycle().take(branches.len() * 20) {
                ends_well[at] = match branches[at].end {
                    Some(BranchEnd::Joins(other)) => ends_well[other],
                    Some(_) => true,
                    None => (at..branches.len())
                        .all(|child| branches[child].parent != Some(at) || ends_well[child]),
                };
            }
            assert!(!ends_well.contains(&false), "{name}");
            joins += branches
                .iter()
                .filter(|branch| matches!(branch.end, Some(BranchEnd::Joins(_))))
                .count();
            assert!(
                (name, kind, bound) != ("detour", GameKind::Regret, 1) || branches.len() <= 15,
                "{}",
                branches.len()
            );
        }
    }
    assert!(joins > 10);
}

#[test]
fn the_gallery_is_grouped_and_a_large_automaton_has_an_overview() {
    let screen = Driver::new(Launch::Gallery).screen(140, 40);
    let row = |name: &str| {
        screen
            .lines()
            .find(|line| line.contains(name))
            .unwrap()
            .split(['┃'])
            .nth(1)
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        [row("Patience pays"), row("price 7")],
        ["Patience pays 0 2 0", "Ski rental, price 7 1 13/7"]
    );
    let mut driver = Driver::new(Launch::Gallery);
    assert!(driver.keys("↓↓↓↓++++++++").screen(80, 24).contains("m overview"));
    let screen = driver.keys("m").screen(80, 24);
    assert!(
        screen.contains("p10") && screen.contains("q10") && screen.contains("all states"),
        "{screen}"
    );
    assert!(!driver.keys("z").screen(80, 24).contains("Gallery"));
}

#[test]
fn keys_step_the_ratio_to_where_eve_just_wins() {
    let mut driver = Driver::playing("ski-rental", GameKind::Regret, Side::Adam);
    let screen = driver.keys("=0\r>>>>").screen(80, 24);
    assert!(
        screen.contains("ratio 5/3, r = 0") && screen.contains("Adam can force a win"),
        "{screen}"
    );
    let screen = driver.keys(">").screen(80, 24);
    assert!(
        screen.contains("ratio 7/4, r = 0 (least)") && screen.contains("Eve can force a win"),
        "{screen}"
    );
    let screen = driver.keys("ssss.").screen(80, 24);
    assert!(screen.contains("7 - 7/4 * 4 = 0"), "{screen}");
}

#[test]
fn the_manuals_screens_are_what_the_program_shows() {
    for (name, kind, bound, side, keys) in [
        ("figure-3", GameKind::Regret, Some(0), Side::Adam, "a"),
        ("energy-toll", GameKind::Energy, None, Side::Eve, "\r\r"),
        ("patience", GameKind::Joker, None, Side::Eve, "↓\r"),
        ("figure-2", GameKind::Delay, Some(3), Side::Adam, "a"),
    ] {
        let game = Game::new(gallery::subject(name).unwrap(), kind, bound.unwrap_or(0)).unwrap();
        let launch = Launch::Game {
            document: Document::in_memory(name, ""),
            game,
            side,
            find_bound: bound.is_none(),
        };
        let screen = Driver::new(launch).keys(keys).screen(80, 24);
        let (without_keys, _) = screen.rsplit_once('\n').unwrap();
        assert!(
            std::fs::read_to_string("docs/games.md").unwrap().contains(without_keys),
            "{screen}"
        );
    }
}

#[test]
fn a_hidden_word_has_no_run_of_eves() {
    let shown = |keys: &str| Driver::new(Launch::Gallery).keys(keys).screen(80, 24);
    assert!(shown("↓wsssss").contains("her regret is 3"));
    let hidden = shown("v↓wsssss");
    assert!(
        hidden.contains("Value 4") && !hidden.contains("regret is") && !hidden.contains("rent (1)"),
        "{hidden}"
    );
}

#[test]
fn adam_is_offered_a_ratio_at_which_he_can_win() {
    let mut driver = Driver::new(Launch::Gallery);
    let screen = driver.keys(&"↓".repeat(17)).keys("\r").screen(80, 24);
    assert!(screen.contains("[Eve]") && screen.contains("Ratio  [2]"), "{screen}");
    driver.keys("↓").press(KeyCode::Left);
    let screen = driver.screen(80, 24);
    assert!(
        screen.contains("[Adam]") && screen.contains("[7/4]") && screen.contains("You can win"),
        "{screen}"
    );
}

#[test]
fn a_table_is_exported_as_a_graph_that_keeps_eve_safe() {
    let (budget, mut checked) = (Budget::default(), 0);
    let random = (0..200).map(|seed| crate::lab::Shape::default().generate(seed).unwrap().into());
    for subject in gallery::names().filter_map(gallery::subject).chain(random) {
        let game = subject.game(Some(if subject.automaton().is_some() {
            GameKind::Joker
        } else {
            GameKind::Energy
        }));
        let Some(least) = game.least_bound(&budget).least.exact() else { continue };
        let Ok(EvesStrategy::Table(rows)) = EvesStrategy::find(&game.with_bound(least), &budget)
        else {
            continue;
        };
        let Some(graph) = crate::play::strategy::eve::table::graph(&subject, &rows) else {
            continue;
        };
        if let Some((own, source)) = graph.automaton().zip(subject.automaton()) {
            // Against a best run she ends at most her credit behind it, and never ahead.
            for bits in 1..64usize {
                let word: Vec<_> = (0..bits.ilog2())
                    .filter_map(|at| source.letters().nth(bits >> at & 1))
                    .collect();
                let renamed: Option<Vec<_>> =
                    word.iter().map(|&a| own.letter(source.letter_name(a))).collect();
                let lag = source
                    .value(&word)
                    .map(|best| source.signed(best - own.value(&renamed.unwrap()).unwrap()));
                assert!(lag.is_none_or(|lag| (0..=2 * least).contains(&lag)), "{}", source.name());
            }
        } else {
            assert_eq!(graph.game(None).least_bound(&budget).least.exact(), Some(least));
            assert!(graph.to_ron().unwrap().len() < subject.to_ron().unwrap().len());
        }
        checked += 1;
    }
    assert!(checked > 50, "{checked}");
}

#[test]
fn an_enlarged_diagram_has_taller_boxes_and_hints_are_whole() {
    let sides = |screen: String| screen.lines().filter(|line| line.contains('║')).count();
    let mut driver = Driver::playing("ski-rental", GameKind::Regret, Side::Adam);
    assert_eq!(sides(driver.screen(140, 40)), 1);
    assert_eq!([sides(driver.keys("z").screen(80, 24)), sides(driver.screen(140, 40))], [3, 7]);
    let screen =
        Driver::playing("patience", GameKind::Joker, Side::Adam).keys("=1\r!a").screen(80, 24);
    assert_eq!(screen.matches("Adam wins, no energy helps").count(), 4, "{screen}");
}

#[test]
fn an_online_problem_opens_at_its_ratio() {
    let screen = Driver::new(Launch::Gallery).keys("↓↓y").screen(80, 24);
    assert!(
        screen.contains("at ratio 2, r = 0") && screen.contains("is where Eve starts"),
        "{screen}"
    );
    let screen = Driver::new(Launch::Gallery).keys("↓↓\r").screen(80, 24);
    assert!(screen.contains("Ratio  [2]"), "{screen}");
    let screen = Driver::new(Launch::Gallery).keys("↓↓x").screen(80, 24);
    assert!(screen.contains("ratio 7/4"), "{screen}");
}

#[test]
fn the_gallery_lists_algorithms_and_one_key_attacks_each() {
    let mut driver = Driver::new(Launch::Gallery);
    let screen = driver.keys(&"↓".repeat(17)).screen(80, 24);
    let rows = screen.split_whitespace().collect::<Vec<_>>().join(" ");
    for row in ["Best possible 2 2", "1 LRU 2 2", "3 LIFO unbounded unbounded"] {
        assert!(rows.contains(row), "{screen}");
    }
    let screen = driver.keys("3bc").screen(80, 24);
    assert!(
        screen.contains("Against LIFO at ratio 2") && screen.contains("Adam can force"),
        "{screen}"
    );
    assert!(driver.keys("bcb.").screen(80, 24).contains("Adam wins: regret 2"));
    driver.press(KeyCode::Esc);
    let screen = driver.keys("1c").screen(80, 24);
    assert!(screen.contains("Against LRU at ratio 7/4") && screen.contains("now ca."), "{screen}");
}

#[test]
fn the_chart_shows_each_change_and_the_strategy_shows_the_purchase() {
    let mut driver = Driver::playing("ski-rental", GameKind::Regret, Side::Adam);
    let screen = driver.keys("=0\r>>>>ssss").screen(80, 24);
    for part in ["-1/3 ┤", " 2/3 ┤", " 4/3 ┤", "   2 ┤", "× Eve lost at the start"] {
        assert!(screen.contains(part), "{screen}");
    }
    let screen = driver.keys(">y").screen(80, 24);
    assert!(screen.contains("s:4→own") && screen.contains("rent@4"), "{screen}");
}

#[test]
fn lessons_on_delay_keep_their_answers_to_themselves() {
    let mut driver = lesson("delay");
    for (keys, answer) in [("", "keeps low high"), ("nc", "needs it")] {
        let screen = driver.keys(keys).screen(80, 24);
        assert!(!screen.contains(answer), "{screen}");
    }
    for word in ["aaaaaaaa", "abababab", "bbbbbbbb"] {
        assert!(!lesson("determinization").keys(word).screen(80, 24).contains("Done."));
    }
}
