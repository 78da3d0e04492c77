//! Cuts a submatrix into tiles of columns, and sweeps every cell of each tile.
//!
//! This is the sweep for answers that need all cells. `shared_tiles` has the one for answers that keep no matrix.

use std::sync::Arc;

use super::consumer::Consumer;
use super::delivery::Parts;
use super::question::Query;
use super::submatrix::Submatrix;
use super::threads::Threads;
use crate::hierarchy::{ArcSums, Hierarchy};
use crate::knots::Knots;
use crate::lanes::LANES;
use crate::predecessor::Label;
use crate::sweep::{Follower, Means, Shape, Sums, Sweep, Workspace, fastest_width};
use crate::{Along, Disassembly, Error, Weight};

/// A sweep that computes every cell, and the largest number of columns that its tiles should have.
pub(super) struct Tiles<'a, W> {
    pub sweep: Sweep<'a, W>,
    pub width: usize,
}

/// Tiles that also sum quantities along the paths, with the quantities of each arc of the hierarchy.
pub(super) type SummedTiles<'a, W> = (Tiles<'a, W>, Arc<ArcSums>);

impl<'a, W: Weight> Query<'a, W> {
    pub(super) fn means(&self, shape: Shape, cell_bytes: usize) -> Means<'a> {
        Means { shape, cell_bytes, instruction_set: self.instruction_set, cancel: self.cancel }
    }

    fn shape_for(&self, cell_bytes: usize) -> Shape {
        self.shape.unwrap_or_else(|| Shape::fastest(self.instruction_set, cell_bytes))
    }

    /// Sizes the tiles for a consumer. Returns them with the bytes that one thread needs, or `None` if no tile fits
    /// into the memory budget.
    pub(super) fn fit_tiles<P: Label, C: Consumer<W, P>>(
        &self,
        (hierarchy, knots): (&'a Hierarchy<W>, &'a Knots<W>),
        submatrix: &Submatrix<'_, W>,
    ) -> Option<(Tiles<'a, W>, u64)> {
        let knots = if knots.has_any(submatrix.targets) { knots } else { Knots::NONE };
        let cell_bytes = size_of::<W>() + size_of::<P>();
        let shape =
            if C::NEEDS_FINISHED_ROWS || !knots.is_empty() { Shape::ROW_BY_ROW } else { self.shape_for(cell_bytes) };
        self.fit((hierarchy, knots), submatrix, self.means(shape, cell_bytes), C::OVERLAP)
    }

    /// Like [`fit_tiles`](Self::fit_tiles), for tiles that carry sums instead of predecessors.
    pub(super) fn fit_summed_tiles(
        &self,
        along: &Along,
        disassembly: &'a Disassembly<W>,
        submatrix: &Submatrix<'_, W>,
        overlap: usize,
    ) -> Option<(SummedTiles<'a, W>, u64)> {
        let sums = disassembly.arc_sums(along)?;
        let cell_bytes = size_of::<W>() + Sums::cell_bytes(&sums);
        let means = self.means(self.shape_for(cell_bytes), cell_bytes);
        let (tiles, bytes) = self.fit((disassembly.hierarchy(), Knots::NONE), submatrix, means, overlap)?;
        Some(((tiles, sums), bytes))
    }

    fn fit(
        &self,
        (hierarchy, knots): (&'a Hierarchy<W>, &'a Knots<W>),
        submatrix: &Submatrix<'_, W>,
        means: Means<'a>,
        overlap: usize,
    ) -> Option<(Tiles<'a, W>, u64)> {
        let sweep = Sweep::new(hierarchy, knots, submatrix.sources, submatrix.radius, means);
        let tiling = sweep.tiling(submatrix.targets, fastest_width(means.cell_bytes), overlap, self.memory)?;
        Some((Tiles { sweep, width: tiling.width }, tiling.bytes_per_thread))
    }

    /// Sweeps all tiles on the given threads, and passes their rows to the consumer.
    pub(super) fn consume_tiles<P: Label, F: Follower + Send, C: Consumer<W, P>>(
        &self,
        Tiles { sweep, width }: &Tiles<'_, W>,
        threads: Threads<'_>,
        submatrix: &Submatrix<'_, W>,
        follower: &(dyn Fn() -> F + Sync),
        consumer: &mut C,
    ) -> Result<(), Error> {
        let (rows, targets) = (submatrix.sources.len(), submatrix.targets);
        // The number of tiles is rounded up so that the threads get equal shares.
        let tiles = targets.len().div_ceil(*width).next_multiple_of(threads.count.min(targets.len()));
        let even_width = targets.len().div_ceil(tiles).next_multiple_of(LANES);
        let width = if threads.count > 1 { even_width.min(*width) } else { *width };
        let parts = Parts::new(self, consumer, [rows, targets.len()], [rows, width]);
        threads.spread(parts.count(), &|| Workspace::new(sweep, follower()), &|workspace, tile| {
            let [_, columns] = parts.ranges(tile);
            let computed = &targets[columns.start..targets.len().min(columns.end + C::OVERLAP)];
            parts.deliver(tile, |outlet| workspace.run(sweep, computed, outlet))
        })?;
        Ok(())
    }
}
