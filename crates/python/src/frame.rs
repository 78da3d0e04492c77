//! The work behind `reknit.Network.from_frame`.

use std::collections::BTreeMap;
use std::sync::Mutex;

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use reknit_formats::ReadError;
use reknit_formats::internal::Columns;

use crate::arrays::copied;
use crate::error::unreadable;
use crate::interrupt::interruptibly;
use crate::map::{GivenLayout, Layout};
use crate::options::Options;
use crate::read::{Loaded, loaded};

type Positions<'py> = PyReadonlyArray1<'py, u32>;

/// A frame whose columns have their jobs. It can be read once.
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
        layout: Option<GivenLayout<'py>>,
    ) -> PyResult<Loaded<'py>> {
        let frame = self.unread.lock().ok().and_then(|mut frame| frame.take());
        let frame = frame.ok_or_else(|| PyRuntimeError::new_err("the frame has been read"))?;
        let columns = Columns {
            ends: ends.map(copied),
            least_vertex_count,
            numbers: numbers.into_iter().map(|(column, values)| (column, copied(values))).collect(),
            texts: texts.into_iter().map(|(column, (cells, rows))| (column, (cells, copied(rows)))).collect(),
        };
        let layout = layout.map(Layout::try_from).transpose()?;
        let reading = interruptibly(py, columns.ends[0].len(), move |_| {
            let mut reading = frame.read(&columns).map_err(refused)?;
            if let Some(layout) = layout {
                (reading.network, reading.account.map_notes) = layout.add_to(reading.network)?;
            }
            Ok(reading)
        })?;
        loaded(py, reading)
    }
}

/// The exception has the cause, and the position of the row at fault or None.
fn refused(error: ReadError) -> PyErr {
    unreadable(&error, (error.cause(), error.line().map(|line| line - 1)))
}
