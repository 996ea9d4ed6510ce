//! Ratios against published values, and against two slow games.

use std::cell::Cell;

use maxplay::lab::Problem;
use maxplay::*;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::brute;
use crate::model::*;

type Solver = fn(&Automaton, &Budget) -> Result<RatioAnswer, RatioError>;
const SOLVERS: [Solver; 2] = [competitive_ratio, strict_ratio];

fn ratios(automaton: &Automaton) -> [String; 2] {
    SOLVERS.map(|solve| solve(automaton, &Budget::default()).unwrap().least.to_string())
}

pub fn fraction(numerator: impl Into<i128>, denominator: impl Into<i128>) -> Ratio {
    Ratio::new(numerator.into(), denominator.into()).unwrap()
}

#[test]
fn the_classic_problems_have_their_published_ratios() {
    let competitive = |problem: Problem| {
        competitive_ratio(&problem.build().unwrap(), &Budget::default()).unwrap().least.exact()
    };
    for price in [1, 2, 4, 7, 100] {
        let strict = fraction(2 * price - 1, price).to_string();
        assert_eq!(ratios(&Problem::SkiRental { price }.build().unwrap()), ["1".into(), strict]);
    }
    for (slots, pages) in [(1, 2), (2, 3), (2, 5), (3, 4), (3, 5), (4, 5)] {
        let ratio = if slots == 1 { Ratio::ONE } else { fraction(slots, 1) };
        assert_eq!(competitive(Problem::Paging { slots, pages }), Some(ratio));
    }
    for (servers, points) in [(2, 3), (2, 5), (3, 4)] {
        assert_eq!(competitive(Problem::Servers { servers, points }), Some(fraction(servers, 1)));
    }
    for size in [1, 3, 10] {
        assert_eq!(competitive(Problem::Migration { size }), Some(fraction(3, 1)));
    }
    for items in [2, 3] {
        assert_eq!(
            competitive(Problem::ListUpdate { items }),
            Some(fraction(2 * items, items + 1))
        );
    }
}

/// Weights from 0 to 3, as gains or as costs. Most have a transition on every letter and accept
/// everywhere, as online problems do; in the others Eve can be stranded.
pub fn problems() -> impl Strategy<Value = (Small, Semiring)> {
    let everywhere = prop::collection::vec((0..=3i64, 0..12usize), 8);
    (small(4, 3), everywhere, prop::bool::weighted(0.7), any::<bool>()).prop_map(
        |(mut n, everywhere, total, costs)| {
            let states = n.accepting.len();
            if total {
                n.accepting.fill(true);
                let rows = everywhere.into_iter().take(2 * states).enumerate();
                n.rows.extend(rows.map(|(at, (w, to))| (at / 2, at % 2, w, to % states)));
            }
            for row in &mut n.rows {
                row.2 = if costs { -row.2.abs() } else { row.2.abs() };
            }
            (n, if costs { Semiring::MinPlus } else { Semiring::MaxPlus })
        },
    )
}

pub fn factors(semiring: Semiring, ratio: Ratio) -> (i64, i64) {
    let (p, q) = ratio.fraction();
    if semiring == Semiring::MinPlus { (q, p) } else { (p, q) }
}

/// The game on explicit positions: Eve moves in one scaled copy, and the runs follow another.
fn explicit_game(n: &Small, (hers, his): (i64, i64), bound: i64) -> Option<bool> {
    let (n, size) = (n.trim(), n.accepting.len());
    let copy = |shift: usize, factor: i64| {
        n.rows.iter().map(move |&(from, a, w, to)| (from + shift, a, w * factor, to + shift))
    };
    let both = Small {
        initial: n.initial.clone(),
        accepting: n.accepting.repeat(2),
        rows: copy(0, his).chain(copy(size, hers)).collect(),
    };
    let starts: Vec<_> = n.initial.iter().map(|state| state + size).collect();
    if starts.is_empty() { Some(true) } else { brute::regret_at(&both, &starts, &n.start(), bound) }
}

