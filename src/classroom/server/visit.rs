//! One visitor's process, and the bytes between it and the client.
//!
//! Every queue here is bounded. When a client stops reading, only its own process comes to wait.

use std::io;
use std::process::{ExitStatus, Stdio};
use std::sync::Arc;

use russh::ChannelId;
use russh::server::Handle;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command};
use tokio::sync::{mpsc, oneshot, watch};

use super::connection::Connection;
use super::looks::Looks;
use super::{GOODBYE, Venue, client};
use crate::classroom::attendance::{Attendance, DOOR_IS_CLOSED, Visitor};
use crate::classroom::link::{Packet, StudentReport};
use crate::classroom::seat::SeatNews;
use crate::platform::terminal::LEAVE;
use crate::platform::{limits, process};
use crate::text::{prose, quoted, shorten};

/// Packets of keys. More come only when the process has stopped taking them.
const MOST_QUEUED: usize = 64;
const LONGEST_REPORT: u64 = 64 << 10;
const LONGEST_COMPLAINT: usize = 300;

/// The client's end of a visit. Dropping it ends the process.
pub struct Console {
    keys: mpsc::Sender<Vec<u8>>,
    size: watch::Sender<(u32, u32)>,
}

impl Console {
    pub fn press(&self, keys: &[u8]) {
        let _ = self.keys.try_send(keys.to_vec());
    }

    pub fn resize(&self, size: (u32, u32)) {
        self.size.send_replace(size);
    }
}

/// The other end of a [`Console`], and what the room has to tell the visitor.
struct VisitInput {
    news: mpsc::Receiver<SeatNews>,
    keys: mpsc::Receiver<Vec<u8>>,
    size: watch::Receiver<(u32, u32)>,
}

pub struct Visit {
    pub connection: Arc<Connection>,
    pub name: String,
    pub client: Handle,
    pub channel: ChannelId,
    pub is_putty: bool,
}

impl Visit {
    /// An error is a sentence for the visitor.
    pub fn begin(self, size: (u32, u32), looks: Looks) -> Result<Console, String> {
        let (dismiss, dismissed) = oneshot::channel();
        let (tell, news) = mpsc::channel(MOST_QUEUED);
        let child = self.venue().room.change(|attendance| {
            let child = self.admit(attendance, looks)?;
            let visitor = Visitor {
                seat: None,
                process: child.id().unwrap_or(0),
                tell: Box::new(move |news| _ = tell.try_send(news)),
                dismiss: Box::new(|why| _ = dismiss.send(why)),
            };
            attendance.visitors.insert(self.connection.id, visitor);
            attendance.claim(self.connection.id, &self.name, false);
            Ok::<_, String>(child)
        })?;
        self.log("joined");

        let (keys, typed) = mpsc::channel(MOST_QUEUED);
        let (size, resized) = watch::channel(size);
        tokio::spawn(self.attend(
            child,
            VisitInput { news, keys: typed, size: resized },
            dismissed,
        ));
        Ok(Console { keys, size })
    }

    fn venue(&self) -> &Venue {
        &self.connection.venue
    }

    fn admit(&self, attendance: &Attendance, looks: Looks) -> Result<Child, String> {
        if !attendance.admits(&self.name) {
            return Err(DOOR_IS_CLOSED.into());
        }
        self.venue().check_room(attendance.visitors_beside(&self.name))?;
        self.spawn(looks).map_err(|error| {
            format!("The server cannot start another visit: {}.", limits::cause(&error))
        })
    }

    fn spawn(&self, looks: Looks) -> io::Result<Child> {
        let (program, arguments) = &self.venue().settings.kiosk;
        let mut command = std::process::Command::new(program);
        command.args(arguments).env_clear().envs(looks.environment()).current_dir("/");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        process::set_apart(&mut command);
        Command::from(command).kill_on_drop(true).spawn()
    }

    fn log(&self, event: &str) {
        let line = format!("{} from {} {event}", quoted(&self.name), self.connection.address);
        (self.venue().settings.log)(line);
    }

    async fn attend(
        self,
        mut child: Child,
        input: VisitInput,
        dismissed: oneshot::Receiver<&'static str>,
    ) {
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(packets), Some(screen), Some(reports)) = pipes else { return };
        let ran = async {
            let ((), complaint) = tokio::join!(self.show(screen), self.hear(reports));
            failure(child.wait().await.ok(), &complaint)
        };
        let why = tokio::select! {
            failure = ran => {
                if let Some(failure) = &failure {
                    let note = format!("A visitor from {} was told: {failure}", self.connection.address);
                    self.venue().room.change(|attendance| attendance.note_failure(note));
                }
                failure
            }
            () = self.feed(packets, input) => None,
            why = dismissed => why.ok().map(String::from),
        };

