//! The SSH server of a class. It runs on a thread of its own, and each visitor in a process.

mod algorithms;
mod client;
mod connection;
mod door;
mod identity;
mod kept_code;
mod looks;
mod requests;
#[cfg(test)]
mod tests;
mod visit;
mod wire;

use std::ffi::OsString;
use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::sync::{oneshot, watch};
use tokio::task::JoinSet;

use self::door::Door;
use self::identity::HostKeys;
use self::kept_code::KeptCode;
use super::attendance::{Attendance, VisitorId};
use super::code::Code;
use super::link::Packet;
use super::record::RecordFile;
use super::room::{Invitation, Room};
use super::share::Share;
use crate::platform::limits::{self, Capacity};
use crate::platform::{files, process};
use crate::text::count;

/// How long a goodbye may take before the connection is cut.
const GOODBYE: Duration = Duration::from_secs(2);
const WEIGH_EVERY: Duration = Duration::from_millis(500);

/// docs/serving.md states these.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub visitors: usize,
    /// Connections that have no kiosk yet, and how long one may stay so.
    pub waiting: usize,
    pub login_time: Duration,
    pub tries_per_connection: usize,
    /// After this many wrong codes in all, only one code is judged in each interval.
    pub free_wrong_codes: u32,
    pub between_wrong_codes: Duration,
    /// How often a visitor's client is asked whether it is still there.
    pub keepalive: Duration,
    /// For all visitors together.
    pub megabytes: u64,
    pub megabytes_each: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            visitors: 200,
            waiting: 200,
            login_time: Duration::from_secs(120),
            tries_per_connection: 3,
            free_wrong_codes: 100,
            between_wrong_codes: Duration::from_millis(500),
            keepalive: Duration::from_secs(20),
            megabytes: 2000,
            megabytes_each: process::VISIT_BYTES >> 20,
        }
    }
}

pub struct ServerSettings {
    pub listen: SocketAddr,
    /// Without one, the code of the last hour is kept, or else a new one is made.
    pub code: Option<Code>,
    /// Where the host keys and a generated code are kept.
    pub state_folder: PathBuf,
    /// The program that a visitor gets, and its arguments.
    pub kiosk: (PathBuf, Vec<OsString>),
    pub limits: Limits,
    /// Takes a line for each coming, going and failure. It must not wait.
    pub log: Box<dyn Fn(String) + Send + Sync>,
}

/// What all connections share.
struct Venue {
    settings: ServerSettings,
    room: Arc<Room>,
    door: Door,
    /// Set if the machine allows fewer visitors than the limits do.
    capacity: Option<Capacity>,
    /// The packet of the latest broadcast. A slow visitor skips those in between.
    broadcast: watch::Sender<Arc<[u8]>>,
}

impl Venue {
    /// Tells the lecturer why somebody could not join or go on.
    fn report(&self, failure: String) {
        (self.settings.log)(failure.clone());
        self.room.change(|attendance| attendance.note_failure(failure));
    }

    /// An error is a sentence for the next visitor.
    fn check_room(&self, present: usize) -> Result<(), String> {
        match &self.capacity {
            Some(capacity) if present >= capacity.visitors => {
                Err(format!("The class is full. {}", shortage(capacity)))
            }
            _ if present >= self.settings.limits.visitors => Err("The class is full.".into()),
            _ => Ok(()),
        }
    }
}

fn shortage(capacity: &Capacity) -> String {
    let visitors = count(capacity.visitors, "visitor");
    format!("The server's limit of {} allows only {visitors}.", capacity.limit)
}

