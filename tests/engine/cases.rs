//! The automata with known answers, through every solver and the verifier.

use maxplay::*;
use serde_json::Value;

use crate::model::determinizer;

fn cases() -> Vec<(String, Automaton, Value)> {
    let read = |name: &str| {
        std::fs::read_to_string(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    let expected: serde_json::Map<String, Value> =
        serde_json::from_str(&read("expected.json")).unwrap();
    assert_eq!(expected.len(), 55);
    expected
        .into_iter()
        .map(|(name, answers)| (name.clone(), read(&name).parse().unwrap(), answers))
        .collect()
}

fn least(answer: &Value) -> Least {
    answer.as_i64().map_or(Least::Unbounded, Least::Exact)
}

#[test]
fn joker_credits_and_regrets_are_reproduced() {
    for (name, automaton, expected) in cases() {
        let budget = Budget::default();
        assert_eq!(
            joker_credit(&automaton, &budget).least,
            least(&expected["joker_credit"]),
            "{name}"
        );
        assert_eq!(least_regret(&automaton, &budget).least, least(&expected["regret"]), "{name}");
    }
}

/// Large weights send the solver down its other road, through a determinizer.
#[test]
fn regrets_are_reproduced_with_large_weights() {
    for (name, automaton, expected) in cases() {
        let (heavy, regret) = (
            automaton.scale(1000).unwrap(),
            expected["regret"].as_i64().map(|regret| 1000 * regret),
        );
        assert_eq!(
            least_regret(&heavy, &Budget::default()).least,
            regret.map_or(Least::Unbounded, Least::Exact),
            "{name}"
        );
        if let Some(r) = regret {
            let strategy = determinizer(&heavy, Target::Regret(r)).unwrap();
            assert_eq!(
                verify(&heavy, &strategy, Claim::Regret(r), &Budget::default()),
                Ok(None),
                "{name}"
            );
        }
    }
}

#[test]
fn delays_are_reproduced() {
    for (name, automaton, expected) in cases() {
        if let Some(delay) = expected["delay"].as_i64() {
            assert_eq!(
                least_delay(&automaton, None, &Budget::default()).least,
                Least::Exact(delay),
                "{name}"
            );
        }
        if let Some(too_small) = expected["delay_above"].as_i64() {
            assert_eq!(
                decide_delay(&automaton, too_small, &Budget::default()),
                Ok(false),
                "{name}"
            );
        }
    }
}

#[test]
fn every_determinizer_verifies_and_none_exists_just_below() {
    for (name, automaton, expected) in cases() {
        let check = |target, claim| {
            let written =
                determinizer(&automaton, target).unwrap_or_else(|| panic!("{name}: no {target:?}"));
            let reread: Automaton = written.to_ron().unwrap().parse().unwrap();
            assert_eq!(
                verify(&automaton, &reread, claim, &Budget::default()),
                Ok(None),
                "{name} {target:?}"
            );
        };
        let impossible = |target| {
            matches!(
                determinize(&automaton, target, &Budget::default()),
                Ok(Determinization::Impossible(_))
            )
        };
        if let Some(r) = expected["regret"].as_i64() {
            check(Target::Regret(r), Claim::Regret(r));
            assert!(impossible(Target::Regret(r - 1)), "{name}");
        }
        if let Some(k) = expected["delay"].as_i64() {
            check(Target::Delay(k), Claim::Delay(k));
            assert!(impossible(Target::Delay(k - 1)), "{name}");
        }
        if expected["regret"].is_i64() || expected["delay"].is_i64() {
            check(Target::Exact, Claim::Exact);
            check(Target::Minimal, Claim::Exact);
        }
    }
}

#[test]
fn the_computers_play_every_case_to_the_known_result() {
    for (name, automaton, expected) in cases() {
        for (kind, key) in [
            (GameKind::Regret, "regret"),
            (GameKind::Joker, "joker_credit"),
            (GameKind::Delay, "delay"),
        ] {
            let trials = match expected.get(key).map(Value::as_i64) {
                Some(Some(bound)) => vec![(bound, Player::Eve), (bound - 1, Player::Adam)],
                Some(None) => vec![(6, Player::Adam)],
                None => vec![],
            };
            for (bound, winner) in trials.into_iter().filter(|&(bound, _)| bound >= 0) {
                let mut play = Play::new(Game::new(automaton.clone(), kind, bound).unwrap());
                let mut advisor = Advisor::default();
                for _ in 0..300 {
                    let advice = advisor.advise(&play, &Budget::default()).unwrap();
                    assert_eq!(
                        advice.winner,
                        Some(winner),
                        "{name} {kind:?} {bound} after {:?}",
                        play.moves()
                    );
                    let Some(best) = advice.best else { break };
                    play.push(best).unwrap();
                }
                let endless = kind == GameKind::Joker && winner == Player::Eve;
                assert!(
                    endless || play.winner() == Some(winner),
                    "{name} {kind:?} {bound} did not end"
                );
            }
        }
    }
}

#[test]
fn a_spent_budget_gives_unknown_and_never_a_wrong_bound() {
    for (name, automaton, expected) in cases() {
        for states in [1, 3, 10, 30, 100] {
            let budget = Budget::default().with_max_states(states);
            let answers = [
                ("joker_credit", joker_credit(&automaton, &budget)),
                ("regret", least_regret(&automaton, &budget)),
                ("delay", least_delay(&automaton, None, &budget)),
            ];
            for (key, answer) in answers.into_iter().filter(|(key, _)| expected.get(key).is_some())
            {
                let truth = expected[key].as_i64().unwrap_or(i64::MAX);
                match answer.least {
                    Least::Unknown { at_least, at_most } => assert!(
                        (at_least..=at_most.unwrap_or(i64::MAX)).contains(&truth),
                        "{name} {key}"
                    ),
                    settled => assert_eq!(settled, least(&expected[key]), "{name} {key}"),
                }
            }
        }
    }
}

#[test]
fn a_cancelled_solve_stops() {
    let budget = Budget::default();
    budget.cancel();
    let automaton = gallery::automaton("figure-3").unwrap();
    assert_eq!(least_regret(&automaton, &budget).exhausted, Some(Exhausted::Cancelled));
    assert_eq!(decide_delay(&automaton, 1, &budget), Err(Exhausted::Cancelled));
}
