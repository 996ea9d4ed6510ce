//! Lessons and puzzles on the game screen.

use ratatui::text::{Line, Span};

use super::GameScreen;
use super::mode::{Mode, Pace};
use crate::automaton::Weight;
use crate::gallery::puzzle;
use crate::play::lesson::{Goal, Lesson, LessonStep, Miss, Progress};
use crate::play::opening::Opening;
use crate::tui::memory::Memory;
use crate::tui::screens::Next;
use crate::tui::widgets::text::styled;
use crate::tui::{Context, theme};

#[derive(Debug)]
pub struct Lessons {
    lessons: Vec<Lesson>,
    /// Counted through all lessons.
    step: usize,
    /// The number of the puzzle, if that is what the one step is.
    puzzle: Option<u32>,
    /// Once met, a challenge stays met while the student looks around.
    pub passed: bool,
    miss: Option<Miss>,
    pub guess: Option<Weight>,
    /// Set in a step that is watched.
    pub pace: Option<Pace>,
}

impl Lessons {
    /// `step` is counted through all lessons.
    pub fn new(lessons: Vec<Lesson>, step: usize) -> Self {
        Self { lessons, step, puzzle: None, passed: false, miss: None, guess: None, pace: None }
    }

    pub fn puzzle(number: u32) -> Self {
        Self { puzzle: Some(number), ..Self::new(vec![puzzle::lesson(number)], 0) }
    }

    /// Every step, with its lesson and its place there.
    fn steps(&self) -> Vec<(&Lesson, usize)> {
        self.lessons
            .iter()
            .flat_map(|lesson| (0..lesson.steps.len()).map(move |at| (lesson, at)))
            .collect()
    }

    pub fn current(&self) -> &LessonStep {
        let (lesson, at) = self.steps()[self.step];
        &lesson.steps[at]
    }

    pub fn into_screen(self) -> GameScreen {
        let step = self.current();
        let mut screen = GameScreen::new(step.session(), Opening::Given);
        screen.engine.wants_least = matches!(step.goal, Goal::LeastBound | Goal::Guess);
        GameScreen { mode: Mode::Lesson(Self { pace: screen.mode.pace(), ..self }), ..screen }
    }

    /// Whether the step's text has given way to a short remark on how it went.
    pub fn is_decided(&self) -> bool {
        self.passed || self.miss.is_some()
    }

    /// Whether Enter starts the attempt anew.
    pub fn has_failed(&self) -> bool {
        !self.passed && self.miss.is_some_and(|miss| !matches!(miss, Miss::Guessed(..)))
    }

    pub fn awaits_guess(&self) -> bool {
        self.current().goal == Goal::Guess && !self.passed
    }

    /// Whether the verdicts would give the challenge away.
    pub fn hides_verdicts(&self) -> bool {
        self.awaits_guess() || (self.puzzle.is_some() && !self.is_decided())
    }

    pub fn title(&self, memory: &Memory) -> String {
        let (lesson, at) = self.steps()[self.step];
        let tick = if memory.is_done(lesson, at) { " ✓" } else { "" };
        match self.puzzle {
            Some(_) => format!("{}{tick}", lesson.title),
            None => format!("Lesson: {}, {} of {}{tick}", lesson.title, at + 1, lesson.steps.len()),
        }
    }
}

impl GameScreen {
    pub(super) fn lesson_lines(&self) -> Vec<Line<'static>> {
        let Some(lessons) = self.mode.lessons() else { return Vec::new() };
        let step = lessons.current();
        if lessons.passed {
            let done = [Span::styled("✓ Done. ", theme::ACCENT), Span::raw(step.after.clone())];
            return vec![Line::from_iter(done), styled("Press Enter to go on.", theme::FAINT)];
        }
        let task = Line::from_iter([
            Span::styled("Your task: ", theme::ACCENT),
            Span::styled(step.task.clone(), theme::STRONG),
        ]);
        let Some(miss) = lessons.miss else { return vec![Line::from(step.text.clone()), task] };
        let why = Span::styled(
            format!("Not yet. {} ", step.explain(miss, &self.session, &self.voice())),
            theme::WARNING,
        );
        let again = if lessons.has_failed() {
            "Enter tries again; ← takes a move back."
        } else {
            "Type another number."
        };
        vec![Line::from_iter([why, Span::raw(step.hint.clone())]), styled(again, theme::STRONG)]
    }

    pub(super) fn check_lesson(&mut self, context: &mut Context) {
        let Mode::Lesson(lessons) = &mut self.mode else { return };
        let progress = lessons.current().progress(&self.session, self.engine.least, lessons.guess);
        lessons.miss = if let Progress::Missed(miss) = progress { Some(miss) } else { None };
        if progress == Progress::Met && !std::mem::replace(&mut lessons.passed, true) {
            let (lesson, at) = lessons.steps()[lessons.step];
            context.memory.mark_done(lesson, at);
        }
    }

    fn goal(&self) -> Option<Goal> {
        Some(self.mode.lessons()?.current().goal)
    }

    /// Whether the challenge is one in which verdicts would only distract.
    pub(super) fn is_practice(&self) -> bool {
        matches!(self.goal(), Some(Goal::Value(_) | Goal::Windows(_)))
    }

    /// Whether the challenge is only about words, and Eve is best left out of sight.
    pub(super) fn is_spelling(&self) -> bool {
        matches!(self.goal(), Some(Goal::Value(_)))
    }

    /// Whether the play waits where Adam concedes. Other challenges than winning go on past that.
    pub(super) fn heeds_concession(&self) -> bool {
        self.goal().is_none_or(|goal| goal == Goal::Win)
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
        let next = match lessons.puzzle {
            Some(number) => Lessons::puzzle(number.saturating_add_signed(by as i32).max(1)),
            None if step < lessons.steps().len() => {
                Lessons::new(std::mem::take(&mut lessons.lessons), step)
            }
            None => {
                context.notify(
                    "That was the last challenge. Pick any automaton here, or press p for puzzles.",
                );
                return Next::Pop;
            }
        };
        *self = next.into_screen();
        Next::Stay
    }
}
