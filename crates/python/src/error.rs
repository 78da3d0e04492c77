//! The exception for each of the library's errors.

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use reknit_network::Error;

pub fn raised(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::Library(error @ reknit::Error::OutOfMemory { .. }) => PyMemoryError::new_err(format!(
            "{error}; ask for fewer rows at a time, or use Network.summary() or Network.to_dask()"
        )),
        Error::Library(error @ reknit::Error::Threads { .. }) => PyRuntimeError::new_err(error.to_string()),
        error => PyValueError::new_err(error.to_string()),
    }
}
