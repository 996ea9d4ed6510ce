//! Lessons on the game screen.

use ratatui::text::{Line, Span};

use super::GameScreen;
use super::mode::{Mode, Pace};
use crate::play::lesson::{Goal, Lesson, LessonStep, Progress};
use crate::play::opening::Opening;
use crate::tui::screens::Next;
use crate::tui::widgets::text::styled;
use crate::tui::{Context, theme};

#[derive(Debug)]
pub struct Lessons {
    lessons: Vec<Lesson>,
    /// Counted through all lessons.
    step: usize,
    /// Once met, a challenge stays met while the student looks around.
    pub passed: bool,
    missed: bool,
    /// Set in a step that is watched.
    pub pace: Option<Pace>,
}

impl Lessons {
    pub fn new(lessons: Vec<Lesson>) -> Self {
        Self { lessons, step: 0, passed: false, missed: false, pace: None }
    }

    /// Every step, with its lesson and its number there.
    fn steps(&self) -> Vec<(&Lesson, usize, &LessonStep)> {
        self.lessons
            .iter()
            .flat_map(|lesson| {
                (1..).zip(&lesson.steps).map(move |(number, step)| (lesson, number, step))
            })
            .collect()
    }

    fn current(&self) -> &LessonStep {
        self.steps()[self.step].2
    }

    pub fn into_screen(self) -> GameScreen {
        let step = self.current();
        let mut screen = GameScreen::new(step.session(), Opening::Given);
        if step.goal == Goal::LeastBound {
            screen.find_least_quietly();
        }
        GameScreen { mode: Mode::Lesson(Self { pace: screen.mode.pace(), ..self }), ..screen }
    }

    /// Whether the step's text has given way to a short remark on how it went.
    pub fn is_decided(&self) -> bool {
        self.passed || self.missed
    }

    pub fn is_about_winning(&self) -> bool {
        self.current().goal == Goal::Win
    }

    pub fn title(&self) -> String {
        let (lesson, number, _) = self.steps()[self.step];
        format!("Lesson: {}, {number} of {}", lesson.title, lesson.steps.len())
    }

    pub fn lines(&self) -> Vec<Line<'static>> {
        let step = self.current();
        if self.passed {
            let next = styled("Press Enter to go on.", theme::FAINT);
            return vec![
                Line::from_iter([
                    Span::styled("✓ Done. ", theme::ACCENT),
                    Span::raw(step.after.clone()),
                ]),
                next,
            ];
        }
        let task = [
            Span::styled("Your task: ", theme::ACCENT),
            Span::styled(step.task.clone(), theme::STRONG),
        ];
        let lead = if self.missed {
            styled("Not yet. Press Enter to try again.", theme::WARNING)
        } else {
            Line::from(step.text.clone())
        };
        vec![lead, Line::from_iter(task)]
    }
}

impl GameScreen {
    pub(super) fn check_lesson(&mut self) {
        let Mode::Lesson(lessons) = &mut self.mode else { return };
        let progress = lessons.current().progress(&self.session, self.engine.least);
        lessons.passed |= progress == Progress::Met;
        lessons.missed = progress == Progress::Missed;
    }

    /// Whether the challenge is one in which verdicts would only distract.
    pub(super) fn is_practice(&self) -> bool {
        self.mode.lessons().is_some_and(|lessons| {
            matches!(lessons.current().goal, Goal::Value(_) | Goal::Windows(_))
        })
    }

    /// Whether the challenge is only about words, and Eve is best left out of sight.
    pub(super) fn is_spelling(&self) -> bool {
        self.mode.lessons().is_some_and(|lessons| matches!(lessons.current().goal, Goal::Value(_)))
    }

    pub(super) fn lesson_standing(&self) -> Option<String> {
        self.mode.lessons()?.current().standing(self.play())
    }

    /// Only the challenge of finding the bound lets it change.
    pub(super) fn bound_is_free(&self) -> bool {
        match &self.mode {
            Mode::Live | Mode::Watching(_) => true,
            Mode::Replay => false,
            Mode::Lesson(_) if self.is_spelling() => false,
            Mode::Lesson(lessons) => lessons.passed || lessons.current().goal == Goal::LeastBound,
        }
    }

    pub(super) fn change_step(&mut self, by: isize, context: &mut Context) -> Next {
        let Mode::Lesson(lessons) = &mut self.mode else { return Next::Stay };
        let step = lessons.step.saturating_add_signed(by);
        if step == lessons.steps().len() {
            context.notify("That was the last challenge. Pick any automaton here to play on.");
            return Next::Pop;
        }
        *self =
            Lessons { step, ..Lessons::new(std::mem::take(&mut lessons.lessons)) }.into_screen();
        Next::Stay
    }
}
