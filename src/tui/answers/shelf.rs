//! The jobs for one kind of answer. A job runs only as long as some screen wants it in each update.

use std::time::Duration;

use super::Inquiry;
use crate::budget::Budget;
use crate::tui::job::{Job, Workers};

#[derive(Debug)]
struct ShelvedJob<A> {
    job: Job<Inquiry, A>,
    is_wanted: bool,
}

#[derive(Debug)]
pub struct Shelf<A> {
    /// The one that was wanted last comes last.
    entries: Vec<ShelvedJob<A>>,
    /// How many finished jobs are kept while nobody wants them.
    spare_room: usize,
}

/// What the store does with every shelf, whatever is on it.
pub trait Upkeep {
    fn collect(&mut self);
    /// Stops the jobs that were not wanted since the last sweep.
    fn sweep(&mut self);
    fn cancel(&mut self);
    fn is_busy(&self) -> bool;
    fn progress(&self) -> Option<String>;
}

impl<A: Send + 'static> Shelf<A> {
    pub fn new(spare_room: usize) -> Self {
        Self { entries: Vec::new(), spare_room }
    }

    fn place_of(&self, inquiry: &Inquiry) -> Option<usize> {
        self.entries.iter().position(|entry| entry.job.is_about(inquiry))
    }

    pub fn job(&self, inquiry: &Inquiry) -> Option<&Job<Inquiry, A>> {
        Some(&self.entries[self.place_of(inquiry)?].job)
    }

    /// Starts a job for `inquiry`, unless there is one already.
    pub fn want(
        &mut self,
        inquiry: Inquiry,
        workers: &Workers,
        solve: impl FnOnce(&Budget, &dyn Fn(A)) + Send + 'static,
    ) {
        let job = match self.place_of(&inquiry) {
            Some(at) => self.entries.remove(at).job,
            None => {
                let mut job = Job::default();
                job.start(inquiry, workers, solve);
                job
            }
        };
        self.entries.push(ShelvedJob { job, is_wanted: true });
    }

    pub fn wait(&mut self, inquiry: &Inquiry, patience: Duration) {
        if let Some(at) = self.place_of(inquiry) {
            self.entries[at].job.wait(patience);
        }
    }
}

impl<A: Send + 'static> Upkeep for Shelf<A> {
    fn collect(&mut self) {
        for entry in &mut self.entries {
            entry.job.collect();
        }
    }

    fn sweep(&mut self) {
        self.entries.retain(|ShelvedJob { job, is_wanted }| {
            let is_finished = !job.is_busy() && !job.was_cancelled();
            *is_wanted || (is_finished && job.question().is_some_and(Inquiry::is_worth_keeping))
        });
        // Those that are not wanted come first, the stalest at the front.
        let unwanted = self.entries.iter().filter(|entry| !entry.is_wanted).count();
        self.entries.drain(..unwanted.saturating_sub(self.spare_room));
        for entry in &mut self.entries {
            entry.is_wanted = false;
        }
    }

    fn cancel(&mut self) {
        for entry in &mut self.entries {
            entry.job.cancel();
        }
    }

    fn is_busy(&self) -> bool {
        self.entries.iter().any(|entry| entry.job.is_busy())
    }

    fn progress(&self) -> Option<String> {
        self.entries.iter().find_map(|entry| entry.job.progress())
    }
}
