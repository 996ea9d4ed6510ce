//! `compare` on constructions with a planted bug, held against every short word.

use maxplay::lab::{Comparison, Mismatch, Repair, compare};
use maxplay::{Automaton, Budget, Claim, Fault, Semiring, Target, gallery, verify};
use proptest::prelude::*;

use crate::model::{LETTERS, Small, budget, determinizer, seeded, small, words};
use crate::verifier::is_wrong_on;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bug {
    Weight,
    Target,
    WeightAndTarget,
    Acceptance,
    MissingTransition,
}

fn bugs() -> impl Strategy<Value = Bug> {
    use Bug::*;
    prop::sample::select(vec![
        Weight,
        Target,
        Target,
        WeightAndTarget,
        Acceptance,
        MissingTransition,
    ])
}

fn planted(sound: &Small, bug: Bug, place: usize, amount: i64) -> Small {
    let mut broken = sound.clone();
    let row = place % broken.rows.len();
    let state = place / 32 % broken.accepting.len();
    if let Bug::Weight | Bug::WeightAndTarget = bug {
        broken.rows[row].2 += amount;
    }
    match bug {
        Bug::Weight => {}
        Bug::Target | Bug::WeightAndTarget => broken.rows[row].3 = state,
        Bug::Acceptance => broken.accepting[state] = !broken.accepting[state],
        Bug::MissingTransition => _ = broken.rows.remove(row),
    }
    broken
}

fn letters(word: &[String]) -> Vec<usize> {
    word.iter().map(|name| LETTERS.iter().position(|letter| letter == name).unwrap()).collect()
}

/// Whether no accepting run of `n` has the weights of the deterministic `d`.
fn cheats_on(n: &Small, d: &Small, word: &[usize]) -> bool {
    if d.value(word).is_none() {
        return false;
    }
    let mut state = d.initial[0];
    let mut runs = n.initial.clone();
    for &letter in word {
        let (paid, to) = d.on(state, letter)[0];
        let moves = runs.iter().flat_map(|&from| n.on(from, letter));
        runs = moves.filter(|&(weight, _)| weight == paid).map(|(_, to)| to).collect();
        runs.sort_unstable();
        runs.dedup();
        state = to;
    }
    !runs.iter().any(|&state| n.accepting[state])
}

fn fails_on(n: &Small, d: &Small, claim: Claim, word: &[usize]) -> bool {
    is_wrong_on(n, d, claim, word) || (matches!(claim, Claim::Regret(_)) && cheats_on(n, d, word))
}

fn repaired(broken: &Small, repair: &Repair, sign: i64) -> Small {
    let mut mended = broken.clone();
    let from: usize = repair.from.parse().unwrap();
    let row = mended.rows.iter_mut().find(|row| row.0 == from && LETTERS[row.1] == repair.letter);
    let row = row.unwrap();
    row.2 = sign * repair.weight;
    row.3 = repair.to.parse().unwrap();
    mended
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_planted_bug_gets_a_shortest_word_and_a_repair(
        n in small(4, 2), goal in 0..3, bound in 0..3i64, bug in bugs(), place in 0..4096usize,
        amount in prop::sample::select(vec![-2, -1, 1, 3]), costs in any::<bool>(),
    ) {
        let (target, claim) = match goal {
            0 => (Target::Exact, Claim::Exact),
            1 => (Target::Delay(bound), Claim::Delay(bound)),
            _ => (Target::Regret(bound), Claim::Regret(bound)),
        };
        let Some(sound) = determinizer(&n.automaton(), target) else { return Ok(()) };
        let sound = Small::of(&sound);
        prop_assume!(!sound.rows.is_empty() && sound.accepting.len() <= 30);
        let broken = planted(&sound, bug, place, amount);
        let (semiring, sign) = if costs { (Semiring::MinPlus, -1) } else { (Semiring::MaxPlus, 1) };
        let original = n.build(semiring);
        let other = broken.build(semiring);
        // Of two transitions that differ only in weight, the automaton keeps the better one.
        let n = n.trim();

        let refusal = verify(&original, &other, claim, &budget()).unwrap();
        let mismatch = match compare(&original, &other, claim, &Budget::default()) {
            Comparison::Fails(mismatch) => mismatch,
            outcome => {
                prop_assert!(refusal.is_none() && matches!(outcome, Comparison::Holds));
                return Ok(());
            }
        };
        prop_assert!(refusal.is_some());

        let word = letters(mismatch.word.as_ref().unwrap());
        let values = [n.value(&word), broken.value(&word)];
        prop_assert_eq!(mismatch.values.to_vec(), values.iter().map(|v| v.map(|v| sign * v)).collect::<Vec<_>>());
        let first = words(7).find(|word| fails_on(&n, &broken, claim, word));
        if first.is_some() || mismatch.fault != Fault::Homomorphism {
            prop_assert!(fails_on(&n, &broken, claim, &word), "{:?}", mismatch);
            prop_assert!(mismatch.is_shortest && first.is_none_or(|first| first.len() == word.len()), "{:?}", mismatch);
        }

        match &mismatch.repair {
            Some(repair) => {
                let mended = repaired(&broken, repair, sign);
                prop_assert!(!words(7).any(|word| fails_on(&n, &mended, claim, &word)), "{}", repair);
                prop_assert_eq!(verify(&original, &mended.build(semiring), claim, &budget()).unwrap(), None);
            }
            None => prop_assert!(matches!(bug, Bug::Acceptance | Bug::MissingTransition), "{:?}", mismatch),
        }
        check_futures(&n, &broken, &mismatch)?;
    }

    #[test]
    fn two_nondeterministic_automata_are_compared_on_all_words(
        n in small(3, 2), bug in bugs(), place in 0..4096usize, amount in -1..=1i64,
    ) {
        let other = planted(&n, bug, place, amount);
        let first = words(8).find(|word| n.value(word) != other.value(word));
        let budget = Budget::default().with_max_states(2000);
        match compare(&n.automaton(), &other.automaton(), Claim::Exact, &budget) {
            Comparison::Holds => prop_assert_eq!(first, None),
            Comparison::Fails(mismatch) => {
                let word = letters(&mismatch.word.unwrap());
                prop_assert_ne!(n.value(&word), other.value(&word));
                prop_assert!(first.is_none_or(|first| first.len() == word.len()));
            }
            Comparison::Unknown { same_up_to, .. } => {
                prop_assert!(first.is_none() && same_up_to >= Some(8), "{:?}", same_up_to);
                prop_assert!(determinizer(&n.automaton(), Target::Exact).is_none());
            }
        }
    }
}

