//! The terminal device, and job control.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::os::fd::AsFd;

use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};

/// The alternate screen, no cursor, no wrapping, and pastes marked as such.
pub const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
/// Reports of buttons and the wheel, in the form that has room for any column.
pub const REPORT_MOUSE: &str = "\x1b[?1000h\x1b[?1006h";
pub const LEAVE: &str = "\x1b[0m\x1b[?1006l\x1b[?1000l\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";

/// From now on `take` gets what is typed, on a thread of its own, and `None` after a hang-up.
///
/// It is a plain read that waits, since macOS cannot `poll` a terminal. The read also ends when the
/// terminal goes away with no SIGHUP.
pub fn listen(mut take: impl FnMut(Option<Vec<u8>>) + Send + 'static) -> io::Result<()> {
    let mut device = match io::stdin() {
        stdin if stdin.is_terminal() => File::from(stdin.as_fd().try_clone_to_owned()?),
        _ => File::open("/dev/tty")?,
    };
    // Another program may have left it non-blocking.
    rustix::io::ioctl_fionbio(&device, false)?;
    std::thread::spawn(move || {
        let mut chunk = [0; 4096];
        loop {
            match device.read(&mut chunk) {
                Ok(count @ 1..) => take(Some(chunk[..count].to_vec())),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => return take(None),
            }
        }
    });
    Ok(())
}

/// A shell puts each job in a group of its own. In the group that leads the session, as under
/// `xterm -e` or `ssh -t`, nobody could wake a stopped process.
pub fn can_suspend() -> bool {
    getsid(None) != Ok(getpgrp())
}

/// Stops the whole group, as a terminal would: a script around maxplay must stop too.
pub fn suspend() -> io::Result<()> {
    Ok(kill_current_process_group(Signal::STOP)?)
}
