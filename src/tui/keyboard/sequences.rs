//! What the bytes of one key or one mouse report mean, as xterm, rxvt, st and the Linux console
//! send them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Position;

use crate::tui::events::{Event, Gesture};

pub const ESC: u8 = 0x1b;
const LONGEST_SEQUENCE: usize = 64;
/// The bits of a mouse button's number that stand for Shift, Alt and Ctrl.
const HELD_KEYS: u16 = 4 | 8 | 16;

pub struct Keystroke {
    /// `None` for bytes that have no meaning here.
    pub event: Option<Event>,
    pub length: usize,
}

impl Keystroke {
    fn key(key: impl Into<KeyEvent>, length: usize) -> Self {
        Self { event: Some(Event::Key(key.into())), length }
    }

    fn control(byte: u8) -> Self {
        Self::key(KeyEvent::new(KeyCode::Char(byte.into()), KeyModifiers::CONTROL), 1)
    }

    fn nothing(length: usize) -> Self {
        Self { event: None, length }
    }
}

/// Reads the first key or report. `None` if more bytes must come.
pub fn decode(bytes: &[u8]) -> Option<Keystroke> {
    Some(match *bytes {
        // The Linux console's F1 to F5.
        [ESC, b'[', b'[', key @ b'A'..=b'E', ..] => Keystroke::key(KeyCode::F(key - b'@'), 4),
        [ESC, b'[', b'[', _, ..] => Keystroke::nothing(4),
        // A terminal without xterm's newer mouse reports sends three bytes, each raised by 32.
        [ESC, b'[', b'M', button, column, row, ..] => {
            let lowered = |byte: u8| u16::from(byte.saturating_sub(32));
            Keystroke { event: mouse(lowered(button), lowered(column), lowered(row)), length: 6 }
        }
        [] | [ESC, b'[', b'[' | b'M', ..] => return None,
        [ESC, b'[' | b'O', ..] => sequence(bytes)?,
        // A key that is held down.
        [ESC, ESC, ESC, ..] => Keystroke::key(KeyCode::Esc, 1),
        // The Linux console's Shift-Tab.
        [ESC, b'\t', ..] => Keystroke::key(KeyCode::BackTab, 2),
        [ESC, ref rest @ ..] => with_alt(decode(rest)?),
        [b'\r', ..] => Keystroke::key(KeyCode::Enter, 1),
        [b'\t', ..] => Keystroke::key(KeyCode::Tab, 1),
        [0x7f, ..] => Keystroke::key(KeyCode::Backspace, 1),
        [0, ..] => Keystroke::control(b' '),
        [byte @ 1..=0x1a, ..] => Keystroke::control(byte - 1 + b'a'),
        [byte @ 0x1c..=0x1f, ..] => Keystroke::control(byte - 0x1c + b'\\'),
        [lead, ..] => {
            character(&bytes[..bytes.len().min(lead.leading_ones().clamp(1, 4) as usize)])?
        }
    })
}

fn character(bytes: &[u8]) -> Option<Keystroke> {
    match str::from_utf8(bytes) {
        Ok(text) => Some(Keystroke::key(KeyCode::Char(text.chars().next()?), bytes.len())),
        Err(error) => error.error_len().map(Keystroke::nothing),
    }
}

/// What follows an Esc byte.
fn with_alt(Keystroke { event, length }: Keystroke) -> Keystroke {
    match event {
        Some(Event::Key(key)) => {
            Keystroke::key(KeyEvent::new(key.code, key.modifiers | KeyModifiers::ALT), length + 1)
        }
        // No report comes with Alt in this way, so the Esc was a key by itself.
        Some(_) => Keystroke::key(KeyCode::Esc, 1),
        None => Keystroke::nothing(length + 1),
    }
}

/// `bytes` begin with Esc, and then `[` or `O`.
fn sequence(bytes: &[u8]) -> Option<Keystroke> {
    let introducer = bytes[1];
    let rest = &bytes[2..];
    let is_end = |&byte: &u8| !(0x20..0x40).contains(&byte) || byte == b'$';
    let Some(end) = rest.iter().position(is_end) else {
        return (rest.len() > LONGEST_SEQUENCE).then(|| Keystroke::nothing(bytes.len()));
    };
    // A control character breaks the sequence off, and is a key of its own.
    if rest[end] < 0x20 {
        return Some(Keystroke::nothing(end + 2));
    }
    let event = match (introducer, &rest[..end], rest[end]) {
        (b'[', [b'<', numbers @ ..], b'M') => mouse_report(numbers),
        (b'[', [b'<', ..], _) => None,
        // st's Delete.
        (b'[', [], b'P') => Some(Event::Key(KeyCode::Delete.into())),
        (b'O', [], b'M') => Some(Event::Key(KeyCode::Enter.into())),
        (_, parameters, last) => special_key(parameters, last).map(Event::Key),
    };
    Some(Keystroke { event, length: end + 3 })
}

fn mouse_report(numbers: &[u8]) -> Option<Event> {
    let texts = str::from_utf8(numbers).ok()?.split(';');
    let numbers: Vec<u16> = texts.map(|text| text.parse().ok()).collect::<Option<_>>()?;
    let [button, column, row] = numbers[..] else { return None };
    mouse(button, column, row)
}

/// Columns and rows are counted from 1.
fn mouse(button: u16, column: u16, row: u16) -> Option<Event> {
    let gesture = match button & !HELD_KEYS {
        0 => Gesture::Click,
        64 => Gesture::Wheel(-1),
        65 => Gesture::Wheel(1),
        _ => return None,
    };
    Some(Event::Mouse(gesture, Position::new(column.checked_sub(1)?, row.checked_sub(1)?)))
}

/// The key of a sequence with these parameters and this last byte.
fn special_key(parameters: &[u8], last: u8) -> Option<KeyEvent> {
    let texts = str::from_utf8(parameters).ok()?.split(';');
    let mut numbers = texts.map(|text| text.parse::<u8>().ok());
    let code = match (last, numbers.next().flatten()) {
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'H', _) | (b'~', Some(1 | 7)) => KeyCode::Home,
        (b'F', _) | (b'~', Some(4 | 8)) => KeyCode::End,
        (b'Z', _) => KeyCode::BackTab,
        (b'P'..=b'S', None | Some(1)) => KeyCode::F(last - b'O'),
        (b'~', Some(3)) => KeyCode::Delete,
        (b'~', Some(5)) => KeyCode::PageUp,
        (b'~', Some(6)) => KeyCode::PageDown,
        (b'~', Some(number @ 11..=15)) => KeyCode::F(number - 10),
        (b'~', Some(number @ 17..=21)) => KeyCode::F(number - 11),
        (b'~', Some(number @ 23..=24)) => KeyCode::F(number - 12),
        _ => return None,
    };

    // The second number is 1 more than the bits for Shift, Alt, Ctrl and Meta.
    let held = numbers.next().flatten().unwrap_or(1).saturating_sub(1);
    let mut modifiers = KeyModifiers::NONE;
    for (bits, modifier) in
        [(1, KeyModifiers::SHIFT), (2 | 8, KeyModifiers::ALT), (4, KeyModifiers::CONTROL)]
    {
        if held & bits != 0 {
            modifiers |= modifier;
        }
    }
    Some(KeyEvent::new(code, modifiers))
}
