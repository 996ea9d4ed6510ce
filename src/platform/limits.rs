//! How many visitors the machine's limits on open files and on processes leave room for.

use std::path::Path;
use std::{fs, io, thread};

use rustix::io::Errno;
use rustix::process::{Resource, Rlimit, getrlimit, getuid, setrlimit};

use super::files;

/// A socket, three pipes, and on Linux a descriptor of the process.
const FILES_PER_VISIT: u64 = 5;
/// For the lecturer's explorer, for starting a process, and for some who are logging in.
const SPARE_FILES: u64 = 32;
/// Linux counts each thread as a process. A visitor has four, and more while they solve.
const TASKS_PER_VISIT: u64 = if cfg!(target_os = "linux") { 6 } else { 1 };
/// For the lecturer's explorer.
const SPARE_TASKS: u64 = 16;
/// More than a full class needs, and less than macOS refuses.
const AMPLE: u64 = 4096;

/// The most visitors that some limit allows.
#[derive(Clone, Debug)]
pub struct Capacity {
    pub visitors: usize,
    /// Such as "256 open files (ulimit -n)".
    pub limit: String,
}

/// Raises this process's limits as far as it may, and returns the tightest of them.
pub fn make_room() -> Option<Capacity> {
    let mut capacities = Vec::new();
    if let Some(most) = raise(Resource::Nofile) {
        let visitors = most.saturating_sub(SPARE_FILES) / FILES_PER_VISIT;
        let limit = format!("{most} open files (ulimit -n)");
        capacities.push(Capacity { visitors: visitors as usize, limit });
    }
    // The limit on processes does not bind root.
    if let Some(most) = raise(Resource::Nproc)
        && !getuid().is_root()
    {
        capacities.push(of_tasks(most, tasks_of_user(), "ulimit -u"));
    }
    capacities.extend(of_control_groups());
    capacities.into_iter().min_by_key(|capacity| capacity.visitors)
}

/// Returns the limit that then holds, if there is one.
fn raise(resource: Resource) -> Option<u64> {
    let Rlimit { current, maximum } = getrlimit(resource);
    let wanted = maximum.unwrap_or(AMPLE).min(AMPLE);
    if current? < wanted {
        let _ = setrlimit(resource, Rlimit { current: Some(wanted), maximum });
    }
    getrlimit(resource).current
}

fn of_tasks(most: u64, running: u64, setting: &str) -> Capacity {
    let visitors = most.saturating_sub(running + SPARE_TASKS) / TASKS_PER_VISIT;
    Capacity { visitors: visitors as usize, limit: format!("{most} processes ({setting})") }
}

/// The threads that this user runs. Only Linux tells.
fn tasks_of_user() -> u64 {
    let user = u64::from(getuid().as_raw());
    let mut tasks = 0;
    for entry in fs::read_dir("/proc").into_iter().flatten().flatten() {
        let Ok(process) = entry.file_name().to_string_lossy().parse() else { continue };
        if super::process::status_field(process, "Uid:") == Some(user) {
            tasks += super::process::status_field(process, "Threads:").unwrap_or(1);
        }
    }
    tasks
}

/// The limits that systemd and containers set, on Linux.
fn of_control_groups() -> Vec<Capacity> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let Some(innermost) = groups.lines().find_map(|line| line.strip_prefix("0::/")) else {
        return Vec::new();
    };
    let capacity = |group: &Path| {
        let folder = Path::new("/sys/fs/cgroup").join(group);
        let number = |file| fs::read_to_string(folder.join(file)).ok()?.trim().parse().ok();
        Some(of_tasks(number("pids.max")?, number("pids.current")?, "TasksMax, or pids.max"))
    };
    Path::new(innermost).ancestors().filter_map(capacity).collect()
}

/// Fails if the threads that a visit needs cannot be started, where using them would panic.
pub fn check_threads() -> io::Result<()> {
    /// Each thread starts the next, so that all of them run at once.
    fn nest(count: u64) -> io::Result<()> {
        if count == 0 {
            return Ok(());
        }
        let inner = thread::Builder::new().stack_size(64 << 10).spawn(move || nest(count - 1))?;
        inner.join().unwrap_or(Ok(()))
    }
    nest(TASKS_PER_VISIT - 1)
}

/// Why a process, a thread or a connection could not be started.
pub fn cause(error: &io::Error) -> String {
    match Errno::from_io_error(error) {
        Some(Errno::AGAIN) => "the machine's limit on processes is reached (ulimit -u)".into(),
        Some(Errno::MFILE | Errno::NFILE) => {
            "the machine's limit on open files is reached (ulimit -n)".into()
        }
        _ => files::cause(error),
    }
}
