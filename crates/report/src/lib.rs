//! Records in; tables and charts out.
//!
//! A report depends on nothing but the run's folder: no clock, no machine and no unseeded randomness.
//!
//! This crate is internal to reknit, and its API may change in any release.

#![forbid(unsafe_code)]

mod chart;
mod compare;
mod document;
mod escape;
mod figure;
mod group;
mod kinds;
mod number;
mod published;
mod sections;
mod series;
mod setup;
mod table;

use std::io;
use std::path::{Path, PathBuf};

pub use compare::{Comparison, compare};
use reknit_records::{Run, write_whole};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Records(#[from] reknit_records::Error),
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("cannot draw a chart: {0}")]
    Chart(String),
    #[error("the runs cannot be compared: {0}")]
    Incomparable(&'static str),
}

/// A report that has been written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Written {
    /// The main findings, as Markdown that reads well in a terminal.
    pub summary: String,
    pub files: Vec<PathBuf>,
}

/// Writes the tables, the charts and `README.md` into a run's folder, whether the run is finished or not.
pub fn write(folder: &Path) -> Result<Written, Error> {
    let document = kinds::report(&Run::read(folder)?)?;
    let summary = format!("{}\n", document.summary.trim_end());
    let mut files = Vec::new();
    for (name, content) in document.into_files() {
        let path = folder.join(&name);
        write_whole(&path, content.as_bytes()).map_err(|cause| Error::Write { path: path.clone(), cause })?;
        files.push(path);
    }
    Ok(Written { summary, files })
}
