//! The work behind `reknit.Network.from_file`.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyList;
use reknit_formats::internal::Measure;
use reknit_formats::{ReadError, ReadOptions, Reading};

use crate::error::{system_error, unreadable};
use crate::interrupt::{MUCH_WORK, interruptibly};
use crate::network::Network;
use crate::options::Options;
use crate::traffic::Attributes;

/// A network that has been read, and is not yet disassembled.
#[derive(IntoPyObject)]
pub struct Loaded<'py> {
    solver: Network,
    /// An array of integers, or a list of names.
    ids: Bound<'py, PyAny>,
    notes: Vec<String>,
    map_notes: Vec<String>,
    /// The exception for those who ask for a map that could not be read.
    map_error: Option<PyErr>,
    /// The weight's unit and the traveller, for the words on a drawn map.
    measure: (Option<String>, Option<String>),
    attributes: Option<Attributes>,
    zone_ids: Option<Vec<String>>,
}

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<Loaded<'_>> {
    let options = ReadOptions { path: Some(path.clone()), carries_ways: true, ..options.for_reader()? };
    let reading = interruptibly(py, MUCH_WORK, move |cancel| {
        let file = File::open(&path).map_err(|error| system_error(&error, &path))?;
        reknit_formats::read_from(Cancellable { file, cancel }, &path.display().to_string(), &options)
            .map_err(|error| file_error(&error))
    })?;
    loaded(py, reading)
}

pub fn file_error(error: &ReadError) -> PyErr {
    let message = || if error.file().is_empty() { error.cause() } else { error.to_string() };
    error.io_error().map_or_else(|| unreadable(error, (message(),)), |io| system_error(io, Path::new(error.file())))
}

pub fn loaded(py: Python<'_>, reading: Reading) -> PyResult<Loaded<'_>> {
    let Measure { unit, traveller, .. } = Measure::of(&reading, None);
    let measure = (unit.name().map(String::from), traveller.map(|traveller| traveller.to_string()));
    let Reading { network, account, .. } = reading;
    let ids = match network.ids().numbers() {
        Some(numbers) => PyArray1::from_slice(py, numbers).into_any(),
        None => PyList::new(py, network.ids().iter().map(|id| id.to_string()))?.into_any(),
    };
    let map_error = account.map_error.map(|error| file_error(&error));
    Ok(Loaded {
        solver: Network(network.into()),
        ids,
        notes: account.notes,
        map_notes: account.map_notes,
        map_error,
        measure,
        attributes: account.attributes.map(|attributes| Attributes(attributes.into())),
        zone_ids: account.zone_ids,
    })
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
