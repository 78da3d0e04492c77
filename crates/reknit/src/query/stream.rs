//! Writes a stretch of a row to memory with non-temporal stores, which bypass the cache.
//!
//! The cells are written a few cache lines at a time, as the sweep finishes them.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use bytemuck::Pod;
use fearless_simd::Level;
use reknit_system::streaming::{Fenced, LINE, Line, store_line};

use crate::instruction_set::widest_vectors;
use crate::lanes::LANES;
use crate::shared_blocks::SharedBlocks;

/// Keeps a type from being sent to another thread. A fence completes only the stores of its own thread, so a stream
/// must stay on the thread that will run the fence.
type OnOneThread = PhantomData<*const ()>;

/// The cells of a stretch that are yet to be written.
pub(super) struct Stream<'a, T> {
    cells: &'a mut [T],
    /// The column of the first unwritten cell, counted from the start of the stretch.
    next: usize,
    thread: OnOneThread,
}

/// The part of a stream that is ready to be written. It consists of whole blocks that lie on whole cache lines.
pub(super) struct Due<'a, T> {
    blocks: &'a mut [[T; LANES]],
    /// The index of the first cell's value among the tile's values.
    first: usize,
    thread: OnOneThread,
}

impl<T> Default for Stream<'_, T> {
    fn default() -> Self {
        Self { cells: &mut [], next: 0, thread: PhantomData }
    }
}

impl<T> Default for Due<'_, T> {
    fn default() -> Self {
        Self { blocks: &mut [], first: 0, thread: PhantomData }
    }
}

impl<'a, T: Pod> Stream<'a, T> {
    /// Starts a stream into `cells`. The lifetimes ensure that the stream ends before the fence, and that the cells
    /// stay borrowed until after it.
    #[inline(always)]
    pub fn new<'m>(_: &'a Fenced<'m>, cells: &'m mut [T], first_column: usize) -> Self {
        Self { cells, next: first_column, thread: PhantomData }
    }

    /// Returns the whole blocks before the column `ready`, for the caller to write. The cells at the two ends of the
    /// stretch that fill no aligned block are written immediately. The value of column 0 is `values[first]`.
    #[inline(always)]
    pub fn advance<V>(
        &mut self,
        (values, first): (&[V], usize),
        ready: usize,
        convert: impl Fn(&mut [T], &[V]) + Copy,
    ) -> Due<'a, T> {
        if !self.cells.as_ptr().cast::<Line>().is_aligned() {
            let head = self.cells.as_ptr().align_offset(LINE).min(ready.saturating_sub(self.next));
            self.write_odd_cells(head.min(self.cells.len()), &values[first..], convert);
        }
        let (count, next) = (ready.saturating_sub(self.next).min(self.cells.len()), self.next);
        let is_last = count == self.cells.len();
        let blocks = self.take(count / LANES * LANES).as_chunks_mut().0;
        if is_last && !self.cells.is_empty() {
            self.write_odd_cells(self.cells.len(), &values[first..], convert);
        }
        Due { blocks, first: first + next, thread: PhantomData }
    }

    #[inline(never)]
    fn write_odd_cells<V>(&mut self, count: usize, values: &[V], convert: impl Fn(&mut [T], &[V]) + Copy) {
        if count == 0 {
            return;
        }
        let (values, cells) = (&values[self.next..][..count], self.take(count));
        let in_lines =
            if cells.as_ptr().cast::<Line>().is_aligned() { count - count % (LINE / size_of::<T>()) } else { 0 };
        let (lines, rest) = cells.split_at_mut(in_lines);
        // SAFETY: the cells are the stream's own, and whole lines.
        unsafe { write_lines(lines, values, convert, Level::baseline()) };
        // A partial cache line occurs only at the ends of a matrix's row.
        convert(rest, &values[in_lines..]);
    }

    #[inline(always)]
    fn take(&mut self, count: usize) -> &'a mut [T] {
        self.next += count;
        self.cells.split_off_mut(..count).expect("there are so many cells")
    }
}

impl<T: Pod> Due<'_, T> {
    /// Selects the values of these blocks from `all` values of a tile.
    #[inline(always)]
    pub fn values_in<'v, V>(&self, all: SharedBlocks<'v, V>) -> SharedBlocks<'v, V> {
        all.shifted_part(self.first, self.blocks.len())
    }

    /// Writes the block with this index, or nothing if the index is past the end. `values` must come from
    /// [`values_in`](Self::values_in).
    #[inline(always)]
    pub fn write_block<V: Copy>(
        &mut self,
        block: usize,
        values: SharedBlocks<'_, V>,
        convert: impl Fn(&mut [T], &[V]),
        level: Level,
    ) {
        if let Some(cells) = self.blocks.get_mut(block) {
            // SAFETY: the cells are the stream's own.
            unsafe { write_lines(cells, &values.0[block].get(), convert, level) }
        }
    }

    /// Writes the remaining blocks, from the index `block` on.
    #[inline(always)]
    pub fn finish<V>(self, block: usize, values: &[V], convert: impl Fn(&mut [T], &[V]), level: Level) {
        if block < self.blocks.len() {
            let values = &values[self.first + block * LANES..];
            // SAFETY: the cells are the stream's own.
            unsafe { write_lines(self.blocks[block..].as_flattened_mut(), values, convert, level) }
        }
    }
}

/// Converts `values` and writes them to `cells` with non-temporal stores.
///
/// # Safety
/// The cells must belong to a stream, and must be whole cache lines.
#[inline(always)]
unsafe fn write_lines<V, T: Pod>(cells: &mut [T], values: &[V], convert: impl Fn(&mut [T], &[V]), level: Level) {
    // A zip of chunks is not always inlined here, and the length of a line is then unknown to the conversion.
    let per_line = LINE / size_of::<T>();
    for line in 0..cells.len() / per_line {
        let (cells, values) = (&mut cells[line * per_line..][..per_line], &values[line * per_line..][..per_line]);
        let mut converted = Line([0; LINE]);
        convert(bytemuck::cast_slice_mut(std::slice::from_mut(&mut converted)), values);
        debug_assert!(cells.as_ptr().cast::<Line>().is_aligned());
        // SAFETY: the cells are one line, a `Level` exists only on a CPU that can run it, and `Stream::new` has put the
        // cells under a fence.
        unsafe { store_line(&mut *cells.as_mut_ptr().cast(), converted, widest_vectors(level)) }
    }
}
