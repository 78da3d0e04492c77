//! The errors of writing a report and of comparing two runs.

use std::io;
use std::path::PathBuf;

/// Why a report cannot be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Records(#[from] reknit_harness_records::Error),
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("cannot draw a chart: {0}")]
    Chart(String),
    /// A subject, a baseline or a label that does not suit the run.
    #[error("{0}")]
    Choice(String),
    #[error("the runs cannot be compared: {0}")]
    Incomparable(&'static str),
}
