//! Makes text from users safe to show, and suggests spellings.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Process-wide, like the locale that it stands for.
static ASCII_ONLY: AtomicBool = AtomicBool::new(false);

pub fn restrict_to_ascii() {
    ASCII_ONLY.store(true, Relaxed);
}

pub fn ascii_only() -> bool {
    ASCII_ONLY.load(Relaxed)
}

/// Whether a locale, such as `en_GB.UTF-8`, has that encoding.
pub fn names_utf8(locale: &str) -> bool {
    locale.to_lowercase().replace('-', "").contains("utf8")
}

/// Control characters, and the marks that reorder or break a line.
pub fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Spells out whatever the terminal would obey or could not show.
pub fn printable(text: &str) -> Cow<'_, str> {
    let ascii = ascii_only();
    let hidden = |c: char| is_unsafe(c) || (ascii && !c.is_ascii());
    if !text.chars().any(hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for c in text.chars() {
        if hidden(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    Cow::Owned(shown)
}

/// Running text as one safe line.
pub fn prose(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}

/// Cuts to `width` cells, ending in an ellipsis if anything was cut.
pub fn shorten(text: &str, width: usize) -> Cow<'_, str> {
    if text.width() <= width {
        return Cow::Borrowed(text);
    }
    // The ellipsis takes one cell.
    let mut used = 1;
    let mut kept = String::new();
    for c in text.chars() {
        used += c.width().unwrap_or(0);
        if used > width {
            break;
        }
        kept.push(c);
    }
    if width > 0 {
        kept.push(if ascii_only() { '~' } else { '…' });
    }
    Cow::Owned(kept)
}

/// Cuts to `width` cells in the middle, since related names often differ only at the end.
pub fn elide(name: &str, width: usize) -> Cow<'_, str> {
    if name.width() <= width {
        return Cow::Borrowed(name);
    }
    let room = (width.saturating_sub(1) * 2 / 3).min(5);
    let starts = name.char_indices().rev().map(|(at, _)| &name[at..]);
    let tail = starts.take_while(|tail| tail.width() <= room).last().unwrap_or_default();
    Cow::Owned(format!("{}{tail}", shorten(name, width - tail.width())))
}

/// Shortens or fills to exactly `width` cells.
pub fn pad(text: &str, width: usize) -> String {
    let text = shorten(text, width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// A name as it appears in a message.
pub fn quoted(name: &str) -> String {
    format!("\"{}\"", shorten(&printable(name), 60))
}

pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// "; did you mean ...?" for the nearest of `known`, or nothing when none is near.
pub fn suggestion<'a>(typo: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let typo = typo.to_lowercase();
    let allowed = (typo.chars().count() / 3).max(1);
    known
        .into_iter()
        .filter(|name| name.len() <= 80 && name.len().abs_diff(typo.len()) <= 4 * allowed)
        .map(|name| (strsim::osa_distance(&typo, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map_or_else(String::new, |(_, name)| format!("; did you mean {}?", quoted(name)))
}

/// A number as an operand.
pub fn bracket(number: String) -> String {
    if number.starts_with('-') { format!("({number})") } else { number }
}
