//! The format of a run's folder: the only place where measuring and reporting meet.
//!
//! A folder holds `run.toml` ([`Metadata`]), `graphs.csv` ([`GraphRecord`]) and `measurements.csv` ([`Measurement`]).
//! Everything else in it is rebuilt from those three.
//!
//! The files are a stable format. This crate is internal to reknit, and its Rust API may change in any release.

#![forbid(unsafe_code)]

mod cpu;
mod error;
mod graph;
mod log;
mod measurement;
mod metadata;
mod number_list;
mod run;
mod text_cell;

pub use cpu::{cpu_generation, cpu_name};
pub use error::Error;
pub use graph::GraphRecord;
pub use log::{Log, Row, csv_of};
pub use measurement::{Measurement, Memory, Outputs, SLOW_PROBE, Status, has_waited};
pub use metadata::{Build, Choices, FORMAT_VERSION, Kind, Machine, Metadata, Skipped};
pub use run::Run;
