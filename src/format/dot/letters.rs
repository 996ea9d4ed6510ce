//! Which letter a spelling in a drawing stands for, if any. That can depend on all the others.

use hashbrown::hash_map::Entry;
use hashbrown::{HashMap, HashSet};

use super::DotDrawing;
use super::automaton::Drawn;
use super::dialect::Dialect;
use super::doubts::Doubts;
use crate::format::att::LabelUse;
use crate::format::{FormatError, Hints, spelling};
use crate::text::quoted;

/// What programs that print only ASCII put for epsilon.
const STAND_INS: [&str; 10] = ["e", "E", "$", "#", "&", "_", "~", "@", "-", "^"];
/// One starred part of a regular expression makes this many.
const FEWEST_BRANCHES: usize = 2;

struct Spelling<'a> {
    text: String,
    /// Whether it is from the attribute `reads`, which means what it says.
    is_exact: bool,
    place: &'a str,
}

/// Those of a drawing, in the order in which they are met.
#[derive(Default)]
pub struct Spellings<'a> {
    list: Vec<Spelling<'a>>,
    positions: HashMap<(String, bool), usize>,
}

impl<'a> Spellings<'a> {
    pub fn position(&mut self, text: String, is_exact: bool, place: &'a str) -> usize {
        match self.positions.entry((text, is_exact)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let position = self.list.len();
                self.list.push(Spelling { text: new.key().0.clone(), is_exact, place });
                new.insert(position);
                position
            }
        }
    }
}

pub struct Letters {
    /// By spelling, with `None` for epsilon.
    pub names: Vec<Option<String>>,
    /// The name under which epsilon is a letter, if it is kept.
    pub epsilon: String,
}

impl DotDrawing<'_> {
    pub(super) fn letters(
        &self,
        dialect: &Dialect,
        hints: &Hints,
        Spellings { list, .. }: Spellings<'_>,
        transitions: &[Drawn<'_>],
        doubts: &mut Doubts<'_>,
    ) -> Result<Letters, FormatError> {
        let is_openfsts = matches!(dialect, Dialect::OpenFst);
        let table = if is_openfsts { hints.symbols.as_deref() } else { None };
        let mut usage = LabelUse::default();
        for spelling in &list {
            usage.include(&spelling.text, table);
        }
        doubts.warnings.extend(usage.warning(self.graph.text));
        if hints.symbols.is_some() && !is_openfsts && !self.is_own {
            let message = "--symbols is for AT&T text and `fstdraw`'s drawings, so the labels of this one are read as they are";
            doubts.warnings.push(FormatError::new(message));
        }
        let has_true_epsilon = list.iter().any(|spelling| spelling::is_epsilon(&spelling.text));
        // Drawings that maxplay wrote with no semiring may have ε as a letter.
        let may_be_letter = self.is_own && self.graph.attributes.get("semiring").is_none();
        let is_named = |text: &str| text.is_empty() || hints.names_epsilon(text);

        let mut names = Vec::new();
        for Spelling { text, is_exact, place } in &list {
            let fault = |message| self.graph.error(place, message);
            let is_epsilon = match dialect {
                Dialect::Pyfoma => text == "ϵ",
                Dialect::OpenFst if text == "0" => !usage.has_zero_as_digit(),
                Dialect::Plain if spelling::is_epsilons_double(text) => !has_true_epsilon,
                _ => spelling::is_epsilon(text) && !may_be_letter,
            };
            let name = match table {
                _ if is_named(text) => None,
                _ if *is_exact => Some(text.as_str()),
                Some(table) if text != "-1" => {
                    table.letter(text, &usage).map_err(fault)?.filter(|name| !is_named(name))
                }
                _ if is_epsilon => None,
                _ => {
                    check(dialect, text, place, doubts).map_err(fault)?;
                    Some(text.as_str())
                }
            };
            names.push(name.map(str::to_owned));
        }
        let first_epsilon = list.iter().zip(&names).find(|(_, name)| name.is_none());
        if matches!(dialect, Dialect::Plain)
            && first_epsilon.is_none()
            && let Some(Spelling { text, place, .. }) = stand_in(&list, transitions)
        {
            doubts.about_epsilon(place, text);
        }
        let epsilon = match (table, first_epsilon) {
            (Some(table), _) => table.epsilon().to_owned(),
            (None, Some((first, _))) if !first.text.is_empty() => first.text.clone(),
            _ => "ε".to_owned(),
        };
        Ok(Letters { names, epsilon })
    }
}

/// Refuses or doubts a letter that looks like something else.
fn check(
    dialect: &Dialect,
    letter: &str,
    place: &str,
    doubts: &mut Doubts<'_>,
) -> Result<(), String> {
    let has_mark = |marks: &[char]| letter.trim_matches(marks).contains(marks);
    let mut doubt = |kind, other: &str| {
        doubts.raise(kind, place, || format!("{} is read as one letter{other}", quoted(letter)));
    };
    match dialect {
        _ if spelling::resembles_epsilon(letter) => doubts.about_epsilon(place, letter),
        Dialect::OpenFst if letter == "0" => doubts.about_epsilon(place, letter),
        Dialect::Plain if has_mark(&[':', '/', '|']) => {
            return Err(format!(
                "in {}, no weight follows the letter; a label is such as a,b:2, and a transducer's outputs are not read",
                quoted(letter)
            ));
        }
        Dialect::Plain => match spelling::shorthand(letter) {
            Some(what) => {
                doubt(what, &format!(", but it may be {what}; list the letters, as in a,b,c"));
            }
            None if letter.chars().nth(1).is_some()
                && letter.contains([' ', '(', '<', '[', '{', ';', '=', ':', '/', '|', '→']) =>
            {
                doubt("letter", "; a label with letters and a weight is such as a,b:2");
            }
            None => {}
        },
        Dialect::Pyfoma if letter == "." => {
            doubt("wildcard", ", but to pyfoma it stands for all symbols outside the alphabet");
        }
        Dialect::OpenFst | Dialect::Pyfoma | Dialect::Gtn
            if letter.len() > 1 && letter.contains('/') && !letter.starts_with('<') =>
        {
            doubt("weight", ", since no number follows the slash");
        }
        Dialect::Own if letter.len() > 1 && letter.contains(':') => {
            doubt("weight", ", since no number follows the colon");
        }
        _ => {}
    }
    Ok(())
}

/// A letter that is used as epsilon is in the automaton of a regular expression: states branch on it,
/// and on no other. It is one of the usual stand-ins, or else it never leaves a state beside another.
fn stand_in<'a>(list: &'a [Spelling<'a>], transitions: &[Drawn<'_>]) -> Option<&'a Spelling<'a>> {
    let mut seen = HashSet::new();
    let mut only = None;
    let mut branches = 0;
    for drawn in transitions {
        let is_new = seen.insert((drawn.link.from, drawn.spelling));
        if is_new {
            continue;
        }
        if only.is_some_and(|only| only != drawn.spelling) {
            return None;
        }
        only = Some(drawn.spelling);
        branches += 1;
    }
    let only = only.filter(|&only| list.len() > 1 && !list[only].is_exact)?;
    let is_beside =
        |drawn: &Drawn<'_>| drawn.spelling != only && seen.contains(&(drawn.link.from, only));
    let stands_apart = branches >= FEWEST_BRANCHES && !transitions.iter().any(is_beside);
    (stands_apart || STAND_INS.contains(&list[only].text.as_str())).then(|| &list[only])
}
