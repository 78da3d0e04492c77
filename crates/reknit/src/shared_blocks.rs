//! A view of blocks that lets one thread read some of them while it writes others.
#![allow(unsafe_code)]

use std::cell::Cell;

use crate::lanes::LANES;

pub(crate) struct SharedBlocks<'a, T>(pub &'a [Cell<[T; LANES]>]);

impl<T> Clone for SharedBlocks<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for SharedBlocks<'_, T> {}

impl<'a, T> SharedBlocks<'a, T> {
    #[inline(always)]
    pub fn new(blocks: &'a mut [[T; LANES]]) -> Self {
        Self(Cell::from_mut(blocks).as_slice_of_cells())
    }

    /// Returns `count` blocks, starting with the block `first`.
    #[inline(always)]
    pub fn part(self, first: usize, count: usize) -> Self {
        Self(&self.0[first..first + count])
    }

    /// Returns `count` blocks, starting with the cell `first`, which may be in the middle of a block.
    #[inline(always)]
    pub fn shifted_part(self, first: usize, count: usize) -> Self {
        // Cells of size zero need no check, and their number could overflow.
        assert!(size_of::<T>() == 0 || count <= self.0.len() && first <= (self.0.len() - count) * LANES);
        // SAFETY: these cells lie within the blocks, and an array has the alignment of its items. All access is
        // through `Cell`, which lends no references to its contents, so the overlap of two views does no harm.
        Self(unsafe { std::slice::from_raw_parts(self.0.as_ptr().cast::<T>().add(first).cast(), count) })
    }
}
