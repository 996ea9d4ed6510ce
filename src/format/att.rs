//! OpenFst's AT&T text for acceptors. It is min-plus, with one initial state and final weights.

use std::collections::BTreeMap;
use std::fmt::Write;

use hashbrown::HashMap;

use super::{FormatError, Loaded, number, ron_automaton};
use crate::automaton::{
    Automaton, AutomatonBuilder, LimitError, Names, Semiring, StateId, Step, Weight,
};
use crate::text::{is_unsafe, quoted, suggestion};

const EPSILONS: [&str; 3] = ["0", "<eps>", "<epsilon>"];
const TRANSDUCER: &str = "this is a transducer, with an input and an output on each arc; keep one side with `fstproject`, and print it with `fstprint --acceptor`";
/// OpenFst's weights are floats, which hold whole numbers exactly up to here.
const EXACT_IN_FLOATS: Weight = 1 << 24;

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let fields = text.lines().map(|line| line.split_ascii_whitespace().take(6).collect::<Vec<_>>());
    fields.filter(|fields| !fields.is_empty())
}

/// A symbol table: lines of a name and a number, where 0 is epsilon.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    numbers: HashMap<String, u64>,
    names: BTreeMap<u64, String>,
}

impl Symbols {
    pub fn read(text: &str) -> Result<Self, FormatError> {
        let mut symbols = Self::default();
        for fields in rows(text) {
            let (&[name, _], Some(Ok(number))) = (&fields[..], fields.get(1).map(|n| n.parse()))
            else {
                return Err(FormatError::at(text, fields[0], "expected a symbol and its number"));
            };
            if symbols.numbers.insert(name.to_owned(), number).is_some_and(|other| other != number)
            {
                return Err(FormatError::at(
                    text,
                    name,
                    format!("symbol {} has two numbers", quoted(name)),
                ));
            }
            symbols.names.entry(number).or_insert_with(|| name.to_owned());
        }
        Ok(symbols)
    }

    /// The letter for a label, or `None` for epsilon.
    fn letter(&self, label: &str, by_name: bool) -> Result<Option<&str>, String> {
        let number = if by_name { self.numbers.get(label).copied() } else { label.parse().ok() };
        match number.map(|number| (number, self.names.get(&number))) {
            Some((0, _)) => Ok(None),
            Some((_, Some(name))) => Ok(Some(name)),
            _ => Err(format!(
                "{} is not in the symbol table{}",
                quoted(label),
                suggestion(label, self.names.values().map(String::as_str))
            )),
        }
    }
}

/// A weight; `None` for infinity, which stands for an absent arc or a state that is not final.
fn read_weight(text: &str, field: Option<&&str>) -> Result<Option<Weight>, FormatError> {
    match field {
        None => Ok(Some(0)),
        Some(field) if ["inf", "infinity"].contains(&field.to_ascii_lowercase().as_str()) => {
            Ok(None)
        }
        Some(field) => {
            number::weight(field).map(Some).map_err(|message| FormatError::at(text, field, message))
        }
    }
}

pub fn read(text: &str, symbols: Option<&Symbols>) -> Result<Loaded<Automaton>, FormatError> {
    let labels = || rows(text).filter_map(|fields| fields.get(2).copied());
    let by_name = symbols.is_some_and(|table| {
        labels().all(|label| table.numbers.contains_key(label))
            || labels().any(|label| label.parse::<u64>().is_err())
    });
    let mut builder = AutomatonBuilder::new(Semiring::MinPlus);
    let (mut state_places, mut step_places, mut finals) = (Vec::new(), Vec::new(), BTreeMap::new());
    let mut labels_twice = true;
    for fields in rows(text) {
        let looks_like_label = |field: &str| {
            !field.starts_with(|c: char| c.is_ascii_digit() || "+-.\u{2212}".contains(c))
        };
        if fields.len() > 4
            || fields
                .get(3)
                .is_some_and(|f| looks_like_label(f) && read_weight(text, Some(f)).is_err())
        {
            return Err(FormatError::at(text, fields[3], TRANSDUCER));
        }
        let mut states = [StateId::new(0); 2];
        for (slot, &field) in states.iter_mut().zip(&fields[..if fields.len() > 2 { 2 } else { 1 }])
        {
            if looks_like_label(field) && !field.starts_with(char::is_alphabetic) {
                return Err(FormatError::at(
                    text,
                    field,
                    format!(
                        "expected a state, found {}; this format has no comments",
                        quoted(field)
                    ),
                ));
            }
            *slot = builder.state(
                &field
                    .parse::<u64>()
                    .map_or_else(|_| field.to_owned(), |number| number.to_string()),
            );
            state_places.extend((slot.index() == state_places.len()).then_some(field));
            LimitError::check_count(state_places.len(), "states")
                .map_err(|limit| FormatError::at(text, field, limit))?;
        }
        let [from, to] = states;
        let Some(&label) = fields.get(2) else {
            finals.insert(from, (read_weight(text, fields.get(1))?, fields[0]));
            continue;
        };
        labels_twice &= fields.get(3) == Some(&label);
        let letter = match symbols {
            Some(table) => table
                .letter(label, by_name)
                .map_err(|message| FormatError::at(text, label, message))?,
            None => Some(label).filter(|label| !EPSILONS.contains(label)),
        };
        let Some(letter) = letter else {
            return Err(FormatError::at(
                text,
                label,
                "this is an epsilon arc, which reads no letter; remove such arcs with `fstrmepsilon`",
            ));
        };
        if let Some(weight) = read_weight(text, fields.get(3))? {
            LimitError::check_transitions(step_places.len() + 1)
                .map_err(|limit| FormatError::at(text, label, limit))?;
            let letter = builder.letter(letter);
            builder.steps.push((from, Step { letter, to, weight }));
            step_places.push((fields[0].as_ptr() as usize - text.as_ptr() as usize) as u32);
        }
    }
    builder.initial.extend(state_places.first().map(|_| StateId::new(0)));

    let finals: Vec<_> = finals
        .into_iter()
        .filter_map(|(state, (weight, place))| Some((state, weight?, place)))
        .collect();
    let mut notices = Vec::new();
    if state_places.is_empty() {
        notices.push(FormatError::new("the file is empty, which stands for the empty language"));
    } else if labels_twice && step_places.len() > 1 {
        notices.push(FormatError::new("every weight equals its label; if the fourth column is an output label, print the file with `fstprint --acceptor`"));
    }
    builder.final_weights.extend(finals.iter().map(|&(state, weight, _)| (state, weight)));
    let mut loaded = ron_automaton::finish(
        text,
        builder,
        |step| &text[step_places[step] as usize..],
        |state| state_places[state.index()],
    )?;
    loaded.warnings.splice(..0, notices);

    Ok(loaded)
}

