//! What the server and the lecturer's explorer share.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::attendance::Attendance;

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
    pub fn new(invitation: Invitation, attendance: Attendance) -> Self {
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
