//! Turns the bytes of a terminal into keys, clicks and pastes.
//!
//! A slow link can cut an arrow key's sequence in two, and its first byte alone is Esc. So what may
//! be the start of a sequence waits briefly for the rest. crossterm's reader does not wait.

mod sequences;

use std::time::{Duration, Instant};

use crossterm::event::KeyCode;

use self::sequences::{ESC, Keystroke, decode};
use super::events::Event;

/// How long a lone Esc is held back.
const ESC_WAIT: Duration = Duration::from_millis(70);
/// The rest of a longer sequence can be given more time, since its start is no key.
const REST_WAIT: Duration = Duration::from_secs(1);
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// More than the editor holds, so that a paste that was cut is refused there.
const LARGEST_PASTE: usize = 5 << 20;

#[derive(Debug, Default)]
pub struct Keyboard {
    pending: Vec<u8>,
    /// The text so far, during a paste.
    paste: Option<Vec<u8>>,
    due: Option<Instant>,
}

impl Keyboard {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        self.pending.extend(bytes);
        let mut events = Vec::new();
        let mut at = 0;
        loop {
            let rest = &self.pending[at..];
            if let Some(text) = &mut self.paste {
                let end = memchr::memmem::find(rest, PASTE_END);
                let taken = end.unwrap_or(rest.len().saturating_sub(PASTE_END.len()));
                text.extend(rest[..taken].iter().take(LARGEST_PASTE - text.len()));
                at += taken;
                if end.is_none() {
                    break;
                }
                events.push(pasted(text));
                self.paste = None;
                at += PASTE_END.len();
            } else if rest.starts_with(PASTE_START) {
                self.paste = Some(Vec::new());
                at += PASTE_START.len();
            } else if let Some(Keystroke { event, length }) = decode(rest) {
                events.extend(event);
                at += length;
            } else {
                break;
            }
        }
        self.pending.drain(..at);
        self.due = match (&self.paste, self.pending.last()) {
            (None, None) => None,
            (None, Some(&ESC)) => Some(Instant::now() + ESC_WAIT),
            _ => Some(Instant::now() + REST_WAIT),
        };
        events
    }

    /// When to stop waiting for the rest of a sequence.
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    /// What has come is all there is.
    pub fn stop_waiting(&mut self) -> Option<Event> {
        let Self { pending, paste, .. } = std::mem::take(self);
        let escape = pending.first() == Some(&ESC) && pending.last() == Some(&ESC);
        match paste {
            Some(text) => Some(pasted(&[text, pending].concat())),
            None => escape.then(|| Event::Key(KeyCode::Esc.into())),
        }
    }
}

fn pasted(text: &[u8]) -> Event {
    Event::Paste(String::from_utf8_lossy(text).into_owned())
}

#[cfg(test)]
mod tests {
    use KeyCode::*;

    use crossterm::event::{KeyEvent, KeyModifiers};
    use ratatui::layout::Position;

    use super::*;
    use crate::tui::events::Gesture;

    fn read(pieces: &[&[u8]]) -> Vec<Event> {
        let mut keyboard = Keyboard::default();
        let events: Vec<_> = pieces.iter().flat_map(|piece| keyboard.feed(piece)).collect();
        events.into_iter().chain(keyboard.stop_waiting()).collect()
    }

    #[test]
    fn the_keys_are_the_same_wherever_the_bytes_are_cut() {
        let bytes = "\x1b[B字\x1b\x1b[A\x1bb\x1bOP\x1b[15~\x1b[1;2C\x1b[?1;2c\x1b[I\x1b[200~a\x1b[A\x1b[201~\x13\x1b";
        let key = |code, modifiers| Event::Key(KeyEvent::new(code, modifiers));
        let wanted = [
            key(Down, KeyModifiers::NONE),
            key(Char('字'), KeyModifiers::NONE),
            key(Up, KeyModifiers::ALT),
            key(Char('b'), KeyModifiers::ALT),
            key(F(1), KeyModifiers::NONE),
            key(F(5), KeyModifiers::NONE),
            key(Right, KeyModifiers::SHIFT),
            Event::Paste("a\x1b[A".into()),
            key(Char('s'), KeyModifiers::CONTROL),
            key(Esc, KeyModifiers::NONE),
        ];
        for size in 1..=bytes.len() {
            assert_eq!(read(&bytes.as_bytes().chunks(size).collect::<Vec<_>>()), wanted, "{size}");
        }
    }

    #[test]
    fn a_sequence_that_never_ends_is_no_esc_and_takes_no_later_key() {
        assert_eq!(read(&[b"\x1b[1;"]), []);
        assert_eq!(read(&[b"\x1b[\r\xff", b"a"]), [Enter, Char('a')].map(|k| Event::Key(k.into())));
    }

    #[test]
    fn mouse_reports_are_clicks_and_never_keys() {
        let at = Position::new(0, 4);
        let bytes = b"\x1b[<0;1;5M\x1b[<0;1;5m\x1b[<2;1;5M\x1b[<32;1;5M\x1b[<64;1;5M\x1b[<65;1;5M\x1b[M !%\x1b[M#a\xc8";
        let wanted = [Gesture::Click, Gesture::Wheel(-1), Gesture::Wheel(1), Gesture::Click];
        for size in 1..=bytes.len() {
            let events = read(&bytes.chunks(size).collect::<Vec<_>>());
            assert_eq!(events, wanted.map(|gesture| Event::Mouse(gesture, at)), "{size}");
        }
    }

    #[test]
    fn the_keys_of_st_and_of_the_linux_console_are_known() {
        let wanted = [Delete, F(1), BackTab, Enter].map(|code| Event::Key(code.into()));
        assert_eq!(read(&[b"\x1b[P\x1bOP\x1b\t\x1bOM"]), wanted);
    }
}
