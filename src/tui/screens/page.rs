//! A step of a lesson that has no game: a text to read, or a multiple-choice question.

use std::cell::Cell;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::course::{move_on, skip_finished, step_titles};
use super::{Next, Screen};
use crate::classroom::mirror::{Mirror, TextMirror};
use crate::course::bookmark::Bookmark;
use crate::course::lesson::{Page, QuizOption};
use crate::games::Subject;
use crate::play::Play;
use crate::text::pad;
use crate::tui::class::{quiz, task};
use crate::tui::diagram::{Diagram, Marks};
use crate::tui::frame::{ClickTarget, Frame};
use crate::tui::keys::{Action, moved};
use crate::tui::table::{Table, label_if};
use crate::tui::widgets::border::{footer, pane};
use crate::tui::widgets::text::{hanging, rows, scroll_to, styled, title_bar, wrap_all};
use crate::tui::{Context, theme};

/// Longer lines are hard to read.
const WIDEST: u16 = 90;
/// With fewer rows left for it, the figure is shown only on request.
const LOWEST_FIGURE: u16 = 9;
const HIGHEST_FIGURE: u16 = 20;
/// From this width on, a low screen puts the text beside the choices.
const WIDTH_FOR_COLUMNS: u16 = 70;
/// What a pane's border takes.
const BORDER_WIDTH: u16 = 4;
const BORDER_HEIGHT: u16 = 2;

pub struct PageScreen {
    bookmark: Bookmark,
    page: Page,
    diagram: Diagram,
    is_figure_enlarged: bool,
    /// No choice is selected at first, so that Enter alone answers nothing.
    cursor: Option<usize>,
    /// The choices that were picked, in order.
    picked: Vec<usize>,
    scroll: usize,
    /// How far the text could be scrolled when it was last drawn.
    most_scroll: Cell<usize>,
}

impl PageScreen {
    pub fn new(bookmark: Bookmark, page: Page) -> Self {
        Self {
            bookmark,
            page,
            diagram: Diagram::default(),
            is_figure_enlarged: false,
            cursor: None,
            picked: Vec::new(),
            scroll: 0,
            most_scroll: Cell::new(0),
        }
    }

    fn options(&self) -> &[QuizOption] {
        self.page.quiz.as_ref().map_or(&[], |quiz| &quiz.options)
    }

    fn last_pick(&self) -> Option<&QuizOption> {
        Some(&self.options()[*self.picked.last()?])
    }

    fn awaits_answer(&self) -> bool {
        self.page.quiz.is_some() && !self.last_pick().is_some_and(|option| option.is_right)
    }

    fn mark_done(&self, context: &mut Context) {
        let (lesson, at) = self.bookmark.place();
        context.memory.mark_done(lesson, at);
        task::report_finished(&self.bookmark, context);
    }

    fn pick(&mut self, at: usize, context: &mut Context) {
        self.cursor = Some(at);
        self.picked.push(at);
        self.is_figure_enlarged = false;
        // The remark on the choice ends the text.
        self.scroll = usize::MAX;
        let Some(quiz) = &self.page.quiz else { return };
        task::report_choice(&self.bookmark, quiz, &quiz.options[at], context);
        if quiz.options[at].is_right {
            self.mark_done(context);
        }
    }

    fn answer(&mut self, context: &mut Context) {
        match self.cursor {
            Some(at) => self.pick(at, context),
            None => context.notify("Select an answer with the arrow keys, or type its number."),
        }
    }

    fn scroll_by(&mut self, by: isize) {
        let most = self.most_scroll.get();
        self.scroll = self.scroll.min(most).saturating_add_signed(by).min(most);
    }

    fn browse(&mut self, by: isize) {
        if self.is_figure_enlarged {
            return self.diagram.pan(by);
        }
        if !self.awaits_answer() {
            return self.scroll_by(by);
        }
        // Above the first choice the cursor is on the text, which then scrolls.
        let row = self.cursor.map_or(0, |at| at + 1);
        self.cursor = moved(row, by, self.options().len() + 1).checked_sub(1);
        if self.cursor.is_none() {
            self.scroll_by(by);
        }
    }

