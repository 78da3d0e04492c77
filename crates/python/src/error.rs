//! Converts the library's errors to Python exceptions.

use std::io;
use std::path::Path;

use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::{PyErr, PyErrArguments};
use reknit_formats::ReadError;
use reknit_network::Error;

pub fn raised(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::Library(error @ reknit::Error::OutOfMemory { .. }) => PyMemoryError::new_err(format!(
            "{error}; ask for fewer rows at a time, or use Network.summary() or Network.to_dask()"
        )),
        error @ (Error::TooLargeForMemory { .. } | Error::TooLittleMemory { .. } | Error::TooManyPairs(_)) => {
            PyMemoryError::new_err(error.to_string())
        }
        Error::Library(error @ reknit::Error::Threads { .. }) => PyRuntimeError::new_err(error.to_string()),
        error => PyValueError::new_err(error.to_string()),
    }
}

/// A `ValueError` with these `arguments`, unless memory ran out.
pub fn unreadable(error: &ReadError, arguments: impl PyErrArguments + 'static) -> PyErr {
    if error.is_out_of_memory() { PyMemoryError::new_err(error.cause()) } else { PyValueError::new_err(arguments) }
}

pub fn system_error(error: &io::Error, path: &Path) -> PyErr {
    match error.raw_os_error() {
        // Python picks the subclass, such as `FileNotFoundError`, by the number.
        Some(number) if cfg!(unix) => {
            let message = error.to_string().replace(&format!(" (os error {number})"), "");
            PyOSError::new_err((number, message, path.display().to_string()))
        }
        _ => io::Error::new(error.kind(), format!("{}: {error}", path.display())).into(),
    }
}