/// If the reason names a state with two words, both lead there, and their futures do differ.
fn check_futures(n: &Small, d: &Small, mismatch: &Mismatch) -> Result<(), TestCaseError> {
    let Some((before, after)) = mismatch.reason.split_once(" stands for both ") else {
        return Ok(());
    };
    let state: usize = before.rsplit('"').nth(1).unwrap().parse().unwrap();
    let (first, second) = after.split_once(", which").unwrap().0.split_once(" and ").unwrap();
    let read = |text: &str| match text {
        "the empty word" => Vec::new(),
        _ => text.trim_matches('"').bytes().map(|letter| usize::from(letter - b'a')).collect(),
    };
    let both = [read(first), read(second)];
    for word in &both {
        let reached = word.iter().fold(d.start(), |runs, &letter| d.step(&runs, letter));
        prop_assert!(reached.contains_key(&state), "{}", mismatch.reason);
    }

    let mut differences = std::collections::BTreeSet::new();
    for ending in words(9) {
        match (
            n.value(&[&both[0][..], &ending].concat()),
            n.value(&[&both[1][..], &ending].concat()),
        ) {
            (Some(a), Some(b)) => _ = differences.insert(a - b),
            (None, None) => {}
            _ => return Ok(()),
        }
    }
    prop_assert!(differences.len() > 1, "{}", mismatch.reason);
    Ok(())
}

fn mismatch(original: &Automaton, other: &str, claim: Claim) -> Mismatch {
    match compare(original, &other.parse().unwrap(), claim, &Budget::default()) {
        Comparison::Fails(mismatch) => *mismatch,
        outcome => panic!("{outcome:?}"),
    }
}

#[test]
fn each_way_of_cheating_has_its_own_sentence() {
    let power: Automaton = include_str!("../faults/power.ron").parse().unwrap();
    let honest =
        include_str!("../faults/power-cheat.ron").replace("(n3, w, 0, on)", "(n3, w, 2, on)");
    let claim = Claim::RegretAt("9".parse().unwrap(), 9);
    for (row, wrong, said) in [
        (
            "(n3, w, 2, on)",
            "(n3, w, 0, on)",
            "pays 0, where that move, from \"nap\" to \"on\" in the automaton, costs 2.",
        ),
        (
            "(n3, w, 2, on)",
            "(n3, w, 3, on)",
            "pays 3, where that move, from \"nap\" to \"on\" in the automaton, costs 2.",
        ),
        ("(n3, w, 2, on)", "(n3, w, 2, off)", "has the wrong target"),
        ("(n2, i, 1, n3)", "(n2, i, 1, off)", "from \"n2\" on \"i\" to \"off\" pays 1"),
    ] {
        let mismatch = mismatch(&power, &honest.replace(row, wrong), claim);
        assert!(mismatch.reason.contains(said), "{}", mismatch.reason);
        assert_eq!(mismatch.repair.unwrap().from, row[1..3]);
    }
}

#[test]
fn end_weights_and_decimals_are_compared_too() {
    let with = |first: &str, step: &str, last: &str| {
        format!(
            "Automaton(initial: {{p: {first}}}, accepting: {{q: {last}}}, transitions: [(p, a, {step}, q), (q, b, 1, p)])"
        )
    };
    let original: Automaton = with("1", "0.5", "2").parse().unwrap();
    let found = mismatch(&original, &with("1", "3", "2"), Claim::Exact);
    assert_eq!((found.values, found.decimal_places), ([Some(35), Some(60)], 1));
    assert_eq!(found.repair.unwrap().weight, 5);
    let found = mismatch(&original, &with("0", "0.5", "2"), Claim::Regret(100));
    assert!(
        found.reason.contains("earns 0 for starting in \"p\", where that earns 1"),
        "{}",
        found.reason
    );
    let found = mismatch(&original, &with("1", "0.5", "7"), Claim::Regret(100));
    assert!(found.reason.contains("earns 7 for ending in \"q\""), "{}", found.reason);
}

#[test]
fn without_a_determinizer_the_answer_is_unknown_beyond_a_length() {
    let count = gallery::automaton("max-count").unwrap();
    let outcome = compare(&count, &count, Claim::Exact, &Budget::default().with_max_states(500));
    assert!(
        matches!(outcome, Comparison::Unknown { same_up_to: Some(100..500), .. }),
        "{outcome:?}"
    );
}
