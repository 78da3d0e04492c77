//! Picks the distances and sums of listed pairs out of a sweep.
//!
//! The sweep computes the submatrix of all the pairs' sources by all their targets, and only the pairs' cells are kept.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use fearless_simd::Simd;

use super::pairs::Pairs;
use crate::Weight;
use crate::cancel::proceed;
use crate::outlet::{Outlet, Values};

/// The distances and sums of some of the listed pairs.
pub(super) struct Skimmed<W> {
    /// Each pair's index in the query, and its distance.
    pub pairs: Vec<(u32, W)>,
    /// The sums of all quantities for each entry of `pairs` in turn.
    pub sums: Vec<f64>,
}

impl<W> Default for Skimmed<W> {
    fn default() -> Self {
        Self { pairs: Vec::new(), sums: Vec::new() }
    }
}

/// An outlet that copies the cells of the listed pairs out of one tile.
pub(super) struct SummedPicker<'a, W> {
    pairs: &'a Pairs<W>,
    /// The tile's targets, in ascending order.
    targets: &'a [u32],
    cancel: Option<&'a AtomicBool>,
    pub found: Skimmed<W>,
}

impl<'a, W> SummedPicker<'a, W> {
    pub fn new(pairs: &'a Pairs<W>, targets: &'a [u32], cancel: Option<&'a AtomicBool>) -> Self {
        Self { pairs, targets, cancel, found: Skimmed::default() }
    }
}

impl<'a, W: Weight> Outlet<W, ()> for SummedPicker<'a, W> {
    /// The pairs of the row whose columns have not arrived yet.
    type OpenRow = &'a [(u32, u32)];
    type Pending = ();

    fn open(&mut self, row: usize) -> ControlFlow<(), Self::OpenRow> {
        proceed(self.cancel)?;
        let ends = &self.pairs.ends[row];
        ControlFlow::Continue(&ends[ends.partition_point(|end| end.0 < self.targets[0])..])
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, _: S, waiting: &mut Self::OpenRow, ready: usize, values: Values<'_, W, ()>) {
        let targets = &self.targets[..ready.min(self.targets.len())];
        while let Some((&(target, pair), rest)) = waiting.split_first()
            && targets.last().is_some_and(|&last| target <= last)
        {
            let cell = values.first + targets.partition_point(|&other| other < target);
            self.found.pairs.push((pair, values.distances[cell]));
            self.found.sums.extend(values.sums.iter().map(|plane| plane.cells()[cell]));
            *waiting = rest;
        }
    }
}
