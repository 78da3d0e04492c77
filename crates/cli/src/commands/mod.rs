//! One file for each subcommand, with its `Args` and its `run`.

pub mod bench;
pub mod compare;
pub mod completions;
pub mod experiment;
pub mod info;
pub mod path;
pub mod report;
pub mod reproduce;
pub mod sample;
pub mod solve;
pub mod summarize;
pub mod worker;
