//! `Automaton(...)` files.

use serde::Deserialize;

use super::kind::Kind;
use super::plain::{Scanner, fill};
use super::raw::Raw;
use super::syntax::Source;
use super::tuple::{Entries, Tuple};
use super::writer::{Writer, collect};
use crate::automaton::{Automaton, LetterId, LimitError, Names, Semiring, StateId, Weight};
use crate::format::MAX_FILE_BYTES;
use crate::format::draft::Draft;
use crate::format::{FormatError, Hints, Loaded, number, spelling};
use crate::text::{quoted, suggestion};

#[derive(Deserialize)]
#[serde(rename = "Automaton", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct AutomatonFile<'a> {
    name: Option<String>,
    description: Option<String>,
    semiring: Option<Semiring>,
    states: Option<Vec<Raw<'a>>>,
    alphabet: Option<Vec<Raw<'a>>>,
    initial: Raw<'a>,
    #[serde(alias = "final")]
    accepting: Raw<'a>,
    transitions: Vec<Tuple<4, true>>,
}

/// The states or the letters of a file, each with the place where it first stands.
pub struct Declared<'a> {
    pub names: Names,
    pub places: Vec<Raw<'a>>,
    noun: &'static str,
    /// Where new names have to be listed, once they are no longer taken on trust.
    closed_by: Option<&'static str>,
}

impl<'a> Declared<'a> {
    pub fn open(noun: &'static str) -> Self {
        Self { names: Names::default(), places: Vec::new(), noun, closed_by: None }
    }

    pub fn close(&mut self, field: &'static str) {
        self.closed_by = Some(field);
    }

    fn listed(
        source: Source<'a>,
        noun: &'static str,
        field: &'static str,
        list: Option<Vec<Raw<'a>>>,
    ) -> Result<Self, FormatError> {
        let mut declared = Self::open(noun);
        if let Some(list) = list {
            for raw in list {
                declared.index(source, raw)?;
            }
            declared.close(field);
        }
        Ok(declared)
    }

    pub fn index(&mut self, source: Source<'a>, raw: Raw<'a>) -> Result<usize, FormatError> {
        let name = source.name(raw)?;
        match (self.names.find(&name), self.closed_by) {
            (Some(index), _) => Ok(index),
            (None, Some(field)) => {
                let hint = suggestion(&name, self.names.iter());
                let hint = if hint.is_empty() { "; add it there or correct it" } else { &hint };
                Err(source.error(
                    raw,
                    format!("{} {} is not declared in {field}{hint}", self.noun, quoted(&name)),
                ))
            }
            (None, None) => {
                let plural = match self.noun {
                    "state" => "states",
                    "letter" => "letters",
                    _ => "vertices",
                };
                LimitError::check_count(self.places.len() + 1, plural)
                    .map_err(|limit| source.error(raw, limit))?;
                self.places.push(raw);
                Ok(self.names.push_distinct(&name))
            }
        }
    }
}

/// A state that `initial` or `accepting` names, with its weight if it has one.
type NamedEnd<'a> = (Raw<'a>, Option<Raw<'a>>);

impl<'a> AutomatonFile<'a> {
    fn plain(source: Source<'a>, scanner: &mut Scanner<'a>) -> Option<Self> {
        let mut name = None;
        let mut description = None;
        let mut semiring = None;
        let mut states = None;
        let mut alphabet = None;
        let mut initial = None;
        let mut accepting = None;
        let mut transitions = None;
        scanner.fields(Kind::Automaton, |field, value| match field {
            "name" => fill(&mut name, value.parsed(source)),
            "description" => fill(&mut description, value.parsed(source)),
            "semiring" => fill(&mut semiring, value.parsed(source)),
            "states" => fill(&mut states, value.list()),
            "alphabet" => fill(&mut alphabet, value.list()),
            "initial" => fill(&mut initial, value.value()),
            "accepting" | "final" => fill(&mut accepting, value.value()),
            "transitions" => fill(&mut transitions, value.rows()),
            _ => None,
        })?;
        Some(Self {
            name,
            description,
            semiring,
            states,
            alphabet,
            initial: initial?,
            accepting: accepting?,
            transitions: transitions?,
        })
    }

    /// The entries of a map, of a list of states or of pairs, or one state alone.
    fn ends(&self, source: Source<'a>, field: Raw<'a>) -> Result<Vec<NamedEnd<'a>>, FormatError> {
        let field = source.unwrapped(field)?;
        if field.0 == "None" && !self.has_state(source, "None") {
            return Ok(Vec::new());
        }
        if field.0.starts_with('{') {
            let entries = match Scanner::whole(field.0, Scanner::map) {
                Some(entries) => entries,
                None => source.parse::<Entries<'_>>(field)?.0,
            };
            return Ok(entries.into_iter().map(|(state, weight)| (state, Some(weight))).collect());
        }
        let pairs = Source { row: "(state, weight)", ..source };
        let entry = |raw: Raw<'a>| {
            let is_pair = raw.0.starts_with('(') && raw.0 != field.0;
            if !is_pair {
                return Ok((raw, None));
            }
            let (state, weight) = pairs.parse(raw)?;
            Ok((state, Some(weight)))
        };
        source.list(field)?.into_iter().map(entry).collect()
    }

    fn has_state(&self, source: Source<'a>, name: &str) -> bool {
        let in_rows = self.transitions.iter().flat_map(|row| [row.0[0], row.0[3]]);
        let mut all =
            in_rows.map(|span| source.raw(span)).chain(self.states.clone().unwrap_or_default());
        all.any(|raw| source.name(raw).is_ok_and(|found| found == name))
    }
}

