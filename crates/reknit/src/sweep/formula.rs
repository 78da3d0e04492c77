//! The sweep's inner loop, which evaluates the row formula `row(v) = min over v→z of w(v,z) + row(z)`.
//!
//! Each comparison yields a mask of the columns in which an arc has won. The predecessors are blended with that mask
//! while it is still in registers. The caller gets the same mask, so that it can pass the winners to a follower.

use std::ops::Range;

use fearless_simd::Simd;
use reknit_system::streaming::prefetch_all;

use crate::Weight;
use crate::lanes::{LANES, Mask};
use crate::outlet::Pending;
use crate::predecessor::Label;
use crate::shared_blocks::SharedBlocks;

/// How many of AVX2's 16 vector registers may hold blocks. The others hold the arc's weight and the candidates.
const REGISTERS_FOR_BLOCKS: usize = 10;

/// The prefetch distance. In a row with many inputs, computing this many blocks takes about as long as a fetch from the
/// L3 cache.
const BLOCKS_AHEAD: usize = 4;

/// The distances and labels of 32 adjacent columns of one row.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Block<W, P> {
    pub distances: [W; LANES],
    pub labels: [P; LANES],
}

impl<W: Weight, P: Label> Block<W, P> {
    pub const UNREACHED: Self = Self { distances: [W::INFINITY; LANES], labels: [P::BLANK; LANES] };

    /// Returns the paths that start with an arc of `weight` and then continue like the paths in this block.
    #[inline(always)]
    pub fn after<S: Simd>(self, simd: S, weight: W) -> Self {
        Self { distances: W::shifted(simd, &self.distances, weight), labels: P::loaded(simd, &self.labels) }
    }

    /// Takes the path of `other` in each column where that is shorter. Returns the columns that are unchanged.
    #[inline(always)]
    pub fn improve<S: Simd>(&mut self, simd: S, other: Self) -> Mask<S> {
        let stays = W::lower(simd, &mut self.distances, &other.distances);
        P::blend(simd, stays, &mut self.labels, &other.labels);
        stays
    }
}

/// An upward arc, as the formula needs it.
#[derive(Clone, Copy)]
pub(super) struct Input<W> {
    /// The first block of the row that the arc leads to.
    pub start: u32,
    pub weight: W,
}

/// The blocks of all rows of a tile. The blocks of one row are consecutive.
pub(super) struct Cells<'a, W, P> {
    pub distances: &'a mut [[W; LANES]],
    pub labels: &'a mut [[P; LANES]],
}

impl<W: Weight, P: Label> Cells<'_, W, P> {
    #[inline(always)]
    pub fn get(&self, block: usize) -> Block<W, P> {
        Block { distances: self.distances[block], labels: self.labels[block] }
    }

    #[inline(always)]
    pub fn set(&mut self, block: usize, cells: Block<W, P>) {
        (self.distances[block], self.labels[block]) = (cells.distances, cells.labels);
    }

    /// Marks each cell of `blocks` whose distance exceeds `radius` as having no path.
    #[inline(always)]
    pub fn clip(&mut self, blocks: Range<usize>, radius: W) {
        let labels = self.labels[blocks.clone()].as_flattened_mut();
        for (distance, label) in self.distances[blocks].as_flattened_mut().iter_mut().zip(labels) {
            (*distance, *label) = if *distance <= radius { (*distance, *label) } else { (W::INFINITY, P::BLANK) };
        }
    }

    /// Computes some `blocks` of the row at `start` from its `inputs`. The blocks must be whole groups. The first input
    /// wins ties. After each block that it computes, it also writes out one block of the `pending` cells.
    ///
    /// `compared` is called for each block and each input after the first. It gets the input's index, the block's index
    /// among `blocks`, and the columns in which an earlier input is still the best.
    #[inline(always)]
    pub fn combine<S: Simd>(
        &mut self,
        simd: S,
        (start, inputs): (u32, &[Input<W>]),
        blocks: Range<u32>,
        pending: &mut impl Pending<W, P>,
        compared: impl FnMut(usize, usize, Mask<S>),
    ) {
        // If both slices have the same length, one bounds check serves both.
        let labels = SharedBlocks::new(&mut self.labels[..self.distances.len()]);
        let all = Blocks { distances: SharedBlocks::new(self.distances), labels };
        let write_out = pending.writer(simd, all.distances, all.labels);
        let (first, count) = (blocks.start as usize, blocks.len());
        let formula = Formula { simd, all, first, own: all.part(start as usize + first, count), compared, write_out };
        // Most rows have so few inputs that their addresses and weights stay in registers.
        match *inputs {
            [] => formula.of_none(),
            [a] => formula.of_few([a]),
            [a, b] => formula.of_few([a, b]),
            [a, b, c] => formula.of_few([a, b, c]),
            [first, ref others @ ..] => {
                match const { REGISTERS_FOR_BLOCKS * size_of::<S::u32s>() / size_of::<Block<W, P>>() } {
                    4.. => formula.of_many::<4>(first, others),
                    2.. => formula.of_many::<2>(first, others),
                    _ => formula.of_many::<1>(first, others),
                }
            }
        }
    }
}

