//! Draws the gallery.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::{Gallery, algorithms};
use crate::access::FileError;
use crate::format::Loaded;
use crate::games::Subject;
use crate::lab::Problem;
use crate::session::framing::Pane;
use crate::text::{pad, shorten};
use crate::tui::answers::Answers;
use crate::tui::diagram::Marks;
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::item::Item;
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{paragraph, put, rows, scroll_to, styled, title_bar, wrap_all};
use crate::tui::widgets::verdicts;
use crate::tui::{Context, theme};

/// On a narrower screen the list goes above the preview.
const NARROW: u16 = 50;
/// A lower pane could show next to nothing of a diagram, and is left out.
const LOWEST_PICTURE: u16 = 5;

/// The diagram's pane, the pane beneath it, and the description and warnings that go there.
struct Preview {
    picture: Rect,
    about: Rect,
    notes: Vec<Line<'static>>,
    notes_height: u16,
    verdicts_height: u16,
    /// The problem whose algorithms follow the verdicts.
    textbook: Option<Problem>,
}

impl Preview {
    fn new(item: &Item, loaded: &Loaded<Subject>, answers: &Answers, area: Rect) -> Self {
        let mut notes = Vec::new();
        for warning in &loaded.warnings {
            notes.push(styled(format!("Warning: {warning}"), theme::WARNING));
        }
        if let Some(description) = answers.description(&loaded.value) {
            notes.push(Line::from(description));
        }
        let notes = wrap_all(&notes, area.width.saturating_sub(4));
        let mut notes_height = notes.len().min(usize::from(area.height / 4 + 1)) as u16;

        // A small pane has room for the verdicts of the games, or for a problem's algorithms.
        let is_tall = area.height > 30;
        let textbook = if is_tall { item.textbook() } else { item.problem };
        let verdicts_height = match textbook {
            Some(_) if is_tall => verdicts::height(&loaded.value) - 1,
            Some(_) => 0,
            None => verdicts::height(&loaded.value),
        };
        let textbook_height = textbook.map_or(0, |problem| problem.algorithms().len() as u16 + 2);
        let gap = u16::from(area.height > 26 && notes_height > 0);
        let mut below = notes_height + gap + verdicts_height + textbook_height + 2;
        if below + LOWEST_PICTURE > area.height {
            below = area.height;
            let room = below.saturating_sub(verdicts_height + textbook_height + 2);
            notes_height = notes.len().min(room.into()) as u16;
        }
        let [picture, about] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(below)]).areas(area);
        Self { picture, about, notes, notes_height, verdicts_height, textbook }
    }

    fn canvas(&self) -> Rect {
        self.picture.inner(Margin::new(1, 1))
    }
}

