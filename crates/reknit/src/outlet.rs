//! The interface between the code that computes rows and the code that takes them. The receiver is called an *outlet*.

use std::ops::ControlFlow;

use fearless_simd::Simd;
use reknit_system::streaming::{LINE, Line};
use reknit_system::use_huge_pages_once_long;

use crate::lanes::LANES;
use crate::shared_blocks::SharedBlocks;

/// An `f64` for each cell of some blocks, such as the sums of one quantity. It is aligned to cache lines.
#[derive(Clone, Default)]
pub(crate) struct Plane(Vec<Line>);

impl Plane {
    /// Creates an empty plane that can grow to `blocks` blocks without being copied.
    pub fn with_capacity(blocks: usize) -> Self {
        Self(Vec::with_capacity(blocks * size_of::<[f64; LANES]>() / LINE))
    }

    /// Grows the plane, if necessary, so that it has at least `blocks` blocks.
    #[inline(always)]
    pub fn make_room(&mut self, blocks: usize) {
        let lines = blocks * size_of::<[f64; LANES]>() / LINE;
        if self.0.len() < lines {
            self.grow(lines);
        }
    }

    #[cold]
    fn grow(&mut self, lines: usize) {
        let before = self.0.len();
        self.0.reserve(lines - before);
        use_huge_pages_once_long(&self.0, before..lines);
        self.0.resize(lines, Line([0; LINE]));
    }

    #[inline(always)]
    pub fn cells(&self) -> &[f64] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn cells_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    #[inline(always)]
    pub fn block(&self, block: usize) -> &[f64; LANES] {
        &self.cells().as_chunks().0[block]
    }

    #[inline(always)]
    pub fn block_mut(&mut self, block: usize) -> &mut [f64; LANES] {
        &mut self.cells_mut().as_chunks_mut().0[block]
    }

    #[inline(always)]
    pub fn blocks_mut(&mut self, blocks: [usize; 2]) -> [&mut [f64; LANES]; 2] {
        self.cells_mut().as_chunks_mut().0.get_disjoint_mut(blocks).expect("they are two blocks of this plane")
    }
}

/// The values of a row's cells. In each list, the row's first column is at the index `first`.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a, W, P> {
    pub first: usize,
    pub distances: &'a [W],
    pub labels: &'a [P],
    pub sums: &'a [Plane],
}

/// Cells that an outlet has not yet written. The sweep interleaves the writing of them with its own computation.
pub(crate) trait Pending<W, P>: Default {
    /// Returns a function that writes the pending block with a given index. The caller counts up from 0, and may go
    /// past the last pending block.
    #[inline(always)]
    fn writer<S: Simd>(
        &mut self,
        _: S,
        _distances: SharedBlocks<'_, W>,
        _labels: SharedBlocks<'_, P>,
    ) -> impl FnMut(usize) {
        |_| ()
    }

    /// Writes the remaining blocks, from the one with the index `block` on.
    fn finish<S: Simd>(self, _: S, _block: usize, _distances: &[W], _labels: &[P]) {}
}

impl<W, P> Pending<W, P> for () {}

/// Receives the rows of one unit of work. Each row may arrive in several parts, from left to right.
pub(crate) trait Outlet<W, P> {
    /// The outlet's state for a row that has been opened and is not yet complete.
    type OpenRow;
    type Pending: Pending<W, P>;

    /// Opens a row whose cells will follow soon. Returns `Break` if the query has been cancelled.
    fn open(&mut self, row: usize) -> ControlFlow<(), Self::OpenRow>;
    /// Tells the outlet that the row's columns before `ready` are final. In the last call, `ready` may lie past the end
    /// of the row.
    ///
    /// Of the columns that were ready in an earlier call, `values` still holds only the last block, unless the sweep
    /// goes row by row.
    fn advance<S: Simd>(
        &mut self,
        simd: S,
        row: &mut Self::OpenRow,
        ready: usize,
        values: Values<'_, W, P>,
    ) -> Self::Pending;
}
