//! What Kaldi adds to AT&T text: a key before each entry of an archive, and the costs of lattices.

use super::is_number;
use super::lines::{Fields, is_infinite};
use crate::format::FormatError;
use crate::format::number::{self, Decimal};
use crate::text::quoted;

/// What the columns after an arc's states hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Labels and a weight, as in OpenFst.
    Fst,
    /// A word, then `graph cost,acoustic cost,alignment`.
    CompactLattice,
    /// A transition of the acoustic model, a word, then `graph cost,acoustic cost`.
    Lattice,
}

/// A weight of a lattice.
struct Costs<'a> {
    graph: &'a str,
    acoustic: &'a str,
    has_alignment: bool,
}

impl<'a> Costs<'a> {
    fn of(weight: &'a str) -> Option<Self> {
        let mut parts = weight.splitn(3, ',');
        let graph = parts.next()?;
        let acoustic = parts.next()?;
        let alignment = parts.next();
        let is_cost = |cost: &str| number::is_decimal(cost) || is_infinite(cost);
        let is_alignment = |ids: &str| ids.is_empty() || ids.split('_').all(is_number);
        let is_weight = is_cost(graph) && is_cost(acoustic) && alignment.is_none_or(is_alignment);
        is_weight.then_some(Self { graph, acoustic, has_alignment: alignment.is_some() })
    }
}

impl Layout {
    /// Commas also stand in `1,5` and `1,000,000`, so it takes a key or a further sign of Kaldi.
    fn of(text: &str, has_key: bool) -> Self {
        if !text.contains(',') {
            return Self::Fst;
        }
        let shown_by = |line: &str| {
            let row = Fields::of(line.split_ascii_whitespace());
            let weight = *row.last()?;
            let is_kaldis = has_key || weight.contains(['.', '_']) || weight.ends_with(',');
            if !is_kaldis {
                return None;
            }
            match (row.len(), Costs::of(weight)?.has_alignment) {
                (2 | 4, true) => Some(Self::CompactLattice),
                (5, false) if row[2] != row[3] => Some(Self::Lattice),
                (2 | 5, false) if has_key || weight.matches('.').count() == 2 => {
                    Some(Self::Lattice)
                }
                _ => None,
            }
        };
        text.lines().find_map(shown_by).unwrap_or(Self::Fst)
    }

    /// A row with one label column, if this is a lattice.
    #[inline]
    pub fn words_only<'a>(self, row: Fields<'a>) -> Result<Fields<'a>, &'static str> {
        match (self, &row[..]) {
            (Self::Fst, _)
            | (_, [_] | [_, _])
            | (Self::CompactLattice, [_, _, _] | [_, _, _, _]) => Ok(row),
            (Self::Lattice, [from, to, _, rest @ ..])
                if matches!(rest.len(), 1 | 2) && Costs::of(rest[0]).is_none() =>
            {
                Ok(Fields::of([from, to].into_iter().chain(rest).copied()))
            }
            (Self::Lattice, _) => {
                Err("an arc of this Kaldi lattice has two states, two labels and its costs")
            }
            (Self::CompactLattice, _) => {
                Err("an arc of this Kaldi lattice has two states, a word and its costs")
            }
        }
    }

    /// `None` for a missing arc. Kaldi ranks the paths of a lattice by the sum of their two costs.
    #[inline]
    pub fn weight(self, field: &str) -> Result<Option<Decimal>, String> {
        if self == Self::Fst {
            return if is_infinite(field) { Ok(None) } else { Decimal::float(field).map(Some) };
        }
        let is_compact = self == Self::CompactLattice;
        match Costs::of(field).filter(|costs| costs.has_alignment == is_compact) {
            Some(costs) if is_infinite(costs.graph) || is_infinite(costs.acoustic) => Ok(None),
            Some(costs) => {
                Decimal::float(costs.graph)?.plus(Decimal::float(costs.acoustic)?).map(Some)
            }
            None => Err(format!(
                "expected the costs of a Kaldi lattice, such as 1.5,10.25{}, found {}",
                if self == Self::Lattice { "" } else { ",3_4_4" },
                quoted(field)
            )),
        }
    }
}

/// The one automaton of a text.
pub struct ArchiveEntry<'a> {
    pub key: Option<&'a str>,
    pub rows: &'a str,
    pub layout: Layout,
}

/// Whether a line is a key, as the `rest` after it shows.
pub fn is_key(line: &str, rest: &str) -> bool {
    let words = Fields::of(line.split_ascii_whitespace());
    let next = rest.lines().find(|line| !line.trim_ascii().is_empty()).unwrap_or_default();
    let row = Fields::of(next.split_ascii_whitespace());
    if row.is_empty() || !row.states().iter().all(|state| is_number(state)) {
        return false;
    }
    let is_lattice = || Layout::of(rest, false) != Layout::Fst;
    match words[..] {
        // Kaldi puts a space after a key, and tabs between fields.
        [number] if is_number(number) => {
            (line.ends_with(' ') && next.contains('\t') && !next.ends_with(' ')) || is_lattice()
        }
        [name] => {
            let mut states = rest.lines().flat_map(|row| row.split_ascii_whitespace().take(2));
            !states.any(|state| state == name)
        }
        [name, _] => !is_number(name) && is_lattice(),
        _ => false,
    }
}

impl<'a> ArchiveEntry<'a> {
    pub fn of(text: &'a str) -> Result<Self, FormatError> {
        let (first, rows) = text.trim_ascii_start().split_once('\n').unwrap_or_default();
        if !is_key(first, rows) {
            return Ok(Self { key: None, rows: text, layout: Layout::of(text, false) });
        }
        // An empty line ends an entry.
        for (at, _) in rows.match_indices("\n\n") {
            let after = rows[at..].trim_ascii_start();
            let (line, rest) = after.split_once('\n').unwrap_or((after, ""));
            let words = Fields::of(line.split_ascii_whitespace());
            let is_numbered = words.len() == 1 && rest.starts_with(|c: char| c.is_ascii_digit());
            if is_numbered || words.first().is_some_and(|word| !is_number(word)) {
                let message = "a second entry of this Kaldi archive starts here, but a file may hold only one; keep the first with `awk -v RS= 'NR == 1' FILE`";
                return Err(FormatError::at(text, line, message));
            }
        }
        Ok(Self { key: Some(first.trim_ascii_end()), rows, layout: Layout::of(rows, true) })
    }

    pub fn notice(&self, text: &str) -> Option<FormatError> {
        let message = match self.layout {
            Layout::Fst => format!("{} is read as the key of a Kaldi archive, and not as a state", quoted(self.key?)),
            _ => "this is read as a Kaldi lattice: its words are the letters, and a weight is the graph cost plus the acoustic cost; `lattice-scale` weighs them otherwise".into(),
        };
        Some(FormatError::at(text, self.key.unwrap_or(text), message))
    }
}
