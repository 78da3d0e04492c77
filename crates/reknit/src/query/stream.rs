//! A piece of a row on its way to memory, a few cache lines at a time.

use std::marker::PhantomData;

use bytemuck::Pod;
use fearless_simd::Level;

use crate::streaming::{LINE, Line, store};

/// Whole cache lines of cells of type `T`, and the values that have yet to be written to them.
pub(super) struct Stream<'a, S, T> {
    lines: &'a mut [Line],
    values: &'a [S],
    cell: PhantomData<T>,
}

impl<S, T> Default for Stream<'_, S, T> {
    fn default() -> Self {
        Self { lines: &mut [], values: &[], cell: PhantomData }
    }
}

impl<'a, S: Copy, T: Pod> Stream<'a, S, T> {
    /// Writes the cells outside whole lines at once.
    #[inline(always)]
    pub fn new(cells: &'a mut [T], values: &'a [S], convert: impl Fn(&mut [T], &[S])) -> Self {
        let (head, lines, tail) = bytemuck::pod_align_to_mut::<T, Line>(cells);
        let (head_values, rest) = values.split_at(head.len());
        let (values, tail_values) = rest.split_at(rest.len() - tail.len());
        // Only a row's ends have any.
        if !head.is_empty() || !tail.is_empty() {
            convert(head, head_values);
            convert(tail, tail_values);
        }
        Self { lines, values, cell: PhantomData }
    }

    /// Writes the next `count` cells, a whole number of lines, if that many are left. The caller holds a fence.
    #[inline(always)]
    pub fn write(&mut self, count: usize, convert: impl Fn(&mut [T], &[S]), level: Level) -> bool {
        let per_line = LINE / size_of::<T>();
        let Some((values, later_values)) = self.values.split_at_checked(count) else { return false };
        let (lines, later_lines) = std::mem::take(&mut self.lines).split_at_mut(count / per_line);
        for (line, values) in lines.iter_mut().zip(values.chunks_exact(per_line)) {
            let mut converted = Line([0; LINE]);
            convert(bytemuck::cast_slice_mut(std::slice::from_mut(&mut converted)), values);
            store(line, converted, level);
        }
        (self.lines, self.values) = (later_lines, later_values);
        true
    }
}
