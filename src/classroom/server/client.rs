//! What the server can say to a client, apart from the bytes of its screen.

use std::time::Duration;

use russh::Disconnect;
use russh::server::Handle;
use tokio::time::{sleep, timeout};

/// A client has this many intervals to answer a keepalive.
const PATIENT_INTERVALS: u32 = 3;

/// Returns when the client has handled all that was sent to it before.
///
/// russh's own keepalives also go out before the login, and then clients fail. So this sends a
/// request that every client must answer, and that asks for nothing: to cancel a forwarding that
/// does not exist.
pub async fn ping(client: &Handle) {
    let _ = client.cancel_forward_tcpip(String::new(), 0).await;
}

/// Returns when the client has left a keepalive unanswered.
pub async fn until_dead(client: &Handle, interval: Duration) {
    loop {
        sleep(interval).await;
        if timeout(interval * PATIENT_INTERVALS, ping(client)).await.is_err() {
            return;
        }
    }
}

/// PuTTY shows the sentence of a disconnect in a box. After any other ending it closes its window.
pub async fn disconnect(client: &Handle, why: &str) {
    let _ = client.disconnect(Disconnect::ByApplication, why.into(), String::new()).await;
}
