//! The errors of reading and writing a run's folder.

use std::io;
use std::path::{Path, PathBuf};

/// Why a run's folder cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{} is not a run's folder: it has no run.toml; `reknit reproduce`, `run` and `bench` make one", .0.display())]
    NotARun(PathBuf),
    #[error("{}: the format version is {found} and this reknit reads up to {newest}; use a newer reknit", path.display())]
    NewerFormat { path: PathBuf, found: u32, newest: u32 },
    #[error("{}: {reason}", path.display())]
    Invalid { path: PathBuf, reason: String },
    #[error("{}, line {line}: {reason}", path.display())]
    InvalidRow { path: PathBuf, line: u64, reason: String },
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { path: path.to_owned(), cause }
    }

    pub(crate) fn invalid(path: &Path, reason: impl ToString) -> Self {
        Self::Invalid { path: path.to_owned(), reason: reason.to_string() }
    }
}
