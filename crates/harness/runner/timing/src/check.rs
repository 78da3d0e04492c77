//! Verifies results, on all cores and outside the timing.

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use reknit::tolerance;
use reknit::{Graph, Predecessor, Summary, Verifier, Weight};
use reknit_harness_baselines::{Heap, Reach, dijkstra};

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

    /// Verifies the given rows of a result that has a column for every vertex.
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

    /// Verifies rows of a submatrix. A partial row proves nothing by itself, so it is compared with Dijkstra's.
    pub fn verify_submatrix(&self, graph: &Graph<W>, sources: &[u32], targets: &[u32], rows: &[u32]) -> Result<()> {
        rows.par_iter().try_for_each(|&row| {
            let source = sources[row as usize];
            let reference = reference_row(graph, source)?;
            for (&found, &target) in self.distances[self.cells(row)].iter().zip(targets) {
                let due = reference[target as usize];
                ensure!(agree(graph, found, due), "from {source} to {target} is {found}, and Dijkstra finds {due}");
            }
            Ok(())
        })
    }

    /// Checks that no poison is left in the given rows, which is all that `fill` promises.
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

/// A summary for each source, as a contender gives it.
pub(crate) enum Summaries<W: Weight> {
    Swept(Vec<Summary<W>>),
    Searched(Vec<Reach<W>>),
}

impl<W: Weight> Summaries<W> {
    /// Compares the summaries in `rows` with those of whole rows from Dijkstra. `masses` may be empty.
    pub fn verify(&self, graph: &Graph<W>, sources: &[u32], radius: W, masses: &[f64], rows: &[u32]) -> Result<()> {
        rows.par_iter().try_for_each(|&row| {
            let (source, found) = (sources[row as usize], self.get(row as usize)?);
            let mut due = Reach { reachable: 0, total: 0.0, eccentricity: W::ZERO, mass: 0.0 };
            for (distance, vertex) in reference_row(graph, source)?.into_iter().zip(0..) {
                if distance != W::INFINITY && distance <= radius {
                    due.reachable += u64::from(vertex != source);
                    due.total += distance.to_f64();
                    due.eccentricity = if distance > due.eccentricity { distance } else { due.eccentricity };
                    due.mass += masses.get(vertex as usize).unwrap_or(&0.0);
                }
            }
            // Sums of integers are exact in an `f64` up to 2⁵³.
            let is_exact = W::NAME != f64::NAME && due.total < 2f64.powi(53);
            let tolerance = if is_exact { 0.0 } else { due.total * tolerance(graph.vertex_count()) };
            let is_right = (found.reachable, found.mass) == (due.reachable, due.mass)
                && agree(graph, found.eccentricity, due.eccentricity)
                && (found.total - due.total).abs() <= tolerance;
            ensure!(is_right, "the summary of vertex {source} differs from Dijkstra's");
            Ok(())
        })
    }

    fn get(&self, row: usize) -> Result<Reach<W>> {
        let missing = || format!("there is no summary in row {row}");
        match self {
            Self::Searched(all) => all.get(row).copied().with_context(missing),
            Self::Swept(all) => {
                let it = all.get(row).with_context(missing)?;
                // The total's type differs with the weights', and text is the one conversion that all of them have.
                let total = it.total().to_string().parse()?;
                Ok(Reach { reachable: it.reachable(), total, eccentricity: it.eccentricity(), mass: it.mass() })
            }
        }
    }
}

fn agree<W: Weight>(graph: &Graph<W>, a: W, b: W) -> bool {
    let (x, y) = (a.to_f64(), b.to_f64());
    a == b || W::NAME == f64::NAME && (x - y).abs() <= tolerance(graph.vertex_count()) * x.min(y)
}

fn reference_row<W: Weight>(graph: &Graph<W>, source: u32) -> Result<Vec<W>> {
    let mut row = vec![W::ZERO; graph.vertex_count()];
    dijkstra(Heap::FourAry, graph, &[source], 1, &mut row, None::<&mut [i32]>)?;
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
                matrices.verify_submatrix(&path(3), &[0, 2], &[0, 1, 2], &[0, 1]).is_ok(),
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
    fn the_summaries_of_another_graph_radius_or_mass_are_rejected() {
        let (all, masses) = ([0, 1, 2], [1.0, 2.0, 4.0]);
        let swept = Summaries::Swept(Query::new(&path(3)).within(5).summary_with_masses(&masses).unwrap());
        for summaries in [swept, Summaries::Searched(reknit_harness_baselines::reach(&path(3), &all, 5, &masses))] {
            let passes = |graph, radius, masses: &[f64]| summaries.verify(&graph, &all, radius, masses, &all).is_ok();
            assert!(passes(path(3), 5, &masses));
            assert!(!passes(path(2), 5, &masses) && !passes(path(3), 4, &masses) && !passes(path(3), 5, &[1.0; 3]));
            let same_reach_and_eccentricity = Graph::undirected(3, [(0, 1, 1), (1, 2, 4)]).unwrap();
            assert!(summaries.verify(&same_reach_and_eccentricity, &all, 5, &masses, &[0]).is_err());
        }
    }
}
