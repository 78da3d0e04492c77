//! Whoever wants every cell of a block.
#![allow(unsafe_code)]

use std::ops::Range;

use crate::outlet::Pending;

/// A *stretch* is some consecutive columns of one row. The slices go on past `columns` by the consumer's overlap, or to the row's end.
pub(super) struct Stretch<'a, W, P> {
    pub row: usize,
    pub columns: Range<usize>,
    pub distances: &'a [W],
    pub labels: &'a [P],
}

/// Takes the cells of a block from several threads at once. [`Parts`](super::delivery::Parts) is the safe way to feed it.
pub(super) trait Consumer<W, P>: Sync {
    /// What a thread must hold in order to hand over stretches.
    type Permit;
    type Pending<'a>: Pending
    where
        Self: 'a,
        W: 'a,
        P: 'a;

    /// Lends the permit for one unit of work.
    fn permit<R>(work: impl FnOnce(&Self::Permit) -> R) -> R;

    /// How many columns of the next stretch it wants to see with each.
    fn overlap(&self) -> usize {
        0
    }

    /// Announces a stretch that comes soon.
    fn expect(&self, _row: usize, _columns: &Range<usize>) {}

    /// Is inlined into code compiled for the query's instruction set.
    ///
    /// # Safety
    /// A consumer may write to memory without a lock. So no cell may be in two stretches, unless the consumer has been
    /// borrowed exclusively between the two calls.
    unsafe fn accept<'a>(&'a self, permit: &'a Self::Permit, stretch: Stretch<'a, W, P>) -> Self::Pending<'a>;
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
    type Pending<'a>
        = ()
    where
        Self: 'a,
        W: 'a;

    fn permit<R>(work: impl FnOnce(&()) -> R) -> R {
        work(&())
    }

    unsafe fn accept<'a>(&'a self, (): &(), stretch: Stretch<'a, W, ()>) {
        self.0(RowPiece { row: stretch.row, first_column: stretch.columns.start, distances: stretch.distances });
    }
}
