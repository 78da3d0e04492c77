//! The work behind `reknit.shortest_path`.

use numpy::{PyArray2, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reknit::Matrix;
use reknit_network::Way;

use crate::arrays::{copied, into_numpy};
use crate::error::raised;
use crate::interrupt::interruptibly;
use crate::network::linked;
use crate::search::{Rows, search};

/// Up to so many sources are searched without building a network, which on a dense graph costs dozens of searches.
const FEW_SOURCES: usize = 63;

type Csr<'py> = (PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, u32>, PyReadonlyArray1<'py, f64>);
type Matrices<'py> = (Bound<'py, PyArray2<f64>>, Option<Bound<'py, PyArray2<i32>>>);

/// The rows of `sources` in the graph `(indptr, indices, data)`, whose weights are not negative.
#[pyfunction]
pub fn shortest_path<'py>(
    py: Python<'py>,
    graph: Csr<'py>,
    directed: bool,
    sources: PyReadonlyArray1<'py, u32>,
    with_predecessors: bool,
    threads: usize,
) -> PyResult<Matrices<'py>> {
    let graph = Rows { first_out: copied(graph.0), heads: copied(graph.1), weights: copied(graph.2) };
    let sources = copied(sources);
    let steps = sources.len().saturating_mul(graph.first_out.len() + graph.heads.len());
    let (distances, predecessors) = interruptibly(py, steps, move |cancel| {
        check(&graph)?;
        let (rows, columns) = (sources.len(), graph.vertex_count());
        let pair_bytes = size_of::<f64>() + if with_predecessors { size_of::<i32>() } else { 0 };
        reknit::internal::check_memory(rows as u128 * columns as u128 * pair_bytes as u128).map_err(raised)?;
        let mut distances = Matrix::zeroed(rows, columns).map_err(raised)?;
        let mut predecessors = with_predecessors.then(|| Matrix::zeroed(rows, columns)).transpose().map_err(raised)?;
        if rows <= FEW_SOURCES {
            let reversed = (!directed).then(|| graph.reversed());
            let graphs: Vec<_> = std::iter::once(graph).chain(reversed).collect();
            for (row, &source) in sources.iter().enumerate() {
                let cells = row * columns..(row + 1) * columns;
                let predecessors = predecessors.as_mut().map(|matrix| &mut matrix[cells.clone()]);
                search(&graphs, source, &mut distances[cells], predecessors, cancel);
            }
        } else {
            let way = if directed { Way::Forward } else { Way::Both };
            let links = (0..columns as u32).flat_map(|tail| {
                let arcs = graph.arcs_from(tail).filter(|(_, weight)| !weight.is_nan());
                arcs.map(move |(head, weight)| (tail, head, weight, way))
            });
            let network = linked(columns, graph.heads.len(), links)?;
            let request = network.request().sources(&sources).threads(threads).cancel(cancel);
            match &mut predecessors {
                Some(predecessors) => request.write_paths(&mut distances, predecessors),
                None => request.write_distances(&mut distances),
            }
            .map_err(raised)?;
        }
        Ok((distances, predecessors))
    })?;
    Ok((into_numpy(py, distances)?, predecessors.map(|matrix| into_numpy(py, matrix)).transpose()?))
}

/// scipy lets anyone build a matrix from arrays that it has not checked.
fn check(graph: &Rows) -> PyResult<()> {
    let is_sound = graph.first_out.first() == Some(&0)
        && graph.first_out.is_sorted()
        && graph.first_out.last() == Some(&graph.heads.len())
        && graph.weights.len() == graph.heads.len()
        && graph.heads.iter().copied().max().is_none_or(|head| (head as usize) < graph.vertex_count());
    let message = "the sparse matrix is damaged: its indptr or indices are out of range";
    if is_sound { Ok(()) } else { Err(PyValueError::new_err(message)) }
}