/// Dropping it says goodbye to every visitor, and ends their processes.
pub struct Server {
    venue: Arc<Venue>,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    /// An error is a sentence for the lecturer.
    pub fn start(settings: ServerSettings, record: Option<RecordFile>) -> Result<Self, String> {
        let address = settings.listen;
        let unheard = |error: io::Error| match error.kind() {
            io::ErrorKind::AddrInUse => format!(
                "{address} is taken by another program, perhaps another maxplay; pick another port with --listen"
            ),
            io::ErrorKind::AddrNotAvailable => {
                format!("{} is not an address of this machine", address.ip())
            }
            _ => format!("cannot listen on {address}: {}", files::cause(&error)),
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let runtime = runtime.map_err(unheard)?;
        let listener = runtime.block_on(TcpListener::bind(address)).map_err(unheard)?;
        let keys = HostKeys::kept_in(&settings.state_folder)?;
        let (code, kept_code) = choose_code(&settings)?;
        let capacity = limits::make_room();
        let capacity = capacity.filter(|capacity| capacity.visitors < settings.limits.visitors);
        let invitation = Invitation {
            hosts: identity::hosts(address.ip()),
            port: listener.local_addr().map_err(unheard)?.port(),
            fingerprint: identity::fingerprint(&keys.ed25519),
            ecdsa_fingerprint: identity::fingerprint(&keys.ecdsa),
            shortage: capacity.as_ref().map(shortage),
        };
        let venue = Arc::new(Venue {
            room: Arc::new(Room::new(invitation, Attendance::new(code, record))),
            door: Door::new(settings.limits),
            capacity,
            broadcast: watch::Sender::default(),
            settings,
        });

        let (stop, stopped) = oneshot::channel();
        let serving =
            serve(listener, Arc::new(ssh_config(keys)), venue.clone(), kept_code, stopped);
        let thread = std::thread::Builder::new().spawn(move || runtime.block_on(serving));
        let thread = thread.map_err(|error| format!("cannot serve: {}", limits::cause(&error)))?;
        Ok(Self { venue, running: Some((stop, thread)) })
    }

    pub fn room(&self) -> Arc<Room> {
        self.venue.room.clone()
    }

    /// The way from the lecturer's screen to the visitors.
    pub fn share(&self) -> Share {
        let broadcast = self.venue.broadcast.clone();
        Share::new(move |text| {
            broadcast.send_replace(Packet::Broadcast(text).bytes().into());
            Ok(())
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

/// A code from the command line is not written to any file.
fn choose_code(settings: &ServerSettings) -> Result<(Code, Option<KeptCode>), String> {
    if let Some(code) = &settings.code {
        return Ok((code.clone(), None));
    }
    let mut kept = KeptCode::new(&settings.state_folder, settings.listen.port());
    let code = match kept.recent() {
        Some(code) => code,
        None => Code::generate().map_err(|error| format!("cannot make a code: {error}"))?,
    };
    kept.keep(&code);
    Ok((code, Some(kept)))
}

fn ssh_config(keys: HostKeys) -> russh::server::Config {
    russh::server::Config {
        keys: vec![keys.ed25519, keys.ecdsa],
        preferred: algorithms::offered(),
        methods: requests::login_methods(),
        // Some clients try each of their keys first. Wrong codes have a count of their own.
        max_auth_attempts: 20,
        auth_rejection_time_initial: Some(Duration::ZERO),
        // russh's timers would also run before the login, so each connection keeps its own.
        keepalive_interval: None,
        inactivity_timeout: None,
        window_size: 1 << 17,
        nodelay: true,
        ..Default::default()
    }
}

async fn serve(
    listener: TcpListener,
    config: Arc<russh::server::Config>,
    venue: Arc<Venue>,
    mut kept_code: Option<KeptCode>,
    mut stopped: oneshot::Receiver<()>,
) {
    let mut connections = JoinSet::new();
    let mut weighing = tokio::time::interval(WEIGH_EVERY);
    for id in (0..).map(VisitorId) {
        tokio::select! {
            accepted = listener.accept() => match accepted {
                Ok((stream, peer)) => {
                    connections.spawn(connection::run(id, stream, peer.ip(), config.clone(), venue.clone()));
                }
                Err(error) => {
                    venue.report(format!("A connection has to wait: {}", limits::cause(&error)));
                    tokio::time::sleep(WEIGH_EVERY).await;
                }
            },
            Some(_) = connections.join_next() => {}
            _ = weighing.tick() => {
                cap_memory(&venue);
                keep_code(&venue, kept_code.as_mut());
            }
            _ = &mut stopped => break,
        }
    }
    keep_code(&venue, kept_code.as_mut());
    let why = "The class is over.";
    drop(listener);
    venue.door.turn_all_away(why);
    let visitors = venue.room.change(|attendance| {
        attendance.is_open = false;
        std::mem::take(&mut attendance.visitors)
    });
    for visitor in visitors.into_values() {
        (visitor.dismiss)(why);
    }
    let _ = tokio::time::timeout(GOODBYE, connections.join_all()).await;
}

fn keep_code(venue: &Venue, kept_code: Option<&mut KeptCode>) {
    if let Some(kept_code) = kept_code {
        let code = venue.room.attendance().code.clone();
        kept_code.keep(&code);
    }
}

/// Ends the largest visits until the rest fit.
fn cap_memory(venue: &Venue) {
    let limits = venue.settings.limits;
    let processes: Vec<_> = venue
        .room
        .attendance()
        .visitors
        .iter()
        .map(|(&id, visitor)| (id, visitor.process))
        .collect();
    let weigh = |(id, process)| (process::private_bytes(process).unwrap_or(0), id);
    let mut sizes: Vec<_> = processes.into_iter().map(weigh).collect();
    sizes.sort_unstable();

    let mut total: u64 = sizes.iter().map(|(size, _)| size).sum();
    for (size, id) in sizes.into_iter().rev() {
        let why = if size > limits.megabytes_each << 20 {
            "Your visit ran out of memory. Please connect again."
        } else if total > limits.megabytes << 20 {
            "The class ran out of memory, and your visit used the most. Please connect again."
        } else {
            break;
        };
        total -= size;
        venue.room.change(|attendance| attendance.dismiss(id, why));
        venue.report(format!("A visitor with {} MB was told: {why}", size >> 20));
    }
}
