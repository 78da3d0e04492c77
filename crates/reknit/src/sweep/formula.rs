//! The row formula: `row(v) = min over v→z of w(v,z) + row(z)`.
//!
//! Each comparison tells in which columns an arc has won. Predecessors are blended by that result while it is in
//! registers, and the caller gets the same result for whatever else follows the winners.

use std::ops::Range;

use fearless_simd::Simd;
use reknit_system::streaming::prefetch_all;

use crate::Weight;
use crate::lanes::{LANES, Mask};
use crate::outlet::Pending;
use crate::predecessor::Label;
use crate::shared_blocks::SharedBlocks;

/// Of the 16 vector registers that AVX2 has. The others hold the arc's weight and the candidates.
const REGISTERS_FOR_BLOCKS: usize = 10;

/// So many blocks of a row with many inputs take about as long as a fetch from the third-level cache.
const BLOCKS_AHEAD: usize = 4;

/// Consecutive columns of one row.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Block<W, P> {
    pub distances: [W; LANES],
    pub labels: [P; LANES],
}

impl<W: Weight, P: Label> Block<W, P> {
    pub const UNREACHED: Self = Self { distances: [W::INFINITY; LANES], labels: [P::BLANK; LANES] };

    /// The paths that lead over an arc of `weight` and then on as in this block.
    #[inline(always)]
    pub fn after<S: Simd>(self, simd: S, weight: W) -> Self {
        Self { distances: W::shifted(simd, &self.distances, weight), labels: P::loaded(simd, &self.labels) }
    }

    /// Takes the other's path in each column where that is shorter, and tells where its own path has stayed.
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

/// The blocks of all rows of a tile. A row is a run of consecutive blocks.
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

    /// Turns each path in these blocks that is longer than `radius` into none.
    #[inline(always)]
    pub fn clip(&mut self, blocks: Range<usize>, radius: W) {
        let labels = self.labels[blocks.clone()].as_flattened_mut();
        for (distance, label) in self.distances[blocks].as_flattened_mut().iter_mut().zip(labels) {
            (*distance, *label) = if *distance <= radius { (*distance, *label) } else { (W::INFINITY, P::BLANK) };
        }
    }

    /// Computes some `blocks` of the row at `start`, which are whole groups, from its `inputs`. The first input wins
    /// ties. For each block that it computes, it also writes one block of the `pending` cells out.
    ///
    /// For each input after the first and each block, `compared` is told the input's index, the block's index among
    /// `blocks`, and the columns in which an earlier input stays the best.
    #[inline(always)]
    pub fn combine<S: Simd>(
        &mut self,
        simd: S,
        (start, inputs): (u32, &[Input<W>]),
        blocks: Range<u32>,
        pending: &mut impl Pending<W, P>,
        compared: impl FnMut(usize, usize, Mask<S>),
    ) {
        // With equal lengths, one check of bounds serves both.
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

/// Consecutive blocks.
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

    /// Starts to fetch as many blocks further along the row. The processor does not follow so many rows by itself.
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

/// Some blocks of one row that are to be computed.
struct Formula<'a, S, W, P, C, O> {
    simd: S,
    all: Blocks<'a, W, P>,
    own: Blocks<'a, W, P>,
    /// The index in the row of the first of `own`.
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

    /// Holds `BLOCKS` in registers while all inputs pass.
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
