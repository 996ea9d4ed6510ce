//! Limits on time, size and memory, with progress and cancellation.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// What a solve may spend. Clones share their cancellation, progress and memory.
///
/// ```
/// use maxplay::{Budget, Least, gallery, least_regret};
///
/// let automaton = gallery::automaton("ski-rental").unwrap();
/// let tiny = Budget::default().with_max_states(1);
/// assert!(matches!(least_regret(&automaton, &tiny).least, Least::Unknown { .. }));
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    max_states: usize,
    max_bytes: usize,
    is_hurried: bool,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    bytes: AtomicUsize,
    progress: Mutex<Progress>,
    /// The budget that this one was split from, whose cancellation also counts.
    parent: Option<Arc<Shared>>,
}

impl Shared {
    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed) || self.parent.as_deref().is_some_and(Self::is_cancelled)
    }
}

/// What a running solve is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way, such as "determinizing".
    pub stage: &'static str,
    /// How many states that step holds.
    pub states: usize,
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.stage, self.states) {
            ("", _) => f.write_str("solving"),
            (stage, 0) => f.write_str(stage),
            (stage, states) => write!(f, "{stage}, {states} states"),
        }
    }
}

/// The size of a budget, before its clock starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub time: Duration,
    pub states: usize,
    pub megabytes: usize,
}

impl Allowance {
    pub fn budget(self) -> Budget {
        Budget::default()
            .with_timeout(self.time)
            .with_max_states(self.states)
            .with_max_megabytes(self.megabytes)
    }
}

/// Why a solve stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// The deadline passed.
    #[error("the time ran out")]
    Time,
    /// A construction outgrew this many states.
    #[error("a construction passed {0} states")]
    States(usize),
    /// The tables outgrew the memory allowed.
    #[error("the memory limit was reached")]
    Memory,
    /// [`Budget::cancel`] was called.
    #[error("the solve was cancelled")]
    Cancelled,
    /// A sum left the range in which arithmetic is exact.
    #[error("a sum would overflow")]
    Overflow,
    /// Every delay up to the caller's limit is too small.
    #[error("delays above {0} were not tried")]
    MaxDelay(i64),
}

impl Exhausted {
    /// Whether a method that needs less room could still succeed.
    pub(crate) fn is_size(self) -> bool {
        matches!(self, Self::States(_) | Self::Memory)
    }
}

impl Default for Budget {
    /// No deadline, ten million states and 1,400 MB of tables.
    fn default() -> Self {
        Self {
            deadline: None,
            max_states: Self::DEFAULT_STATES,
            max_bytes: Self::DEFAULT_MEGABYTES << 20,
            is_hurried: false,
            shared: Arc::default(),
        }
    }
}

impl Budget {
    pub(crate) const DEFAULT_STATES: usize = 10_000_000;
    pub(crate) const DEFAULT_MEGABYTES: usize = 1400;

    /// Stops solves once `timeout` has passed from now.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now().checked_add(timeout);
        self
    }

    /// Bounds the states, pairs of states or windows in any one construction.
    #[must_use]
    pub fn with_max_states(mut self, states: usize) -> Self {
        self.max_states = states.min(1 << 30);
        self
    }

    /// Bounds the memory that all tables hold together.
    #[must_use]
    pub fn with_max_megabytes(mut self, megabytes: usize) -> Self {
        // Above 32 GB, indices of 32 bits could wrap.
        self.max_bytes = megabytes.min(32_000) << 20;
        self
    }

    /// Stops every solve that runs on this budget or a clone of it.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// The latest report from a solve on this budget.
    pub fn progress(&self) -> Progress {
        *self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn max_states(&self) -> usize {
        self.max_states
    }

    /// A smaller budget for an attempt that is allowed to fail.
    pub(crate) fn portion(&self, states: usize, bytes: usize) -> Self {
        let held = self.shared.bytes.load(Relaxed);
        Self {
            max_states: self.max_states.min(states),
            max_bytes: self.max_bytes.min(held.saturating_add(bytes)),
            ..self.clone()
        }
    }

    /// For one of very many solves. When the states run out, it gives up with no last effort.
    pub(crate) fn hurried(&self) -> Self {
        Self { is_hurried: true, ..self.clone() }
    }

    pub(crate) fn is_hurried(&self) -> bool {
        self.is_hurried
    }

    /// For one of so many solves that run side by side. It has its own share of the memory, so that
    /// the others cannot change its answer.
    pub(crate) fn for_one_of(&self, solves: usize) -> Self {
        let shared = Shared { parent: Some(self.shared.clone()), ..Shared::default() };
        Self { max_bytes: self.max_bytes / solves, shared: shared.into(), ..self.clone() }
    }

    /// An equal share of the time left, for the first of `parts` questions.
    pub(crate) fn share(&self, parts: u32) -> Self {
        let now = Instant::now();
        let deadline = self.deadline.map(|end| now + end.saturating_duration_since(now) / parts);
        Self { deadline, ..self.clone() }
    }

    pub(crate) fn check(&self) -> Result<(), Exhausted> {
        if self.shared.is_cancelled() {
            Err(Exhausted::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Exhausted::Time)
        } else {
            Ok(())
        }
    }

    pub(crate) fn meter(&self, stage: &'static str) -> Meter {
        Meter { budget: self.clone(), stage, states: 0, bytes: 0, work: 0, next_check: 0 }
    }
}

const WORK_BETWEEN_CHECKS: u64 = 1 << 14;

/// One construction's account with a budget. Dropping it gives the memory back.
#[derive(Debug)]
pub(crate) struct Meter {
    budget: Budget,
    stage: &'static str,
    states: usize,
    bytes: usize,
    work: u64,
    next_check: u64,
}

impl Meter {
    /// Counts small steps, and looks at the clock only now and then.
    #[inline]
    pub fn work(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.work += steps as u64 + 1;
        if self.work < self.next_check { Ok(()) } else { self.report() }
    }

    /// The steps counted so far. A search that stops by these ends alike on every machine.
    pub fn spent(&self) -> u64 {
        self.work
    }

    #[cold]
    fn report(&mut self) -> Result<(), Exhausted> {
        self.next_check = self.work + WORK_BETWEEN_CHECKS;
        if let Ok(mut progress) = self.budget.shared.progress.try_lock() {
            *progress = Progress { stage: self.stage, states: self.states };
        }
        self.budget.check()
    }

    /// Declares the construction's present size.
    #[inline]
    pub fn hold(&mut self, states: usize, bytes: usize) -> Result<(), Exhausted> {
        self.states = states;
        if states > self.budget.max_states {
            return Err(Exhausted::States(self.budget.max_states));
        }
        if bytes > self.bytes {
            self.grow_to(bytes)?;
        }
        self.work(1)
    }

    /// A second account for a table that lives only for a while, and starts with this size.
    pub fn scratch(&self, bytes: usize) -> Result<Self, Exhausted> {
        let mut scratch = self.budget.meter(self.stage);
        scratch.next_check = u64::MAX;
        scratch.hold(0, bytes)?;
        Ok(scratch)
    }

    #[cold]
    fn grow_to(&mut self, bytes: usize) -> Result<(), Exhausted> {
        // Taking a little extra keeps the shared counter off the hot path.
        let more = bytes - self.bytes + (1 << 14);
        let all = &self.budget.shared.bytes;
        if all.fetch_add(more, Relaxed) + more > self.budget.max_bytes {
            all.fetch_sub(more, Relaxed);
            return Err(Exhausted::Memory);
        }
        self.bytes += more;
        Ok(())
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.budget.shared.bytes.fetch_sub(self.bytes, Relaxed);
    }
}
