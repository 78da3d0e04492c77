//! Tells a *follower* which arc gave the shortest path in each column of a row. That arc is said to *win* the column.
//!
//! A follower is an observer of the sweep that tracks some value other than predecessors along the shortest paths.
//! `Sums` adds up quantities, and `Tape` records the winners for loading trips.

use std::ops::Range;

use fearless_simd::Simd;

use super::formula::{Cells, Input};
use crate::Weight;
use crate::lanes::LANES;
use crate::outlet::{Pending, Plane};
use crate::predecessor::Label;

/// A report that, in some columns of the block `to`, the best walk so far leads `over` an arc and then continues like
/// the walk in the block `from`.
///
/// The blocks of the rows are numbered first, and the seeds after them.
#[derive(Clone, Copy)]
pub(crate) struct Win {
    pub to: usize,
    pub from: usize,
    pub over: Over,
    /// A bit mask of the columns that were won.
    pub lanes: u32,
    /// Whether the other columns of `to` hold nothing yet, so that they may be overwritten.
    pub is_first: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Over {
    /// The arc with this number in the hierarchy.
    Arc(usize),
    /// No arc is added, because the row at this position takes the walk from its own seed.
    Nothing { position: u32 },
}

/// An observer that is told of each winner in a sweep. With the follower `()`, the compiler removes all that work.
pub(crate) trait Follower {
    const IS_PRESENT: bool = true;

    /// Makes sure that the follower has room for at least `blocks` blocks.
    fn make_room(&mut self, _blocks: usize) {}
    /// Reports that one column of `block` holds the empty walk, because its target is the vertex at `position`.
    fn arrive(&mut self, _block: usize, _lane: usize, _position: u32) {}
    /// Reports that an arc or a seed has won some columns of a block.
    fn follow<S: Simd>(&mut self, _: S, _: Win) {}
    /// Reports that every column of the row at `position` leads over the upward arc `arc`, so that the row has no
    /// blocks of its own. Only the sweep in `sharing` calls this.
    fn share(&mut self, _position: u32, _arc: usize) {}
    /// Reports that a block of a source's row is final, and has these distances. `position` is that of the source.
    fn finish<S: Simd, W: Weight>(&mut self, _: S, _block: usize, _position: u32, _distances: &[W; LANES]) {}
    /// The sums of the finished blocks, with one plane for each quantity.
    fn sums(&self) -> &[Plane] {
        &[]
    }
}

impl Follower for () {
    const IS_PRESENT: bool = false;
}

/// The results of the formula's comparisons in one strip of one row: the columns in which each input beats the inputs
/// before it.
#[derive(Default)]
pub(super) struct Wins {
    /// The strip's blocks, counted from the row's first.
    blocks: Range<usize>,
    inputs: usize,
    /// A bit mask of columns for each block and input, with the masks of one block next to each other.
    lanes: Vec<u32>,
    /// The winners, each as its block's index in the strip, the input's index, and the columns that it has won. The
    /// list starts with one winner for each block, and any further winners follow.
    winners: Vec<[u32; 3]>,
}

impl Wins {
    /// Computes some `blocks` of the row at `start` with the formula, and reports the winners to the follower. `arc_of`
    /// maps the index of an input to the number of its arc.
    #[inline(always)]
    pub fn combine<S: Simd, W: Weight, P: Label, F: Follower>(
        &mut self,
        simd: S,
        (cells, pending): (&mut Cells<'_, W, P>, &mut impl Pending<W, P>),
        (start, inputs, blocks): (u32, &[Input<W>], Range<u32>),
        (follower, arc_of): (&mut F, impl Fn(usize) -> usize),
    ) {
        if F::IS_PRESENT {
            self.reset(inputs.len(), &blocks);
        }
        cells.combine(
            simd,
            (start, inputs),
            blocks,
            pending,
            #[inline(always)]
            |input, block, stays| {
                if F::IS_PRESENT {
                    self.set(input, block, !stays.bits);
                }
            },
        );
        if F::IS_PRESENT {
            self.tell(simd, follower, (start as usize, inputs), arc_of);
        }
    }

    #[inline(always)]
    fn reset(&mut self, inputs: usize, blocks: &Range<u32>) {
        (self.blocks, self.inputs) = (blocks.start as usize..blocks.end as usize, inputs);
        if self.lanes.len() < inputs * self.blocks.len() {
            self.lanes.resize(inputs * self.blocks.len(), 0);
            self.winners.resize(self.lanes.len() + 1, [0; 3]);
        }
    }

    #[inline(always)]
    fn set(&mut self, input: usize, block: usize, lanes: u32) {
        self.lanes[block * self.inputs + input] = lanes;
    }

    /// Tells the follower which input has won each column of the row at `start`.
    #[inline(always)]
    fn tell<S: Simd, W>(
        &mut self,
        simd: S,
        follower: &mut impl Follower,
        (start, inputs): (usize, &[Input<W>]),
        arc_of: impl Fn(usize) -> usize,
    ) {
        if inputs.is_empty() {
            return;
        }
        // Which inputs win is hard to predict, so they are listed without a branch.
        let (block_count, mut count) = (self.blocks.len(), self.blocks.len());
        for (wins, block) in self.lanes.chunks_exact_mut(inputs.len()).zip(0..block_count as u32) {
            // A column belongs to the last input that has won it, and to the first if no other has.
            let mut open = u32::MAX;
            wins[0] = u32::MAX;
            for (input, &won) in wins.iter().enumerate().rev() {
                let lanes = won & open;
                self.winners[count] = [block, input as u32, lanes];
                count += usize::from(lanes != 0);
                open &= !lanes;
            }
            count -= 1;
            self.winners[block as usize] = self.winners[count];
        }
        for (index, &[block, input, lanes]) in self.winners[..count].iter().enumerate() {
            let (block, over) = (self.blocks.start + block as usize, Over::Arc(arc_of(input as usize)));
            let (to, from) = (start + block, inputs[input as usize].start as usize + block);
            follower.follow(simd, Win { to, from, over, lanes, is_first: index < block_count });
        }
    }
}
