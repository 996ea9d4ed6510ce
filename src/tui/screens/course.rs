//! The list of built-in lessons.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::game::GameScreen;
use super::{Next, Screen};
use crate::gallery;
use crate::play::lesson::Lesson;
use crate::text::{count, pad};
use crate::tui::keys::{Action, BROWSING, Command, moved};
use crate::tui::widgets::frame::dialog;
use crate::tui::widgets::text::list;
use crate::tui::{Context, theme};

pub struct Course {
    lessons: Vec<Lesson>,
    cursor: usize,
}

impl Course {
    pub fn new() -> Self {
        let lessons =
            gallery::LESSONS.iter().filter_map(|(_, text)| gallery::read_lesson(text).ok());
        Self { lessons: lessons.collect(), cursor: 0 }
    }
}

impl Screen for Course {
    fn commands(&self, _: &Context) -> Vec<Command> {
        [&[Action::Accept.offer("start", ""), Action::Back.offer("back", "")], &BROWSING[..]]
            .concat()
    }

    fn act(&mut self, action: Action, _: &mut Context) -> Next {
        match (action, action.stride()) {
            (_, Some(by)) => self.cursor = moved(self.cursor, by, self.lessons.len()),
            (Action::Accept, _) => {
                return Next::Replace(Box::new(GameScreen::lessons(
                    self.lessons.split_off(self.cursor),
                )));
            }
            _ => return Next::Pop,
        }
        Next::Stay
    }

    fn draw(&self, _: &Context, area: Rect, buf: &mut Buffer) {
        let line = |(lesson, number): (&Lesson, usize)| {
            let steps = Span::styled(count(lesson.steps.len(), "challenge"), theme::FAINT);
            Line::from_iter([Span::raw(format!("{number}. {}", pad(&lesson.title, 22))), steps])
        };
        let lines: Vec<_> = self.lessons.iter().zip(1..).map(line).collect();
        let inner = dialog(buf, area, "Lessons", (40, lines.len() as u16));
        list(buf, inner, &lines, Some(self.cursor));
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
