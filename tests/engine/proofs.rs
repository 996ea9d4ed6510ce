//! Every verdict has a proof that passes, and no proof of a false claim does.

use maxplay::{
    Automaton, AutomatonBuilder, Budget, Claim, Determinization, Game, GameKind, Least, Proof,
    ProofError, Ratio, Semiring, Subject, Target, decide_credit, decide_delay, decide_regret_at,
    determinize, gallery, least_credits, least_delay, verify,
};
use proptest::prelude::*;

use crate::model::{LETTERS, Small, budget, seeded, small, small_arena};

/// A game on a small automaton, with all that a file can add to one.
#[derive(Clone, Debug)]
struct Case {
    n: Small,
    kind: GameKind,
    ratio: Ratio,
    semiring: Semiring,
    places: u32,
    /// Initial and final weights by state, or none.
    ends: [Vec<i64>; 2],
}

fn cases() -> impl Strategy<Value = Case> {
    let ends = || prop_oneof![2 => Just(Vec::new()), 1 => prop::collection::vec(-2..=2i64, 5)];
    let games = [(GameKind::Joker, "1"), (GameKind::Delay, "1")].into_iter();
    let games = games.chain(["1", "1", "5/4", "2"].map(|ratio| (GameKind::Regret, ratio)));
    let parts = (small(5, 3), prop::sample::select(games.collect::<Vec<_>>()), any::<[bool; 3]>());
    (parts, [ends(), ends()]).prop_map(|((mut n, (kind, ratio), [costs, decimal, total]), ends)| {
        // Where every state accepts and reads every letter, Adam has to win by the numbers.
        for state in (0..n.accepting.len()).filter(|_| total) {
            n.accepting[state] = true;
            let missing: Vec<_> = (0..2).filter(|&a| n.on(state, a).is_empty()).collect();
            n.rows.extend(missing.into_iter().map(|a| (state, a, -1, state)));
        }
        let semiring = if costs { Semiring::MinPlus } else { Semiring::MaxPlus };
        Case { n, kind, ratio: ratio.parse().unwrap(), semiring, places: decimal.into(), ends }
    })
}

impl Case {
    fn automaton(&self) -> Automaton {
        self.builder().build().unwrap()
    }

    fn builder(&self) -> AutomatonBuilder {
        let weight = |w: i64| if self.ratio == Ratio::ONE { w } else { w.abs() };
        let end =
            |side: usize, state: usize| weight(self.ends[side].get(state).copied().unwrap_or(0));
        let mut builder = AutomatonBuilder::new(self.semiring);
        builder.decimal_places(self.places);
        for &(from, letter, w, to) in &self.n.rows {
            builder.transition(&from.to_string(), LETTERS[letter], weight(w), &to.to_string());
        }
        for state in (0..self.n.accepting.len()).filter(|&state| self.n.accepting[state]) {
            builder.accepting_with(&state.to_string(), end(1, state));
        }
        for &state in &self.n.initial {
            builder.initial_with(&state.to_string(), end(0, state));
        }
        builder
    }

    fn game(&self, bound: i64) -> Game {
        Game::new(self.automaton(), self.kind, bound).unwrap().at_ratio(self.ratio).unwrap()
    }

    fn eve_wins(&self, bound: i64) -> Option<bool> {
        let (automaton, budget) = (self.automaton(), budget().with_max_states(1000));
        match self.kind {
            GameKind::Joker => decide_credit(&automaton, bound, &budget).ok(),
            GameKind::Delay => decide_delay(&automaton, bound, &budget).ok(),
            _ => decide_regret_at(&automaton, self.ratio, bound, &budget).ok(),
        }
    }

    /// A bound as a file has it.
    fn spelt(&self, bound: i64) -> String {
        format!("\"{bound}/{}\"", self.ratio.fraction().1 * 10i64.pow(self.places))
    }
}

fn proof_of(game: &Game) -> String {
    Proof::of_winner(game, &budget()).unwrap().to_ron().unwrap()
}

pub fn passes(subject: &Subject, text: &str) -> bool {
    match Proof::check(subject, text, &budget()) {
        Ok(_) => true,
        Err(ProofError::Flawed(_) | ProofError::Unreadable(_)) => false,
        Err(other) => panic!("{other}"),
    }
}

fn with_bound(text: &str, bound: &str) -> String {
    let (before, after) = text.split_once("bound: ").unwrap();
    format!("{before}bound: {bound},{}", after.split_once(',').unwrap().1)
}

pub type Edit = (usize, i64, u8);

