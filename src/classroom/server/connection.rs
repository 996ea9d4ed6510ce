//! The life of one SSH connection, and why it ended.

use std::io::ErrorKind;
use std::net::IpAddr;
use std::pin::pin;
use std::sync::Arc;

use russh::server::{Config, Handle};
use russh::{AlgorithmKind, Error};
use tokio::net::TcpStream;
use tokio::sync::watch;
use tokio::time::timeout;

use super::requests::Requests;
use super::wire::{Cork, Wire};
use super::{GOODBYE, Venue, client};
use crate::classroom::attendance::VisitorId;
use crate::text::{count, prose, shorten};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConnectionStage {
    LoggingIn {
        wrong_codes: usize,
    },
    /// The code was right, and the client has yet to ask for its screen.
    LoggedIn,
    Visiting,
    /// The client is to be disconnected with this sentence.
    Refused(String),
    /// There is nothing more to say to the client.
    Over,
}

/// What the tasks of one connection share.
pub struct Connection {
    pub id: VisitorId,
    pub address: IpAddr,
    pub venue: Arc<Venue>,
    pub stage: watch::Sender<ConnectionStage>,
    pub cork: Cork,
}

pub async fn run(
    id: VisitorId,
    socket: TcpStream,
    address: IpAddr,
    config: Arc<Config>,
    venue: Arc<Venue>,
) {
    let stage = watch::Sender::new(ConnectionStage::LoggingIn { wrong_codes: 0 });
    let connection = Arc::new(Connection { id, address, venue, stage, cork: Cork::default() });
    connection.talk(socket, config).await;
    connection.venue.door.leave(id);
}

impl Connection {
    async fn talk(self: &Arc<Self>, socket: TcpStream, config: Arc<Config>) {
        let mut turned_away = pin!(self.venue.door.arrive(self.id, self.address));
        let wire = Wire::new(socket, self.cork.clone());
        let greeting = russh::server::start_stream(config, wire, Requests::new(self.clone()));
        let (client, session) = tokio::select! {
            greeted = greeting => match greeted {
                Ok(started) => started,
                Err(error) => return self.report_end(Some(error)),
            },
            why = &mut turned_away => return self.report_refusal(&why),
        };

        let mut session = pin!(session);
        let refusal = tokio::select! {
            ended = &mut session => return self.report_end(ended.err()),
            () = self.until_dead(&client) => return self.report("stopped answering"),
            why = &mut turned_away => Some(why),
            refusal = self.until_ended() => refusal,
        };

        let last_words = async {
            if let Some(why) = refusal {
                self.report_refusal(&why);
                client::disconnect(&client, &why).await;
            }
        };
        let _ = timeout(GOODBYE, async { tokio::join!(session, last_words) }).await;
    }

    async fn until_dead(&self, client: &Handle) {
        let _ = self.stage.subscribe().wait_for(|stage| *stage == ConnectionStage::Visiting).await;
        client::until_dead(client, self.venue.settings.limits.keepalive).await;
    }

    /// Returns the sentence, if the client is refused.
    async fn until_ended(&self) -> Option<String> {
        let mut stages = self.stage.subscribe();
        let has_ended = |stage: &ConnectionStage| {
            matches!(stage, ConnectionStage::Refused(_) | ConnectionStage::Over)
        };
        match &*stages.wait_for(has_ended).await.ok()? {
            ConnectionStage::Refused(why) => Some(why.clone()),
            _ => None,
        }
    }

    pub fn end(&self) {
        if !matches!(*self.stage.borrow(), ConnectionStage::Refused(_)) {
            self.stage.send_replace(ConnectionStage::Over);
        }
    }

    /// Tells the lecturer of a failure, with no name, since it may be shown on the projector.
    pub fn report(&self, failure: &str) {
        self.venue.report(format!("A connection from {} {failure}", self.address));
    }

    fn report_refusal(&self, why: &str) {
        self.report(&format!("was turned away: {why}"));
    }

    /// Says why a connection ended before its visit began.
    fn report_end(&self, error: Option<Error>) {
        let stage = self.stage.borrow().clone();
        let wrong_codes = match stage {
            ConnectionStage::LoggingIn { wrong_codes } => wrong_codes,
            ConnectionStage::LoggedIn => {
                return self.report("had the code, but never asked for a screen");
            }
            ConnectionStage::Refused(why) => return self.report_refusal(&why),
            ConnectionStage::Visiting | ConnectionStage::Over => return,
        };
        match error.and_then(explain) {
            Some(failure) => self.report(&failure),
            None if wrong_codes > 0 => {
                self.report(&format!("gave up after {}", count(wrong_codes, "wrong code")));
            }
            None => self.report("hung up before it gave a code"),
        }
    }
}

/// `None` if the client just hung up.
fn explain(error: Error) -> Option<String> {
    let hang_ups = [ErrorKind::UnexpectedEof, ErrorKind::ConnectionReset, ErrorKind::BrokenPipe];
    match error {
        Error::Disconnect | Error::HUP => None,
        Error::IO(error) if hang_ups.contains(&error.kind()) => None,
        Error::Version => Some("does not speak SSH 2".into()),
        Error::NoCommonAlgo { kind, theirs, .. } => {
            let kind = match kind {
                AlgorithmKind::Kex => "key exchange",
                AlgorithmKind::Key => "kind of host key",
                AlgorithmKind::Cipher => "cipher",
                AlgorithmKind::Compression => "compression",
                AlgorithmKind::Mac => "MAC",
            };
            let offered = prose(&theirs.join(", "));
            Some(format!("shares no {kind} with this server; it offers {}", shorten(&offered, 80)))
        }
        other => Some(format!("failed: {}", shorten(&prose(&other.to_string()), 80))),
    }
}
