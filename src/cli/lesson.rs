//! `maxplay lesson`.

use std::path::PathBuf;

use super::output::{Failure, Status};
use super::{Context, explore};
use crate::course::syllabus;
use crate::text::count;
use crate::tui::Launch;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A lesson file, or the name of a built-in lesson; with none, the course opens
    file: Option<PathBuf>,
    /// Only check the file, and list its steps
    #[arg(long, requires = "file")]
    check: bool,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Status, Failure> {
        let Some(file) = self.file else { return explore::launch(Launch::Course, context) };
        let document = context.access.open(&file)?;
        let lesson =
            syllabus::read_lesson(&document.text).map_err(|error| document.blame(error))?;
        if !self.check {
            return explore::launch(Launch::Lesson(lesson), context);
        }
        let steps = lesson
            .steps
            .iter()
            .map(|step| format!("  {}: {}\n", step.opening.game().title(), step.task));
        let heading = format!("{}, {}\n", lesson.title, count(lesson.steps.len(), "step"));
        super::output::print(heading + &steps.collect::<String>()).map(|_| Status::Yes)
    }
}