/// A view of consecutive blocks, with their distances and labels.
#[derive(Clone, Copy)]
struct Blocks<'a, W, P> {
    distances: SharedBlocks<'a, W>,
    labels: SharedBlocks<'a, P>,
}

impl<W: Weight, P: Label> Blocks<'_, W, P> {
    #[inline(always)]
    fn part(self, first: usize, count: usize) -> Self {
        Self { distances: self.distances.part(first, count), labels: self.labels.part(first, count) }
    }

    #[inline(always)]
    fn len(self) -> usize {
        self.distances.0.len()
    }

    /// Prefetches the same number of blocks further along the row. The hardware prefetcher cannot track this many rows.
    #[inline(always)]
    fn fetch_ahead(self) {
        prefetch_all(self.distances.0.as_ptr().wrapping_add(BLOCKS_AHEAD), self.len());
        prefetch_all(self.labels.0.as_ptr().wrapping_add(BLOCKS_AHEAD), self.len());
    }

    #[inline(always)]
    fn get(self, block: usize) -> Block<W, P> {
        Block { distances: self.distances.0[block].get(), labels: self.labels.0[block].get() }
    }

    #[inline(always)]
    fn set(self, block: usize, cells: Block<W, P>) {
        self.distances.0[block].set(cells.distances);
        self.labels.0[block].set(cells.labels);
    }
}

/// One evaluation of the formula, which computes the blocks `own` of one row.
struct Formula<'a, S, W, P, C, O> {
    simd: S,
    all: Blocks<'a, W, P>,
    own: Blocks<'a, W, P>,
    /// The index within the row of the first block of `own`.
    first: usize,
    compared: C,
    write_out: O,
}

impl<S: Simd, W: Weight, P: Label, C: FnMut(usize, usize, Mask<S>), O: FnMut(usize)> Formula<'_, S, W, P, C, O> {
    #[inline(always)]
    fn of_none(mut self) {
        for block in 0..self.own.len() {
            self.own.set(block, Block::UNREACHED);
            (self.write_out)(block);
        }
    }

    #[inline(always)]
    fn of_few<const COUNT: usize>(self, inputs: [Input<W>; COUNT]) {
        let Self { simd, all, own, first, mut compared, mut write_out } = self;
        let (count, mut above) = (own.len(), [own; COUNT]);
        for (above, input) in above.iter_mut().zip(inputs) {
            *above = all.part(input.start as usize + first, count);
        }
        for block in 0..count {
            let mut best = above[0].get(block).after(simd, inputs[0].weight);
            for index in 1..COUNT {
                compared(index, block, best.improve(simd, above[index].get(block).after(simd, inputs[index].weight)));
            }
            own.set(block, best);
            write_out(block);
        }
    }

    /// Computes a row with many inputs. It holds `BLOCKS` blocks in registers while it goes through all the inputs.
    #[inline(always)]
    fn of_many<const BLOCKS: usize>(self, first_input: Input<W>, others: &[Input<W>]) {
        let Self { simd, all, own, first, mut compared, mut write_out } = self;
        for part in 0..own.len() as u32 / BLOCKS as u32 {
            let done = part as usize * BLOCKS;
            let (mut best, above) =
                ([Block::UNREACHED; BLOCKS], all.part(first_input.start as usize + first + done, BLOCKS));
            for (block, best) in best.iter_mut().enumerate() {
                *best = above.get(block).after(simd, first_input.weight);
            }
            for (index, input) in others.iter().enumerate() {
                let above = all.part(input.start as usize + first + done, BLOCKS);
                above.fetch_ahead();
                for (block, best) in best.iter_mut().enumerate() {
                    compared(index + 1, done + block, best.improve(simd, above.get(block).after(simd, input.weight)));
                }
            }
            for (block, &best) in best.iter().enumerate() {
                own.set(done + block, best);
            }
            for block in done..done + BLOCKS {
                write_out(block);
            }
        }
    }
}
