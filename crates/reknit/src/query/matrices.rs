//! The consumer that writes stretches of rows into the caller's matrices, from several threads at once.
//!
//! This file decides which cells each stretch owns, and `stream` does the writing.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;
use fearless_simd::Simd;
use reknit_system::streaming::{Fenced, LINE, prefetch};

use super::consumer::Consumer;
use super::stream::{Due, Stream};
use crate::error::check_output;
use crate::outlet::{Pending, Values};
use crate::predecessor::Label;
use crate::shared_blocks::SharedBlocks;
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

    /// Rounds the border between two stretches up to the next cache line, and returns its column. Each line then has a
    /// single writer, which writes all of it. A line that is written in parts would be read from memory before each
    /// part.
    #[inline(always)]
    fn border(&self, row: usize, column: usize) -> usize {
        if column == 0 {
            return 0;
        }
        let address = self.cells.wrapping_add(row * self.columns + column).addr();
        self.columns.min(column + address.wrapping_neg() % LINE / size_of::<T>())
    }

    /// Returns a stream of the cells that the stretch of `columns` owns, once its borders have been rounded.
    ///
    /// # Safety
    /// No two calls may name the same cell.
    #[inline(always)]
    unsafe fn stream<'f>(&self, fenced: &'f Fenced<'a>, row: usize, columns: &Range<usize>) -> Stream<'f, T> {
        assert!(row < self.rows && columns.start <= columns.end && columns.end <= self.columns);
        let owned = self.border(row, columns.start)..self.border(row, columns.end);
        // SAFETY: the cells are within the matrix, and the caller names each cell once. The rounding of a border is
        // monotonic and depends only on where the border is, so stretches that were disjoint stay disjoint.
        let cells =
            unsafe { std::slice::from_raw_parts_mut(self.cells.add(row * self.columns + owned.start), owned.len()) };
        // Prefetching both ends loads the first and the last page into the TLB early. It also fetches the cache lines
        // that a row shares with its neighbours, which are written in parts and so must be read first.
        let Range { start, end } = cells.as_ptr_range();
        prefetch(start.cast());
        prefetch(end.wrapping_sub(1).cast());
        Stream::new(fenced, cells, owned.start - columns.start)
    }
}

/// The caller's output matrices: the distances, the predecessors if they are wanted, and one matrix for each quantity.
pub(super) struct Matrices<'a, D, P> {
    distances: Shared<'a, D>,
    labels: Shared<'a, P>,
    sums: Vec<Shared<'a, f64>>,
}

impl<'a, D: Pod, P: Label> Matrices<'a, D, P> {
    pub fn new(distances: &'a mut [D], labels: &'a mut [P], [rows, columns]: [usize; 2]) -> Result<Self, Error> {
        let (distances, labels) = (Shared::new(distances, rows, columns)?, Shared::new(labels, rows, columns)?);
        Ok(Self { distances, labels, sums: Vec::new() })
    }

    /// Adds the outputs for the sums of `count` quantities. `sums` holds one matrix for each, one after another.
    pub fn with_sums(self, sums: &'a mut [f64], count: usize) -> Result<Self, Error> {
        let Shared { rows, columns, .. } = self.distances;
        check_output(sums.len(), rows.saturating_mul(count), columns)?;
        let matrices = sums.chunks_mut((rows * columns).max(1)).map(|cells| Shared::new(cells, rows, columns));
        Ok(Self { sums: matrices.collect::<Result<_, _>>()?, ..self })
    }
}

/// One open stretch, with a stream into each of the matrices.
pub(super) struct Streams<'a, D, P> {
    distances: Stream<'a, D>,
    labels: Stream<'a, P>,
    sums: Vec<Stream<'a, f64>>,
}

impl<'m, W: Weight, D: Distance<W>, P: Label> Consumer<W, P> for Matrices<'m, D, P> {
    type Permit = Fenced<'m>;
    type Stretch<'a>
        = Streams<'a, D, P>
    where
        Self: 'a;
    type Pending<'a>
        = (Due<'a, D>, Due<'a, P>)
    where
        Self: 'a;
    const OVERLAP: usize = LINE / size_of::<u16>();

    #[inline(always)]
    fn permit<R>(work: impl FnOnce(&Fenced<'m>) -> R) -> R {
        Fenced::scope(work)
    }

    #[inline(always)]
    unsafe fn open<'a>(&'a self, fenced: &'a Fenced<'m>, row: usize, columns: &Range<usize>) -> Streams<'a, D, P> {
        // SAFETY: the caller names no cell twice.
        unsafe {
            Streams {
                distances: self.distances.stream(fenced, row, columns),
                labels: if P::IS_KEPT { self.labels.stream(fenced, row, columns) } else { Stream::default() },
                sums: match self.sums.is_empty() {
                    true => Vec::new(),
                    false => self.sums.iter().map(|sums| sums.stream(fenced, row, columns)).collect(),
                },
            }
        }
    }

    #[inline(always)]
    fn advance<'a, S: Simd>(
        simd: S,
        streams: &mut Streams<'a, D, P>,
        ready: usize,
        values: Values<'_, W, P>,
    ) -> Self::Pending<'a>
    where
        Self: 'a,
    {
        for (plane, stream) in values.sums.iter().zip(&mut streams.sums) {
            let due = stream.advance((plane.cells(), values.first), ready, <[f64]>::copy_from_slice);
            due.finish(0, plane.cells(), <[f64]>::copy_from_slice, simd.level());
        }
        let labels = match P::IS_KEPT {
            true => streams.labels.advance((values.labels, values.first), ready, <[P]>::copy_from_slice),
            false => Due::default(),
        };
        (streams.distances.advance((values.distances, values.first), ready, D::convert), labels)
    }
}

impl<W: Weight, D: Distance<W>, P: Label> Pending<W, P> for (Due<'_, D>, Due<'_, P>) {
    #[inline(always)]
    fn writer<S: Simd>(
        &mut self,
        simd: S,
        distances: SharedBlocks<'_, W>,
        labels: SharedBlocks<'_, P>,
    ) -> impl FnMut(usize) {
        let (distances, labels) = (self.0.values_in(distances), self.1.values_in(labels));
        #[inline(always)]
        move |block| {
            self.0.write_block(block, distances, D::convert, simd.level());
            if P::IS_KEPT {
                self.1.write_block(block, labels, <[P]>::copy_from_slice, simd.level());
            }
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(self, simd: S, block: usize, distances: &[W], labels: &[P]) {
        self.0.finish(block, distances, D::convert, simd.level());
        if P::IS_KEPT {
            self.1.finish(block, labels, <[P]>::copy_from_slice, simd.level());
        }
    }
}
