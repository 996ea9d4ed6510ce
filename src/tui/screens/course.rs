//! The list of built-in lessons.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::game::LessonScreen;
use super::{Next, Screen};
use crate::course::attempt::Attempt;
use crate::course::lesson::Lesson;
use crate::course::syllabus;
use crate::text::pad;
use crate::tui::frame::Frame;
use crate::tui::keys::{Action, moved};
use crate::tui::memory::Memory;
use crate::tui::table::Table;
use crate::tui::widgets::border::dialog;
use crate::tui::widgets::text::list;
use crate::tui::{Context, theme};

pub struct Course {
    lessons: Vec<Lesson>,
    cursor: usize,
}

fn first_open(lesson: &Lesson, memory: &Memory) -> Option<usize> {
    (0..lesson.steps.len()).find(|&step| !memory.is_done(lesson, step))
}

impl Course {
    /// The cursor starts on the first lesson that is not finished.
    pub fn new(memory: &Memory) -> Self {
        let lessons: Vec<_> = syllabus::LESSONS
            .iter()
            .filter_map(|(_, text)| syllabus::read_lesson(text).ok())
            .collect();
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
            let attempt = Attempt::new(course.lessons.clone(), before.sum::<usize>() + open);
            Next::Replace(Box::new(LessonScreen::new(attempt)))
        });
        table.on(Action::Back, "back", "", |_, _| Next::Pop);
        table
            .browse(|course, by, _| course.cursor = moved(course.cursor, by, course.lessons.len()));
    }

    fn draw(&self, context: &Context, area: Rect, frame: &mut Frame<'_>) {
        let line = |(lesson, number): (&Lesson, usize)| {
            let tick = |step| if context.memory.is_done(lesson, step) { "✓ " } else { "○ " };
            let steps =
                Span::styled((0..lesson.steps.len()).map(tick).collect::<String>(), theme::ACCENT);
            Line::from_iter([Span::raw(format!("{number}. {}", pad(&lesson.title, 22))), steps])
        };
        let lines: Vec<_> = self.lessons.iter().zip(1..).map(line).collect();
        let inner = dialog(frame, area, "Lessons", (40, lines.len() as u16));
        list(frame, inner, &lines, Some(self.cursor));
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
