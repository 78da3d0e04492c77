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
use kernel::{GROUP, Row};
use schedule::Schedule;
use seeds::Seeds;
pub(crate) use tile::Workspace;

use crate::Weight;
use crate::instruction_set::InstructionSet;
use crate::knots::{Knots, Untangler};
use crate::lanes::LANES;
use crate::predecessor::Label;

/// The bytes of one row of a tile. The rows in use then stay in the first-level cache, and the fixed cost of a row
/// is small beside its columns.
const TILE_BYTES: usize = 6 << 10;
const DEFAULT_BYTES_PER_THREAD: u64 = 1 << 30;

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
    pub fn tiling<P: Label>(&self, targets: &[u32], overlap: usize, budget: Option<u64>) -> Option<Tiling> {
        let (cell, size) = (size_of::<W>() + size_of::<P>(), self.hierarchy.vertex_at.len());
        // A tile computes all of each knot that it touches, which is wasteful unless it is at least as wide.
        let fastest = (TILE_BYTES / cell).max(self.knots.widest() + overlap).min(targets.len());
        let groups = std::iter::successors(Some(fastest.div_ceil(GROUP)), |&groups| (groups > 1).then_some(groups / 2));
        let shown = |columns: usize| if columns >= targets.len() { columns } else { columns - overlap };
        groups.map(|groups| shown(groups * GROUP)).find_map(|width| {
            let mut most = 0;
            for first in (0..targets.len()).step_by(width) {
                let mut columns = targets[first..targets.len().min(first + width + overlap)].to_vec();
                Untangler::new(self.knots, &mut columns);
                let row = (columns.len().next_multiple_of(GROUP) + LANES) * cell + size_of::<Row<'_, W, P>>();
                let rows = self.schedule.slot_count * row;
                // Counting costs a third of sowing, and seeds matter only to a tight budget.
                let seeds = budget.map_or(0, |_| Seeds::<W, P>::count(self.hierarchy, &columns));
                most = most.max((rows + Seeds::<W, P>::bytes(size, seeds)) as u64);
                if most > budget.unwrap_or(DEFAULT_BYTES_PER_THREAD) {
                    return None;
                }
            }
            Some(Tiling { width, bytes_per_thread: most })
        })
    }
}
