//! The rules and the keys of the screen beneath.

use std::cell::Cell;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Next, Screen};
use crate::text::pad;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, Key, moved};
use crate::tui::table::{Command, Table};
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::{hanging, rows, styled};
use crate::tui::{Context, theme};

pub struct Help {
    about: Vec<String>,
    keys: Vec<(String, &'static str)>,
    scroll: usize,
    /// How many scroll positions the last frame had.
    positions: Cell<usize>,
}

impl Help {
    pub fn new(about: Vec<String>, commands: &[Command], is_letter: impl Fn(Key) -> bool) -> Self {
        let entry = |command: &Command| {
            let keys: Vec<_> = command
                .action
                .keys()
                .iter()
                .filter(|&&key| !is_letter(key))
                .map(Key::to_string)
                .collect();
            (keys[..keys.len().min(2)].join(" "), command.help)
        };
        let keys = commands.iter().filter(|command| !command.help.is_empty()).map(entry).collect();
        Self { about, keys, scroll: 0, positions: Cell::new(1) }
    }

    fn scroll_by(&mut self, by: isize, _: &mut Context) {
        self.scroll = moved(self.scroll, by, self.positions.get());
    }
}

impl Screen for Help {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on_pair([Action::Down, Action::Up], "scroll", ["", ""], Self::scroll_by);
        table.browse(Self::scroll_by);
        table.on(Action::Back, "close", "", |_, _| Next::Pop);
        table.on(Action::Accept, "", "", |_, _| Next::Pop);
    }

    fn claims(&self, key: Key) -> bool {
        key == Key::Char('q') || Action::Help.keys().contains(&key)
    }

    fn type_key(&mut self, event: crossterm::event::KeyEvent, _: &mut Context) -> Next {
        if Key::of(event).is_some_and(|key| self.claims(key)) { Next::Pop } else { Next::Stay }
    }

    fn draw(&self, _: &Context, area: Rect, frame: &mut Frame<'_>) {
        let width = area.width.saturating_sub(4).min(110);
        let bullet = |paragraph: &String| {
            hanging(Span::styled("• ", theme::ACCENT), Line::from(paragraph.as_str()), width)
        };
        let mut lines: Vec<_> = self.about.iter().flat_map(bullet).collect();
        lines.extend([Line::default(), styled("Keys (^ is Ctrl)", theme::STRONG)]);
        let columns = if width >= 72 { 2 } else { 1 };
        let column_width = width / columns;
        let entries = self.keys.iter().flat_map(|(keys, help)| {
            hanging(Span::styled(pad(keys, 10), theme::ACCENT), Line::from(*help), column_width - 1)
        });
        let entries: Vec<Line<'_>> = entries.collect();
        let (left, right) = entries.split_at(entries.len().div_ceil(columns.into()));
        for (at, entry) in left.iter().enumerate() {
            let mut line = entry.clone();
            line.push_span(" ".repeat(usize::from(column_width).saturating_sub(entry.width())));
            if let Some(beside) = right.get(at) {
                line.extend(beside.iter().cloned());
            }
            lines.push(line);
        }
        let inner = dialog(frame, area, "Help", (width, lines.len() as u16));
        self.positions.set(lines.len().saturating_sub(inner.height.into()) + 1);
        rows(frame, inner, &lines, self.scroll);
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
