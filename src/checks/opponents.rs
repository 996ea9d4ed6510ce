//! The computer players against the shortest win, and Adam's concession.

use proptest::prelude::*;

use super::model::{seeded, small, small_arena};
use super::plays::set_up;

use crate::session::Session;
use crate::session::side::Side;
use crate::*;

/// Weights of very different sizes, which make a slow way to win very slow.
fn uneven(weight: i64) -> i64 {
    [-10_000, -1, 0, 1, 10_000][(weight + 2) as usize]
}

fn rounds(moves: &[Move]) -> usize {
    moves.iter().filter(|played| played.is_counted()).count()
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Adam takes a shortest win. Eve holds out longest, in the regret game among the moves that
    /// keep her regret lowest.
    #[test]
    fn a_won_game_lasts_as_long_as_its_shortest_win(
        mut n in small(5, 2), mut arena in small_arena(6, 2), kind in prop::sample::select(GameKind::ALL),
        (heavy, costs) in any::<(bool, bool)>(), bound in 0..5i64,
    ) {
        let heavy = heavy && kind != GameKind::Delay;
        if heavy {
            for (_, _, weight, _) in &mut n.rows {
                *weight = uneven(*weight);
            }
            for (weight, ..) in arena.0.iter_mut().flat_map(|(_, edges)| edges) {
                *weight = uneven(*weight);
            }
        }
        let (game, mut truth) = set_up(kind, &n, &arena, costs, if heavy { 7_500 * bound } else { bound });
        let shortest = truth.shortest(if kind == GameKind::Delay { 6 } else { 12 });
        prop_assume!(shortest.is_some());
        let mut session = Session::new(Play::new(game), Side::Watch);
        while session.play().turn().is_some() {
            session.consult(&Budget::default());
            prop_assert!(session.let_computer_move());
        }
        let moves = session.play().moves();
        let shortest = shortest.unwrap();
        prop_assert!(rounds(moves) == shortest || (kind == GameKind::Regret && rounds(moves) < shortest));
        for (at, &played) in moves.iter().enumerate() {
            let length = |next: Move| Some(truth.after(next).shortest(shortest)? + rounds(&[next]));
            let mut best = truth.shortest(shortest);
            if kind == GameKind::Regret && truth.mover() == Some(Player::Eve) && truth.moves().len() > 1 {
                let ratings = &session.advice_at(at).unwrap().ratings;
                let lowest = ratings.iter().map(|rating| rating.worth.exact().unwrap()).min();
                let allowed: Vec<_> = ratings.iter().filter(|rating| rating.worth.exact() == lowest).collect();
                prop_assert!(allowed.iter().any(|rating| rating.candidate == played));
                best = allowed.iter().map(|rating| length(rating.candidate)).max().unwrap();
            }
            prop_assert_eq!(length(played), best);
            truth = truth.after(played);
        }
    }
}

#[test]
fn a_far_win_is_won_by_the_fast_loop() {
    let arena = "Arena(adam: [0, 1, 2], start: 0, edges: [(0, -1, 0), (0, 5, 1), (1, 0, 2), (2, -30005, 0)])";
    let automaton = include_str!("../../tests/faults/slow-adam-regret.ron");
    for (text, kind) in [(automaton, GameKind::Regret), (arena, GameKind::Energy)] {
        let game = Game::new(read(text.as_bytes()).unwrap().0, kind, 1_500_000).unwrap();
        let mut play = Play::new(game);
        let mut advisor = Advisor::default();
        while let Some(best) = advisor.advise(&play, &Budget::default()).unwrap().best {
            play.push(best).unwrap();
            assert!(rounds(play.moves()) <= 160, "{kind:?}");
        }
        assert_eq!(play.winner(), Some(Player::Adam));
    }
}

#[test]
fn adam_concedes_in_time_to_any_eve_who_stays_safe() {
    let mut conceded = 0;
    for name in gallery::names() {
        let game = gallery::subject(name).unwrap().game(Some(GameKind::Joker));
        let Some(least) = game.least_bound(&Budget::default()).least.exact() else { continue };
        for (spare, habit) in
            [0, 1, 50].into_iter().flat_map(|spare| (0..4).map(move |habit| (spare, habit)))
        {
            let mut session = Session::new(Play::new(game.with_bound(least + spare)), Side::Eve);
            for turn in 0usize.. {
                session.consult(&Budget::default());
                // With energy to spare, Eve can go round a losing cycle for long.
                let has_cycle = (0..session.play().moves().len())
                    .any(|at| session.advice_at(at).unwrap().cycle.is_some());
                let is_due = has_cycle || spare < 50;
                assert!(
                    session.play().view().round <= 20 || !is_due,
                    "{name}: {:?}",
                    session.play().moves()
                );
                if session.concession().is_some() || session.play().turn().is_none() {
                    break;
                }
                let has_moved = session.let_computer_move();
                if !has_moved {
                    let safe: Vec<_> = session
                        .advice()
                        .unwrap()
                        .ratings
                        .iter()
                        .filter(|r| r.winner == Some(Player::Eve))
                        .collect();
                    let pick = [0, safe.len() - 1, turn / 2, turn * turn / 7][habit] % safe.len();
                    session.push(safe[pick].candidate).unwrap();
                }
            }
            if session.concession().is_some() {
                conceded += 1;
            }
        }
    }
    assert!(conceded >= 60, "{conceded}");
}

#[test]
fn an_adam_who_cannot_win_sets_his_trap_and_varies_his_letters() {
    let game = Game::new(gallery::subject("ski-rental").unwrap(), GameKind::Joker, 3).unwrap();
    let mut session = Session::new(Play::new(game), Side::Eve);
    let mut was_tempted = false;
    while session.play().word().len() < 40 {
        session.consult(&Budget::default());
        if !session.let_computer_move() {
            let ratings = &session.advice().unwrap().ratings;
            was_tempted |= ratings.iter().any(|rating| rating.winner == Some(Player::Adam));
            let safe = ratings.iter().find(|rating| rating.winner == Some(Player::Eve)).unwrap();
            session.push(safe.candidate).unwrap();
        }
    }
    let word = session.play().word();
    assert!(was_tempted && word.chunk_by(|a, b| a == b).all(|same| same.len() <= 8), "{word:?}");
}
