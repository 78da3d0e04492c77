//! One file for each subcommand, with its `Args` and its `run`.

pub mod compare;
pub mod completions;
pub mod info;
pub mod path;
pub mod report;
pub mod solve;
pub mod summarize;
