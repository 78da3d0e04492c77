//! What all tiles of a query have in common, and how wide they can be.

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

/// How a sweep is to work.
#[derive(Clone, Copy)]
pub(crate) struct Means<'a> {
    pub shape: Shape,
    /// The bytes of a distance with its predecessor and its sums.
    pub cell_bytes: usize,
    pub instruction_set: InstructionSet,
    pub cancel: Option<&'a AtomicBool>,
}

pub(crate) struct Sweep<'a, W> {
    pub(super) hierarchy: &'a Hierarchy<W>,
    pub(super) knots: &'a Knots<W>,
    pub(super) schedule: Schedule,
    /// Longer paths count as none.
    pub(super) radius: W,
    cell_bytes: usize,
    pub(super) instruction_set: InstructionSet,
    pub(super) cancel: Option<&'a AtomicBool>,
}

/// How the columns are cut.
pub(crate) struct Tiling {
    pub width: usize,
    pub bytes_per_thread: u64,
}

impl<'a, W: Weight> Sweep<'a, W> {
    /// The predecessors are repaired within the `knots`. If there are any, the sweep must go row by row.
    pub fn new(hierarchy: &'a Hierarchy<W>, knots: &'a Knots<W>, sources: &[u32], radius: W, means: Means<'a>) -> Self {
        let Means { shape, cell_bytes, instruction_set, cancel } = means;
        assert!(knots.is_empty() || shape == Shape::ROW_BY_ROW, "knots are repaired in whole rows");
        let schedule = Schedule::of(hierarchy, sources, shape);
        Self { hierarchy, knots, schedule, radius, cell_bytes, instruction_set, cancel }
    }

    /// The widest tiles, up to the `fastest` width, that one thread can work on within `budget` bytes.
    ///
    /// Each tile is computed with `overlap` columns of the next.
    pub fn tiling(&self, targets: &[u32], fastest: usize, overlap: usize, budget: Option<u64>) -> Option<Tiling> {
        let (block_bytes, size) = (LANES * self.cell_bytes, self.hierarchy.vertex_at.len());
        // A tile computes all of each knot that it touches, which is wasteful unless it is at least as wide.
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
                // Counting the seeds takes a third as long as sowing them. Their memory matters only under a tight budget,
                // so they are counted only then.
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
