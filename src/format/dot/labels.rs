//! What a label shows, and the transitions that it stands for in a plain drawing.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::graph::Value;
use super::html;
use crate::format::number::{Decimal, is_decimal};
use crate::text::quoted;

/// One transition of an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Empty for epsilon.
    pub letter: String,
    pub weight: Decimal,
}

/// Undoes the escapes of a quoted string. `\n` and its like break the line if `breaks`.
pub fn unescape(text: &str, breaks: bool) -> String {
    let mut out = String::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let escaped = if c == '\\' { chars.next() } else { None };
        match escaped {
            None => out.push(c),
            Some(escaped @ ('\\' | '"')) => out.push(escaped),
            Some('n' | 'l' | 'r') if breaks => out.push('\n'),
            Some(other) => out.extend([c, other]),
        }
    }
    out
}

/// The text that Graphviz draws for a label.
pub fn shown<'a>(label: &'a Value<'_>) -> Cow<'a, str> {
    if label.is_html() {
        html::with_entities(&html::without_tags(&label.text)).into()
    } else if label.text.bytes().any(|byte| byte == b'\\' || byte == b'&') {
        html::with_entities(&unescape(&label.text, true)).into()
    } else {
        label.text.as_ref().into()
    }
}

/// Reads groups such as `a,b:2 c:1`, in which a mark parts letters from their weight. A group
/// with no weight has 0, and ends with its line.
pub fn plain(label: &str, dialect: &Dialect) -> Result<Vec<Reading>, String> {
    let mut readings = Vec::new();
    for mut rest in label.lines() {
        while !rest.trim().is_empty() {
            let (letters, weight, after) = next_group(rest, dialect)?;
            // A comma with nothing beside it parts nothing, so it is the letter.
            let comma = Some(letters.trim()).filter(|&all| all == ",");
            let listed = letters.split(',').map(str::trim).filter(|letter| !letter.is_empty());
            let letters = listed.chain(comma);
            let before = readings.len();
            readings.extend(letters.map(|letter| Reading { letter: letter.into(), weight }));
            if readings.len() == before {
                return Err(format!("expected a letter in {}, as in a:2", quoted(label)));
            }
            rest = after;
        }
    }
    Ok(readings)
}

/// The letters up to the first mark that a weight follows, that weight, and what comes after it.
fn next_group<'a>(text: &'a str, dialect: &Dialect) -> Result<(&'a str, Decimal, &'a str), String> {
    let ends_weight = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let marks: &[char] = if matches!(dialect, Dialect::Own) { &[':'] } else { &[':', '/', '|'] };
    for (at, _) in text.match_indices(marks) {
        let after = text[at + 1..].trim_start();
        let (weight, rest) = after.split_at(after.find(ends_weight).unwrap_or(after.len()));
        if is_decimal(weight) {
            return Ok((
                &text[..at],
                dialect.weight(weight)?,
                rest.trim_start_matches(ends_weight),
            ));
        } else if weight.len() > 64 {
            break;
        }
    }
    Ok((text, Decimal::default(), ""))
}

/// Whether a comma stands between a weight and more digits, as in `a:1,5`.
pub fn has_comma_in_weight(label: &str) -> bool {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    label
        .split([':', '/', '|'])
        .skip(1)
        .filter_map(|rest| rest.split_once(','))
        .any(|(weight, more)| is_decimal(weight.trim_start()) && starts_with_digit(more))
}

/// The weight in a state's label such as `q/3`.
pub fn weight_after_name(label: &str) -> Option<Result<Decimal, String>> {
    let given = label.rsplit_once('/')?.1.trim();
    is_decimal(given).then(|| Decimal::float(given))
}

/// Reads what `fstdraw`, k2 and pyfoma draw for an arc: `label`, or the same twice as `label:label`,
/// then `/weight`. A missing arc is `None`, and `project` is how that tool keeps one side.
fn arc(label: &str, project: &str) -> Result<Option<Reading>, String> {
    let (labels, weight) = match label.rsplit_once('/') {
        Some((_, "Infinity" | "inf" | "-inf")) => return Ok(None),
        Some((labels, weight)) if is_decimal(weight) => (labels, Decimal::float(weight)?),
        _ => (label, Decimal::default()),
    };
    let letter = match labels.split_once(':').filter(|(a, b)| !a.is_empty() && !b.is_empty()) {
        Some((input, output)) if input != output => {
            return Err(format!(
                "this is a transducer: {} has two labels; keep one side with `{project}`",
                quoted(label)
            ));
        }
        Some((input, _)) => input,
        None => labels,
    };
    Ok(Some(Reading { letter: letter.into(), weight }))
}

/// Reads an arc from each row of a label.
pub fn arcs(label: &str, project: &str) -> Result<Vec<Reading>, String> {
    let mut readings = Vec::new();
    // A symbol that is called `\n` breaks the line too, and leaves a row with no label.
    if label.lines().any(|row| row.is_empty() || row.starts_with(['/', ':'])) {
        readings.extend(arc(label, project)?);
    } else {
        for row in label.lines() {
            readings.extend(arc(row, project)?);
        }
    }
    Ok(readings)
}

/// The first escape in a label for which Graphviz draws a name, such as `\T` for an edge's tail.
pub fn name_escape(label: &Value<'_>, escapes: &str) -> Option<char> {
    let mut chars = label.text.chars();
    while chars.any(|c| c == '\\') {
        let escaped = chars.next()?;
        if escapes.contains(escaped) {
            return Some(escaped);
        }
    }
    None
}

/// pyfoma puts all arcs between two states on one edge.
pub fn drawn_by_pyfoma(label: &str) -> Result<Vec<Reading>, String> {
    if label.starts_with("('") && label.contains(")/") {
        return Err("pyfoma drew these labels as Python's tuples; draw it without raw=True".into());
    }
    let mut readings = Vec::new();
    for part in label.split(", ") {
        readings.extend(arcs(part, "project")?);
    }
    Ok(readings)
}
