//! Initial and final weights, against the same automaton written with marker letters.

use maxplay::*;
use proptest::prelude::*;

use crate::model::*;

/// Whether a begin and an end marker are needed.
type Markers = [bool; 2];

/// Initial and final weights by state. Either list is often empty, so that its marker is not needed.
fn end_weights() -> impl Strategy<Value = [Vec<i64>; 2]> {
    let some = || prop_oneof![1 => Just(Vec::new()), 2 => prop::collection::vec(-2..=2i64, 1..5)];
    (some(), some()).prop_map(Into::into)
}

/// A copy of `automaton` in which `change` has had its say on every weight, in turn.
fn rebuilt(
    automaton: &Automaton,
    mut change: impl FnMut(Option<(usize, usize)>, i64) -> i64,
) -> Automaton {
    let mut builder = AutomatonBuilder::new(automaton.semiring());
    builder.decimal_places(automaton.decimal_places());
    for letter in automaton.letters() {
        builder.letter(automaton.letter_name(letter));
    }
    for state in automaton.states() {
        let name = automaton.state_name(state);
        builder.state(name);
        if let Some(weight) = automaton.initial_weight(state) {
            builder.initial_with(name, change(Some((0, state.index())), weight));
        }
        if let Some(weight) = automaton.final_weight(state) {
            builder.accepting_with(name, change(Some((1, state.index())), weight));
        }
    }
    for t in automaton.transitions() {
        let [from, to] = [t.from, t.to].map(|state| automaton.state_name(state));
        builder.transition(from, automaton.letter_name(t.letter), change(None, t.weight), to);
    }
    builder.build().unwrap()
}

fn weighted() -> impl Strategy<Value = Automaton> {
    (small(4, 2), end_weights(), any::<bool>()).prop_map(|(n, ends, costs)| {
        let plain = n.build(if costs { Semiring::MinPlus } else { Semiring::MaxPlus });
        rebuilt(&plain, |end, weight| {
            end.map_or(weight, |(which, state)| ends[which].get(state).copied().unwrap_or(0))
        })
    })
}

fn markers(automaton: &Automaton) -> Markers {
    let trim = automaton.trim();
    [Automaton::initial_weight, Automaton::final_weight]
        .map(|weight| trim.states().any(|state| weight(&trim, state).is_some_and(|w| w != 0)))
}

fn with_letters(automaton: &Automaton, [begin, end]: Markers) -> Automaton {
    let mut builder = AutomatonBuilder::new(automaton.semiring());
    for state in automaton.states() {
        let name = automaton.state_name(state);
        match automaton.initial_weight(state) {
            Some(weight) if begin => _ = builder.initial("<").transition("<", "<", weight, name),
            Some(_) => _ = builder.initial(name),
            None => {}
        }
        match automaton.final_weight(state) {
            Some(weight) if end => _ = builder.accepting(">").transition(name, ">", weight, ">"),
            Some(_) => _ = builder.accepting(name),
            None => {}
        }
    }
    for t in automaton.transitions() {
        let [from, to] = [t.from, t.to].map(|state| automaton.state_name(state));
        builder.transition(from, automaton.letter_name(t.letter), t.weight, to);
    }
    builder.build().unwrap()
}

fn value(automaton: &Automaton, word: &str) -> Option<i64> {
    automaton.value(&automaton.parse_word(word).ok()?)
}

fn values(automaton: &Automaton, [begin, end]: Markers) -> Vec<Option<i64>> {
    let spelt = |word: Vec<usize>| {
        let letters: String = word.into_iter().map(|letter| LETTERS[letter]).collect();
        format!("{}{letters}{}", "<".repeat(begin.into()), ">".repeat(end.into()))
    };
    words(5).map(|word| value(automaton, &spelt(word))).collect()
}

