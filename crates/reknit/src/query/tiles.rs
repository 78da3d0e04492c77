//! Cuts a block into tiles of columns, and sweeps every cell of each.

use super::block::Block;
use super::consumer::Consumer;
use super::delivery::Parts;
use super::question::Query;
use super::threads::Threads;
use crate::hierarchy::Hierarchy;
use crate::instruction_set::InstructionSet;
use crate::knots::Knots;
use crate::lanes::LANES;
use crate::predecessor::Label;
use crate::sweep::{Sweep, Workspace};
use crate::{Error, Weight};

/// The bytes of a tile's row. Each stretch of a row starts with a wait for its page's address, which favours long ones.
/// AVX-512 computes faster than the second-level cache delivers, so there the latest rows must fit into the first.
fn row_bytes(instruction_set: InstructionSet) -> usize {
    if instruction_set.name() == "avx512" { 6 << 10 } else { 16 << 10 }
}

/// A sweep of every cell, and the widest tiles that suit it.
pub(super) struct Tiles<'a, W> {
    sweep: Sweep<'a, W>,
    width: usize,
}

impl<'a, W: Weight> Query<'a, W> {
    /// The tiles and the memory of one thread, unless no tile fits into the budget.
    pub(super) fn fit_tiles<P: Label>(
        &self,
        (hierarchy, knots): (&'a Hierarchy<W>, &'a Knots<W>),
        block: &Block<'_, W>,
        overlap: usize,
    ) -> Option<(Tiles<'a, W>, u64)> {
        let sweep = Sweep::new(hierarchy, knots, block.sources, block.radius, self.instruction_set, self.cancel);
        let fastest = row_bytes(self.instruction_set) / (size_of::<W>() + size_of::<P>());
        let tiling = sweep.tiling::<P>(block.targets, fastest, overlap, self.memory)?;
        Some((Tiles { sweep, width: tiling.width }, tiling.bytes_per_thread))
    }

    pub(super) fn consume_tiles<P: Label, C: Consumer<W, P>>(
        &self,
        Tiles { sweep, width }: &Tiles<'_, W>,
        threads: Threads<'_>,
        block: &Block<'_, W>,
        consumer: &mut C,
    ) -> Result<(), Error> {
        let (rows, targets, overlap) = (block.sources.len(), block.targets, consumer.overlap());
        // Every thread gets as many tiles as the others.
        let tiles = targets.len().div_ceil(*width).next_multiple_of(threads.count.min(targets.len()));
        let even_width = targets.len().div_ceil(tiles).next_multiple_of(LANES);
        let width = if threads.count > 1 { even_width.min(*width) } else { *width };
        let parts = Parts::new(self, consumer, [rows, targets.len()], [rows, width]);
        threads.spread(parts.count(), &|| Workspace::new(sweep), &|workspace, tile| {
            let [_, columns] = parts.ranges(tile);
            let computed = &targets[columns.start..targets.len().min(columns.end + overlap)];
            parts.deliver(tile, |outlet| workspace.run(sweep, computed, outlet))
        })?;
        Ok(())
    }
}