/// An automaton in OpenFst's text format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttExport {
    /// The transitions and final states, with letters by name.
    pub text: String,
    /// The table for `fstcompile --isymbols`.
    pub symbols: String,
    /// A sentence on each thing that the format made it change.
    pub notices: Vec<String>,
}

pub fn write(automaton: &Automaton) -> AttExport {
    let machine = &automaton.machine;
    let mut notices = Vec::new();
    if automaton.semiring == Semiring::MaxPlus {
        notices.push("AT&T text is min-plus, so the weights are negated".to_owned());
    }
    if machine.steps().iter().any(|step| step.weight.abs() > EXACT_IN_FLOATS) {
        notices.push(format!(
            "OpenFst rounds weights above {EXACT_IN_FLOATS}, as it stores them in floats"
        ));
    }
    let labels = labels(automaton, &mut notices);
    let mut symbols = String::from("<eps>\t0\n");
    labels.iter().zip(1..).for_each(|(label, number)| _ = writeln!(symbols, "{label}\t{number}"));

    // The first line names the initial state, so that becomes 0. Several give way to a new one.
    let sole = if let [only] = machine.initial[..] { Some(only) } else { None };
    if machine.initial.len() > 1 {
        notices.push("the initial states are merged into a new one; word values stay the same, but the regret can change".into());
    }
    let number = |state: StateId| match sole {
        Some(start) if state == start => 0,
        Some(start) if state > start => state.index(),
        _ => state.index() + 1,
    };
    let mut text = String::new();
    let mut write_state = |from: usize, sources: &[StateId]| {
        let mut steps: Vec<Step> =
            sources.iter().flat_map(|&state| machine.from(state)).copied().collect();
        steps.sort_unstable_by_key(|step| (step.letter, step.to, -step.weight));
        steps.dedup_by_key(|step| (step.letter, step.to));
        for step in &steps {
            let _ = writeln!(
                text,
                "{from}\t{}\t{}\t{}",
                number(step.to),
                labels[step.letter.index()],
                -step.weight
            );
        }
        if sources.iter().any(|&state| machine.accepts(state)) {
            let _ = writeln!(text, "{from}");
        } else if from == 0 && steps.is_empty() {
            text.push_str("0\tInfinity\n");
        }
    };
    write_state(0, &machine.initial);
    machine
        .states()
        .filter(|&state| Some(state) != sole)
        .for_each(|state| write_state(number(state), &[state]));
    AttExport { text, symbols, notices }
}

/// The letters, with those renamed that would be read as epsilon or as two fields.
fn labels(automaton: &Automaton, notices: &mut Vec<String>) -> Vec<String> {
    let mut taken: Names = automaton.letter_names.clone();
    let awkward = |c: char| c.is_whitespace() || is_unsafe(c);
    let label = |name: &str| {
        if !EPSILONS.contains(&name) && !name.is_empty() && !name.contains(awkward) {
            return name.to_owned();
        }
        let renamed = taken.push(&name.replace(awkward, "_"));
        notices.push(format!(
            "the letter {} is written as {}",
            quoted(name),
            quoted(taken.get(renamed))
        ));
        taken.get(renamed).to_owned()
    };
    automaton.letter_names.iter().map(label).collect()
}
