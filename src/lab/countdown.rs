//! The reduction from countdown games, which makes regret EXPTIME-hard.
//!
//! Eve plays Counter on the right-hand side. The runs that she did not take, on the left, hold
//! the sum in binary, and one of them gains 2 if she adds wrongly, overshoots or claims falsely.
//! If Adam strays from the letters that she asks for, she gains 1.
//!
//! This is the proof of `thm:regret-lower-bound`.

use std::collections::{BTreeMap, BTreeSet};

use crate::automaton::{Automaton, AutomatonBuilder, LimitError, Weight};

/// Counter picks a duration, Spoiler a move with it, and Counter wins if the sum hits the target.
#[derive(Clone, Debug)]
pub struct Countdown {
    /// At least 1.
    pub target: Weight,
    pub start: String,
    /// Source, positive duration and successor.
    pub moves: Vec<(String, Weight, String)>,
}

struct Reduction {
    builder: AutomatonBuilder,
    alphabet: Vec<String>,
    /// The bit that is set once the sum has passed the target for good.
    top: u32,
}

impl Countdown {
    /// An automaton whose regret is at most 1 exactly when Counter wins.
    pub fn to_automaton(&self) -> Result<Automaton, LimitError> {
        let mut choices: BTreeMap<&str, BTreeMap<Weight, BTreeSet<&str>>> = BTreeMap::new();
        choices.entry(&self.start).or_default();
        for (from, duration, to) in &self.moves {
            choices.entry(to).or_default();
            let durations = choices.entry(from).or_default();
            if *duration <= self.target {
                durations.entry(*duration).or_default().insert(to);
            }
        }
        let top = self.target.ilog2() + 1;
        let alphabet: Vec<String> = (0..top)
            .map(|bit| format!("b{bit}"))
            .chain((1..=top).map(|bit| format!("c{bit}")))
            .chain(["bail".into(), "choose".into()])
            .chain(choices.keys().map(|state| format!("go:{state}")))
            .collect();
        let adders =
            choices.values().flat_map(BTreeMap::keys).map(|d| d.count_ones() * (top + 1) + 1);
        let states = adders.map(|states| states as usize).sum::<usize>() + choices.len();
        LimitError::check_count(states.saturating_mul(alphabet.len()), "transitions")?;

        let mut reduction = Reduction { builder: AutomatonBuilder::default(), alphabet, top };
        let about = "The regret is at most 1 exactly when Counter wins the countdown game.";
        reduction.builder.describe(&format!("Countdown to {}", self.target), about);
        reduction.add_opening(&self.start);
        reduction.add_counter(self.target);
        for (state, durations) in &choices {
            let mut entries = Vec::new();
            for (&duration, successors) in durations {
                entries.push(reduction.add_adder(state, duration, successors));
            }
            if entries.is_empty() {
                entries.push("end".into());
            }
            reduction.expect(&format!("at:{state}"), &[("choose".into(), entries)]);
        }
        reduction.builder.build()
    }
}

impl Reduction {
    /// Adds an accepting state that reads every letter.
    fn add_state(&mut self, from: &str, on: impl Fn(&str) -> (Weight, Vec<String>)) {
        self.builder.accepting(from);
        for letter in &self.alphabet {
            let (weight, targets) = on(letter);
            for to in &targets {
                self.builder.transition(from, letter, weight, to);
            }
        }
    }

    /// A state of Eve's side, which pays her 1 for any letter that is not listed.
    fn expect(&mut self, from: &str, wanted: &[(String, Vec<String>)]) {
        self.add_state(from, |letter| {
            match wanted.iter().find(|(expected, _)| expected == letter) {
                Some((_, targets)) => (0, targets.clone()),
                None => (1, vec!["end".into()]),
            }
        });
    }

    fn add_opening(&mut self, start: &str) {
        let zeros: Vec<_> = (0..=self.top).map(|bit| format!("zero{bit}")).collect();
        let end = || vec!["end".into()];
        self.builder.initial("start");
        self.add_state("start", |_| (0, vec!["left".into(), "right".into()]));
        self.add_state("left", |letter| (0, if letter == "bail" { end() } else { zeros.clone() }));
        self.add_state("right", |letter| {
            if letter == "bail" { (2, end()) } else { (0, vec![format!("at:{start}")]) }
        });
        self.add_state("end", |_| (0, end()));
        self.expect("claim", &[("bail".into(), end())]);
    }

    fn add_counter(&mut self, target: Weight) {
        let top = self.top;
        for bit in 0..=top {
            let zero = format!("zero{bit}");
            let one = format!("one{bit}");
            let carry = format!("carry{bit}");
            let adds = [format!("b{bit}"), format!("c{bit}")];
            let carry_out = format!("c{}", bit + 1);
            for (value, state, raised) in [(0, &zero, &one), (1, &one, &carry)] {
                self.add_state(state, |letter| match letter {
                    _ if letter == carry_out || (value == 1 && bit == top) => {
                        (2, vec!["end".into()])
                    }
                    _ if adds.iter().any(|add| add == letter) => (0, vec![raised.clone()]),
                    "bail" if target >> bit & 1 == value => (0, vec!["end".into()]),
                    _ => (0, vec![state.clone()]),
                });
            }
            if bit < top {
                self.add_state(&carry, |a| {
                    if a == carry_out { (0, vec![zero.clone()]) } else { (2, vec!["end".into()]) }
                });
            }
        }
    }

    /// Eve has Adam spell each bit of the duration, and as many carries as she asks for.
    fn add_adder(&mut self, state: &str, duration: Weight, successors: &BTreeSet<&str>) -> String {
        let name = |part: String| format!("add:{state}+{duration}.{part}");
        let mut next = name("done".into());
        let pick = |to: &&str| (format!("go:{to}"), vec![format!("at:{to}"), "claim".into()]);
        self.expect(&next, &successors.iter().map(pick).collect::<Vec<_>>());
        for bit in (0..self.top).rev().filter(|bit| duration >> bit & 1 == 1) {
            let asking = |place: u32| {
                name(if place == bit { format!("b{bit}") } else { format!("b{bit}c{place}") })
            };
            for place in bit..=self.top {
                let letter = format!("{}{place}", if place == bit { 'b' } else { 'c' });
                let mut targets = vec![next.clone()];
                if place < self.top {
                    targets.push(asking(place + 1));
                }
                self.expect(&asking(place), &[(letter, targets)]);
            }
            next = asking(bit);
        }
        next
    }
}
