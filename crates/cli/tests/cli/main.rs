//! The command as a user runs it.

mod advice;
#[cfg(feature = "benchmark")]
mod benchmark;
mod cases;
mod drawing;
mod flows;
mod folder;
#[cfg(feature = "benchmark")]
mod home;
mod id_lists;
#[cfg(feature = "benchmark")]
mod latex;
mod layers;
#[cfg(target_os = "linux")]
mod memory_limits;
#[cfg(unix)]
mod past_memory;
#[cfg(feature = "benchmark")]
mod plans;
mod points;
mod questions;
#[cfg(feature = "benchmark")]
mod report;
mod right_values;
#[cfg(feature = "benchmark")]
mod rounds;
mod skims;
mod snapping;
mod solve_files;
#[cfg(feature = "benchmark")]
mod stored_files;
#[cfg(feature = "benchmark")]
mod surface;
#[cfg(feature = "benchmark")]
mod surface_of_files;
mod trips;
