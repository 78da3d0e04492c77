//! One file for each subcommand, with its `Args` and its `run`.

pub mod assign;
#[cfg(feature = "benchmark")]
pub mod benchmark;
pub mod completions;
pub mod info;
pub mod load;
pub mod path;
pub mod solve;
pub mod summarize;
