//! Every settled ratio has a proof that passes, and no proof of a false ratio does.

use maxplay::{
    Algorithm, Automaton, AutomatonBuilder, Budget, LeastRatio, Proof, ProofError, Ratio,
    RatioAnswer, Semiring, Subject, Target, competitive_ratio, strict_ratio,
};
use proptest::prelude::*;

use crate::model::{LETTERS, Small, budget, determinizer, seeded, small};
use crate::proofs::{flaw, forged, forgeries, parsed, passes};

#[derive(Clone, Debug)]
struct Problem {
    n: Small,
    semiring: Semiring,
    /// By state: the initial weights, and then the final ones.
    ends: Vec<i64>,
}

/// Most are total and accept everywhere, so that Adam has to win by the numbers.
fn problems() -> impl Strategy<Value = Problem> {
    let ends = prop_oneof![2 => Just(vec![0; 8]), 1 => prop::collection::vec(0..=2i64, 8)];
    let parts = (small(4, 3), any::<bool>(), prop::bool::weighted(0.8), 0..=1i64, ends);
    parts.prop_map(|(mut n, costs, is_total, least_weight, ends)| {
        if is_total {
            for state in 0..n.accepting.len() {
                n.accepting[state] = true;
                let missing: Vec<_> = (0..2).filter(|&a| n.on(state, a).is_empty()).collect();
                n.rows.extend(missing.into_iter().map(|letter| (state, letter, 1, state)));
            }
        }
        for row in &mut n.rows {
            row.2 = row.2.abs().max(least_weight);
        }
        Problem { n, semiring: if costs { Semiring::MinPlus } else { Semiring::MaxPlus }, ends }
    })
}

impl Problem {
    fn automaton(&self) -> Automaton {
        let mut builder = AutomatonBuilder::new(self.semiring);
        for &(from, letter, weight, to) in &self.n.rows {
            builder.transition(&from.to_string(), LETTERS[letter], weight, &to.to_string());
        }
        for &state in &self.n.initial {
            builder.initial_with(&state.to_string(), self.ends[state]);
        }
        for state in (0..self.n.accepting.len()).filter(|&state| self.n.accepting[state]) {
            builder.accepting_with(&state.to_string(), self.ends[4 + state]);
        }
        builder.build().unwrap()
    }

    fn answers(&self) -> [RatioAnswer; 2] {
        let automaton = self.automaton();
        let budget = budget().with_max_states(300);
        [
            competitive_ratio(&automaton, &budget).unwrap(),
            strict_ratio(&automaton, &budget).unwrap(),
        ]
    }
}

/// Each claim that rules ratios out, as a proof of its own: its text, what it says of the ratio,
/// and whether it is strict.
fn lower_bounds(text: &str) -> Vec<(String, LeastRatio, bool)> {
    let (head, claims) = text.split_once("    claims: [\n").unwrap();
    let claims = claims.strip_suffix("    ],\n)\n").unwrap();
    let as_proof = |claim: &str| {
        let (below, rest) = claim.split_once("below: ")?.1.split_once(", strict: ")?;
        let least =
            below.trim_matches('"').parse().map_or(LeastRatio::Unbounded, LeastRatio::Exact);
        let body = claim.split_once('\n')?.1;
        Some((format!("{head}    claims: [\n{body}])"), least, rest.starts_with("true")))
    };
    claims.split("        // ").filter_map(as_proof).collect()
}

fn with_terms(proof: &str, least: LeastRatio, is_strict: bool) -> String {
    let (before, after) = proof.split_once("below: ").unwrap();
    let below = least.exact().map_or("Every".into(), |ratio| format!("\"{ratio}\""));
    format!("{before}below: {below}, strict: {is_strict},\n{}", after.split_once('\n').unwrap().1)
}

/// Whether the solver's answer shows that the ratio is below what is claimed.
fn refutes(answer: &RatioAnswer, claimed: LeastRatio) -> bool {
    answer.least.exact().is_some_and(|ratio| claimed.exact().is_none_or(|claimed| ratio < claimed))
}