pub fn forgeries() -> impl Strategy<Value = Vec<Vec<Edit>>> {
    prop::collection::vec(prop::collection::vec((any::<usize>(), -2..=2i64, 0..8u8), 0..4), 30)
}

/// Changes numbers, names, moves and arrows, and leaves the claim as it is.
pub fn forged(text: &str, edits: &[Edit]) -> String {
    let (claim, evidence) = text.split_at(
        text.find("start: ").or(text.find("table: ")).or(text.find("initial: ")).unwrap(),
    );
    let mut evidence = evidence.to_owned();
    for &(place, by, kind) in edits {
        let swaps =
            [("then", "restart"), ("restart", "then"), ("\"a\"", "\"b\""), ("\"b\"", "\"a\"")];
        if let Some(&(old, new)) = swaps.get(usize::from(kind)) {
            let places: Vec<_> = evidence.match_indices(old).map(|(at, _)| at).collect();
            if let Some(&at) = places.get(place % places.len().max(1)) {
                evidence.replace_range(at..at + old.len(), new);
            }
            continue;
        }
        let digits = evidence.match_indices(|c: char| c.is_ascii_digit());
        let digits: Vec<_> =
            digits.map(|(at, _)| at).filter(|&at| !evidence[..at].ends_with("step: ")).collect();
        let Some(&at) = digits.get(place % digits.len().max(1)) else { continue };
        if kind == 4 && evidence[at + 1..].starts_with(", ") {
            evidence.replace_range(at..at + 3, "");
        } else {
            let digit = (evidence[at..=at].parse::<i64>().unwrap() + by).rem_euclid(10);
            evidence.replace_range(at..=at, &digit.to_string());
        }
    }
    format!("{claim}{evidence}")
}

fn pieces() -> impl Strategy<Value = String> {
    let letter = prop::sample::select(vec!["\"a\"".to_owned(), "\"b\"".to_owned()]);
    let part = letter.prop_recursive(2, 6, 3, |inner| {
        prop::collection::vec(inner, 1..=3).prop_map(|word| format!("Limit([{}])", word.join(", ")))
    });
    let repeated = prop::collection::vec(part.clone(), 1..=3)
        .prop_map(|word| format!("Loop([{}])", word.join(", ")));
    prop::collection::vec(prop_oneof![part, repeated], 1..=4).prop_map(|word| word.join(", "))
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn a_verdict_has_a_proof_that_passes_with_no_other_winner(case in cases(), bound in 0..6i64, edits in forgeries()) {
        let Some(eve_wins) = case.eve_wins(bound) else { return Ok(()) };
        let (game, winner) = (case.game(bound), if eve_wins { "Eve wins" } else { "Adam wins" });
        let text = proof_of(&game);
        let claims = Proof::check(game.subject(), &text, &budget()).unwrap().claims();
        prop_assert!(claims.len() == 1 && claims[0].contains(winner), "{:?}", claims);

        let others: Vec<_> = if eve_wins { (0..bound).rev().collect() } else { (bound..bound + 12).collect() };
        if let Some(other) = others.into_iter().find(|&other| case.eve_wins(other) == Some(!eve_wins)) {
            let false_claim = with_bound(&text, &case.spelt(other));
            prop_assert!(!passes(game.subject(), &false_claim));
            prop_assert!(eve_wins || !passes(game.subject(), &with_bound(&text, "Every")));
            for edits in &edits {
                let forgery = forged(&false_claim, edits);
                prop_assert!(!passes(game.subject(), &forgery), "{}", forgery);
            }
        }
    }

    #[test]
    fn a_proof_fails_on_an_automaton_for_which_it_is_false(
        case in cases(),
        bound in 0..4i64,
        changes in prop::collection::vec((any::<usize>(), -3..=3i64, 0..5u8), 12),
    ) {
        let Some(eve_wins) = case.eve_wins(bound) else { return Ok(()) };
        let text = proof_of(&case.game(bound));
        for (place, weight, kind) in changes {
            let (mut other, size) = (case.clone(), case.n.accepting.len());
            let (row, state) = (place % case.n.rows.len(), place / 64 % size);
            match kind {
                0 => other.n.rows[row].2 = weight,
                1 => _ = other.n.rows.remove(row),
                2 => other.n.rows.push((state, place % 2, weight, place / 1024 % size)),
                3 => other.n.accepting[state] ^= true,
                _ => other.n.initial.push(state),
            }
            if other.eve_wins(bound) == Some(!eve_wins) {
                prop_assert!(!passes(other.game(bound).subject(), &text), "{:?}\n{}", other, text);
            }
        }
    }

    #[test]
    fn a_proof_outlives_a_new_order_and_a_useless_state(mut case in cases()) {
        let text = match Proof::of_least_bound(&case.game(0), &budget().with_max_states(1000)) {
            Err(ProofError::Exhausted(_)) => return Ok(()),
            proof => proof.unwrap().to_ron().unwrap(),
        };
        case.n.rows.reverse();
        let mut builder = case.builder();
        builder.transition("0", "a", 7, "dead end").initial("dead end");
        let other = Subject::from(builder.build().unwrap());
        prop_assert!(passes(&other, &text), "{:?}\n{}", Proof::check(&other, &text, &budget()), text);
    }

    #[test]
    fn the_least_credit_of_an_arena_is_proved_and_no_other(arena in small_arena(6, 4), edits in forgeries()) {
        let arena = arena.build(1);
        let least = least_credits(&arena, &budget()).unwrap()[arena.start().index()];
        let game = |credit| Game::new(arena.clone(), GameKind::Energy, credit).unwrap();
        let text = Proof::of_least_bound(&game(0), &budget()).unwrap().to_ron().unwrap();
        let claims = Proof::check(game(0).subject(), &text, &budget()).unwrap().claims();
        let bound = least.map_or("every c.".into(), |c| format!("c = {c}."));
        prop_assert!(claims[0].ends_with(&bound));
        prop_assert_eq!(claims.len(), 1 + usize::from(least > Some(0)));
        for (credit, wrong) in least.filter(|&c| c > 0).into_iter().flat_map(|c| [(c, c - 1), (c - 1, c)]) {
            let false_claim = with_bound(&proof_of(&game(credit)), &wrong.to_string());
            for edits in &edits {
                prop_assert!(!passes(game(0).subject(), &forged(&false_claim, edits)));
            }
        }
    }

    #[test]
    fn no_word_refutes_a_determinizable_automaton(n in small(4, 2), words in prop::collection::vec(pieces(), 40)) {
        let automaton = n.automaton();
        prop_assume!(least_delay(&automaton, Some(6), &budget()).least.exact().is_some());
        let subject = automaton.into();
        for word in words {
            prop_assert!(!passes(&subject, &refutation(&word)), "{}", word);
        }
    }
}

