//! The commands of the screen beneath, narrowed as one types.

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Next, Screen};
use crate::text::pad;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, Key, moved};
use crate::tui::table::{Command, Table};
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::input::Input;
use crate::tui::widgets::text::{list, paragraph, put, styled};
use crate::tui::{Context, theme};

const KEY_COLUMN: usize = 7;
const MOST_ROWS: u16 = 14;

struct PaletteEntry {
    command: Command,
    /// The key that runs it on the screen beneath.
    key: String,
}

impl PaletteEntry {
    /// How well it fits what was typed, the best being 0. `None` if a word does not occur in it.
    fn rank(&self, typed: &str) -> Option<usize> {
        if self.key == typed {
            return Some(0);
        }
        let Command { label, help, .. } = self.command;
        let text = format!("{label} {help} {}", self.key).to_lowercase();
        let typed = typed.to_lowercase();
        if !typed.split_whitespace().all(|word| text.contains(word)) {
            return None;
        }
        let begins_a_word = |word: &str| text.split(' ').any(|known| known.starts_with(word));
        if label.starts_with(&typed) || help.to_lowercase().starts_with(&typed) {
            Some(1)
        } else if typed.split_whitespace().all(begins_a_word) {
            Some(2)
        } else {
            Some(3)
        }
    }
}

pub struct Palette {
    entries: Vec<PaletteEntry>,
    input: Input,
    cursor: usize,
}

impl Palette {
    pub fn new(commands: Vec<Command>, is_claimed: impl Fn(Key) -> bool) -> Self {
        let mut entries = Vec::new();
        for command in commands {
            let only_moves_a_cursor = matches!(command.action, Action::Up | Action::Down);
            if command.help.is_empty() || only_moves_a_cursor || command.action == Action::Palette {
                continue;
            }
            let key = command.action.keys().iter().find(|&&key| !is_claimed(key));
            entries
                .push(PaletteEntry { command, key: key.map(Key::to_string).unwrap_or_default() });
        }
        Self { entries, input: Input::new(""), cursor: 0 }
    }

    fn matches(&self) -> Vec<&PaletteEntry> {
        let typed = self.input.text().trim();
        let mut matches: Vec<_> =
            self.entries.iter().filter(|entry| entry.rank(typed).is_some()).collect();
        matches.sort_by_key(|entry| entry.rank(typed));
        matches
    }
}

impl Screen for Palette {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        if let Some(selected) = self.matches().get(self.cursor) {
            let action = selected.command.action;
            table.on(Action::Accept, "run", "", move |_, _| Next::Perform(action));
        }
        table.on(Action::Back, "close", "", |_, _| Next::Pop);
        table.browse(|palette, by, _| {
            palette.cursor = moved(palette.cursor, by, palette.matches().len());
        });
    }

    fn claims(&self, key: Key) -> bool {
        matches!(key, Key::Char(_))
    }

    fn type_key(&mut self, event: KeyEvent, _: &mut Context) -> Next {
        self.input.type_key(event);
        self.cursor = 0;
        Next::Stay
    }

    fn paste(&mut self, text: &str, _: &mut Context) -> Next {
        self.input.insert(text);
        self.cursor = 0;
        Next::Stay
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let width = area.width.saturating_sub(4).min(66);
        let height = 1 + MOST_ROWS.min(self.entries.len() as u16).max(2);
        let inner = dialog(frame, area, "Commands: type to narrow", (width, height));
        put(frame, inner, (0, 0), styled(":", theme::ACCENT));
        self.input.draw(Rect { x: inner.x + 2, width: inner.width - 2, ..inner }, frame);

        let below = Rect { y: inner.y + 1, height: inner.height - 1, ..inner };
        let line = |entry: &PaletteEntry| {
            let key = Span::styled(pad(&entry.key, KEY_COLUMN), theme::ACCENT);
            Line::from_iter([key, Span::raw(entry.command.help)])
        };
        let lines: Vec<_> = self.matches().into_iter().map(line).collect();
        list(frame, below, &lines, Some(self.cursor));
        if lines.is_empty() {
            let excuse = styled("No command here has those words.", theme::FAINT);
            paragraph(frame, below, &[excuse], 0);
        }
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
