//! The connections that have yet to log in, and the pace at which codes are judged.
//!
//! A class often shares one address, so nobody is ever barred for wrong codes. Too many of them
//! only make everybody's next code wait its turn. A right code must wait too, or the lack of a quick
//! answer would tell a guesser enough.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::oneshot;
use tokio::time::{Instant, sleep_until, timeout};

use super::Limits;
use crate::classroom::attendance::VisitorId;

struct Waiter {
    address: IpAddr,
    turn_away: oneshot::Sender<&'static str>,
}

/// The oldest is first.
type Waiting = BTreeMap<VisitorId, Waiter>;

pub struct Door {
    limits: Limits,
    waiting: Mutex<Waiting>,
    /// When all wrong codes so far will have been forgiven. The lock is fair, so it is also the queue.
    forgiven_at: tokio::sync::Mutex<Instant>,
}

impl Door {
    pub fn new(limits: Limits) -> Self {
        Self { limits, waiting: Mutex::default(), forgiven_at: Instant::now().into() }
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns a sentence if the connection is turned away, and never once it has left the door.
    pub async fn arrive(&self, id: VisitorId, address: IpAddr) -> String {
        let (turn_away, turned_away) = oneshot::channel();
        {
            let mut waiting = self.waiting();
            if waiting.len() >= self.limits.waiting {
                make_room(&mut waiting);
            }
            waiting.insert(id, Waiter { address, turn_away });
        }
        match timeout(self.limits.login_time, turned_away).await {
            Ok(Ok(why)) => why.into(),
            Ok(Err(_has_left)) => std::future::pending().await,
            Err(_) => format!(
                "Logging in took more than {} seconds. Please connect again.",
                self.limits.login_time.as_secs()
            ),
        }
    }

    pub fn leave(&self, id: VisitorId) {
        self.waiting().remove(&id);
    }

    pub fn turn_all_away(&self, why: &'static str) {
        for waiter in std::mem::take(&mut *self.waiting()).into_values() {
            let _ = waiter.turn_away.send(why);
        }
    }

    /// Calls `is_right` when its turn has come.
    pub async fn judge(&self, is_right: impl FnOnce() -> bool) -> bool {
        let Limits { free_wrong_codes, between_wrong_codes, .. } = self.limits;
        let mut forgiven_at = self.forgiven_at.lock().await;
        let owed = forgiven_at.saturating_duration_since(Instant::now());
        let free = between_wrong_codes * free_wrong_codes.saturating_sub(1);
        sleep_until(Instant::now() + owed.saturating_sub(free)).await;
        let is_right = is_right();
        if !is_right {
            *forgiven_at = Instant::now().max(*forgiven_at) + between_wrong_codes;
        }
        is_right
    }
}

/// Turns away the oldest connection from the address that has the most.
fn make_room(waiting: &mut Waiting) {
    let crowd = |address| waiting.values().filter(|other| other.address == address).count();
    let oldest = waiting.iter().rev().max_by_key(|(_, waiter)| crowd(waiter.address));
    let Some((&oldest, _)) = oldest else { return };
    if let Some(waiter) = waiting.remove(&oldest) {
        let _ = waiter.turn_away.send("Too many are logging in at once. Please connect again.");
    }
}
