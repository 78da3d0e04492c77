//! Writes stretches of rows into the caller's matrices, from several threads at once.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;
use fearless_simd::Simd;
use reknit_system::streaming::{Fenced, LINE, prefetch};

use super::consumer::{Consumer, Stretch};
use super::stream::Stream;
use crate::error::check_output;
use crate::outlet::Pending;
use crate::predecessor::Label;
use crate::{Distance, Error, Weight};

/// A borrowed matrix whose cells are handed out stretch by stretch.
struct Shared<'a, T> {
    cells: *mut T,
    rows: usize,
    columns: usize,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: this is a `&mut [T]` whose parts go to different threads, as with `split_at_mut`.
unsafe impl<T: Send> Sync for Shared<'_, T> {}

impl<'a, T: Pod> Shared<'a, T> {
    fn new(cells: &'a mut [T], rows: usize, columns: usize) -> Result<Self, Error> {
        check_output(cells.len(), rows, columns)?;
        Ok(Self { cells: cells.as_mut_ptr(), rows, columns, borrow: PhantomData })
    }

    /// Moves a border between two stretches up to the next cache line, so that each line has one writer who writes all
    /// of it. A line written in parts would first be read from memory, each time.
    #[inline(always)]
    fn border(&self, row: usize, column: usize) -> usize {
        if column == 0 {
            return 0;
        }
        let address = self.cells.wrapping_add(row * self.columns + column).addr();
        self.columns.min(column + address.wrapping_neg() % LINE / size_of::<T>())
    }

    /// Has the addresses of a stretch's pages translated ahead, which its first store would otherwise wait for.
    #[inline(always)]
    fn expect(&self, row: usize, columns: &Range<usize>) {
        for column in [columns.start, columns.end - 1] {
            prefetch(self.cells.wrapping_add(row * self.columns + column).cast());
        }
    }

    /// The cells that the stretch of `columns` writes, and their values.
    ///
    /// # Safety
    /// No two calls may name the same cell.
    #[inline(always)]
    unsafe fn stretch<'v, S>(&self, row: usize, columns: &Range<usize>, values: &'v [S]) -> (&'a mut [T], &'v [S]) {
        assert!(row < self.rows && columns.start <= columns.end && columns.end <= self.columns);
        let owned = self.border(row, columns.start)..self.border(row, columns.end);
        // SAFETY: the cells are within the matrix. Borders move by a function that never decreases and depends on
        // the place alone, so stretches that were disjoint stay so, and the caller names each cell once.
        let cells =
            unsafe { std::slice::from_raw_parts_mut(self.cells.add(row * self.columns + owned.start), owned.len()) };
        (cells, &values[owned.start - columns.start..][..owned.len()])
    }
}

pub(super) struct Matrices<'a, D, P> {
    distances: Shared<'a, D>,
    labels: Shared<'a, P>,
}

impl<'a, D: Pod, P: Label> Matrices<'a, D, P> {
    pub fn new(distances: &'a mut [D], labels: &'a mut [P], rows: usize, columns: usize) -> Result<Self, Error> {
        Ok(Self { distances: Shared::new(distances, rows, columns)?, labels: Shared::new(labels, rows, columns)? })
    }
}

impl<'m, W: Weight, D: Distance<W>, P: Label> Consumer<W, P> for Matrices<'m, D, P> {
    type Permit = Fenced<'m>;
    type Pending<'a>
        = Streams<'a, W, D, P>
    where
        Self: 'a;

    #[inline(always)]
    fn permit<R>(work: impl FnOnce(&Fenced<'m>) -> R) -> R {
        Fenced::scope(work)
    }

    fn overlap(&self) -> usize {
        LINE / size_of::<u16>()
    }

    #[inline(always)]
    fn expect(&self, row: usize, columns: &Range<usize>) {
        self.distances.expect(row, columns);
        if P::IS_KEPT {
            self.labels.expect(row, columns);
        }
    }

    #[inline(always)]
    unsafe fn accept<'a>(&'a self, fenced: &'a Fenced<'m>, stretch: Stretch<'a, W, P>) -> Streams<'a, W, D, P> {
        // SAFETY: the caller names no cell twice.
        let (cells, values) = unsafe { self.distances.stretch(stretch.row, &stretch.columns, stretch.distances) };
        let mut streams = Streams { distances: Stream::new(fenced, cells, values, D::convert), ..Streams::default() };
        if P::IS_KEPT {
            // SAFETY: as above.
            let (cells, values) = unsafe { self.labels.stretch(stretch.row, &stretch.columns, stretch.labels) };
            streams.labels = Stream::new(fenced, cells, values, <[P]>::copy_from_slice);
        }
        streams
    }
}

/// A stretch on its way into both matrices.
pub(super) struct Streams<'a, W, D, P> {
    distances: Stream<'a, W, D>,
    labels: Stream<'a, P, P>,
}

impl<W, D, P> Default for Streams<'_, W, D, P> {
    fn default() -> Self {
        Self { distances: Stream::default(), labels: Stream::default() }
    }
}

impl<W: Weight, D: Distance<W>, P: Label> Pending for Streams<'_, W, D, P> {
    #[inline(always)]
    fn write_blocks<S: Simd, const COUNT: usize>(&mut self, simd: S, index: usize) {
        self.distances.write_blocks::<COUNT>(index, D::convert, simd.level());
        if P::IS_KEPT {
            self.labels.write_blocks::<COUNT>(index, <[P]>::copy_from_slice, simd.level());
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(self, simd: S, index: usize) {
        self.distances.finish(index, D::convert, simd.level());
        if P::IS_KEPT {
            self.labels.finish(index, <[P]>::copy_from_slice, simd.level());
        }
    }
}
