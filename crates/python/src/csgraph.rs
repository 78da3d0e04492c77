//! The work behind `reknit.shortest_path` and `reknit.dijkstra`.

use numpy::{IntoPyArray, PyArray2, PyReadonlyArray1};
use pyo3::prelude::*;
use reknit_network::{Error, Network, Question};

use crate::arrays::{Column, copied, into_numpy};
use crate::error::raised;
use crate::interrupt::interruptibly;

/// `indptr`, `indices`, `data`, whose weights are not negative, and whether arcs are one-way.
type Csr<'py> = (PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, u32>, PyReadonlyArray1<'py, f64>, bool);
type Matrices<'py> = (Bound<'py, PyArray2<f64>>, Option<Bound<'py, PyArray2<i32>>>);

/// A graph of so many vertices and arcs is built within a few milliseconds, straight from Python's arrays. For a larger
/// one they are copied, so that other threads can run meanwhile.
const BUILT_WITH_THE_GIL: usize = 500_000;

/// Computes the matrix rows of `sources`. A path longer than `limit` counts as no path.
#[pyfunction]
pub fn shortest_path<'py>(
    py: Python<'py>,
    graph: Csr<'py>,
    sources: PyReadonlyArray1<'py, u32>,
    limit: f64,
    with_predecessors: bool,
    threads: usize,
) -> PyResult<Matrices<'py>> {
    let (distances, predecessors) = ask(py, graph, copied(sources), limit, move |question| {
        Ok(match with_predecessors {
            true => question.threads(threads).distances_and_predecessors().map(|(all, before)| (all, Some(before)))?,
            false => (question.threads(threads).distances()?, None),
        })
    })?;
    Ok((into_numpy(py, distances)?, predecessors.map(|matrix| into_numpy(py, matrix)).transpose()?))
}

/// For each vertex: the distance from the nearest of `sources`, the predecessor, and that source.
#[pyfunction]
pub fn from_nearest_source<'py>(
    py: Python<'py>,
    graph: Csr<'py>,
    sources: PyReadonlyArray1<'py, u32>,
    limit: f64,
) -> PyResult<(Column<'py, f64>, Column<'py, i32>, Column<'py, i32>)> {
    let (distances, [before, nearest]) = ask(py, graph, copied(sources), limit, |question| question.nearest_sources())?;
    Ok((distances.into_pyarray(py), before.into_pyarray(py), nearest.into_pyarray(py)))
}

fn ask<T: Send + 'static>(
    py: Python<'_>,
    graph: Csr<'_>,
    sources: Vec<u32>,
    limit: f64,
    answer: impl FnOnce(Question<'_>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (first_out, heads, weights, directed) = graph;
    let size = first_out.len()? + heads.len()?;
    let build: Box<dyn FnOnce() -> Result<Network, Error> + Send> =
        match (first_out.as_slice(), heads.as_slice(), weights.as_slice()) {
            (Ok(first_out), Ok(heads), Ok(weights)) if size <= BUILT_WITH_THE_GIL => {
                let network = Network::of_sparse_rows(first_out, heads, weights, directed);
                Box::new(move || network)
            }
            _ => {
                let (first_out, heads, weights) = (copied(first_out), copied(heads), copied(weights));
                Box::new(move || Network::of_sparse_rows(&first_out, &heads, &weights, directed))
            }
        };
    interruptibly(py, sources.len().saturating_mul(size), move |cancel| {
        let network = build().map_err(raised)?;
        let sources = network.select_vertices(&sources).map_err(raised)?;
        answer(network.question().sources(&sources).within(limit).cancel(cancel)).map_err(raised)
    })
}
