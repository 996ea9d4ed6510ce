//! The list of built-in lessons, and the way from one step to the next.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::game::LessonScreen;
use super::page::PageScreen;
use super::{Next, Screen};
use crate::course::attempt::Attempt;
use crate::course::bookmark::{AttemptSource, Bookmark};
use crate::course::lesson::{Activity, Lesson};
use crate::course::syllabus;
use crate::text::pad;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, moved};
use crate::tui::memory::Memory;
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::list;
use crate::tui::{Context, theme};

/// Of the list, inside its border.
const WIDTH: u16 = 40;

/// The screen for the step at a bookmark.
pub fn open_step(bookmark: Bookmark) -> Box<dyn Screen> {
    match bookmark.current().activity.clone() {
        Activity::Challenge(challenge) => {
            Box::new(LessonScreen::new(Attempt::new(bookmark, *challenge)))
        }
        Activity::Page(page) => Box::new(PageScreen::new(bookmark, page)),
    }
}

/// Leaves a step for the one `by` further on, or for the screen beneath if there is none.
pub fn move_on(bookmark: &Bookmark, by: isize, context: &mut Context) -> Next {
    if let Some(next) = bookmark.moved(by) {
        return Next::Replace(open_step(next));
    }
    match bookmark.source {
        AttemptSource::Lessons => context.notify(
            "That was the last challenge. Pick any automaton here, or press p for puzzles.",
        ),
        AttemptSource::NamedPuzzles => {
            context
                .notify("That was the last puzzle with a name. The numbered ones never run out.");
        }
        AttemptSource::Puzzle(_) | AttemptSource::Handout { .. } => {}
    }
    Next::Pop
}

/// Leaves a step that is finished for the first later one that is not, or else for the last.
pub fn skip_finished(bookmark: &Bookmark, memory: &Memory) -> Next {
    let mut later: Option<Bookmark> = None;
    loop {
        let current = later.as_ref().unwrap_or(bookmark);
        let (lesson, at) = current.place();
        if !memory.is_done(lesson, at) {
            break;
        }
        let Some(next) = current.moved(1) else { break };
        later = Some(next);
    }
    match later {
        Some(later) => Next::Replace(open_step(later)),
        None => Next::Stay,
    }
}

/// The title of a step's text, and another for a narrow pane.
pub fn step_titles(bookmark: &Bookmark, memory: &Memory) -> (String, Option<String>) {
    let (lesson, at) = bookmark.place();
    let name = &lesson.title;
    let tick = if memory.is_done(lesson, at) { " ✓" } else { "" };
    let count = match bookmark.source {
        AttemptSource::Handout { .. } => return (name.clone(), None),
        AttemptSource::Puzzle(_) => return (format!("{name}{tick}"), None),
        AttemptSource::NamedPuzzles => {
            let (place, all) = bookmark.count();
            format!("{place} of {all}{tick}")
        }
        AttemptSource::Lessons => format!("{} of {}{tick}", at + 1, lesson.steps.len()),
    };
    let kind = if bookmark.is_puzzle() { "Puzzle" } else { "Lesson" };
    // In the short title the name goes last, so that only the name is cut.
    (format!("{kind}: {name}, {count}"), Some(format!("{count}: {name}")))
}

pub struct Course {
    lessons: Arc<[Lesson]>,
    cursor: usize,
}

fn first_open(lesson: &Lesson, memory: &Memory) -> Option<usize> {
    (0..lesson.steps.len()).find(|&step| !memory.is_done(lesson, step))
}

impl Course {
    /// The cursor starts on the first lesson that is not finished.
    pub fn new(memory: &Memory) -> Self {
        let lessons = syllabus::course();
        let cursor =
            lessons.iter().position(|lesson| first_open(lesson, memory).is_some()).unwrap_or(0);
        Self { lessons, cursor }
    }
}

impl Screen for Course {
    fn commands(&self, table: &mut Table<Self>, _: &Context) {
        table.on(Action::Accept, "start", "", |course, context| {
            let before = course.lessons[..course.cursor].iter().map(|lesson| lesson.steps.len());
            let open = first_open(&course.lessons[course.cursor], &context.memory).unwrap_or(0);
            let step = before.sum::<usize>() + open;
            Next::Replace(open_step(Bookmark::new(
                course.lessons.clone(),
                step,
                AttemptSource::Lessons,
            )))
        });
        table.on(Action::Back, "back", "", |_, _| Next::Pop);
        table
            .browse(|course, by, _| course.cursor = moved(course.cursor, by, course.lessons.len()));
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let line = |(lesson, number): (&Lesson, usize)| {
            let tick = |step| if context.memory.is_done(lesson, step) { "✓" } else { "○" };
            let ticks: Vec<_> = (0..lesson.steps.len()).map(tick).collect();
            let gap = if area.width < WIDTH + 4 { "" } else { " " };
            let steps = Span::styled(ticks.join(gap), theme::ACCENT);
            Line::from_iter([Span::raw(format!("{number}. {}", pad(&lesson.title, 20))), steps])
        };
        let lines: Vec<_> = self.lessons.iter().zip(1..).map(line).collect();
        let inner = dialog(frame, area, "Lessons", (WIDTH, lines.len() as u16));
        list(frame, inner, &lines, Some(self.cursor));
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
