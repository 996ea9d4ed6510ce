//! Each family and construction against the statement of the paper that it stands for.

use std::collections::{BTreeSet, HashMap};

use maxplay::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{Folder, in_project, run};

fn made(line: &str) -> Automaton {
    run(&format!("maxplay {line}")).ok().parse().unwrap()
}

fn delay(automaton: &Automaton) -> Least {
    least_delay(automaton, None, &Budget::default()).least
}

#[test]
fn the_families_have_the_bounds_of_the_paper() {
    for k in [0, 1, 2, 7, 500_000_000] {
        assert_eq!(delay(&made(&format!("gen late-choice {k}"))), Least::Exact(k));
        assert_eq!(delay(&made(&format!("gen early-accept {k}"))), Least::Exact(2 * k));
    }
    for n in 1..=6 {
        assert_eq!(delay(&made(&format!("gen j-pair {n}"))), Least::Exact((1 << n) - 1));
    }
    for k in 1..=16 {
        assert_eq!(
            least_regret(&made(&format!("gen quadratic {k}")), &Budget::default()).least,
            Least::Exact(k * k)
        );
    }
}

#[test]
fn the_gallery_holds_what_gen_writes() {
    for (file, family) in [
        ("figure-1", "late-choice 3"),
        ("figure-2", "early-accept 2"),
        ("j-pair", "j-pair 2"),
        ("quadratic", "quadratic 2"),
    ] {
        let shipped = std::fs::read_to_string(in_project(&format!("automata/{file}.ron"))).unwrap();
        assert_eq!(shipped, run(&format!("maxplay gen {family}")).ok());
    }
}

#[test]
fn a_seed_gives_the_same_file_in_every_release() {
    assert_eq!(run("maxplay gen random --seed 7").ok(), include_str!("../saved/random-7.ron"));
    assert_ne!(
        made("gen random --seed 8").transitions().collect::<Vec<_>>(),
        made("gen random --seed 7").transitions().collect::<Vec<_>>()
    );
}

#[test]
fn the_commands_chain_along_the_papers_route() {
    let route = |k| {
        run(&format!("maxplay construct delay figure-2 -k {k} | maxplay construct subset - | maxplay decide - --regret 0 --branches 0")).code
    };
    assert_eq!((route(3), route(4)), (1, 0));
    let scaled = |name| {
        run(&format!("maxplay construct scale {name} -k 3 | maxplay decide - --delay 3")).code
    };
    assert_eq!((scaled("figure-3"), scaled("left-behind")), (0, 1));
    assert_eq!(
        run("maxplay construct trim figure-1 | maxplay solve - --delay").says("Delay: 3").err,
        ""
    );
}

#[test]
fn the_examples_of_the_reductions_come_out_as_they_say() {
    run(&format!(
        "maxplay construct countdown '{}' | maxplay decide - --regret 1",
        in_project("assets/examples/countdown.ron")
    ))
    .exits(0);
    run(&format!(
        "maxplay construct transducer '{}' | maxplay decide - --delay 0",
        in_project("assets/examples/transducer.ron")
    ))
    .exits(1);
}

#[test]
fn exact_refuses_what_is_not_close() {
    let counts_a = r#"(initial: [0], accepting: [0], transitions: [(0, a, 1, 0), (0, b, 0, 0)])"#;
    let folder = Folder::new();
    folder
        .write("d.ron", counts_a)
        .run("maxplay construct exact max-count d.ron")
        .exits(1)
        .says("not close");
    folder.run("maxplay construct exact figure-3 d.ron").exits(1).says("accepts");
    let drifting = folder
        .write("n.ron", counts_a.replace("1, 0)", "2, 0)"))
        .run("maxplay construct exact n.ron d.ron | maxplay verify n.ron -");
    drifting.exits(0);
}

fn counter_wins(moves: &[(u8, i64, u8)], state: u8, left: i64) -> bool {
    let outcomes = |duration| moves.iter().filter(move |m| (m.0, m.1) == (state, duration));
    let wins_with = |duration| {
        outcomes(duration).next().is_some()
            && outcomes(duration).all(|m| counter_wins(moves, m.2, left - duration))
    };
    left == 0 || (1..=left).any(wins_with)
}

