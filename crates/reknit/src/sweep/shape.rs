//! How a sweep cuts a tile into passes, and the sizes that suit the processor's caches. They never change an answer.

use std::ops::RangeInclusive;

use reknit_system::cache_sizes;

use crate::instruction_set::InstructionSet;
use crate::lanes::{GROUP, GROUP_BLOCKS};

/// The rows of a run.
const RUN_LENGTH: usize = 8;
/// So many strips of single rows fit into the first-level cache. AVX-512 computes faster than the second level delivers,
/// so there a whole run fits, with as many rows of earlier runs. Narrower vectors gain more from wider strips.
const STRIPS_WITH_AVX512: usize = 2 * RUN_LENGTH;
const STRIPS_OTHERWISE: usize = 5;
/// With narrower strips, finding the inputs costs more than the cache spares.
const FEWEST_GROUPS: usize = 2;
/// So many rows of a tile fit into the second-level cache. On a road network, most reads are of that many rows.
const ROWS_IN_SECOND_LEVEL: usize = 20;
/// A narrower row of a tile pays too much for its pages, and a wider one only takes more memory.
const ROW_BYTES: RangeInclusive<usize> = 8 << 10..=24 << 10;

/// What one pass computes: so many rows, and so many groups of their columns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    pub(super) run_length: usize,
    pub(super) strip_groups: usize,
}

impl Shape {
    /// Each row is finished before any of it is handed out. The repair of knots needs that.
    pub(crate) const ROW_BY_ROW: Self = Self { run_length: 1, strip_groups: u32::MAX as usize / GROUP };

    /// Runs of so many rows, and strips of so many times 128 columns. Each is taken as at least 1.
    pub fn new(run_length: usize, strip_groups: usize) -> Self {
        Self { run_length: run_length.max(1), strip_groups: strip_groups.max(1) }
    }

    /// The best for cells of so many bytes.
    pub(crate) fn fastest(instruction_set: InstructionSet, cell_bytes: usize) -> Self {
        let strips = if instruction_set.name() == "avx512" { STRIPS_WITH_AVX512 } else { STRIPS_OTHERWISE };
        let groups = cache_sizes().first_level / (strips * GROUP * cell_bytes);
        Self::new(RUN_LENGTH, groups.max(FEWEST_GROUPS))
    }

    /// The blocks that a row needs if only its own run reads it: its present strip, and the last block of the strip
    /// before, which may be handed out with it. No row needs more than its `stride`.
    pub(super) fn window(self, stride: usize) -> usize {
        stride.min(self.strip_groups * GROUP_BLOCKS + 1)
    }
}

/// The best number of columns for a tile whose every cell is computed, for cells of so many bytes.
pub(crate) fn fastest_width(cell_bytes: usize) -> usize {
    let row_bytes = (cache_sizes().second_level / ROWS_IN_SECOND_LEVEL).clamp(*ROW_BYTES.start(), *ROW_BYTES.end());
    (row_bytes / cell_bytes).max(1)
}
