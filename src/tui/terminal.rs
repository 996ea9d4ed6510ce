//! The one owner of the terminal: its modes, and the bytes that reach it.

use std::fmt::Write as _;
use std::io::{self, Write};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::theme;
use crate::platform::terminal::{ENTER, LEAVE, REPORT_MOUSE};
use crate::text::{ascii_only, is_unsafe};

/// A visitor chooses the size, and must not be able to make the buffers huge.
const LARGEST: (u16, u16) = (500, 200);

/// Dropping it restores the terminal.
#[derive(Debug)]
pub struct Terminal {
    shown: Buffer,
    colours: bool,
    has_mouse: bool,
    /// The size that a visitor's client has told. There is then no device to set or to ask.
    pub remote: Option<(u16, u16)>,
}

fn send(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

impl Terminal {
    pub fn enter(remote: Option<(u16, u16)>, has_mouse: bool) -> io::Result<Self> {
        let colours = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let mut terminal = Self { shown: Buffer::default(), colours, has_mouse, remote };
        terminal.resume()?;
        Ok(terminal)
    }

    pub fn resume(&mut self) -> io::Result<()> {
        self.forget();
        if self.remote.is_none() {
            // A shell may have reset the modes while crossterm still believes them set.
            let _ = disable_raw_mode();
            enable_raw_mode()?;
        }
        send(ENTER)?;
        if self.has_mouse {
            send(REPORT_MOUSE)?;
        }
        Ok(())
    }

    /// Nothing can be done about a failure here: the terminal is gone.
    pub fn leave(&self) {
        let _ = send(LEAVE);
        let _ = disable_raw_mode();
    }

    /// Makes the next frame a full one.
    pub fn forget(&mut self) {
        self.shown = Buffer::default();
    }

    /// Sends only the cells that differ from the last frame.
    pub fn draw(&mut self, render: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        let (width, height) = self
            .remote
            .or_else(|| crossterm::terminal::size().ok())
            .filter(|&(w, h)| w > 0 && h > 0)
            .unwrap_or((80, 24));
        let mut frame = Buffer::empty(Rect::new(0, 0, width.min(LARGEST.0), height.min(LARGEST.1)));
        render(&mut frame);
        for cell in &mut frame.content {
            self.sanitize(cell);
        }
        let mut bytes = String::new();
        if self.shown.area != frame.area {
            bytes.push_str("\x1b[0m\x1b[2J");
            self.shown = Buffer::empty(frame.area);
        }
        encode(&self.shown, &frame, &mut bytes);
        self.shown = frame;
        if bytes.is_empty() { Ok(()) } else { send(&bytes) }
    }

    /// The last line of defence: whatever a widget drew, no control character gets through.
    fn sanitize(&self, cell: &mut Cell) {
        if cell.symbol().contains(is_unsafe) {
            cell.set_char('?');
        } else if ascii_only()
            && !cell.symbol().is_ascii()
            && let Some(symbol) = cell.symbol().chars().next()
        {
            cell.set_char(theme::ascii(symbol));
        }
        if !self.colours {
            cell.set_fg(Color::Reset);
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.leave();
    }
}

const MODIFIER_CODES: [(Modifier, &str); 4] = [
    (Modifier::BOLD, ";1"),
    (Modifier::DIM, ";2"),
    (Modifier::UNDERLINED, ";4"),
    (Modifier::REVERSED, ";7"),
];

/// crossterm would send the 16 colours as 256-colour codes, which older terminals lack.
fn encode_style(cell: &Cell, bytes: &mut String) {
    bytes.push_str("\x1b[0");
    for (modifier, code) in MODIFIER_CODES {
        if cell.modifier.contains(modifier) {
            bytes.push_str(code);
        }
    }
    bytes.push_str(match cell.fg {
        Color::Red => ";31m",
        Color::Green => ";32m",
        Color::Magenta => ";35m",
        Color::Cyan => ";36m",
        _ => "m",
    });
}
fn encode(before: &Buffer, after: &Buffer, bytes: &mut String) {
    let plain = (Color::Reset, Modifier::empty());
    let mut pen = plain;
    let mut cursor = None;
    for (x, y, cell) in before.diff(after) {
        let _ = match cursor {
            Some(at) if at == (x, y) => Ok(()),
            Some((column, row)) if row == y && column < x => write!(bytes, "\x1b[{}C", x - column),
            _ => write!(bytes, "\x1b[{};{}H", y + 1, x + 1),
        };
        if pen != (cell.fg, cell.modifier) {
            pen = (cell.fg, cell.modifier);
            encode_style(cell, bytes);
        }
        bytes.push_str(cell.symbol());
        // Terminals disagree on the width of wide and composed characters, so the next cell is addressed outright.
        cursor = (cell.symbol().width() == 1 && cell.symbol().chars().count() == 1)
            .then_some((x + 1, y));
    }
    if pen != plain {
        bytes.push_str("\x1b[0m");
    }
}
