//! Estimates how much memory this process can still use, so that a job that is too large can be refused before it
//! starts.

use std::fs;
use std::sync::atomic::{AtomicU64, Ordering};

use sysinfo::{MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, System};

/// A request of up to this many bytes is not checked, because asking the system would cost more than the work that the
/// memory is for.
const ALWAYS_FITS: u128 = 64 << 20;

static PROMISED: AtomicU64 = AtomicU64::new(0);

/// The error for a job that needs more bytes than are free.
#[derive(Debug, Clone, Copy, thiserror::Error)]
#[error("this needs {} of memory and {} are free", size(*needed), size((*available).into()))]
pub struct Shortage {
    pub needed: u128,
    pub available: u64,
}

/// Checks that `needed` more bytes can be used. Call it once with the total for all matrices of a job. Separate checks
/// would all pass, because a matrix takes no memory until it is written.
pub fn check_memory(needed: u128) -> Result<(), Shortage> {
    if needed <= ALWAYS_FITS {
        return Ok(());
    }
    let available = available_memory();
    if needed > available.into() { Err(Shortage { needed, available }) } else { Ok(()) }
}

/// Formats a number of bytes for a message, such as `1.5 GB`.
pub fn size(count: u128) -> String {
    let units = [(1e15, "PB"), (1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.into_iter().find(|&(size, _)| count as f64 >= size) {
        Some((size, unit)) => format!("{:.1} {unit}", count as f64 / size),
        None => format!("{count} bytes"),
    }
}

/// Makes later checks assume that at least `bytes` are free, as the user says, whatever the system estimates. The
/// machine's total memory and the limits of the cgroup and of `ulimit` still apply.
pub fn promise_memory(bytes: u64) {
    PROMISED.store(bytes, Ordering::Relaxed);
}

/// Returns the bytes that this process can still use without swapping, within the limits of its cgroup and of `ulimit`.
pub fn available_memory() -> u64 {
    let own = |file| fs::read_to_string(file).unwrap_or_default();
    let of_system = System::new().ok().map(|mut system| {
        system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
        let free = estimate(system.available_memory(), system.total_memory(), PROMISED.load(Ordering::Relaxed));
        free.min(left_in_cgroup(&mut system).unwrap_or(u64::MAX))
    });
    let limits = [of_system, left_under_ulimit(&own("/proc/self/limits"), &own("/proc/self/status"))];
    limits.into_iter().flatten().min().unwrap_or(u64::MAX)
}

/// Combines the system's figures with the user's promise. A figure of 0 means that the system does not know, and then
/// sets no limit, so that the allocation itself decides.
fn estimate(free: u64, total: u64, promised: u64) -> u64 {
    let known = |bytes: u64| Some(bytes).filter(|&bytes| bytes > 0);
    let total = known(total).unwrap_or(u64::MAX);
    known(free).unwrap_or(total).max(promised).min(total)
}

/// Returns the bytes that are left under the tightest limit of the process's cgroup and its ancestors. Slurm and
/// containers set such limits.
fn left_in_cgroup(system: &mut System) -> Option<u64> {
    let pid = sysinfo::get_current_pid().ok().filter(|_| cfg!(target_os = "linux"))?;
    let nothing = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, nothing);
    let limits = system.process(pid).and_then(|process| process.cgroup_limits()).or_else(|| system.cgroup_limits())?;
    // The kernel frees the file cache on demand, so only the memory that processes hold counts as used.
    Some(limits.total_memory.saturating_sub(limits.rss))
}

/// Returns the bytes that are left under `ulimit -v` and `ulimit -d`. The arguments are the contents of Linux's
/// `/proc/self/limits` and `/proc/self/status`.
fn left_under_ulimit(limits: &str, status: &str) -> Option<u64> {
    let number = |text: &str, label: &str| -> Option<u64> {
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
    };
    let left = |(limit, used)| Some(number(limits, limit)?.saturating_sub(number(status, used)? * 1024));
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(left).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_free_memory_means_unknown_and_a_promise_beats_the_estimate() {
        let found =
            [(5, 100, 0), (0, 100, 0), (0, 0, 0), (5, 100, 60), (5, 100, 600)].map(|(a, b, c)| estimate(a, b, c));
        assert_eq!(found, [5, 100, u64::MAX, 60, 100]);
    }

    #[test]
    fn a_ulimit_counts_what_the_process_has_already() {
        let status = "VmSize:\t    1000 kB\nVmData:\t     100 kB\n";
        let limits = |data: &str, space: &str| {
            format!("Max data size   {data}  unlimited  bytes\nMax address space  {space}  unlimited  bytes\n")
        };
        assert_eq!(left_under_ulimit(&limits("unlimited", "unlimited"), status), None);
        assert_eq!(left_under_ulimit(&limits("unlimited", "3024000"), status), Some(2_000_000));
        assert_eq!(left_under_ulimit(&limits("102500", "3024000"), status), Some(100));
    }
}
