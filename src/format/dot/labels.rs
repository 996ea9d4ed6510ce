//! What a label shows, and the transitions that it stands for in a plain drawing.

use super::graph::Value;
use crate::format::number::Decimal;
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
    let (mut out, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            None => out.push(c),
            Some('\n') => {}
            Some(escaped @ ('\\' | '"')) => out.push(escaped),
            Some('n' | 'l' | 'r') if breaks => out.push('\n'),
            Some(other) => out.extend([c, other]),
        }
    }
    out
}

/// The text that Graphviz draws for a label.
pub fn shown(label: &Value<'_>) -> String {
    let text =
        if label.is_html() { without_tags(&label.text) } else { unescape(&label.text, true) };
    let mut parts = text.split('&');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((c, rest)) => out.extend([c].into_iter().chain(rest.chars())),
            None => out.extend(['&'].into_iter().chain(part.chars())),
        }
    }
    out
}

fn without_tags(html: &str) -> String {
    let after_tag = |part: &str| match part.split_once('>') {
        Some((tag, rest)) if tag.to_ascii_lowercase().starts_with("br") => format!("\n{rest}"),
        Some((_, rest)) => rest.to_owned(),
        None => part.to_owned(),
    };
    html.split('<').map(after_tag).collect()
}

fn entity(name: &str) -> Option<char> {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";
    let code = match name {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "nbsp" => return Some(' '),
        "minus" => return Some('-'),
        _ if name.starts_with("#x") => u32::from_str_radix(&name[2..], 16).ok()?,
        _ if name.starts_with('#') => name[1..].parse().ok()?,
        _ => 'α' as u32 + GREEK.split(' ').position(|letter| letter == name)? as u32,
    };
    char::from_u32(code)
}

/// Reads groups such as `a,b:2 c:1`, in which `marks` part letters from their weight. A group
/// with no weight has 0, and ends with its line.
pub fn plain(label: &str, marks: &[char]) -> Result<Vec<Reading>, String> {
    let mut readings = Vec::new();
    for mut rest in label.lines() {
        while !rest.trim().is_empty() {
            let (letters, weight, after) = next_group(rest, marks)?;
            let letters = letters.split(',').map(str::trim).filter(|letter| !letter.is_empty());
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
fn next_group<'a>(text: &'a str, marks: &[char]) -> Result<(&'a str, Decimal, &'a str), String> {
    let ends_weight = |c: char| c.is_whitespace() || c == ',' || c == ';';
    for (at, _) in text.match_indices(marks) {
        let after = text[at + 1..].trim_start();
        let (weight, rest) = after.split_at(after.find(ends_weight).unwrap_or(after.len()));
        if Decimal::read(weight).is_ok() {
            return Ok((
                &text[..at],
                Decimal::float(weight)?,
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
        .any(|(weight, more)| Decimal::read(weight.trim_start()).is_ok() && starts_with_digit(more))
}

/// The weight in a state's label such as `q/3`.
pub fn weight_after_name(label: &str) -> Option<Result<Decimal, String>> {
    let given = label.rsplit_once('/')?.1.trim();
    Decimal::read(given).is_ok().then(|| Decimal::float(given))
}

/// Reads what `fstdraw` and k2 draw: `label`, or the same twice as `label:label`, then `/weight`.
pub fn drawn_by_openfst(label: &str) -> Result<Vec<Reading>, String> {
    let (labels, weight) = match label.rsplit_once('/') {
        Some((_, "Infinity" | "-inf")) => return Ok(Vec::new()),
        Some((labels, weight)) if Decimal::read(weight).is_ok() => {
            (labels, Decimal::float(weight)?)
        }
        _ => (label, Decimal::default()),
    };
    let letter = match labels.split_once(':').filter(|(a, b)| !a.is_empty() && !b.is_empty()) {
        Some((input, output)) if input != output => {
            return Err(format!(
                "this is a transducer: {} has two labels; keep one side with `fstproject`",
                quoted(label)
            ));
        }
        Some((input, _)) => input,
        None => labels,
    };
    Ok(vec![Reading { letter: if letter == "0" { "" } else { letter }.into(), weight }])
}
