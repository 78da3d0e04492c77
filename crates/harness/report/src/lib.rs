//! Turns the records of a benchmark run into a report with tables and charts, and compares two runs.
//!
//! A *contender* is a method or program that was timed, and a *peer* is a contender that is an outside program. A run's
//! graphs come in *groups*. The timings of one contender with the same settings on one group are a *series*. A report
//! is mainly about one contender, its *subject*, and measures speedups against another, its *baseline*.
//!
//! A report depends on nothing but the run's folder: no clock, no machine and no unseeded randomness.
//!
//! This crate is internal to reknit, and its API may change in any release.

#![forbid(unsafe_code)]

mod basis;
mod chart;
mod compare;
mod document;
mod error;
mod escape;
mod figure;
mod group;
mod kinds;
mod macros;
mod methods;
mod number;
mod published;
mod rounds;
mod sections;
mod series;
mod setup;
mod table;
mod view;

use std::path::{Path, PathBuf};

pub use compare::{Comparison, compare, compare_only};
pub use error::Error;
use reknit_harness_records::{Choices, Run};
use reknit_output::write_whole;

use crate::view::View;

const TERMINAL_WIDTH: usize = 80;

/// A report that has been written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Written {
    /// The main table, the findings and where the files are, as plain text with each finding on one line.
    pub summary: String,
    /// `summary` with its sentences wrapped for a terminal.
    pub wrapped_summary: String,
    pub files: Vec<PathBuf>,
}

/// Writes the tables, the charts and `README.md` into a run's folder, whether the run is finished or not.
pub fn write(folder: &Path) -> Result<Written, Error> {
    write_with(folder, Choices::default())
}

/// Like [`write()`], but overrides the plan's subject, baseline or labels. The run's records stay as they are.
pub fn write_with(folder: &Path, choices: Choices) -> Result<Written, Error> {
    let run = rounds::without_waits(&Run::read(folder)?);
    let document = kinds::report(&View::new(&run, choices)?)?;
    let ending = format!(
        "\nThe report is {}\nBeside it are the tables (CSV, Markdown, LaTeX) and the charts (SVG, pgfplots).\n",
        folder.join("README.md").display()
    );
    let [summary, wrapped_summary] = [usize::MAX, TERMINAL_WIDTH].map(|width| document.for_terminal(width) + &ending);
    let mut files = Vec::new();
    for (name, content) in document.into_files() {
        let path = folder.join(&name);
        write_whole(&path, content.as_bytes()).map_err(|cause| Error::Write { path: path.clone(), cause })?;
        files.push(path);
    }
    Ok(Written { summary, wrapped_summary, files })
}