impl Gallery {
    pub(super) fn render(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let [top, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        title_bar(frame, top, "maxplay", self.corner(context));
        if self.is_zoomed
            && let Some(subject) = self.item().subject()
        {
            return self.draw_diagram(subject, body, frame);
        }

        let answers = &context.answers;
        let has_columns = body.width >= 110 && !answers.are_hidden();
        let [left, right] = if body.width < NARROW {
            Layout::vertical([Constraint::Length(7), Constraint::Fill(1)]).areas(body)
        } else {
            let width = if has_columns { 44 } else { (body.width * 3 / 10).clamp(18, 36) };
            Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]).areas(body)
        };
        self.draw_list(has_columns.then_some(answers), left, frame);
        match &self.item().loaded {
            Ok(loaded) => self.draw_preview(loaded, answers, right, frame),
            Err(error) => draw_error(error, right, frame),
        }
        for neighbour in self.items[self.cursor.saturating_sub(1)..].iter().take(4) {
            if let Ok(loaded) = &neighbour.loaded {
                let canvas = Preview::new(neighbour, loaded, answers, right).canvas();
                neighbour.diagram.prepare(&loaded.value, canvas.as_size());
            }
        }
    }

    /// What the title bar says on its right.
    fn corner(&self, context: &Context) -> Line<'static> {
        if let Some(progress) = self.errand.progress() {
            return Line::from(progress);
        }
        if let Some(at) = self.resumable(context) {
            let (title, _) = &context.left[at];
            return styled(format!("r resumes {}", shorten(title, 36)), theme::ACCENT);
        }
        if self.first_visit == Some(true) && !context.memory.has_done_any() {
            return styled("New here? Press l for the first lesson.", theme::ACCENT);
        }
        styled("games on max-plus automata", theme::FAINT)
    }

    /// With `answers`, each row has columns for its verdicts.
    fn draw_list(&self, answers: Option<&Answers>, area: Rect, frame: &mut Frame<'_>) {
        let inner = pane(frame, area, "Gallery", true);
        let list = Rect { x: inner.x - 1, width: inner.width + 2, ..inner };
        let room = usize::from(inner.width).saturating_sub(if answers.is_some() { 13 } else { 0 });
        let mut lines = Vec::new();
        let mut line_of_item = Vec::new();
        for (at, item) in self.items.iter().enumerate() {
            let columns = answers.map(|answers| item.columns(answers)).unwrap_or_default();
            let cell = if item.problem.is_some() { 6 } else { 4 };
            if at == 0 || self.items[at - 1].heading() != item.heading() {
                let mut heading = format!("{:─<1$}", format!("─ {} ", item.heading()), room + 2);
                if item.is_built_in() {
                    heading.extend(columns.iter().map(|(name, _)| format!("{name:>cell$}")));
                }
                lines.push(styled(heading, theme::FAINT));
            }
            let mut text = pad(&item.title(), room);
            text.extend(columns.iter().map(|(_, value)| format!("{value:>cell$}")));
            line_of_item.push(lines.len());
            if at == self.cursor {
                lines.push(styled(pad(&format!("▶ {text}"), list.width.into()), theme::SELECTED));
            } else {
                lines.push(Line::from(format!("  {text}")));
            }
        }

        let first = scroll_to(line_of_item[self.cursor], lines.len(), list);
        rows(frame, list, &lines, first);
        for (at, line) in line_of_item.into_iter().enumerate() {
            if let Some(y) = line.checked_sub(first) {
                let row = ClickTarget::Row(at as isize - self.cursor as isize);
                frame.mark_text(list, (0, y as u16), list.width.into(), row);
            }
        }
    }

    fn draw_diagram(&self, subject: &Subject, area: Rect, frame: &mut Frame<'_>) {
        let item = self.item();
        let (title, _) = subject.blurb();
        pane(frame, area, &if title.is_empty() { item.title() } else { title }, false);
        frame.mark(area, ClickTarget::Pane(Pane::Diagram));
        let marks = Marks { is_enlarged: self.is_zoomed, ..Marks::default() };
        item.diagram.draw(subject, &marks, area.inner(Margin::new(1, 1)), frame);
        footer(frame, area, item.diagram.caption(subject, &marks));
    }

    fn draw_preview(
        &self,
        loaded: &Loaded<Subject>,
        answers: &Answers,
        area: Rect,
        frame: &mut Frame<'_>,
    ) {
        let subject = &loaded.value;
        let preview = Preview::new(self.item(), loaded, answers, area);
        if !preview.picture.is_empty() {
            self.draw_diagram(subject, preview.picture, frame);
        }
        let inner = pane(frame, preview.about, &subject.summary(), false);
        let notes_area = Rect { height: preview.notes_height.min(inner.height), ..inner };
        rows(frame, notes_area, &preview.notes, 0);

        let mut lines = verdicts::lines(answers, subject, true);
        if lines.iter().any(|line| line.width() > inner.width.into()) {
            lines = verdicts::lines(answers, subject, false);
        }
        lines.truncate(preview.verdicts_height.into());
        if let Some(problem) = preview.textbook {
            lines.extend(algorithms::lines(problem, subject, answers));
        }
        for (line, y) in lines.into_iter().rev().zip((0..inner.height).rev()) {
            put(frame, inner, (0, y), line);
        }
    }
}

fn draw_error(failure: &FileError, area: Rect, buf: &mut Buffer) {
    let inner = pane(buf, area, "This file has an error", false);
    let excerpt = failure.error.excerpt().unwrap_or_default();
    let mut lines = vec![styled(failure.error.to_string(), theme::WARNING), Line::default()];
    lines.extend(
        excerpt.lines().map(|line| Line::from(shorten(line, inner.width.into()).into_owned())),
    );
    let offer = |key, what| {
        Line::from_iter([Span::raw("Press "), Span::styled(key, theme::ACCENT), Span::raw(what)])
    };
    lines.push(Line::default());
    if !failure.error.starts.is_empty() {
        lines.push(offer("Enter", " to pick the state in which it starts."));
    }
    lines.push(offer("e", " to mend it in the editor."));
    paragraph(buf, inner, &lines, 0);
}
