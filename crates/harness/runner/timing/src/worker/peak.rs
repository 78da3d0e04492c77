//! Measures peak memory by Linux's high-water mark of resident pages. Other systems give no figure.

use std::fs;

pub(super) struct PeakWatch {
    data_at_start: u64,
}

impl PeakWatch {
    pub fn start() -> Option<Self> {
        release_freed_memory();
        // Writing 5 resets the high-water mark: see proc_pid_clear_refs(5).
        fs::write("/proc/self/clear_refs", "5").ok()?;
        Some(Self { data_at_start: status_bytes("RssAnon:")? })
    }

    /// The most that the process has held since the start, beyond what it held then.
    pub fn bytes(self) -> Option<u64> {
        // The mark includes the executable's own pages, which whoever runs first brings in.
        Some(status_bytes("VmHWM:")?.saturating_sub(status_bytes("RssFile:")? + self.data_at_start))
    }
}

fn status_bytes(field: &str) -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? * 1024)
}

/// Returns freed memory to the system. Otherwise a contender that reuses what the allocator kept from the one before it
/// would seem to need nothing.
fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: the call takes no pointer, may be made from any thread, and touches free memory only.
    unsafe {
        libc::malloc_trim(0);
    }
}
