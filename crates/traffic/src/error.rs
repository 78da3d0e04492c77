//! The errors of setting up and solving an assignment.

use std::io;
use std::path::PathBuf;

use reknit_formats::ReadError;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A file, or a link in it, is at fault.
    #[error("{0}")]
    Read(ReadError),
    /// An option is at fault.
    #[error("{0}")]
    Invalid(String),
    /// The file at this path cannot be written.
    #[error("cannot write {}", .0.display())]
    Write(PathBuf, #[source] io::Error),
    #[error(transparent)]
    Network(#[from] reknit_network::Error),
}

impl From<ReadError> for Error {
    /// Converts a reader's error. An error in a table in memory has no file name, and its line number is reported as a
    /// row.
    fn from(error: ReadError) -> Self {
        match error.line() {
            _ if !error.file().is_empty() || error.is_out_of_memory() => Self::Read(error),
            Some(row) => Self::Invalid(format!("in row {row}, {}", error.cause())),
            None => Self::Invalid(error.cause()),
        }
    }
}

impl From<reknit::Error> for Error {
    fn from(error: reknit::Error) -> Self {
        Self::Network(error.into())
    }
}
