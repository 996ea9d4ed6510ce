//! Given algorithms: their ratios against a listing of all simple paths and cycles, and games
//! against them.

use std::cell::Cell;

use maxplay::lab::{Problem, Textbook};
use maxplay::*;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::brute;
use crate::model::*;
use crate::ratios::{factors, fraction, problems};

fn textbook(problem: Problem, name: &str) -> Algorithm {
    let automaton = problem.algorithm(name.parse().unwrap()).unwrap();
    Algorithm::new(problem.build().unwrap(), &automaton, &budget()).unwrap()
}

fn ratios(problem: Problem, name: &str) -> [String; 2] {
    textbook(problem, name).ratios(&budget()).unwrap().map(|answer| answer.least.to_string())
}

#[test]
fn the_textbook_algorithms_have_their_published_ratios() {
    for (slots, pages) in [(2, 3), (2, 4), (3, 4), (3, 5), (4, 6)] {
        for name in ["lru", "fifo"] {
            assert_eq!(ratios(Problem::Paging { slots, pages }, name)[0], slots.to_string());
        }
        assert_eq!(ratios(Problem::Paging { slots, pages }, "lifo"), ["unbounded"; 2]);
    }
    assert_eq!(ratios(Problem::ListUpdate { items: 3 }, "move-to-front")[0], "3/2");
    assert_eq!(ratios(Problem::ListUpdate { items: 4 }, "mtf")[0], "8/5");
    assert_eq!(ratios(Problem::ListUpdate { items: 3 }, "transpose")[0], "2");
    assert_eq!(ratios(Problem::Servers { servers: 2, points: 4 }, "nearest")[0], "unbounded");
    assert_eq!(ratios(Problem::Migration { size: 3 }, "never-move")[0], "unbounded");
    assert_eq!(ratios(Problem::Migration { size: 3 }, "always-move")[0], "8");
    for (price, day) in [2, 4, 7, 1000].into_iter().flat_map(|b| [1, 2, 4, 9, 1000].map(|d| (b, d)))
    {
        let strict = fraction(day - 1 + price, day.min(price)).to_string();
        let found = ratios(Problem::SkiRental { price }, &format!("buy-on-day-{day}"));
        assert_eq!(found, ["1".into(), strict]);
    }
}

#[test]
fn fifo_ignores_a_hit_and_lru_does_not() {
    let misses = |which| {
        let algorithm = Problem::Paging { slots: 2, pages: 3 }.algorithm(which).unwrap();
        ["bca", "bcb", "cbc"]
            .map(|word| algorithm.value(&algorithm.parse_word(word).unwrap()).unwrap())
    };
    assert_eq!(misses(Textbook::Lru), [2, 1, 2]);
    assert_eq!(misses(Textbook::Fifo), [1, 2, 2]);
    assert_eq!(misses(Textbook::Lifo), [1, 2, 3]);
}

/// The problem with one bit of memory, and one move picked for each state and letter.
fn with_memory(n: &Small, picks: &[usize]) -> Small {
    let (n, size) = (n.trim(), n.accepting.len());
    let row = |(state, letter): (usize, usize)| {
        let (moves, pick) = (n.on(state % size, letter), picks[2 * state + letter]);
        let best = |to| moves.iter().filter(|other| other.1 == to).map(|other| other.0).max();
        let (_, to) = *moves.get(pick / 2 % moves.len().max(1))?;
        Some((state, letter, best(to)?, to + pick % 2 * size))
    };
    Small {
        initial: n.initial.iter().copied().take(1).collect(),
        accepting: n.accepting.repeat(2),
        rows: (0..2 * size).flat_map(|state| [(state, 0), (state, 1)]).filter_map(row).collect(),
    }
}

/// A pair of states, and the two sums on the way there.
type Stop = ((usize, usize), (i64, i64));

/// The worst quotients on simple cycles and on simple accepting paths, where `None` is unbounded.
/// The listing is given up if it takes more than `steps`.
struct Listing<'a> {
    problem: &'a Small,
    algorithm: &'a Small,
    costs: bool,
    worst: [Option<Ratio>; 2],
    steps: usize,
}

impl Listing<'_> {
    fn note(&mut self, which: usize, (hers, his): (i64, i64)) {
        let (above, below) = if self.costs { (-hers, -his) } else { (his, hers) };
        if above > below {
            let quotient = Ratio::new(above.into(), below.into()).ok();
            self.worst[which] = self.worst[which].zip(quotient).map(|(a, b)| a.max(b));
        }
    }

    fn extend(&mut self, path: &mut Vec<Stop>) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        let ((d, q), (hers, his)) = *path.last()?;
        if self.problem.accepting[q] {
            self.note(1, (hers, his));
        }
        for letter in 0..2 {
            for (rival, to) in self.problem.on(q, letter) {
                let (paid, next) = self.algorithm.on(d, letter)[0];
                let (pair, sums) = ((next, to), (hers + paid, his + rival));
                if let Some(&(_, then)) = path.iter().find(|earlier| earlier.0 == pair) {
                    for which in 0..2 {
                        self.note(which, (sums.0 - then.0, sums.1 - then.1));
                    }
                } else {
                    path.push((pair, sums));
                    self.extend(path)?;
                    path.pop();
                }
            }
        }
        Some(())
    }
}