    fn text(&self, width: u16) -> Vec<Line<'static>> {
        let mut lines = vec![Line::from(self.page.text.clone())];
        if let Some(quiz) = &self.page.quiz {
            let label = Span::styled("Question: ", theme::ACCENT);
            lines
                .push(Line::from_iter([label, Span::styled(quiz.question.clone(), theme::STRONG)]));
        }
        if let Some(option) = self.last_pick() {
            let mark = if option.is_right {
                Span::styled("✓ Done. ", theme::ACCENT)
            } else {
                Span::styled("Not yet. ", theme::WARNING)
            };
            lines.push(Line::from_iter([mark, Span::raw(option.remark.clone())]));
        }
        if !self.awaits_answer() {
            lines.push(styled("Press Enter to go on.", theme::FAINT));
        }
        wrap_all(&lines, width.saturating_sub(BORDER_WIDTH))
    }

    /// The lines of all choices, each with the place of its choice.
    fn choices(&self, width: u16) -> Vec<(usize, Line<'static>)> {
        let width = width.saturating_sub(BORDER_WIDTH);
        let mut lines = Vec::new();
        for (at, option) in self.options().iter().enumerate() {
            let is_selected = self.cursor == Some(at);
            let mark = match (self.picked.contains(&at), option.is_right) {
                (true, true) => '✓',
                (true, false) => '×',
                (false, _) if is_selected => '▶',
                (false, _) => ' ',
            };
            let head = Span::raw(format!("{mark} {}. ", at + 1));
            for mut line in hanging(head, option.text.as_str().into(), width) {
                if is_selected {
                    line = styled(pad(line.to_string().trim_end(), width.into()), theme::SELECTED);
                }
                lines.push((at, line));
            }
        }
        lines
    }

    fn draw_figure(&self, figure: &Subject, area: Rect, frame: &mut Frame<'_>) {
        let kind = if figure.automaton().is_some() { "Automaton" } else { "Arena" };
        let inner = pane(frame, area, kind, self.is_figure_enlarged);
        let marks = Marks::default();
        self.diagram.draw(figure, &marks, inner, frame);
        footer(frame, area, self.diagram.caption(figure, &marks));
    }

    fn draw_text(&self, title: &str, area: Rect, frame: &mut Frame<'_>) {
        let inner = pane(frame, area, title, !self.awaits_answer());
        let lines = self.text(area.width);
        self.most_scroll.set(lines.len().saturating_sub(inner.height.into()));
        rows(frame, inner, &lines, self.scroll);
    }

    fn draw_choices(&self, area: Rect, frame: &mut Frame<'_>) {
        if self.page.quiz.is_none() {
            return;
        }
        let inner = pane(frame, area, "Your answer", self.awaits_answer());
        let (places, lines): (Vec<_>, Vec<_>) = self.choices(area.width).into_iter().unzip();
        let selected = places.iter().position(|&at| self.cursor == Some(at));
        let first = scroll_to(selected.unwrap_or(0), lines.len(), inner);
        rows(frame, inner, &lines, first);
        if self.awaits_answer() {
            let cursor = self.cursor.map_or(-1, |at| at as isize);
            for (&at, y) in places[first..].iter().zip(0..inner.height) {
                frame.mark_text(
                    inner,
                    (0, y),
                    inner.width.into(),
                    ClickTarget::Row(at as isize - cursor),
                );
            }
        }
    }
}

/// The height of a pane that holds so many lines.
fn height_for(lines: usize) -> u16 {
    if lines == 0 { 0 } else { lines.min(1000) as u16 + BORDER_HEIGHT }
}