/// Whether a file that can be read says if its weights are gains or costs.
pub fn names_semiring(text: &str) -> bool {
    let file = Source { text, row: "" }.document::<AutomatonFile<'_>>(text, Kind::Automaton);
    file.is_ok_and(|file| file.semiring.is_some())
}

/// Reads the automaton at `part` of `text`.
pub fn read(text: &str, part: &str) -> Result<Loaded<Automaton>, FormatError> {
    read_with(text, part, &Hints::default())
}

pub fn read_with(text: &str, part: &str, hints: &Hints) -> Result<Loaded<Automaton>, FormatError> {
    let source = Source { text, row: "(from, letter, weight, to)" };
    let file: AutomatonFile<'_> =
        source.plain_or_document(part, Kind::Automaton, AutomatonFile::plain)?;
    LimitError::check_count(file.states.as_ref().map_or(0, Vec::len), "states")?;
    let initial = file.ends(source, file.initial)?;
    let accepting = file.ends(source, file.accepting)?;
    let of_ends = initial.iter().chain(&accepting).filter_map(|end| end.1);
    let weights = file.transitions.iter().map(|row| source.raw(row.0[2])).chain(of_ends);
    let finest = number::finest_place(weights.map(Raw::number));
    let mut states = Declared::listed(source, "state", "`states`", file.states)?;
    let mut letters = Declared::listed(source, "letter", "`alphabet`", file.alphabet)?;
    let mut draft = Draft::new(text, file.semiring.unwrap_or_default(), finest);
    draft.kept_epsilon = hints.keeps_epsilon.then(|| "ε".into());
    draft.builder.describe(&file.name.unwrap_or_default(), &file.description.unwrap_or_default());
    draft.builder.initial_weights = weighted(source, &mut states, initial, finest)?;
    // Where letters are options, as serde writes them, `None` is no name.
    let spellings = || file.transitions.iter().map(|row| source.raw(row.0[1]));
    let optional = source.implies_some() || spellings().any(Raw::is_some);
    if let Some(none) = spellings().find(|raw| !optional && raw.0 == "None")
        && spellings().any(|raw| raw.0.starts_with(['"', '\'']))
    {
        draft.notices.push(source.error(none, "None is read as a letter; for epsilon write \"\""));
    }
    let is_named_epsilon = |raw| {
        hints
            .epsilons
            .iter()
            .any(|named| source.spelling(raw).is_ok_and(|letter| letter == **named))
    };
    for [from_text, read, weight, to] in source.rows(file.transitions) {
        let from = StateId::new(states.index(source, from_text)?);
        let weight = source.decimal(weight, finest)?;
        let to = StateId::new(states.index(source, to)?);
        let read = source.unwrapped(read)?;
        let listed = if read.0.starts_with('[') { Some(source.list(read)?) } else { None };
        let read_letters = listed.as_deref().unwrap_or(std::slice::from_ref(&read));
        if read_letters.is_empty() {
            return Err(source.error(read, "a transition needs at least one letter"));
        }
        for &raw in read_letters {
            let letter = match raw.0 {
                "\"\"" => None,
                "None" if optional => None,
                _ if is_named_epsilon(raw) => None,
                _ => Some(LetterId::new(letters.index(source, raw)?)),
            };
            draft.transition((from, to), letter, weight, from_text.0)?;
        }
    }
    draft.builder.final_weights = weighted(source, &mut states, accepting, finest)?;
    draft.notices.extend(doubts(source, &letters, hints));
    for raw in states.places {
        draft.place_state(raw.0);
    }
    draft.builder.states = states.names;
    draft.builder.letters = letters.names;
    draft.finish()
}

/// Warns of the first letter that looks like epsilon, and of the first that looks like a list.
fn doubts(source: Source<'_>, letters: &Declared<'_>, hints: &Hints) -> Vec<FormatError> {
    let first = |is_doubtful: fn(&str) -> bool| {
        letters.names.iter().zip(&letters.places).find(|(name, _)| is_doubtful(name))
    };
    let mut warnings = Vec::new();
    if !hints.keeps_epsilon
        && let Some((name, &raw)) =
            first(|name| spelling::is_epsilon(name) || spelling::is_epsilons_double(name))
    {
        let advice = format!("for epsilon write \"\", or pass --epsilon '{name}'");
        warnings.push(source.error(raw, format!("{} is read as a letter; {advice}", quoted(name))));
    }
    if letters.closed_by.is_none()
        && let Some((name, &raw)) = first(looks_like_list)
    {
        let advice = "write several as in [\"a\", \"b\"], or list this one in `alphabet`";
        let message = format!("{} is read as one letter; {advice}", quoted(name));
        warnings.push(source.error(raw, message));
    }
    warnings
}

