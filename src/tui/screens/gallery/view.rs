//! Draws the gallery.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::Gallery;
use crate::access::FileError;
use crate::format::Loaded;
use crate::games::Subject;
use crate::tui::diagram::Marks;
use crate::tui::task::Task;
use crate::tui::widgets::frame::{footer, pane};
use crate::tui::widgets::text::{list, paragraph, put, rows, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

/// The diagram's pane, the pane beneath it, and the description and warnings that go there.
struct Preview {
    picture: Rect,
    about: Rect,
    notes: Vec<Line<'static>>,
    notes_height: u16,
}

impl Preview {
    fn new(loaded: &Loaded<Subject>, context: &Context, area: Rect) -> Self {
        // A description tends to give the verdicts away.
        let description =
            if context.hide_verdicts { String::new() } else { loaded.value.blurb().1 };
        let warnings = loaded
            .warnings
            .iter()
            .map(|warning| styled(format!("Warning: {warning}"), theme::WARNING));
        let notes: Vec<_> =
            warnings.chain((!description.is_empty()).then(|| Line::from(description))).collect();
        let notes = wrap_all(&notes, area.width.saturating_sub(4));
        let notes_height = notes.len().min(usize::from(area.height / 4 + 1)) as u16;
        let below = notes_height
            + loaded.value.games().len() as u16
            + 2
            + u16::from(area.height > 26 && notes_height > 0);
        let [picture, about] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(below)]).areas(area);
        Self { picture, about, notes, notes_height }
    }

    fn canvas(&self) -> Rect {
        self.picture.inner(Margin::new(1, 1))
    }
}

impl Gallery {
    pub(super) fn render(&self, context: &Context, area: Rect, buf: &mut Buffer) {
        let [top, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        let corner = match self.task.as_ref().and_then(Task::progress) {
            Some(progress) => Line::from(progress),
            None if self.first_visit == Some(true) => {
                styled("New here? Press l for the first lesson.", theme::ACCENT)
            }
            None => styled("games on max-plus automata", theme::FAINT),
        };
        title_bar(buf, top, "maxplay", corner);
        let [left, right] = Layout::horizontal([
            Constraint::Length((body.width * 3 / 10).clamp(18, 36)),
            Constraint::Fill(1),
        ])
        .areas(body);
        let titles: Vec<_> = self.items.iter().map(|item| Line::from(item.title())).collect();
        let inner = pane(buf, left, "Gallery", true);
        list(
            buf,
            Rect { x: inner.x - 1, width: inner.width + 2, ..inner },
            &titles,
            Some(self.cursor),
        );
        match &self.item().loaded {
            Ok(loaded) => self.draw_preview(loaded, context, right, buf),
            Err(error) => draw_error(error, right, buf),
        }
        for neighbour in self.items[self.cursor.saturating_sub(1)..].iter().take(4) {
            neighbour.loaded.iter().for_each(|loaded| {
                neighbour
                    .diagram
                    .prepare(&loaded.value, Preview::new(loaded, context, right).canvas().as_size())
            });
        }
    }

    fn draw_preview(
        &self,
        loaded: &Loaded<Subject>,
        context: &Context,
        area: Rect,
        buf: &mut Buffer,
    ) {
        let (item, subject, preview) =
            (self.item(), &loaded.value, Preview::new(loaded, context, area));
        let (title, _) = subject.blurb();
        pane(buf, preview.picture, &if title.is_empty() { item.title() } else { title }, false);
        item.diagram.draw(subject, &Marks::default(), preview.canvas(), buf);
        footer(buf, preview.picture, item.diagram.caption(subject, &Marks::default()));
        let inner = pane(buf, preview.about, &subject.summary(), false);
        rows(
            buf,
            Rect { height: preview.notes_height.min(inner.height), ..inner },
            &preview.notes,
            0,
        );
        let fit =
            |lines: &Vec<Line<'_>>| lines.iter().all(|line| line.width() <= inner.width.into());
        let with_reasons = Some(item.verdicts.lines(subject, true, context)).filter(fit);
        let verdicts = with_reasons.unwrap_or_else(|| item.verdicts.lines(subject, false, context));
        for (line, y) in verdicts.into_iter().rev().zip((0..inner.height).rev()) {
            put(buf, inner, (0, y), line);
        }
    }
}

fn draw_error(failure: &FileError, area: Rect, buf: &mut Buffer) {
    let inner = pane(buf, area, "This file has an error", false);
    let excerpt = failure.error.excerpt().unwrap_or_default();
    let mut lines = vec![styled(failure.error.to_string(), theme::WARNING), Line::default()];
    lines.extend(
        excerpt
            .lines()
            .map(|line| Line::from(crate::text::shorten(line, inner.width.into()).into_owned())),
    );
    lines.extend([
        Line::default(),
        Line::from_iter([
            Span::raw("Press "),
            Span::styled("e", theme::ACCENT),
            Span::raw(" to mend it in the editor."),
        ]),
    ]);
    paragraph(buf, inner, &lines, 0);
}
