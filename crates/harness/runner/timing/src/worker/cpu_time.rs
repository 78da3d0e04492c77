//! The CPU time of this process, which does not advance while the process waits for a core.

#[cfg(unix)]
pub(super) fn cpu_seconds() -> Option<f64> {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    Some(time.tv_sec as f64 + time.tv_nsec as f64 / 1e9)
}

/// Windows counts CPU time in steps of 16 ms, which is longer than many timings.
#[cfg(not(unix))]
pub(super) fn cpu_seconds() -> Option<f64> {
    None
}
