//! A stretch of a row on its way to memory, a few cache lines at a time.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use bytemuck::Pod;
use fearless_simd::Level;
use reknit_system::streaming::{Fenced, LINE, Line, store_line};

use crate::instruction_set::widest_vectors;
use crate::lanes::LANES;

/// Whole cache lines of cells of type `T`, and the values that are to be written to them.
pub(super) struct Stream<'a, S, T> {
    cells: &'a mut [T],
    values: &'a [S],
    /// A fence completes only the stores of its own thread, so a stream must stay there.
    thread: PhantomData<*const ()>,
}

impl<S, T> Default for Stream<'_, S, T> {
    fn default() -> Self {
        Self { cells: &mut [], values: &[], thread: PhantomData }
    }
}

impl<'a, S: Copy, T: Pod> Stream<'a, S, T> {
    /// Writes the cells outside whole lines at once. All stay borrowed until after the fence, and the stream ends before it.
    #[inline(always)]
    pub fn new<'m>(_: &'a Fenced<'m>, cells: &'m mut [T], values: &'a [S], convert: impl Fn(&mut [T], &[S])) -> Self {
        let (head, lines, tail) = bytemuck::pod_align_to_mut::<T, Line>(cells);
        let (head_values, rest) = values.split_at(head.len());
        let (values, tail_values) = rest.split_at(rest.len() - tail.len());
        // Only a row's ends have any.
        if !head.is_empty() || !tail.is_empty() {
            convert(head, head_values);
            convert(tail, tail_values);
        }
        Self { cells: bytemuck::cast_slice_mut(lines), values, thread: PhantomData }
    }

    /// Writes the `COUNT` blocks from `index * COUNT` on, as far as the lines have whole ones.
    #[inline(always)]
    pub fn write_blocks<const COUNT: usize>(&mut self, index: usize, convert: impl Fn(&mut [T], &[S]), level: Level) {
        let (cells, values) = (self.cells.as_chunks_mut::<LANES>().0, self.values.as_chunks::<LANES>().0);
        let ((cells, last_cells), (values, last_values)) =
            (cells.as_chunks_mut::<COUNT>(), values.as_chunks::<COUNT>());
        if index < cells.len().min(values.len()) {
            // SAFETY: the cells are the stream's own.
            unsafe { Self::write(cells[index].as_flattened_mut(), values[index].as_flattened(), convert, level) }
        } else if COUNT > 1 && index == cells.len() {
            // SAFETY: the cells are the stream's own.
            unsafe { Self::write(last_cells.as_flattened_mut(), last_values.as_flattened(), convert, level) }
        }
    }

    /// Writes all from a block on.
    #[inline(always)]
    pub fn finish(self, index: usize, convert: impl Fn(&mut [T], &[S]), level: Level) {
        let written = LANES * index.min(self.cells.len() / LANES);
        // SAFETY: the cells are the stream's own.
        unsafe { Self::write(&mut self.cells[written..], &self.values[written..], convert, level) }
    }

    /// # Safety
    /// `cells` must be some of the stream's own.
    #[inline(always)]
    unsafe fn write(cells: &mut [T], values: &[S], convert: impl Fn(&mut [T], &[S]), level: Level) {
        // Only an empty stream can lie off a cache line.
        let lines: &mut [Line] = bytemuck::try_cast_slice_mut(cells).unwrap_or_default();
        for (line, values) in lines.iter_mut().zip(values.chunks_exact(LINE / size_of::<T>())) {
            let mut converted = Line([0; LINE]);
            convert(bytemuck::cast_slice_mut(std::slice::from_mut(&mut converted)), values);
            // SAFETY: a `Level` exists only on a CPU that can run it, and `new` has put the cells under a fence.
            unsafe { store_line(line, converted, widest_vectors(level)) }
        }
    }
}
