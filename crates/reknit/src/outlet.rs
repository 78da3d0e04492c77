//! Where the rows go that a query computes.

use std::ops::ControlFlow;

use fearless_simd::Simd;
use reknit_system::streaming::{LINE, Line};
use reknit_system::use_huge_pages_once_long;

use crate::lanes::LANES;
use crate::shared_blocks::SharedBlocks;

/// One real for each cell of some blocks, such as the sums of one quantity.
#[derive(Clone, Default)]
pub(crate) struct Plane(Vec<Line>);

impl Plane {
    /// It can grow to so many blocks without being copied.
    pub fn with_capacity(blocks: usize) -> Self {
        Self(Vec::with_capacity(blocks * size_of::<[f64; LANES]>() / LINE))
    }

    /// Makes sure that there are so many blocks.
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

/// The values of a row's cells. Those of its first column are at the index `first` of each list.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a, W, P> {
    pub first: usize,
    pub distances: &'a [W],
    pub labels: &'a [P],
    pub sums: &'a [Plane],
}

/// Cells that an outlet has yet to write, so that the sweep can spread the writing over its own work.
pub(crate) trait Pending<W, P>: Default {
    /// Returns a function that writes one block, given its index. Indices count up from 0, and may pass the last block.
    #[inline(always)]
    fn writer<S: Simd>(
        &mut self,
        _: S,
        _distances: SharedBlocks<'_, W>,
        _labels: SharedBlocks<'_, P>,
    ) -> impl FnMut(usize) {
        |_| ()
    }

    /// Writes all from the block of this index on.
    fn finish<S: Simd>(self, _: S, _block: usize, _distances: &[W], _labels: &[P]) {}
}

impl<W, P> Pending<W, P> for () {}

/// Takes the rows of one unit of work, each a little at a time.
pub(crate) trait Outlet<W, P> {
    /// What is left to do with a row.
    type OpenRow;
    type Pending: Pending<W, P>;

    /// Starts a row whose cells come soon. It breaks if the query is cancelled.
    fn open(&mut self, row: usize) -> ControlFlow<(), Self::OpenRow>;
    /// The row's columns before `ready` are final. Of those that were ready before, the values of only the last block
    /// are still there, unless the sweep goes row by row. In the end, `ready` may pass the row's end.
    fn advance<S: Simd>(
        &mut self,
        simd: S,
        row: &mut Self::OpenRow,
        ready: usize,
        values: Values<'_, W, P>,
    ) -> Self::Pending;
}
