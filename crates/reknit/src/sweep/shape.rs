//! Chooses the sizes of tiles, runs and strips to suit the CPU's caches. These sizes never change an answer.

use std::ops::RangeInclusive;

use reknit_system::cache_sizes;

use crate::instruction_set::InstructionSet;
use crate::lanes::{GROUP, GROUP_BLOCKS};

/// The number of rows in a run.
const RUN_LENGTH: usize = 8;
/// A strip is made so narrow that this many rows of it fit into the L1 cache. AVX-512 computes faster than the L2 cache
/// delivers, so with AVX-512 a whole run must fit, along with as many rows of earlier runs. Narrower vectors gain more
/// from wider strips.
const STRIPS_WITH_AVX512: usize = 2 * RUN_LENGTH;
const STRIPS_OTHERWISE: usize = 5;
/// The minimum width of a strip, in groups. With narrower strips, finding the inputs costs more than the cache saves.
const FEWEST_GROUPS: usize = 2;
/// A tile is made so narrow that this many of its rows fit into the L2 cache. On a road network, most reads go to that
/// many rows.
const ROWS_IN_SECOND_LEVEL: usize = 20;
/// The limits on the size of a tile's row. With narrower rows, the overhead for each memory page is too high, and wider
/// rows only take more memory.
const ROW_BYTES: RangeInclusive<usize> = 8 << 10..=24 << 10;

/// The size of what one pass computes: a number of rows, and a number of groups of their columns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    pub(super) run_length: usize,
    pub(super) strip_groups: usize,
}

impl Shape {
    /// The shape in which each row is finished before any of it is written out. The repair of knots needs that.
    pub(crate) const ROW_BY_ROW: Self = Self { run_length: 1, strip_groups: u32::MAX as usize / GROUP };

    /// Creates a shape with runs of `run_length` rows and strips of `strip_groups` times 128 columns. A value of 0 is
    /// taken as 1.
    pub fn new(run_length: usize, strip_groups: usize) -> Self {
        Self { run_length: run_length.max(1), strip_groups: strip_groups.max(1) }
    }

    /// Returns the fastest shape for cells of `cell_bytes` bytes.
    pub(crate) fn fastest(instruction_set: InstructionSet, cell_bytes: usize) -> Self {
        let strips = if instruction_set.name() == "avx512" { STRIPS_WITH_AVX512 } else { STRIPS_OTHERWISE };
        let groups = cache_sizes().first_level / (strips * GROUP * cell_bytes);
        Self::new(RUN_LENGTH, groups.max(FEWEST_GROUPS))
    }

    /// The number of blocks that a row needs if only its own run reads it. These are its current strip and the last
    /// block of the previous strip, which may be written out with it. No row needs more than its `stride`.
    pub(super) fn window(self, stride: usize) -> usize {
        stride.min(self.strip_groups * GROUP_BLOCKS + 1)
    }
}

/// Returns the fastest tile width, in columns, when every cell is computed and takes `cell_bytes` bytes.
pub(crate) fn fastest_width(cell_bytes: usize) -> usize {
    let row_bytes = (cache_sizes().second_level / ROWS_IN_SECOND_LEVEL).clamp(*ROW_BYTES.start(), *ROW_BYTES.end());
    (row_bytes / cell_bytes).max(1)
}
