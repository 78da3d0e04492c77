//! Runs benchmarks: times the contenders (the methods that are compared) on the graphs that a plan names, and records
//! the timings in a run's folder.
//!
//! An [`Experiment`] comes from a [`Plan`], which a file or the flags of `bench` give. Running it starts a worker
//! process (see [`serve`]) that makes the timings, so that a contender can crash or be stopped without ending the run.
//!
//! This crate is internal to reknit: its interface may change in any release.

mod data;
mod digest;
mod environment;
mod experiment;
mod export;
mod folder;
mod groups;
mod jobs;
mod older;
mod peers;
mod pending;
mod plan;
mod progress;
mod recorder;
mod repeats;
mod retakes;
mod run;
mod series;
mod shares;
mod supervisor;
mod timekeeper;
mod turns;

pub use data::{DataSource, Dataset, Reader};
pub use experiment::Experiment;
pub use folder::Destination;
pub use peers::Peers;
pub use plan::{Plan, Sample, Task, Threads};
pub use reknit_harness_timing::{LimitSettings, Subject, WORKER_COMMAND, serve};
pub use repeats::Repeats;
pub use run::{Finished, run};