/// Lower bounds near `least`, among which some are false.
fn near(least: LeastRatio) -> Vec<LeastRatio> {
    let (p, q) = least.exact().map_or((4, 1), Ratio::fraction);
    let ratios = [(p, q), (p + 1, q), (2 * p + 1, 2 * q), (100 * p + 1, 100 * q)];
    let exact = |(p, q): (i64, i64)| LeastRatio::Exact(Ratio::new(p.into(), q.into()).unwrap());
    ratios.into_iter().map(exact).chain([LeastRatio::Unbounded]).collect()
}

/// The proof must say what the answers say, and with any false terms it must fail, however forged.
fn attack(
    subject: &Subject,
    text: &str,
    answers: &[RatioAnswer; 2],
    forge: impl Fn(&str) -> Vec<String>,
) -> Result<(), TestCaseError> {
    let checked = Proof::check(subject, text, &Budget::default());
    prop_assert!(checked.is_ok(), "{:?}\n{}", checked, text);
    let claims = checked.unwrap().claims();
    let bounds = lower_bounds(text);
    for (answer, is_strict) in answers.iter().zip([false, true]) {
        let is_stated = bounds.iter().any(|bound| (bound.1, bound.2) == (answer.least, is_strict));
        match answer.least {
            LeastRatio::Unknown { .. } => {}
            LeastRatio::Unbounded => prop_assert!(is_stated),
            LeastRatio::Exact(ratio) if ratio == Ratio::ONE => {
                prop_assert!(claims[0].starts_with("Eve wins"));
            }
            LeastRatio::Exact(ratio) => {
                let upper = format!("Eve wins the regret game at ratio {ratio} with");
                prop_assert!(is_stated && claims.iter().any(|claim| claim.starts_with(&upper)));
            }
        }
    }

    for (proof, least, _) in &bounds {
        for (answer, is_strict) in answers.iter().zip([false, true]) {
            for claimed in near(*least).into_iter().filter(|&claimed| refutes(answer, claimed)) {
                for forgery in forge(&with_terms(proof, claimed, is_strict)) {
                    prop_assert!(!passes(subject, &forgery), "{}", forgery);
                }
            }
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_ratio_is_proved_and_no_larger_one(
        problem in problems(),
        edits in forgeries(),
        changes in prop::collection::vec((any::<usize>(), 0..=3i64), 4),
    ) {
        let automaton = problem.automaton();
        let answers = problem.answers();
        let text = match Proof::of_ratios(&automaton, &answers, &budget()) {
            Err(ProofError::Exhausted(_)) if answers.iter().any(|answer| answer.exhausted.is_some()) => return Ok(()),
            proof => proof.unwrap().to_ron().unwrap(),
        };
        let forge = |text: &str| {
            let forgeries = edits[..8].iter().map(|edits| forged(text, edits));
            forgeries.chain([text.to_owned()]).collect()
        };
        attack(&automaton.into(), &text, &answers, forge)?;

        for (place, weight) in changes {
            let mut other = problem.clone();
            let row = place % other.n.rows.len();
            match place / 64 % 3 {
                0 => other.n.rows[row].2 = weight,
                1 => other.ends[row % 8] = weight,
                _ => other.n.rows.push((row % other.n.accepting.len(), place % 2, weight, other.n.rows[row].3)),
            }
            let [competitive, strict] = other.answers();
            for (proof, least, is_strict) in lower_bounds(&text) {
                if refutes(if is_strict { &strict } else { &competitive }, least) {
                    prop_assert!(!passes(&other.automaton().into(), &proof), "{:?}\n{}", other, proof);
                }
            }
        }
    }

    #[test]
    fn an_algorithms_ratio_is_proved_and_no_larger_one(
        problem in problems(),
        choice in any::<u64>(),
        tails in prop::collection::vec((prop::collection::vec(0..2usize, 0..4), prop::collection::vec(0..2usize, 0..4), 0..4usize), 10),
    ) {
        // The algorithm keeps one transition for each state and letter.
        let mut pruned = problem.clone();
        pruned.n = Small { rows: Vec::new(), initial: vec![problem.n.initial[0]], ..problem.n.clone() };
        let automaton = problem.automaton();
        for state in 0..problem.n.accepting.len() {
            for (letter, name) in LETTERS.iter().enumerate() {
                let is_option = |t: &maxplay::Transition| automaton.state_name(t.from) == state.to_string() && automaton.letter_name(t.letter) == *name;
                let options: Vec<_> = automaton.transitions().filter(is_option).collect();
                if let Some(t) = options.get((choice >> (4 * state + 2 * letter)) as usize % options.len().max(1)) {
                    pruned.n.rows.push((state, letter, t.weight, automaton.state_name(t.to).parse().unwrap()));
                }
            }
        }
        let Ok(algorithm) = Algorithm::new(automaton.clone(), &pruned.automaton(), &budget()) else { return Ok(()) };
        let answers = algorithm.ratios(&budget()).unwrap();
        let text = Proof::of_algorithm(&algorithm, &answers, &budget()).unwrap().to_ron().unwrap();

        let forge = |text: &str| {
            let spelt = |word: &[usize]| format!("{:?}", word.iter().map(|&a| LETTERS[a]).collect::<Vec<_>>());
            let head = text.split_once("word: ").unwrap().0;
            let forgeries = tails.iter().map(|(word, cycle, rival)| match cycle[..] {
                [] => format!("{head}word: {})])", spelt(word)),
                _ => format!("{head}word: {}, repeat: {}, rival: \"{rival}\")])", spelt(word), spelt(cycle)),
            });
            forgeries.chain([text.to_owned()]).collect()
        };
        attack(&automaton.into(), &text, &answers, forge)?;
    }
}

#[test]
fn the_rules_for_ratios_refuse_what_only_looks_lopsided() {
    let claim = |terms: &str, steps: &str| {
        format!("Proof(version: 1, claims: [NoRatio({terms}, start: [0], steps: [{steps}])])")
    };
    let looping = |semiring: &str, weight: u32| {
        parsed(&format!(
            "Automaton(semiring: {semiring}, initial: [p], accepting: [p], transitions: [(p, a, {weight}, p)])"
        ))
    };
    let circle = "(step: 0, eve: p, runs: [(p, 0)], play: Letter(a), then: [0])";
    let stop = "(step: 0, eve: p, runs: [(p, 0)], play: Stop)";
    for (semiring, weight, terms, steps, said) in [
        ("MinPlus", 0, "below: 2, strict: false", circle, "lose nothing"),
        ("MinPlus", 0, "below: Every, strict: false", circle, "lose nothing"),
        ("MinPlus", 1, "below: Every, strict: false", circle, "less far ahead"),
        ("MaxPlus", 1, "below: Every, strict: false", circle, "Eve earns on the arrow"),
        ("MinPlus", 1, "below: 2, strict: true", stop, "may still be 0"),
        ("MinPlus", 1, "below: 2, strict: false", stop, "a large enough regret"),
        ("MaxPlus", 1, "below: Every, strict: true", stop, "may have earned nothing"),
    ] {
        let found = flaw(&looping(semiring, weight), &claim(terms, steps));
        assert!(found.contains(said), "{terms}, {semiring}: {found}");
    }
}

#[test]
fn the_best_algorithm_has_the_ratios_of_its_problem() {
    let paging = maxplay::gallery::automaton("paging").unwrap();
    let best = determinizer(&paging, Target::RegretAt("2".parse().unwrap(), 0)).unwrap();
    let algorithm = Algorithm::new(paging.clone(), &best, &budget()).unwrap();
    let answers = algorithm.ratios(&budget()).unwrap();
    let text = Proof::of_algorithm(&algorithm, &answers, &budget()).unwrap().to_ron().unwrap();
    let claims = Proof::check(&paging.into(), &text, &budget()).unwrap().claims();
    assert!(claims.len() == 3 && claims[1].contains("is at least 2:"), "{claims:?}");
}
