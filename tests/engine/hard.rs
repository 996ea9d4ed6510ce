//! Automata that climbs turn up: those that are hard to settle, and the records.

use maxplay::*;

fn in_project(path: &str) -> Automaton {
    let text = std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    text.parse().unwrap()
}

/// The claims of a proof of the least bound, once its text has passed the checker.
fn checked_claims(automaton: &Automaton, kind: GameKind) -> Vec<String> {
    let budget = Budget::default();
    let subject = Subject::from(automaton.clone());
    let game = Game::new(subject.clone(), kind, 0).unwrap();
    let text = Proof::of_least_bound(&game, &budget).unwrap().to_ron().unwrap();
    Proof::check(&subject, &text, &budget).unwrap().claims()
}

#[test]
fn long_loops_are_found_within_a_small_budget() {
    let budget = Budget::default().with_max_states(20_000);
    for name in ["long-loop", "two-long-loops"] {
        let automaton = in_project(&format!("tests/faults/{name}.ron"));
        let witness = least_delay(&automaton, None, &budget).witness.expect(name);
        assert!(witness.loops.iter().any(|pumped| pumped.word.len() > 8), "{name}");
        assert_eq!(checked_claims(&automaton, GameKind::Delay).len(), 1);
    }
}

/// One run loops on every letter for 0, and another gains only by spelling one word of four letters.
fn wide(letters: i64, weight_of: impl Fn(i64) -> Option<i64>) -> Automaton {
    let mut builder = AutomatonBuilder::default();
    builder.initial("any").accepting("any").initial("0").accepting("0");
    for letter in 1..=letters {
        builder.transition("any", &letter.to_string(), 0, "any");
        if let Some(weight) = weight_of(letter) {
            builder.transition("any", &letter.to_string(), weight, "spare");
        }
    }
    builder.accepting("spare");
    for (at, letter) in ["7", "21", "33", "12"].into_iter().enumerate() {
        builder.transition(&at.to_string(), letter, 1, &((at + 1) % 4).to_string());
    }
    builder.build().unwrap()
}

#[test]
fn a_wide_alphabet_does_not_hide_a_loop() {
    let budget = Budget::default().with_max_states(20_000);
    // In the second, no two letters act alike.
    for automaton in [wide(40, |_| None), wide(40, |letter| Some(-letter))] {
        let witness = least_delay(&automaton, None, &budget).witness.unwrap();
        assert_eq!(witness.loops[0].word.len(), 4);
        assert_eq!(checked_claims(&automaton, GameKind::Delay).len(), 1);
    }
}

/// The table in the manual names a file for each record.
#[test]
fn every_record_in_the_manual_has_a_checked_proof() {
    let page = include_str!("../../docs/records.md");
    let mut checked = 0;
    for link in page.split('[').filter(|link| link.contains("](../automata/")) {
        let (value, rest) = link.split_once("](../").unwrap();
        let (path, _) = rest.split_once(')').unwrap();
        let automaton = in_project(path);
        let value: i64 = value.parse().unwrap();
        // Each row of the table goes from 4 states to 8.
        assert_eq!(automaton.states().len(), 4 + checked % 5, "{path}");
        assert!(automaton.transitions().all(|transition| transition.weight.abs() <= 1), "{path}");

        let kind = if path.contains("regret") { GameKind::Regret } else { GameKind::Delay };
        let claims = checked_claims(&automaton, kind);
        let says = |winner: &str, bound: i64| {
            let bound = bound.to_string();
            let names_it =
                |claim: &str| claim.split([' ', '.', ',', ')']).any(|word| word == bound);
            claims.iter().any(|claim| claim.starts_with(winner) && names_it(claim))
        };
        assert!(says("Eve wins", value) && says("Adam wins", value - 1), "{path}: {claims:?}");
        checked += 1;
    }
    assert_eq!(checked, 10);
}
