//! Keeping the visitors' processes from crowding the lecturer's.

use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::process::{Resource, Rlimit, setpriority_process, setrlimit};

/// The memory that one visit may hold.
pub const VISIT_BYTES: u64 = 512 << 20;

/// In a group of its own, a process gets no signal that is meant for the lecturer's terminal. It
/// stays in the session, since Linux weighs priorities only within one.
pub fn set_apart(command: &mut Command) {
    // One heap is enough for a visitor's few threads, and saves memory.
    command.process_group(0).env("MALLOC_ARENA_MAX", "1");
}

/// To be called before any thread is started, since on Linux each has a priority of its own.
pub fn yield_to_the_lecturer() {
    let _ = setpriority_process(None, 19);
    let at_most = |most| Rlimit { current: Some(most), maximum: Some(most) };
    let _ = setrlimit(Resource::Core, at_most(0));
    // macOS refuses this, so there only the server's weighing holds a visit to its share.
    let _ = setrlimit(Resource::Data, at_most(VISIT_BYTES));
}

/// The first number after `field` in Linux's account of a process.
pub(super) fn status_field(process: u32, field: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(field))?;
    line.split_whitespace().next()?.parse().ok()
}

/// The memory that a process holds, without the pages that it shares with others.
#[cfg(not(target_os = "macos"))]
pub fn private_bytes(process: u32) -> Option<u64> {
    Some(status_field(process, "RssAnon:")? << 10)
}

/// The footprint of a process, which leaves out the pages that it shares with others.
#[cfg(target_os = "macos")]
#[allow(unsafe_code)]
pub fn private_bytes(process: u32) -> Option<u64> {
    // SAFETY: the call fills a `rusage_info_v0` for this flavour, and zeroes are a valid one.
    unsafe {
        let mut usage: libc::rusage_info_v0 = std::mem::zeroed();
        let buffer = (&raw mut usage).cast();
        let status = libc::proc_pid_rusage(process as i32, libc::RUSAGE_INFO_V0, buffer);
        (status == 0).then_some(usage.ri_phys_footprint)
    }
}
