//! The sweep run backwards, which loads trips on to arcs without walking any path.
//!
//! While a tile is swept, a *tape* records which arc won each column. The tape is then read from its end, with trips in
//! the blocks in place of distances. Wherever a block took its distances from another over an arc, it now hands its trips
//! to that block, and their sum is added to the arc's load.
//!
//! A row that shares the blocks of an earlier one adds its trips to those blocks directly. Only their sum has to follow
//! the arcs between the two rows, which a second pass does.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use super::follower::{Follower, Over, Win};
use crate::Weight;
use crate::disassembly::Shortcut;
use crate::hierarchy::Hierarchy;
use crate::lanes::LANES;

/// Stands for the arc of a row that takes its own seed.
const NO_ARC: u32 = u32::MAX;

/// A [`Win`], in fewer bytes.
#[derive(Clone, Copy)]
struct Record {
    to: u32,
    from: u32,
    arc: u32,
    lanes: u32,
}

/// The trips in the columns of one block.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Amounts([f64; LANES]);

/// The record of one tile's sweep, and the memory for reading it backwards.
pub(crate) struct Tape {
    records: Vec<Record>,
    /// The position of each row that shares its blocks, and the upward arc that all its paths take.
    shares: Vec<[u32; 2]>,
    block_count: usize,
    blocks: Vec<Amounts>,
    /// By position: the sum of the trips that start at the vertex or climb through it.
    passing: Vec<f64>,
}

/// Reads a tape backwards.
pub(crate) struct Rewinder<'a, W> {
    tape: &'a mut Tape,
    upward: &'a [Shortcut<W>],
    loads: &'a mut [f64],
}

impl Tape {
    /// The bytes of a cell's trips.
    pub const CELL_BYTES: usize = size_of::<f64>();

    pub fn new(vertex_count: usize) -> Self {
        let (records, shares, blocks) = Default::default();
        Self { records, shares, block_count: 0, blocks, passing: vec![0.0; vertex_count] }
    }

    /// About the memory that it takes on a road network, beside the cells.
    pub fn bytes(vertex_count: usize) -> usize {
        vertex_count * (size_of::<f64>() + size_of::<[u32; 2]>() + 4 * size_of::<Record>())
    }

    /// The present end of the tape. Trips that start at a row must be added when the rewinder has come back to here.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.records.len()
    }

    /// Notes the sum of the trips that start at a position.
    #[inline(always)]
    pub fn depart(&mut self, position: u32, amount: f64) {
        self.passing[position as usize] += amount;
    }

    /// Starts to read the tape backwards. The loads of the hierarchy's arcs are added to `loads`.
    pub fn rewinder<'a, W: Weight>(&'a mut self, hierarchy: &'a Hierarchy<W>, loads: &'a mut [f64]) -> Rewinder<'a, W> {
        self.blocks.clear();
        self.blocks.resize(std::mem::take(&mut self.block_count), Amounts([0.0; LANES]));
        Rewinder { tape: self, upward: hierarchy.upward.items(), loads }
    }
}

impl Follower for Tape {
    #[inline(always)]
    fn make_room(&mut self, blocks: usize) {
        self.block_count = self.block_count.max(blocks);
    }

    #[inline(always)]
    fn follow<S: Simd>(&mut self, _: S, Win { to, from, over, lanes, .. }: Win) {
        let arc = if let Over::Arc(arc) = over { arc as u32 } else { NO_ARC };
        self.records.push(Record { to: to as u32, from: from as u32, arc, lanes });
        // Whether an arc has won any column is hard to predict, so an empty record is taken back without a branch.
        self.records.truncate(self.records.len() - usize::from(lanes == 0));
    }

    #[inline(always)]
    fn share(&mut self, position: u32, arc: usize) {
        self.shares.push([position, arc as u32]);
    }
}

impl<W> Rewinder<'_, W> {
    /// The trips in one of the blocks, to add to.
    #[inline(always)]
    pub fn block(&mut self, block: usize) -> &mut [f64; LANES] {
        &mut self.tape.blocks[block].0
    }

    /// Hands trips on until the tape is back at an earlier [`end`](Tape::end).
    #[inline(always)]
    pub fn rewind_to<S: Simd>(&mut self, simd: S, end: usize) {
        let Tape { records, blocks, passing, .. } = self.tape;
        for Record { to, from, arc, lanes } in records.drain(end..).rev() {
            let moved = take(simd, &mut blocks[to as usize].0, lanes);
            for (onward, &moved) in blocks[from as usize].0.chunks_exact_mut(8).zip(&moved) {
                (f64x8::from_slice(simd, onward) + moved).store_slice(onward);
            }
            let amount = sum(moved);
            if let Some(load) = self.loads.get_mut(arc as usize) {
                *load += amount;
            }
            if let Some(arc) = self.upward.get(arc as usize) {
                passing[arc.other as usize] += amount;
            }
        }
    }

    /// Reads the rest of the tape, and leaves it empty for the next tile.
    #[inline(always)]
    pub fn finish<S: Simd>(mut self, simd: S) {
        self.rewind_to(simd, 0);
        let Tape { shares, passing, .. } = self.tape;
        for [position, arc] in shares.drain(..).rev() {
            let amount = passing[position as usize];
            self.loads[arc as usize] += amount;
            passing[self.upward[arc as usize].other as usize] += amount;
        }
        passing.fill(0.0);
    }
}

/// Takes the trips of some lanes out of a block.
#[inline(always)]
fn take<S: Simd>(simd: S, block: &mut [f64; LANES], lanes: u32) -> [f64x8<S>; 4] {
    let mut taken = [f64x8::splat(simd, 0.0); 4];
    for (part, (amounts, taken)) in block.chunks_exact_mut(8).zip(&mut taken).enumerate() {
        let all = f64x8::from_slice(simd, amounts);
        *taken = mask64x8::from_bitmask(simd, u64::from(lanes >> (8 * part))).select(all, *taken);
        (all - *taken).store_slice(amounts);
    }
    taken
}

/// The order of addition is fixed, so that every instruction set rounds alike.
#[inline(always)]
fn sum<S: Simd>([a, b, c, d]: [f64x8<S>; 4]) -> f64 {
    let (low, high) = ((a + b) + (c + d)).split();
    let (low, high) = (low + high).split();
    let pair = low + high;
    pair[0] + pair[1]
}
