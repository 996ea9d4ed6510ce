//! The verifier on deliberately damaged determinizers.

use maxplay::*;
use proptest::prelude::*;

use crate::model::*;

fn damage(d: &Small, kind: usize, place: usize, amount: i64) -> Small {
    let mut d = d.clone();
    let (row, state) = (place % d.rows.len(), place % d.accepting.len());
    match kind {
        0 => d.rows[row].2 += amount,
        1 => d.rows[row].3 = state,
        2 => _ = d.rows.remove(row),
        3 => d.accepting[state] ^= true,
        4 => d.rows.push((state, row % 2, amount, d.rows[row].3)),
        // Moves weight across a state, which keeps the values unless it accepts or starts.
        _ => {
            for row in &mut d.rows {
                row.2 += amount * (i64::from(row.3 == state) - i64::from(row.0 == state));
            }
        }
    }
    d
}

/// Whether some best run on `word` stays within `k` of the deterministic automaton's sums.
fn within_delay(n: &Small, d: &Small, word: &[usize], k: i64) -> bool {
    let mut state = d.initial[0];
    let mut runs: Vec<_> = n.initial.iter().map(|&q| (q, 0)).collect();
    for &letter in word {
        let (output, to) = d.on(state, letter)[0];
        let next = runs.iter().flat_map(|&(q, delay)| {
            n.on(q, letter).into_iter().map(move |(w, q)| (q, delay + w - output))
        });
        (state, runs) = (to, next.filter(|(_, delay)| delay.abs() <= k).collect());
        runs.sort_unstable();
        runs.dedup();
    }
    runs.iter().any(|&(q, delay)| n.accepting[q] && delay == 0)
}

pub fn is_wrong_on(n: &Small, d: &Small, claim: Claim, word: &[usize]) -> bool {
    match (n.value(word), d.value(word), claim) {
        (Some(right), Some(given), Claim::Regret(r)) => !(0..=r).contains(&(right - given)),
        (Some(right), Some(given), Claim::Delay(k)) => {
            right != given || !within_delay(n, d, word, k)
        }
        (right, given, _) => right != given,
    }
}

/// Tries every map of states.
fn has_homomorphism(n: &Small, d: &Small) -> bool {
    let (n, d) = (n.trim(), d.trim());
    let size = n.accepting.len();
    (0..size.pow(d.accepting.len() as u32)).any(|code| {
        let image = |state: usize| code / size.pow(state as u32) % size;
        d.initial.iter().all(|&q| n.initial.contains(&image(q)))
            && (0..d.accepting.len()).all(|q| !d.accepting[q] || n.accepting[image(q)])
            && d.rows.iter().all(|&(p, a, w, q)| n.rows.contains(&(image(p), a, w, image(q))))
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn it_refuses_with_a_word_or_the_damage_is_harmless(
        n in small(4, 2), goal in 0..3, bound in 0..3i64, kind in 0..6usize, place in 0..1000usize, amount in -2..3i64,
    ) {
        let automaton = n.automaton();
        let (target, claim) = match goal {
            0 => (Target::Exact, Claim::Exact),
            1 => (Target::Delay(bound), Claim::Delay(bound)),
            _ => (Target::Regret(bound), Claim::Regret(bound)),
        };
        let sound = determinizer(&automaton, target).map(|found| Small::of(&found)).filter(|d| !d.rows.is_empty());
        prop_assume!(sound.is_some());
        let damaged = damage(&sound.unwrap(), kind, place, amount).automaton();
        let d = Small::of(&damaged);
        match verify(&automaton, &damaged, claim, &Budget::default()).unwrap() {
            None => prop_assert!(damaged.is_deterministic() && !words(7).any(|word| is_wrong_on(&n, &d, claim, &word))),
            Some(Refusal { fault: Fault::NotDeterministic, .. }) => prop_assert!(!damaged.is_deterministic()),
            Some(Refusal { fault: Fault::Homomorphism, .. }) => prop_assert!(d.accepting.len() > 7 || !has_homomorphism(&n, &d)),
            Some(refusal) => {
                let word: Vec<_> = refusal.word.unwrap().iter().map(|a| LETTERS.iter().position(|b| a == b).unwrap()).collect();
                prop_assert!(is_wrong_on(&n, &d, claim, &word), "{}", refusal.message);
            }
        }
    }

    /// The names say nothing here, so the homomorphism has to be searched for.
    #[test]
    fn it_finds_a_homomorphism_exactly_when_there_is_one(n in small(4, 0), minimal in any::<bool>()) {
        let automaton = n.automaton();
        let found = determinizer(&automaton, if minimal { Target::Minimal } else { Target::Exact }).unwrap();
        prop_assume!(found.states().len() <= 6);
        let refusal = verify(&automaton, &found, Claim::Regret(0), &Budget::default()).unwrap();
        prop_assert_eq!(refusal.is_none(), has_homomorphism(&n, &Small::of(&found)));
    }
}

#[test]
fn a_fault_that_takes_a_billion_letters_is_given_as_a_loop() {
    let parse = |rows: &str| {
        format!(r#"Automaton(initial: ["i"], accepting: ["f"], transitions: [{rows}])"#)
            .parse()
            .unwrap()
    };
    let slow = r#"("i", "a", 0, "p"), ("p", "a", 0, "p"), ("p", "b", 0, "f")"#;
    let n: Automaton = parse(&format!(
        r#"{slow}, ("i", "a", -1000000000, "q"), ("q", "a", 1, "q"), ("q", "b", 0, "f")"#
    ));
    let refusal = verify(&n, &parse(slow), Claim::Exact, &Budget::default()).unwrap().unwrap();
    assert_eq!((refusal.fault, refusal.word), (Fault::Value, None));
    assert!(refusal.message.contains("a (a)^1000000001 b"), "{}", refusal.message);
}
