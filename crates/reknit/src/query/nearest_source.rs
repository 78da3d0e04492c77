//! Finds the nearest source of each target, by one Dijkstra search that starts from all sources at once.

use super::question::Query;
use crate::error::check_output;
use crate::predecessor::Label;
use crate::search::Search;
use crate::{Distance, Error, Weight};

impl<W: Weight> Query<'_, W> {
    /// Writes three values for each target: its distance from the nearest source, its predecessor on that path, and
    /// that source. The predecessor and the source are vertex numbers, or -9999 if there is none, as in scipy's
    /// `dijkstra` with `min_only`.
    ///
    /// This is a single run of Dijkstra's algorithm. It uses one thread, ignores the memory budget and reports no
    /// progress.
    pub fn write_from_nearest_source<D: Distance<W>>(
        &self,
        distances: &mut [D],
        predecessors: &mut [i32],
        nearest_sources: &mut [i32],
    ) -> Result<(), Error> {
        let [sources, targets] = self.checked()?;
        for cells in [distances.len(), predecessors.len(), nearest_sources.len()] {
            check_output(cells, 1, targets.len())?;
        }
        let mut search = Search::<W, i32>::new(self.graph, self.cancel);
        if search.run(&sources, self.radius, usize::MAX, |_| 0).is_break() {
            return Err(Error::Cancelled);
        }
        let mut nearest = vec![i32::BLANK; self.graph.vertex_count()];
        for &vertex in &search.settled {
            let before = search.labels[vertex as usize].named();
            nearest[vertex as usize] = before.map_or(i32::naming(vertex), |before| nearest[before as usize]);
        }
        for (column, target) in targets.iter().map(|&target| target as usize).enumerate() {
            D::convert(&mut distances[column..=column], &search.distances[target..=target]);
            (predecessors[column], nearest_sources[column]) = (search.labels[target], nearest[target]);
        }
        Ok(())
    }
}
