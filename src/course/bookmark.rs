//! A place in a row of lessons or puzzles.

use std::sync::Arc;

use super::lesson::{Lesson, LessonStep};
use super::puzzle::{self, named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttemptSource {
    Lessons,
    NamedPuzzles,
    Puzzle(u32),
    Handout { number: u32, is_puzzle: bool },
}

#[derive(Clone, Debug)]
pub struct Bookmark {
    lessons: Arc<[Lesson]>,
    /// Counted through all lessons.
    step: usize,
    pub source: AttemptSource,
}

impl Bookmark {
    /// `step` is counted through all lessons.
    pub fn new(lessons: Arc<[Lesson]>, step: usize, source: AttemptSource) -> Self {
        Self { lessons, step, source }
    }

    pub fn at_start_of(lesson: Lesson) -> Self {
        Self::new([lesson].into(), 0, AttemptSource::Lessons)
    }

    pub fn numbered_puzzle(number: u32) -> Self {
        Self::new([puzzle::lesson(number)].into(), 0, AttemptSource::Puzzle(number))
    }

    /// `at` is the puzzle's place in the list.
    pub fn named_puzzle(at: usize) -> Self {
        Self::new(named::all(), at, AttemptSource::NamedPuzzles)
    }

    /// Every step, with its lesson and its place there.
    fn steps(&self) -> impl Iterator<Item = (&Lesson, usize)> {
        self.lessons.iter().flat_map(|lesson| (0..lesson.steps.len()).map(move |at| (lesson, at)))
    }

    /// The step's lesson, and its place there.
    pub fn place(&self) -> (&Lesson, usize) {
        self.steps().nth(self.step).expect("a bookmark is never moved past the end")
    }

    pub fn current(&self) -> &LessonStep {
        let (lesson, at) = self.place();
        &lesson.steps[at]
    }

    /// Which step it is through all lessons, from 1, and how many there are.
    pub fn count(&self) -> (usize, usize) {
        (self.step + 1, self.steps().count())
    }

    /// Whether the verdicts stay hidden until the attempt is decided.
    pub fn is_puzzle(&self) -> bool {
        match self.source {
            AttemptSource::Lessons | AttemptSource::NamedPuzzles => self.place().0.theme.is_some(),
            AttemptSource::Puzzle(_) => true,
            AttemptSource::Handout { is_puzzle, .. } => is_puzzle,
        }
    }

    /// The step `by` further on, unless that is past the last.
    pub fn moved(&self, by: isize) -> Option<Self> {
        match self.source {
            AttemptSource::Handout { .. } => None,
            AttemptSource::Puzzle(number) => {
                Some(Self::numbered_puzzle(number.saturating_add_signed(by as i32).max(1)))
            }
            AttemptSource::Lessons | AttemptSource::NamedPuzzles => {
                let step = self.step.saturating_add_signed(by);
                (step < self.steps().count()).then(|| Self { step, ..self.clone() })
            }
        }
    }
}