impl Screen for PageScreen {
    fn commands(&self, table: &mut Table<Self>, context: &Context) {
        if context.hosting.is_some() && self.page.quiz.is_some() {
            let ask = |screen: &mut Self, context: &mut Context| {
                quiz::ask(&screen.bookmark, &screen.page, context)
            };
            table.on(Action::AskMove, "ask the room", "Ask the room this question", ask);
            for action in [Action::AskOther, Action::HandOut] {
                table.on(action, "", "", ask);
            }
        }
        if self.awaits_answer() {
            table.on(Action::Accept, "answer", "Give the selected answer", Self::answer);
            for at in 0..self.options().len() {
                table.on(Action::Choose(at), "", "", move |screen, context| {
                    screen.pick(at, context);
                });
            }
        } else {
            table.on(Action::Accept, "continue", "Go on to the next step", |screen, context| {
                screen.mark_done(context);
                move_on(&screen.bookmark, 1, context)
            });
        }
        if self.page.figure.is_some() {
            let label = if self.is_figure_enlarged { "text" } else { "picture" };
            table.on(
                Action::NextPane,
                label,
                "Switch between the text and the picture",
                |screen, _| {
                    screen.is_figure_enlarged = !screen.is_figure_enlarged;
                },
            );
        }
        let label = label_if(self.awaits_answer(), "skip");
        table.on(Action::NextStep, label, "Skip to the next step", |screen, context| {
            move_on(&screen.bookmark, 1, context)
        });
        table.on(Action::PreviousStep, "", "Go back to the previous step", |screen, context| {
            move_on(&screen.bookmark, -1, context)
        });
        let label = label_if(self.most_scroll.get() > 0, "more");
        table.on(Action::PageDown, label, "Scroll the text down", |screen, _| screen.scroll_by(3));
        table.on(Action::PageUp, "", "Scroll the text up", |screen, _| screen.scroll_by(-3));
        table.on(Action::Back, "exit", "Leave the lesson", |_, _| Next::Pop);
        table.browse(|screen, by, _| screen.browse(by));
    }

    fn skip_finished(&mut self, context: &Context) -> Next {
        skip_finished(&self.bookmark, &context.memory)
    }

    fn mirror(&self) -> Option<(Mirror, Option<Play>)> {
        let mut paragraphs = vec![self.page.text.clone()];
        if let Some(quiz) = &self.page.quiz {
            paragraphs.push(format!("Question: {}", quiz.question));
        }
        for (at, option) in self.options().iter().enumerate() {
            let mark = if option.is_right && self.picked.contains(&at) { " ✓" } else { "" };
            paragraphs.push(format!("{}. {}{mark}", at + 1, option.text));
        }
        paragraphs.extend(self.last_pick().map(|option| option.remark.clone()));
        let figure = self.page.figure.as_ref();
        let title = self.bookmark.place().0.title.clone();
        let mirror = TextMirror { title, paragraphs, has_figure: figure.is_some() };
        Some((Mirror::Text(mirror), figure.map(|figure| Play::new(figure.game(None)))))
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let (lesson, _) = self.bookmark.place();
        title_bar(frame, area, &lesson.title, Line::default());
        let (long_title, short_title) = step_titles(&self.bookmark, &context.memory);
        let title = short_title.unwrap_or(long_title);
        let body = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
        if self.is_figure_enlarged
            && let Some(figure) = &self.page.figure
        {
            return self.draw_figure(figure, body, frame);
        }

        let body = body.centered_horizontally(Constraint::Max(WIDEST));
        let text_height = height_for(self.text(body.width).len());
        let choices_height = height_for(self.choices(body.width).len());
        let spare = body.height.checked_sub(text_height + choices_height);
        if spare.is_none() && self.page.quiz.is_some() && body.width >= WIDTH_FOR_COLUMNS {
            let [text, choices] =
                body.layout(&Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)]));
            self.draw_text(&title, text, frame);
            return self.draw_choices(choices, frame);
        }

        let figure_height = match spare {
            Some(spare @ LOWEST_FIGURE..) if self.page.figure.is_some() => {
                spare.min(HIGHEST_FIGURE)
            }
            _ => 0,
        };
        let choices_height =
            choices_height.min(body.height.saturating_sub(text_height).max(body.height / 2));
        let text_height = text_height.min(body.height - choices_height);
        let heights = Layout::vertical([figure_height, text_height, choices_height]);
        let [above, text, choices] = body.layout(&heights);
        if figure_height > 0
            && let Some(figure) = &self.page.figure
        {
            self.draw_figure(figure, above, frame);
        }
        self.draw_text(&title, text, frame);
        self.draw_choices(choices, frame);
    }
}
