//! Describes the machine and finds the running executable, for a run's metadata and its worker process.

use std::io;
use std::path::PathBuf;

use reknit::internal::InstructionSet;
use reknit_harness_records::{Machine, cpu_generation};
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

/// The running program. On Linux it is that very file, even after a build has replaced it.
pub(crate) fn executable() -> io::Result<PathBuf> {
    let own = PathBuf::from("/proc/self/exe");
    if own.exists() { Ok(own) } else { std::env::current_exe() }
}

pub(crate) fn machine(max_threads: usize) -> Machine {
    let wanted = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
    let system = System::new_with_specifics(wanted.with_memory(MemoryRefreshKind::nothing().with_ram())).ok();
    let brand = system
        .as_ref()
        .and_then(|system| system.cpus().first())
        .map(|cpu| cpu.brand().trim())
        .filter(|brand| !brand.is_empty());
    Machine {
        cpu: brand.unwrap_or(std::env::consts::ARCH).to_owned(),
        cpu_generation: cpu_generation(),
        instruction_set: InstructionSet::best().name().to_owned(),
        max_threads,
        memory_bytes: system.as_ref().map(System::total_memory).filter(|&bytes| bytes > 0),
        os: System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.to_owned()),
    }
}