fn refutation(word: &str) -> String {
    format!("Proof(version: 1, claims: [NotDeterminizable(word: [{word}])])")
}

pub fn flaw(subject: &Subject, text: &str) -> String {
    match Proof::check(subject, text, &budget()) {
        Err(ProofError::Flawed(flaw)) => flaw.to_string(),
        other => panic!("{other:?}"),
    }
}

fn strategy(terms: &str, steps: &str) -> String {
    format!("Proof(version: 1, claims: [AdamWins({terms}, start: [0], steps: [{steps}])])")
}

pub fn parsed(text: &str) -> Subject {
    maxplay::read(text.as_bytes()).unwrap().0
}

#[test]
fn a_loop_that_loses_to_one_run_proves_nothing_beside_an_ending_on_another() {
    let steps = r#"
        (step: 0, eve: "rent", runs: [("rent", 0)], play: Letter("s"), then: [1, 2]),
        (step: 1, eve: "own", runs: [("rent", "9/4")], play: Stop),
        (step: 2, eve: "rent", runs: [("rent", "-3/4"), ("own", -6)], play: Letter("s"), then: [3, 2]),
        (step: 3, eve: "own", runs: [("rent", "3/2")], play: Stop)"#;
    let text = strategy(r#"game: Regret, ratio: "7/4", bound: 0"#, steps);
    let flaw = flaw(&gallery::subject("ski-rental").unwrap(), &text);
    assert!(flaw.starts_with("claim 1, step 2: the arrow to step 2 leaves a run"), "{flaw}");
}

#[test]
fn a_circle_needs_a_surplus_and_no_reset() {
    let arena = parsed(
        r#"Arena(eve: [], adam: ["v"], start: "v", edges: [("v", 0, "v")], resets: [("v", -1, "v")])"#,
    );
    let with = |arrows: &str| {
        let step = format!("(step: 0, vertex: \"v\", spent: 0, play: Edge, {arrows})");
        flaw(&arena, &strategy("game: Energy, bound: 1", &step))
    };
    assert!(with("then: [0]").contains("lose nothing"));
    assert!(with("restart: [0]").contains("on a circle"));
    assert!(with("then: []").contains("follows no edge"));
    assert!(with("then: [1]").contains("there is no step 1"));
}

#[test]
fn at_a_ratio_eves_own_run_has_no_known_lead() {
    // Eve pays 10 for the a, so at ratio 2 she can afford a wrong guess that costs 1.
    let subject = parsed(
        r#"Automaton(semiring: MinPlus, initial: ["i"], accepting: ["f"], transitions: [("i", "a", 10, "p"),
        ("p", "a", 0, "l"), ("p", "a", 0, "r"), ("l", "a", 0, "f"), ("l", "b", 1, "f"), ("r", "a", 1, "f"), ("r", "b", 0, "f")])"#,
    );
    let steps = r#"
        (step: 0, eve: "i", runs: [("i", 0)], play: Letter("a"), then: [1]),
        (step: 1, eve: "p", runs: [("p", -10)], play: Letter("a"), restart: [2, 3]),
        (step: 2, eve: "l", runs: [("r", 0)], play: Letter("b"), then: [4]),
        (step: 3, eve: "r", runs: [("l", 0)], play: Letter("a"), then: [4]),
        (step: 4, eve: "f", runs: [("f", 1)], play: Stop)"#;
    assert!(passes(&subject, &strategy("game: Regret, bound: 0", steps)));
    assert!(
        flaw(&subject, &strategy("game: Regret, ratio: 2, bound: 0", steps)).contains("at a ratio")
    );
}

