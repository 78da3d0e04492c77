//! Loads trips by a Dijkstra search from each source. The trips are then passed up the search's shortest-path tree,
//! from its leaves to its root.

use std::ops::ControlFlow;

use super::amounts::Amounts;
use super::totals::Loads;
use crate::predecessor::Label;
use crate::query::question::Query;
use crate::query::submatrix::Submatrix;
use crate::query::threads::Threads;
use crate::search::{Columns, Search};
use crate::{Error, Weight};

/// The number of searches in one unit of work. They share the cost of adding their loads to the total.
const SOURCES_PER_UNIT: usize = 16;

impl<W: Weight> Query<'_, W> {
    /// Returns the bytes that one thread needs to load by searches.
    pub(super) fn search_loading_bytes(&self, submatrix: &Submatrix<'_, W>) -> usize {
        let size = self.graph.vertex_count();
        let loads = Loads::bytes([self.graph.arc_count(), submatrix.sources.len()]);
        Search::<W, u32>::bytes(size) + size * size_of::<f64>() + loads
    }

    pub(super) fn load_by_searches(
        &self,
        threads: Threads<'_>,
        submatrix: &Submatrix<'_, W>,
        amounts: Amounts<'_>,
    ) -> Result<Loads, Error> {
        let (rows, size) = (submatrix.sources.len(), self.graph.vertex_count());
        let homes = Columns::new(amounts.homes, size);
        let state = || (Search::new(self.graph, self.cancel), vec![0.0; size]);
        let (units, sizes) = (rows.div_ceil(SOURCES_PER_UNIT), [self.graph.arc_count(), rows]);
        Loads::add_up(threads, units, sizes, &state, &|(search, passing), unit, loads| {
            for row in (unit * SOURCES_PER_UNIT..rows).take(SOURCES_PER_UNIT) {
                if amounts.table.is_none() || amounts.moving(row).next().is_some() {
                    submatrix.search(search, row)?;
                    loads.without_path[row] = match amounts.table {
                        Some(_) => arrive(search, submatrix, amounts.moving(row), passing),
                        None => arrive_at_all(search, submatrix, homes.of(submatrix.sources[row]), passing),
                    };
                    self.load_tree(search, passing, &mut loads.arcs);
                }
                self.report(submatrix.targets.len() as u64);
            }
            ControlFlow::Continue(())
        })
    }

    /// Moves the trips in `passing`, which is indexed by vertex, back to the search's source, and adds them to the
    /// `loads` of the arcs that they cross. It leaves `passing` filled with zeros.
    fn load_tree(&self, search: &Search<'_, W, u32>, passing: &mut [f64], loads: &mut [f64]) {
        for &vertex in search.settled.iter().rev() {
            let amount = std::mem::take(&mut passing[vertex as usize]);
            if let Some(before) = search.labels[vertex as usize].named().filter(|_| amount > 0.0) {
                loads[self.graph.arc_index(before, vertex).expect("the search has followed this arc")] += amount;
                passing[before as usize] += amount;
            }
        }
    }
}

/// Puts a source's trips into `passing` at the targets that its search has reached. Returns the sum of the trips to the
/// other targets.
fn arrive<W: Weight>(
    search: &Search<'_, W, u32>,
    submatrix: &Submatrix<'_, W>,
    entries: impl Iterator<Item = (u32, f64)>,
    passing: &mut [f64],
) -> f64 {
    let mut without_path = 0.0;
    for (column, amount) in entries {
        let target = submatrix.targets[column as usize] as usize;
        *(if search.distances[target] < W::INFINITY { &mut passing[target] } else { &mut without_path }) += amount;
    }
    without_path
}

/// Like [`arrive`], but for one trip to each target. The columns in `staying` get no trip.
fn arrive_at_all<W: Weight>(
    search: &Search<'_, W, u32>,
    submatrix: &Submatrix<'_, W>,
    staying: &[u32],
    passing: &mut [f64],
) -> f64 {
    let mut unreached = submatrix.targets.len();
    for &vertex in &search.settled {
        let count = submatrix.columns().of(vertex).len();
        (passing[vertex as usize], unreached) = (count as f64, unreached - count);
    }
    staying.iter().for_each(|&column| passing[submatrix.targets[column as usize] as usize] -= 1.0);
    unreached as f64
}
