//! Borders around panes and dialogs.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::text::put;
use crate::text::shorten;
use crate::tui::theme;

/// Draws a pane, and returns the room inside it, less a column at either side.
pub fn pane(buf: &mut Buffer, area: Rect, title: &str, focused: bool) -> Rect {
    let (border, style) = if focused {
        (BorderType::Thick, Style::new())
    } else {
        (BorderType::Rounded, theme::FAINT)
    };
    Block::bordered().border_type(border).border_style(style).render(area, buf);
    let title = format!(" {} ", shorten(title, usize::from(area.width.saturating_sub(4))));
    put(buf, area, (1, 0), Span::styled(title, Style::reset().patch(theme::STRONG)));
    area.inner(Margin::new(2, 1))
}

/// Writes into a pane's bottom border, if it fits.
pub fn footer(buf: &mut Buffer, area: Rect, line: Line<'_>) {
    if let Some(x) = area.width.checked_sub(line.width() as u16 + 1).filter(|&x| x > 0) {
        put(buf, area, (x, area.height.saturating_sub(1)), line.style(Style::reset()));
    }
}

/// The widest text that a dialog over this area takes. A narrow screen has no margins to spare.
pub fn room_in_dialog(over: Rect) -> u16 {
    over.width.saturating_sub(if over.width < 50 { 4 } else { 8 })
}

/// Draws a dialog in the middle, and returns the room inside it.
pub fn dialog(buf: &mut Buffer, over: Rect, title: &str, (width, height): (u16, u16)) -> Rect {
    let area =
        over.centered(Constraint::Length(width + 4), Constraint::Length(height.saturating_add(2)));
    // A wide character just outside would spill into the border.
    let margin =
        Rect { x: area.x.saturating_sub(1), width: area.width + 2, ..area }.intersection(over);
    Clear.render(
        Rect { x: margin.x.saturating_sub(1), width: margin.width + 2, ..margin }
            .intersection(over),
        buf,
    );
    pane(buf, area, title, true)
}
