//! Draws the editor.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Line;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::Editor;
use crate::format::FormatError;
use crate::text::printable;
use crate::tui::diagram::Marks;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{paragraph, put, rows, styled};
use crate::tui::widgets::verdicts;
use crate::tui::{Context, theme};

impl Editor {
    /// The error, or else the warnings.
    pub(super) fn faults(&self) -> impl Iterator<Item = &FormatError> {
        match (&self.error, &self.good) {
            (Some(error), _) => std::slice::from_ref(error).iter(),
            (None, Some(good)) => good.warnings.iter(),
            (None, None) => [].iter(),
        }
    }

    pub(super) fn render(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let [body, status] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(2)]).areas(area);
        let body = self.render_comparison(context, body, frame);
        let text_width = if self.preview_only {
            0
        } else if area.width < 72 {
            area.width
        } else {
            (area.width / 2 + 3).min(70)
        };
        let [left, right] =
            Layout::horizontal([Constraint::Length(text_width), Constraint::Fill(1)]).areas(body);
        if !left.is_empty() {
            self.render_text(left, frame);
        }
        if !right.is_empty() {
            self.render_preview(context, right, frame);
        }
        let kind = if self.error.is_some() { "Error" } else { "Warning" };
        let mut lines: Vec<Line<'_>> =
            self.faults().map(|fault| styled(format!("{kind}: {fault}"), theme::WARNING)).collect();
        if lines.is_empty()
            && let Some(good) = &self.good
        {
            lines.push(styled(format!("No errors: {}.", good.value.summary()), theme::FAINT));
        }
        paragraph(frame, status.inner(Margin::new(1, 0)), &lines, 0);
    }

    fn render_text(&self, area: Rect, frame: &mut Frame<'_>) {
        let name = self.name();
        pane(
            frame,
            area,
            &format!("{}{}", printable(&name), if self.is_dirty() { " (unsaved)" } else { "" }),
            true,
        );
        // The text area's own line numbers would scroll away sideways with the text.
        let digits = self.area.lines().len().to_string().len();
        let [gutter, inner] =
            Layout::horizontal([Constraint::Length(digits as u16 + 2), Constraint::Fill(1)])
                .areas(area.inner(Margin::new(1, 1)));
        let cursor = self.area.cursor();
        self.area.render(inner, frame);
        frame.mark(inner, ClickTarget::Part(0));
        footer(frame, area, styled(format!(" {}:{} ", cursor.0 + 1, cursor.1 + 1), theme::FAINT));

        let (top, _) = self.area.scroll_offset();
        for (y, line) in (0..gutter.height).zip(usize::from(top) + 1..=self.area.lines().len()) {
            put(frame, gutter, (1, y), styled(format!("{line:>digits$}"), theme::FAINT));
        }
        for (line, column) in self.faults().filter_map(FormatError::line_and_column) {
            let y = (line - 1).checked_sub(top.into()).filter(|&y| y < inner.height.into());
            let Some(y) = y else { continue };
            let row = Rect { y: inner.y + y as u16, height: 1, ..inner };
            put(frame, area, (0, row.y - area.y), styled("▶", theme::WARNING));
            self.underline_token(line - 1, column - 1, row, frame);
        }
    }

    /// Underlines the token that starts at this character of this line, which is drawn in `row`.
    fn underline_token(&self, line: usize, start: usize, row: Rect, frame: &mut Frame<'_>) {
        let Some(text) = self.area.lines().get(line) else { return };
        let ends_token = |c: char| c.is_whitespace() || ",:)]".contains(c);
        let rest = text.chars().skip(start + 1).take_while(|&c| !ends_token(c)).count();
        let (_, scrolled) = self.area.scroll_offset();
        for x in 0..row.width {
            let cell = usize::from(x) + usize::from(scrolled);
            let is_past_the_end = cell >= text.width();
            let character =
                if is_past_the_end { cell } else { self.area.screen_to_data(line, cell).1 };
            if (start..=start + rest).contains(&character) {
                frame[(row.x + x, row.y)]
                    .set_style(theme::WARNING.add_modifier(Modifier::UNDERLINED));
            }
        }
    }

    fn render_preview(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let mut picture = area;
        let mut marks = Marks::default();
        match &self.counterpart {
            Some(counterpart) => marks = counterpart.marks(&context.answers),
            None => picture = self.render_verdicts(context, area, frame),
        }
        let title = if self.error.is_some() { "Last good version" } else { "Diagram" };
        pane(frame, picture, title, false);
        if let Some(good) = &self.good {
            self.diagram.draw(&good.value, &marks, picture.inner(Margin::new(1, 1)), frame);
            footer(frame, picture, self.diagram.caption(&good.value, &marks));
        }
    }

    /// Draws the verdicts at the foot of `area`, and returns the room that is left above them.
    fn render_verdicts(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) -> Rect {
        let height = self.good.as_ref().map_or(0, |good| verdicts::height(&good.value));
        let [above, below] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(2 + height.max(3))])
                .areas(area);
        let inner = pane(frame, below, "Verdicts", false);
        if let Some(good) = &self.good {
            let lines = verdicts::lines(&context.answers, &good.value, inner.width >= 86);
            rows(frame, inner, &lines, 0);
        }
        above
    }
}
