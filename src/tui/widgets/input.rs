//! A line of typed text.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use tui_textarea::{CursorMove, TextArea};

use crate::text::is_unsafe;
use crate::tui::keys::Key;

const LONGEST: usize = 2000;

#[derive(Debug)]
pub struct Input(Box<TextArea<'static>>);

impl Input {
    pub fn new(text: &str) -> Self {
        let mut input = Self(Box::default());
        input.0.set_cursor_line_style(Style::new());
        input.insert(text);
        input.0.move_cursor(CursorMove::End);
        input
    }

    pub fn text(&self) -> &str {
        &self.0.lines()[0]
    }

    pub fn insert(&mut self, text: &str) {
        let room = LONGEST.saturating_sub(self.text().len());
        let safe = text.trim_end_matches(['\r', '\n']).replace(is_unsafe, " ");
        let fitting: String = safe.chars().take(room).collect();
        self.0.insert_str(fitting);
    }

    pub fn type_key(&mut self, event: KeyEvent) {
        use crossterm::event::KeyCode::{Enter, Tab};
        match Key::of(event) {
            Some(Key::Char(c)) => self.insert(&c.to_string()),
            Some(Key::Ctrl('u')) => _ = self.0.delete_line_by_head(),
            Some(Key::Code(Enter | Tab) | Key::Ctrl('m')) => {}
            _ => _ = self.0.input(event),
        }
    }

    pub fn draw(&self, area: Rect, buf: &mut Buffer) {
        self.0.render(Rect { height: area.height.min(1), ..area }, buf);
    }
}
