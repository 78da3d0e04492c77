//! The subcommands that measure and report: one file for each, with its `Args` and its `run`.
//!
//! The `reknit` command offers them all, and lends them its readers. This package's own small program offers only
//! `reproduce`, which needs no readers but those of the benchmark's data.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

pub mod bench;
pub mod compare;
mod data;
pub mod graphs;
mod measuring;
pub mod report;
pub mod reproduce;
pub mod run;
pub mod worker;

pub use reknit_harness_runner::WORKER_COMMAND;
