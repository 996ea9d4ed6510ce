//! Each solver against its brute-force game.

use std::cell::Cell;

use maxplay::*;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::brute;
use crate::model::*;

/// The bounds at which a least bound is put to the test, each with the winner that it implies.
fn trials(least: Least, large: i64) -> Vec<(i64, bool)> {
    match least {
        Least::Exact(0) => vec![(0, true)],
        Least::Exact(bound) => vec![(bound, true), (bound - 1, false)],
        Least::Unbounded => vec![(large, false)],
        Least::Unknown { at_least, .. } => vec![((at_least - 1).min(large), false)],
    }
}

fn times(least: Least, factor: i64) -> Least {
    least.exact().map_or(least, |bound| Least::Exact(bound * factor))
}

/// Holds a solver against its game on random automata. Returns how many in a thousand it settled,
/// and how many the game, which has a size limit of its own, also confirmed.
fn hold_against_game(
    automata: impl Strategy<Value = Small>,
    least: fn(&Automaton, &Budget) -> Answer,
    decide: fn(&Automaton, i64, &Budget) -> Result<bool, Exhausted>,
    game: fn(&Small, i64) -> Option<bool>,
    large: i64,
) -> (u32, u32) {
    let (config, settled, confirmed) = (seeded(500), Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(config.clone()).run(&automata, |n| {
        let automaton = n.automaton();
        let least = least(&automaton, &budget()).least;
        let (known, mut checked) = (!matches!(least, Least::Unknown { .. }), true);
        for (bound, wins) in trials(least, large) {
            prop_assert_eq!(decide(&automaton, bound, &budget()), Ok(wins));
            let truth = game(&n, bound);
            prop_assert!(truth.is_none_or(|truth| truth == wins), "bound {}", bound);
            checked &= truth.is_some();
        }
        settled.set(settled.get() + u32::from(known));
        confirmed.set(confirmed.get() + u32::from(known && checked));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    (1000 * settled.get() / config.cases, 1000 * confirmed.get() / config.cases)
}

#[test]
fn joker_credit_matches_the_game() {
    let game = |n: &Small, credit| Some(brute::joker(n, credit));
    assert_eq!(
        hold_against_game(small(4, 3), joker_credit, decide_credit, game, 100),
        (1000, 1000)
    );
}

#[test]
fn least_regret_matches_the_game() {
    let counts = hold_against_game(small(4, 2), least_regret, decide_regret, brute::regret, 5);
    assert!(counts.0 == 1000 && counts.1 >= 950, "{counts:?}");
}

#[test]
fn least_delay_matches_the_game() {
    let least = |n: &Automaton, budget: &Budget| least_delay(n, None, budget);
    let counts = hold_against_game(small(4, 2), least, decide_delay, brute::delay, 3);
    assert!(counts.0 >= 990 && counts.1 >= 950, "{counts:?}");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_credit_of_every_pair_matches_the_game(n in small(3, 2)) {
        let (automaton, trim) = (n.automaton(), n.trim());
        let credits = pair_credits(&automaton, &budget()).unwrap();
        let useful = |q: &StateId| trim.accepting[q.index()] || trim.rows.iter().any(|row| row.0 == q.index());
        for p in automaton.states().filter(useful) {
            for q in automaton.states().filter(useful) {
                for (credit, wins) in trials(credits.credit(p, q).map_or(Least::Unbounded, Least::Exact), 40) {
                    prop_assert_eq!(brute::joker_from(&trim, &[(p.index(), q.index())], credit)[0], wins);
                }
            }
        }
    }

    #[test]
    fn min_plus_is_max_plus_negated(n in small(4, 2)) {
        let (gains, costs) = (n.automaton(), n.build(Semiring::MinPlus));
        prop_assert_eq!(joker_credit(&gains, &budget()).least, joker_credit(&costs, &budget()).least);
        prop_assert_eq!(least_regret(&gains, &budget()).least, least_regret(&costs, &budget()).least);
        for word in words(4) {
            let letters: Vec<_> = word.iter().map(|&a| costs.letter(LETTERS[a]).unwrap()).collect();
            let run = costs.best_run(&letters);
            prop_assert_eq!(run.as_ref().map(|run| -run.value), n.value(&word));
            prop_assert_eq!(run.map(|run| run.transitions.iter().map(|t| t.weight).sum()), costs.value(&letters));
        }
    }

    /// Value iteration would take some 10⁹ rounds on these.
    #[test]
    fn huge_weights_scale_the_answers(n in small(5, 3)) {
        const FACTOR: i64 = 333_333_333;
        let (light, heavy) = (n.automaton(), n.automaton().scale(FACTOR).unwrap());
        prop_assert_eq!(least_regret(&heavy, &budget()).exhausted.or(joker_credit(&heavy, &budget()).exhausted), None);
        prop_assert_eq!(joker_credit(&heavy, &budget()).least, times(joker_credit(&light, &budget()).least, FACTOR));
        prop_assert_eq!(least_regret(&heavy, &budget()).least, times(least_regret(&light, &budget()).least, FACTOR));
        if let Least::Exact(r) = least_regret(&heavy, &budget()).least {
            prop_assert_eq!(verify(&heavy, &determinizer(&heavy, Target::Regret(r)).unwrap(), Claim::Regret(r), &budget()), Ok(None));
        }
        if let Least::Exact(k) = least_delay(&light, None, &budget()).least {
            let scaled = least_delay(&heavy, None, &Budget::default()).least.exact().unwrap();
            // Half a unit of delay rounds up to a whole one in the light automaton.
            prop_assert!(scaled <= k * FACTOR && scaled > (k - 1) * FACTOR);
        }
    }

    #[test]
    fn least_credits_match_the_game(arena in small_arena(9, 4)) {
        let built = arena.build(1);
        let (credits, heavy) = (least_credits(&built, &budget()).unwrap(), least_credits(&arena.build(250_000_000), &budget()).unwrap());
        for vertex in built.vertices() {
            let credit = credits[vertex.index()];
            prop_assert_eq!(heavy[vertex.index()], credit.map(|credit| credit * 250_000_000));
            for (credit, wins) in trials(credit.map_or(Least::Unbounded, Least::Exact), brute::ample_credit(&arena)) {
                prop_assert_eq!(brute::energy(&arena, credit)[built.vertex_name(vertex).parse::<usize>().unwrap()], wins);
            }
        }
    }

    /// Large enough that the solver's jumps, and not its sweeps, do the work.
    #[test]
    fn least_credits_match_value_iteration_on_larger_arenas(mut arena in small_arena(150, 9)) {
        for edge in arena.0.iter_mut().flat_map(|(_, edges)| edges) {
            edge.2 = false;
        }
        let (ceiling, mut needs) = (brute::ample_credit(&arena), vec![0; arena.0.len()]);
        loop {
            let need = |(eve, edges): &(bool, Vec<SmallEdge>)| {
                let each = edges.iter().map(|&(w, to, _)| if needs[to] > ceiling { needs[to] } else { (needs[to] - w).clamp(0, ceiling + 1) });
                if *eve { each.min() } else { each.max() }.unwrap()
            };
            let next: Vec<i64> = arena.0.iter().map(need).collect();
            if std::mem::replace(&mut needs, next) == needs {
                break;
            }
        }
        let built = arena.build(1);
        for (vertex, credit) in built.vertices().zip(least_credits(&built, &budget()).unwrap()) {
            prop_assert_eq!(credit, Some(needs[built.vertex_name(vertex).parse::<usize>().unwrap()]).filter(|&need| need <= ceiling));
        }
    }

    #[test]
    fn a_pumping_witness_has_the_rates_that_it_claims(n in small(5, 2)) {
        let witness = least_delay(&n.automaton(), None, &budget()).witness;
        prop_assume!(witness.is_some());
        check_rates(&witness.unwrap(), |word| n.value(&word.iter().map(|a| a.index()).collect::<Vec<_>>()));
    }
}

/// Holds a witness against the values of its words, read letter by letter.
fn check_rates(witness: &Pumping, value_of: impl Fn(&[LetterId]) -> Option<i64>) {
    let Pumping { loops, suffix, joint_rate, .. } = witness;
    let rate_of = |last: usize, together: bool, suffix: &[LetterId]| {
        let value = |count: usize| {
            let times = |at: usize| if together || at == last { count } else { loops[at].settled };
            let parts = (0..=last)
                .flat_map(|at| [loops[at].prefix.clone(), loops[at].word.repeat(times(at))]);
            value_of(&parts.flatten().chain(suffix.iter().copied()).collect::<Vec<_>>()).unwrap()
        };
        // Every short period divides 840.
        (value(1080) - value(240)) as f64 / 840.0
    };
    for (at, pumped) in loops.iter().enumerate() {
        assert_eq!(rate_of(at, false, &pumped.suffix), pumped.rate.to_f64());
    }
    assert_eq!(rate_of(loops.len() - 1, true, suffix), joint_rate.to_f64());
    assert!(joint_rate.to_f64() + 1e-6 < loops.iter().map(|pumped| pumped.rate.to_f64()).sum());
}

fn letters_in(witness: &Pumping) -> usize {
    let of_loop = |pumped: &PumpedLoop| pumped.prefix.len() + pumped.word.len();
    witness.loops.iter().map(of_loop).sum::<usize>() + witness.suffix.len()
}

#[test]
fn a_second_loop_of_six_letters_is_found_on_a_small_budget() {
    let automaton: Automaton = include_str!("../faults/open-verdict.ron").parse().unwrap();
    let answer = least_delay(&automaton, None, &Budget::default().with_max_states(500));
    assert_eq!(answer.least, Least::Unbounded);
    let witness = answer.witness.unwrap();
    check_rates(&witness, |word| automaton.value(word));
    assert!(letters_in(&witness) <= 7, "{:?}", witness.explain(&automaton));
}

#[test]
fn larger_automata_get_verdicts_that_hold_and_never_vary() {
    let (mut shape, mut settled, mut letters) = (lab::Shape::default(), [0, 0], 0);
    for seed in 0..120 {
        let states = [12, 20, 50][seed as usize % 3];
        (shape.states, shape.all_accepting) = ((states, states), seed % 2 == 1);
        let automaton = shape.generate(seed).unwrap();
        let budget = Budget::default().with_max_states(2000);
        let verdict = || find_determinizer(&automaton, Target::Exact, &budget);
        match verdict() {
            Ok(Determinized::Found(found)) => {
                assert_eq!(verify(&automaton, &found, Claim::Exact, &Budget::default()), Ok(None));
                settled[0] += 1;
            }
            Ok(Determinized::NotDeterminizable(witness)) => {
                check_rates(&witness, |word| automaton.value(word));
                assert!(
                    matches!(verdict(), Ok(Determinized::NotDeterminizable(w)) if w == witness)
                );
                letters += letters_in(&witness);
                settled[1] += 1;
            }
            _ => {}
        }
    }
    assert!(settled[0] >= 10 && settled[0] + settled[1] >= 105, "{settled:?}");
    assert!(letters <= 12 * settled[1], "{letters} letters in {} witnesses", settled[1]);
}

#[test]
fn a_regret_is_called_finite_only_if_it_is() {
    let (mut shape, mut called_finite) = (lab::Shape::default(), 0);
    (shape.states, shape.max_weight) = ((3, 5), 30);
    for seed in 0..3000 {
        shape.all_accepting = seed % 2 == 1;
        let automaton = shape.generate(seed).unwrap();
        let regret = least_regret(&automaton, &Budget::default().with_max_states(100_000));
        let credit = joker_credit(&automaton, &Budget::default()).least;
        assert_eq!(regret.least == Least::Unbounded, credit == Least::Unbounded, "seed {seed}");
        // The first game, on pairs of states, fits into this budget, and a determinizer may not.
        let pairs = automaton.states().len().pow(2);
        let hasty = least_regret(&automaton, &Budget::default().with_max_states(pairs));
        if let Grounds::FiniteRegret(cause) = hasty.grounds {
            assert!(matches!(hasty.least, Least::Unknown { at_most: None, .. }));
            assert!(hasty.exhausted == Some(cause) && hasty.reason.contains("is finite"));
            assert!(regret.least.exact().is_some(), "seed {seed}");
            called_finite += 1;
        }
    }
    assert!(called_finite > 0);
}
