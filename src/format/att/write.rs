//! Writing AT&T text, which has min-plus weights, final weights and one initial state.

use std::cmp::Reverse;
use std::fmt::Write;

use hashbrown::HashSet;

use super::EPSILONS;
use crate::automaton::{Automaton, Names, Semiring, StateId, Step, Weight};
use crate::format::number::{Decimal, EXACT};
use crate::text::{is_unsafe, quoted};

/// OpenFst's weights are floats, which hold whole numbers exactly up to here.
const EXACT_IN_FLOATS: Weight = 1 << 24;
/// A float tells apart all decimals with fewer digits than this number has.
const DISTINCT_IN_FLOATS: Weight = 1_000_000;

/// An automaton in OpenFst's text format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttExport {
    /// The transitions and final states, with letters by name.
    pub text: String,
    /// The table for `fstcompile --isymbols`. A letter that is a number has that number.
    pub symbols: String,
    /// A sentence on each thing that the format made it change.
    pub notices: Vec<String>,
}

pub fn write(automaton: &Automaton) -> AttExport {
    let machine = &automaton.machine;
    let ends = &automaton.ends;
    let mut notices = Vec::new();
    if automaton.semiring == Semiring::MaxPlus {
        notices.push("AT&T text is min-plus, so the weights are negated".to_owned());
    }
    let labels = labels(automaton, &mut notices);

    // The first line names the initial state, so that becomes 0. Several give way to a new one.
    let sole = if let [only] = machine.initial[..] { Some(only) } else { None };
    let postponed = sole.map_or(0, |start| ends.initial(start));
    if machine.initial.len() > 1 {
        notices.push("the initial states are merged into a new one; word values stay the same, but the regret can change".into());
    } else if postponed != 0 {
        notices.push("AT&T text has no initial weight, so it is added to the final weights; word values stay the same, but it no longer verifies with --regret, --ratio or --delay".into());
    }
    let mut rows = RowWriter {
        automaton,
        labels: &labels,
        sole,
        postponed,
        text: String::new(),
        largest: 0,
        steps: Vec::new(),
    };
    let starts: Vec<_> =
        machine.initial.iter().map(|&s| (s, ends.initial(s) - postponed)).collect();
    rows.write_state(0, &starts);
    for state in machine.states().filter(|&state| Some(state) != sole) {
        rows.write_state(rows.number(state), &[(state, 0)]);
    }

    let RowWriter { text, largest, .. } = rows;
    if automaton.places == 0 && largest > EXACT_IN_FLOATS {
        notices.push(format!(
            "OpenFst rounds weights above {EXACT_IN_FLOATS}, as it stores them in floats"
        ));
    } else if automaton.places > 0 && largest >= DISTINCT_IN_FLOATS {
        notices.push(
            "OpenFst may round decimals of more than six digits, as it stores them in floats"
                .into(),
        );
    }
    AttExport { text, symbols: symbols(&labels, automaton.kept_epsilon.as_deref()), notices }
}

struct RowWriter<'a> {
    automaton: &'a Automaton,
    labels: &'a [String],
    /// The initial state, if there is just one.
    sole: Option<StateId>,
    /// Its initial weight, which is added to the final weights.
    postponed: Weight,
    text: String,
    /// The largest magnitude of a weight so far.
    largest: Weight,
    /// Kept between states to spare allocations.
    steps: Vec<Step>,
}

impl RowWriter<'_> {
    fn number(&self, state: StateId) -> usize {
        match self.sole {
            Some(start) if state == start => 0,
            Some(start) if state > start => state.index(),
            _ => state.index() + 1,
        }
    }

    /// Writes `sources` as one state. Each comes with what a run has earned on entering it.
    fn write_state(&mut self, number: usize, sources: &[(StateId, Weight)]) {
        self.steps.clear();
        for &(state, earned) in sources {
            let steps = self.automaton.machine.from(state).iter();
            self.steps.extend(steps.map(|&step| Step { weight: earned + step.weight, ..step }));
        }
        self.steps.sort_unstable_by_key(|step| (step.letter, step.to, Reverse(step.weight)));
        self.steps.dedup_by_key(|step| (step.letter, step.to));

        let mut digits = itoa::Buffer::new();
        let from = digits.format(number);
        for at in 0..self.steps.len() {
            let step = self.steps[at];
            let to = self.number(step.to);
            self.text.push_str(from);
            self.text.push('\t');
            self.text.push_str(itoa::Buffer::new().format(to));
            self.text.push('\t');
            self.text.push_str(&self.labels[step.letter.index()]);
            self.end_row(step.weight);
        }

        let ending = |&(state, earned): &(StateId, Weight)| {
            Some(earned + self.automaton.ending(state)? + self.postponed)
        };
        match sources.iter().filter_map(ending).max() {
            Some(0) => self.text.extend([from, "\n"]),
            Some(weight) => {
                self.text.push_str(from);
                self.end_row(weight);
            }
            None if number == 0 && self.steps.is_empty() => self.text.push_str("0\tInfinity\n"),
            None => {}
        }
    }

    #[inline]
    fn end_row(&mut self, weight: Weight) {
        self.largest = self.largest.max(weight.abs());
        self.text.push('\t');
        let start = self.text.len();
        self.automaton.unit().push(&mut self.text, -weight);
        let written = &self.text[start..];
        let may_be_float = self.automaton.places > 0 && written.len() > 7;
        if may_be_float && Decimal::float(written) != Decimal::weight(written) {
            self.text.push_str(EXACT);
        }
        self.text.push('\n');
    }
}

/// The letters, with those renamed that would be read as epsilon or as two fields.
fn labels(automaton: &Automaton, notices: &mut Vec<String>) -> Vec<String> {
    let mut taken: Names = automaton.letter_names.clone();
    let awkward = |c: char| c.is_whitespace() || is_unsafe(c);
    let mut labels = Vec::new();
    for name in automaton.letter_names.iter() {
        let is_kept = automaton.kept_epsilon.as_deref() == Some(name);
        if (is_kept || !EPSILONS.contains(&name)) && !name.is_empty() && !name.contains(awkward) {
            labels.push(name.to_owned());
        } else {
            let at = taken.push(&name.replace(awkward, "_"));
            let renamed = taken.get(at);
            notices.push(format!("the letter {} is written as {}", quoted(name), quoted(renamed)));
            labels.push(renamed.to_owned());
        }
    }
    labels
}

/// A label that is a number keeps it, so that the text means the same with and without the table.
fn symbols(labels: &[String], kept_epsilon: Option<&str>) -> String {
    let as_number =
        |label: &String| label.parse::<i32>().ok().filter(|n| *n > 0 && n.to_string() == *label);
    let taken: HashSet<_> = labels.iter().filter_map(as_number).collect();
    let mut free = (1..).filter(|number| !taken.contains(number));
    let epsilon =
        kept_epsilon.filter(|kept| labels.iter().any(|label| label == kept)).unwrap_or("<eps>");
    let mut table = format!("{epsilon}\t0\n");
    for label in labels.iter().filter(|&label| label != epsilon) {
        let number = match as_number(label) {
            Some(number) => number,
            None => free.next().unwrap_or_default(),
        };
        let _ = writeln!(table, "{label}\t{number}");
    }
    table
}
