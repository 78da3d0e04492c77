//! The work behind `reknit.Network.from_file`.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyList;
use reknit_formats::{ReadError, Reading};

use crate::error::{system_error, unreadable};
use crate::interrupt::{MANY_STEPS, interruptibly};
use crate::network::Network;
use crate::options::Options;

/// The network, not yet disassembled; its ids, as an array of integers or a list of names; the reader's notes; its notes
/// on the map; and the exception for those who ask for a map that could not be read.
pub type Loaded<'py> = (Network, Bound<'py, PyAny>, Vec<String>, Vec<String>, Option<PyErr>);

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<Loaded<'_>> {
    let options = options.for_reader()?;
    let reading = interruptibly(py, MANY_STEPS, move |cancel| {
        let file = File::open(&path).map_err(|error| system_error(&error, &path))?;
        reknit_formats::read_from(Cancellable { file, cancel }, &path.display().to_string(), &options)
            .map_err(|error| file_error(&error))
    })?;
    loaded(py, reading)
}

fn file_error(error: &ReadError) -> PyErr {
    error
        .io_error()
        .map_or_else(|| unreadable(error, (error.to_string(),)), |io| system_error(io, Path::new(error.file())))
}

pub fn loaded(py: Python<'_>, Reading { network, account, .. }: Reading) -> PyResult<Loaded<'_>> {
    let ids = match network.ids().numbers() {
        Some(numbers) => PyArray1::from_slice(py, numbers).into_any(),
        None => PyList::new(py, network.ids().iter().map(|id| id.to_string()))?.into_any(),
    };
    let map_error = account.map_error.map(|error| file_error(&error));
    Ok((Network(network.into()), ids, account.notes, account.map_notes, map_error))
}

struct Cancellable<'a> {
    file: File,
    cancel: &'a AtomicBool,
}

impl Read for Cancellable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.cancel.load(Ordering::Relaxed) { Err(io::Error::other("cancelled")) } else { self.file.read(buffer) }
    }
}
