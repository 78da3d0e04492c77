//! The follower that sums quantities, such as lengths and tolls, along the shortest walks that a sweep finds.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask32x16, mask64x8, u32x16};
use reknit_system::use_huge_pages_once_long;

use super::follower::{Follower, Over, Win};
use crate::Weight;
use crate::hierarchy::{ArcSums, Ends};
use crate::lanes::{LANES, lanes_at_most};
use crate::outlet::Plane;

/// Reserved memory costs nothing until it is touched, whereas a list that outgrows its capacity is copied to fresh
/// pages.
const RESERVED_BLOCKS: usize = 1 << 16;

/// The sums of every column, for each block of a tile and for each seed.
pub(crate) struct Sums<'a> {
    arcs: &'a ArcSums,
    /// A plane for each quantity.
    planes: Vec<Plane>,
    /// The extra state for knots. It is present only if walks can cross a knot.
    knotted: Option<Knotted>,
}

/// The state for walks that start in a knot. The sums of such a walk count only from where it leaves that knot.
struct Knotted {
    /// For each block and column, the member at which the walk leaves its first knot.
    exits: Vec<[u32; LANES]>,
    /// The final sums of the sources' rows, which include the crossing of that first knot.
    finished: Vec<Plane>,
    /// Scratch space for the sums of one crossing.
    crossing: Vec<f64>,
}

impl<'a> Sums<'a> {
    pub fn new(arcs: &'a ArcSums) -> Self {
        let planes =
            || (0..arcs.count()).map(|_| Plane::with_capacity(RESERVED_BLOCKS / arcs.count().div_ceil(2))).collect();
        let knotted = || Knotted {
            exits: Vec::with_capacity(RESERVED_BLOCKS),
            finished: planes(),
            crossing: vec![0.0; arcs.count()],
        };
        Self { arcs, planes: planes(), knotted: arcs.has_crossings().then(knotted) }
    }

    /// The largest number of bytes that the sums take for one cell.
    pub fn cell_bytes(arcs: &ArcSums) -> usize {
        let sums = arcs.count() * size_of::<f64>();
        if arcs.has_crossings() { 2 * sums + size_of::<u32>() } else { sums }
    }
}

impl Knotted {
    /// Updates the crossings and the exits of the walks that have just won over an arc with these `ends`.
    #[inline(always)]
    fn follow<S: Simd>(
        &mut self,
        simd: S,
        arcs: &ArcSums,
        planes: &mut [Plane],
        Win { to, from, lanes, .. }: Win,
        ends: Ends,
    ) {
        if let Some(entry) = ends.entry() {
            add_crossings(simd, arcs, (entry, &self.exits[from]), (planes, to, lanes), &mut self.crossing);
        }
        if ends.exit().is_some() || ends == Ends::INSIDE {
            let exits = ends.exit().map_or(self.exits[from], |exit| [exit; LANES]);
            let old = self.exits[to];
            for (part, cells) in [0..16, 16..32].into_iter().enumerate() {
                let [new, old] =
                    [u32x16::from_slice(simd, &exits[cells.clone()]), u32x16::from_slice(simd, &old[cells.clone()])];
                mask32x16::from_bitmask(simd, u64::from(lanes >> (16 * part)))
                    .select(new, old)
                    .store_slice(&mut self.exits[to][cells]);
            }
        }
    }
}

/// Adds the sums of the crossing from `entry` to each lane's exit, in the given `lanes` of a block. `crossing` is
/// scratch space for the sums of one crossing.
#[inline(always)]
fn add_crossings<S: Simd>(
    simd: S,
    arcs: &ArcSums,
    (entry, exits): (u32, &[u32; LANES]),
    (planes, block, mut lanes): (&mut [Plane], usize, u32),
    crossing: &mut [f64],
) {
    lanes &= !lanes_with(simd, exits, entry);
    // Neighbouring columns mostly have the same exit.
    while lanes != 0 {
        let exit = exits[lanes.trailing_zeros() as usize];
        let alike = lanes & lanes_with(simd, exits, exit);
        lanes &= !alike;
        crossing.iter_mut().for_each(|sum| *sum = 0.0);
        arcs.add_crossing([entry, exit], crossing);
        for (plane, &amount) in planes.iter_mut().zip(&*crossing) {
            for (part, sums) in plane.block_mut(block).chunks_exact_mut(8).enumerate() {
                let is_added = mask64x8::from_bitmask(simd, u64::from(alike >> (8 * part)));
                (f64x8::from_slice(simd, sums) + is_added.select(f64x8::splat(simd, amount), f64x8::splat(simd, 0.0)))
                    .store_slice(sums);
            }
        }
    }
}

