//! Loads trips on to arcs by running the sweep backwards, without tracing any path.
//!
//! While a tile is swept, a *tape* records which arc won each column, like the tape of reverse-mode automatic
//! differentiation. The tape is then read from its end, and the blocks hold trips in place of distances. Wherever a
//! block took its distances from another block over an arc, it passes its trips to that block, and their sum is added
//! to the arc's load.
//!
//! A row that shares the blocks of an earlier row adds its trips directly to those blocks. Only the sum of those trips
//! has to follow the arcs between the two rows, and a second pass takes care of that.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use super::follower::{Follower, Over, Win};
use crate::Weight;
use crate::disassembly::Shortcut;
use crate::hierarchy::Hierarchy;
use crate::lanes::LANES;

/// Stands in place of an arc where a row takes the walk from its own seed.
const NO_ARC: u32 = u32::MAX;

/// A compact form of a [`Win`].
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
    /// For each position, the sum of the trips that start at the vertex or climb through it.
    passing: Vec<f64>,
}

/// Reads a tape backwards.
pub(crate) struct Rewinder<'a, W> {
    tape: &'a mut Tape,
    upward: &'a [Shortcut<W>],
    loads: &'a mut [f64],
}

impl Tape {
    /// The number of bytes that the trips of one cell take.
    pub const CELL_BYTES: usize = size_of::<f64>();

    pub fn new(vertex_count: usize) -> Self {
        let (records, shares, blocks) = Default::default();
        Self { records, shares, block_count: 0, blocks, passing: vec![0.0; vertex_count] }
    }

    /// Estimates the memory that a tape takes on a road network, not counting the cells.
    pub fn bytes(vertex_count: usize) -> usize {
        vertex_count * (size_of::<f64>() + size_of::<[u32; 2]>() + 4 * size_of::<Record>())
    }

    /// The current length of the tape. The trips that start at the current row must be added once the rewinder has come
    /// back to this point.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.records.len()
    }

    /// Records that a total of `amount` trips start at `position`.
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
    /// Returns the trips in one block, so that the caller can add to them.
    #[inline(always)]
    pub fn block(&mut self, block: usize) -> &mut [f64; LANES] {
        &mut self.tape.blocks[block].0
    }

    /// Reads the tape backwards and passes the trips on, until it reaches `end`, an earlier value of [`Tape::end`].
    #[inline(always)]
    pub fn rewind_to<S: Simd>(&mut self, simd: S, end: usize) {
        let Tape { records, blocks, passing, .. } = self.tape;
        let (blocks, passing, loads, upward) = (&mut blocks[..], &mut passing[..], &mut *self.loads, self.upward);
        for &Record { to, from, arc, lanes } in records[end..].iter().rev() {
            let all = Vectors::load(simd, &blocks[to as usize].0);
            let moved = all.only(simd, lanes);
            all.minus(moved).store(&mut blocks[to as usize].0);
            moved.add_to(simd, &mut blocks[from as usize].0);
            let amount = moved.sum();
            if let Some(load) = loads.get_mut(arc as usize) {
                *load += amount;
            }
            if let Some(arc) = upward.get(arc as usize) {
                passing[arc.other as usize] += amount;
            }
        }
        records.truncate(end);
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

/// The trips of one block, held in four vectors. The operations are written out for each vector, because a loop over
/// the four would not be unrolled and would go through memory.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<S: Simd>([f64x8<S>; 4]);

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub fn load(simd: S, amounts: &[f64; LANES]) -> Self {
        let [a, b, c, d] = amounts.as_chunks::<8>().0 else { unreachable!() };
        Self([
            f64x8::from_slice(simd, a),
            f64x8::from_slice(simd, b),
            f64x8::from_slice(simd, c),
            f64x8::from_slice(simd, d),
        ])
    }

    #[inline(always)]
    pub fn splat(simd: S, amount: f64) -> Self {
        Self([f64x8::splat(simd, amount); 4])
    }

    /// Keeps the trips in `lanes`, and sets the other lanes to zero.
    #[inline(always)]
    pub fn only(self, simd: S, lanes: u32) -> Self {
        let (Self([a, b, c, d]), none, lanes) = (self, f64x8::splat(simd, 0.0), u64::from(lanes));
        Self([
            mask64x8::from_bitmask(simd, lanes).select(a, none),
            mask64x8::from_bitmask(simd, lanes >> 8).select(b, none),
            mask64x8::from_bitmask(simd, lanes >> 16).select(c, none),
            mask64x8::from_bitmask(simd, lanes >> 24).select(d, none),
        ])
    }

    #[inline(always)]
    fn store(self, amounts: &mut [f64; LANES]) {
        let (Self([a, b, c, d]), [to_a, to_b, to_c, to_d]) = (self, amounts.as_chunks_mut::<8>().0) else {
            unreachable!()
        };
        a.store_slice(to_a);
        b.store_slice(to_b);
        c.store_slice(to_c);
        d.store_slice(to_d);
    }

    #[inline(always)]
    pub fn add_to(self, simd: S, amounts: &mut [f64; LANES]) {
        let (Self(own), Self(others)) = (self, Self::load(simd, amounts));
        Self([own[0] + others[0], own[1] + others[1], own[2] + others[2], own[3] + others[3]]).store(amounts);
    }

    #[inline(always)]
    fn minus(self, Self(others): Self) -> Self {
        let Self(own) = self;
        Self([own[0] - others[0], own[1] - others[1], own[2] - others[2], own[3] - others[3]])
    }

    /// Sums all lanes. The order of addition is fixed, so that every instruction set rounds identically.
    #[inline(always)]
    fn sum(self) -> f64 {
        let Self([a, b, c, d]) = self;
        let (low, high) = ((a + b) + (c + d)).split();
        let (low, high) = (low + high).split();
        let pair = low + high;
        pair[0] + pair[1]
    }
}
