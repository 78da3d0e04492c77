//! Decides which rows a sweep computes, and where each row is stored until the last row that reads it is done.
//!
//! A *row task* is the computing of one row. A *slot* is the memory for one row of a tile, and is reused for one row
//! after another.

use super::shape::Shape;
use crate::Weight;
use crate::hierarchy::Hierarchy;
use crate::lists::Lists;

pub(super) struct RowTask {
    pub position: u32,
    pub slot: u32,
    /// The position of the last task that reads this row, or 0 if none does.
    pub last_reader: u32,
}

/// The row tasks of a sweep and their slots, which are the same for every tile.
///
/// The first tasks are the rows of the core, and the slot of a core row is its position. After the core's slots come
/// the *local* slots, for rows that no later run reads. There are enough of them for two runs, because the last row of
/// a run is written out while the first row of the next is computed. All further slots hold rows that later runs read.
pub(super) struct Schedule {
    pub tasks: Vec<RowTask>,
    /// For each position, the slot of its row.
    pub slot_of: Vec<u32>,
    /// For each position, the indices of the result rows that have this vertex as their source.
    pub outputs: Lists<u32>,
    pub shape: Shape,
    pub slot_count: usize,
    core_size: usize,
}

impl Schedule {
    pub fn of<W: Weight>(hierarchy: &Hierarchy<W>, sources: &[u32], shape: Shape) -> Self {
        let run_length = shape.run_length;
        let (size, core_size) = (hierarchy.vertex_at.len(), hierarchy.core_size);
        let outputs =
            Lists::grouped(size, sources.iter().map(|&source| hierarchy.position_of[source as usize]).zip(0..));
        // The row at position 0 has no inputs, so it is nobody's reader, and 0 can mean that a row has no reader.
        let mut last_reader = vec![0; size];
        let mut tasks = Vec::with_capacity(sources.len());
        for position in (0..size).rev() {
            if position < core_size || (last_reader[position] > 0) | !outputs[position].is_empty() {
                tasks.push(RowTask { position: position as u32, slot: 0, last_reader: last_reader[position] });
                for arc in &hierarchy.upward[position] {
                    last_reader[arc.other as usize] = last_reader[arc.other as usize].max(position as u32);
                }
            }
        }
        tasks.reverse();

        let (mut slot_of, mut slots) = (vec![0; size], Slots::new(tasks.len(), core_size + 2 * run_length));
        for (index, run) in tasks.chunks_mut(run_length).enumerate() {
            let (first, last) = (run[0].position, run[run.len() - 1].position);
            for (task, local_slot) in run.iter_mut().zip((core_size + index % 2 * run_length) as u32..) {
                task.slot = match task.position {
                    position if (position as usize) < core_size => position,
                    _ if task.last_reader <= last => local_slot,
                    _ => slots.take(),
                };
                slot_of[task.position as usize] = task.slot;
            }
            // A slot becomes free only after the whole run, since each pass reads another strip of it.
            for task in run {
                for above in hierarchy.upward[task.position as usize].iter().map(|arc| arc.other as usize) {
                    slots.release_if(slot_of[above], (last_reader[above] == task.position) & (above < first as usize));
                }
            }
        }
        Self { tasks, slot_of, outputs, shape, slot_count: slots.count as usize, core_size }
    }

    /// The number of blocks that all slots take together, for rows of `stride` blocks.
    pub fn block_count(&self, stride: usize) -> usize {
        (self.slot_count - 2 * self.shape.run_length) * stride + 2 * self.local_blocks(stride)
    }

    /// Returns the first block of each slot.
    ///
    /// The local rows of a run overlap. Each starts one [window](Shape::window) before the previous row, so a pass
    /// writes a row's strip over the strip that the previous row has just written out. All of them then stay in the L1
    /// cache.
    pub fn starts(&self, stride: usize) -> Vec<u32> {
        let (first_local, local_blocks) = (self.core_size * stride, self.local_blocks(stride));
        let core = (0..self.core_size).map(|slot| slot * stride);
        let local = (0..2).flat_map(|run| {
            (0..self.shape.run_length)
                .rev()
                .map(move |row| first_local + run * local_blocks + row * self.shape.window(stride))
        });
        let others = (first_local + 2 * local_blocks..).step_by(stride);
        core.chain(local).chain(others).take(self.slot_count).map(|block| block as u32).collect()
    }

    fn local_blocks(&self, stride: usize) -> usize {
        (self.shape.run_length - 1) * self.shape.window(stride) + stride
    }
}

/// An allocator of slots. It hands out the slot that was released last, which is the most likely to be in cache.
struct Slots {
    released: Vec<u32>,
    free: usize,
    count: u32,
}

impl Slots {
    fn new(most: usize, first: usize) -> Self {
        Self { released: vec![0; most + 1], free: 0, count: first as u32 }
    }

    #[inline]
    fn take(&mut self) -> u32 {
        if self.free == 0 {
            self.count += 1;
            return self.count - 1;
        }
        self.free -= 1;
        self.released[self.free]
    }

    /// Releases `slot` if `is_done`. It avoids a branch, which would often be mispredicted.
    #[inline]
    fn release_if(&mut self, slot: u32, is_done: bool) {
        self.released[self.free] = slot;
        self.free += usize::from(is_done);
    }
}
