//! Draws the editor.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::Editor;
use crate::format::FormatError;
use crate::text::printable;
use crate::tui::diagram::Marks;
use crate::tui::verdicts::Verdicts;
use crate::tui::widgets::frame::{footer, pane};
use crate::tui::widgets::text::{paragraph, put, rows, styled};
use crate::tui::{Context, theme};

impl Editor {
    /// The error, or else the warnings.
    pub(super) fn faults(&self) -> impl Iterator<Item = &FormatError> {
        let warnings =
            self.good.iter().filter(|_| self.error.is_none()).flat_map(|good| &good.warnings);
        self.error.iter().chain(warnings)
    }

    pub(super) fn render(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        let [body, status] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(2)]).areas(area);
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
            self.render_text(left, buf);
        }
        if !right.is_empty() {
            self.render_preview(context, right, buf);
        }
        let kind = if self.error.is_some() { "Error" } else { "Warning" };
        let mut lines: Vec<Line<'_>> =
            self.faults().map(|fault| styled(format!("{kind}: {fault}"), theme::WARNING)).collect();
        if let (true, Some(good)) = (lines.is_empty(), &self.good) {
            lines.push(styled(format!("No errors: {}.", good.value.summary()), theme::FAINT));
        }
        paragraph(buf, status.inner(Margin::new(1, 0)), &lines, 0);
    }

    fn render_text(&self, area: Rect, buf: &mut Buffer) {
        let name = self
            .document
            .path
            .as_ref()
            .and_then(|path| path.file_name())
            .map_or(self.document.label.as_str().into(), |name| name.to_string_lossy());
        pane(
            buf,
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
        self.area.render(inner, buf);
        footer(buf, area, styled(format!(" {}:{} ", cursor.0 + 1, cursor.1 + 1), theme::FAINT));

        let (top, scrolled) = self.area.scroll_offset();
        for (y, line) in (0..gutter.height).zip(usize::from(top) + 1..=self.area.lines().len()) {
            put(buf, gutter, (1, y), styled(format!("{line:>digits$}"), theme::FAINT));
        }
        for (line, column) in self.faults().filter_map(FormatError::line_and_column) {
            let y = (line - 1).checked_sub(top.into()).filter(|&y| y < inner.height.into());
            let (Some(y), Some(text)) = (y, self.area.lines().get(line - 1)) else { continue };
            put(buf, area, (0, y as u16 + 1), styled("▶", theme::WARNING));
            let ends_token = |c: char| c.is_whitespace() || ",:)]".contains(c);
            let token = column - 1
                ..column + text.chars().skip(column).take_while(|&c| !ends_token(c)).count();
            for x in 0..inner.width {
                let past_the_end =
                    |at: usize| at >= unicode_width::UnicodeWidthStr::width(text.as_str());
                let in_token = |at: usize| {
                    token.contains(&if past_the_end(at) {
                        at
                    } else {
                        self.area.screen_to_data(line - 1, at).1
                    })
                };
                if in_token(usize::from(x) + usize::from(scrolled)) {
                    buf[(inner.x + x, inner.y + y as u16)]
                        .set_style(theme::WARNING.add_modifier(Modifier::UNDERLINED));
                }
            }
        }
    }

    fn render_preview(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        let verdicts = self.good.as_ref().map_or(0, |good| Verdicts::height(&good.value));
        let [picture, below] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(2 + verdicts.max(3))])
                .areas(area);
        pane(
            buf,
            picture,
            if self.error.is_some() { "Last good version" } else { "Diagram" },
            false,
        );
        let inner = pane(buf, below, "Verdicts", false);
        if let Some(good) = &self.good {
            self.diagram.draw(
                &good.value,
                &Marks::default(),
                picture.inner(Margin::new(1, 1)),
                buf,
            );
            footer(buf, picture, self.diagram.caption(&good.value, &Marks::default()));
            rows(buf, inner, &self.verdicts.lines(&good.value, inner.width >= 86, context), 0);
        }
    }
}
