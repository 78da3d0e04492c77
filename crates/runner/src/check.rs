//! Verifies results, on all cores and outside the timing.

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use reknit::{Graph, Predecessor, Summary, Verifier, Weight};
use reknit_baselines::{Heap, dijkstra};

/// A row of this byte is wrong in every weight type, since its source is not at 0.
const POISON: u8 = 0xA5;

/// The matrices that a contender fills, a row for each source.
pub(crate) struct Matrices<'a, W, P> {
    pub columns: usize,
    pub distances: &'a mut [W],
    pub predecessors: Option<&'a mut [P]>,
}

impl<W: Weight, P: Predecessor> Matrices<'_, W, P> {
    /// Overwrites rows, so that an earlier contender's result cannot pass as the next one's.
    pub fn poison(&mut self, rows: &[u32]) {
        for &row in rows {
            let cells = self.cells(row);
            bytemuck::cast_slice_mut(&mut self.distances[cells.clone()]).fill(POISON);
            if let Some(predecessors) = &mut self.predecessors {
                bytemuck::cast_slice_mut(&mut predecessors[cells]).fill(POISON);
            }
        }
    }

    /// Proves rows of all columns right.
    pub fn verify(&self, graph: &Graph<W>, sources: &[u32], rows: &[u32]) -> Result<()> {
        let share = rows.len().div_ceil(rayon::current_num_threads()).max(1);
        rows.par_chunks(share).try_for_each(|rows| {
            let mut verifier = Verifier::new(graph);
            rows.iter().try_for_each(|&row| {
                let (source, distances) = (sources[row as usize], &self.distances[self.cells(row)]);
                let verdict = match &self.predecessors {
                    Some(predecessors) => verifier.check_paths(source, distances, &predecessors[self.cells(row)]),
                    None => verifier.check_distances(source, distances),
                };
                verdict.with_context(|| format!("in the row of vertex {source}"))
            })
        })
    }

    /// Rows of some columns prove nothing by themselves, so they are compared with Dijkstra's.
    pub fn verify_block(&self, graph: &Graph<W>, sources: &[u32], targets: &[u32], rows: &[u32]) -> Result<()> {
        rows.par_iter().try_for_each(|&row| {
            let source = sources[row as usize];
            let reference = reference_row(graph, source)?;
            for (&found, &target) in self.distances[self.cells(row)].iter().zip(targets) {
                let due = reference[target as usize];
                ensure!(agree(found, due), "from {source} to {target} is {found}, and Dijkstra finds {due}");
            }
            Ok(())
        })
    }

    /// All that `fill` promises: no poison is left.
    pub fn verify_written(&self, rows: &[u32]) -> Result<()> {
        fn is_written<T: bytemuck::Pod>(cells: &[T]) -> bool {
            let poison: T = bytemuck::pod_read_unaligned(&[POISON; 8][..size_of::<T>()]);
            cells.iter().all(|cell| bytemuck::bytes_of(cell) != bytemuck::bytes_of(&poison))
        }
        rows.par_iter().try_for_each(|&row| {
            let cells = self.cells(row);
            let written = self.predecessors.as_ref().is_none_or(|matrix| is_written(&matrix[cells.clone()]));
            ensure!(written && is_written(&self.distances[cells]), "row {row} was not written to its end");
            Ok(())
        })
    }

    fn cells(&self, row: u32) -> std::ops::Range<usize> {
        row as usize * self.columns..(row as usize + 1) * self.columns
    }
}

/// Compares the summaries of some vertices with Dijkstra's rows.
pub(crate) fn verify_summaries<W: Weight>(graph: &Graph<W>, summaries: &[Summary<W>], vertices: &[u32]) -> Result<()> {
    ensure!(summaries.len() == graph.vertex_count(), "there are {} summaries", summaries.len());
    vertices.par_iter().try_for_each(|&vertex| {
        let mut reached = reference_row(graph, vertex)?;
        reached.retain(|&distance| distance != W::INFINITY);
        let farthest = reached.iter().fold(W::ZERO, |most, &distance| if distance > most { distance } else { most });
        let total: f64 = reached.iter().map(|distance| distance.to_f64()).sum();

        let summary = &summaries[vertex as usize];
        // The total's type differs with the weights', and text is the one conversion that all of them have.
        let found_total: f64 = summary.total().to_string().parse()?;
        // Sums of integers are exact in an `f64` up to 2⁵³.
        let tolerance = if W::NAME == f64::NAME || total >= 2f64.powi(53) { total * REAL_TOLERANCE } else { 0.0 };
        let is_right = summary.reachable() + 1 == reached.len() as u64
            && agree(summary.eccentricity(), farthest)
            && (found_total - total).abs() <= tolerance;
        ensure!(is_right, "the summary of vertex {vertex} differs from Dijkstra's");
        Ok(())
    })
}

/// For sums of many reals that were added in different orders.
const REAL_TOLERANCE: f64 = 1e-10;

fn agree<W: Weight>(a: W, b: W) -> bool {
    let (x, y) = (a.to_f64(), b.to_f64());
    a == b || W::NAME == f64::NAME && (x - y).abs() <= REAL_TOLERANCE * x.min(y)
}

fn reference_row<W: Weight>(graph: &Graph<W>, source: u32) -> Result<Vec<W>> {
    let mut row = vec![W::ZERO; graph.vertex_count()];
    dijkstra(Heap::FourAry, graph, &[source], 1, &mut row, None::<&mut [u32]>)?;
    Ok(row)
}

#[cfg(test)]
mod tests {
    use reknit::Query;

    use super::*;

    fn path(last_weight: u32) -> Graph<u32> {
        Graph::undirected(3, [(0, 1, 2), (1, 2, last_weight)]).unwrap()
    }

    #[test]
    fn a_right_result_that_was_poisoned_passes_no_check() {
        let (mut distances, mut predecessors) = ([0, 2, 5, 5, 3, 0], [u16::MAX, 0, 1, 1, 2, u16::MAX]);
        let mut matrices = Matrices { columns: 3, distances: &mut distances, predecessors: Some(&mut predecessors) };
        let passed = |matrices: &Matrices<u32, u16>| {
            [
                matrices.verify(&path(3), &[0, 2], &[0, 1]).is_ok(),
                matrices.verify_block(&path(3), &[0, 2], &[0, 1, 2], &[0, 1]).is_ok(),
                matrices.verify_written(&[0, 1]).is_ok(),
            ]
        };
        assert_eq!(passed(&matrices), [true; 3]);
        matrices.poison(&[1]);
        assert_eq!(passed(&matrices), [false; 3]);
        matrices.distances[3..].copy_from_slice(&[5, 3, 0]);
        assert_eq!(passed(&matrices), [false, true, false], "only the predecessors are stale now");
    }

    #[test]
    fn the_summaries_of_another_graph_are_rejected() {
        let summaries = Query::new(&path(3)).summary().unwrap();
        assert!(verify_summaries(&path(3), &summaries, &[0, 1, 2]).is_ok());
        assert!(verify_summaries(&path(4), &summaries, &[0]).is_err());
        let same_reach_and_eccentricity = Graph::undirected(3, [(0, 1, 1), (1, 2, 4)]).unwrap();
        assert!(verify_summaries(&same_reach_and_eccentricity, &summaries, &[0]).is_err());
    }
}
