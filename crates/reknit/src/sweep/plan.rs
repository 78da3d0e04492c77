//! The plan of a sweep: the data that all tiles of a query share, and the choice of the tiles' width.

use std::sync::atomic::AtomicBool;

use super::schedule::Schedule;
use super::seeds::Seeds;
use super::shape::Shape;
use super::workspace::stride;
use crate::Weight;
use crate::hierarchy::Hierarchy;
use crate::instruction_set::InstructionSet;
use crate::knots::{Knots, Untangler};
use crate::lanes::{GROUP, LANES};

const DEFAULT_BYTES_PER_THREAD: u64 = 1 << 30;

/// The settings that say how a sweep runs.
#[derive(Clone, Copy)]
pub(crate) struct Means<'a> {
    pub shape: Shape,
    /// The size of one cell in bytes: a distance with its predecessor and its sums.
    pub cell_bytes: usize,
    pub instruction_set: InstructionSet,
    pub cancel: Option<&'a AtomicBool>,
}

pub(crate) struct Sweep<'a, W> {
    pub(super) hierarchy: &'a Hierarchy<W>,
    pub(super) knots: &'a Knots<W>,
    pub(super) schedule: Schedule,
    /// A path that is longer than this counts as no path.
    pub(super) radius: W,
    cell_bytes: usize,
    pub(super) instruction_set: InstructionSet,
    pub(super) cancel: Option<&'a AtomicBool>,
}

/// How the columns are cut into tiles, and the memory that a thread needs for one tile.
pub(crate) struct Tiling {
    pub width: usize,
    pub bytes_per_thread: u64,
}

impl<'a, W: Weight> Sweep<'a, W> {
    /// Plans a sweep for the rows of `sources`. Predecessors are repaired within the `knots`. If there are any knots,
    /// the shape must be [`Shape::ROW_BY_ROW`].
    pub fn new(hierarchy: &'a Hierarchy<W>, knots: &'a Knots<W>, sources: &[u32], radius: W, means: Means<'a>) -> Self {
        let Means { shape, cell_bytes, instruction_set, cancel } = means;
        assert!(knots.is_empty() || shape == Shape::ROW_BY_ROW, "knots are repaired in whole rows");
        let schedule = Schedule::of(hierarchy, sources, shape);
        Self { hierarchy, knots, schedule, radius, cell_bytes, instruction_set, cancel }
    }

    /// Finds the widest tiles, up to the `fastest` width, that one thread can work on within `budget` bytes. Returns
    /// `None` if even the narrowest tiles do not fit.
    ///
    /// Each tile is computed together with the first `overlap` columns of the next tile.
    pub fn tiling(&self, targets: &[u32], fastest: usize, overlap: usize, budget: Option<u64>) -> Option<Tiling> {
        let (block_bytes, size) = (LANES * self.cell_bytes, self.hierarchy.vertex_at.len());
        // A tile computes the whole of each knot that it touches, which is wasteful if the tile is narrower than the
        // knot.
        let fastest = fastest.max(self.knots.widest() + overlap).min(targets.len());
        let groups = std::iter::successors(Some(fastest.div_ceil(GROUP)), |&groups| (groups > 1).then_some(groups / 2));
        let shown = |columns: usize| if columns >= targets.len() { columns } else { columns - overlap };
        groups.map(|groups| shown(groups * GROUP)).find_map(|width| {
            let mut most = 0;
            for first in (0..targets.len()).step_by(width) {
                let mut columns = targets[first..targets.len().min(first + width + overlap)].to_vec();
                Untangler::new(self.knots, &mut columns);
                let blocks = self.schedule.block_count(stride(columns.len()));
                let rows = blocks * block_bytes + self.schedule.slot_count * size_of::<u32>();
                // Counting the seeds takes a third as long as sowing them. Their memory matters only under a tight
                // budget, so they are counted only if there is a budget.
                let seeds = budget.map_or(0, |_| Seeds::<W, ()>::count(self.hierarchy, &columns));
                most = most.max((rows + Seeds::<W, ()>::bytes(size, seeds, block_bytes)) as u64);
                if most > budget.unwrap_or(DEFAULT_BYTES_PER_THREAD) || u32::try_from(blocks).is_err() {
                    return None;
                }
            }
            Some(Tiling { width, bytes_per_thread: most })
        })
    }
}
