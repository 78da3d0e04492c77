//! A network straight from compressed sparse rows, which spares a short search the table of links and its sorting.

use std::sync::Arc;

use reknit::Graph;
use reknit_system::check_memory;

use crate::error::Error;
use crate::expansion::{Copies, Expansion};
use crate::ids::Ids;
use crate::limits::MAX_VERTICES;
use crate::network::{Network, Parts};
use crate::solver::{AnyGraph, AnySolver};

/// At the peak of making a graph undirected: an arc, its reverse, and both again.
const BYTES_PER_ARC: u128 = 64;

/// So many weights are checked without a branch, which lets the compiler use vectors.
const CHECKED_AT_ONCE: usize = 256;

/// Whether a weight that is not negative is infinite, or an integer below 2³¹.
fn is_small_whole(weight: f64) -> bool {
    // Reals from 2⁵² on have no fraction, so this rounds. Unlike a cast, it needs no instruction beyond SSE2.
    const NO_FRACTION: f64 = (1u64 << 52) as f64;
    (weight + NO_FRACTION - NO_FRACTION == weight) & ((weight <= f64::from(i32::MAX)) | (weight == f64::INFINITY))
}

impl Network {
    /// The network on the vertices from 0 with the arcs of [`Graph::from_sparse_rows`], whose weights are not negative.
    /// Its table of links is empty, so it gives only matrices.
    #[doc(hidden)]
    pub fn of_sparse_rows(
        first_out: &[usize],
        heads: &[u32],
        weights: &[f64],
        is_directed: bool,
    ) -> Result<Self, Error> {
        let size = first_out.len().saturating_sub(1);
        if weights.len() != heads.len() {
            return Err(reknit::Error::DamagedRows.into());
        }
        if size as u64 > MAX_VERTICES {
            return Err(Error::TooManyVertices(size as u64));
        }
        check_memory(heads.len() as u128 * BYTES_PER_ARC)?;
        let whole =
            weights.chunks(CHECKED_AT_ONCE).all(|chunk| chunk.iter().fold(true, |all, &it| all & is_small_whole(it)));
        let whole = whole.then(|| Graph::from_sparse_rows(first_out, heads, |arc| weights[arc] as u32, is_directed));
        let graph = match whole.transpose()?.filter(|graph| graph.distance_bound() < u32::MAX - 1) {
            Some(graph) => AnyGraph::U32(graph),
            None => AnyGraph::F64(Graph::from_sparse_rows(first_out, heads, |arc| weights[arc], is_directed)?),
        };
        let expansion = Expansion::of_solver(AnySolver::new(graph), Copies::of_zones(size, &[]), 0, Vec::new())?;
        let (ids, (links, zones, closed, tally)) =
            (Ids::from_ascending((0..size as i64).collect()), Default::default());
        let parts = Parts { ids: Arc::new(ids), links, zones, closed, is_directed, tally, map: None };
        Ok(Self::of_expansion(parts, expansion))
    }
}
