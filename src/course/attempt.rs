//! Where a student stands in a row of lessons, or in the puzzles.

use super::lesson::{Lesson, LessonStep, Miss, StepGoal, StepStatus};
use super::puzzle;
use crate::automaton::Weight;
use crate::classroom::handout::Handout;
use crate::session::Session;
use crate::session::framing::{Framing, Topic};
use crate::solve::Least;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttemptSource {
    Lessons,
    Puzzle(u32),
    Handout { number: u32, is_puzzle: bool },
}

#[derive(Clone, Debug)]
pub struct Attempt {
    lessons: Vec<Lesson>,
    /// Counted through all lessons.
    step: usize,
    pub source: AttemptSource,
    /// Once met, a challenge stays met while the student looks around.
    pub passed: bool,
    pub miss: Option<Miss>,
    pub guess: Option<Weight>,
}

impl Attempt {
    /// `step` is counted through all lessons.
    pub fn new(lessons: Vec<Lesson>, step: usize) -> Self {
        Self {
            lessons,
            step,
            source: AttemptSource::Lessons,
            passed: false,
            miss: None,
            guess: None,
        }
    }

    pub fn puzzle(number: u32) -> Self {
        Self { source: AttemptSource::Puzzle(number), ..Self::new(vec![puzzle::lesson(number)], 0) }
    }

    pub fn handed_out(number: u32, Handout { title, step, is_puzzle }: Handout) -> Self {
        let source = AttemptSource::Handout { number, is_puzzle };
        Self { source, ..Self::new(vec![Lesson { title, steps: vec![step] }], 0) }
    }

    pub fn handout(&self) -> Handout {
        let title = self.place().0.title.clone();
        let step = self.current().clone();
        Handout { title, step, is_puzzle: self.is_puzzle() }
    }

    fn is_puzzle(&self) -> bool {
        matches!(
            self.source,
            AttemptSource::Puzzle(_) | AttemptSource::Handout { is_puzzle: true, .. }
        )
    }

    /// Every step, with its lesson and its place there.
    fn steps(&self) -> Vec<(&Lesson, usize)> {
        self.lessons
            .iter()
            .flat_map(|lesson| (0..lesson.steps.len()).map(move |at| (lesson, at)))
            .collect()
    }

    pub fn current(&self) -> &LessonStep {
        let (lesson, at) = self.place();
        &lesson.steps[at]
    }

    /// The step's lesson, and its place there.
    pub fn place(&self) -> (&Lesson, usize) {
        self.steps()[self.step]
    }

    /// The step `by` further on, unless that is past the last.
    pub fn moved(&self, by: isize) -> Option<Self> {
        let step = self.step.saturating_add_signed(by);
        match self.source {
            AttemptSource::Handout { .. } => None,
            AttemptSource::Puzzle(number) => {
                Some(Self::puzzle(number.saturating_add_signed(by as i32).max(1)))
            }
            AttemptSource::Lessons => {
                (step < self.steps().len()).then(|| Self::new(self.lessons.clone(), step))
            }
        }
    }

    /// Judges the play, and says whether it has just met the challenge.
    pub fn check(&mut self, session: &Session, least: Option<Least>) -> bool {
        let progress = self.current().progress(session, least, self.guess);
        self.miss = if let StepStatus::Missed(miss) = progress { Some(miss) } else { None };
        if self.passed || progress != StepStatus::Met {
            return false;
        }
        self.passed = true;
        true
    }

    /// Whether the step's text has given way to a short remark on how it went.
    pub fn is_decided(&self) -> bool {
        self.passed || self.miss.is_some()
    }

    /// The answer that was given, where the step asks for one.
    pub fn answer_in_words(&self) -> Option<String> {
        let step = self.current();
        if step.goal != StepGoal::Guess {
            return None;
        }
        let game = step.opening.game();
        Some(format!("{} = {}", game.about().symbol, game.unit().show(self.guess?)))
    }

    /// Whether Enter starts the attempt anew.
    pub fn has_failed(&self) -> bool {
        !self.passed && self.miss.is_some_and(|miss| !matches!(miss, Miss::Guessed(..)))
    }

    pub fn awaits_guess(&self) -> bool {
        self.current().goal == StepGoal::Guess && !self.passed
    }

    /// Only the challenge of finding the bound lets it change.
    pub fn frees_bound(&self) -> bool {
        match self.current().goal {
            StepGoal::Value(_) => false,
            goal => self.passed || goal == StepGoal::LeastBound,
        }
    }

    pub fn framing(&self) -> Framing {
        let topic = match self.current().goal {
            StepGoal::Win => Topic::Winning,
            StepGoal::Regret(_) | StepGoal::Survive(_) | StepGoal::LeastBound | StepGoal::Guess => {
                Topic::Margin
            }
            StepGoal::Windows(_) => Topic::Windows,
            StepGoal::Value(_) => Topic::Words,
        };
        let is_secret = self.awaits_guess() || (self.is_puzzle() && !self.is_decided());
        Framing { topic, omits_chart: !self.current().has_chart, is_secret }
    }
}
