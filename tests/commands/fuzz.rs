//! Mutated files through every reader: an error or a sound result, and never a panic.

use maxplay::Subject;
use proptest::prelude::*;

use crate::support::{Folder, seeded};

const SEEDS: [&str; 14] = [
    include_str!("../../automata/ski-rental.ron"),
    include_str!("../../automata/energy-reset.ron"),
    "(states: [0, 'x', r#\"y\"#], initial: 0, final: ['x'], /* c */ transitions: [(0, [a, \"\\n\"], +1.0, 'x')])",
    "0 1 a 3\n1\t1\tb\n1 2 c Infinity\n1 -2\n",
    "2;\n0 MAX 1:-1,2:+2;\n1 MIN 0:1; # c\n2 MIN 2:0;\n",
    "arena 1 2;\n0 MAX 1:-1.5 \"a\\\"\"; % c\n1 MIN 0:1 \"b\";\n",
    "(initial: {0: 1.5}, final: Some([(1, -2i8)]), transitions: [T(from: 0, letter: \"\", weight: 1, to: 1), (1, r#a, 2, 0)])",
    "0\t1\t@0@\t@0@\t0.100000001\n1\t2\t \t \t1e-3\n2\t0\t\t\t2\n2\t0.5\n",
    "0\t1\tred\t1\t2\n1\t0\t<eps>\t0\n1\t1\t\n1\n",
    "0 1 3 2\n0 2 0 -inf\n1 3 -1 0\n3\n",
    include_str!("../faults/vcsn-style.gv"),
    "digraph { vcsn_context=\"lan_char(a-d'x'), zmin\" I -> 0 -> F  0 -> 0 [label=\"<2>[^a-b], \\\\e, <oo>'x'\"] }",
    "strict digraph g { node [shape=doublecircle] q, r; s [shape=point] s -> {q r} {q r} -> q:n [label=\"a,ε:2\" + \" b/1\"] r [label=<r<sub>&#49;</sub>>] }",
    "digraph { kind=Arena s [shape=point] v [shape=box] s -> v v -> w [label=\"+1, -2.5\"] w -> v [label=\"reset 0\"] }",
];
const SPLINTERS: [&str; 28] = [
    "\"",
    "'",
    "(",
    ")",
    "[",
    "]",
    ",",
    ":",
    ";",
    "//",
    "/*",
    "\\",
    "\n",
    "é",
    "\u{feff}",
    "\0",
    "-",
    "e9",
    "99999999999999999999999999999999999999999",
    "\u{2028}",
    "\t",
    "{",
    "}",
    "<",
    ">",
    ".",
    "->",
    "&",
];

type Edit = (usize, usize, u8);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((any::<usize>(), 0..SPLINTERS.len() + 12, any::<u8>()), 1..4)
}

fn mutate(text: &str, edits: Vec<Edit>) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (place, kind, byte) in edits {
        let at = place % (bytes.len() + 1);
        let end = (at + usize::from(byte % 12)).min(bytes.len());
        match SPLINTERS.get(kind) {
            Some(splinter) => _ = bytes.splice(at..at, splinter.bytes()),
            None if kind % 4 == 0 => bytes.insert(at, byte),
            None if kind % 4 == 1 => bytes.extend_from_within(at..end),
            None if kind % 4 == 2 => bytes.truncate(at.max(bytes.len() / 2)),
            None => _ = bytes.drain(at..end),
        }
    }
    bytes
}

fn check(bytes: &[u8]) {
    let written = |subject: &Subject| match subject {
        Subject::Automaton(automaton) => {
            (automaton.to_ron().unwrap(), automaton.states().len(), automaton.transitions().count())
        }
        Subject::Arena(arena) => (
            arena.to_ron().unwrap(),
            arena.vertices().len(),
            arena.vertices().map(|v| arena.edges(v).len()).sum(),
        ),
    };
    match maxplay::read(bytes) {
        Err(error) => {
            assert!(!error.message().is_empty() && !error.to_string().contains(char::is_control));
        }
        Ok((subject, _)) => {
            let (text, states, transitions) = written(&subject);
            let (_, states_again, transitions_again) =
                written(&maxplay::read(text.as_bytes()).unwrap().0);
            assert_eq!((states, transitions), (states_again, transitions_again));
            let drawn = maxplay::read(subject.to_dot().as_bytes()).unwrap().0;
            assert_eq!(crate::graphviz::contents(&drawn), crate::graphviz::contents(&subject));
            if let Subject::Automaton(automaton) = &subject {
                let exported = maxplay::read(automaton.to_att().text.as_bytes());
                assert!(exported.is_ok() || exported.is_err_and(|e| e.message().contains("limit")));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(30_000))]

    #[test]
    fn automata_and_arenas(seed in 0..SEEDS.len(), edits in edits()) {
        check(&mutate(SEEDS[seed], edits));
    }
}

const PROOFS: [(&str, &str); 3] = [
    (include_str!("../../automata/detour.ron"), include_str!("../saved/proof-1.ron")),
    (include_str!("../../automata/energy-reset.ron"), include_str!("../saved/proof-1-arena.ron")),
    (include_str!("../faults/nested-ending.ron"), include_str!("../saved/proof-1-limit.ron")),
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn proofs(seed in 0..PROOFS.len(), about in 0..4 * PROOFS.len(), edits in edits()) {
        let subject = maxplay::read(PROOFS.get(about).unwrap_or(&PROOFS[seed]).0.as_bytes()).unwrap().0;
        let (text, budget) = (mutate(PROOFS[seed].1, edits), maxplay::Budget::default());
        match maxplay::Proof::check(&subject, &String::from_utf8_lossy(&text), &budget) {
            Ok(proof) => {
                let again = maxplay::Proof::check(&subject, &proof.to_ron().unwrap(), &budget);
                prop_assert_eq!(again.unwrap().claims(), proof.claims());
            }
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control), "{}", error),
        }
    }
}

const OTHERS: [(&str, &str); 5] = [
    (include_str!("../saved/replay-1.ron"), "replay f"),
    (include_str!("../../assets/lessons/4-joker.ron"), "lesson --check f --timeout 5"),
    (include_str!("../../assets/examples/countdown.ron"), "construct countdown f"),
    (include_str!("../../assets/examples/transducer.ron"), "construct transducer f"),
    ("<eps> 0\na 1\nb\t2\n", "solve n.att --symbols f"),
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn replays_lessons_reductions_and_symbol_tables(seed in 0..OTHERS.len(), edits in edits()) {
        let (text, command) = OTHERS[seed];
        let outcome = Folder::new().write("f", mutate(text, edits)).write("n.att", "0 0 1 1\n0 0 2\n0\n").run(&format!("maxplay {command}"));
        // A lesson that can be read may still have a step that cannot be met.
        let is_judged = command.starts_with("lesson") && matches!(outcome.code, 1 | 3);
        prop_assert!(outcome.code == 0 || is_judged || (outcome.code == 2 && outcome.err.starts_with("error: ")), "{:?}", outcome);
    }
}

#[test]
fn deep_nesting_is_an_error() {
    let text =
        format!("Automaton(initial: {}, accepting: [], transitions: [])", "[".repeat(100_000));
    assert!(maxplay::read(text.as_bytes()).is_err());
    for nested in ["{", "a -> {", "a [label=<", "subgraph s {"] {
        assert!(
            maxplay::read(format!("digraph {{ {}", nested.repeat(100_000)).as_bytes()).is_err()
        );
    }
}
