//! A program in a real pseudo-terminal, and the screen that it draws.

use std::num::NonZeroU16;
use std::os::fd::BorrowedFd;
use std::path::Path;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

pub const ENTER: &str = "\r";
pub const ESC: &str = "\x1b";
pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const PAGE_UP: &str = "\x1b[5~";
pub const PAGE_DOWN: &str = "\x1b[6~";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    master: Option<Box<dyn MasterPty + Send>>,
    child: Box<dyn Child + Send + Sync>,
    pub parser: vt100::Parser,
    /// All that the program has sent.
    pub bytes: Vec<u8>,
}

fn size((cols, rows): (u16, u16)) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn cells(count: u16) -> NonZeroU16 {
    count.try_into().unwrap()
}

impl Pty {
    /// Runs a shell line with `home` as its home and its folder.
    pub fn shell(line: &str, home: &Path, (columns, rows): (u16, u16)) -> Self {
        let pair = native_pty_system().openpty(size((columns, rows))).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", line]);
        command.cwd(home);
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap());
        command.env("HOME", home);
        command.env("TERM", "xterm");
        command.env("LANG", "C.UTF-8");
        let child = pair.slave.spawn_command(command).unwrap();
        Self {
            master: Some(pair.master),
            child,
            parser: vt100::Parser::new(cells(rows), cells(columns), 0),
            bytes: Vec::new(),
        }
    }

    fn fd(&self) -> BorrowedFd<'_> {
        // The master owns the descriptor, and outlives the borrow.
        unsafe { BorrowedFd::borrow_raw(self.master.as_ref().unwrap().as_raw_fd().unwrap()) }
    }

    /// Takes in what arrives within `wait`, and says whether anything did.
    pub fn pump(&mut self, wait: Duration) -> bool {
        let mut chunk = [0; 16384];
        let ready = poll(
            &mut [PollFd::new(&self.fd(), PollFlags::IN)],
            Some(&Timespec::try_from(wait).unwrap()),
        ) == Ok(1);
        let count = if ready { rustix::io::read(self.fd(), &mut chunk).unwrap_or(0) } else { 0 };
        self.parser.process(&chunk[..count]);
        self.bytes.extend(&chunk[..count]);
        count > 0
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        assert_eq!(rustix::io::write(self.fd(), keys.as_bytes()), Ok(keys.len()));
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, mut done: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !done(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "waited in vain for {what}; the screen is\n{}",
                self.screen()
            );
            if self.master.is_none() || !self.pump(Duration::from_millis(20)) {
                std::thread::sleep(Duration::from_micros(200));
            }
        }
        self
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.until(text, |pty| pty.screen().contains(text))
    }

    #[track_caller]
    pub fn see_no(&mut self, text: &str) -> &mut Self {
        self.until(&format!("no {text}"), |pty| !pty.screen().contains(text))
    }

    /// Reads until the program has been silent for a while.
    pub fn settle(&mut self) -> &mut Self {
        self.until("silence", |pty| !pty.pump(Duration::from_millis(300)))
    }

    pub fn resize(&mut self, (columns, rows): (u16, u16)) -> &mut Self {
        self.parser.screen_mut().set_size(cells(rows), cells(columns));
        self.master.as_ref().unwrap().resize(size((columns, rows))).unwrap();
        self
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_raw(self.pid() as i32).unwrap(), signal).unwrap();
        self
    }

    pub fn hang_up(&mut self) -> &mut Self {
        self.master = None;
        self
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        self.until("the end", |pty| pty.child.try_wait().unwrap().is_some());
        while self.master.is_some() && self.pump(Duration::ZERO) {}
        self.child.wait().unwrap().exit_code()
    }

    /// Whether a shell would find the terminal as it left it.
    pub fn reports_the_mouse(&self) -> bool {
        self.parser.screen().mouse_protocol_mode() != vt100::MouseProtocolMode::None
    }

    pub fn is_restored(&self) -> bool {
        let screen = self.parser.screen();
        let cooked = tcgetattr(self.fd())
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON | LocalModes::ECHO);
        cooked
            && !self.reports_the_mouse()
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            self.signal(Signal::KILL);
            let _ = self.child.wait();
        }
    }
}
