//! Refuses a result that has no room, before any of it is computed.

use std::path::Path;

use anyhow::ensure;
use reknit_system::{available_memory, size};

/// The bytes that are still to be written into one file.
pub struct Need<'a> {
    pub path: &'a Path,
    pub bytes: u128,
}

/// Fails if the files would not fit on their disks. Files on the same disk share its free space.
pub fn check_disks(needs: &[Need<'_>]) -> anyhow::Result<()> {
    for need in needs {
        // Where the system does not say what is free, the write itself will tell.
        let Ok(free) = fs4::available_space(need.path) else { continue };
        let on_this_disk = needs.iter().filter(|other| is_same_disk(need.path, other.path));
        let needed: u128 = on_this_disk.map(|other| other.bytes).sum();
        ensure!(
            needed <= free.into(),
            "the result needs at least {} and the disk has {} free; choose --sources, --targets or a smaller --dtype, \
             or use `reknit summarize`",
            size(needed),
            size(free.into())
        );
    }
    Ok(())
}

/// Fails if the result is too large for standard output, whose reader is likely to keep it in memory or in a file
/// nearby.
pub fn check_standard_output(bytes: u128) -> anyhow::Result<()> {
    let Ok(disk) = fs4::available_space(".") else { return Ok(()) };
    if bytes <= disk.into() {
        return Ok(());
    }
    let memory = available_memory();
    ensure!(
        bytes <= memory.into(),
        "the result needs at least {}, and {} of memory and {} of disk are free; choose --sources or --targets, use \
         `reknit summarize`, or stream it all the same with `-o -`",
        size(bytes),
        size(memory.into()),
        size(disk.into())
    );
    Ok(())
}

#[cfg(unix)]
fn is_same_disk(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    a.metadata().ok().map(|file| file.dev()) == b.metadata().ok().map(|file| file.dev())
}

#[cfg(not(unix))]
fn is_same_disk(a: &Path, b: &Path) -> bool {
    a.components().next() == b.components().next()
}
