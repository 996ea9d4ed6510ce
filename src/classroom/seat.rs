//! A student is a name. Their seat keeps their vote and their work, whether or not they are connected.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::poll::Vote;
use crate::automaton::Weight;
use crate::play::Play;
use crate::text::{printable, shorten};

const LONGEST_NAME: usize = 24;
const MOST_MISTAKES_KEPT: usize = 20;
/// A student is stuck after this many failed attempts, or this long with no move.
const STUCK_AFTER_MISSES: usize = 2;
const STUCK_AFTER: Duration = Duration::from_secs(90);

/// A name as a visitor gave it, made safe to show.
pub fn tidy_name(given: &str) -> String {
    let name: String = given.trim().chars().take(2 * LONGEST_NAME).collect();
    shorten(&printable(&name), LONGEST_NAME).into()
}

/// The moves that follow an opening, in a form that needs no automaton to be read.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Continuation(Vec<Vote>);

impl Continuation {
    /// So many fit in one report.
    const LONGEST: usize = 500;

    pub fn of(play: &Play, opening: &Play) -> Self {
        let mut position = opening.clone();
        let mut votes = Vec::new();
        for &next in play.moves().iter().skip(opening.moves().len()).take(Self::LONGEST) {
            votes.extend(Vote::of_move(next, &position));
            if position.push(next).is_err() {
                break;
            }
        }
        Self(votes)
    }

    /// The play as far as the moves are legal.
    pub fn after(&self, opening: &Play) -> Play {
        let mut play = opening.clone();
        for vote in &self.0 {
            let Some(next) = vote.as_move(&play) else { break };
            if play.push(next).is_err() {
                break;
            }
        }
        play
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Mistake {
    /// Up to the move that threw the win away.
    Blunder(Continuation),
    /// A whole play that did not meet the goal.
    Play(Continuation),
    /// A wrong guess at the least bound.
    Bound(Weight),
}

/// Where a student stands in a hand-out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    pub handout: u32,
    pub moves: Continuation,
    /// Set while the attempt has failed.
    pub mistake: Option<Mistake>,
    pub is_solved: bool,
}

/// A step of a lesson, or a puzzle.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct StepName {
    pub lesson: String,
    pub at: usize,
    /// What saved progress calls it.
    pub id: String,
}

impl std::fmt::Display for StepName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, step {}", self.lesson, self.at + 1)
    }
}

/// What a student gets back when they join again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Belongings {
    /// With the number of its question.
    pub vote: Option<(u32, Vote)>,
    pub work: Option<Work>,
    pub finished: BTreeSet<StepName>,
}

impl Belongings {
    pub fn vote_on(&self, poll: u32) -> Option<Vote> {
        let (number, vote) = self.vote?;
        (number == poll).then_some(vote)
    }

    pub fn work_on(&self, handout: u32) -> Option<&Work> {
        self.work.as_ref().filter(|work| work.handout == handout)
    }
}

/// What the server tells a visitor's process about its seat.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SeatNews {
    /// Another connection has this name.
    Taken(String),
    Seated {
        name: String,
        belongings: Belongings,
        is_recorded: bool,
    },
    /// A vote came after the reveal. This is the vote that counts.
    TooLate(Option<(u32, Vote)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkStatus {
    Solved,
    Trying,
    Stuck,
}

#[derive(Debug)]
pub struct Seat {
    pub name: String,
    pub belongings: Belongings,
    /// These three are about the hand-out of the student's work.
    mistakes: BTreeSet<Mistake>,
    misses: usize,
    worked_at: Instant,
}

impl Seat {
    pub fn new(name: String) -> Self {
        Self {
            name,
            belongings: Belongings::default(),
            mistakes: BTreeSet::new(),
            misses: 0,
            worked_at: Instant::now(),
        }
    }

    /// Returns whether the hand-out has just been solved.
    pub fn note_work(&mut self, mut work: Work) -> bool {
        let before = self.belongings.work_on(work.handout).cloned();
        if before.is_none() {
            self.mistakes.clear();
            self.misses = 0;
        }
        let before = before.unwrap_or_default();
        // A play that goes on after a blunder is still the same attempt.
        let is_another_answer =
            matches!(work.mistake, Some(Mistake::Bound(_))) && work.mistake != before.mistake;
        if let Some(mistake) = &work.mistake
            && (before.mistake.is_none() || is_another_answer)
            && !before.is_solved
        {
            self.misses += 1;
            if self.mistakes.len() < MOST_MISTAKES_KEPT {
                self.mistakes.insert(mistake.clone());
            }
        }

        let has_just_solved = work.is_solved && !before.is_solved;
        work.is_solved |= before.is_solved;
        self.belongings.work = Some(work);
        self.worked_at = Instant::now();
        has_just_solved
    }

    /// `None` if the student has not had this hand-out.
    pub fn effort(&self, handout: u32) -> Option<WorkStatus> {
        Some(if self.belongings.work_on(handout)?.is_solved {
            WorkStatus::Solved
        } else if self.misses >= STUCK_AFTER_MISSES || self.worked_at.elapsed() >= STUCK_AFTER {
            WorkStatus::Stuck
        } else {
            WorkStatus::Trying
        })
    }

    pub fn mistakes(&self, handout: u32) -> Vec<&Mistake> {
        match self.belongings.work_on(handout) {
            Some(_) => self.mistakes.iter().collect(),
            None => Vec::new(),
        }
    }
}