/// A game on the states that Eve's outputs keep, and those that any outputs would.
fn is_uniformizable(rows: &[(u8, u8, u8, u8)], accepting: &[u8]) -> bool {
    type Position = (BTreeSet<u8>, BTreeSet<u8>);
    let step = |from: &BTreeSet<u8>, input, output: Option<u8>| {
        rows.iter()
            .filter(|r| from.contains(&r.0) && r.1 == input && output.is_none_or(|o| o == r.2))
            .map(|r| r.3)
            .collect()
    };
    let subsets =
        || (0..8u8).map(|bits| (0..3).filter(|q| bits >> q & 1 == 1).collect::<BTreeSet<u8>>());
    let accepts = |set: &BTreeSet<u8>| accepting.iter().any(|q| set.contains(q));
    let mut safe: BTreeSet<Position> =
        subsets().flat_map(|kept| subsets().map(move |all| (kept.clone(), all))).collect();
    loop {
        let before = safe.clone();
        safe.retain(|(kept, all)| {
            let answered = |input| {
                (0..2).any(|output| {
                    before.contains(&(step(kept, input, Some(output)), step(all, input, None)))
                })
            };
            (accepts(kept) || !accepts(all)) && (0..2).all(answered)
        });
        if safe == before {
            return safe.contains(&([0].into(), [0].into()));
        }
    }
}

/// Eve wins a cycle that has a reset or does not lose.
fn wins_first_cycle(
    arena: &Arena,
    path: &mut Vec<(StateId, Edge)>,
    at: StateId,
    effort: &mut u32,
) -> Option<bool> {
    *effort = effort.checked_sub(1)?;
    if let Some(start) = path.iter().position(|&(vertex, _)| vertex == at) {
        let cycle = path[start..].iter().map(|(_, edge)| edge);
        return Some(
            cycle.clone().any(|edge| edge.reset) || cycle.map(|edge| edge.weight).sum::<i64>() >= 0,
        );
    }
    let hers = arena.owner(at) == Player::Eve;
    for &edge in arena.edges(at) {
        path.push((at, edge));
        let wins = wins_first_cycle(arena, path, edge.to, effort)?;
        path.pop();
        if wins == hers {
            return Some(hers);
        }
    }
    Some(!hers)
}

/// The paper's safety game, with the energy capped by `min`.
fn wins_safety_game(arena: &Arena, credit: i64) -> bool {
    let heaviest =
        arena.vertices().flat_map(|v| arena.edges(v)).map(|edge| edge.weight.abs()).max().unwrap();
    let cap = (arena.vertices().len() as i64 * heaviest).max(credit);
    let mut safe: HashMap<StateId, Vec<bool>> =
        arena.vertices().map(|vertex| (vertex, vec![true; cap as usize + 1])).collect();
    loop {
        let before = safe.clone();
        for (&vertex, levels) in &mut safe {
            for (energy, level) in (0..).zip(levels) {
                let after = |edge: &Edge| {
                    usize::try_from(
                        (if edge.reset { credit } else { energy } + edge.weight).min(cap),
                    )
                };
                let mut next = arena
                    .edges(vertex)
                    .iter()
                    .map(|edge| after(edge).is_ok_and(|energy| before[&edge.to][energy]));
                *level = if arena.owner(vertex) == Player::Eve {
                    next.any(|safe| safe)
                } else {
                    next.all(|safe| safe)
                };
            }
        }
        if safe == before {
            return safe[&arena.start()][credit as usize];
        }
    }
}

