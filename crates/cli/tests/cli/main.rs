//! The command as a user runs it.

mod benchmark;
mod folder;
#[cfg(unix)]
mod past_memory;
mod report;
mod right_values;
mod solve_files;
mod surface;
