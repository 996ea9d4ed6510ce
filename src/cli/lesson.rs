//! `maxplay lesson`.

use std::path::PathBuf;

use super::output::{Failure, Status, print, remedy, warn};
use super::{CommandContext, explore};
use crate::budget::Budget;
use crate::course::challenge::Challenge;
use crate::course::feasibility::{Doubt, Feasibility};
use crate::course::lesson::{Activity, Lesson, Page};
use crate::text::{count, shorten};
use crate::tui::Launch;

/// So much of a text stands for it in the list of steps.
const LONGEST_EXCERPT: usize = 60;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A lesson file, or the name of a built-in lesson; with none, the course opens
    file: Option<PathBuf>,
    /// Only read the file, list its steps, and check that each can be met
    #[arg(long, requires = "file")]
    check: bool,
}

impl Args {
    pub fn run(self, context: &CommandContext) -> Result<Status, Failure> {
        let Some(file) = self.file else { return explore::launch(Launch::Course, context) };
        let document = context.open(&file)?;
        let lesson = context.access.lesson(&document)?;
        if !self.check {
            return explore::launch(Launch::Lesson(lesson.value), context);
        }
        for warning in &lesson.warnings {
            warn(warning.message());
        }
        check(&lesson.value, &context.budget())
    }
}

/// Lists the steps, and says of each whether it can be met.
fn check(lesson: &Lesson, budget: &Budget) -> Result<Status, Failure> {
    print(format!("{}, {}\n", lesson.title, count(lesson.steps.len(), "step")))?;
    let mut faults = Vec::new();
    let mut doubts = Vec::new();
    for (number, step) in (1..).zip(&lesson.steps) {
        let challenge = match &step.activity {
            Activity::Page(page) => {
                print(format!("  {}\n", describe(page)))?;
                continue;
            }
            Activity::Challenge(challenge) => challenge,
        };
        print(format!("  {}: {}\n", challenge.opening.game().title(), challenge.task))?;
        match challenge.feasibility(budget) {
            Feasibility::CanBeMet => {}
            Feasibility::CannotBeMet(obstacle) => {
                let name = name(number, challenge);
                faults.push(format!("{name} cannot be met: {}", obstacle.words(challenge)));
            }
            Feasibility::Unknown(doubt) => {
                let name = name(number, challenge);
                doubts.push(format!("{name} may or may not be possible: {}", explain(doubt)));
            }
        }
    }

    for fault in &faults {
        print(format!("no: {fault}\n"))?;
    }
    for doubt in &doubts {
        print(format!("unknown: {doubt}\n"))?;
    }
    if !faults.is_empty() {
        Ok(Status::No)
    } else if !doubts.is_empty() {
        Ok(Status::Undecided)
    } else {
        print("yes: every step can be met\n")?;
        Ok(Status::Yes)
    }
}

fn describe(page: &Page) -> String {
    match &page.quiz {
        Some(quiz) => format!("Question: {}", quiz.question),
        None => format!("Text: {}", shorten(&page.text, LONGEST_EXCERPT)),
    }
}

fn name(number: usize, challenge: &Challenge) -> String {
    format!("step {number} (\"{}\")", shorten(&challenge.task, LONGEST_EXCERPT))
}

fn explain(doubt: Doubt) -> String {
    match doubt {
        Doubt::Budget(cause) => format!("{cause}{}", remedy(cause)),
        Doubt::NotSolved => "the least bound was not found".into(),
        Doubt::NoPlayFound => "no play that was tried meets it, and not all could be tried".into(),
    }
}
