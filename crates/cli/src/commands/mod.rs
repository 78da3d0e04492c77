//! One file for each subcommand, with its `Args` and its `run`.

pub mod compare;
pub mod completions;
pub mod report;
