//! Lines of numbers before the first arc. To OpenFst they are final states, and the first of them
//! is also the start. Other tools put a count there, or lists of states, and `fstprint` does neither.

use hashbrown::HashSet;

use super::is_number;
use super::lines::{Fields, Lines};
use crate::format::FormatError;
use crate::format::detect::unread;

const GTN: &str =
    "a line of start states, a line of accepting states, and then arcs with max-plus weights";

/// Refuses a text that is just as gtn's `savetxt` writes it.
pub fn refuse_gtn(text: &str) -> Result<(), FormatError> {
    let is_saved_arc = |line: &str| {
        let row = Fields::of(line.split(' '));
        row.len() == 5 && row[..4].iter().all(|field| is_number(field) || *field == "-1")
    };
    let mut lines = text.trim_end().lines();
    let has_lists = lines.next().is_some_and(is_list) && lines.next().is_some_and(is_list);
    if has_lists && lines.next().is_some_and(is_saved_arc) && lines.all(is_saved_arc) {
        let what = format!(
            "this is gtn's text, with {GTN}; draw it with gtn's `write_dot`, or pass --from att if it is OpenFst's after all"
        );
        return Err(FormatError::at(text, text, unread(&what)));
    }
    Ok(())
}

/// Whether a line lists states, each of them once.
fn is_list(line: &str) -> bool {
    let mut seen = HashSet::new();
    line.split(' ').all(|state| is_number(state) && seen.insert(state))
}

/// One line that makes the source of the first arc final leaves no doubt.
pub fn warning(text: &str, mut lines: Lines<'_>) -> Option<FormatError> {
    let first = lines.next().filter(|row| row.len() <= 2)?;
    let mut heading = 1;
    let first_arc = loop {
        let row = lines.next()?;
        if row.len() > 2 {
            break row;
        }
        heading += 1;
    };
    // So `fstprint` and maxplay begin an automaton whose start has no arcs.
    let is_dead_end = first.get(1).is_some_and(|weight| super::lines::is_infinite(weight));
    if is_dead_end || (heading == 1 && first[0] == first_arc[0]) {
        return None;
    }
    let other = if heading == 2 && is_number(first_arc[2]) {
        format!("gtn's text begins like this too, but has {GTN}")
    } else {
        "if this line is a count or a heading, delete it, and begin with an arc from the initial state".into()
    };
    let message = format!(
        "this line is read as a final state, and since it comes first, as the initial state; {other}"
    );
    Some(FormatError::at(text, first[0], message))
}
