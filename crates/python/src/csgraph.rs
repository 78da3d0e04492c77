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

/// The rows of `sources`, in which a path longer than `limit` is none.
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
    let (first_out, heads, weights, directed) = (copied(graph.0), copied(graph.1), copied(graph.2), graph.3);
    let steps = sources.len().saturating_mul(first_out.len() + heads.len());
    interruptibly(py, steps, move |cancel| {
        let network = Network::of_sparse_rows(&first_out, &heads, &weights, directed).map_err(raised)?;
        drop((first_out, heads, weights));
        let sources = network.select_vertices(&sources).map_err(raised)?;
        answer(network.question().sources(&sources).within(limit).cancel(cancel)).map_err(raised)
    })
}