fn looks_like_list(letter: &str) -> bool {
    letter.trim_matches(',').contains(',')
}

fn weighted<'a>(
    source: Source<'a>,
    states: &mut Declared<'a>,
    ends: Vec<NamedEnd<'a>>,
    places: u32,
) -> Result<Vec<(StateId, Weight)>, FormatError> {
    let mut given = hashbrown::HashMap::new();
    let mut entries = Vec::new();
    for (name, weight) in ends {
        let state = StateId::new(states.index(source, name)?);
        let weight = weight.map_or(Ok(0), |raw| source.decimal(raw, places))?;
        let earlier = given.insert(state, weight);
        if earlier.is_some_and(|earlier| earlier != weight) {
            let shown = quoted(states.names.get(state.index()));
            return Err(source.error(name, format!("state {shown} is given two weights")));
        }
        entries.push((state, weight));
    }
    Ok(entries)
}

impl Automaton {
    /// The automaton as a RON file, unless it is beyond the limits of one.
    ///
    /// ```
    /// let figure = maxplay::gallery::automaton("figure-3").unwrap();
    /// let copy: maxplay::Automaton = figure.to_ron()?.parse()?;
    /// assert_eq!(copy.transitions().count(), figure.transitions().count());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_ron(&self) -> Result<String, LimitError> {
        collect(|sink| self.write_ron(sink))
    }

    /// Whether `write_ron` will get to its end, so that no part of a file is ever sent.
    pub(crate) fn check_limits(&self) -> Result<(), LimitError> {
        LimitError::check_count(self.machine.len(), "states")?;

        let mut heaviest = 0;
        for weight in self.all_weights() {
            heaviest = LimitError::check_weight(self.signed(weight).into())?.abs().max(heaviest);
        }
        // Each with its quotes and what sets it apart from the next.
        let widest = |names: &Names| {
            names.iter().map(|name| name.escape_default().count()).max().unwrap_or(0) + 5
        };
        let (state, letter) = (widest(&self.state_names), widest(&self.letter_names));
        let weight = heaviest.to_string().len() + self.places as usize + 4;
        let marked = self.initial().len() + self.states().filter(|&s| self.is_accepting(s)).count();
        let lists = self.machine.len() * state
            + marked * (state + weight)
            + self.letter_names.len() * letter;
        let at_most = self.machine.steps().len() * (2 * state + letter + weight + 9)
            + lists
            + 10 * (self.name.len() + self.description.len())
            + 200;
        if at_most <= MAX_FILE_BYTES { Ok(()) } else { self.write_ron(&mut |_| ()) }
    }

    pub(crate) fn write_ron(&self, sink: &mut dyn FnMut(&str)) -> Result<(), LimitError> {
        LimitError::check_count(self.machine.len(), "states")?;
        let mut out = Writer::new(Kind::Automaton, sink)
            .counting_in(self.unit())
            .knowing(self.state_names.iter().chain(self.letter_names.iter()));
        out.text("name", &self.name);
        out.text("description", &self.description);
        if self.semiring == Semiring::MinPlus {
            out.field("semiring", "MinPlus");
        }
        // The lists are written only where something would be lost without them.
        let mut mentioned = vec![false; self.machine.len()];
        let mut read = vec![false; self.letter_names.len()];
        for state in self.initial() {
            mentioned[state.index()] = true;
        }
        for (from, step) in self.machine.sourced_steps() {
            mentioned[from.index()] = true;
            mentioned[step.to.index()] = true;
            read[step.letter.index()] = true;
        }
        if self.states().any(|state| !mentioned[state.index()] && !self.is_accepting(state)) {
            out.names("states", self.state_names.iter());
        }
        if read.contains(&false) || self.letter_names.iter().any(looks_like_list) {
            out.names("alphabet", self.letter_names.iter());
        }
        let name = |state| self.state_name(state);
        let initial =
            self.initial().iter().filter_map(|&s| Some((name(s), self.initial_weight(s)?)));
        out.weighted("initial", &initial.collect::<Vec<_>>())?;
        let accepting = self.states().filter_map(|s| Some((name(s), self.final_weight(s)?)));
        out.weighted("accepting", &accepting.collect::<Vec<_>>())?;
        let rows = self
            .transitions()
            .map(|t| ([name(t.from), self.letter_name(t.letter)], t.weight, name(t.to)));
        out.rows("transitions", rows)?;
        out.finish()
    }
}