#[inline(always)]
fn lanes_with<S: Simd>(simd: S, members: &[u32; LANES], member: u32) -> u32 {
    let (low, high) = (u32x16::from_slice(simd, &members[..16]), u32x16::from_slice(simd, &members[16..]));
    (low.simd_eq(member).to_bitmask() | high.simd_eq(member).to_bitmask() << 16) as u32
}

impl Follower for Sums<'_> {
    #[inline(always)]
    fn make_room(&mut self, blocks: usize) {
        self.planes.iter_mut().for_each(|plane| plane.make_room(blocks));
        if let Some(Knotted { exits, .. }) = self.knotted.as_mut().filter(|knotted| knotted.exits.len() < blocks) {
            use_huge_pages_once_long(exits, exits.len()..blocks);
            exits.resize(blocks, [0; LANES]);
        }
    }

    #[inline(always)]
    fn arrive(&mut self, block: usize, lane: usize, position: u32) {
        self.planes.iter_mut().for_each(|plane| plane.block_mut(block)[lane] = 0.0);
        if let Some((knotted, member)) = self.knotted.as_mut().zip(self.arcs.member_at(position)) {
            knotted.exits[block][lane] = member;
        }
    }

    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, win @ Win { to, from, over, lanes, is_first }: Win) {
        if lanes == 0 {
            return;
        }
        let (quantities, ends) = match over {
            Over::Arc(arc) => (self.arcs.of_arc(arc), self.arcs.ends(arc)),
            Over::Nothing { position } => {
                (&[][..], self.arcs.member_at(position).map_or(Ends::NEITHER, |_| Ends::INSIDE))
            }
        };
        for (index, plane) in self.planes.iter_mut().enumerate() {
            let ([own, onward], quantity) =
                (plane.blocks_mut([to, from]), quantities.get(index).copied().unwrap_or(0.0));
            if is_first || lanes == u32::MAX {
                for (sum, onward) in own.iter_mut().zip(&*onward) {
                    *sum = onward + quantity;
                }
            } else if lanes.is_power_of_two() {
                // The search of the core wins one column at a time, and fetching a whole block for each would be too
                // slow.
                let lane = lanes.trailing_zeros() as usize;
                own[lane] = onward[lane] + quantity;
            } else {
                // If the compiler saw that the old sums come from `own`, it would use masked stores, which are slow.
                let old = *std::hint::black_box(&*own);
                for part in 0..LANES / 8 {
                    let (cells, wins) =
                        (8 * part..8 * part + 8, mask64x8::from_bitmask(simd, u64::from(lanes >> (8 * part))));
                    let new = f64x8::from_slice(simd, &onward[cells.clone()]) + quantity;
                    wins.select(new, f64x8::from_slice(simd, &old[cells.clone()])).store_slice(&mut own[cells]);
                }
            }
        }
        if let Some(knotted) = self.knotted.as_mut().filter(|_| ends != Ends::NEITHER) {
            knotted.follow(simd, self.arcs, &mut self.planes, win, ends);
        }
    }

    #[inline(always)]
    fn finish<S: Simd, W: Weight>(&mut self, simd: S, block: usize, position: u32, distances: &[W; LANES]) {
        let reached = lanes_at_most(simd, *distances, &[W::LARGEST; LANES]);
        let mut finished = &mut self.planes;
        if let Some(knotted) = &mut self.knotted {
            for (copy, plane) in knotted.finished.iter_mut().zip(finished) {
                copy.make_room(block + 1);
                *copy.block_mut(block) = *plane.block(block);
            }
            finished = &mut knotted.finished;
            if let Some(member) = self.arcs.member_at(position) {
                add_crossings(
                    simd,
                    self.arcs,
                    (member, &knotted.exits[block]),
                    (finished, block, reached),
                    &mut knotted.crossing,
                );
            }
        }
        for plane in finished.iter_mut().filter(|_| reached != u32::MAX) {
            for (sum, &distance) in plane.block_mut(block).iter_mut().zip(distances) {
                *sum = if distance < W::INFINITY { *sum } else { f64::INFINITY };
            }
        }
    }

    #[inline(always)]
    fn sums(&self) -> &[Plane] {
        self.knotted.as_ref().map_or(&self.planes, |knotted| &knotted.finished)
    }
}
