//! Writes pieces of rows into the caller's matrices, from several threads at once.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;

use super::consumer::{Consumer, Piece};
use super::streaming::{self, LINE};
use crate::error::check_output;
use crate::predecessor::Label;
use crate::{Distance, Error, InstructionSet, Weight};

/// Matrices of up to this size are likely to stay in cache, where plain stores are the faster ones.
const CACHED_BYTES: usize = 12 << 20;

/// A borrowed matrix whose cells are handed out piece by piece.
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

    /// Moves a border between two pieces up to the next cache line, so that each line has one writer who writes all
    /// of it. A line written in parts would first be read from memory, each time.
    #[inline(always)]
    fn border(&self, row: usize, column: usize) -> usize {
        if column == 0 {
            return 0;
        }
        let address = self.cells.wrapping_add(row * self.columns + column).addr();
        self.columns.min(column + address.wrapping_neg() % LINE / size_of::<T>())
    }

    /// # Safety
    /// No two calls may name the same cell, and all must agree on `is_streamed`.
    #[inline(always)]
    unsafe fn write<S: Copy>(
        &self,
        (row, columns): (usize, Range<usize>),
        values: &[S],
        convert: impl Fn(S) -> T,
        is_streamed: bool,
        instruction_set: InstructionSet,
    ) {
        assert!(row < self.rows && columns.start <= columns.end && columns.end <= self.columns);
        let owned =
            if is_streamed { self.border(row, columns.start)..self.border(row, columns.end) } else { columns.clone() };
        let values = &values[owned.start - columns.start..][..owned.len()];
        // SAFETY: the cells are within the matrix. Borders move by a function that never decreases and depends on
        // the place alone, so pieces that were disjoint stay so, and the caller names each cell once.
        let cells =
            unsafe { std::slice::from_raw_parts_mut(self.cells.add(row * self.columns + owned.start), owned.len()) };
        if is_streamed {
            streaming::write(cells, values, convert, instruction_set);
        } else {
            cells.iter_mut().zip(values).for_each(|(cell, &value)| *cell = convert(value));
        }
    }
}

pub(super) struct Matrices<'a, D, P> {
    distances: Shared<'a, D>,
    labels: Shared<'a, P>,
    is_streamed: bool,
    instruction_set: InstructionSet,
}

impl<'a, D: Pod, P: Label> Matrices<'a, D, P> {
    pub fn new(
        distances: &'a mut [D],
        labels: &'a mut [P],
        rows: usize,
        columns: usize,
        instruction_set: InstructionSet,
    ) -> Result<Self, Error> {
        let is_streamed = size_of_val(distances) + size_of_val(labels) > crate::knob("CACHED", CACHED_BYTES);
        let (distances, labels) = (Shared::new(distances, rows, columns)?, Shared::new(labels, rows, columns)?);
        Ok(Self { distances, labels, is_streamed, instruction_set })
    }
}

impl<W: Weight, D: Distance<W>, P: Label> Consumer<W, P> for Matrices<'_, D, P> {
    type Notes = streaming::Fence;

    fn overlap(&self) -> usize {
        if self.is_streamed { LINE / size_of::<u16>() } else { 0 }
    }

    fn accept(&self, _: &mut streaming::Fence, piece: Piece<'_, W, P>) {
        let Self { is_streamed, instruction_set, .. } = *self;
        let place = (piece.row, piece.columns);
        instruction_set.run(
            #[inline(always)]
            // SAFETY: the pieces of a query cover each cell exactly once.
            || unsafe {
                self.distances.write(place.clone(), piece.distances, D::from_weight, is_streamed, instruction_set);
                if P::IS_KEPT {
                    self.labels.write(place, piece.labels, |label| label, is_streamed, instruction_set);
                }
            },
        );
    }
}
