//! The work behind `reknit.Network.from_frame`.

use std::collections::BTreeMap;
use std::sync::Mutex;

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use reknit_formats::ReadError;
use reknit_formats::internal::{Columns, FrameMap};

use crate::arrays::copied;
use crate::error::unreadable;
use crate::interrupt::{MUCH_WORK, interruptibly};
use crate::map::{Geography, TextColumns};
use crate::options::Options;
use crate::read::{Loaded, loaded};

type Positions<'py> = PyReadonlyArray1<'py, u32>;

/// A data frame whose columns have been assigned their roles. It can be read only once.
#[pyclass(frozen, module = "reknit._native")]
pub struct Frame {
    /// The ends' columns, those to give as numbers, and those to give as text.
    #[pyo3(get)]
    wanted: ([usize; 2], Vec<usize>, Vec<usize>),
    unread: Mutex<Option<reknit_formats::internal::Frame>>,
}

#[pymethods]
impl Frame {
    #[new]
    fn new(names: Vec<String>, first_rows: Vec<Vec<String>>, options: Options) -> PyResult<Self> {
        let frame =
            reknit_formats::internal::Frame::new(names, &first_rows, &options.for_reader()?).map_err(refused)?;
        Ok(Self { wanted: frame.wanted(), unread: Mutex::new(Some(frame)) })
    }

    /// For a graph's edges: their ends, and then their attributes.
    #[staticmethod]
    fn of_edges(names: Vec<String>, options: Options) -> PyResult<Self> {
        let frame = reknit_formats::internal::Frame::of_edges(names, &options.for_reader()?).map_err(refused)?;
        Ok(Self { wanted: frame.wanted(), unread: Mutex::new(Some(frame)) })
    }

    /// The network's ids are those of `ends` that the kept rows have, and all below `least_vertex_count`.
    fn read<'py>(
        &self,
        py: Python<'py>,
        ends: [Positions<'py>; 2],
        numbers: BTreeMap<usize, PyReadonlyArray1<'py, f64>>,
        texts: BTreeMap<usize, (Vec<String>, Positions<'py>)>,
        least_vertex_count: u32,
        geography: Option<Geography<'py>>,
    ) -> PyResult<Loaded<'py>> {
        let frame = self.unread.lock().ok().and_then(|mut frame| frame.take());
        let frame = frame.ok_or_else(|| PyRuntimeError::new_err("the frame has been read"))?;
        let columns = Columns {
            ends: ends.map(copied),
            least_vertex_count,
            numbers: numbers.into_iter().map(|(column, values)| (column, copied(values))).collect(),
            texts: texts.into_iter().map(|(column, (cells, rows))| (column, (cells, copied(rows)))).collect(),
        };
        let geography = geography.map(FrameMap::try_from).transpose()?;
        let reading = interruptibly(py, columns.ends[0].len(), move |_| {
            let mut reading = frame.read(&columns).map_err(refused)?;
            if let Some(geography) = geography {
                let mapped = geography.add_to(reading.network, &columns.ends).map_err(refused)?;
                reading.network = mapped.network;
                (reading.account.map_notes, reading.account.map_error) =
                    (mapped.account.map_notes, mapped.account.map_error);
            }
            Ok(reading)
        })?;
        loaded(py, reading)
    }
}

/// Whether a frame's geometries must say where its links meet, so that it is for `read_layer`.
#[pyfunction]
pub fn is_layer(names: Vec<String>, first_rows: Vec<Vec<String>>, options: Options) -> PyResult<bool> {
    Ok(reknit_formats::internal::is_layer(names, &first_rows, &options.for_reader()?))
}

#[pyfunction]
pub fn read_layer(
    py: Python<'_>,
    columns: TextColumns,
    geometries: Vec<PyBackedBytes>,
    system: Option<String>,
    options: Options,
) -> PyResult<Loaded<'_>> {
    let (options, geometries) = (options.for_reader()?, Vec::from_iter(geometries.iter().map(|bytes| bytes.to_vec())));
    let read =
        move |_: &_| reknit_formats::internal::read_layer(columns, &geometries, system, &options).map_err(refused);
    loaded(py, interruptibly(py, MUCH_WORK, read)?)
}

/// Converts a reader's error to an exception that holds the cause and the position of the faulty row, or None.
pub fn refused(error: ReadError) -> PyErr {
    unreadable(&error, (error.cause(), error.line().map(|line| line - 1)))
}
