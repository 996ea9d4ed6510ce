//! How a student's try at one challenge stands.

use super::bookmark::{AttemptSource, Bookmark};
use super::challenge::{Challenge, Miss, StepGoal, StepStatus};
use super::lesson::Lesson;
use crate::automaton::Weight;
use crate::classroom::handout::Handout;
use crate::session::Session;
use crate::session::framing::{Framing, Topic};
use crate::solve::Least;

#[derive(Clone, Debug)]
pub struct Attempt {
    pub bookmark: Bookmark,
    /// The challenge at the bookmark.
    pub challenge: Challenge,
    /// Once met, a challenge stays met while the student looks around.
    pub passed: bool,
    pub miss: Option<Miss>,
    pub guess: Option<Weight>,
    /// What the student has written for an exercise, and whether it is right.
    pub built: Option<(String, bool)>,
}

impl Attempt {
    pub fn new(bookmark: Bookmark, challenge: Challenge) -> Self {
        Self { bookmark, challenge, passed: false, miss: None, guess: None, built: None }
    }

    pub fn handed_out(number: u32, Handout { title, step, is_puzzle }: Handout) -> Self {
        let lesson = Lesson::of_one(title, step.clone());
        let source = AttemptSource::Handout { number, is_puzzle };
        Self::new(Bookmark::new([lesson].into(), 0, source), step)
    }

    pub fn handout(&self) -> Handout {
        let (lesson, _) = self.bookmark.place();
        Handout {
            title: lesson.title.clone(),
            step: self.challenge.clone(),
            is_puzzle: self.bookmark.is_puzzle(),
        }
    }

    /// Judges the play, and says whether it has just met the challenge.
    pub fn check(&mut self, session: &Session, least: Option<Least>) -> bool {
        let progress = match self.built {
            Some((_, true)) => StepStatus::Met,
            _ => self.challenge.progress(session, least, self.guess),
        };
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
        let step = &self.challenge;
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

    /// A puzzle may go on without any mistake being made, so its hint can be asked for.
    pub fn offers_hint(&self) -> bool {
        let is_handout = matches!(self.bookmark.source, AttemptSource::Handout { .. });
        self.bookmark.is_puzzle()
            && !is_handout
            && !self.is_decided()
            && !self.challenge.hint.is_empty()
    }

    pub fn awaits_guess(&self) -> bool {
        self.challenge.goal == StepGoal::Guess && !self.passed
    }

    /// Only the challenge of finding the bound lets it change.
    pub fn frees_bound(&self) -> bool {
        match self.challenge.goal {
            StepGoal::Value(_) => false,
            goal => self.passed || goal == StepGoal::LeastBound,
        }
    }

    pub fn framing(&self) -> Framing {
        let topic = match self.challenge.goal {
            StepGoal::Win => Topic::Winning,
            StepGoal::Determinizer | StepGoal::Algorithm => Topic::Building,
            StepGoal::Regret(_) | StepGoal::Survive(_) | StepGoal::LeastBound | StepGoal::Guess => {
                Topic::Margin
            }
            StepGoal::Windows(_) => Topic::Windows,
            StepGoal::Value(_) => Topic::Words,
        };
        let is_secret = self.awaits_guess()
            || topic == Topic::Building
            || (self.bookmark.is_puzzle() && !self.is_decided());
        Framing { topic, omits_chart: !self.challenge.has_chart, is_secret }
    }
}
