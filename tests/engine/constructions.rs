//! Determinizers and the paper's constructions, against the values of words.

use std::collections::HashSet;

use maxplay::*;
use proptest::prelude::*;

use crate::model::*;

fn same_values(n: &Small, other: &Automaton) -> bool {
    let other = Small::of(other);
    words(6).all(|word| n.value(&word) == other.value(&word))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn determinizers_exist_as_the_least_bounds_say_and_verify(n in small(5, 2)) {
        let automaton = n.automaton();
        let mut wanted = Vec::new();
        if let Least::Exact(k) = least_delay(&automaton, None, &budget()).least {
            wanted.extend([(Target::Exact, Claim::Exact), (Target::Minimal, Claim::Exact), (Target::Delay(k), Claim::Delay(k))]);
        }
        wanted.extend(least_regret(&automaton, &budget()).least.exact().map(|r| (Target::Regret(r), Claim::Regret(r))));
        prop_assume!(!wanted.is_empty());
        for (target, claim) in wanted {
            let found = determinizer(&automaton, target).unwrap();
            prop_assert!(found.is_deterministic());
            prop_assert_eq!(verify(&automaton, &found, claim, &Budget::default()), Ok(None));
            prop_assert!(matches!(claim, Claim::Regret(1..)) || same_values(&n, &found));
        }
    }

    #[test]
    fn a_minimal_automaton_has_no_two_states_with_the_same_future(n in small(4, 2)) {
        let minimal = determinizer(&n.automaton(), Target::Minimal).map(|found| Small::of(&found));
        prop_assume!(minimal.as_ref().is_some_and(|minimal| minimal.accepting.len() <= 9));
        let minimal = minimal.unwrap();
        let future = |state| {
            let from_there = Small { initial: vec![state], ..minimal.clone() };
            let values: Vec<_> = words(9).map(|word| from_there.value(&word)).collect();
            let first = values.iter().flatten().next().copied();
            values.into_iter().map(|value| Some(value? - first?)).collect::<Vec<_>>()
        };
        prop_assert_eq!((0..minimal.accepting.len()).map(future).collect::<HashSet<_>>().len(), minimal.accepting.len());
    }

    #[test]
    fn the_papers_route_agrees_with_the_direct_one(n in small(3, 2), k in 0..3u32) {
        let automaton = n.automaton();
        let delayed = automaton.delay_construction(k, &budget()).unwrap();
        let subsets = delayed.subset_construction(&Budget::default().with_max_states(400));
        prop_assume!(subsets.is_ok());
        let subsets = subsets.unwrap();
        prop_assert!(same_values(&n, &delayed));
        prop_assert_eq!(decide_regret(&subsets, 0, &Budget::default()), decide_delay(&automaton, k.into(), &budget()));
    }

    #[test]
    fn the_subset_construction_keeps_values_and_is_pair_deterministic(n in small(5, 2)) {
        let subsets = n.automaton().subset_construction(&budget()).unwrap();
        prop_assert!(same_values(&n, &subsets) && subsets.initial().len() == 1);
        let labels: HashSet<_> = subsets.transitions().map(|t| (t.from, t.letter, t.weight)).collect();
        prop_assert_eq!(labels.len(), subsets.transitions().count());
    }

    #[test]
    fn scaling_turns_delay_zero_into_delay_k(n in small(4, 2), k in 1..4i64) {
        let (automaton, budget) = (n.automaton(), budget());
        let scaled = automaton.scale(4 * k + 1).unwrap();
        prop_assert_eq!(decide_delay(&scaled, k, &budget).unwrap(), decide_delay(&automaton, 0, &budget).unwrap());
    }

    #[test]
    fn trimming_keeps_values_and_leaves_no_useless_state(n in small(6, 2)) {
        let trim = n.automaton().trim();
        prop_assert!(same_values(&n, &trim));
        let again = Small::of(&trim).trim();
        prop_assert!((0..again.accepting.len()).all(|q| again.accepting[q] || again.rows.iter().any(|row| row.0 == q)));
    }
}