/// Plain value iteration against the classic subset construction; `None` unless that is small.
fn iterated_regret(n: &Small, (hers, his): (i64, i64)) -> Option<Least> {
    const LOST: i64 = i64::MAX / 2;
    let n = n.trim();
    let (mut sets, mut moves) = (vec![n.start()], Vec::new());
    while let Some(set) = sets.get(moves.len()).cloned() {
        let mut from_here = Vec::new();
        for letter in 0..2 {
            let next = n.step(&set, letter);
            let Some(&paid) = next.values().max() else { continue };
            let next: Runs = next.into_iter().map(|(q, sum)| (q, sum - paid)).collect();
            let to = sets.iter().position(|known| *known == next).unwrap_or(sets.len());
            sets.extend((to == sets.len()).then_some(next));
            from_here.push((letter, paid, to));
        }
        moves.push(from_here);
        (sets.len() <= 30).then_some(())?;
    }
    let size = n.accepting.len();
    let replies: Vec<_> = (0..size).map(|p| [n.on(p, 0), n.on(p, 1)]).collect();
    // A finite need is met along a path without a cycle, on which a step gains at most this much.
    let cap = 3 * hers.max(his) * (size * sets.len()) as i64;
    let stop = |set: &Runs, p: usize| match n.best(set) {
        Some(value) if n.accepting[p] => value * his,
        Some(_) => LOST,
        None => -LOST,
    };
    let mut needs: Vec<Vec<_>> =
        sets.iter().map(|set| (0..size).map(|p| stop(set, p)).collect()).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (d, p) in (0..sets.len()).flat_map(|d| (0..size).map(move |p| (d, p))) {
            for &(letter, paid, to) in &moves[d] {
                let after = |&(w, next): &(i64, usize)| match needs[to][next] {
                    endless if endless.abs() == LOST => endless,
                    need => need + paid * his - w * hers,
                };
                let need = replies[p][letter].iter().map(after).min().filter(|&need| need <= cap);
                changed |= need.unwrap_or(LOST) > needs[d][p];
                needs[d][p] = needs[d][p].max(need.unwrap_or(LOST));
            }
        }
    }
    let least = n.initial.iter().map(|&p| needs[0][p].max(0)).min().unwrap_or(0);
    Some(if least == LOST { Least::Unbounded } else { Least::Exact(least) })
}

/// What an answer implies: ratios with a regret, and whether Eve wins there.
fn trials(answer: &RatioAnswer, large: i64) -> Vec<(Ratio, i64, bool)> {
    let below = |ratio: Ratio| {
        let (p, q) = ratio.fraction();
        (ratio > Ratio::ONE && p < 50).then(|| (fraction(3 * p - 1, 3 * q), large, false))
    };
    match (answer.least, answer.regret) {
        (LeastRatio::Exact(ratio), Some(Least::Exact(r))) => {
            let less = (r > 0).then_some((ratio, r - 1, false));
            [(ratio, r, true)].into_iter().chain(less).chain(below(ratio)).collect()
        }
        (LeastRatio::Exact(at_least) | LeastRatio::Unknown { at_least, .. }, _) => {
            below(at_least).into_iter().collect()
        }
        (LeastRatio::Unbounded, _) => vec![(fraction(20, 1), large, false)],
    }
}