#[test]
fn the_explicit_arenas_have_the_solvers_winners() {
    let mut small_ones = 0;
    for seed in 0..120 {
        let folder = Folder::new();
        let automaton: Automaton = folder
            .run(&format!(
                "maxplay gen random --seed {seed} --states 2-3 --max-weight 1 | tee n.ron"
            ))
            .ok()
            .parse()
            .unwrap();
        let budget = Budget::default();
        for (kind, least) in [
            ("joker-arena", joker_credit(&automaton, &budget).least),
            ("regret-arena", least_regret(&automaton, &budget).least),
        ] {
            let built = folder.run(&format!("maxplay construct {kind} n.ron --max-states 5000"));
            if built.code != 0 {
                assert_eq!((kind, least), ("regret-arena", Least::Unbounded), "{built:?}");
                continue;
            }
            let arena: Arena = built.out.parse().unwrap();
            assert_eq!(
                least_credits(&arena, &budget).unwrap()[arena.start().index()],
                least.exact(),
                "{kind} {seed}"
            );
            let first_cycle =
                wins_first_cycle(&arena, &mut Vec::new(), arena.start(), &mut 200_000);
            if let Some(wins) = first_cycle.filter(|_| arena.vertices().len() <= 30) {
                assert_eq!(wins, least != Least::Unbounded, "{kind} {seed}");
                for credit in 0..3 {
                    assert_eq!(
                        wins_safety_game(&arena, credit),
                        least.exact().is_some_and(|least| least <= credit),
                        "{kind} {seed}"
                    );
                }
                small_ones += 1;
            }
        }
    }
    assert!(small_ones > 80, "{small_ones}");
}

#[test]
fn a_close_determinizer_yields_an_exact_one_and_the_bounded_construction_agrees() {
    let (mut close_ones, mut too_small) = (0, 0);
    for seed in 0..150 {
        let folder = Folder::new();
        if folder.run(&format!("maxplay gen random --seed {seed} --states 3 -o n.ron && maxplay determinize n.ron --regret 6 -o close.ron")).code != 0 {
            continue;
        }
        folder.run("maxplay construct exact n.ron close.ron | maxplay verify n.ron -").exits(0);
        close_ones += folder.run("maxplay verify n.ron close.ron").code;
        // A run of regret at most 6 is never more than 6 + 2·2·3 from a best one, on either side.
        let smallest = "maxplay determinize - --minimize | grep -v name:";
        let bounded =
            folder.run(&format!("maxplay construct bounded n.ron --bound 36 | {smallest}")).ok();
        assert_eq!(
            bounded.lines().count(),
            folder.run(&format!("cat n.ron | {smallest}")).ok().lines().count()
        );
        match folder.run("maxplay construct bounded n.ron --bound 0 -o b.ron") {
            built if built.code == 0 => _ = folder.run("maxplay verify n.ron b.ron").exits(0),
            refused => {
                refused.exits(1).says("not 0-bounded");
                too_small += i32::from(!folder.has("b.ron"));
            }
        }
    }
    assert!(close_ones >= 5 && too_small >= 5, "{close_ones} {too_small}");
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(2017), failure_persistence: None, ..Config::default() })]

    #[test]
    fn regret_is_at_most_1_exactly_when_counter_wins(target in 1..12i64, mut moves in prop::collection::vec((0..3u8, 1..5i64, 0..3u8), 1..8)) {
        moves[0].0 = 0;
        let folder = Folder::new();
        folder.write("game.ron", format!("Countdown(target: {target}, start: 0, moves: {moves:?})"));
        let automaton = folder.run("maxplay construct countdown game.ron").ok().parse().unwrap();
        prop_assert_eq!(decide_regret(&automaton, 1, &Budget::default()), Ok(counter_wins(&moves, 0, target)));
    }

    #[test]
    fn delay_is_0_exactly_when_there_is_a_uniformizer(
        rows in prop::collection::vec((0..3u8, 0..2u8, 0..2u8, 0..3u8), 3..10), accepting in prop::collection::vec(0..3u8, 1..3),
    ) {
        let folder = Folder::new();
        folder.write("t.ron", format!("Transducer(initial: [0], accepting: {accepting:?}, transitions: {rows:?})"));
        let automaton = folder.run("maxplay construct transducer t.ron").ok().parse().unwrap();
        prop_assert_eq!(decide_delay(&automaton, 0, &Budget::default()), Ok(is_uniformizable(&rows, &accepting)));
    }
}
