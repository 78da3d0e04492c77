//! Whoever wants every cell of a block.
#![allow(unsafe_code)]

use std::ops::Range;

use fearless_simd::Simd;

use crate::outlet::{Pending, Values};

/// Takes the cells of a block from several threads at once. [`Parts`](super::delivery::Parts) is the safe way to feed it.
///
/// A *stretch* is some consecutive columns of one row.
pub(super) trait Consumer<W, P>: Sync {
    /// What a thread must hold in order to hand over stretches.
    type Permit;
    type Stretch<'a>
    where
        Self: 'a;
    type Pending<'a>: Pending<W, P>
    where
        Self: 'a;
    /// Whether it must see all values of a stretch at once.
    const NEEDS_FINISHED_ROWS: bool = false;
    /// How many columns of the next stretch it wants to see with each.
    const OVERLAP: usize = 0;

    /// Lends the permit for one unit of work.
    fn permit<R>(work: impl FnOnce(&Self::Permit) -> R) -> R;

    /// Starts a stretch whose values come soon.
    ///
    /// # Safety
    /// A consumer may write to memory without a lock. So no cell may be in two stretches, unless the consumer has been
    /// borrowed exclusively between the two calls.
    unsafe fn open<'a>(&'a self, permit: &'a Self::Permit, row: usize, columns: &Range<usize>) -> Self::Stretch<'a>;

    /// As [`Outlet::advance`](crate::outlet::Outlet::advance). It is inlined into code compiled for the query's
    /// instruction set.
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
    /// The index among the query's sources.
    pub fn row(&self) -> usize {
        self.row
    }

    /// The first distance's index among the query's targets.
    pub fn first_column(&self) -> usize {
        self.first_column
    }

    /// The distances. No path is [`Weight::INFINITY`](crate::Weight::INFINITY).
    pub fn distances(&self) -> &'a [W] {
        self.distances
    }
}

pub(super) struct Visitor<'a, W>(pub &'a (dyn Fn(RowPiece<'_, W>) + Sync));

impl<W> Consumer<W, ()> for Visitor<'_, W> {
    type Permit = ();
    /// With its row and its columns, until it has been visited.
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
