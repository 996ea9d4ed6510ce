//! What this process has used so far.

use std::time::Duration;

#[allow(unsafe_code)]
fn usage() -> libc::rusage {
    // SAFETY: the call only fills `usage`, for which zeroes are a valid value.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    }
}

/// The time that all its threads have spent running.
pub fn processor_time() -> Duration {
    let duration = |time: libc::timeval| {
        Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
    };
    let usage = usage();
    duration(usage.ru_utime) + duration(usage.ru_stime)
}

/// The memory that it holds. Where the system tells only the peak, it is the peak.
pub fn memory_bytes() -> usize {
    // On Linux the peak starts at the size of the parent process, and so would hide much.
    if let Some(kilobytes) = anonymous_kilobytes() {
        return kilobytes << 10;
    }
    let peak = usage().ru_maxrss as usize;
    if cfg!(target_vendor = "apple") { peak } else { peak << 10 }
}

fn anonymous_kilobytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let (_, rest) = status.split_once("RssAnon:")?;
    rest.split_whitespace().next()?.parse().ok()
}