/// Checks the numbers of a worst case by evaluating its words, and returns its two sums.
fn sums_of(worst: &WorstCase, algorithm: &Algorithm) -> (i64, i64) {
    let values = |word: &[LetterId]| {
        (algorithm.automaton().value(word).unwrap(), algorithm.problem().value(word).unwrap())
    };
    match worst {
        WorstCase::Word { word, own: paid, best } => {
            assert_eq!(values(word), (*paid, *best));
            (*paid, *best)
        }
        WorstCase::Loop { prefix, word, suffix, own: paid, rival } => {
            let pumped = |times| values(&[&prefix[..], &word.repeat(times), suffix].concat());
            let (hers, best) = pumped(200);
            assert_eq!(hers, pumped(0).0 + 200 * paid);
            let lead = if algorithm.problem().semiring() == Semiring::MinPlus { -1 } else { 1 };
            assert!(lead * (best - 200 * rival) >= -3 * (prefix.len() + suffix.len()) as i64);
            (*paid, *rival)
        }
        other => panic!("{other:?}"),
    }
}

fn cases() -> impl Strategy<Value = ((Small, Semiring), Vec<usize>)> {
    (problems(), prop::collection::vec(0..24usize, 16))
}

#[test]
fn an_algorithms_ratios_are_its_worst_paths_and_cycles() {
    let (config, compared, refused) = (seeded(500), Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(config.clone()).run(&cases(), |((n, semiring), picks)| {
        let (own, costs) = (with_memory(&n, &picks), semiring == Semiring::MinPlus);
        let (problem, automaton) = (n.build(semiring), own.build(semiring));
        let algorithm = match Algorithm::new(problem.clone(), &automaton, &budget()) {
            Ok(algorithm) => algorithm,
            Err(error) => {
                let refusal =
                    verify(&problem, &automaton, Claim::RegretAt(Ratio::ONE, 0), &budget());
                prop_assert_eq!(error, AlgorithmError::Refused(refusal.unwrap().unwrap()));
                refused.set(refused.get() + 1);
                return Ok(());
            }
        };
        let (trim, worst) = (n.trim(), [Some(Ratio::ONE); 2]);
        let mut listing = Listing { problem: &trim, algorithm: &own, costs, worst, steps: 20_000 };
        let start = |&q: &usize| listing.extend(&mut vec![((own.initial[0], q), (0, 0))]);
        let is_listed = trim.initial.iter().map(start).all(|done| done.is_some());
        for (answer, worst) in algorithm.ratios(&budget()).unwrap().into_iter().zip(listing.worst) {
            prop_assert!(
                !is_listed
                    || answer.least == worst.map_or(LeastRatio::Unbounded, LeastRatio::Exact)
            );
            let sums = answer.worst.as_ref().map(|worst| sums_of(worst, &algorithm));
            let sums = sums.map(|(own, best)| if costs { (own, best) } else { (best, own) });
            match (answer.least, answer.regret, sums) {
                (LeastRatio::Unbounded, _, Some((above, below))) => {
                    prop_assert!(above > 0 && below == 0);
                }
                (LeastRatio::Exact(ratio), Some(Least::Exact(regret)), sums) => {
                    let holds = |r| {
                        verify(&problem, &automaton, Claim::RegretAt(ratio, r), &budget())
                            == Ok(None)
                    };
                    prop_assert!(holds(regret) && (regret == 0 || !holds(regret - 1)));
                    prop_assert_eq!(
                        algorithm.regret_at(ratio, &budget()).least,
                        Least::Exact(regret)
                    );
                    let (above, below) = sums.unwrap_or((1, 1));
                    if ratio == Ratio::ONE {
                        prop_assert_eq!(above - below, regret);
                    } else {
                        prop_assert_eq!(fraction(above, below), ratio);
                    }
                }
                other => prop_assert!(false, "{:?}", other),
            }
        }
        compared.set(compared.get() + u32::from(is_listed));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(2 * compared.get() > config.cases && refused.get() > 5, "{compared:?} {refused:?}");
}

/// Who wins from the start of a round, by the explicit game in which Eve moves in the algorithm.
fn slow_winner(n: &Small, algorithm: &Small, play: &Play, semiring: Semiring) -> Option<Player> {
    let ((hers, his), size) = (factors(semiring, play.game().ratio()), n.accepting.len());
    let (mut state, mut total, mut runs) = (algorithm.initial[0], 0, n.start());
    for letter in play.word().iter().map(|letter| letter.index()) {
        let (weight, to) = algorithm.on(state, letter)[0];
        (state, total, runs) = (to, total + weight, n.step(&runs, letter));
    }
    let rows = n.rows.iter().map(|&(from, a, w, to)| (from, a, w * his, to));
    let own_rows =
        algorithm.rows.iter().map(|&(from, a, w, to)| (from + size, a, w * hers, to + size));
    let both = Small {
        initial: n.initial.clone(),
        accepting: [&n.accepting[..], &algorithm.accepting].concat(),
        rows: rows.chain(own_rows).collect(),
    };
    let leads = runs.into_iter().map(|(q, sum)| (q, sum * his - total * hers)).collect();
    let wins = brute::regret_at(&both, &[state + size], &leads, play.game().bound())?;
    Some(if wins { Player::Eve } else { Player::Adam })
}

#[test]
fn a_game_against_an_algorithm_has_true_hints_and_ends_as_announced() {
    let (confirmed, terms) = (Cell::new(0), (0..3i64, 1..3i64, 0..4i64));
    let inputs = (cases(), terms, prop::collection::vec(0..2usize, 0..4));
    let outcome = TestRunner::new(seeded(150)).run(
        &inputs,
        |(((n, semiring), picks), (more, q, bound), opening)| {
            let (own, trim) = (with_memory(&n, &picks), n.trim());
            let Ok(algorithm) = Algorithm::new(n.build(semiring), &own.build(semiring), &budget())
            else {
                return Ok(());
            };
            let game =
                Game::against(algorithm.clone(), bound).unwrap().at_ratio(fraction(q + more, q));
            let (mut play, mut advisor) = (Play::new(game.unwrap()), Advisor::default());
            let (mut opening, mut announced) = (opening.into_iter(), None);
            loop {
                let advice = advisor.advise(&play, &budget()).unwrap();
                let (Some(best), moves) = (advice.best, play.legal_moves()) else { break };
                let pick = (play.turn() == Some(Player::Adam)).then(|| opening.next()).flatten();
                prop_assert!(moves.len() == 1 || play.turn() == Some(Player::Adam));
                if pick.is_some()
                    && let Some(truth) = slow_winner(&trim, &own, &play, semiring)
                {
                    prop_assert_eq!(advice.winner, Some(truth));
                    confirmed.set(confirmed.get() + 1);
                }
                announced = if pick.is_some() { None } else { announced.or(advice.winner) };
                play.push(pick.map_or(best, |at| moves[at % moves.len()])).unwrap();
                prop_assert!(play.moves().len() < 2000);
            }
            prop_assert!(announced.is_none() || play.winner() == announced);
            if play.moves().last() == Some(&Move::Stop) {
                prop_assert_eq!(Some(play.total()), algorithm.automaton().value(&play.word()));
            }
            let again: Play = play.to_ron().unwrap().parse().unwrap();
            prop_assert!(again.game().algorithm().is_some());
            prop_assert_eq!((again.total(), again.winner()), (play.total(), play.winner()));
            Ok(())
        },
    );
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(confirmed.get() > 50, "{confirmed:?}");
}

#[test]
fn initial_and_final_weights_and_decimals_count() {
    let problem = r#"Automaton(semiring: MinPlus, initial: {"x": 1.5, "y": 0.5}, accepting: {"x": 0, "y": 2},
        transitions: [("x", "a", 1, "x"), ("y", "a", 1, "y")])"#;
    let own = r#"Automaton(semiring: MinPlus, initial: {"p": 0.50}, accepting: {"p": 2, "q": 2},
        transitions: [("p", "a", 1, "q"), ("q", "a", 1, "p")])"#;
    let problem: Automaton = problem.parse().unwrap();
    let algorithm = Algorithm::new(problem, &own.parse().unwrap(), &budget()).unwrap();
    assert_eq!(algorithm.automaton().states().len(), 2);
    let [competitive, strict] = algorithm.ratios(&budget()).unwrap();
    assert_eq!(
        (competitive.least.exact(), competitive.regret),
        (Some(Ratio::ONE), Some(Least::Exact(10)))
    );
    assert_eq!(strict.worst, Some(WorstCase::Word { word: vec![], own: 25, best: 15 }));
    for (bound, winner) in [(9, Player::Adam), (10, Player::Eve)] {
        let play = Play::new(Game::against(algorithm.clone(), bound).unwrap());
        assert_eq!(Advisor::default().advise(&play, &budget()).unwrap().winner, Some(winner));
    }
}
