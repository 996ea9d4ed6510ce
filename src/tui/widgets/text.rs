//! Text that stays inside its area.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::games::Voice;
use crate::games::common::narration::Exhibit;
use crate::text::{pad, shorten};
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::theme;

/// Writes one line at an offset into `area`. What does not fit ends in an ellipsis.
pub fn put<'a>(buf: &mut Buffer, area: Rect, (x, y): (u16, u16), line: impl Into<Line<'a>>) {
    let area = area.intersection(buf.area);
    if x >= area.width || y >= area.height {
        return;
    }
    let line = line.into();
    let room = area.width - x;
    buf.set_line(area.x + x, area.y + y, &line, room);
    if usize::from(room) < line.to_string().trim_end().width() {
        // A wide character may straddle the last cell.
        let (last, y) = (area.right() - 1, area.y + y);
        if room > 1 && buf[(last - 1, y)].symbol().width() > 1 {
            buf[(last - 1, y)].set_char(' ');
        }
        buf[(last, y)].set_char('…');
    }
}

/// Breaks at spaces, and inside a word only if it is wider than a line.
pub fn wrap_line(line: &Line<'_>, width: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    let mut current = Line::default();
    let mut used = 0;
    for span in &line.spans {
        let style = line.style.patch(span.style);
        for word in span.content.split_inclusive(' ') {
            let needed = word.trim_end().width();
            if used > 0 && needed > 0 && used + needed > width {
                lines.push(current);
                current = Line::default();
                used = 0;
            }
            let mut piece = String::new();
            for c in word.chars() {
                let cells = c.width().unwrap_or(0);
                if c != ' ' && used > 0 && used + cells > width {
                    current.push_span(Span::styled(piece, style));
                    lines.push(current);
                    current = Line::default();
                    piece = String::new();
                    used = 0;
                }
                piece.push(c);
                used += cells;
            }
            current.push_span(Span::styled(piece, style));
        }
    }
    lines.push(current);
    lines
}

pub fn wrap(text: &str, width: usize) -> Vec<String> {
    wrap_line(&Line::from(text), width)
        .iter()
        .map(|line| line.to_string().trim_end().to_owned())
        .collect()
}

pub fn wrap_all(lines: &[Line<'_>], width: u16) -> Vec<Line<'static>> {
    lines.iter().flat_map(|line| wrap_line(line, width.into())).collect()
}

/// Wraps `text` beside `head`, so that its lines start in one column.
pub fn hanging(head: Span<'static>, text: Line<'_>, width: u16) -> Vec<Line<'static>> {
    let indent = Span::raw(" ".repeat(head.width()));
    let mut lines = wrap_line(&text, usize::from(width).saturating_sub(head.width()).max(8));
    for (at, line) in lines.iter_mut().enumerate() {
        line.spans.insert(0, if at == 0 { head.clone() } else { indent.clone() });
    }
    lines
}

/// A fact beside its label, or after it where there is no room for a column.
pub fn exhibit(exhibit: &Exhibit, voice: &Voice<'_>, width: u16) -> Vec<Line<'static>> {
    let label = exhibit.label;
    let text = Span::raw(exhibit.fact.words(voice));
    match width {
        ..34 => wrap_all(
            &[Line::from_iter([Span::styled(format!("{label} "), theme::FAINT), text])],
            width,
        ),
        _ => hanging(Span::styled(format!("{label:<11}"), theme::FAINT), text.into(), width),
    }
}

/// Shows `lines` from `scroll` on. Arrows in the margin tell of lines out of view.
pub fn rows(buf: &mut Buffer, area: Rect, lines: &[Line<'_>], scroll: usize) {
    let height = usize::from(area.height);
    let scroll = scroll.min(lines.len().saturating_sub(height));
    for (line, y) in lines[scroll..].iter().zip(0..area.height) {
        put(buf, area, (0, y), line.clone());
    }
    let margin = Rect { x: area.right(), width: 1, ..area };
    if scroll > 0 {
        put(buf, margin, (0, 0), Span::styled("▲", theme::FAINT));
    }
    if scroll + height < lines.len() {
        put(buf, margin, (0, area.height.saturating_sub(1)), Span::styled("▼", theme::FAINT));
    }
}

pub fn paragraph(buf: &mut Buffer, area: Rect, lines: &[Line<'_>], scroll: usize) {
    rows(buf, area, &wrap_all(lines, area.width), scroll);
}

/// The first line to show of `count`, so that the one at `cursor` is as near the middle as it can be.
pub fn scroll_to(cursor: usize, count: usize, area: Rect) -> usize {
    let height = usize::from(area.height);
    cursor.saturating_sub(height / 2).min(count.saturating_sub(height))
}

/// A list that keeps the item under `cursor` in view, marked and in reverse.
pub fn list(frame: &mut Frame<'_>, area: Rect, items: &[Line<'_>], cursor: Option<usize>) {
    let row =
        |at: usize| ClickTarget::Row(at as isize - cursor.map_or(-1, |cursor| cursor as isize));
    list_of(frame, area, items, cursor, row);
}

/// The same, where `target` says what the item at each place stands for.
pub fn list_of(
    frame: &mut Frame<'_>,
    area: Rect,
    items: &[Line<'_>],
    cursor: Option<usize>,
    target: impl Fn(usize) -> ClickTarget,
) {
    let mut lines = Vec::new();
    for (at, item) in items.iter().enumerate() {
        if cursor == Some(at) {
            let text = pad(format!("▶ {item}").trim_end(), area.width.into());
            lines.push(Line::styled(text, theme::SELECTED));
        } else {
            let mut line = item.clone();
            line.spans.insert(0, Span::styled("  ", Style::reset()));
            lines.push(line);
        }
    }
    let first = scroll_to(cursor.unwrap_or(0), items.len(), area);
    rows(frame, area, &lines, first);
    for (at, y) in (first..items.len()).zip(0..area.height) {
        frame.mark_text(area, (0, y), area.width.into(), target(at));
    }
}

pub fn styled(text: impl Into<String>, style: Style) -> Line<'static> {
    Line::from(Span::styled(text.into(), style))
}

/// A title for the top line: `left` gives way to `right`.
pub fn title_bar(buf: &mut Buffer, area: Rect, left: &str, right: Line<'_>) {
    let room = usize::from(area.width).saturating_sub(right.width() + 3);
    put(buf, area, (1, 0), Span::styled(shorten(left, room), theme::STRONG));
    put(buf, area, (area.width.saturating_sub(right.width() as u16 + 1), 0), right);
}