/// Each kind of determinizer that the automaton has, at its least bound.
fn goals(automaton: &Automaton) -> Vec<(Target, Claim)> {
    let mut goals = Vec::new();
    if let Least::Exact(k) = least_delay(automaton, None, &budget()).least {
        goals.extend([Target::Exact, Target::Minimal].map(|target| (target, Claim::Exact)));
        goals.push((Target::Delay(k), Claim::Delay(k)));
    }
    let regret = least_regret(automaton, &budget()).least.exact();
    goals.extend(regret.map(|r| (Target::Regret(r), Claim::Regret(r))));
    let few = Budget::default().with_max_states(2000);
    if let Ok(RatioAnswer {
        least: LeastRatio::Exact(ratio), regret: Some(Least::Exact(r)), ..
    }) = competitive_ratio(automaton, &few)
    {
        goals.push((Target::RegretAt(ratio, r), Claim::RegretAt(ratio, r)));
    }
    goals
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_solvers_answer_as_with_marker_letters(automaton in weighted()) {
        let unsigned = rebuilt(&automaton, |_, weight| weight.abs());
        let answers = |automaton: &Automaton, unsigned: &Automaton| {
            let few = Budget::default().with_max_states(2000);
            let least = [joker_credit(automaton, &few), least_regret(automaton, &few), least_delay(automaton, None, &few)];
            let ratios = [competitive_ratio, strict_ratio].map(|solve| solve(unsigned, &few).unwrap());
            let least = least.map(|answer| answer.exhausted.is_none().then(|| answer.least.to_string()));
            let ratios = ratios.map(|answer| answer.exhausted.is_none().then(|| format!("{} {:?}", answer.least, answer.regret)));
            least.into_iter().chain(ratios)
        };
        let spelt = [&automaton, &unsigned].map(|automaton| with_letters(automaton, markers(automaton)));
        let both = answers(&automaton, &unsigned).zip(answers(&spelt[0], &spelt[1]));
        let settled: Vec<_> = both.filter_map(|(own, theirs)| own.zip(theirs)).collect();
        prop_assert!(settled.len() >= 2 && settled.iter().all(|(own, theirs)| own == theirs), "{:?}", settled);
    }

    #[test]
    fn constructions_keep_every_value(automaton in weighted(), k in 0..3u32) {
        let expected = values(&with_letters(&automaton, [true; 2]), [true; 2]);
        let delayed = automaton.delay_construction(k, &budget()).unwrap();
        let subsets = automaton.subset_construction(&budget()).unwrap();
        for built in [&automaton, &automaton.trim(), &delayed, &subsets] {
            prop_assert_eq!(&values(built, [false; 2]), &expected, "{}", built.name());
        }
        let tripled: Vec<_> = expected.iter().map(|value| value.map(|value| 3 * value)).collect();
        prop_assert_eq!(values(&automaton.scale(3).unwrap(), [false; 2]), tripled);
    }

    #[test]
    fn determinizers_verify_as_they_are_and_with_marker_letters(signed in weighted(), unsigned in any::<bool>()) {
        let automaton = rebuilt(&signed, |_, weight| if unsigned { weight.abs() } else { weight });
        let needed = markers(&automaton);
        for (target, claim) in goals(&automaton) {
            let found = determinizer(&automaton, target).unwrap();
            prop_assert!(found.letters().len() == 2, "no marker is a letter");
            prop_assert_eq!(verify(&automaton, &found, claim, &budget()), Ok(None), "{:?}", claim);
            // The smallest one may move weight to the start.
            let own = markers(&found);
            let both = [needed[0] || own[0], needed[1] || own[1]];
            prop_assert!(both == needed || claim == Claim::Exact);
            let spelt = [&automaton, &found].map(|automaton| with_letters(automaton, both));
            prop_assert_eq!(verify(&spelt[0], &spelt[1], claim, &budget()), Ok(None), "{:?}", claim);
            if matches!(claim, Claim::Exact | Claim::Delay(_)) {
                prop_assert_eq!(values(&found, [false; 2]), values(&automaton, [false; 2]));
            }
        }
    }

    #[test]
    fn damage_is_judged_as_with_marker_letters(automaton in weighted(), place in 0..12usize, amount in -2..=2i64) {
        for (target, claim) in goals(&automaton) {
            let mut at = 0;
            let damaged = rebuilt(&determinizer(&automaton, target).unwrap(), |_, weight| {
                at += 1;
                weight + if at == place { amount } else { 0 }
            });
            let (needed, own) = (markers(&automaton), markers(&damaged));
            let both = [needed[0] || own[0], needed[1] || own[1]];
            let spelt = [&automaton, &damaged].map(|automaton| with_letters(automaton, both));
            let expected = verify(&spelt[0], &spelt[1], claim, &budget()).unwrap();
            let refusal = verify(&automaton, &damaged, claim, &budget()).unwrap();
            let has_extra = both != needed && matches!(claim, Claim::Delay(_));
            prop_assert_eq!(refusal.is_some(), expected.is_some() || has_extra, "{:?}", claim);
            if let Some(Refusal { fault, word: Some(word), message, .. }) = refusal {
                let word = word.concat();
                prop_assert!(word.chars().all(|c| "ab".contains(c)) && !message.contains('$'), "{}", message);
                prop_assert!(fault != Fault::Value || value(&automaton, &word) != value(&damaged, &word));
            }
        }
    }
}

fn one_step(places: u32, [initial, step, last]: [i64; 3]) -> Automaton {
    let mut builder = AutomatonBuilder::default();
    builder.decimal_places(places).initial_with("p", initial).accepting_with("q", last);
    builder.transition("p", "a", step, "q");
    builder.build().unwrap()
}

#[test]
fn a_determinizer_may_count_in_other_places_and_pay_at_other_times() {
    let check = |d: &Automaton, claim| {
        verify(&one_step(1, [0, 20, 0]), d, claim, &budget())
            .unwrap()
            .map(|refusal| refusal.message)
    };
    assert_eq!(check(&one_step(0, [0, 2, 0]), Claim::Delay(0)), None);
    assert_eq!(check(&one_step(2, [25, 150, 25]), Claim::Exact), None);
    assert!(check(&one_step(0, [0, 1, 1]), Claim::Delay(50)).unwrap().contains("final weights"));
    assert!(check(&one_step(0, [1, 1, 0]), Claim::Delay(50)).unwrap().contains("initial weight"));
    assert_eq!(
        check(&one_step(2, [0, 175, 0]), Claim::Regret(2)).unwrap(),
        "On \"a\", the automaton gives 2 but the determinizer gives 1.75."
    );
    assert!(
        check(&one_step(2, [0, 175, 0]), Claim::Regret(3)).unwrap().contains("no accepting run")
    );
}
