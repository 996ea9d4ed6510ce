//! The rows of RON files, and the maps that give states their weights.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};

use super::raw::{Raw, Span};
use crate::format::number::Decimal;

/// A tuple that should have `N` parts. It may have a name, and so may its parts. If it is `WEIGHED`,
/// its last part but one is checked at once, so that a large file is not read past a bad weight.
#[derive(Debug)]
pub struct Tuple<const N: usize, const WEIGHED: bool = false>(pub [Span; N]);

impl<'de, const N: usize, const WEIGHED: bool> Deserialize<'de> for Tuple<N, WEIGHED> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Parts)
    }
}

struct Parts<const N: usize, const WEIGHED: bool>;

/// What a [`Tuple`] says that it expects, by which its errors are known.
pub const A_ROW: &str = "a row";
pub const A_WEIGHT: &str = "a weight";

impl<const N: usize, const WEIGHED: bool> Parts<N, WEIGHED> {
    const FIELDS: &[&str] =
        if N == 4 { &["from", "letter", "weight", "to"] } else { &["from", "weight", "to"] };

    fn position(field: &str) -> Option<usize> {
        match field {
            "from" | "source" | "src" => Some(0),
            "letter" | "letters" | "label" | "symbol" | "input" if N == 4 => Some(1),
            "weight" | "cost" | "duration" | "output" => Some(N - 2),
            "to" | "target" | "destination" | "dest" | "dst" => Some(N - 1),
            _ => None,
        }
    }
}

impl<'de, const N: usize, const WEIGHED: bool> Visitor<'de> for Parts<N, WEIGHED> {
    type Value = Tuple<N, WEIGHED>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(A_ROW)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Tuple<N, WEIGHED>, A::Error> {
        let mut row = [Span::default(); N];
        let mut found = 0;
        let mut weight = None;
        while let Some(part) = parts.next_element::<Raw<'de>>()? {
            if let Some(slot) = row.get_mut(found) {
                *slot = part.into();
            }
            if WEIGHED && found == N - 2 {
                weight = Some(part);
            }
            found += 1;
        }
        if found != N {
            return Err(Error::invalid_length(found, &self));
        }
        if let Some(raw) = weight
            && Decimal::weight(raw.number()).is_err()
        {
            let place = Span::from(raw).to_text();
            return Err(Error::invalid_value(Unexpected::Other(&place), &A_WEIGHT));
        }
        Ok(Tuple(row))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Tuple<N, WEIGHED>, A::Error> {
        let mut row = [None; N];
        while let Some(field) = fields.next_key::<String>()? {
            let at =
                Self::position(&field).ok_or_else(|| Error::unknown_field(&field, Self::FIELDS))?;
            let value = fields.next_value::<Raw<'de>>()?;
            if row[at].is_some() {
                return Err(Error::duplicate_field(Self::FIELDS[at]));
            }
            row[at] = Some(Span::from(value));
        }
        match row.iter().position(Option::is_none) {
            Some(at) => Err(Error::missing_field(Self::FIELDS[at])),
            None => Ok(Tuple(row.map(Option::unwrap_or_default))),
        }
    }
}

/// A map's keys and values, in the order given.
pub struct Entries<'a>(pub Vec<(Raw<'a>, Raw<'a>)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