#[test]
fn ratios_match_the_explicit_game() {
    let (config, settled, confirmed) = (seeded(300), Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(config.clone()).run(&problems(), |(n, semiring)| {
        let automaton = n.build(semiring);
        for (solve, large) in SOLVERS.into_iter().zip([12, 0]) {
            let answer = solve(&automaton, &Budget::default().with_max_states(3000)).unwrap();
            let (known, mut checked) = (answer.exhausted.is_none(), true);
            for (ratio, bound, wins) in trials(&answer, large) {
                prop_assert_eq!(decide_regret_at(&automaton, ratio, bound, &budget()), Ok(wins));
                let truth = explicit_game(&n, factors(semiring, ratio), bound);
                prop_assert!(truth.is_none_or(|truth| truth == wins), "{} + {}", ratio, bound);
                checked &= truth.is_some();
            }
            settled.set(settled.get() + u32::from(known));
            confirmed.set(confirmed.get() + u32::from(known && checked));
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    let shares = [settled, confirmed].map(|count| 500 * count.get() / config.cases);
    assert!(shares[0] >= 970 && shares[1] >= 700, "{shares:?}");
}

#[test]
fn ratios_match_value_iteration() {
    let (config, compared) = (seeded(600), Cell::new(0));
    let outcome = TestRunner::new(config.clone()).run(&problems(), |(n, semiring)| {
        let slowly = |ratio| iterated_regret(&n, factors(semiring, ratio));
        if slowly(Ratio::ONE).is_none() {
            return Ok(());
        }
        let automaton = n.build(semiring);
        for (solve, strict) in SOLVERS.into_iter().zip([false, true]) {
            let answer = solve(&automaton, &budget()).unwrap();
            let losing = match answer.least {
                LeastRatio::Exact(ratio) => {
                    prop_assert_eq!(answer.regret, slowly(ratio));
                    let (p, q) = ratio.fraction();
                    Ratio::new((20 * p - 1).into(), (20 * q).into()).ok()
                }
                LeastRatio::Unbounded => Some(fraction(400, 1)),
                unknown => return Err(TestCaseError::fail(unknown.to_string())),
            };
            if let Some(ratio) = losing {
                let regret = least_regret_at(&automaton, ratio, &budget()).least;
                prop_assert_eq!(Some(regret), slowly(ratio));
                prop_assert!(regret == Least::Unbounded || (strict && regret != Least::Exact(0)));
            }
        }
        compared.set(compared.get() + 1);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(2 * compared.get() >= config.cases, "{compared:?}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_best_algorithm_verifies_and_is_no_better((n, semiring) in problems()) {
        let automaton = n.build(semiring);
        for solve in SOLVERS {
            let answer = solve(&automaton, &Budget::default().with_max_states(3000)).unwrap();
            let (LeastRatio::Exact(ratio), Some(Least::Exact(r))) = (answer.least, answer.regret) else { continue };
            let algorithm = determinizer(&automaton, Target::RegretAt(ratio, r)).unwrap();
            for (ratio, bound, wins) in trials(&answer, 0) {
                let refusal = verify(&automaton, &algorithm, Claim::RegretAt(ratio, bound), &budget()).unwrap();
                prop_assert_eq!(refusal.is_none(), wins);
                let Some(word) = refusal.and_then(|refusal| refusal.word) else { continue };
                let value = |of: &Automaton| of.value(&of.parse_word(&word.concat()).unwrap()).unwrap();
                let (hers, his) = factors(semiring, ratio);
                let behind = his * value(&automaton) - hers * value(&algorithm);
                let regret = if semiring == Semiring::MinPlus { -behind } else { behind };
                prop_assert!(regret > bound);
            }
        }
    }

    #[test]
    fn a_small_budget_gives_true_bounds((n, semiring) in problems()) {
        let automaton = n.build(semiring);
        for solve in SOLVERS {
            let within = |states| solve(&automaton, &Budget::default().with_max_states(states)).unwrap().least;
            let truth = within(3000);
            for least in [1, 8, 20, 60].map(within) {
                match (least, truth) {
                    (_, LeastRatio::Unknown { .. }) => {}
                    (LeastRatio::Unknown { at_least, at_most }, LeastRatio::Exact(ratio)) => {
                        prop_assert!(at_least <= ratio && at_most.is_none_or(|most| ratio <= most));
                    }
                    (LeastRatio::Unknown { at_most, .. }, _) => prop_assert_eq!(at_most, None),
                    _ => prop_assert_eq!(least, truth),
                }
            }
        }
    }
}

/// Eve picks a side for good, and each side is cheap on one letter.
fn two_sides(cheap: i64, dear: i64) -> Automaton {
    let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
    for (side, [on_a, on_b]) in [("x", [cheap, dear]), ("y", [dear, cheap])] {
        builder.initial(side).accepting(side);
        builder.transition(side, "a", on_a, side).transition(side, "b", on_b, side);
    }
    builder.build().unwrap()
}

#[test]
fn a_ratio_needs_no_determinizer() {
    let answer = least_delay(&two_sides(2, 3), None, &budget());
    assert_eq!(answer.grounds, Grounds::NotDeterminizable);
    assert_eq!(ratios(&two_sides(2, 3)), ["3/2", "3/2"]);
    let answer = competitive_ratio(&two_sides(0, 1), &budget()).unwrap();
    assert_eq!((answer.least, answer.grounds), (LeastRatio::Unbounded, RatioGrounds::ZeroDivisor));
}

/// Eve must stay in `wait`: once she has left it, Adam stays there and plays `a`, which is free.
#[test]
fn adam_may_branch_off_from_eves_own_run() {
    let automaton = r#"Automaton(semiring: MinPlus, initial: ["wait", "go"], accepting: ["wait", "go"], transitions: [
        ("wait", "a", 0, "wait"), ("wait", "b", 4, "wait"), ("wait", "b", 4, "go"), ("go", "a", 1, "go"), ("go", "b", 3, "go")])"#;
    let answer = competitive_ratio(&automaton.parse().unwrap(), &budget()).unwrap();
    assert_eq!(answer.least.to_string(), "4/3");
}

#[test]
fn large_weights_give_the_ratio_or_true_bounds() {
    assert_eq!(ratios(&two_sides(400_000_000, 1_000_000_000)), ["5/2", "5/2"]);
    assert_eq!(ratios(&two_sides(999_983, 1_000_003))[0], "1000003/999983");
    let answer = competitive_ratio(&two_sides(999_999_937, 1_000_000_000), &budget()).unwrap();
    let LeastRatio::Unknown { at_least, at_most } = answer.least else { panic!("{answer:?}") };
    let truth = fraction(1_000_000_000, 999_999_937);
    assert!(at_least <= truth && at_most.is_none_or(|at_most| truth <= at_most));
    assert_eq!(answer.exhausted, Some(Exhausted::Overflow));

    let free: Automaton = r#"Automaton(semiring: MinPlus, initial: ["x", "y"], accepting: ["x", "y"],
        transitions: [("x", "a", 0, "x"), ("x", "b", 999999937, "x"), ("y", "a", 1000000000, "y"), ("y", "b", 0, "y")])"#
        .parse()
        .unwrap();
    assert_eq!(ratios(&free), ["unbounded", "unbounded"]);
}

#[test]
fn only_useful_negative_weights_are_refused() {
    assert_eq!(competitive_ratio(&two_sides(-1, 1), &budget()), Err(RatioError::NegativeWeight));
    let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
    builder.initial("p").transition("p", "a", -1, "dead");
    let empty = competitive_ratio(&builder.clone().build().unwrap(), &budget()).unwrap();
    assert_eq!(
        (empty.least.exact(), empty.grounds),
        (Some(Ratio::ONE), RatioGrounds::EmptyLanguage)
    );
    builder.accepting_with("p", -1);
    assert_eq!(strict_ratio(&builder.build().unwrap(), &budget()), Err(RatioError::NegativeWeight));
}

#[test]
fn bounds_close_in_on_fine_weights() {
    let automaton: Automaton = include_str!("../faults/fine-ratio.ron").parse().unwrap();
    let least =
        competitive_ratio(&automaton, &Budget::default().with_max_states(40_000)).unwrap().least;
    let LeastRatio::Unknown { at_least, at_most: Some(at_most) } = least else { panic!("{least}") };
    let [low, high] =
        [at_least, at_most].map(|ratio| ratio.fraction()).map(|(p, q)| p as f64 / q as f64);
    assert!(1.6 < low && high < 1.75 && high - low < 0.1, "{least}");
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Weights of up to 39 are rounded. `verify` checks the upper bound, and the explicit game the
    /// lower one.
    #[test]
    fn rounded_bounds_are_true((mut n, semiring) in problems(), noise in prop::collection::vec(0..10i64, 40)) {
        for (row, noise) in n.rows.iter_mut().zip(noise) {
            row.2 = 10 * row.2 + row.2.signum() * noise;
        }
        let automaton = n.build(semiring);
        let truth = strict_ratio(&automaton, &Budget::default().with_max_states(3000)).unwrap().least;
        let rough = strict_ratio(&automaton, &Budget::default().with_max_states(60)).unwrap().least;
        let bounds = |least| match least {
            LeastRatio::Exact(ratio) => (Some(ratio), Some(ratio)),
            LeastRatio::Unbounded => (None, None),
            LeastRatio::Unknown { at_least, at_most } => (Some(at_least), at_most),
        };
        for ((_, high), (low, _)) in [(truth, rough), (rough, truth)].map(|(a, b)| (bounds(a), bounds(b))) {
            prop_assert!(high.is_none_or(|high| low.is_some_and(|low| low <= high)), "{} and {}", truth, rough);
        }
        if let (_, Some(ratio)) = bounds(truth) {
            let algorithm = determinizer(&automaton, Target::RegretAt(ratio, 0)).unwrap();
            prop_assert_eq!(verify(&automaton, &algorithm, Claim::RegretAt(ratio, 0), &budget()), Ok(None));
        }
        if let (Some(ratio), _) = bounds(truth) && let (p, q) = ratio.fraction() && p > q {
            let below = factors(semiring, fraction(2 * p - 1, 2 * q));
            prop_assert_ne!(explicit_game(&n, below, 0), Some(true));
        }
    }
}
