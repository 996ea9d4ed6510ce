//! A lesson: a row of challenges to play, pages to read, and questions to answer.

use super::challenge::Challenge;
use crate::games::Subject;

#[derive(Clone, Debug)]
pub struct Lesson {
    pub title: String,
    /// The idea that it turns on, if it is a puzzle.
    pub theme: Option<String>,
    /// Never empty.
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug)]
pub struct LessonStep {
    /// Saved progress names a step by this, so that new steps can be put before it.
    pub id: String,
    pub activity: Activity,
}

#[derive(Clone, Debug)]
pub enum Activity {
    Challenge(Box<Challenge>),
    Page(Page),
}

/// A step with no game.
#[derive(Clone, Debug)]
pub struct Page {
    pub text: String,
    pub figure: Option<Subject>,
    pub quiz: Option<Quiz>,
}

/// A multiple-choice question.
#[derive(Clone, Debug)]
pub struct Quiz {
    pub question: String,
    /// Exactly one is right.
    pub options: Vec<QuizOption>,
}

#[derive(Clone, Debug)]
pub struct QuizOption {
    pub text: String,
    pub is_right: bool,
    /// Shown to a student who picks it.
    pub remark: String,
}

impl Lesson {
    pub fn of_one(title: String, challenge: Challenge) -> Self {
        let activity = Activity::Challenge(Box::new(challenge));
        Self { title, theme: None, steps: vec![LessonStep { id: "1".into(), activity }] }
    }
}

impl LessonStep {
    pub fn challenge(&self) -> Option<&Challenge> {
        match &self.activity {
            Activity::Challenge(challenge) => Some(challenge),
            Activity::Page(_) => None,
        }
    }
}
