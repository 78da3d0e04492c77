//! The fast assembly: whole rows from two or three earlier rows, one cache-sized tile of columns at a time.
//!
//! Each column is computed by the same operations in whichever tile it lies, so the result does not depend on how
//! the columns are cut, nor on the number of threads.

mod hierarchy;
mod kernel;
mod schedule;
mod seeds;
mod tile;

pub(crate) use hierarchy::Hierarchy;
use schedule::Schedule;
use seeds::Seeds;
use tile::LANES;
pub(crate) use tile::Workspace;

use crate::knots::{Knots, Untangler};
use crate::predecessor::Label;
use crate::{InstructionSet, Weight};

/// What all tiles of one query share.
pub(crate) struct Sweep<'a, W> {
    hierarchy: &'a Hierarchy<W>,
    knots: &'a Knots<W>,
    schedule: Schedule<W>,
    instruction_set: InstructionSet,
}

/// How the columns are cut.
pub(crate) struct Tiling {
    pub width: usize,
    pub bytes_per_thread: u64,
}

impl<'a, W: Weight> Sweep<'a, W> {
    pub fn new(
        hierarchy: &'a Hierarchy<W>,
        knots: &'a Knots<W>,
        sources: &[u32],
        instruction_set: InstructionSet,
    ) -> Self {
        Self { hierarchy, knots, schedule: Schedule::of(hierarchy, sources), instruction_set }
    }

    /// The widest tiles, up to the fastest width, that one thread can work on within `budget` bytes.
    ///
    /// Each tile is computed with `overlap` columns of the next.
    pub fn tiling<P: Label>(&self, targets: &[u32], overlap: usize, budget: u64) -> Option<Tiling> {
        let cell = size_of::<W>() + size_of::<P>();
        // A tile computes all of each knot that it touches, which is wasteful unless it is at least as wide.
        let fastest = (crate::knob("TILE", 12288) / cell).max(self.knots.widest());
        let even = targets.len().div_ceil(targets.len().div_ceil(fastest));
        let widths = std::iter::successors(Some(even), |&width| (width > LANES).then_some(width / 2));
        widths.map(|width| width.next_multiple_of(LANES)).find_map(|width| {
            let widest = (0..targets.len()).step_by(width).map(|first| {
                let mut columns = targets[first..targets.len().min(first + width + overlap)].to_vec();
                Untangler::new(self.knots, &mut columns);
                columns.len()
            });
            let columns = widest.max()? + 2 * LANES;
            let seeds = (self.hierarchy.depth + self.hierarchy.core_size) * columns;
            let bytes = (seeds + self.schedule.slot_count * columns) * cell
                + self.hierarchy.vertex_at.len() * Seeds::<W, P>::BYTES_PER_VERTEX;
            (bytes as u64 <= budget && u32::try_from(seeds).is_ok())
                .then_some(Tiling { width, bytes_per_thread: bytes as u64 })
        })
    }
}