#[test]
fn a_deterministic_cycle_of_two_states_is_not_refuted() {
    let subject = parsed(
        r#"Automaton(initial: ["p"], accepting: ["f"], transitions: [
        ("p", "a", 0, "q"), ("q", "a", 0, "p"), ("p", "b", 1, "p"), ("q", "b", 0, "q"), ("p", "c", 0, "f"), ("q", "d", 0, "f")])"#,
    );
    assert!(
        flaw(&subject, &refutation(r#"Limit(["a"]), Loop(["b"]), "d""#))
            .contains("does not accept")
    );
    assert!(
        flaw(&subject, &refutation(r#"Loop(["a"]), Loop(["b"]), "d""#)).contains("does not accept")
    );
}

#[test]
fn nested_loops_are_refuted_by_a_limit_letter() {
    for text in
        [include_str!("../faults/nested-ending.ron"), include_str!("../faults/nested-loop.ron")]
    {
        let automaton: Automaton = text.parse().unwrap();
        let answer = least_delay(&automaton, None, &budget());
        assert!(
            answer.least == Least::Unbounded
                && answer.witness.is_none()
                && answer.limit_witness.is_some()
        );
        let game = Game::new(automaton, GameKind::Delay, 0).unwrap();
        let text = Proof::of_least_bound(&game, &budget()).unwrap().to_ron().unwrap();
        assert!(text.contains("Limit(") && passes(game.subject(), &text), "{text}");
    }
}

#[test]
fn small_automata_that_need_a_limit_are_settled_within_a_small_budget() {
    for seed in [6249, 8171, 9953, 11676, 12135, 13914, 14900] {
        let mut shape = maxplay::lab::Shape::default();
        (shape.states, shape.max_weight, shape.all_accepting) = ((2, 4), 3, seed % 2 == 1);
        shape.unsigned = (seed % 3 == 0).then_some(Semiring::MinPlus);
        let answer =
            least_delay(&shape.generate(seed).unwrap(), None, &budget().with_max_states(1000));
        assert_eq!(answer.least, Least::Unbounded, "seed {seed}");
    }
}

#[test]
fn a_run_may_branch_off_from_eves_own() {
    let game =
        Game::new(parsed(include_str!("../faults/own-run.ron")), GameKind::Regret, 0).unwrap();
    let text = Proof::of_least_bound(&game, &budget()).unwrap().to_ron().unwrap();
    assert!(
        text.contains("bound: Every")
            && text.contains("restart: ")
            && passes(game.subject(), &text)
    );
}

#[test]
fn the_gallery_is_proved() {
    for name in gallery::names() {
        let kinds = [GameKind::Joker, GameKind::Regret, GameKind::Delay, GameKind::Energy];
        for game in
            kinds.into_iter().flat_map(|kind| Game::new(gallery::subject(name).unwrap(), kind, 0))
        {
            let text = Proof::of_least_bound(&game, &budget()).unwrap().to_ron().unwrap();
            assert!(passes(game.subject(), &text), "{name}: {text}");
        }
    }
}

/// One part of an automaton that no accepted word uses: its kind, a state, a letter and a weight.
type Junk = (u8, usize, &'static str, i64);

fn junk() -> impl Strategy<Value = Vec<Junk>> {
    let letter = prop::sample::select(vec!["a", "b", "c", "$", "^", "long"]);
    prop::collection::vec((0..6u8, any::<usize>(), letter, -3..=3i64), 1..5)
}

fn with_junk(automaton: &Automaton, junk: &[Junk]) -> Automaton {
    let mut builder = AutomatonBuilder::new(automaton.semiring());
    builder.decimal_places(automaton.decimal_places());
    builder.state("unreached");
    for letter in automaton.letters() {
        builder.letter(automaton.letter_name(letter));
    }
    let names: Vec<_> = automaton.states().map(|state| automaton.state_name(state)).collect();
    for (state, name) in automaton.states().zip(&names) {
        builder.state(name);
        if let Some(weight) = automaton.initial_weight(state) {
            builder.initial_with(name, weight);
        }
        if let Some(weight) = automaton.final_weight(state) {
            builder.accepting_with(name, weight);
        }
    }
    for t in automaton.transitions() {
        let letter = automaton.letter_name(t.letter);
        builder.transition(names[t.from.index()], letter, t.weight, names[t.to.index()]);
    }
    for &(kind, place, letter, weight) in junk {
        let state = names.get(place % names.len().max(1)).copied().unwrap_or("dead end");
        match kind {
            0 => builder.accepting_with("unreached", weight),
            1 => builder.initial_with("dead end", weight),
            2 => builder.transition(state, letter, weight, "dead end"),
            3 => builder.transition("unreached", letter, weight, state),
            4 => builder.transition("unreached", letter, weight, "unreached"),
            _ => builder.transition("dead end", letter, weight, "dead end"),
        };
    }
    builder.build().unwrap()
}

/// Ends each word on a letter `$`, as earlier releases did for final weights.
fn with_dollar(automaton: &Automaton) -> Automaton {
    let mut builder = AutomatonBuilder::new(automaton.semiring());
    builder.decimal_places(automaton.decimal_places()).accepting("the end");
    let name = |state| automaton.state_name(state);
    for state in automaton.states() {
        if let Some(weight) = automaton.initial_weight(state) {
            builder.initial_with(name(state), weight);
        }
        if let Some(weight) = automaton.final_weight(state) {
            builder.transition(name(state), "$", weight, "the end");
        }
    }
    for t in automaton.transitions() {
        builder.transition(name(t.from), automaton.letter_name(t.letter), t.weight, name(t.to));
    }
    builder.build().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn useless_parts_change_no_answer(case in cases(), bound in 0..4i64, first in junk(), second in junk()) {
        let budget = budget().with_max_states(1000);
        let plain = case.automaton();
        let cluttered = with_junk(&plain, &first);
        let game = case.game(bound);
        let cluttered_game =
            Game::new(cluttered.clone(), case.kind, bound).unwrap().at_ratio(case.ratio).unwrap();

        let (Ok(proof), Ok(other)) =
            (Proof::of_least_bound(&game, &budget), Proof::of_least_bound(&cluttered_game, &budget))
        else {
            return Ok(());
        };
        prop_assert_eq!(proof.claims(), other.claims());
        for text in [proof.to_ron().unwrap(), other.to_ron().unwrap()] {
            prop_assert!(passes(game.subject(), &text) && passes(cluttered_game.subject(), &text));
            if text.contains("bound: ") {
                let text = with_bound(&text, &case.spelt(bound));
                prop_assert_eq!(passes(game.subject(), &text), passes(cluttered_game.subject(), &text));
            }
        }

        let claims = [Claim::Exact, Claim::Delay(bound), Claim::Regret(bound), Claim::RegretAt(case.ratio, bound)];
        for target in [Target::Exact, Target::Regret(bound + 2)] {
            let Ok(Determinization::Found(found)) = determinize(&plain, target, &budget) else { continue };
            for found in [with_dollar(&found), *found] {
                for claim in claims {
                    let answer = verify(&plain, &found, claim, &budget);
                    prop_assert_eq!(&answer, &verify(&cluttered, &found, claim, &budget));
                    prop_assert_eq!(&answer, &verify(&plain, &with_junk(&found, &second), claim, &budget));
                }
            }
        }
    }
}

#[test]
fn a_regret_that_takes_a_long_word_is_checked_exactly() {
    let automaton = maxplay::lab::Family::Quadratic.build(150).unwrap();
    let game = Game::new(automaton, GameKind::Regret, 150 * 150).unwrap();
    let text = Proof::of_winner(&game, &Budget::default()).unwrap().to_ron().unwrap();
    assert!(Proof::check(game.subject(), &text, &Budget::default()).is_ok());
    let too_low = with_bound(&text, &(150 * 150 - 1).to_string());
    let refused = Proof::check(game.subject(), &too_low, &Budget::default());
    assert!(matches!(refused, Err(ProofError::Flawed(_))));
}
