//! Who is in the class and what they have answered, as the server and the lecturer share it.
//! None of it is written anywhere.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::code::Code;
use super::link::Report;
use super::poll::Vote;

const FAILURES_KEPT: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VisitorId(pub u64);

/// Ends a visit, with a sentence for the visitor.
pub type Dismiss = Box<dyn FnOnce(&'static str) + Send>;

pub struct Visitor {
    /// Safe to show, but chosen by the visitor.
    pub name: String,
    pub process: u32,
    pub vote: Option<(u32, Vote)>,
    pub solved: Option<u32>,
    pub dismiss: Dismiss,
}

pub struct Attendance {
    pub code: Code,
    /// Whether new visitors are let in.
    pub is_open: bool,
    pub visitors: BTreeMap<VisitorId, Visitor>,
    /// Why the last few connections failed, with no names. The latest is last.
    pub failures: VecDeque<String>,
}

impl Attendance {
    pub fn dismiss(&mut self, id: VisitorId, why: &'static str) {
        if let Some(visitor) = self.visitors.remove(&id) {
            (visitor.dismiss)(why);
        }
    }

    pub fn note_failure(&mut self, failure: String) {
        self.failures.retain(|earlier| *earlier != failure);
        if self.failures.len() == FAILURES_KEPT {
            self.failures.pop_front();
        }
        self.failures.push_back(failure);
    }

    pub fn record(&mut self, id: VisitorId, report: Report) {
        let Some(visitor) = self.visitors.get_mut(&id) else { return };
        match report {
            Report::Vote(poll, answer) => visitor.vote = Some((poll, answer)),
            Report::Solved(handout) => visitor.solved = Some(handout),
        }
    }

    pub fn votes(&self, poll: u32) -> impl Iterator<Item = Vote> {
        let votes = self.visitors.values().filter_map(|visitor| visitor.vote);
        votes.filter_map(move |(number, answer)| (number == poll).then_some(answer))
    }

    pub fn solved(&self, handout: u32) -> usize {
        self.visitors.values().filter(|visitor| visitor.solved == Some(handout)).count()
    }
}

/// How to reach the server.
#[derive(Clone, Debug)]
pub struct Invitation {
    /// Never empty. The likeliest is first.
    pub hosts: Vec<std::net::IpAddr>,
    pub port: u16,
    pub fingerprint: String,
    /// Of the key that some clients take instead.
    pub ecdsa_fingerprint: String,
    /// A sentence, if the machine allows fewer visitors than promised.
    pub shortage: Option<String>,
}

impl Invitation {
    pub fn command(&self, host: usize) -> String {
        format!("ssh -p {} NAME@{}", self.port, self.hosts[host])
    }

    pub fn other_key(&self) -> String {
        format!("or, with ECDSA, {}", self.ecdsa_fingerprint.trim_start_matches("SHA256:"))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.shortage.clone());
        if self.hosts[0].is_loopback() {
            warnings.push(format!(
                "Only this machine can connect. For a class, start with --listen 0.0.0.0:{}.",
                self.port
            ));
        }
        warnings
    }
}

pub struct Room {
    pub invitation: Invitation,
    attendance: Mutex<Attendance>,
    observer: Mutex<Box<dyn Fn() + Send>>,
}

impl Room {
    pub fn new(invitation: Invitation, code: Code) -> Self {
        let attendance = Attendance {
            code,
            is_open: true,
            visitors: BTreeMap::new(),
            failures: VecDeque::new(),
        };
        Self { invitation, attendance: attendance.into(), observer: Mutex::new(Box::new(|| {})) }
    }

    pub fn attendance(&self) -> MutexGuard<'_, Attendance> {
        self.attendance.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `observer` is called after each `change`.
    pub fn observe(&self, observer: impl Fn() + Send + 'static) {
        *self.observer.lock().unwrap_or_else(PoisonError::into_inner) = Box::new(observer);
    }

    pub fn change<T>(&self, change: impl FnOnce(&mut Attendance) -> T) -> T {
        let result = change(&mut self.attendance());
        self.observer.lock().unwrap_or_else(PoisonError::into_inner)();
        result
    }
}