        let _ = child.kill().await;
        self.venue().room.change(|attendance| attendance.visitors.remove(&self.connection.id));
        match &why {
            Some(why) => self.log(&format!("was told: {why}")),
            None => self.log("left"),
        }
        let _ = tokio::time::timeout(GOODBYE, self.say_goodbye(why.as_deref())).await;
        self.connection.end();
    }

    async fn say_goodbye(&self, why: Option<&str>) {
        if let Some(why) = why {
            // The first byte cancels a sequence that the process was in the middle of.
            let _ = self.client.data(self.channel, format!("\x18{LEAVE}{why}\r\n")).await;
            if self.is_putty {
                // PuTTY drops whatever arrives together with a disconnect.
                client::ping(&self.client).await;
                return client::disconnect(&self.client, why).await;
            }
        }
        let status = if why.is_some() { 1 } else { 0 };
        let _ = self.client.exit_status_request(self.channel, status).await;
        let _ = self.client.close(self.channel).await;
    }

    /// Ends when the client has gone.
    async fn feed(&self, mut packets: ChildStdin, mut input: VisitInput) {
        let cells = |count: u32| u16::try_from(count).unwrap_or(u16::MAX);
        let mut broadcast = self.venue().broadcast.subscribe();
        input.size.mark_changed();
        broadcast.mark_changed();
        loop {
            let packet: Arc<[u8]> = tokio::select! {
                // The process draws once it has a size, and by then it should have its seat and the game.
                biased;
                Some(news) = input.news.recv() => Packet::Seat(news).bytes().into(),
                Ok(()) = broadcast.changed() => broadcast.borrow().clone(),
                Ok(()) = input.size.changed() => {
                    let (columns, rows) = *input.size.borrow();
                    Packet::Size(cells(columns), cells(rows)).bytes().into()
                }
                keys = input.keys.recv() => match keys {
                    Some(keys) => Packet::Keys(keys).bytes().into(),
                    None => return,
                },
            };
            // If the process has ended, its exit status tells why.
            let _ = packets.write_all(&packet).await;
        }
    }

    async fn show(&self, mut screen: ChildStdout) {
        let mut chunk = vec![0; 8192];
        while let Ok(count @ 1..) = screen.read(&mut chunk).await {
            let _ = self.client.data(self.channel, chunk[..count].to_vec()).await;
        }
    }

    fn pass_on(&self, report: StudentReport) {
        let warning = self.venue().room.change(|attendance| {
            let lost_before = attendance.lost_rows;
            attendance.hear(self.connection.id, report);
            if attendance.lost_rows > lost_before { attendance.record_warning() } else { None }
        });
        if let Some(warning) = warning {
            (self.venue().settings.log)(warning);
        }
    }

    /// Passes the reports on. Returns the start of all else that the process says.
    async fn hear(&self, reports: ChildStderr) -> String {
        let mut reports = BufReader::with_capacity(256, reports);
        let mut line = Vec::new();
        let mut complaint = String::new();
        while let Ok(1..) = (&mut reports).take(LONGEST_REPORT).read_until(b'\n', &mut line).await {
            if let Ok(report) = ron::de::from_bytes(&line) {
                self.pass_on(report);
            } else if complaint.len() < LONGEST_COMPLAINT {
                complaint.push_str(&String::from_utf8_lossy(&line));
            }
            line.clear();
        }
        complaint
    }
}

/// What to tell a visitor whose process has ended, unless they quit.
fn failure(status: Option<ExitStatus>, complaint: &str) -> Option<String> {
    if status.is_some_and(|status| status.success()) {
        return None;
    }
    // An error of maxplay's is one line, and an excerpt of the file may follow it.
    if let Some(cause) = complaint.lines().find_map(|line| line.strip_prefix("error: ")) {
        return Some(format!("Your visit cannot start: {}", prose(cause)));
    }
    let cause = match status {
        Some(status) if complaint.trim().is_empty() => status.to_string(),
        _ => prose(complaint),
    };
    let cause = shorten(&cause, LONGEST_COMPLAINT);
    Some(format!("Your visit has crashed ({cause}). Please connect again."))
}
