//! Passes stretches of rows to a consumer, each cell at most once. It also reports progress and checks for
//! cancellation.
//!
//! This file alone enforces the safety condition of [`Consumer::open`]. A mistake elsewhere therefore causes a panic,
//! and never a data race.
#![allow(unsafe_code)]

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::Simd;

use super::consumer::Consumer;
use super::question::Query;
use crate::Weight;
use crate::cancel::proceed;
use crate::instruction_set::with_simd;
use crate::outlet::{Outlet, Pending, Values};

const PAIRS_PER_REPORT: u64 = 1 << 20;

/// A consumer's submatrix, cut into a grid of rectangles that do not overlap. Each such part can be delivered once.
pub(super) struct Parts<'a, W, C> {
    query: &'a Query<'a, W>,
    consumer: &'a C,
    /// The numbers of rows and columns of the submatrix.
    shape: [usize; 2],
    /// The numbers of rows and columns of a part. The parts at the far edges may be smaller.
    part: [usize; 2],
    is_taken: Vec<AtomicBool>,
}

impl<'a, W: Weight, C> Parts<'a, W, C> {
    /// Cuts a submatrix of this `shape` into parts of the size `part`. The consumer is borrowed exclusively, so nothing
    /// else can feed it while the parts exist.
    pub fn new(query: &'a Query<'a, W>, consumer: &'a mut C, shape: [usize; 2], part: [usize; 2]) -> Self {
        let count = shape[0].div_ceil(part[0]) * shape[1].div_ceil(part[1]);
        Self { query, consumer, shape, part, is_taken: (0..count).map(|_| AtomicBool::new(false)).collect() }
    }

    pub fn count(&self) -> usize {
        self.is_taken.len()
    }

    /// Returns the rows and the columns of a part.
    pub fn ranges(&self, index: usize) -> [Range<usize>; 2] {
        let across = self.shape[1].div_ceil(self.part[1]);
        [(0, index / across), (1, index % across)]
            .map(|(axis, place)| place * self.part[axis]..self.shape[axis].min((place + 1) * self.part[axis]))
    }

    /// Calls `work` with an outlet that takes the rows of one part. Panics if that part has been delivered before.
    pub fn deliver<P>(
        &self,
        index: usize,
        work: impl FnOnce(&mut Delivery<'_, W, C, C::Permit>) -> ControlFlow<()>,
    ) -> ControlFlow<()>
    where
        C: Consumer<W, P>,
    {
        assert!(!self.is_taken[index].swap(true, Ordering::Relaxed), "a part is delivered once");
        let (Self { query, consumer, .. }, [rows, columns]) = (self, self.ranges(index));
        let (first_row, is_done) = (rows.start, vec![false; rows.len()]);
        C::permit(|permit| {
            let mut delivery =
                Delivery { query, consumer: *consumer, permit, first_row, is_done, columns, unreported: 0 };
            work(&mut delivery)?;
            query.report(delivery.unreported);
            ControlFlow::Continue(())
        })
    }

    /// Delivers a part that consists of one whole row.
    pub fn deliver_row<P: Copy>(&self, row: usize, values: Values<'_, W, P>) -> ControlFlow<()>
    where
        C: Consumer<W, P>,
    {
        self.deliver(row, |outlet| {
            let mut stretch = outlet.open(row)?;
            with_simd!(self.query.instruction_set, simd => outlet.advance(simd, &mut stretch, usize::MAX, values).finish(simd, 0, values.distances, values.labels));
            ControlFlow::Continue(())
        })
    }
}

/// The outlet for one part, which forwards its rows to the consumer.
pub(super) struct Delivery<'a, W, C, T> {
    query: &'a Query<'a, W>,
    consumer: &'a C,
    permit: &'a T,
    first_row: usize,
    /// For each row of the part, whether it has been opened.
    is_done: Vec<bool>,
    columns: Range<usize>,
    unreported: u64,
}

impl<'a, W: Weight, P, C: Consumer<W, P>> Outlet<W, P> for Delivery<'a, W, C, C::Permit> {
    type OpenRow = C::Stretch<'a>;
    type Pending = C::Pending<'a>;

    #[inline(always)]
    fn open(&mut self, row: usize) -> ControlFlow<(), C::Stretch<'a>> {
        proceed(self.query.cancel)?;
        if self.unreported >= PAIRS_PER_REPORT {
            self.query.report(std::mem::take(&mut self.unreported));
        }
        self.unreported += self.columns.len() as u64;
        let is_done = &mut self.is_done[row.wrapping_sub(self.first_row)];
        assert!(!std::mem::replace(is_done, true), "a row of a part is delivered once");
        // SAFETY: the parts do not overlap, each has one delivery, and this row of this part has not come before.
        ControlFlow::Continue(unsafe { self.consumer.open(self.permit, row, &self.columns) })
    }

    #[inline(always)]
    fn advance<S: Simd>(
        &mut self,
        simd: S,
        stretch: &mut C::Stretch<'a>,
        ready: usize,
        values: Values<'_, W, P>,
    ) -> C::Pending<'a> {
        C::advance(simd, stretch, ready, values)
    }
}
