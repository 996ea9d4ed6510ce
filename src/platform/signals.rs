//! Signals. One that the parent chose to ignore, as `nohup` does, stays ignored.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

/// What a signal asks of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Suspend,
    Resume,
    Resize,
    /// With the exit code that tells a shell of the signal.
    End(i32),
}

/// The terminal has gone away.
pub const HANG_UP: Request = Request::End(128 + SIGHUP);

#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: with no new action the call only fills `now`, for which zeroes are a valid value.
    unsafe {
        let mut now: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut now) == 0
            && now.sa_sigaction == libc::SIG_IGN
    }
}

fn fatal() -> impl Iterator<Item = i32> {
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal))
}

/// From now on `heed` gets each signal, on a thread of its own.
pub fn listen(mut heed: impl FnMut(Request) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new(fatal().chain([SIGTSTP, SIGCONT, SIGWINCH]))?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            heed(match signal {
                SIGTSTP => Request::Suspend,
                SIGCONT => Request::Resume,
                SIGWINCH => Request::Resize,
                fatal => Request::End(128 + fatal),
            });
        }
    });
    Ok(())
}

/// The first signal that would end the process calls `wind_up` in its place. If the process is still
/// there a second later, the next one does end it. Some programs send each signal twice.
pub fn on_first_interrupt(wind_up: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new(fatal())?;
    std::thread::Builder::new().spawn(move || {
        let mut arrivals = signals.forever();
        arrivals.next();
        let first = Instant::now();
        wind_up();
        for signal in arrivals {
            if first.elapsed() > Duration::from_secs(1) {
                let _ = low_level::emulate_default_handler(signal);
            }
        }
    })?;
    Ok(())
}

/// A signal that comes during `work` ends the process only afterwards, when the file is whole.
pub fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let finished = Arc::new(AtomicBool::new(false));
    let arrived = Arc::new(AtomicUsize::new(0));
    for signal in fatal() {
        flag::register_usize(signal, arrived.clone(), signal as usize)?;
        flag::register_conditional_default(signal, finished.clone())?;
    }
    let outcome = work();
    finished.store(true, SeqCst);
    match arrived.load(SeqCst) {
        0 => outcome,
        signal => low_level::emulate_default_handler(signal as i32).and(outcome),
    }
}
