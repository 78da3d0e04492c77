//! The [`Consumer`] trait, for anything that receives every cell of a submatrix.
//!
//! There are two consumers. [`Visitor`] passes the cells to a user's callback, and the one in `matrices` writes them to
//! memory.
#![allow(unsafe_code)]

use std::ops::Range;

use fearless_simd::Simd;

use crate::outlet::{Pending, Values};

/// Receives the cells of a submatrix from several threads at once. Use [`Parts`](super::delivery::Parts) to feed a
/// consumer safely.
///
/// The cells arrive in *stretches*. A stretch is some consecutive columns of one row.
pub(super) trait Consumer<W, P>: Sync {
    /// What a thread must hold in order to hand over stretches.
    type Permit;
    type Stretch<'a>
    where
        Self: 'a;
    type Pending<'a>: Pending<W, P>
    where
        Self: 'a;
    /// Whether the consumer must see all values of a stretch at once.
    const NEEDS_FINISHED_ROWS: bool = false;
    /// How many columns of the next stretch the consumer needs to see together with each stretch.
    const OVERLAP: usize = 0;

    /// Runs one unit of `work` with a permit.
    fn permit<R>(work: impl FnOnce(&Self::Permit) -> R) -> R;

    /// Starts a stretch. Its values follow through [`advance`](Self::advance).
    ///
    /// # Safety
    /// A consumer may write to memory without a lock. So no cell may be in two stretches, unless the consumer has been
    /// borrowed exclusively between the two calls.
    unsafe fn open<'a>(&'a self, permit: &'a Self::Permit, row: usize, columns: &Range<usize>) -> Self::Stretch<'a>;

    /// Takes the values of the stretch's columns before `ready`, as [`Outlet::advance`](crate::outlet::Outlet::advance)
    /// does. The function is inlined into code that is compiled for the query's instruction set.
    fn advance<'a, S: Simd>(
        simd: S,
        stretch: &mut Self::Stretch<'a>,
        ready: usize,
        values: Values<'_, W, P>,
    ) -> Self::Pending<'a>
    where
        Self: 'a;
}

/// Consecutive distances of one row, as [`Query::for_each_row_piece`](crate::Query::for_each_row_piece) streams them.
#[derive(Debug, Clone, Copy)]
pub struct RowPiece<'a, W> {
    row: usize,
    first_column: usize,
    distances: &'a [W],
}

impl<'a, W> RowPiece<'a, W> {
    /// Returns the row, as an index into the query's sources.
    pub fn row(&self) -> usize {
        self.row
    }

    /// Returns the column of the first distance, as an index into the query's targets.
    pub fn first_column(&self) -> usize {
        self.first_column
    }

    /// Returns the distances. A pair without a path has [`Weight::INFINITY`](crate::Weight::INFINITY).
    pub fn distances(&self) -> &'a [W] {
        self.distances
    }
}

/// A consumer that passes each finished stretch to a callback.
pub(super) struct Visitor<'a, W>(pub &'a (dyn Fn(RowPiece<'_, W>) + Sync));

impl<W> Consumer<W, ()> for Visitor<'_, W> {
    type Permit = ();
    /// The visitor, the row and the columns. It becomes `None` once the stretch has been visited.
    type Stretch<'a>
        = Option<(&'a Self, usize, Range<usize>)>
    where
        Self: 'a;
    type Pending<'a>
        = ()
    where
        Self: 'a;
    const NEEDS_FINISHED_ROWS: bool = true;

    fn permit<R>(work: impl FnOnce(&()) -> R) -> R {
        work(&())
    }

    unsafe fn open<'a>(&'a self, (): &(), row: usize, columns: &Range<usize>) -> Self::Stretch<'a> {
        Some((self, row, columns.clone()))
    }

    #[inline(always)]
    fn advance<'a, S: Simd>(_: S, stretch: &mut Self::Stretch<'a>, ready: usize, values: Values<'_, W, ()>)
    where
        Self: 'a,
    {
        if let Some((Self(visit), row, columns)) = stretch.take_if(|(.., columns)| ready >= columns.len()) {
            let distances = &values.distances[values.first..][..columns.len()];
            visit(RowPiece { row, first_column: columns.start, distances });
        }
    }
}
