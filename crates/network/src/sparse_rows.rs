//! Builds a network directly from a matrix in compressed sparse row (CSR) form. This skips the table of links and its
//! sorting, which a short search should not have to wait for.

use std::sync::Arc;

use reknit::Graph;
use reknit_system::check_memory;

use crate::error::Error;
use crate::expansion::{Copies, Expansion};
use crate::ids::Ids;
use crate::limits::MAX_VERTICES;
use crate::network::{Network, Parts};
use crate::solver::{AnyGraph, AnySolver};

/// The peak memory for each arc, which is reached while a graph is made undirected: the arc, its reverse, and a copy of
/// both.
const BYTES_PER_ARC: u128 = 64;

/// The number of weights that are checked together without a branch, so that the compiler can use SIMD instructions.
const CHECKED_AT_ONCE: usize = 256;

/// Returns whether a weight is infinite or an integer below 2³¹. The weight must not be negative.
fn is_small_whole(weight: f64) -> bool {
    // An `f64` of 2⁵² or more has no fraction, so adding and subtracting 2⁵² rounds the weight. Unlike a cast, this
    // needs no instruction beyond SSE2.
    const NO_FRACTION: f64 = (1u64 << 52) as f64;
    (weight + NO_FRACTION - NO_FRACTION == weight) & ((weight <= f64::from(i32::MAX)) | (weight == f64::INFINITY))
}

impl Network {
    /// Builds a network whose ids count from 0 and whose arcs are those of [`Graph::from_sparse_rows`]. No weight may
    /// be negative. The network's table of links is empty, so it can only be asked for matrices.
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
