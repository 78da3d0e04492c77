//! Whatever follows the arcs that win, beside the predecessors.

use std::ops::Range;

use fearless_simd::Simd;

use super::formula::Input;
use crate::Weight;
use crate::lanes::LANES;
use crate::outlet::Plane;

/// In some columns of the block `to`, the best walk now takes `arc` and then goes on as in the block `from`.
///
/// The blocks of the rows are numbered first, and the seeds after them.
#[derive(Clone, Copy)]
pub(crate) struct Win {
    pub to: usize,
    pub from: usize,
    /// The arc's number in the hierarchy. A row takes its own seed without any arc.
    pub arc: Option<usize>,
    /// A bit for each column.
    pub lanes: u32,
    /// Whether the other columns of `to` hold nothing yet, so that they may be overwritten.
    pub is_first: bool,
}

/// Is told of each winner of a sweep. For `()`, all that work vanishes.
pub(crate) trait Follower {
    const IS_PRESENT: bool = true;

    /// Makes sure that there are so many blocks.
    fn make_room(&mut self, _blocks: usize) {}
    /// One column of `block` is the walk without arcs, at this position.
    fn arrive(&mut self, _block: usize, _lane: usize, _position: u32) {}
    fn follow<S: Simd>(&mut self, _: S, _: Win) {}
    /// A block of the row of the source at `position` is final, and has these distances.
    fn finish<S: Simd, W: Weight>(&mut self, _: S, _block: usize, _position: u32, _distances: &[W; LANES]) {}
    /// The sums of the finished blocks, for each quantity.
    fn sums(&self) -> &[Plane] {
        &[]
    }
}

impl Follower for () {
    const IS_PRESENT: bool = false;
}

/// What the formula has found in one strip of one row: the columns in which each input beats those before it.
#[derive(Default)]
pub(super) struct Wins {
    /// The strip's blocks, counted from the row's first.
    blocks: Range<usize>,
    inputs: usize,
    /// Block after block, with a bit for each column.
    lanes: Vec<u32>,
}

impl Wins {
    #[inline(always)]
    pub fn reset(&mut self, inputs: usize, blocks: &Range<u32>) {
        (self.blocks, self.inputs) = (blocks.start as usize..blocks.end as usize, inputs);
        if self.lanes.len() < inputs * self.blocks.len() {
            self.lanes.resize(inputs * self.blocks.len(), 0);
        }
    }

    #[inline(always)]
    pub fn set(&mut self, input: usize, block: usize, lanes: u32) {
        self.lanes[block * self.inputs + input] = lanes;
    }

    /// Tells the follower which input has won each column of the row at `start`, whose first input is `first_arc`.
    #[inline(always)]
    pub fn tell<S: Simd, W>(
        &self,
        simd: S,
        follower: &mut impl Follower,
        (start, inputs, first_arc): (usize, &[Input<W>], usize),
    ) {
        for (block, wins) in self.blocks.clone().zip(self.lanes.chunks_exact(self.inputs.max(1))) {
            // A column belongs to the last input that has won it, and to the first if no other has.
            let mut open = u32::MAX;
            for (index, (input, &won)) in inputs.iter().zip(wins).enumerate().rev() {
                let lanes = if index == 0 { open } else { won & open };
                let (to, from, arc) = (start + block, input.start as usize + block, Some(first_arc + index));
                follower.follow(simd, Win { to, from, arc, lanes, is_first: open == u32::MAX });
                open &= !lanes;
            }
        }
    }
}
