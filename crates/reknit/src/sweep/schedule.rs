//! Which rows a query computes, and where each is kept until its last reader is done.
//!
//! A *step* computes one row. A *slot* is the memory of one row of a tile, and serves one row after another.

use super::shape::Shape;
use crate::Weight;
use crate::hierarchy::Hierarchy;
use crate::lists::Lists;

pub(super) struct Step {
    pub position: u32,
    pub slot: u32,
    /// The position of the last step that reads this row, or 0 if none does.
    pub last_reader: u32,
}

/// The same for every tile. The core's rows are its first steps, and a core row's slot is its position.
///
/// After the core's slots come the *local* ones, for rows that no later run reads. There is one for each step of two
/// runs, since the last row of a run goes out while the first of the next is computed. All further slots hold rows for later runs.
pub(super) struct Schedule {
    pub steps: Vec<Step>,
    /// By position.
    pub slot_of: Vec<u32>,
    /// By position: the rows of the result that it is the source of.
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
        let mut steps = Vec::with_capacity(sources.len());
        for position in (0..size).rev() {
            if position < core_size || (last_reader[position] > 0) | !outputs[position].is_empty() {
                steps.push(Step { position: position as u32, slot: 0, last_reader: last_reader[position] });
                for arc in &hierarchy.upward[position] {
                    last_reader[arc.other as usize] = last_reader[arc.other as usize].max(position as u32);
                }
            }
        }
        steps.reverse();

        let (mut slot_of, mut slots) = (vec![0; size], Slots::new(steps.len(), core_size + 2 * run_length));
        for (index, run) in steps.chunks_mut(run_length).enumerate() {
            let (first, last) = (run[0].position, run[run.len() - 1].position);
            for (step, local_slot) in run.iter_mut().zip((core_size + index % 2 * run_length) as u32..) {
                step.slot = match step.position {
                    position if (position as usize) < core_size => position,
                    _ if step.last_reader <= last => local_slot,
                    _ => slots.take(),
                };
                slot_of[step.position as usize] = step.slot;
            }
            // A slot is free only after the whole run, since each pass reads another strip of it.
            for step in run {
                for above in hierarchy.upward[step.position as usize].iter().map(|arc| arc.other as usize) {
                    slots.release_if(slot_of[above], (last_reader[above] == step.position) & (above < first as usize));
                }
            }
        }
        Self { steps, slot_of, outputs, shape, slot_count: slots.count as usize, core_size }
    }

    /// The blocks that all slots take together, for rows of `stride` blocks.
    pub fn block_count(&self, stride: usize) -> usize {
        (self.slot_count - 2 * self.shape.run_length) * stride + 2 * self.local_blocks(stride)
    }

    /// The first block of each slot.
    ///
    /// The local rows of a run overlap. Each starts one window before the row above it, so that a pass writes a row's
    /// strip over the strip that the row above has just handed out. All of them then stay in the first-level cache.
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

/// Hands out the slot that was released last, which is the one most likely to be in cache.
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

    /// Takes no branch, which would often be mispredicted.
    #[inline]
    fn release_if(&mut self, slot: u32, is_done: bool) {
        self.released[self.free] = slot;
        self.free += usize::from(is_done);
    }
}
